//! The line as it was given.

use super::numbers::{figure, percent, show_time};
use super::table::{Cell, Entry, Table};
use super::text::{Align, columns, words};
use crate::line::{Bounds, Line, Time, TimeUnit};

/// The line as it was given.
pub fn table(line: &Line) -> Table {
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
        let bounds = station.input.bounds;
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
            ("buffer_before", count(station.input.places)),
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

/// The line as it was read.
pub fn understood(line: &Line) -> String {
    let time = |time| show_time(line.unit, time);
    let timed = |name: &str, of: &crate::line::Time| {
        words(&[
            name,
            &time(of.mean()),
            &figure(of.scv(), 2),
            of.shape_name(),
        ])
    };
    let mut rows = vec![words(&[
        "Station",
        "Time",
        "SCV",
        "Shape",
        "Machines",
        "MTBF",
        "MTTR",
        "Scrap",
        "Buffer before",
    ])];
    rows.extend(line.arrivals.iter().map(|gap| timed("Arrivals", gap)));
    for station in &line.stations {
        let [mtbf, mttr] = station
            .breakdowns
            .as_ref()
            .map_or(["-".into(), "-".into()], |stops| {
                [stops.mtbf, stops.repair.mean()].map(time)
            });
        let rest = vec![
            station.machines.to_string(),
            mtbf,
            mttr,
            percent(station.scrap),
            station.input.places.to_string(),
        ];
        rows.push([timed(&station.name, &station.cycle), rest].concat());
    }
    columns(&rows, Align::Figures)
}
