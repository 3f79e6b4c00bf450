//! Results as rows and columns, for CSV and workbooks. The headings are promised.

use super::layout::Reason;
use super::numbers::spaced;
use super::table::{Entry, Table};
use super::{Comparison, Description, Dossier, layout, purchase};
use crate::evaluate::{Performance, StationPerformance};
use crate::line::{Allocation, Line, Named, TimeUnit};
use crate::optimize::{Answer, Frontier, Point};

fn station_entries(station: &StationPerformance) -> Vec<Entry> {
    vec![
        ("name", station.name.as_str().into()),
        ("buffer", f64::from(station.buffer).into()),
        ("mean_parts", station.mean_parts.into()),
        ("mean_time", station.mean_time.into()),
        ("working", station.working.into()),
        ("down", station.down.into()),
        ("blocked", station.blocked.into()),
        ("starved", station.starved.into()),
        ("found_full", station.found_full.into()),
    ]
}

fn line_entries(performance: &Performance) -> Vec<Entry> {
    vec![
        ("method", performance.method.name().into()),
        (
            "time_unit",
            performance.time_unit.map(TimeUnit::symbol).into(),
        ),
        ("throughput", performance.throughput.into()),
        ("half_width", performance.half_width.into()),
        ("wip", performance.wip.into()),
        ("cycle_time", performance.cycle_time.into()),
        ("loss_probability", performance.loss_probability.into()),
        ("blocking", performance.blocking.into()),
        ("bottleneck", performance.bottleneck.as_str().into()),
        ("converged", performance.converged.into()),
    ]
}

/// The columns that a line's layout calls for, which come last. A feed is on its feeder's row.
fn layout_entries(
    line: &Line,
    figures: &Performance,
    index: usize,
    with_today: bool,
) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    if !figures.feeds.is_empty() {
        let feed = figures
            .feeds
            .iter()
            .find(|feed| line.layout.feeder(feed.id) == Some(index));
        entries.extend([
            ("feeds", feed.map(|feed| feed.station.as_str()).into()),
            (
                "feed_buffer",
                feed.map(|feed| f64::from(feed.buffer)).into(),
            ),
            ("feed_mean_parts", feed.map(|feed| feed.mean_parts).into()),
        ]);
        let today = feed.map(|feed| f64::from(line.buffer(feed.id).places));
        entries.extend(with_today.then(|| ("feed_buffer_today", today.into())));
    }
    let stops = &figures.stations[index].stops;
    if layout::has_reasons(line) {
        let reasons = Vec::from_iter(
            stops
                .iter()
                .map(|stop| format!("{}: {}", stop.name, stop.down)),
        );
        entries.push(("down_by_reason", reasons.join("; ").as_str().into()));
    }
    if !line.crews.is_empty() {
        entries.push((
            "waiting_for_crew",
            stops
                .iter()
                .fold(0.0, |sum, stop| sum + stop.waiting)
                .into(),
        ));
    }
    if line.layout.loops.iter().any(Option::is_some) {
        entries.push(("gridlocks", figures.gridlocks.into()));
    }
    entries.extend(pallets(&figures.allocation));
    entries
}

fn pallets(allocation: &Allocation) -> Option<Entry> {
    Some(("pallets", f64::from(allocation.pallets?).into()))
}

/// A row for each station, each carrying the whole line's figures too.
pub fn performance(line: &Line, performance: &Performance) -> Table {
    let row = |(index, station)| {
        [
            station_entries(station),
            line_entries(performance),
            layout_entries(line, performance, index, false),
        ]
        .concat()
    };
    performance.stations.iter().enumerate().map(row).collect()
}

