//! The stops that depend on a machine's past: on its count of cycles, its last product, or its work since the last.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::line::Change;
use crate::model::{CompiledStation, Lengths};
use crate::simulate::streams::{Sampler, Samplers, derived_seed};

/// Fixed gaps would keep two machines in or out of step for good. So about one in this many starts its
/// machine at a new point of the round, and one run is a mean over many starts.
const GAPS_IN_STEP: u32 = 64;

/// When a cycle owes a stop before it begins.
enum Owing {
    Every(u64),
    Change(Lengths),
}

struct OwedStop {
    /// Among the station's stops.
    stop: usize,
    when: Owing,
    /// For a changeover its mean is 1.
    length: Sampler,
    random: Scalar,
}

/// A stop whose gaps have a memory, so that each machine counts down on its own.
pub struct Countdown {
    stop: usize,
    mtbf: f64,
    /// `None` for fixed gaps.
    gap: Option<Sampler>,
    length: Sampler,
    random: Scalar,
    /// For each machine, the working time until it comes.
    pub left: Vec<f64>,
}

impl Countdown {
    /// It has run down on a machine. Gives the stop and its length, and starts the next gap.
    pub fn strike(&mut self, machine: usize) -> (usize, f64) {
        self.left[machine] += self.next_gap();
        (self.stop, self.length.draw(&mut self.random))
    }

    fn next_gap(&mut self) -> f64 {
        match &self.gap {
            Some(gap) => gap.draw(&mut self.random),
            None if self.random.random_ratio(1, GAPS_IN_STEP) => {
                self.mtbf * (0.5 + self.random.random::<f64>())
            }
            None => self.mtbf,
        }
    }
}

/// Those of one station in one replication.
pub struct OwedStops {
    /// In the order listed.
    owed: Vec<OwedStop>,
    pub countdowns: Vec<Countdown>,
}

impl OwedStops {
    pub fn of(station: &CompiledStation, samplers: &Samplers, seed: u64) -> Self {
        let numbered = || station.stops.iter().enumerate();
        let random_of = |index: usize| Scalar::seed_from_u64(derived_seed(seed, index as u64));
        let owed = Vec::from_iter(numbered().filter_map(|(index, stop)| {
            let (when, length) = match &stop.changeovers {
                Some(lengths) => (
                    Owing::Change(lengths.clone()),
                    samplers.of(&stop.repair.with_mean(1.0)),
                ),
                None => (
                    Owing::Every(stop.trigger.every()?.into()),
                    samplers.of(&stop.repair),
                ),
            };
            Some(OwedStop {
                stop: index,
                when,
                length,
                random: random_of(index),
            })
        }));
        let countdowns = Vec::from_iter(numbered().filter_map(|(index, stop)| {
            let (gap, mut random) = (stop.gap.as_ref()?, random_of(index));
            Some(Countdown {
                stop: index,
                mtbf: gap.mean(),
                gap: (gap.scv() > 0.0).then(|| samplers.of(gap)),
                length: samplers.of(&stop.repair),
                left: (0..station.machines)
                    .map(|_| gap.mean() * random.random::<f64>())
                    .collect(),
                random,
            })
        }));

        Self { owed, countdowns }
    }

    pub fn is_empty(&self) -> bool {
        self.owed.is_empty() && self.countdowns.is_empty()
    }

    pub fn has_changeovers(&self) -> bool {
        self.owed
            .iter()
            .any(|it| matches!(it.when, Owing::Change(_)))
    }

    /// The first cycle after the nth that begins with a stop.
    pub fn next_due(&self, nth: u64) -> u64 {
        let due = self.owed.iter().filter_map(|one| match one.when {
            Owing::Every(every) => Some(nth.next_multiple_of(every) + 1),
            Owing::Change(_) => None,
        });
        due.min().unwrap_or(u64::MAX)
    }

    /// Tells each stop that a cycle begins with, and its length, for a machine that has done so many before.
    #[inline(always)]
    pub fn draw(&mut self, done: u64, change: Option<Change>, mut tell: impl FnMut(usize, f64)) {
        for one in &mut self.owed {
            let scale = match &one.when {
                Owing::Every(every) => f64::from(u8::from(done > 0 && done.is_multiple_of(*every))),
                Owing::Change(lengths) => change.map_or(0.0, |change| lengths.of(change)),
            };
            if scale > 0.0 {
                tell(one.stop, scale * one.length.draw(&mut one.random));
            }
        }
    }
}
