//! Results as rows and columns. CSV, workbooks and reports are all drawn from these.

use std::sync::Arc;

use crate::evaluate::Performance;
use crate::line::text::{harmless, joined};
use crate::line::{Bounds, Line, Time, TimeUnit};
use crate::optimize::{Frontier, Recommendation, Stage};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    Number(f64),
    Empty,
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(harmless(text))
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Text(flag.to_string())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A cell under its column's heading.
type Entry = (&'static str, Cell);

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
}

impl FromIterator<Vec<Entry>> for Table {
    fn from_iter<Rows: IntoIterator<Item = Vec<Entry>>>(rows: Rows) -> Self {
        let mut table = Self::default();
        for row in rows {
            let (headings, cells) = row.into_iter().unzip();
            table.headings = headings;
            table.rows.push(cells);
        }
        table
    }
}

impl Table {
    pub fn to_csv(&self) -> Vec<u8> {
        let field = |cell: &Cell| match cell {
            // A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
            Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                format!("'{text}")
            }
            Cell::Text(text) => text.clone(),
            Cell::Number(number) => number.to_string(),
            Cell::Empty => String::new(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        // Writing rows of one length to memory cannot fail.
        let _ = writer.write_record(&self.headings);
        for row in &self.rows {
            let _ = writer.write_record(row.iter().map(field));
        }
        writer.into_inner().unwrap_or_default()
    }
}

fn station_entries(performance: &Performance, index: usize) -> Vec<Entry> {
    let station = &performance.stations[index];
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
    let row = |index| {
        [
            station_entries(performance, index),
            line_entries(performance),
        ]
        .concat()
    };
    (0..performance.stations.len()).map(row).collect()
}

pub fn allocation(line: &Line, recommendation: &Recommendation) -> Table {
    let performance = recommendation.performance();
    let row = |index: usize| {
        let problem = vec![
            (
                "buffer_today",
                f64::from(line.stations[index].buffer).into(),
            ),
            ("budget", (recommendation.budget as f64).into()),
            ("used", (recommendation.used as f64).into()),
            ("objective", recommendation.objective.name().into()),
            ("finished", recommendation.finished.into()),
        ];
        [
            station_entries(performance, index),
            line_entries(performance),
            problem,
        ]
        .concat()
    };
    (0..line.stations.len()).map(row).collect()
}

pub fn stages(line: &Line, stages: &[Arc<Stage>]) -> Table {
    let rows = stages
        .iter()
        .flat_map(|stage| stage.rows.iter().map(move |row| (stage.station, row)));
    rows.flat_map(|(station, row)| {
        row.kept().iter().enumerate().map(move |(rank, kept)| {
            vec![
                ("stage", ((station + 1) as f64).into()),
                ("station", line.stations[station].name.as_str().into()),
                ("state", (row.state as f64).into()),
                ("rank", ((rank + 1) as f64).into()),
                ("buffers", joined(&kept.buffers(), " ").as_str().into()),
                ("score", kept.score.value.into()),
            ]
        })
    })
    .collect()
}

pub fn frontier(frontier: &Frontier) -> Table {
    let row = |(index, point): (usize, &crate::optimize::Point)| {
        vec![
            ("budget", (point.budget as f64).into()),
            ("buffers", joined(&point.buffers, " ").as_str().into()),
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

/// The line as it was given.
pub fn inputs(line: &Line) -> Table {
    let timed = |name: &str, time: &Time| -> Vec<Entry> {
        let unit = line.unit.map(TimeUnit::symbol);
        vec![
            ("station", name.into()),
            ("mean", time.mean().into()),
            ("unit", unit.into()),
            ("scv", time.scv().into()),
            ("shape", time.shape_name().into()),
        ]
    };
    let count = |count: u32| Cell::from(f64::from(count));
    let row = |station: &crate::line::Station| {
        let breakdowns = station.breakdowns.as_ref();
        let bounds = station.bounds;
        let rest = vec![
            ("machines", count(station.machines)),
            ("mtbf", breakdowns.map(|breakdowns| breakdowns.mtbf).into()),
            (
                "mttr",
                breakdowns.map(|breakdowns| breakdowns.repair.mean()).into(),
            ),
            (
                "repair_scv",
                breakdowns.map(|breakdowns| breakdowns.repair.scv()).into(),
            ),
            ("scrap", station.scrap.into()),
            ("buffer_before", count(station.buffer)),
            ("min_buffer", count(bounds.min)),
            (
                "max_buffer",
                (bounds.max != Bounds::FREE.max)
                    .then_some(f64::from(bounds.max))
                    .into(),
            ),
            ("slot_size", count(bounds.slot_size)),
        ];
        [timed(&station.name, &station.cycle), rest].concat()
    };
    let arrivals = line.arrivals.iter().map(|gap| timed("Arrivals", gap));
    arrivals.chain(line.stations.iter().map(row)).collect()
}