/// A row for each kind of stop at each station, with today's greatest loss first.
pub fn lost_time(Comparison { before, after, .. }: Comparison) -> Table {
    let mut reasons = Reason::all(before.into_iter().chain([after]));
    let down = |reason: &Reason| {
        reason
            .of(before.unwrap_or(after))
            .map_or(0.0, |stop| stop.down)
    };
    reasons.sort_by(|a, b| down(b).total_cmp(&down(a)));
    let rows = reasons.into_iter().map(|reason| {
        let [today, best] = [before, Some(after)].map(|figures| reason.of(figures?));
        vec![
            ("station", reason.station_name.into()),
            ("reason", reason.name.into()),
            ("down", best.map(|stop| stop.down).into()),
            ("waiting_for_crew", best.map(|stop| stop.waiting).into()),
            ("down_today", today.map(|stop| stop.down).into()),
            (
                "waiting_for_crew_today",
                today.map(|stop| stop.waiting).into(),
            ),
        ]
    });
    rows.collect()
}

pub fn crews(line: &Line, performance: &Performance) -> Table {
    let rows = line
        .crews
        .iter()
        .zip(&performance.crews)
        .map(|(crew, figures)| {
            vec![
                ("crew", crew.name.as_str().into()),
                ("size", f64::from(crew.size).into()),
                ("busy", figures.busy.into()),
                ("mean_wait", figures.mean_wait.into()),
            ]
        });
    rows.collect()
}

pub fn allocation(description: &Description) -> Table {
    let Description {
        answer, comparison, ..
    } = description;
    let problem: Vec<Entry> = vec![
        ("budget", (answer.budget.units() as f64).into()),
        ("used", (answer.used() as f64).into()),
        ("objective", answer.goal.objective.name().into()),
        ("finished", answer.is_finished().into()),
    ];
    let rows = comparison.stations().enumerate().map(|(index, station)| {
        let mut row = station_entries(station.after);
        row.extend(line_entries(comparison.after));
        row.push(("buffer_today", f64::from(station.places_today).into()));
        row.extend_from_slice(&problem);
        row.extend(layout_entries(
            comparison.line,
            comparison.after,
            index,
            true,
        ));
        row.extend(purchase::names(&answer.line).map(|names| ("options", names.as_str().into())));
        row
    });
    rows.collect()
}

/// The same for a file, which says so if the line is a what-if.
pub fn exported_allocation(dossier: &Dossier) -> Table {
    let mut table = allocation(&dossier.description);
    if let Some(what_if) = &dossier.what_if {
        table.headings.push("what_if");
        let changes = what_if.changes.join("; ");
        table
            .rows
            .iter_mut()
            .for_each(|row| row.push(changes.as_str().into()));
    }
    table
}

pub fn stages(answer: &Answer) -> Table {
    let rows = answer
        .stages
        .iter()
        .flat_map(|stage| stage.rows.iter().map(move |row| (stage.buffer, row)));
    rows.flat_map(|(buffer, row)| {
        row.kept().iter().enumerate().map(move |(rank, kept)| {
            vec![
                ("stage", ((buffer.position() + 1) as f64).into()),
                ("station", answer.line.buffer_name(buffer).as_str().into()),
                ("state", (row.state as f64).into()),
                ("rank", ((rank + 1) as f64).into()),
                ("buffers", spaced(&kept.allocation()).as_str().into()),
                ("score", kept.score.value.into()),
            ]
        })
    })
    .collect()
}

pub fn frontier(frontier: &Frontier) -> Table {
    let row = |(index, point): (usize, &Point)| {
        let next = frontier.next_worth(index);
        let mut row = vec![
            ("budget", (point.budget as f64).into()),
            ("buffers", spaced(&point.allocation).as_str().into()),
            ("throughput", point.throughput.into()),
            ("wip", point.wip.into()),
            ("next_gain", next.map(|next| next.gain).into()),
            ("ceiling", frontier.ceiling.into()),
            ("method", point.method.name().into()),
            ("time_unit", frontier.time_unit.map(TimeUnit::symbol).into()),
            ("finished", frontier.finished.into()),
            ("half_width", point.half_width.into()),
            (
                "next_gain_half_width",
                next.and_then(|next| next.half_width).into(),
            ),
        ];
        row.extend(pallets(&point.allocation));
        row.extend(
            point
                .options
                .iter()
                .map(|names| ("options", names.join("; ").as_str().into())),
        );
        row.push(("tried", point.was_tried.into()));
        row
    };
    frontier.points.iter().enumerate().map(row).collect()
}
