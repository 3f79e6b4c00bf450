//! One station's random times, repairs included. Each station has its own stream, so that two
//! allocations meet the same parts.

use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Exp1, Poisson};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus as Scalar};

use super::lanes::{LANES, Lanes, Uniforms, with_best_instructions};
use super::law::{Law, gamma};
use crate::line::{Moments, Stop, Time};

/// Repairs within one part that are drawn one by one.
const MOST_SUMMED: f64 = 100.0;
/// Fixed repairs count as having this scv, which keeps a gamma's shape finite.
const LEAST_SCV: f64 = 1e-12;

/// A seed for one of many uses, unrelated to those of the others.
pub fn derived_seed(seed: u64, purpose: u64) -> u64 {
    SplitMix64::seed_from_u64(SplitMix64::seed_from_u64(seed).next_u64() ^ purpose).next_u64()
}

#[derive(Clone)]
struct Cause {
    /// Its place among the stops that were given.
    stop: usize,
    /// Of a failure being of this kind or an earlier one.
    chance_so_far: f64,
    repair: Law,
}

/// The stops that come at random, as one stream of failures.
#[derive(Clone)]
pub struct Hazard {
    pub mtbf: f64,
    repair: Moments,
    causes: Vec<Cause>,
}

impl Hazard {
    pub fn of(stops: &[Stop]) -> Option<Self> {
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
                repair: Law::of(&stop.repair),
            }
        });
        let causes = causes.collect();
        Some(Self {
            mtbf,
            repair,
            causes,
        })
    }

    pub fn time_to_failure(&self, random: &mut Scalar) -> f64 {
        self.mtbf * random.sample::<f64, _>(Exp1)
    }

    /// Which stop a failure is, and how long its repair takes.
    pub fn failure(&self, random: &mut Scalar) -> (usize, f64) {
        let last = self.causes.len() - 1;
        let drawn: f64 = if last > 0 { random.random() } else { 0.0 };
        let cause =
            &self.causes[self.causes[..last].partition_point(|cause| cause.chance_so_far <= drawn)];
        (cause.stop, cause.repair.draw(random))
    }
}

#[derive(Clone)]
struct Failures {
    hazard: Hazard,
    /// Working time until each lane's next failure.
    left: Lanes,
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
}

impl Failures {
    /// The time spent under repair in a part that has used up a lane's time to failure.
    #[cold]
    fn repairs(
        &mut self,
        lane: usize,
        random: &mut Scalar,
        shortening: &mut Option<Shortening>,
    ) -> f64 {
        let Hazard { mtbf, repair, .. } = self.hazard;
        let more = Poisson::new(-self.left.0[lane] / mtbf)
            .map_or((-self.left.0[lane] / mtbf).floor(), |count| {
                random.sample(count)
            });
        self.left.0[lane] = self.hazard.time_to_failure(random);
        if more < MOST_SUMMED {
            let times = (0..=more as u32).map(|_| self.hazard.failure(random).1);
            return times
                .filter(|_| shortening.as_mut().is_none_or(Shortening::keeps_a_failure))
                .sum();
        }
        // The sum of so many is as good as a gamma with its two moments.
        let scv = repair.scv().max(LEAST_SCV);
        let share = shortening
            .as_ref()
            .map_or(1.0, |shortening| shortening.share);
        share * gamma((more + 1.0) / scv, repair.m1 * scv, random)
    }
}

#[derive(Clone)]
pub struct Stream {
    law: Law,
    failures: Option<Failures>,
    shortening: Option<Shortening>,
    uniforms: Uniforms,
    random: Scalar,
}

impl Stream {
    /// Of the stops, only those that come at random are in it.
    pub fn new(time: &Time, stops: &[Stop], seed: u64) -> Self {
        let mut random = Scalar::seed_from_u64(derived_seed(seed, 0));
        let failures = Hazard::of(stops).map(|hazard| Failures {
            left: Lanes(std::array::from_fn(|_| hazard.time_to_failure(&mut random))),
            hazard,
        });
        Self {
            law: Law::of(time),
            failures,
            shortening: None,
            uniforms: Uniforms::new(derived_seed(seed, 1)),
            random,
        }
    }

