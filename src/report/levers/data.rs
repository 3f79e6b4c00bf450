//! Ranked levers for scripts: JSON, and rows for CSV.

use serde::Serialize;

use super::words::{change_words, stop_name};
use crate::evaluate::{Method, Performance};
use crate::line::{Allocation, Lever, Line, Named};
use crate::optimize::{Improvement, Measured, Rebalanced};
use crate::report::numbers::spaced;
use crate::report::table::Table;

#[derive(Serialize)]
struct Moved<'a> {
    gain_rebalanced: f64,
    half_width_rebalanced: f64,
    buffers: &'a Allocation,
    #[serde(skip_serializing_if = "Option::is_none")]
    pallets_rebalanced: Option<u32>,
}

#[derive(Serialize)]
struct Entry<'a> {
    lever: &'static str,
    station: Option<&'a str>,
    stop: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crew: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pallets: Option<u32>,
    gain: f64,
    half_width: f64,
    distinct: bool,
    method: Method,
    #[serde(flatten)]
    moved: Option<Moved<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next_bottleneck: Option<&'a str>,
}

#[derive(Serialize)]
struct Ranking<'a> {
    today: &'a Performance,
    rebalanced: Option<Moved<'a>>,
    levers: Vec<Entry<'a>>,
    finished: bool,
}

fn moved(Rebalanced { lift, allocation }: &Rebalanced) -> Moved<'_> {
    Moved {
        gain_rebalanced: lift.gain,
        half_width_rebalanced: lift.half_width,
        buffers: allocation,
        pallets_rebalanced: allocation.pallets,
    }
}

fn entry<'a>(line: &'a Line, measured: &'a Measured) -> Entry<'a> {
    let Measured { lever, lift, .. } = *measured;
    let name = |station: usize| line.stations[station].name.as_str();
    let (from, crew, pallets) = match lever {
        Lever::Buffer(buffer) => (line.layout.feeder(buffer).map(name), None, None),
        Lever::Crew(crew) => (None, Some(line.crews[crew].name.as_str()), None),
        Lever::Pallets(count) => (None, None, Some(count)),
        _ => (None, None, None),
    };
    Entry {
        lever: lever.into(),
        station: line.station_of(lever).map(name),
        stop: stop_name(line, lever),
        from,
        crew,
        pallets,
        gain: lift.gain,
        half_width: lift.half_width,
        distinct: lift.is_distinct(),
        method: lift.method,
        moved: measured.rebalanced.as_ref().map(moved),
        next_bottleneck: measured
            .after
            .as_ref()
            .map(|after| after.bottleneck.as_str()),
    }
}

pub fn json(found: &Improvement, top: usize) -> impl Serialize {
    Ranking {
        today: &found.today,
        rebalanced: found.rebalanced.as_ref().map(moved),
        levers: found
            .levers
            .iter()
            .take(top)
            .map(|measured| entry(&found.line, measured))
            .collect(),
        finished: found.is_finished(),
    }
}

pub fn table(found: &Improvement, top: usize) -> Table {
    let row = |measured| {
        let entry = entry(&found.line, measured);
        let moved = entry.moved.as_ref();
        vec![
            ("lever", entry.lever.into()),
            ("station", entry.station.into()),
            ("stop", entry.stop.into()),
            ("from", entry.from.into()),
            ("crew", entry.crew.into()),
            (
                "change",
                change_words(&found.line, measured.lever).as_str().into(),
            ),
            ("gain", entry.gain.into()),
            ("half_width", entry.half_width.into()),
            ("distinct", entry.distinct.into()),
            ("method", entry.method.name().into()),
            ("gain_rebalanced", moved.map(|it| it.gain_rebalanced).into()),
            (
                "buffers",
                moved.map(|it| spaced(it.buffers)).as_deref().into(),
            ),
            ("next_bottleneck", entry.next_bottleneck.into()),
        ]
    };
    found.levers.iter().take(top).map(row).collect()
}
