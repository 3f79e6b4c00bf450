//! A fit as JSON. Times and rates are in the line's unit of time.

use serde_json::{Value, json};

use super::summary::FitReport;
use super::words::{basis_name, reason_name};
use crate::fit::CycleFit;
use crate::fit::{Counted, Estimate, Reason, StopFit};
use crate::line::ON_CHANGEOVER;

pub(super) fn json(report: &FitReport) -> Value {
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
            "mtbf_scv": stop.gap_scv,
            "on": stop.changeover.as_ref().map(|_| ON_CHANGEOVER),
        })
    };
    let stations = report.stations().map(|(station, fit)| {
        let cycle = fit.cycle.as_ref().map(|cycle| {
let product = |(name, own): (&String, &Option<CycleFit>)| {
                let own = own.as_ref()?;
                Some(json!({
                    "name": name,
                    "visits": own.visits,
                    "mean": own.mean.value * scale,
                    "mean_interval": interval(own.mean),
                }))
            };
            let products = report.products.iter().zip(&cycle.by_product);
            json!({
                "visits": cycle.visits,
                "mean": cycle.mean.value * scale,
                "mean_interval": interval(cycle.mean),
                "scv": cycle.scv,
                "index_time": cycle.index_time.filter(|it| it.is_counted).map(|it| it.seconds * scale),
                "products": Vec::from_iter(products.filter_map(product)),
            })
        });
        json!({
            "name": station.name,
            "running_time": fit.running * scale,
            "working_time": fit.worked * scale,
            "working_time_method": basis_name(fit.basis),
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
    let [periods, changes, test] = report.over_time.json(&report.line);
    json!({
        "time_unit": report.line.unit,
        "converged": report.fit.is_settled && model.converged,
        "model": { "throughput": model.throughput, "half_width": model.half_width, "method": model.method },
        "range": report.check.spread.as_ref().map(|it| it.throughput),
        "plant": plant,
        "stations": stations.collect::<Vec<_>>(),
        "logs": report.logs,
        "warnings": report.warnings(),
        "notes": report.notes,
        "periods": periods,
        "changes": changes,
        "test": test,
    })
}
