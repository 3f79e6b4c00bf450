//! One station's random times, repairs included. Each station has its own stream, so that two
//! allocations meet the same parts.

use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Exp1, Gamma, Poisson, StandardNormal};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus as Scalar};

use super::lanes::{LANES, Lanes, Uniforms, ln, with_best_instructions};
use crate::line::{Breakdowns, ErlangMix, Shape, Time};
use crate::markov::Coxian;

/// An Erlang time is the logarithm of a product of uniforms up to this many stages. Past that a
/// gamma draw is faster.
const MOST_MULTIPLIED: f64 = 16.0;
/// Repairs within one part that are drawn one by one.
const MOST_SUMMED: f64 = 100.0;
/// Fixed repairs count as having this scv, which keeps a gamma's shape finite.
const LEAST_SCV: f64 = 1e-12;

/// A seed for one of many uses, unrelated to those of the others.
pub fn derived_seed(seed: u64, purpose: u64) -> u64 {
    SplitMix64::seed_from_u64(SplitMix64::seed_from_u64(seed).next_u64() ^ purpose).next_u64()
}

/// A time made ready to be drawn.
#[derive(Clone)]
enum Law {
    /// A Coxian with an scv from 1 is one of two exponentials, which takes one logarithm.
    Either {
        chance_of_slow: f64,
        slow: f64,
        fast: f64,
    },
    Coxian(Coxian),
    Erlang(ErlangMix),
    Lognormal {
        centre: f64,
        spread: f64,
    },
    Other(Time),
}

fn gamma(shape: f64, scale: f64, random: &mut Scalar) -> f64 {
    Gamma::new(shape, scale).map_or(shape * scale, |gamma| random.sample(gamma))
}

/// A standard normal above `floor`. Far in the tail it uses Robert's exponential proposal.
fn normal_above(floor: f64, random: &mut Scalar) -> f64 {
    let rate = 0.5 * (floor + (floor * floor + 4.0).sqrt());
    loop {
        let value = if floor > 0.0 {
            floor + random.sample::<f64, _>(Exp1) / rate
        } else {
            random.sample(StandardNormal)
        };
        if value >= floor
            && (floor <= 0.0 || 2.0 * random.sample::<f64, _>(Exp1) >= (value - rate).powi(2))
        {
            return value;
        }
    }
}

impl Law {
    fn of(time: &Time) -> Self {
        match *time.shape() {
            Shape::Coxian if time.scv() >= 1.0 => {
                let Coxian {
                    first_rate,
                    second_rate,
                    onward,
                } = Coxian::fit(time.moments());
                let chance_of_slow = (onward * first_rate / (first_rate - second_rate)).min(1.0);
                Self::Either {
                    chance_of_slow,
                    slow: second_rate.recip(),
                    fast: first_rate.recip(),
                }
            }
            Shape::Coxian => Self::Coxian(Coxian::fit(time.moments())),
            Shape::Erlang(mix) if mix.stages <= MOST_MULTIPLIED => Self::Erlang(mix),
            Shape::Lognormal => {
                let variance = time.scv().ln_1p();
                Self::Lognormal {
                    centre: time.mean().ln() - 0.5 * variance,
                    spread: variance.sqrt(),
                }
            }
            _ => Self::Other(time.clone()),
        }
    }

    #[inline(always)]
    fn fill(&self, times: &mut [Lanes], generator: &mut Uniforms, random: &mut Scalar) {
        let mut uniforms = *generator;
        match *self {
            Self::Either {
                chance_of_slow,
                slow,
                fast,
            } => {
                let below = chance_of_slow.recip();
                let above = (1.0 - chance_of_slow).recip();
                for time in times {
                    let drawn = uniforms.draw();
                    let within = drawn.map(|u| {
                        if u < chance_of_slow {
                            u * below
                        } else {
                            (1.0 - u) * above
                        }
                    });
                    *time = within.map(ln)
                        * drawn.map(|u| if u < chance_of_slow { -slow } else { -fast });
                }
            }
            Self::Coxian(Coxian {
                first_rate,
                second_rate,
                onward,
            }) => {
                let [first, second, stretch] =
                    [-first_rate, -second_rate, onward].map(|value| Lanes::splat(value.recip()));
                for time in times {
                    let onward = (uniforms.draw() * stretch).min(Lanes::splat(1.0));
                    *time = uniforms.draw().map(ln) * first + onward.map(ln) * second;
                }
            }
            Self::Erlang(ErlangMix {
                stages,
                chance_of_fewer,
                rate,
            }) => {
                let [stretch, scale] =
                    [1.0 - chance_of_fewer, -rate].map(|value| Lanes::splat(value.recip()));
                for time in times {
                    let mut product = (uniforms.draw() * stretch).min(Lanes::splat(1.0));
                    for _ in 1..stages as u32 {
                        product = product * uniforms.draw();
                    }
                    *time = product.map(ln) * scale;
                }
            }
            Self::Other(ref time) if *time.shape() == Shape::Constant => {
                times.fill(Lanes::splat(time.mean()))
            }
            _ => times
                .iter_mut()
                .flat_map(|time| &mut time.0)
                .for_each(|time| *time = self.draw(random)),
        }
        *generator = uniforms;
    }

