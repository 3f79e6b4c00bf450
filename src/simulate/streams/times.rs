//! One station's random times, repairs included. Each station has its own stream, so that two
//! allocations meet the same parts.

use std::array::from_fn;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::hazard::Hazard;
use super::sampler::Samplers;
use super::seeds::derived_seed;
use super::vector_failures::{VectorFailures, WorkAfter};
use super::vector_sampler::VectorSampler;
use crate::line::Time;
use crate::model::CompiledStop;
use crate::simulate::vector::{Places, Simd, Vector, with_best_instructions};

/// Each kind of failure that is drawn in vectors costs a look at every few cycles.
const MOST_KINDS_IN_VECTORS: usize = 6;

#[derive(Clone)]
struct Failures {
    hazard: Option<Hazard>,
    for_failures: Scalar,
}

impl Failures {
    fn new(stops: &[CompiledStop], samplers: &Samplers, seed: u64) -> Self {
        Self {
            hazard: Hazard::of(stops, samplers, seed),
            for_failures: Scalar::seed_from_u64(derived_seed(seed, 1)),
        }
    }

    fn time_to_failure(&mut self) -> f64 {
        let draw = |hazard: &Hazard| hazard.time_to_failure(&mut self.for_failures);
        self.hazard.as_ref().map_or(f64::INFINITY, draw)
    }

    #[inline(never)]
    fn repairs(&mut self, left: &mut f64) -> f64 {
        let draw = |hazard: &mut Hazard| hazard.repairs(left, &mut self.for_failures);
        self.hazard.as_mut().map_or(0.0, draw)
    }
}

/// Times that one replication draws at once.
pub const BLOCK: usize = 64;

/// The times of one replication. Of the stops, only those that come at random are in it.
#[derive(Clone)]
pub struct Stream {
    /// The times that have been used since the start.
    pub used: u64,
    /// The nth time is at n modulo the length, from when the first of them is needed.
    pub block: [f64; BLOCK],
    /// Of all the times that have been drawn.
    drawn: f64,
    /// Working time until the next failure.
    left: f64,
    sampler: VectorSampler,
    failures: Failures,
}

impl Stream {
    pub fn new(time: &Time, stops: &[CompiledStop], samplers: &Samplers, seed: u64) -> Self {
        let mut failures = Failures::new(stops, samplers, seed);
        Self {
            used: 0,
            block: [0.0; BLOCK],
            drawn: 0.0,
            left: failures.time_to_failure(),
            sampler: VectorSampler::new(samplers.of(time), seed),
            failures,
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.sampler.fill_one_by_one(&mut self.block);
        for few in self.block.as_chunks_mut::<4>().0 {
            let work = (few[0] + few[1]) + (few[2] + few[3]);
            self.drawn += work;
            if work <= self.left {
                self.left -= work;
                continue;
            }
            for time in few {
                self.left -= *time;
                if self.left < 0.0 {
                    let repairs = self.failures.repairs(&mut self.left);
                    *time += repairs;
                    self.drawn += repairs;
                }
            }
        }
    }

    #[inline(always)]
    pub fn next_time(&mut self) -> f64 {
        let at = self.used as usize % BLOCK;
        if at == 0 {
            self.refill();
        }
        self.used += 1;
        self.block[at]
    }

    /// The next times, as far as they have been drawn.
    pub fn ahead(&self) -> &[f64] {
        &self.block[(self.used as usize + BLOCK - 1) % BLOCK + 1..]
    }

    /// Of the times that have been used.
    pub fn sum(&self) -> f64 {
        self.drawn - self.ahead().iter().sum::<f64>()
    }
}

/// The same for a replication in each element.
#[derive(Clone)]
pub struct VectorStream {
    left: Vector,
    work: VectorSampler,
    failures: Failures,
    /// These stand for `failures`, unless those are of many kinds, or so many in a cycle that they are better summed.
    in_vectors: Vec<VectorFailures>,
}

impl VectorStream {
    pub fn new(time: &Time, stops: &[CompiledStop], samplers: &Samplers, seed: u64) -> Self {
        let mut in_vectors = VectorFailures::all(stops, samplers, seed);
        if in_vectors.len() > MOST_KINDS_IN_VECTORS
            || in_vectors.iter().any(|it| it.mtbf < time.mean())
        {
            in_vectors.clear();
        }
        let mut failures = Failures::new(
            if in_vectors.is_empty() { stops } else { &[] },
            samplers,
            seed,
        );
        Self {
            left: Vector(from_fn(|_| failures.time_to_failure())),
            work: VectorSampler::new(samplers.of(time), seed),
            failures,
            in_vectors,
        }
    }

