//! Replications of several allocations, run side by side.

use super::engine::Engine;
use super::events::{Events, Meter, longest_period};
use super::lanes;
use super::recursion::Recursion;
use super::stream::derived_seed;
use super::tally::Tally;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Totals;
use crate::line::{Allocation, Line};
use crate::threads;

/// Nanoseconds of the recursion for one part: at each station, at each machine and for the arrivals.
const STATION_COST: f64 = 0.6;
const MACHINE_COST: f64 = 0.2;
const ARRIVAL_COST: f64 = 5.0;
/// A longer line outgrows the fastest cache, and slows in proportion, up to this many times.
const CACHED_STATIONS: f64 = 45.0;
const MOST_SLOWDOWN: f64 = 2.2;
/// Replications of the event simulator in a group.
const EVENT_RUNS: u64 = 4;
/// Nanoseconds of one replication between two looks at the flag to stop, and the least parts.
const SLICE_COST: f64 = 2e5;
const LEAST_SLICE: f64 = 64.0;

/// Allocations of one line, simulated side by side on the same random numbers.
pub struct Simulation<'a> {
    pub(super) line: &'a Line,
    engines: Vec<Box<dyn Engine>>,
    pub(super) allocations: usize,
    pub replications: u64,
    /// Roughly, the nanoseconds that one allocation takes for a part. Effort is planned with it and
    /// never with a clock, so that a slow machine gives the same answer.
    pub cost_per_part: f64,
}

impl<'a> Simulation<'a> {
    pub fn cost_per_part(line: &Line, places: u64) -> f64 {
        let machines: u32 = line.stations.iter().map(|station| station.machines).sum();
        let stations = line.stations.len() as f64;
        if !Recursion::suits(line, places) {
            return Meter::of(line).cost_per_step;
        }
        let arrivals = if line.arrivals.is_some() {
            ARRIVAL_COST
        } else {
            0.0
        };
        let cache_misses = (stations / CACHED_STATIONS).clamp(1.0, MOST_SLOWDOWN);
        STATION_COST * stations * cache_misses + MACHINE_COST * f64::from(machines) + arrivals
    }

    /// `groups` are what the threads share out: each is eight replications of the recursion, or
    /// four of events.
    pub fn new(line: &'a Line, allocations: &[Allocation], seed: u64, groups: u64) -> Self {
        let places = allocations
            .iter()
            .map(|allocation| allocation.total_places())
            .max()
            .unwrap_or(0);
        let in_lanes = Recursion::suits(line, places);
        let meter = Meter::of(line);
        let period = longest_period(line);
        let engine = |index| -> Box<dyn Engine> {
            let seed = derived_seed(seed, index);
            if in_lanes {
                Box::new(Recursion::new(line, allocations, seed))
            } else {
                Box::new(Events::new(line, allocations, meter, seed).out_of_step(period, seed))
            }
        };
        Self {
            line,
            engines: (0..if in_lanes {
                groups
            } else {
                EVENT_RUNS * groups
            })
                .map(engine)
                .collect(),
            allocations: allocations.len(),
            replications: groups
                * if in_lanes {
                    lanes::LANES as u64
                } else {
                    EVENT_RUNS
                },
            cost_per_part: Self::cost_per_part(line, places),
        }
    }

    /// A copy of the first `1 / fraction` of the replications, which goes on with the same random
    /// numbers and one station's cycle cut to this share.
    pub fn with_shorter_cycle(&self, station: usize, share: f64, fraction: u64) -> Self {
        let engines = &self.engines[..self.engines.len() / fraction as usize];
        Self {
            engines: engines
                .iter()
                .map(|engine| engine.with_shorter_cycle(station, share))
                .collect(),
            replications: self.replications / fraction,
            ..*self
        }
    }

    /// Runs each replication for `steps` more parts.
    pub fn advance(&mut self, steps: u64, cancel: &Cancel) -> Result<(), Cancelled> {
        let slice =
            (SLICE_COST / self.cost_per_part / self.allocations as f64).max(LEAST_SLICE) as u64;
        threads::try_map(&mut self.engines, |engine| {
            (0..steps).step_by(slice as usize).try_for_each(|done| {
                engine.advance(slice.min(steps - done));
                cancel.check()
            })
        })
        .map(drop)
    }

    /// Forgets the figures so far, and keeps the state of the line.
    pub fn start_counting(&mut self) {
        self.engines
            .iter_mut()
            .for_each(|engine| engine.start_counting());
    }

    pub fn retain(&mut self, keep: &[bool]) {
        self.engines
            .iter_mut()
            .for_each(|engine| engine.retain(keep));
        self.allocations = keep.iter().filter(|&&kept| kept).count();
    }

    pub(super) fn tallies(&self, allocation: usize) -> Vec<Tally> {
        self.engines
            .iter()
            .flat_map(|engine| engine.tallies(allocation))
            .collect()
    }

    pub fn totals(&self, allocation: usize) -> Totals {
        Tally::pooled(&self.tallies(allocation))
            .flow(self.line)
            .totals(self.line)
    }

    pub fn totals_of_each_replication(&self, allocation: usize) -> Vec<Totals> {
        self.tallies(allocation)
            .iter()
            .map(|tally| tally.flow(self.line).totals(self.line))
            .collect()
    }
}
