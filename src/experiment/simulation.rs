//! Replications of several allocations of one model, run side by side.

use std::sync::Arc;

use super::audit::{audit, passes_ceiling};
use super::first_warm_up::first_warm_up;
use super::rhythm::{Blur, Reach, Rhythm};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::{Breach, USUAL_PRECISION};
use crate::line::Allocation;
use crate::model::{Model, Variant};
use crate::simulate::{Engine, Kernel, Samplers, Tally, derived_seed};
use crate::{threads, tuning};

/// Groups of replications: enough for a sound interval, and to share among the cores.
const MOST_GROUPS: u64 = 8;
/// The least steps between two looks at the flag to stop.
const LEAST_SLICE: f64 = 64.0;

/// Simulations with the same setup have common random numbers.
#[derive(Clone)]
pub struct Setup {
    pub seed: u64,
    /// Of engines. [`Kernel`] says how many replications a group has.
    pub groups: u64,
    pub reach: Reach,
    pub samplers: Samplers,
}

impl Setup {
    pub fn new(seed: u64, groups: u64, reach: Reach) -> Self {
        Self {
            seed,
            groups,
            reach,
            samplers: Samplers::default(),
        }
    }

    /// It follows the rhythms that the effort can take every replication of these allocations through.
    pub fn affording(
        model: &Model,
        allocations: &[Allocation],
        seed: u64,
        groups: u64,
        effort: Effort,
        precision: f64,
    ) -> Self {
        let kernel = Kernel::of(model, allocations);
        let runs = groups * kernel.engines_in_a_group() * kernel.width() * allocations.len() as u64;
        let steps = effort / kernel.cost_per_part() / runs as f64;
        Self::new(seed, groups, Reach::new(steps, precision))
    }
}

/// The groups that a variant's figures take. There are fewer where each is dear to warm up.
pub fn groups_for(
    Variant {
        model, allocation, ..
    }: &Variant,
) -> u64 {
    if model.is_steady() {
        return 1;
    }
    let kernel = Kernel::for_one(model, allocation);
    let reach = Reach::new(f64::INFINITY, USUAL_PRECISION);
    let rhythm = Rhythm::of(model, std::slice::from_ref(allocation), reach);
    let steps = first_warm_up(model, allocation).max(rhythm.first_warm_up());
    let in_a_group = (kernel.engines_in_a_group() * kernel.width()) as f64;
    let affordable = tuning::warm_up::FIRST_PASS / (steps * kernel.cost_per_part() * in_a_group);
    (1 << (affordable.max(1.0) as u64).ilog2()).clamp(kernel.least_groups(), MOST_GROUPS)
}

pub struct Simulation {
    pub model: Arc<Model>,
    /// The warm-up and the audit watch the first.
    pub allocations: Vec<Allocation>,
    pub rhythm: Rhythm,
    engines: Vec<Box<dyn Engine>>,
    /// The leading allocations that are observed in full. The others give only their throughput.
    observed: usize,
    throughput_share: f64,
    pub is_fast: bool,
    stride: u64,
    /// Where in the rhythm the first replication starts to count, as a share of `u64::MAX`.
    phase: u64,
    /// Steps of each replication since the start, and since it began to count.
    pub steps_run: u64,
    pub steps_counted: u64,
    pub replications: u64,
    /// Of one step in one replication of one allocation.
    pub cost_per_part: Effort,
}

impl Simulation {
    pub fn new(model: &Arc<Model>, allocations: &[Allocation], setup: &Setup) -> Self {
        let rhythm = Rhythm::of(model, allocations, setup.reach);
        let simulated = rhythm.as_simulated(model);
        let kernel = Kernel::of(&simulated, allocations);
        let engines = setup.groups * kernel.engines_in_a_group();
        Self {
            model: Arc::clone(model),
            allocations: allocations.into(),
            engines: kernel.engines(allocations, engines, &setup.samplers, setup.seed),
            observed: allocations.len(),
            throughput_share: kernel.throughput_share(),
            is_fast: kernel.is_fast(),
            stride: kernel.stride(),
            phase: derived_seed(setup.seed, u64::MAX),
            steps_run: 0,
            steps_counted: 0,
            replications: engines * kernel.width(),
            cost_per_part: kernel.cost_per_part(),
            rhythm,
        }
    }

    /// The allocation that the warm-up and the audit watch.
    pub fn watched(&self) -> &Allocation {
        &self.allocations[0]
    }

