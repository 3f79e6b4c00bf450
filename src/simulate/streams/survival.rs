//! Any distribution as a polygon: the chance that a time is longer than each of some hundreds.

use std::f64::consts::SQRT_2;

use statrs::function::gamma::checked_gamma_ur;

use crate::line::{Shape, Time};
use crate::markov::Coxian;

/// A side is halved while its chance times its squared width passes this share of the variance.
const ROUGHNESS: f64 = 1e-6;
/// Or while its chance times its width passes this share of the mean, as where times crowd at 0.
const COARSENESS: f64 = 1e-4;
/// Rarer times add nothing even to the third moment of the widest lognormal.
const NEVER: f64 = 1e-30;
/// From this shape on, a gamma's cube root is as good as normal, and its series is slow.
const NEARLY_NORMAL_SHAPE: f64 = 400.0;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    /// As a multiple of the mean.
    pub time: f64,
    pub chance_above: f64,
}

impl Corner {
    /// The point with this chance, on the way to the next corner.
    pub fn towards(self, next: Self, chance_above: f64) -> Self {
        let share = (self.chance_above - chance_above) / (self.chance_above - next.chance_above);
        Self {
            time: self.time + share * (next.time - self.time),
            chance_above,
        }
    }

    /// What the times between here and the next corner add to the mean.
    pub fn weight_to(self, next: Self) -> f64 {
        (self.chance_above - next.chance_above) * 0.5 * (self.time + next.time)
    }
}

fn normal_above(score: f64) -> f64 {
    0.5 * libm::erfc(score / SQRT_2)
}

fn gamma_above(shape: f64, value: f64) -> f64 {
    if shape < NEARLY_NORMAL_SHAPE {
        return checked_gamma_ur(shape, value).unwrap_or(1.0);
    }
    // Wilson and Hilferty's transformation.
    let variance = (9.0 * shape).recip();
    normal_above((libm::cbrt(value / shape) - 1.0 + variance) / variance.sqrt())
}

fn coxian_above(coxian: Coxian, at: f64) -> f64 {
    let Coxian {
        first_rate,
        second_rate,
        onward,
    } = coxian;
    let gap = (first_rate - second_rate) * at;
    let share = if gap == 0.0 {
        1.0
    } else {
        -libm::expm1(-gap) / gap
    };
    libm::exp(-first_rate * at) + onward * first_rate * at * libm::exp(-second_rate * at) * share
}

/// For a time strictly within [`bounds`].
fn chance_above(time: &Time, at: f64) -> f64 {
    match *time.shape() {
        Shape::Coxian => coxian_above(Coxian::fit(time.moments()), at),
        Shape::Erlang(mix) => {
            let with = |stages| gamma_above(stages, mix.rate * at);
            mix.chance_of_fewer * with(mix.stages - 1.0)
                + (1.0 - mix.chance_of_fewer) * with(mix.stages)
        }
        Shape::Gamma => gamma_above(time.scv().recip(), at / (time.mean() * time.scv())),
        Shape::Lognormal => {
            let variance = libm::log1p(time.scv());
            normal_above((libm::log(at / time.mean()) + 0.5 * variance) / variance.sqrt())
        }
        Shape::Weibull { shape, scale } => libm::exp(-libm::pow(at / scale, shape)),
        Shape::Normal { centre, spread } => {
            normal_above((at - centre) / spread) / normal_above(-centre / spread)
        }
        Shape::Uniform { low, high } => (high - at) / (high - low),
        Shape::Triangular { low, mode, high } if at < mode => {
            1.0 - (at - low).powi(2) / ((high - low) * (mode - low))
        }
        Shape::Triangular { low, mode, high } => {
            (high - at).powi(2) / ((high - low) * (high - mode))
        }
        Shape::Samples(ref times) => {
            times.iter().filter(|&&one| one > at).count() as f64 / times.len() as f64
        }
        Shape::Constant => f64::from(at < time.mean()),
    }
}

/// The shortest and the longest time, as multiples of the mean.
fn bounds(time: &Time) -> [f64; 2] {
    if let Shape::Uniform { low, high } | Shape::Triangular { low, high, .. } = *time.shape() {
        return [low, high].map(|end| end / time.mean());
    }
    let mut longest = 2.0;
    while chance_above(time, longest * time.mean()) > NEVER {
        longest *= 2.0;
    }
    [0.0, longest]
}

/// From the shortest time, whose chance is 1, to the longest, whose chance is 0.
pub fn polygon(time: &Time) -> Vec<Corner> {
    let [shortest, longest] = bounds(time);
    let roughness = ROUGHNESS * time.scv().min(1.0);
    let mut last = Corner {
        time: shortest,
        chance_above: 1.0,
    };
    let mut corners = vec![last];
    let mut ahead = vec![Corner {
        time: longest,
        chance_above: 0.0,
    }];
    while let Some(&next) = ahead.last() {
        let width = next.time - last.time;
        let area = (last.chance_above - next.chance_above) * width;
        if area * width > roughness || area > COARSENESS {
            let middle = last.time + 0.5 * width;
            ahead.push(Corner {
                time: middle,
                chance_above: chance_above(time, middle * time.mean())
                    .clamp(next.chance_above, last.chance_above),
            });
        } else {
            corners.push(next);
            ahead.pop();
            last = next;
        }
    }
    corners
}
