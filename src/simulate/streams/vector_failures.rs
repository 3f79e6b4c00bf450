//! Failures of one kind, drawn for all elements whenever any needs one.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::sampler::Samplers;
use super::seeds::derived_seed;
use super::vector_sampler::{VECTORS_PER_DRAW, VectorSampler};
use crate::line::Time;
use crate::model::CompiledStop;
use crate::simulate::vector::Vector;

/// A failure in some elements. Its repair is 0 in the others.
#[derive(Clone, Copy)]
pub struct Strike {
    /// The work of its cycle that goes before it.
    pub after: Vector,
    pub repair: Vector,
}

/// For each of a few cycles, its work and that of those after it.
pub struct WorkAfter([Vector; VECTORS_PER_DRAW]);

impl WorkAfter {
    #[inline(always)]
    pub fn of([first, second, third, fourth]: [Vector; VECTORS_PER_DRAW]) -> Self {
        let last_two = third + fourth;
        Self([
            (first + second) + last_two,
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
            let mut times_to_failure = vectors(&Time::phase(1.0, 1.0).ok()?, 3);
            Some(Self {
                left: times_to_failure.next() * Vector::splat(mtbf),
                mtbf,
                times_to_failure,
                repairs: vectors(&stop.repair, 4),
                kept: stop.kept,
                for_thinning: Scalar::seed_from_u64(derived_seed(seed, 3 * nth + 5)),
            })
        };
        stops.iter().zip(0..).filter_map(of).collect()
    }

    /// 1 where a failure is kept, and otherwise 0.
    #[inline(never)]
    fn thinning(&mut self) -> Vector {
        Vector::from_fn(|_| (self.for_thinning.random::<f64>() < self.kept).into())
    }

    /// The repair of the elements whose work `left` is below 0, which are then given their time to the next failure.
    #[inline(always)]
    fn repair(&mut self, left: &mut Vector) -> Vector {
        let mut repair = self.repairs.next().where_below(*left, Vector::default());
        if self.kept < 1.0 {
            repair = repair * self.thinning();
        }
        *left = *left
            + (self.times_to_failure.next() * Vector::splat(self.mtbf))
                .where_below(*left, Vector::default());
        repair
    }

    /// Takes a few cycles' work off what is `left`, and adds to their `times` the repairs that fall in it.
    #[inline(always)]
    pub fn fold_into(&mut self, after: &WorkAfter, times: &mut [Vector; VECTORS_PER_DRAW]) {
        let zero = Vector::default();
        let mut left = self.left - after.0[0];
        while left.any_below(zero) {
            let short = left;
            let mut later = self.repair(&mut left);
            for part in (1..VECTORS_PER_DRAW).rev() {
                let earlier = later.where_below(short + after.0[part], zero);
                times[part] = times[part] + (later - earlier);
                later = earlier;
            }
            times[0] = times[0] + later;
        }
        self.left = left;
    }

    /// Lists the failures that fall in one cycle's work.
    #[inline(always)]
    pub fn list(&mut self, work: Vector, strikes: &mut Vec<Strike>) {
        let mut left = self.left - work;
        while left.any_below(Vector::default()) {
            let after = work + left;
            strikes.push(Strike {
                after,
                repair: self.repair(&mut left),
            });
        }
        self.left = left;
    }
}