    /// From here on, all but this many leading allocations give only their throughput.
    pub fn observe_only(&mut self, allocations: usize) {
        self.observed = allocations;
        (self.engines.iter_mut()).for_each(|engine| engine.observe_only(allocations));
    }

    /// Of one more step in every replication of every allocation.
    pub fn cost_per_step(&self) -> Effort {
        let observed = self.observed.min(self.allocations.len()) as f64;
        let others = self.allocations.len() as f64 - observed;
        (observed + self.throughput_share * others) * self.cost_per_part * self.replications as f64
    }

    /// Runs each engine for as many steps as are given for its index.
    fn advance_each(
        &mut self,
        steps_of: &(dyn Fn(u64) -> u64 + Sync),
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let slice = tuning::evaluation::SLICE / self.cost_per_part / self.allocations.len() as f64;
        let slice = (slice.max(LEAST_SLICE) as u64).next_multiple_of(self.stride);
        threads::try_map(self.engines.iter_mut().zip(0..), |(engine, index)| {
            let steps = steps_of(index);
            (0..steps).step_by(slice as usize).try_for_each(|done| {
                engine.advance(slice.min(steps - done));
                cancel.check()
            })
        })
        .map(drop)
    }

    /// Runs each replication for so many more steps.
    pub fn advance(&mut self, steps: u64, cancel: &Cancel) -> Result<(), Cancelled> {
        self.steps_run += steps;
        self.steps_counted += steps;
        self.advance_each(&|_| steps, cancel)
    }

    /// Gives each engine its own head start, so that together they cover the slowest rhythm
    /// evenly. So do the first half of them, and the first quarter.
    pub fn put_out_of_step(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let (span, phase) = (self.rhythm.span, self.phase);
        let head_start = |index: u64| {
            let share = phase.wrapping_add(index.reverse_bits());
            ((u128::from(share) * u128::from(span)) >> u64::BITS) as u64
        };
        self.advance_each(&head_start, cancel)
    }

    /// Forgets the figures so far, and keeps the state of the line.
    pub fn start_counting(&mut self) {
        self.steps_counted = 0;
        self.engines.iter_mut().for_each(|it| it.start_counting());
    }

    /// Drops the allocations that are not kept.
    pub fn retain(&mut self, keep: &[bool]) {
        self.engines.iter_mut().for_each(|it| it.retain(keep));
        let mut keep = keep.iter();
        self.allocations.retain(|_| keep.next() == Some(&true));
    }

    /// One for each independent replication of the nth allocation.
    pub fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let each = self.engines.iter();
        let mut tallies = Vec::from_iter(each.flat_map(|engine| engine.tallies(allocation)));
        (tallies.iter_mut()).for_each(|tally| self.rhythm.allow_for_skipped_stops(tally));
        tallies
    }

    /// For each independent replication of the nth allocation, the output of its periods since counting began. All have
    /// as many, in whole rounds of the periods where there are any.
    pub fn outputs(&self, allocation: usize) -> Vec<Vec<u32>> {
        let all = Vec::from_iter(
            self.engines
                .iter()
                .flat_map(|engine| engine.outputs(allocation)),
        );
        let fewest = all.iter().map(|run| run.len()).min().unwrap_or(0);
        let in_a_round = self.model.periods.as_ref().map_or(1, |it| it.in_a_round());
        let periods = fewest
            - if fewest >= in_a_round {
                fewest % in_a_round
            } else {
                0
            };
        let alike = all.chunks((all.len() / self.tallies(allocation).len()).max(1));
        alike
            .map(|runs| {
                runs.iter()
                    .flat_map(|run| &run[..periods])
                    .copied()
                    .collect()
            })
            .collect()
    }

    /// The different points of the line's rhythm at which replications start to count.
    pub fn phases(&self) -> f64 {
        self.engines.len() as f64
    }

    /// What the line's rhythms can do to the throughput that has been counted.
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

    /// Checks what the first allocation has counted, as far as it is observed.
    pub fn audit(&self, tolerance: f64) -> Option<Breach> {
        let tallies = self.tallies(0);
        let tolerance = tolerance.max(self.blur().total());
        if self.observed > 0 {
            return audit(&self.model, self.watched(), &tallies, tolerance);
        }
        passes_ceiling(&self.model, &tallies, tolerance).then_some(Breach::Ceiling)
    }
}
