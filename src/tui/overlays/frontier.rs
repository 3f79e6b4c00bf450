//! The best throughput against budget.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::optimize::Frontier;
use crate::report::numbers::{change, figure, rate_for_people, rate_label, show_rate};
use crate::report::terms;
use crate::tui::app::App;
use crate::tui::widgets::plot::Plot;
use crate::tui::widgets::{Content, buffer_list, fit};

/// The plot starts at most at this share of the ceiling, so that a flat curve has a range.
const HIGHEST_FLOOR: f64 = 0.999;
/// Rows under the plot, and the columns before its list of buffers.
const LEGEND_ROWS: usize = 5;
const BUFFERS_LABEL: usize = 12;

fn plot(
    app: &App,
    frontier: &Frontier,
    cursor: usize,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let all = || frontier.points.iter().chain([&frontier.today]);
    let lowest = all()
        .map(|point| point.throughput)
        .fold(HIGHEST_FLOOR * frontier.ceiling, f64::min);
    let reach = frontier.points.last().map_or(0, |last| last.budget).max(1);
    let mut plot = Plot::new(
        width.saturating_sub(1),
        height.saturating_sub(1),
        lowest..=frontier.ceiling,
    );
    let last_column = plot.width.saturating_sub(1);
    let column = |budget: u64| (budget as f64 / reach as f64 * last_column as f64).round() as usize;
    plot.rule(frontier.ceiling);
    frontier
        .points
        .iter()
        .for_each(|point| plot.point(column(point.budget), point.throughput));
    plot.mark(
        column(frontier.today.budget),
        frontier.today.throughput,
        'T',
    );
    plot.mark(
        column(frontier.points[cursor].budget),
        frontier.points[cursor].throughput,
        '@',
    );
    let label = |rate| figure(rate_for_people(frontier.time_unit, rate), 3);
    let mut lines = plot.lines(&label(frontier.ceiling), &label(lowest), app.theme);
    let middle = (last_column + 1).saturating_sub(1 + reach.to_string().len());
    lines.push(
        format!(
            "{:>axis$}{:^middle$}{reach}",
            0,
            "budget",
            axis = Plot::AXIS + 1
        )
        .into(),
    );
    lines
}

pub fn content(app: &App, cursor: Option<usize>, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let frontier = match &app.frontier {
        Some(Ok(frontier)) if !frontier.points.is_empty() => frontier,
        other => {
            let error = other.as_ref().map(|outcome| {
                outcome
                    .as_ref()
                    .map_or_else(ToString::to_string, |_| "No estimate converged.".into())
            });
            content.say(
                error
                    .as_deref()
                    .unwrap_or("Working out the best throughput for each budget..."),
                width,
                Style::new(),
            );
            return content;
        }
    };
    let index = app.frontier_point(frontier, cursor);
    let line = &app.study().line;
    let point = &frontier.points[index];
    let today = &frontier.today;
    let rate = |rate| show_rate(line.unit, rate);
    content.heading = format!("the best {} for each budget", rate_label(line.unit));
    content.foot = terms::frontier_source(frontier);
    if let Some(done) = app.frontier_checked {
        content.foot += &format!("; checking, {:.0}% done", 100.0 * done);
    }
    let roughly = terms::roughly(frontier.method);
    content.lines = plot(
        app,
        frontier,
        index,
        width,
        height.saturating_sub(LEGEND_ROWS),
    );
    let worth = point.gain_over(today);
    let gain = if Some(worth.gain.abs()) < worth.half_width {
        "within noise of today".into()
    } else {
        format!("{} on today", change(today.throughput, point.throughput))
    };
    let chosen = format!(
        " @ Budget {}: {roughly}{} {} ({gain}), WIP {}",
        point.budget,
        terms::point_figure(line.unit, point),
        rate_label(line.unit),
        figure(point.wip, 3)
    );
    let pallets = point
        .pallets
        .filter(|_| line.chooses_pallets())
        .map(|count| format!(", {count} pallets"));
    let chosen = chosen + &pallets.unwrap_or_default();
    let next = frontier
        .next_worth(index)
        .map_or("   + plots further".into(), |worth| {
            format!(
                "   The next unit of budget buys {roughly}{} {}",
                terms::worth(line.unit, worth),
                rate_label(line.unit)
            )
        });
    content.lines.extend([
        Line::styled(chosen, app.theme.strong()),
        format!(
            "   Buffers {}",
            buffer_list(&point.allocation, width.saturating_sub(BUFFERS_LABEL))
        )
        .into(),
        next.into(),
        format!(" T Today: {roughly}{}", terms::today_on(frontier)).into(),
        fit(
            &format!(
                " - Ceiling: {}, set by {}",
                rate(frontier.ceiling),
                terms::ceiling_cause(line)
            ),
            width,
        )
        .into(),
    ]);
    content
}
