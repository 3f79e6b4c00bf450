//! Eight replications of each of several allocations, part by part.

use super::block::Block;
use super::excess::Excesses;
use super::machines::Fates;
use super::run::Run;
use crate::evaluate::scope::support;
use crate::evaluate::simulation::draws::Laws;
use crate::evaluate::simulation::engine::Engine;
use crate::evaluate::simulation::events::Meter;
use crate::evaluate::simulation::tally::Tally;
use crate::line::{Allocation, Line, Station};

/// Each place is a vector in the history, so past this many it outgrows the cache.
pub const MOST_PLACES: u64 = 20_000;
/// Where fewer of the parts are good, the last stations see too few for their shares of time to be
/// summed part by part.
const LEAST_YIELD: f64 = 0.02;

/// Whether a line is small enough for either recursion.
pub fn fits_lanes(line: &Line, places: u64) -> bool {
    let has_few_machines = |station: &Station| station.machines <= Fates::MOST_MACHINES;
    places <= MOST_PLACES && line.stations.iter().all(has_few_machines)
}

fn yield_of(stations: &[Station]) -> f64 {
    stations.iter().map(|station| 1.0 - station.scrap).product()
}

#[derive(Clone)]
pub struct Recursion {
    block: Block,
    /// The parts of the block that have been run.
    used: usize,
    runs: Vec<Run>,
    excesses: Excesses,
    good_per_count: f64,
    /// Parts that must enter for one to reach the meter.
    entries_per_step: f64,
}

impl Recursion {
    pub fn suits(line: &Line, places: u64) -> bool {
        fits_lanes(line, places)
            && yield_of(&line.stations) >= LEAST_YIELD
            && line
                .features()
                .all(|(_, feature)| support(feature).recursion)
    }

    /// Whether the lanes share their scrap, and so count as one replication.
    pub fn ties_lanes(line: &Line) -> bool {
        line.stations.iter().any(|station| station.scrap > 0.0)
    }

    pub fn new(
        line: &Line,
        allocations: &[Allocation],
        meter: Meter,
        laws: &Laws,
        seed: u64,
    ) -> Self {
        let metered = meter.station.unwrap_or(0);
        let run = |allocation| Run::new(line, allocation, metered, laws, seed);
        let block = Block::new(line, allocations.len(), laws, seed);
        Self {
            used: block.parts,
            block,
            runs: allocations.iter().map(run).collect(),
            excesses: Excesses::of(line),
            good_per_count: meter.good_per_count,
            entries_per_step: yield_of(&line.stations[..metered]).recip(),
        }
    }
}

impl Engine for Recursion {
    fn advance(&mut self, steps: u64) {
        let mut left = (steps as f64 * self.entries_per_step).round() as usize;
        while left > 0 {
            if self.used == self.block.parts {
                self.block.draw();
                self.used = 0;
            }
            let parts = self.used..self.block.parts.min(self.used + left);
            for run in &mut self.runs {
                run.advance(&self.block, parts.clone());
            }
            self.excesses
                .add(|station| &self.block.times[station * self.block.stride()..][parts.clone()]);
            left -= parts.len();
            self.used = parts.end;
        }
    }

    fn start_counting(&mut self) {
        self.runs.iter_mut().for_each(Run::start_counting);
        self.excesses.start_counting();
    }

    fn detail_only(&mut self, allocations: usize) {
        self.excesses = Excesses::default();
        for (index, run) in self.runs.iter_mut().enumerate() {
            run.is_detailed = index < allocations;
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let mut lanes = self.runs[allocation].tallies(self.good_per_count);
        self.excesses.record(&mut lanes);
        if self.block.fates.is_empty() {
            lanes
        } else {
            vec![Tally::pooled(&lanes)]
        }
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine> {
        let mut copy = self.clone();
        copy.block.streams[station].shorten(share);
        Box::new(copy)
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