    fn draw(&self, random: &mut Scalar) -> f64 {
        let exponential = |random: &mut Scalar| random.sample::<f64, _>(Exp1);
        let erlang = |mix: ErlangMix, random: &mut Scalar| {
            gamma(
                mix.stages - f64::from(random.random::<f64>() < mix.chance_of_fewer),
                mix.rate.recip(),
                random,
            )
        };
        let time = match *self {
            Self::Either {
                chance_of_slow,
                slow,
                fast,
            } => {
                return exponential(random)
                    * if random.random::<f64>() < chance_of_slow {
                        slow
                    } else {
                        fast
                    };
            }
            Self::Coxian(Coxian {
                first_rate,
                second_rate,
                onward,
            }) => {
                let second = if random.random::<f64>() < onward {
                    exponential(random) / second_rate
                } else {
                    0.0
                };
                return exponential(random) / first_rate + second;
            }
            Self::Erlang(mix) => return erlang(mix, random),
            Self::Lognormal { centre, spread } => {
                return (centre + spread * random.sample::<f64, _>(StandardNormal)).exp();
            }
            Self::Other(ref time) => time,
        };
        match *time.shape() {
            Shape::Erlang(mix) => erlang(mix, random),
            Shape::Gamma => gamma(time.scv().recip(), time.mean() * time.scv(), random),
            Shape::Weibull { shape, scale } => scale * exponential(random).powf(shape.recip()),
            Shape::Normal { centre, spread } => {
                centre + spread * normal_above(-centre / spread, random)
            }
            Shape::Uniform { low, high } => low + (high - low) * random.random::<f64>(),
            Shape::Triangular { low, mode, high } => {
                let [one, other]: [f64; 2] = random.random();
                low + (high - mode) * one.min(other) + (mode - low) * one.max(other)
            }
            Shape::Samples(ref times) => times[random.random_range(0..times.len())],
            _ => time.mean(),
        }
    }
}

#[derive(Clone)]
struct Failures {
    breakdowns: Breakdowns,
    repair: Law,
    /// Working time until each lane's next failure.
    left: Lanes,
}

/// A shorter cycle on the same random numbers. Failures still come by the old working time, and a
/// share of them is passed over, so that the rest strike the same parts as before.
#[derive(Clone)]
struct Shortening {
    share: f64,
    dice: Scalar,
}

impl Shortening {
    fn keeps_a_failure(&mut self) -> bool {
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
        let Breakdowns { mtbf, ref repair } = self.breakdowns;
        let more = Poisson::new(-self.left.0[lane] / mtbf)
            .map_or((-self.left.0[lane] / mtbf).floor(), |count| {
                random.sample(count)
            });
        self.left.0[lane] = mtbf * random.sample::<f64, _>(Exp1);
        if more < MOST_SUMMED {
            let times = (0..=more as u32).map(|_| self.repair.draw(random));
            return times
                .filter(|_| shortening.as_mut().is_none_or(Shortening::keeps_a_failure))
                .sum();
        }
        // The sum of so many is as good as a gamma with its two moments.
        let scv = repair.scv().max(LEAST_SCV);
        let share = shortening
            .as_ref()
            .map_or(1.0, |shortening| shortening.share);
        share * gamma((more + 1.0) / scv, repair.mean() * scv, random)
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
    pub fn new(time: &Time, breakdowns: Option<&Breakdowns>, seed: u64) -> Self {
        let mut random = Scalar::seed_from_u64(derived_seed(seed, 0));
        let failures = breakdowns.map(|breakdowns| Failures {
            breakdowns: breakdowns.clone(),
            repair: Law::of(&breakdowns.repair),
            left: Lanes(std::array::from_fn(|_| {
                breakdowns.mtbf * random.sample::<f64, _>(Exp1)
            })),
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
        let dice = Scalar::seed_from_u64(self.random.clone().next_u64());
        self.shortening = Some(Shortening { share, dice });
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
    use crate::line::{Family, Named, Station};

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
            let mut stream =
                Buffered::<8>::new(Stream::new(&station.cycle, station.breakdowns.as_ref(), 5));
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
