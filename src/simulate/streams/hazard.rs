//! The stops that come at random, as one stream of failures.

use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, Gamma, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::sampler::{Sampler, Samplers};

use crate::line::Moments;
use crate::model::CompiledStop;

/// Repairs that a part can expect and still have drawn one by one.
const MOST_SUMMED: f64 = 100.0;
/// Fixed repairs count as having this scv, which keeps a gamma's shape finite.
const LEAST_SCV: f64 = 1e-12;

#[derive(Clone)]
struct Cause {
    /// Its place among the stops that were given.
    stop: usize,
    /// Of a failure being of this kind or an earlier one.
    chance_so_far: f64,
    repair: Sampler,
    /// The share of its draws that are real failures.
    kept: f64,
}

#[derive(Clone)]
pub struct Hazard {
    mtbf: f64,
    repair: Moments,
    causes: Vec<Cause>,
    /// Which draws are kept is drawn apart, so that it leaves the other numbers in step.
    for_thinning: Scalar,
}

impl Hazard {
    /// `None` where no stop comes after an exponential time.
    pub fn of(stops: &[CompiledStop], samplers: &Samplers, seed: u64) -> Option<Self> {
        let timed = || {
            stops
                .iter()
                .enumerate()
                .filter(|(_, stop)| stop.gap.is_none())
                .filter_map(|(index, stop)| Some((index, stop, stop.trigger.mtbf()? * stop.kept)))
        };
        let mtbf = timed()
            .map(|(.., mtbf)| mtbf)
            .reduce(|a, b| a * b / (a + b))?;
        let mut repair = Moments::ZERO;
        let mut chance_so_far = 0.0;
        let causes = timed().map(|(index, stop, own)| {
            chance_so_far += mtbf / own;
            repair = repair.or(stop.repair.moments().with_chance(stop.kept * mtbf / own));
            Cause {
                stop: index,
                chance_so_far,
                repair: samplers.of(&stop.repair),
                kept: stop.kept,
            }
        });
        let causes = causes.collect();
        Some(Self {
            mtbf,
            repair,
            causes,
            for_thinning: Scalar::seed_from_u64(!seed),
        })
    }

    #[inline(always)]
    pub fn time_to_failure(&self, random: &mut Scalar) -> f64 {
        self.mtbf * random.sample::<f64, _>(Exp1)
    }

    /// Which stop a failure is, and how long its repair takes. `None` for a draw that is not kept.
    #[inline(always)]
    pub fn failure(&mut self, random: &mut Scalar) -> Option<(usize, f64)> {
        let last = self.causes.len() - 1;
        let drawn: f64 = if last > 0 { random.random() } else { 0.0 };
        let cause =
            &self.causes[self.causes[..last].partition_point(|cause| cause.chance_so_far <= drawn)];
        let repair = cause.repair.draw(random);
        let is_kept = cause.kept == 1.0 || self.for_thinning.random::<f64>() < cause.kept;
        is_kept.then_some((cause.stop, repair))
    }

    /// The time under repair of a part that has taken the working time `left` below 0.
    #[inline(always)]
    pub(super) fn repairs(&mut self, left: &mut f64, random: &mut Scalar) -> f64 {
        if -*left > MOST_SUMMED * self.mtbf {
            let expected = -*left / self.mtbf;
            *left = self.time_to_failure(random);
            return self.many_repairs(expected, random);
        }
        let mut sum = 0.0;
        while *left < 0.0 {
            sum += self.failure(random).map_or(0.0, |(_, repair)| repair);
            *left += self.time_to_failure(random);
        }
        sum
    }

    /// One repair and about so many more. Their sum is as good as a gamma with its two moments.
    #[cold]
    fn many_repairs(&self, expected: f64, random: &mut Scalar) -> f64 {
        let count = 1.0 + Poisson::new(expected).map_or(expected, |more| random.sample(more));
        let scv = self.repair.scv().max(LEAST_SCV);
        Gamma::new(count / scv, self.repair.m1 * scv)
            .map_or(count * self.repair.m1, |sum| random.sample(sum))
    }
}
