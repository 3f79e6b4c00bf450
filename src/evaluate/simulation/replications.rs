//! Replications of several allocations, run side by side.

use std::sync::Arc;

use super::audit::{audit, passes_ceiling};
use super::draws::{Laws, derived_seed};
use super::engine::Engine;
use super::first_spell::first_spell;
use super::kernel::Kernel;
use super::rhythm::{Blur, Reach, Rhythm};
use super::steady::is_steady;
use super::tally::Tally;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::{Breach, Totals, USUAL_PRECISION};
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

/// What a simulation may spend to follow the line's rhythms.
#[derive(Clone, Copy, Debug)]
pub struct Following {
    /// The nanoseconds for one turn of the slowest, in every replication.
    pub effort: f64,
    pub precision: f64,
}

/// Allocations of one line, simulated side by side on the same random numbers.
pub struct Simulation<'a> {
    pub(super) line: &'a Line,
    engines: Vec<Box<dyn Engine>>,
    allocations: usize,
    /// The leading allocations that cost in full.
    detailed: usize,
    in_lanes: bool,
    stride: u64,
    pub(super) rhythm: Arc<Rhythm>,
    /// Where in the rhythm the first replication starts to count, as a share of `u64::MAX`.
    phase: u64,
    /// Steps of each replication since the start, and since it began to count.
    pub(super) steps_run: u64,
    steps_counted: u64,
    pub replications: u64,
    /// Roughly, the nanoseconds that one allocation takes for a part. Effort is planned with it and
    /// never with a clock, so that a slow machine gives the same answer.
    pub cost_per_part: f64,
}

fn most_places(allocations: &[Allocation]) -> u64 {
    let places = allocations.iter().map(|one| one.total_places());
    places.max().unwrap_or(0)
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
        if is_steady(line) {
            return 1;
        }
        let kernel = Kernel::of(line, allocation.total_places());
        let engines = kernel.engines_in_a_group();
        let reach = Reach::new(f64::INFINITY, USUAL_PRECISION);
        let rhythm = Rhythm::of(line, std::slice::from_ref(allocation), reach);
        let mut spell = first_spell(line, allocation).max(rhythm.first_spell());
        if kernel.lanes() > 1 {
            // Lanes cannot be put out of step, so more of them do nothing for the ends of a run.
            spell = spell.max(rhythm.steps_to_compare(USUAL_PRECISION, 1.0));
        }
        let for_a_group = spell * kernel.cost_per_part() * (engines * kernel.lanes()) as f64;
        let affordable = (MOST_FOR_A_SPELL / for_a_group).max(1.0) as u64;
        (1 << affordable.ilog2())
            .clamp(kernel.least_groups(), MOST_GROUPS)
            .min(wanted)
    }

    /// `groups` are what the threads share out: each is one or two recursions, or four replications
    /// of events.
    pub fn new(
        line: &'a Line,
        allocations: &[Allocation],
        seed: u64,
        groups: u64,
        following: Following,
    ) -> Self {
        let kernel = Kernel::of(line, most_places(allocations));
        let runs = groups * kernel.engines_in_a_group() * kernel.lanes() * allocations.len() as u64;
        let steps = following.effort / kernel.cost_per_part() / runs as f64;
        let reach = Reach::new(steps, following.precision);
        Self::drawing_on(&Laws::default(), line, allocations, seed, groups, reach)
    }

    /// The same, with distributions that other simulations have made ready.
    pub(super) fn drawing_on(
        laws: &Laws,
        line: &'a Line,
        allocations: &[Allocation],
        seed: u64,
        groups: u64,
        reach: Reach,
    ) -> Self {
        let rhythm = Rhythm::of(line, allocations, reach);
        let simulated = rhythm.as_simulated(line);
        let kernel = Kernel::of(&simulated, most_places(allocations));
        let engines = groups * kernel.engines_in_a_group();
        Self {
            line,
            engines: kernel.engines(allocations, engines, laws, seed),
            allocations: allocations.len(),
            detailed: allocations.len(),
            in_lanes: kernel.lanes() > 1,
            stride: kernel.stride(),
            rhythm: rhythm.into(),
            phase: derived_seed(seed, u64::MAX),
            steps_run: 0,
            steps_counted: 0,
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
            rhythm: Arc::clone(&self.rhythm),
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

    /// Runs each engine for as many steps as are given for its index.
    fn advance_each(
        &mut self,
        steps_of: impl Fn(u64) -> u64 + Sync,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let slice =
            (SLICE_COST / self.cost_per_part / self.allocations as f64).max(LEAST_SLICE) as u64;
        let slice = slice.next_multiple_of(self.stride);
        threads::try_map(self.engines.iter_mut().zip(0..), |(engine, index)| {
            let steps = steps_of(index);
            (0..steps).step_by(slice as usize).try_for_each(|done| {
                engine.advance(slice.min(steps - done));
                cancel.check()
            })
        })
        .map(drop)
    }

    /// Runs each replication for `steps` more parts.
    pub fn advance(&mut self, steps: u64, cancel: &Cancel) -> Result<(), Cancelled> {
        self.steps_run += steps;
        self.steps_counted += steps;
        self.advance_each(|_| steps, cancel)
    }

    /// Gives each replication its own head start, so that together they cover the slowest rhythm
    /// evenly. So do the first half of them, and the first quarter.
    pub(super) fn put_out_of_step(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let (span, phase) = (if self.in_lanes { 0 } else { self.rhythm.span }, self.phase);
        let head_start = |index: u64| {
            let share = phase.wrapping_add(index.reverse_bits());
            ((u128::from(share) * u128::from(span)) >> u64::BITS) as u64
        };
        self.advance_each(head_start, cancel)
    }

    /// Forgets the figures so far, and keeps the state of the line.
    pub fn start_counting(&mut self) {
        self.steps_counted = 0;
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
        let each = self.engines.iter();
        let mut tallies = Vec::from_iter(each.flat_map(|engine| engine.tallies(allocation)));
        (tallies.iter_mut()).for_each(|tally| self.rhythm.allow_for_skipped_stops(tally));
        tallies
    }

    /// The different points of the line's rhythm at which replications start to count.
    pub(super) fn phases(&self) -> f64 {
        if self.in_lanes {
            1.0
        } else {
            self.engines.len() as f64
        }
    }

    /// Of what has been counted.
    pub fn blur(&self) -> Blur {
        self.rhythm.blur(self.steps_counted, self.phases(), false)
    }

    /// The nearest length above that ends where it began in the line's rhythm.
    pub fn whole(&self, steps: f64) -> u64 {
        self.rhythm.whole(steps.ceil() as u64)
    }

    /// The steps after which the line's rhythms move a comparison by no more than this share.
    pub fn steps_to_compare(&self, share: f64) -> f64 {
        self.rhythm.steps_to_compare(share, self.phases())
    }

    /// The steps of a warm-up that fills every batch, bank and conveyor.
    pub fn steps_to_fill(&self) -> f64 {
        self.rhythm.fill
    }

    /// Checks what the first allocation has counted, as far as it has been detailed.
    pub fn audit(&self, allocation: &Allocation, tolerance: f64) -> Option<Breach> {
        let tallies = self.tallies(0);
        let tolerance = tolerance.max(self.blur().total());
        if self.detailed > 0 {
            return audit(self.line, allocation, &tallies, tolerance);
        }
        passes_ceiling(self.line.ceiling(), &tallies, tolerance).then_some(Breach::Ceiling)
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
