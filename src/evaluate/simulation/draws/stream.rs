//! One station's random times, repairs included. Each station has its own stream, so that two
//! allocations meet the same parts.

use std::array::from_fn;

use rand::{Rng, RngExt, SeedableRng};
use rand_distr::Exp1;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::derived_seed;
use super::hazard::{Hazard, Shortening};
use super::law::{Law, Laws};
use super::pool::TAIL_ODDS;
use crate::evaluate::simulation::lanes::{LANES, Lanes, with_best_instructions};
use crate::line::{Stop, Time};

/// Vectors that one random number picks, each by its product with the next power of `REMIX`.
pub const VECTORS_PER_DRAW: usize = 4;
/// One of Steele and Vigna's multipliers with a good lattice.
const REMIX: u64 = 0xf135_7aea_2e62_a9c5;

#[derive(Clone)]
struct Source {
    law: Law,
    hazard: Option<Hazard>,
    shortening: Option<Shortening>,
    for_times: Scalar,
    for_failures: Scalar,
}

impl Source {
    fn new(time: &Time, stops: &[Stop], laws: &Laws, seed: u64) -> Self {
        Self {
            law: laws.of(time),
            hazard: Hazard::of(stops, laws),
            shortening: None,
            for_times: Scalar::seed_from_u64(derived_seed(seed, 0)),
            for_failures: Scalar::seed_from_u64(derived_seed(seed, 1)),
        }
    }

    fn time_to_failure(&mut self) -> f64 {
        let draw = |hazard: &Hazard| hazard.time_to_failure(&mut self.for_failures);
        self.hazard.as_ref().map_or(f64::INFINITY, draw)
    }

    #[inline(never)]
    fn repairs(&mut self, left: &mut f64) -> f64 {
        let Self {
            for_failures,
            shortening,
            ..
        } = self;
        let draw = |hazard: &Hazard| hazard.repairs(left, for_failures, shortening);
        self.hazard.as_ref().map_or(0.0, draw)
    }

    fn shorten(&mut self, share: f64) {
        self.shortening = Some(Shortening::new(share, &self.for_failures));
    }
}

/// The times of one replication. Of the stops, only those that come at random are in it.
#[derive(Clone)]
pub struct Stream {
    /// Working time until the next failure.
    left: f64,
    share: f64,
    source: Source,
}

impl Stream {
    pub fn new(time: &Time, stops: &[Stop], laws: &Laws, seed: u64) -> Self {
        let mut source = Source::new(time, stops, laws, seed);
        Self {
            left: source.time_to_failure(),
            share: 1.0,
            source,
        }
    }

    /// Cuts the cycle to this share from here on.
    pub fn shorten(&mut self, share: f64) {
        self.share = share;
        self.source.shorten(share);
    }

    #[inline(always)]
    pub fn next_time(&mut self) -> f64 {
        let work = self.source.law.draw(&mut self.source.for_times);
        self.left -= work;
        if self.left < 0.0 {
            return self.share * work + self.source.repairs(&mut self.left);
        }
        self.share * work
    }
}

/// The same for a replication in each lane.
#[derive(Clone)]
pub struct LaneStream {
    left: Lanes,
    source: Source,
    /// Times to go before the next one from the tail.
    until_tail: usize,
    for_tail: Scalar,
}

fn gap_to_tail(random: &mut Scalar) -> usize {
    // One over the rate at which an exponential's whole part is geometric, to seven digits.
    const MEAN: f64 = TAIL_ODDS as f64 - 0.5;
    (MEAN * random.sample::<f64, _>(Exp1)) as usize
}

impl LaneStream {
    pub fn new(time: &Time, stops: &[Stop], laws: &Laws, seed: u64) -> Self {
        let mut source = Source::new(time, stops, laws, seed);
        let mut for_tail = Scalar::seed_from_u64(derived_seed(seed, 2));
        Self {
            left: Lanes(from_fn(|_| source.time_to_failure())),
            source,
            until_tail: gap_to_tail(&mut for_tail),
            for_tail,
        }
    }

