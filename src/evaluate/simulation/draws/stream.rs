//! One station's random times, repairs included. Each station has its own stream, so that two
//! allocations meet the same parts.

use std::array::from_fn;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::derived_seed;
use super::hazard::{Hazard, Shortening};
use super::law::{Law, Laws};
use super::vectors::{VECTORS_PER_DRAW, Vectors};
use crate::evaluate::simulation::lanes::{LANES, Lanes, with_best_instructions};
use crate::line::{Stop, Time};

#[derive(Clone)]
struct Failures {
    hazard: Option<Hazard>,
    shortening: Option<Shortening>,
    for_failures: Scalar,
}

impl Failures {
    fn new(stops: &[Stop], laws: &Laws, seed: u64) -> Self {
        Self {
            hazard: Hazard::of(stops, laws),
            shortening: None,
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
    /// The next part's work. Drawn ahead, it does not hold up the event that needs it.
    ahead: f64,
    law: Law,
    for_times: Scalar,
    failures: Failures,
}

impl Stream {
    pub fn new(time: &Time, stops: &[Stop], laws: &Laws, seed: u64) -> Self {
        let mut failures = Failures::new(stops, laws, seed);
        let law = laws.of(time);
        let mut for_times = Scalar::seed_from_u64(derived_seed(seed, 0));
        Self {
            left: failures.time_to_failure(),
            share: 1.0,
            ahead: law.draw(&mut for_times),
            law,
            for_times,
            failures,
        }
    }

    /// Cuts the cycle to this share from here on.
    pub fn shorten(&mut self, share: f64) {
        self.share = share;
        self.failures.shorten(share);
    }

    #[inline(always)]
    pub fn next_time(&mut self) -> f64 {
        let work = std::mem::replace(&mut self.ahead, self.law.draw(&mut self.for_times));
        self.left -= work;
        if self.left < 0.0 {
            return self.share * work + self.failures.repairs(&mut self.left);
        }
        self.share * work
    }
}

/// Failures of one kind, drawn for all lanes whenever any needs one.
#[derive(Clone)]
struct LaneFailures {
    times_to_failure: Vectors,
    repairs: Vectors,
}

impl LaneFailures {
    /// `None` for several kinds, or for so many in a cycle that they are better summed.
    fn of(cycle: &Time, stops: &[Stop], laws: &Laws, seed: u64) -> Option<Self> {
        let [stop] = stops else { return None };
        let mtbf = stop.mtbf().filter(|&mtbf| mtbf >= cycle.mean())?;
        let vectors = |time, index| Vectors::new(laws.of(time), derived_seed(seed, index));
        Some(Self {
            times_to_failure: vectors(&Time::phase(mtbf, 1.0).ok()?, 3),
            repairs: vectors(&stop.repair, 4),
        })
    }

    /// Takes a few parts' work off the time `left`, and adds the repairs that fall in it.
    #[inline(always)]
    fn strike(
        &mut self,
        times: &mut [Lanes; VECTORS_PER_DRAW],
        left: &mut Lanes,
        shortening: &mut Option<Shortening>,
    ) {
        let zero = Lanes::splat(0.0);
        let last_two = times[2] + times[3];
        let work_after = [times[1] + last_two, last_two, times[3], zero];
        *left = *left - (times[0] + work_after[0]);
        if let Some(shortening) = shortening {
            for time in times.iter_mut() {
                *time = *time * Lanes::splat(shortening.share);
            }
        }
        while left.any_below(zero) {
            let mut repair = self.repairs.next();
            if let Some(shortening) = shortening {
                repair = repair * shortening.kept_in_each_lane();
            }
            let mut earlier = zero;
            for part in 0..VECTORS_PER_DRAW {
                let by_now = repair.where_below(*left + work_after[part], zero);
                times[part] = times[part] + (by_now - earlier);
                earlier = by_now;
            }
            *left = *left + self.times_to_failure.next().where_below(*left, zero);
        }
    }
}

/// The same for a replication in each lane.
#[derive(Clone)]
pub struct LaneStream {
    left: Lanes,
    work: Vectors,
    failures: Failures,
    in_lanes: Option<LaneFailures>,
}

impl LaneStream {
    pub fn new(time: &Time, stops: &[Stop], laws: &Laws, seed: u64) -> Self {
        let mut failures = Failures::new(stops, laws, seed);
        Self {
            left: Lanes(from_fn(|_| failures.time_to_failure())),
            work: Vectors::new(laws.of(time), seed),
            failures,
            in_lanes: LaneFailures::of(time, stops, laws, seed),
        }
    }

    pub fn shorten(&mut self, share: f64) {
        self.failures.shorten(share);
    }

    /// Adds their repairs to the lanes whose time to failure has run out.
    #[inline(never)]
    fn repair(&mut self, time: &mut Lanes) {
        let mut failed = self.left.negative_lanes();
        while failed != 0 {
            let lane = failed.trailing_zeros() as usize % LANES;
            time.0[lane] += self.failures.repairs(&mut self.left.0[lane]);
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
                self.work.fill(times);
                if let Some(in_lanes) = &mut self.in_lanes {
                    let mut left = self.left;
                    for few in times.as_chunks_mut().0 {
                        in_lanes.strike(few, &mut left, &mut self.failures.shortening);
                    }
                    self.left = left;
                    return;
                }
                match &self.failures.shortening {
                    Some(shortening) => self.add_repairs(times, Some(shortening.share)),
                    None if self.failures.hazard.is_some() => self.add_repairs(times, None),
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
