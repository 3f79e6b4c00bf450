//! The Convergence pane for a short simulation: its throughput as the parts add up.

use ratatui::text::Line;

use crate::figures::Performance;
use crate::report::numbers::rate_for_people;
use crate::report::terms;
use crate::tui::state::{Pane, Shared};
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{fit_name, marker};

/// Rows that the plot keeps for itself.
const LEAST_PLOT: usize = 6;
/// The plot spans at least this share of the throughput, so that a steady line looks steady.
const LEAST_SPAN: f64 = 1e-3;
/// Columns that the table's figures take, and its names at most.
const FIGURES: usize = 29;
const LONGEST_NAME: usize = 20;

fn plot(
    shared: &Shared,
    all: &[Performance],
    step: usize,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let noise = |figures: &Performance| figures.half_width.unwrap_or(0.0);
    let last = &all[all.len() - 1];
    let reach = all
        .iter()
        .map(|one| (one.throughput - last.throughput).abs() + noise(one));
    let reach = reach.fold(LEAST_SPAN * last.throughput, f64::max);
    let range = (last.throughput - reach).max(0.0)..=last.throughput + reach;
    let rate = |rate| rate_for_people(last.time_unit, rate);
    let parts = |figures: &Performance| figures.parts.unwrap_or(0) as f64;
    let up = Axis::over(rate(*range.start())..=rate(*range.end()));
    let mut plot = Plot::new(width, height, Axis::of_counts(0.0..=parts(last)), up);
    for side in [-1.0, 0.0, 1.0] {
        plot.curve(
            all[..=step]
                .iter()
                .map(|one| [parts(one), rate(one.throughput + side * noise(one))]),
        );
    }
    plot.lines("parts", shared.theme)
}

fn stations(
    shared: &Shared,
    figures: &Performance,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let name_width = width.saturating_sub(FIGURES).min(LONGEST_NAME);
    let labels = format!(" {:name_width$}  Parts   Full  Block  Starv", "");
    let cursor = shared.station().min(figures.stations.len() - 1);
    let row = |index: usize| {
        let station = &figures.stations[index];
        let shares = [station.found_full, station.blocked, station.starved];
        format!(
            "{}{}{:>7}{}",
            marker(index == cursor && shared.cursor.focus == Pane::Convergence),
            fit_name(&station.name, name_width),
            format!("{:.1}", station.mean_parts),
            shares
                .map(|share| format!("{:>6.0}%", 100.0 * share))
                .concat()
        )
    };
    let rows = shared
        .stations_in_view(figures.stations.len(), height.saturating_sub(1))
        .into_iter()
        .map(row);
    [Line::styled(labels, shared.theme.strong())]
        .into_iter()
        .chain(rows.map(Line::from))
        .collect()
}

/// `checked` is the line that gives the checked figure of the same buffers.
pub fn lines(
    shared: &Shared,
    all: &[Performance],
    step: usize,
    checked: Option<Line<'static>>,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let figures = &all[step];
    let status = format!(
        "{} ~{}",
        terms::source(figures.basis()),
        terms::throughput(figures)
    );
    // The unit is the first thing to go.
    let brief = status.rsplit_once(' ').filter(|_| status.len() > width);
    let mut lines = vec![Line::from(
        brief.map_or(status.as_str(), |(brief, _)| brief).to_owned(),
    )];
    lines.extend(checked);
    let room = height.saturating_sub(lines.len());
    let table = (figures.stations.len() + 1)
        .min(room.saturating_sub(LEAST_PLOT))
        .min(room / 2);
    let table = if table > 2 { table } else { 0 };
    lines.extend(plot(shared, all, step, width, room - table));
    if table > 0 {
        lines.extend(stations(shared, figures, width, table));
    }
    lines
}
