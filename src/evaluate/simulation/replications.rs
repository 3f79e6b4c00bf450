//! Replications of several allocations, run side by side.

use rayon::prelude::*;

use super::engine::Engine;
use super::events::Events;
use super::lanes;
use super::recursion::Recursion;
use super::stream::derived_seed;
use super::tally::Tally;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Totals;
use crate::line::{Allocation, Line};

/// Allocations of one line, simulated side by side on the same random numbers.
pub struct Simulation<'a> {
    pub(super) line: &'a Line,
    engines: Vec<Box<dyn Engine>>,
    pub(super) allocations: usize,
    pub replications: u64,
    /// Roughly, the nanoseconds that one allocation takes for a part. Effort is planned with it and never with a
    /// clock, so that a slow machine gives the same answer.
    pub cost_per_part: f64,
}

impl<'a> Simulation<'a> {
    pub fn cost_per_part(line: &Line, places: u64) -> f64 {
        let machines: u32 = line.stations.iter().map(|station| station.machines).sum();
        let stations = line.stations.len() as f64;
        let feeding = if line.arrivals.is_some() { 5.0 } else { 0.0 };
        if Recursion::suits(line, places) {
            // A long line outgrows the fastest cache.
            0.6 * stations * (stations / 45.0).clamp(1.0, 2.2) + 0.2 * f64::from(machines) + feeding
        } else {
            45.0 * stations
        }
    }

    /// `groups` are what the threads share out: each is eight replications of the recursion, or four of events.
    pub fn new(line: &'a Line, allocations: &[Allocation], seed: u64, groups: u64) -> Self {
        let places = allocations
            .iter()
            .map(Allocation::total_places)
            .max()
            .unwrap_or(0);
        let in_lanes = Recursion::suits(line, places);
        let engine = |index| -> Box<dyn Engine> {
            let seed = derived_seed(seed, index);
            if in_lanes {
                Box::new(Recursion::new(line, allocations, seed))
            } else {
                Box::new(Events::new(line, allocations, seed))
            }
        };
        Self {
            line,
            engines: (0..if in_lanes { groups } else { 4 * groups })
                .map(engine)
                .collect(),
            allocations: allocations.len(),
            replications: groups * if in_lanes { lanes::LANES as u64 } else { 4 },
            cost_per_part: Self::cost_per_part(line, places),
        }
    }

    /// Runs each replication for `steps` more parts.
    pub fn advance(&mut self, steps: u64, cancel: &Cancel) -> Result<(), Cancelled> {
        let slice = (2e5 / self.cost_per_part / self.allocations as f64).max(64.0) as u64;
        self.engines.par_iter_mut().try_for_each(|engine| {
            (0..steps).step_by(slice as usize).try_for_each(|done| {
                engine.advance(slice.min(steps - done));
                cancel.check()
            })
        })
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
