//! Replications of several allocations, run side by side.

use super::draws::Laws;
use super::engine::Engine;
use super::first_spell::first_spell;
use super::kernel::Kernel;
use super::tally::Tally;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Totals;
use crate::line::{Allocation, Line};
use crate::threads;

/// The share of a recursion's cost that the throughput alone takes.
const THROUGHPUT_SHARE: f64 = 0.55;
/// Groups of replications: enough for a sound interval, and to share among the cores.
const MOST_GROUPS: u64 = 8;
/// There are fewer where a first spell of warm-up would cost more than this.
const MOST_FOR_A_SPELL: f64 = 2e7;
/// Independent replications that a copy keeps, however small a share it asks for.
const LEAST_COPIED: usize = 8;
/// Nanoseconds of one replication between two looks at the flag to stop, and the least parts.
const SLICE_COST: f64 = 2e5;
const LEAST_SLICE: f64 = 64.0;

/// Allocations of one line, simulated side by side on the same random numbers.
pub struct Simulation<'a> {
    pub(super) line: &'a Line,
    engines: Vec<Box<dyn Engine>>,
    allocations: usize,
    /// The leading allocations that cost in full.
    detailed: usize,
    in_lanes: bool,
    stride: u64,
    pub replications: u64,
    /// Roughly, the nanoseconds that one allocation takes for a part. Effort is planned with it and
    /// never with a clock, so that a slow machine gives the same answer.
    pub cost_per_part: f64,
}

impl<'a> Simulation<'a> {
    /// Whether it runs in vector lanes, and so some thirty times faster.
    pub fn is_fast(line: &Line, places: u64) -> bool {
        Kernel::of(line, places).lanes() > 1
    }

    pub fn cost_per_part(line: &Line, places: u64) -> f64 {
        Kernel::of(line, places).cost_per_part()
    }

    /// The groups that a line's figures take, or fewer if that is all that is `wanted`.
    pub fn groups_for(line: &Line, allocation: &Allocation, wanted: u64) -> u64 {
        let kernel = Kernel::of(line, allocation.total_places());
        let engines = kernel.engines_in_a_group();
        let for_a_group = first_spell(line, allocation)
            * kernel.cost_per_part()
            * (engines * kernel.lanes()) as f64;
        let affordable = (MOST_FOR_A_SPELL / for_a_group).max(1.0) as u64;
        (1 << affordable.ilog2())
            .clamp(kernel.least_groups(), MOST_GROUPS)
            .min(wanted)
    }

    /// `groups` are what the threads share out: each is one or two recursions, or four replications
    /// of events.
    pub fn new(line: &'a Line, allocations: &[Allocation], seed: u64, groups: u64) -> Self {
        Self::drawing_on(&Laws::default(), line, allocations, seed, groups)
    }

    /// The same, with distributions that other simulations have made ready.
    pub(super) fn drawing_on(
        laws: &Laws,
        line: &'a Line,
        allocations: &[Allocation],
        seed: u64,
        groups: u64,
    ) -> Self {
        let places = allocations
            .iter()
            .map(|allocation| allocation.total_places())
            .max()
            .unwrap_or(0);
        let kernel = Kernel::of(line, places);
        let engines = groups * kernel.engines_in_a_group();
        Self {
            line,
            engines: kernel.engines(allocations, engines, laws, seed),
            allocations: allocations.len(),
            detailed: allocations.len(),
            in_lanes: kernel.lanes() > 1,
            stride: kernel.stride(),
            replications: engines * kernel.lanes(),
            cost_per_part: kernel.cost_per_part(),
        }
    }

    /// A copy of about the first `1 / fraction` of the replications, which goes on with the same
    /// random numbers and one station's cycle cut to this share.
    pub fn with_shorter_cycle(&self, station: usize, share: f64, fraction: usize) -> Self {
        let all = self.engines.len();
        let least = LEAST_COPIED.div_ceil(self.engines[0].tallies(0).len());
        let engines = &self.engines[..(all / fraction).max(least).min(all)];
        Self {
            engines: engines
                .iter()
                .map(|engine| engine.with_shorter_cycle(station, share))
                .collect(),
            replications: self.replications / all as u64 * engines.len() as u64,
            ..*self
        }
    }

    /// From here on, all but this many leading allocations need give only their throughput.
    pub fn detail_only(&mut self, allocations: usize) {
        if self.in_lanes {
            self.detailed = allocations;
        }
        self.engines
            .iter_mut()
            .for_each(|engine| engine.detail_only(allocations));
    }

    /// The nanoseconds for one more part in every replication of every allocation.
    pub fn cost_per_step(&self) -> f64 {
        let detailed = self.detailed.min(self.allocations) as f64;
        let others = self.allocations as f64 - detailed;
        (detailed + THROUGHPUT_SHARE * others) * self.cost_per_part * self.replications as f64
    }

    /// Runs each replication for `steps` more parts.
    pub fn advance(&mut self, steps: u64, cancel: &Cancel) -> Result<(), Cancelled> {
        let slice =
            (SLICE_COST / self.cost_per_part / self.allocations as f64).max(LEAST_SLICE) as u64;
        let slice = slice.next_multiple_of(self.stride);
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
