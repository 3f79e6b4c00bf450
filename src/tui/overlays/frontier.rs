//! The best throughput against budget.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::line::text::grouped;
use crate::optimize::{Coverage, Frontier};
use crate::report::numbers::{figure, rate_for_people, rate_label};
use crate::report::{purchase, terms};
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
    let reach = frontier.reach.max(1);
    let mut plot = Plot::new(
        width.saturating_sub(1),
        height.saturating_sub(1),
        lowest..=frontier.ceiling,
    );
    let last_column = plot.width.saturating_sub(1);
    let column = |budget: u64| (budget as f64 / reach as f64 * last_column as f64).round() as usize;
    plot.rule(frontier.ceiling);
    let ends = frontier
        .points
        .iter()
        .skip(1)
        .map(|next| next.budget)
        .chain([reach]);
    for (point, end) in frontier.points.iter().zip(ends) {
        // A point of a list of changes holds up to the next.
        let end = if frontier.coverage == Coverage::Budgets {
            point.budget
        } else {
            end
        };
        for at in column(point.budget)..column(end).max(column(point.budget) + 1) {
            plot.point(at, point.throughput);
        }
    }
    for pair in frontier
        .points
        .windows(2)
        .filter(|pair| pair[0].basket != pair[1].basket)
    {
        plot.mark(column(pair[1].budget), pair[1].throughput, 'o');
    }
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
    let reach = grouped(reach);
    let middle = (last_column + 1).saturating_sub(1 + reach.len());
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
    content.heading = format!("the best {} for each budget", rate_label(line.unit));
    if line.offers_upgrades() {
        content.heading += "; o where the options change";
    }
    content.foot = terms::frontier_source(frontier);
    if frontier.coverage == Coverage::SomeChanges && app.frontier_checked.is_none() {
        content.foot += "; not every budget was tried";
    }
    if let Some(done) = app.frontier_checked {
        content.foot += &format!("; checking, {:.0}% done", 100.0 * done);
    }
    let roughly = terms::roughly(frontier.method);
    content.lines = plot(
        app,
        frontier,
        index,
        width,
        height.saturating_sub(LEGEND_ROWS + usize::from(line.offers_upgrades())),
    );
    let gain = terms::on_today(frontier, point).map_or("within noise of today".into(), |change| {
        format!("{change} on today")
    });
    let chosen = format!(
        " @ Budget {}: {roughly}{} {} ({gain}), WIP {}",
        grouped(point.budget),
        terms::point_figure(line.unit, point),
        rate_label(line.unit),
        figure(point.wip, 3)
    );
    let pallets = point
        .pallets
        .filter(|_| line.chooses_pallets())
        .map(|count| format!(", {count} pallets"));
    let chosen = chosen + &pallets.unwrap_or_default();
    let label = rate_label(line.unit);
    let next = match (frontier.next_worth(index), frontier.points.get(index + 1)) {
        (_, Some(next)) if frontier.coverage != Coverage::Budgets => format!(
            "   The next point, at {}, buys {roughly}{} {label}",
            grouped(next.budget),
            terms::worth(line.unit, next.gain_over(point))
        ),
        (Some(worth), _) => {
            format!(
                "   The next unit of budget buys {roughly}{} {label}",
                terms::worth(line.unit, worth)
            )
        }
        (None, _) => "   + plots further".into(),
    };
    content.lines.push(Line::styled(chosen, app.theme.strong()));
    if line.offers_upgrades() {
        let names = purchase::named_or(line, point.basket, "none");
        content
            .lines
            .push(fit(&format!("   Options {names}"), width).into());
    }
    content.lines.extend([
        format!(
            "   Buffers {}",
            buffer_list(&point.allocation, width.saturating_sub(BUFFERS_LABEL))
        )
        .into(),
        next.into(),
        format!(" T Today: {roughly}{}", terms::today_on(frontier)).into(),
        fit(
            &format!(" - Ceiling: {}", terms::ceiling_of(line, frontier)),
            width,
        )
        .into(),
    ]);
    content
}