    /// Adds their repairs to the elements whose time to failure has run out.
    #[inline(never)]
    fn repair(&mut self, failed: Places, time: &mut Vector) {
        for element in failed {
            time.0[element] += self.failures.repairs(&mut self.left.0[element]);
        }
    }

    /// The count of vectors is a multiple of [`VECTORS_PER_DRAW`](super::VECTORS_PER_DRAW).
    pub fn fill(&mut self, times: &mut [Vector]) {
        with_best_instructions!(simd => self.fill_with(simd, times));
    }

    #[inline(always)]
    fn fill_with<S: Simd>(&mut self, simd: S, times: &mut [Vector]) {
        self.work.fill(simd, times);
        if self.failures.hazard.is_some() {
            for time in times {
                let left = self.left.on(simd) - &*time;
                self.left = left.stored();
                if left.below(0.0).any() {
                    self.repair(left.below(0.0).each(), time);
                }
            }
        } else if !self.in_vectors.is_empty() {
            for few in times.as_chunks_mut().0 {
                let after = WorkAfter::of(simd, few);
                for kind in &mut self.in_vectors {
                    kind.fold_into(&after, few);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Breakdowns, Family, Named, Station};
    use crate::simulate::streams::VECTORS_PER_DRAW;
    use crate::simulate::vector::WIDTH;

    const DRAWS: usize = 400_000;

    fn stations() -> impl Iterator<Item = Station> {
        let families = Family::ALL
            .iter()
            .map(|&family| Time::new(family, 2.0, 0.3).unwrap());
        let phases = [0.0, 0.03, 0.7, 1.0, 3.0].map(|scv| Time::phase(2.0, scv).unwrap());
        let others = [
            Time::new(Family::Normal, 2.0, 0.9).unwrap(),
            Time::phase(2.0, 2.0).unwrap().skewed(5.0).unwrap(),
            Time::triangular(1.0, 2.0, 6.0).unwrap(),
            Time::samples(vec![1.0, 1.5, 7.0]).unwrap(),
        ];
        let breakdowns = [
            None,
            Breakdowns::new(9.0, 1.0, 0.6).ok(),
            Breakdowns::new(0.01, 0.01, 2.0).ok(),
        ];
        let times = families.chain(phases).chain(others);
        times
            .zip(breakdowns.into_iter().cycle())
            .map(|(time, breakdowns)| {
                let mut station = Station::from_cycle("", time);
                station.breakdowns = breakdowns;
                station
            })
    }

    #[test]
    fn every_stream_has_the_moments_of_its_station() {
        let samplers = Samplers::default();
        for station in stations() {
            let stops = Vec::from_iter(
                station
                    .all_stops()
                    .map(|it| CompiledStop::of(&it, None, &crate::line::Mix::default())),
            );
            let mut stream = Stream::new(&station.cycle, &stops, &samplers, 5);
            let mut vectors = vec![Vector::default(); DRAWS / WIDTH];
            VectorStream::new(&station.cycle, &stops, &samplers, 5).fill(&mut vectors);
            let one_by_one = Vec::from_iter((0..DRAWS).map(|_| stream.next_time()));
            let in_vectors = Vec::from_iter(vectors.iter().flat_map(|vector| vector.0));
            let wanted = station.completion();
            for times in [one_by_one, in_vectors] {
                for (power, wanted, within) in [
                    (1, wanted.m1, 0.008),
                    (2, wanted.m2, 0.025),
                    (3, wanted.m3, 0.08),
                ] {
                    let sum: f64 = times.iter().map(|time| time.powi(power)).sum();
                    let error = sum / DRAWS as f64 / wanted - 1.0;
                    assert!(error.abs() < within, "moment {power} of {station:?}");
                }
            }
        }
    }

    #[test]
    fn an_elements_times_are_unrelated_to_its_last_few() {
        let time = Time::phase(1.0, 1.0).unwrap();
        let mut vectors = vec![Vector::default(); DRAWS];
        VectorStream::new(&time, &[], &Samplers::default(), 1).fill(&mut vectors);
        for lag in 1..=VECTORS_PER_DRAW {
            let pairs = vectors.iter().zip(&vectors[lag..]);
            let sum: f64 = pairs.map(|(a, b)| (a.0[3] - 1.0) * (b.0[3] - 1.0)).sum();
            assert!((sum / (DRAWS as f64).sqrt()).abs() < 3.0, "lag {lag}");
        }
    }
}
