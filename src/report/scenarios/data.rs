//! Scenarios for scripts: JSON, and rows for CSV.

use serde::Serialize;

use super::rows::{Row, rows};
use crate::line::{Named, TimeUnit};
use crate::optimize::{Answer, Scenario};
use crate::report::Recommendation;
use crate::report::numbers::spaced;
use crate::report::table::Table;

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    changes: Vec<String>,
    throughput: Option<f64>,
    half_width: Option<f64>,
    gain: Option<f64>,
    gain_half_width: Option<f64>,
    distinct: Option<bool>,
    error: Option<String>,
    #[serde(flatten)]
    answer: Option<Recommendation>,
}

#[derive(Serialize)]
struct Lineup<'a> {
    scenarios: Vec<Entry<'a>>,
    finished: bool,
}

fn entry<'a>(row: &Row<'a>) -> Entry<'a> {
    let answer = row.scenario.answer();
    let figures = answer.map(Answer::performance);
    let lift = row.lift();
    Entry {
        name: &row.scenario.name,
        changes: row.changes(),
        throughput: figures.map(|it| it.throughput),
        half_width: figures.and_then(|it| it.half_width),
        gain: lift.map(|it| it.gain),
        gain_half_width: lift.map(|it| it.half_width),
        distinct: lift.map(|it| it.is_distinct()),
        error: row.failure(),
        answer: answer.map(Recommendation::of),
    }
}

pub fn json(scenarios: &[Scenario]) -> impl Serialize {
    Lineup {
        scenarios: rows(scenarios).map(|row| entry(&row)).collect(),
        finished: scenarios.iter().all(|one| one.outcome.is_some()),
    }
}

pub fn table(scenarios: &[Scenario]) -> Table {
    let row = |row: Row| {
        let entry = entry(&row);
        let answer = row.scenario.answer();
        let figures = answer.map(Answer::performance);
        let options = entry.answer.as_ref().map(|it| it.options.join("; "));
        vec![
            ("name", entry.name.into()),
            ("budget", answer.map(|it| it.budget.units() as f64).into()),
            ("used", answer.map(|it| it.used() as f64).into()),
            (
                "buffers",
                answer
                    .map(|it| spaced(&it.best.allocation))
                    .as_deref()
                    .into(),
            ),
            (
                "pallets",
                answer
                    .and_then(|it| it.best.allocation.pallets)
                    .map(f64::from)
                    .into(),
            ),
            ("options", options.as_deref().into()),
            ("method", figures.map(|it| it.method.name()).into()),
            (
                "time_unit",
                row.scenario.line.unit.map(TimeUnit::symbol).into(),
            ),
            ("throughput", entry.throughput.into()),
            ("half_width", entry.half_width.into()),
            ("gain", entry.gain.into()),
            ("gain_half_width", entry.gain_half_width.into()),
            ("distinct", entry.distinct.into()),
            ("wip", figures.map(|it| it.wip).into()),
            ("cycle_time", figures.map(|it| it.cycle_time).into()),
            (
                "bottleneck",
                figures.map(|it| it.bottleneck.as_str()).into(),
            ),
            ("converged", figures.map(|it| it.converged).into()),
            ("changes", entry.changes.join("; ").as_str().into()),
            ("error", entry.error.as_deref().into()),
        ]
    };
    rows(scenarios).map(row).collect()
}
