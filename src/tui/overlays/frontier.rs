//! The best throughput against budget.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::line::text::grouped;
use crate::optimize::{Coverage, Frontier};
use crate::report::numbers::{figure, rate_for_people, rate_label};
use crate::report::{purchase, terms};
use crate::tui::app::App;
use crate::tui::widgets::plot::{Axis, Plot};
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
    let rate = |rate| rate_for_people(frontier.time_unit, rate);
    let all = frontier.points.iter().chain([&frontier.today]);
    let lowest = all
        .map(|point| point.throughput)
        .fold(HIGHEST_FLOOR * frontier.ceiling, f64::min);
    let reach = frontier.reach.max(1) as f64;
    let up = Axis::over(rate(lowest)..=rate(frontier.ceiling));
    let mut plot = Plot::new(width, height, Axis::of_counts(0.0..=reach), up);
    plot.rule(rate(frontier.ceiling));
    for stretch in frontier.stretches() {
        let ends = [stretch.from, stretch.to].map(|(budget, it)| [budget as f64, rate(it)]);
        match stretch.was_tried {
            true => plot.curve(ends),
            false => plot.dotted(ends),
        }
    }
    let changes = frontier
        .points
        .windows(2)
        .filter(|pair| pair[0].option_set != pair[1].option_set);
    let marks = changes.map(|pair| (&pair[1], 'o'));
    for (point, glyph) in marks.chain([(&frontier.today, 'T'), (&frontier.points[cursor], '@')]) {
        plot.mark(point.budget as f64, rate(point.throughput), glyph);
    }
    plot.lines("budget", app.theme)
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
    if app.frontier_checked.is_none() {
        if let Some(last) = frontier.untried_after() {
            content.foot += &format!("; does not settle past {}", grouped(last));
        } else if frontier.stretches().iter().any(|it| !it.was_tried) {
            content.foot += "; dotted where budgets were not tried";
        }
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
        let names = purchase::named_or(line, point.option_set, "none");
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
        format!(
            " T {}: {roughly}{}",
            app.own_buffers(),
            terms::today_on(frontier)
        )
        .into(),
        fit(
            &format!(" - Ceiling: {}", terms::ceiling_of(line, frontier)),
            width,
        )
        .into(),
    ]);
    content
}
