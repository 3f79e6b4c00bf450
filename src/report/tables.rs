//! Results as rows and columns, for CSV and workbooks. The headings are promised.

use super::Description;
use super::numbers::spaced;
use super::table::{Entry, Table};
use crate::evaluate::{Performance, StationPerformance};
use crate::line::{Named, TimeUnit};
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

/// A row for each station, each carrying the whole line's figures too.
pub fn performance(performance: &Performance) -> Table {
    let row = |station| [station_entries(station), line_entries(performance)].concat();
    performance.stations.iter().map(row).collect()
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
    let rows = comparison.stations().map(|station| {
        let mut row = station_entries(station.after);
        row.extend(line_entries(comparison.after));
        row.push(("buffer_today", f64::from(station.places_today).into()));
        row.extend_from_slice(&problem);
        row
    });
    rows.collect()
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
                ("station", answer.line.buffer_name(buffer).into()),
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
        vec![
            ("budget", (point.budget as f64).into()),
            ("buffers", spaced(&point.allocation).as_str().into()),
            ("throughput", point.throughput.into()),
            ("wip", point.wip.into()),
            ("next_gain", frontier.next_gain(index).into()),
            ("ceiling", frontier.ceiling.into()),
            ("method", frontier.method.name().into()),
            ("time_unit", frontier.time_unit.map(TimeUnit::symbol).into()),
            ("finished", frontier.finished.into()),
        ]
    };
    frontier.points.iter().enumerate().map(row).collect()
}
