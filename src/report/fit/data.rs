//! A fit for scripts: JSON, and rows for CSV. Times and rates are in the line's unit of time.

use serde_json::{Value, json};

use super::summary::FitReport;
use super::words::reason_name;
use crate::fit::{Counted, Estimate, Reason, StopFit, WorkBasis};
use crate::report::table::{Cell, Entry, Table};

impl FitReport {
    /// The line's units in a second.
    fn per_second(&self) -> f64 {
        self.line.unit.map_or(1.0, |unit| unit.seconds().recip())
    }
}

fn basis(basis: WorkBasis) -> &'static str {
    match basis {
        WorkBasis::Logged => "log",
        WorkBasis::Simulated => "simulation",
    }
}

pub fn json(report: &FitReport) -> Value {
    let scale = report.per_second();
    let interval = |estimate: Estimate| [estimate.low * scale, estimate.high * scale];
    let stop = |stop: &StopFit| {
        json!({
            "name": reason_name(&stop.reason),
            "reasons": if let Reason::Pooled(count) = stop.reason { count } else { 1 },
            "count": stop.count,
            "time_lost": stop.lost * scale,
            "mtbf": stop.mtbf.value * scale,
            "mtbf_interval": interval(stop.mtbf),
            "mttr": stop.mttr.value * scale,
            "mttr_interval": interval(stop.mttr),
            "repair_scv": stop.scv,
            "repair_scv_measured": stop.is_scv_measured,
        })
    };
    let stations = report.stations().map(|(station, fit)| {
        let cycle = fit.cycle.as_ref().map(|cycle| {
            json!({
                "visits": cycle.visits,
                "mean": cycle.mean.value * scale,
                "mean_interval": interval(cycle.mean),
                "scv": cycle.scv,
            })
        });
        json!({
            "name": station.name,
            "running_time": fit.running * scale,
            "working_time": fit.worked * scale,
            "working_time_method": basis(fit.basis),
            "count": fit.count(),
            "time_lost": fit.lost() * scale,
            "cycle": cycle,
            "stops": fit.stops.iter().map(stop).collect::<Vec<_>>(),
        })
    });
    let model = &report.check.model;
    let plant = report.check.plant.map(|plant| {
        json!({
            "throughput": plant.throughput,
            "method": match plant.by {
                Counted::Scans => "scans",
                Counted::Counter => "counter",
                Counted::WorkingTime => "working_time",
            },
            "station": report.line.stations[plant.station].name,
            "difference": plant.difference,
            "chance": plant.chance,
            "agrees": plant.agrees(),
        })
    });
    json!({
        "time_unit": report.line.unit,
        "converged": report.fit.is_settled && model.converged,
        "model": { "throughput": model.throughput, "half_width": model.half_width, "method": model.method },
        "plant": plant,
        "stations": stations.collect::<Vec<_>>(),
        "logs": report.logs,
        "warnings": report.warnings(),
        "notes": report.notes,
    })
}

/// A row for each kind of stop, or one for a station that has none.
pub fn table(report: &FitReport) -> Table {
    let scale = report.per_second();
    let estimate =
        |[value, low, high]: [&'static str; 3], estimate: Option<Estimate>| -> [Entry; 3] {
            let estimate = estimate.map(|estimate| estimate.scaled(scale));
            [
                (value, estimate.map(|it| it.value).into()),
                (low, estimate.map(|it| it.low).into()),
                (high, estimate.map(|it| it.high).into()),
            ]
        };
    let rows = report.stations().flat_map(|(station, fit)| {
        let stops = fit
            .stops
            .iter()
            .map(Some)
            .chain(fit.stops.is_empty().then_some(None));
        stops.map(move |stop| {
            let cycle = fit.cycle.as_ref();
            let mut row: Vec<Entry> = vec![
                ("station", station.name.as_str().into()),
                ("stop", stop.map(|stop| reason_name(&stop.reason)).into()),
                (
                    "count",
                    Cell::Number(stop.map_or(0.0, |stop| stop.count as f64)),
                ),
                (
                    "time_lost",
                    stop.map_or(0.0, |stop| stop.lost * scale).into(),
                ),
            ];
            row.extend(estimate(
                ["mtbf", "mtbf_low", "mtbf_high"],
                stop.map(|stop| stop.mtbf),
            ));
            row.extend(estimate(
                ["mttr", "mttr_low", "mttr_high"],
                stop.map(|stop| stop.mttr),
            ));
            row.push(("repair_scv", stop.map(|stop| stop.scv).into()));
            row.extend(estimate(
                ["mean", "mean_low", "mean_high"],
                cycle.map(|cycle| cycle.mean),
            ));
            row.extend([
                ("scv", cycle.map(|cycle| cycle.scv).into()),
                ("running_time", (fit.running * scale).into()),
                ("working_time", (fit.worked * scale).into()),
                ("working_time_method", basis(fit.basis).into()),
                ("model_throughput", report.check.model.throughput.into()),
                (
                    "plant_throughput",
                    report.check.plant.map(|plant| plant.throughput).into(),
                ),
                (
                    "time_unit",
                    report.line.unit.map(|unit| unit.symbol()).into(),
                ),
            ]);
            row
        })
    });
    rows.collect()
}
