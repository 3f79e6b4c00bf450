//! Eight replications of each of several allocations, part by part.

use super::block::Block;
use super::controls::Controls;
use super::machines::ScrapMask;
use super::run::Run;

use crate::simulate::engine::Engine;
use crate::simulate::streams::Streams;

use crate::line::Allocation;
use crate::model::{CompiledStation, Model};
use crate::simulate::tally::Tally;

/// Each place is a vector in the history, so past this many it outgrows the cache.
pub const MOST_PLACES: u64 = 20_000;
/// Where fewer of the parts are good, the last stations see too few for their shares of time to be
/// summed part by part.
const LEAST_YIELD: f64 = 0.02;

/// Whether a line is small enough for either recursion.
pub fn fits_vectors(model: &Model, places: u64) -> bool {
    let has_few_machines = |station: &CompiledStation| station.machines <= ScrapMask::MOST_MACHINES;
    places <= MOST_PLACES && model.stations.iter().all(has_few_machines)
}

fn yield_of(stations: &[CompiledStation]) -> f64 {
    stations.iter().map(|station| 1.0 - station.scrap).product()
}

pub struct Recursion {
    block: Block,
    /// The parts of the block that have been run.
    used: usize,
    runs: Vec<Run>,
    controls: Controls,
    good_per_count: f64,
    /// Parts that must enter for one to reach the meter.
    entries_per_step: f64,
    /// Since the start.
    steps: u64,
}

impl Recursion {
    pub fn suits(model: &Model, places: u64) -> bool {
        fits_vectors(model, places)
            && yield_of(&model.stations) >= LEAST_YIELD
            && model.is_all(|feature| feature.recursion)
    }

    /// Whether the elements of a vector share their scrap, and so count as one replication.
    pub fn shares_scrap(model: &Model) -> bool {
        model.stations.iter().any(|station| station.scrap > 0.0)
    }

    pub fn new(model: &Model, allocations: &[Allocation], streams: &Streams) -> Self {
        let metered = model.meter.station.unwrap_or_default().position();
        let run = |allocation| Run::new(model, allocation, streams);
        let block = Block::new(model, allocations.len(), streams);
        Self {
            used: block.parts,
            block,
            runs: allocations.iter().map(run).collect(),
            controls: Controls::of(model),
            good_per_count: model.meter.good_per_count,
            entries_per_step: yield_of(&model.stations[..metered]).recip(),
            steps: 0,
        }
    }
}

impl Engine for Recursion {
    fn advance(&mut self, steps: u64) {
        // Rounding the total keeps variants on the same parts, however their runs are sliced.
        let entries = |steps: u64| (steps as f64 * self.entries_per_step).round() as usize;
        let mut left = entries(self.steps + steps) - entries(self.steps);
        self.steps += steps;
        while left > 0 {
            if self.used == self.block.parts {
                self.block.draw();
                self.used = 0;
            }
            let parts = self.used..self.block.parts.min(self.used + left);
            for run in &mut self.runs {
                run.advance(&self.block, parts.clone());
            }
            self.controls
                .add(|station| &self.block.times[station * self.block.stride()..][parts.clone()]);
            left -= parts.len();
            self.used = parts.end;
        }
    }

    fn start_counting(&mut self) {
        self.runs.iter_mut().for_each(Run::start_counting);
        self.controls.start_counting();
    }

    fn observe_only(&mut self, allocations: usize) {
        self.controls = Controls::default();
        for (index, run) in self.runs.iter_mut().enumerate() {
            run.is_detailed = index < allocations;
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let mut elements = self.runs[allocation].tallies(self.good_per_count);
        self.controls.record(&mut elements);
        if self.block.scrap.is_empty() {
            elements
        } else {
            vec![Tally::pooled(&elements)]
        }
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