    pub fn shorten(&mut self, share: f64) {
        self.source.shorten(share);
    }

    #[inline(always)]
    fn fill_with_work(&mut self, times: &mut [Lanes]) {
        let Law { pool, scale } = &self.source.law;
        let scales = Lanes::splat(*scale);
        let Some(pool) = pool.as_deref() else {
            return times.fill(scales);
        };
        let mut random = self.source.for_times.clone();
        for vectors in times.as_chunks_mut::<VECTORS_PER_DRAW>().0 {
            let mut bits = random.next_u64();
            for vector in vectors {
                *vector = pool.vector(bits) * scales;
                bits = bits.wrapping_mul(REMIX);
            }
        }
        self.source.for_times = random;
        if pool.has_tail() {
            while let Some(vector) = times.get_mut(self.until_tail / LANES) {
                vector.0[self.until_tail % LANES] = scale * pool.in_tail(self.for_tail.random());
                self.until_tail += 1 + gap_to_tail(&mut self.for_tail);
            }
            self.until_tail -= times.len() * LANES;
        }
    }

    /// Adds their repairs to the lanes whose time to failure has run out.
    #[inline(never)]
    fn repair(&mut self, time: &mut Lanes) {
        let mut failed = self.left.negative_lanes();
        while failed != 0 {
            let lane = failed.trailing_zeros() as usize % LANES;
            time.0[lane] += self.source.repairs(&mut self.left.0[lane]);
            failed &= failed - 1;
        }
    }

    #[inline(always)]
    fn add_repairs(&mut self, times: &mut [Lanes], share: Option<f64>) {
        let mut left = self.left;
        for time in times {
            left = left - *time;
            if let Some(share) = share {
                *time = *time * Lanes::splat(share);
            }
            if left.any_below(Lanes::splat(0.0)) {
                self.left = left;
                self.repair(time);
                left = self.left;
            }
        }
        self.left = left;
    }

    /// The count of vectors is a multiple of [`VECTORS_PER_DRAW`].
    pub fn fill(&mut self, times: &mut [Lanes]) {
        with_best_instructions(
            #[inline(always)]
            || {
                self.fill_with_work(times);
                match &self.source.shortening {
                    Some(shortening) => self.add_repairs(times, Some(shortening.share)),
                    None if self.source.hazard.is_some() => self.add_repairs(times, None),
                    None => {}
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Breakdowns, Family, Named, Station};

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
        let laws = Laws::default();
        for station in stations() {
            let stops = Vec::from_iter(station.all_stops());
            let mut stream = Stream::new(&station.cycle, &stops, &laws, 5);
            let mut vectors = vec![Lanes::default(); DRAWS / LANES];
            LaneStream::new(&station.cycle, &stops, &laws, 5).fill(&mut vectors);
            let one_by_one = Vec::from_iter((0..DRAWS).map(|_| stream.next_time()));
            let in_lanes = Vec::from_iter(vectors.iter().flat_map(|vector| vector.0));
            let wanted = station.completion();
            for times in [one_by_one, in_lanes] {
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
    fn a_lanes_times_are_unrelated_to_its_last_few() {
        let time = Time::phase(1.0, 1.0).unwrap();
        let mut vectors = vec![Lanes::default(); DRAWS];
        LaneStream::new(&time, &[], &Laws::default(), 1).fill(&mut vectors);
        for lag in 1..=VECTORS_PER_DRAW {
            let pairs = vectors.iter().zip(&vectors[lag..]);
            let sum: f64 = pairs.map(|(a, b)| (a.0[3] - 1.0) * (b.0[3] - 1.0)).sum();
            assert!((sum / (DRAWS as f64).sqrt()).abs() < 3.0, "lag {lag}");
        }
    }
}