    /// Cuts the cycle to this share from here on.
    pub fn shorten(&mut self, share: f64) {
        self.shortening = Some(Shortening::new(share, &self.random));
    }

    pub fn fill(&mut self, times: &mut [Lanes]) {
        with_best_instructions(
            #[inline(always)]
            || {
                self.law.fill(times, &mut self.uniforms, &mut self.random);
                let share = self.shortening.as_ref().map(|shortening| shortening.share);
                let scale = Lanes::splat(share.unwrap_or(1.0));
                let Some(failures) = &mut self.failures else {
                    if share.is_some() {
                        times.iter_mut().for_each(|time| *time = *time * scale);
                    }
                    return;
                };
                for time in times {
                    failures.left = failures.left - *time;
                    *time = *time * scale;
                    if failures.left.any_below(Lanes::splat(0.0)) {
                        for lane in 0..LANES {
                            if failures.left.0[lane] < 0.0 {
                                time.0[lane] +=
                                    failures.repairs(lane, &mut self.random, &mut self.shortening);
                            }
                        }
                    }
                }
            },
        );
    }
}

/// A stream read a little at a time.
#[derive(Clone)]
pub struct Buffered<const SIZE: usize> {
    pub stream: Stream,
    times: [Lanes; SIZE],
    used: usize,
}

impl<const SIZE: usize> Buffered<SIZE> {
    pub fn new(stream: Stream) -> Self {
        Self {
            stream,
            times: [Lanes::default(); SIZE],
            used: SIZE * LANES,
        }
    }

    #[inline(always)]
    fn take(&mut self, count: usize) -> usize {
        if self.used == SIZE * LANES {
            self.stream.fill(&mut self.times);
            self.used = 0;
        }
        self.used += count;
        self.used - count
    }

    #[inline(always)]
    pub fn next_lanes(&mut self) -> Lanes {
        let at = self.take(LANES);
        self.times[at / LANES % SIZE]
    }

    #[inline(always)]
    pub fn next_time(&mut self) -> f64 {
        let at = self.take(1);
        self.times[at / LANES % SIZE].0[at % LANES]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Breakdowns, Family, Named, Station};

    #[test]
    fn every_stream_has_the_moments_of_its_station() {
        let families = Vec::from_iter(
            Family::ALL
                .iter()
                .map(|&family| Time::new(family, 2.0, 0.3).unwrap()),
        );
        let phases = [0.0, 0.03, 0.7, 1.0, 3.0].map(|scv| Time::phase(2.0, scv).unwrap());
        let others = [
            Time::new(Family::Normal, 2.0, 0.9).unwrap(),
            Time::phase(2.0, 2.0).unwrap().skewed(5.0).unwrap(),
            Time::triangular(1.0, 2.0, 6.0).unwrap(),
            Time::samples(vec![1.0, 1.5, 7.0]).unwrap(),
        ];
        for (case, time) in [&families[..], &phases, &others]
            .concat()
            .into_iter()
            .enumerate()
        {
            let mut station = Station::from_cycle("", time);
            station.breakdowns = [
                None,
                Breakdowns::new(9.0, 1.0, 0.6).ok(),
                Breakdowns::new(0.01, 0.01, 2.0).ok(),
            ][case % 3]
                .clone();
            let mut stream = Buffered::<8>::new(Stream::new(
                &station.cycle,
                &Vec::from_iter(station.all_stops()),
                5,
            ));
            let times: Vec<f64> = (0..400_000).map(|_| stream.next_time()).collect();
            let moment =
                |power| times.iter().map(|time| time.powi(power)).sum::<f64>() / times.len() as f64;
            let wanted = station.completion();
            for (power, wanted, within) in [
                (1, wanted.m1, 0.008),
                (2, wanted.m2, 0.025),
                (3, wanted.m3, 0.08),
            ] {
                assert!(
                    (moment(power) / wanted - 1.0).abs() < within,
                    "moment {power} of {station:?}"
                );
            }
        }
    }
}
