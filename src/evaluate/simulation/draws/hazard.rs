//! The stops that come at random, as one stream of failures.

use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Exp1, Gamma, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::law::{Law, Laws};
use crate::evaluate::simulation::lanes::Lanes;
use crate::line::{Moments, Stop};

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
    repair: Law,
}

#[derive(Clone)]
pub struct Hazard {
    mtbf: f64,
    repair: Moments,
    causes: Vec<Cause>,
}

/// A shorter cycle on the same random numbers. Failures still come by the old working time, and a
/// share of them is passed over, so that the rest strike the same parts as before.
#[derive(Clone)]
pub struct Shortening {
    pub share: f64,
    dice: Scalar,
}

impl Shortening {
    pub fn new(share: f64, random: &Scalar) -> Self {
        let dice = Scalar::seed_from_u64(random.clone().next_u64());
        Self { share, dice }
    }

    pub fn keeps_a_failure(&mut self) -> bool {
        self.dice.random::<f64>() < self.share
    }

    /// 1 where a failure is kept, and otherwise 0.
    #[inline(never)]
    pub fn kept_in_each_lane(&mut self) -> Lanes {
        Lanes(std::array::from_fn(|_| self.keeps_a_failure().into()))
    }
}

impl Hazard {
    pub fn of(stops: &[Stop], laws: &Laws) -> Option<Self> {
        let timed = || {
            stops
                .iter()
                .enumerate()
                .filter_map(|(index, stop)| Some((index, stop, stop.mtbf()?)))
        };
        let mtbf = timed()
            .map(|(.., mtbf)| mtbf)
            .reduce(|a, b| a * b / (a + b))?;
        let mut repair = Moments::ZERO;
        let mut chance_so_far = 0.0;
        let causes = timed().map(|(index, stop, own)| {
            chance_so_far += mtbf / own;
            repair = repair.or(stop.repair.moments().with_chance(mtbf / own));
            Cause {
                stop: index,
                chance_so_far,
                repair: laws.of(&stop.repair),
            }
        });
        let causes = causes.collect();
        Some(Self {
            mtbf,
            repair,
            causes,
        })
    }

    #[inline(always)]
    pub fn time_to_failure(&self, random: &mut Scalar) -> f64 {
        self.mtbf * random.sample::<f64, _>(Exp1)
    }

    /// Which stop a failure is, and how long its repair takes.
    #[inline(always)]
    pub fn failure(&self, random: &mut Scalar) -> (usize, f64) {
        let last = self.causes.len() - 1;
        let drawn: f64 = if last > 0 { random.random() } else { 0.0 };
        let cause =
            &self.causes[self.causes[..last].partition_point(|cause| cause.chance_so_far <= drawn)];
        (cause.stop, cause.repair.draw(random))
    }

    /// The time under repair of a part that has taken the working time `left` below 0.
    #[inline(always)]
    pub(super) fn repairs(
        &self,
        left: &mut f64,
        random: &mut Scalar,
        shortening: &mut Option<Shortening>,
    ) -> f64 {
        if -*left > MOST_SUMMED * self.mtbf {
            let expected = -*left / self.mtbf;
            *left = self.time_to_failure(random);
            let share = shortening.as_ref().map_or(1.0, |shorter| shorter.share);
            return share * self.many_repairs(expected, random);
        }
        let mut sum = 0.0;
        while *left < 0.0 {
            let (_, repair) = self.failure(random);
            if shortening.as_mut().is_none_or(Shortening::keeps_a_failure) {
                sum += repair;
            }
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
