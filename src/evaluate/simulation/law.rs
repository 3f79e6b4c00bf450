//! Drawing from each distribution.

use rand::RngExt;
use rand_distr::{Exp1, Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::lanes::{Lanes, Uniforms, ln};
use crate::line::{ErlangMix, Shape, Time};
use crate::markov::Coxian;

/// An Erlang time is the logarithm of a product of uniforms up to this many stages. Past that a
/// gamma draw is faster.
const MOST_MULTIPLIED: f64 = 16.0;

/// A time made ready to be drawn.
#[derive(Clone)]
pub enum Law {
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
    Gamma(Gamma<f64>),
    Other(Time),
}

pub fn gamma(shape: f64, scale: f64, random: &mut Scalar) -> f64 {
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
    pub fn of(time: &Time) -> Self {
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
            Shape::Gamma => Self::gamma(time.scv().recip(), time),
            Shape::Erlang(mix) if mix.chance_of_fewer == 0.0 => Self::gamma(mix.stages, time),
            _ => Self::Other(time.clone()),
        }
    }

    fn gamma(shape: f64, time: &Time) -> Self {
        Gamma::new(shape, time.mean() / shape)
            .map_or_else(|_| Self::Other(time.clone()), Self::Gamma)
    }

    #[inline(always)]
    pub fn fill(&self, times: &mut [Lanes], generator: &mut Uniforms, random: &mut Scalar) {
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
            Self::Gamma(gamma) => {
                let each = times.iter_mut().flat_map(|time| &mut time.0);
                each.for_each(|time| *time = random.sample(gamma));
            }
            Self::Lognormal { centre, spread } => {
                for time in times.iter_mut().flat_map(|time| &mut time.0) {
                    *time = (centre + spread * random.sample::<f64, _>(StandardNormal)).exp();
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

    pub fn draw(&self, random: &mut Scalar) -> f64 {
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
            Self::Gamma(gamma) => return random.sample(gamma),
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
