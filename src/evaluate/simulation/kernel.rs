//! Which simulator runs a line, and what it costs.

use std::sync::Arc;

use super::draws::{Laws, derived_seed};
use super::engine::Engine;
use super::events::{Events, Meter};
use super::lanes::LANES;
use super::recursion::{Recursion, Round, Tree, fits_lanes};
use crate::line::{Allocation, Line};

/// Nanoseconds of a recursion for one part: at each station of a series, at each machine, for the
/// arrivals, and for each move in a tree.
const STATION_COST: f64 = 0.6;
const MACHINE_COST: f64 = 0.2;
const ARRIVAL_COST: f64 = 3.0;
const MOVE_COST: f64 = 2.0;
/// A longer line outgrows the fastest cache, and slows in proportion, up to this many times.
const CACHED_STATIONS: f64 = 45.0;
const MOST_SLOWDOWN: f64 = 2.2;
/// Replications of the event simulator in a group.
const EVENT_RUNS: u64 = 4;
/// Recursions in a group where each counts as one replication.
const TIED_RUNS: u64 = 2;

enum Kind {
    Series,
    Tree(Arc<Round>),
    Events,
}

pub struct Kernel<'a> {
    line: &'a Line,
    kind: Kind,
}

impl<'a> Kernel<'a> {
    /// For allocations of up to so many places.
    pub fn of(line: &'a Line, places: u64) -> Self {
        let kind = if Recursion::suits(line, places) {
            Kind::Series
        } else if let Some(round) = Round::of(line).filter(|_| fits_lanes(line, places)) {
            Kind::Tree(round.into())
        } else {
            Kind::Events
        };
        Self { line, kind }
    }

    /// The replications that one engine runs.
    pub fn lanes(&self) -> u64 {
        match self.kind {
            Kind::Series | Kind::Tree(_) => LANES as u64,
            Kind::Events => 1,
        }
    }

    pub fn engines_in_a_group(&self) -> u64 {
        match self.kind {
            Kind::Series if Recursion::ties_lanes(self.line) => TIED_RUNS,
            Kind::Series | Kind::Tree(_) => 1,
            Kind::Events => EVENT_RUNS,
        }
    }

    /// The groups that give 16 independent replications, or 8 where the lanes are tied.
    pub fn least_groups(&self) -> u64 {
        if self.engines_in_a_group() == 1 { 2 } else { 4 }
    }

    /// An engine runs a whole number of these steps.
    pub fn stride(&self) -> u64 {
        match &self.kind {
            Kind::Tree(round) => round.steps() as u64,
            Kind::Series | Kind::Events => 1,
        }
    }

    pub fn cost_per_part(&self) -> f64 {
        let line = self.line;
        let stations = line.stations.len() as f64;
        let cache_misses = (stations / CACHED_STATIONS).clamp(1.0, MOST_SLOWDOWN);
        match &self.kind {
            Kind::Series => {
                let machines: u32 = line.stations.iter().map(|station| station.machines).sum();
                STATION_COST * stations * cache_misses
                    + MACHINE_COST * f64::from(machines)
                    + line.arrivals.as_ref().map_or(0.0, |_| ARRIVAL_COST)
            }
            Kind::Tree(round) => {
                MOVE_COST * cache_misses * round.moves.len() as f64 / round.steps() as f64
            }
            Kind::Events => Meter::of(line).cost_per_step,
        }
    }

    pub fn engines(
        &self,
        allocations: &[Allocation],
        count: u64,
        laws: &Laws,
        seed: u64,
    ) -> Vec<Box<dyn Engine>> {
        let line = self.line;
        let meter = Meter::of(line);
        let engine = |index| -> Box<dyn Engine> {
            let seed = derived_seed(seed, index);
            match &self.kind {
                Kind::Series => Box::new(Recursion::new(line, allocations, meter, laws, seed)),
                Kind::Tree(round) => Box::new(Tree::new(
                    line,
                    round.clone(),
                    allocations,
                    meter,
                    laws,
                    seed,
                )),
                Kind::Events => Box::new(Events::new(line, allocations, meter, laws, seed)),
            }
        };
        (0..count).map(engine).collect()
    }
}
