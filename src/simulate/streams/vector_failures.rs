//! Failures of one kind, drawn for all elements whenever any needs one.

use std::array::from_fn;

use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::sampler::Samplers;
use super::seeds::derived_seed;
use super::vector_sampler::{VECTORS_PER_DRAW, VectorSampler};
use crate::line::Time;
use crate::model::CompiledStop;
use crate::simulate::vector::{Simd, Vector, Wide};

/// A failure in some elements. Its repair is 0 in the others.
#[derive(Clone, Copy)]
pub struct Strike {
    /// The work of its cycle that goes before it.
    pub after: Vector,
    pub repair: Vector,
}

/// For each of a few cycles, its work and that of those after it.
pub struct WorkAfter<S: Simd>([Wide<S>; VECTORS_PER_DRAW]);

impl<S: Simd> WorkAfter<S> {
    #[inline(always)]
    pub fn of(simd: S, [first, second, third, fourth]: &[Vector; VECTORS_PER_DRAW]) -> Self {
        let (second, fourth) = (second.on(simd), fourth.on(simd));
        let last_two = fourth + third;
        Self([
            (second + first) + last_two,
            second + last_two,
            last_two,
            fourth,
        ])
    }
}

#[derive(Clone)]
pub struct VectorFailures {
    /// The work until the next.
    left: Vector,
    pub mtbf: f64,
    times_to_failure: VectorSampler,
    repairs: VectorSampler,
    /// The share of the draws that are real failures, and what decides which.
    kept: f64,
    for_thinning: Scalar,
}

impl VectorFailures {
    /// One for each stop that comes after an exponential time. Each has its own numbers, which no change to another moves.
    pub fn all(stops: &[CompiledStop], samplers: &Samplers, seed: u64) -> Vec<Self> {
        let of = |(stop, nth): (&CompiledStop, u64)| {
            let mtbf = stop.trigger.mtbf().filter(|_| stop.gap.is_none())? * stop.kept;
            let vectors = |time: &Time, index| {
                VectorSampler::new(samplers.of(time), derived_seed(seed, 3 * nth + index))
            };
            let mut for_thinning = Scalar::seed_from_u64(derived_seed(seed, 3 * nth + 5));
            Some(Self {
                left: Vector(from_fn(|_| mtbf * for_thinning.sample::<f64, _>(Exp1))),
                mtbf,
                times_to_failure: vectors(&Time::phase(mtbf, 1.0).ok()?, 3),
                repairs: vectors(&stop.repair, 4),
                kept: stop.kept,
                for_thinning,
            })
        };
        stops.iter().zip(0..).filter_map(of).collect()
    }

    /// 1 where a failure is kept, and otherwise 0.
    #[inline(never)]
    fn thinning(&mut self) -> Vector {
        Vector(from_fn(|_| {
            (self.for_thinning.random::<f64>() < self.kept).into()
        }))
    }

    /// The repair of the elements whose work `left` is below 0, which are then given their time to the next failure.
    #[inline(always)]
    fn repair<S: Simd>(&mut self, left: &mut Wide<S>) -> Wide<S> {
        let (failed, simd) = (left.below(0.0), left.simd());
        let repair = failed.of(self.repairs.next(simd));
        *left = *left + failed.of(self.times_to_failure.next(simd));
        if self.kept < 1.0 {
            repair * &self.thinning()
        } else {
            repair
        }
    }

    /// Takes a few cycles' work off what is left, and adds to their `times` the repairs that fall in it.
    #[inline(always)]
    pub fn fold_into<S: Simd>(
        &mut self,
        after: &WorkAfter<S>,
        times: &mut [Vector; VECTORS_PER_DRAW],
    ) {
        let mut left = self.left.on(after.0[0].simd()) - after.0[0];
        while left.below(0.0).any() {
            let short = left;
            let mut later = self.repair(&mut left);
            for part in (1..VECTORS_PER_DRAW).rev() {
                let earlier = (short + after.0[part]).below(0.0).of(later);
                times[part] += later - earlier;
                later = earlier;
            }
            times[0] += later;
        }
        self.left = left.stored();
    }

    /// Lists the failures that fall in one cycle's work.
    #[inline(always)]
    pub fn list<S: Simd>(&mut self, work: Wide<S>, strikes: &mut Vec<Strike>) {
        let mut left = self.left.on(work.simd()) - work;
        while left.below(0.0).any() {
            let after = (work + left).stored();
            strikes.push(Strike {
                after,
                repair: self.repair(&mut left).stored(),
            });
        }
        self.left = left.stored();
    }
}
