//! Where a layout's time is lost: by reason for each station, and in waiting for each crew.

use serde::Serialize;

use super::flow::Flow;
use crate::line::{BufferId, Line, Stop};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct StopPerformance {
    pub name: String,
    /// The share of a machine's time, the wait for a crew included.
    pub down: f64,
    /// The part of that spent waiting.
    pub waiting: f64,
    #[serde(skip)]
    pub is_changeover: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CrewPerformance {
    pub name: String,
    #[serde(skip)]
    pub size: u32,
    /// The share of a member's hours spent on jobs.
    pub busy: f64,
    /// The part of that spent walking to them.
    pub walking: f64,
    /// Over all its calls, those served at once among them.
    pub mean_wait: f64,
}

impl CrewPerformance {
    /// It has next to no time to spare.
    pub fn is_fully_busy(&self) -> bool {
        const FULLY_BUSY: f64 = 0.95;
        self.busy >= FULLY_BUSY
    }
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

/// Where a station's time goes, as shares of its own hours that sum to 1.
pub struct Shares {
    pub working: f64,
    pub down: f64,
    pub blocked: f64,
    pub starved: f64,
    pub unattended: f64,
    pub stops: Vec<StopPerformance>,
}

impl Shares {
    pub fn of(line: &Line, flow: &Flow, index: usize) -> Self {
        let (station, own) = (&line.stations[index], flow.stations[index]);
        let machines = f64::from(station.machines);
        let waits = flow
            .traffic
            .as_ref()
            .map_or(&[][..], |traffic| &traffic.crew_waits[index]);
        let waiting = waits.iter().sum::<f64>() / machines;
        let stops = |stopped: &dyn Fn(usize, &Stop) -> f64, all: f64| {
            let each = station.all_stops().enumerate().map(|(nth, stop)| {
                let waiting = waits.get(nth).map_or(0.0, |wait| wait / machines / all);
                StopPerformance {
                    down: stopped(nth, &stop) / all + waiting,
                    is_changeover: stop.changeovers.is_some(),
                    name: stop.name,
                    waiting,
                }
            });
            Vec::from_iter(each)
        };
        if let Some(work) = flow.operations().map(|it| &it.stations[index]) {
            // A sum of nothing is a negative zero, which would be shown with its sign.
            let down = 0.0 + work.stopped.iter().sum::<f64>() / machines + waiting;
            let [working, unattended] = [work.working, work.unattended].map(|it| it / machines);
            let all =
                (working + down + own.blocked + own.starved + unattended).max(f64::MIN_POSITIVE);
            return Self {
                working: working / all,
                down: down / all,
                blocked: own.blocked / all,
                starved: own.starved / all,
                unattended: unattended / all,
                stops: stops(&|nth, _| work.stopped[nth] / machines, all),
            };
        }
        // Repairs go with the time worked, which spares the noise of counting them.
        let idle = (own.blocked + own.starved).max(1.0);
        let (blocked, starved) = (own.blocked / idle, own.starved / idle);
        let occupied = (1.0 - blocked - starved).max(0.0);
        let working = (occupied - waiting).max(0.0) / (1.0 + station.down_per_work());
        Self {
            working,
            down: occupied - working,
            blocked,
            starved,
            unattended: 0.0,
            stops: stops(
                &|_, stop| working * stop.down_per_work(station.cycle.mean()),
                1.0,
            ),
        }
    }
}

/// `stops` are each station's.
pub fn crews<'a>(
    line: &Line,
    flow: &Flow,
    stops: impl Iterator<Item = &'a [StopPerformance]>,
) -> Vec<CrewPerformance> {
    if let Some(operations) = flow.operations() {
        let each = line
            .crews
            .iter()
            .zip(&operations.crews)
            .map(|(crew, it)| CrewPerformance {
                name: crew.name.clone(),
                size: crew.size,
                busy: (it.busy / f64::from(crew.size)).clamp(0.0, 1.0),
                walking: (it.walking / f64::from(crew.size)).min(1.0),
                // A wait of next to nothing beside the work is the rounding of clocks.
                mean_wait: if it.waited > 1e-9 * it.busy && it.calls > 0.0 {
                    it.waited / it.calls
                } else {
                    0.0
                },
            });
        return each.collect();
    }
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
            walking: 0.0,
            mean_wait: if load.calls > 0.0 {
                load.waiting / load.calls
            } else {
                0.0
            },
        });
    each.collect()
}
