//! Where a layout's time is lost: by reason for each station, and in waiting for each crew.

use serde::Serialize;

use super::flow::Flow;
use crate::line::{BufferId, Line};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct StopPerformance {
    pub name: String,
    /// The share of a machine's time, the wait for a crew included.
    pub down: f64,
    /// The part of that spent waiting.
    pub waiting: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CrewPerformance {
    pub name: String,
    #[serde(skip)]
    pub size: u32,
    /// The share of a member's time spent on stops.
    pub busy: f64,
    /// Over all the stops that call it, those served at once among them.
    pub mean_wait: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct FeedPerformance {
    pub from: String,
    pub station: String,
    pub buffer: u32,
    pub mean_parts: f64,
    pub mean_time: f64,
    pub found_full: f64,
    #[serde(skip)]
    pub id: BufferId,
}

/// A station's share of time at work, and its stops. Repairs go with the time worked, which spares
/// the noise of counting them.
pub fn working_and_stops(
    line: &Line,
    flow: &Flow,
    index: usize,
    occupied: f64,
) -> (f64, Vec<StopPerformance>) {
    let station = &line.stations[index];
    let waits = flow
        .traffic
        .as_ref()
        .map_or(&[][..], |traffic| &traffic.crew_waits[index]);
    let waiting = |machines: f64| machines / f64::from(station.machines);
    let working =
        (occupied - waiting(waits.iter().sum())).max(0.0) / (1.0 + station.down_per_work());
    let stops = station.all_stops().enumerate().map(|(nth, stop)| {
        let waiting = waits.get(nth).copied().map_or(0.0, waiting);
        StopPerformance {
            down: working * stop.down_per_work(station.cycle.mean()) + waiting,
            name: stop.name,
            waiting,
        }
    });
    (working, stops.collect())
}

/// `stops` are each station's.
pub fn crews<'a>(
    line: &Line,
    stops: impl Iterator<Item = &'a [StopPerformance]>,
) -> Vec<CrewPerformance> {
    #[derive(Clone, Copy, Default)]
    struct Load {
        repairing: f64,
        waiting: f64,
        calls: f64,
    }
    let mut loads = vec![Load::default(); line.crews.len()];
    for (station, figures) in line.stations.iter().zip(stops) {
        let machines = f64::from(station.machines);
        for (stop, figures) in station.all_stops().zip(figures) {
            if let Some(load) = line.crew_for(&stop).map(|crew| &mut loads[crew]) {
                let repairing = machines * (figures.down - figures.waiting);
                load.repairing += repairing;
                load.waiting += machines * figures.waiting;
                load.calls += repairing / stop.repair.mean();
            }
        }
    }
    let each = line
        .crews
        .iter()
        .zip(loads)
        .map(|(crew, load)| CrewPerformance {
            name: crew.name.clone(),
            size: crew.size,
            busy: (load.repairing / f64::from(crew.size)).min(1.0),
            mean_wait: if load.calls > 0.0 {
                load.waiting / load.calls
            } else {
                0.0
            },
        });
    each.collect()
}
