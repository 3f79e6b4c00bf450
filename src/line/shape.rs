//! Distributions with their parameters worked out from a mean and an scv. Each fit also gives the
//! third moment over the cubed mean.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use super::moments::SCV_ROUNDING;
use super::{Invalid, Key, Moments};

/// An scv this close to 1 / stages is a plain Erlang.
const LEAST_EXCESS: f64 = 1e-12;
/// Halvings that bring any of these brackets down to its last digit.
const HALVINGS: u32 = 80;
/// Logarithms of the Weibull shapes that bracket every scv allowed.
const LEAST_LOG_SHAPE: f64 = -4.0;
const MOST_LOG_SHAPE: f64 = 16.0;
/// The cut normal tends to the exponential, whose scv is 1, as its centre sinks. This is its scv at
/// `LOWEST_CENTRE`, in standard deviations, below which the tail underflows.
const MOST_NORMAL_SCV: f64 = 0.997;
const LOWEST_CENTRE: f64 = -30.0;
/// Below this scv the centre is ten standard deviations from the cut, which then changes nothing.
const UNCUT_SCV: f64 = 0.01;
const HIGHEST_CENTRE: f64 = 11.0;
/// That of a uniform time that starts at 0.
const MOST_UNIFORM_SCV: f64 = 1.0 / 3.0;

/// Erlang with `stages - 1` stages at the given chance, and otherwise with `stages`, all at one
/// rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErlangMix {
    pub stages: f64,
    pub chance_of_fewer: f64,
    pub rate: f64,
}

impl ErlangMix {
    pub fn fit(mean: f64, scv: f64) -> Self {
        // The margin keeps 1/0.1 at ten stages whichever way it rounds.
        let stages = (1.0 / scv - SCV_ROUNDING).ceil();
        let excess = (stages * scv - 1.0).max(0.0);
        let root = (stages * (scv - excess)).max(0.0).sqrt();
        let chance = if excess < LEAST_EXCESS {
            0.0
        } else {
            ((stages * scv - root) / (1.0 + scv)).clamp(0.0, 1.0)
        };
        Self {
            stages,
            chance_of_fewer: chance,
            rate: (stages - chance) / mean,
        }
    }

    pub(super) fn m3(self) -> f64 {
        let Self {
            stages,
            chance_of_fewer,
            rate,
        } = self;
        stages * (stages + 1.0) * (stages + 2.0 - 3.0 * chance_of_fewer) / rate.powi(3)
    }
}

/// A distribution with its parameters worked out.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Constant,
    Erlang(ErlangMix),
    /// Two phases, fitted to the time's moments.
    Coxian,
    Gamma,
    Lognormal,
    Weibull {
        shape: f64,
        scale: f64,
    },
    /// The normal before it is cut at zero.
    Normal {
        centre: f64,
        spread: f64,
    },
    Uniform {
        low: f64,
        high: f64,
    },
    Triangular {
        low: f64,
        mode: f64,
        high: f64,
    },
    Samples(Arc<[f64]>),
}

impl Shape {
    pub(super) fn scaled(&self, factor: f64) -> Self {
        match *self {
            Self::Constant | Self::Coxian | Self::Gamma | Self::Lognormal => self.clone(),
            Self::Erlang(mix) => Self::Erlang(ErlangMix {
                rate: mix.rate / factor,
                ..mix
            }),
            Self::Weibull { shape, scale } => Self::Weibull {
                shape,
                scale: factor * scale,
            },
            Self::Normal { centre, spread } => Self::Normal {
                centre: factor * centre,
                spread: factor * spread,
            },
            Self::Uniform { low, high } => Self::Uniform {
                low: factor * low,
                high: factor * high,
            },
            Self::Triangular { low, mode, high } => Self::Triangular {
                low: factor * low,
                mode: factor * mode,
                high: factor * high,
            },
            Self::Samples(ref times) => {
                Self::Samples(times.iter().map(|time| factor * time).collect())
            }
        }
    }
}

/// The point in `low..high` where a falling function meets `wanted`.
fn bisect(mut low: f64, mut high: f64, wanted: f64, falling: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..HALVINGS {
        let middle = 0.5 * (low + high);
        if falling(middle) > wanted {
            low = middle
        } else {
            high = middle
        }
    }
    0.5 * (low + high)
}

pub fn weibull(mean: f64, scv: f64) -> (Shape, f64) {
    let log_ratio = |shape: f64, power: f64| {
        libm::lgamma(1.0 + power / shape) - power * libm::lgamma(1.0 + 1.0 / shape)
    };
    let shape = bisect(LEAST_LOG_SHAPE, MOST_LOG_SHAPE, scv.ln_1p(), |log_shape| {
        log_ratio(log_shape.exp(), 2.0)
    })
    .exp();
    (
        Shape::Weibull {
            shape,
            scale: mean / libm::tgamma(1.0 + 1.0 / shape),
        },
        log_ratio(shape, 3.0).exp(),
    )
}

pub fn cut_normal(mean: f64, scv: f64) -> Result<(Shape, f64), Invalid> {
    if scv > MOST_NORMAL_SCV {
        let reason =
            format!("a normal cut at 0 cannot reach an scv of {scv}; stay below 1, or use gamma");
        return Err(Invalid::new(Key::Distribution, reason));
    }
    let unit_spread = |centre: f64| {
        let hazard =
            (2.0 / PI).sqrt() * (-0.5 * centre * centre).exp() / libm::erfc(-centre / SQRT_2);
        let m1 = centre + hazard;
        let m2 = centre * m1 + 1.0;
        Moments {
            m1,
            m2,
            m3: centre * m2 + 2.0 * m1,
        }
    };
    let centre = if scv < UNCUT_SCV {
        scv.sqrt().recip()
    } else {
        bisect(LOWEST_CENTRE, HIGHEST_CENTRE, scv, |c| unit_spread(c).scv())
    };
    let moments = unit_spread(centre);
    let spread = mean / moments.m1;
    Ok((
        Shape::Normal {
            centre: centre * spread,
            spread,
        },
        moments.m3 / moments.m1.powi(3),
    ))
}

pub fn uniform(mean: f64, scv: f64) -> Result<(Shape, f64), Invalid> {
    if scv > MOST_UNIFORM_SCV + SCV_ROUNDING {
        let reason = format!(
            "a uniform time cannot reach an scv of {scv}; stay at or below 1/3, or use gamma"
        );
        return Err(Invalid::new(Key::Distribution, reason));
    }
    let reach = (mean * (3.0 * scv).sqrt()).min(mean);
    Ok((
        Shape::Uniform {
            low: mean - reach,
            high: mean + reach,
        },
        1.0 + 3.0 * scv,
    ))
}
