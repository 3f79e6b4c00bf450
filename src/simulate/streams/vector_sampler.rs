//! Draws from one distribution, many at once: for every element of a vector, or for one replication.

use rand::{Rng, RngExt, SeedableRng};
use rand_distr::Exp1;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::pool::{Pool, TAIL_ODDS};
use super::sampler::Sampler;
use super::seeds::derived_seed;
use crate::simulate::vector::{Simd, Vector, WIDTH, Wide};

/// Vectors that one random number picks, each by its product with the next power of `REMIX`.
pub const VECTORS_PER_DRAW: usize = 4;
/// One of Steele and Vigna's multipliers with a good lattice.
const REMIX: u64 = 0xf135_7aea_2e62_a9c5;

#[derive(Clone)]
pub struct VectorSampler {
    sampler: Sampler,
    random: Scalar,
    /// Times to go before the next one from the tail.
    until_tail: usize,
    for_tail: Scalar,
}

fn gap_to_tail(random: &mut Scalar) -> usize {
    // One over the rate at which an exponential's whole part is geometric, to seven digits.
    const MEAN: f64 = TAIL_ODDS as f64 - 0.5;
    (MEAN * random.sample::<f64, _>(Exp1)) as usize
}

impl VectorSampler {
    pub fn new(sampler: Sampler, seed: u64) -> Self {
        let mut for_tail = Scalar::seed_from_u64(derived_seed(seed, 2));
        let has_tail = sampler.pool.as_ref().is_some_and(|pool| pool.has_tail());
        Self {
            until_tail: if has_tail {
                gap_to_tail(&mut for_tail)
            } else {
                usize::MAX
            },
            sampler,
            random: Scalar::seed_from_u64(derived_seed(seed, 0)),
            for_tail,
        }
    }

    /// Replaces those of the next so many times that are from the tail.
    #[inline(always)]
    fn pass(&mut self, count: usize, mut replace: impl FnMut(usize, f64)) {
        while self.until_tail < count {
            let (at, time) = (self.until_tail, self.next_in_tail());
            replace(at, time);
        }
        self.until_tail -= count;
    }

    #[inline(never)]
    fn next_in_tail(&mut self) -> f64 {
        let share = self.for_tail.random();
        self.until_tail += 1 + gap_to_tail(&mut self.for_tail);
        self.sampler.scale
            * self
                .sampler
                .pool
                .as_ref()
                .map_or(1.0, |pool| pool.in_tail(share))
    }

    /// Times that follow each other in one replication. Their count is a multiple of [`VECTORS_PER_DRAW`].
    #[inline(always)]
    pub fn fill_one_by_one(&mut self, times: &mut [f64]) {
        let scale = self.sampler.scale;
        let Some(pool) = self.sampler.pool.as_deref().map(Pool::list) else {
            return times.fill(scale);
        };
        let mut random = self.random.clone();
        for few in times.as_chunks_mut::<VECTORS_PER_DRAW>().0 {
            let mut bits = random.next_u64();
            for time in few {
                *time = pool.one(bits) * scale;
                bits = bits.wrapping_mul(REMIX);
            }
        }
        self.random = random;
        self.pass(times.len(), |at, time| times[at] = time);
    }

    #[inline(always)]
    pub fn next<S: Simd>(&mut self, simd: S) -> Wide<S> {
        let Some(pool) = &self.sampler.pool else {
            return Wide::splat(simd, self.sampler.scale);
        };
        let times = pool.list().vector(simd, self.random.next_u64()) * self.sampler.scale;
        if self.until_tail >= WIDTH {
            self.until_tail -= WIDTH;
            return times;
        }
        let mut times = times.stored();
        self.put_in_tail(std::slice::from_mut(&mut times));
        times.on(simd)
    }

    #[inline(never)]
    fn put_in_tail(&mut self, times: &mut [Vector]) {
        self.pass(times.len() * WIDTH, |at, time| {
            times[at / WIDTH].0[at % WIDTH] = time
        });
    }

    /// The count of vectors is a multiple of [`VECTORS_PER_DRAW`].
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, times: &mut [Vector]) {
        let scale = self.sampler.scale;
        let Some(pool) = self.sampler.pool.as_deref().map(Pool::list) else {
            return times.fill(Vector::splat(scale));
        };
        let mut random = self.random.clone();
        for vectors in times.as_chunks_mut::<VECTORS_PER_DRAW>().0 {
            let mut bits = random.next_u64();
            for vector in vectors {
                *vector = (pool.vector(simd, bits) * scale).stored();
                bits = bits.wrapping_mul(REMIX);
            }
        }
        self.random = random;
        match self.until_tail.checked_sub(times.len() * WIDTH) {
            Some(left) => self.until_tail = left,
            None => self.put_in_tail(times),
        }
    }
}
