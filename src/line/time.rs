//! The distribution of a cycle, a repair or a gap between arrivals.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use strum::{IntoStaticStr, VariantArray, VariantNames};

use super::limits::{MAX_SCV, TIME_RANGE};
use super::{Invalid, Moments};

/// The values of the `distribution` key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub enum Family {
    Phase,
    Gamma,
    Lognormal,
    Weibull,
    Normal,
    Uniform,
}

/// Erlang with `stages - 1` stages at the given chance, and otherwise with `stages`, all at one rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErlangMix {
    pub stages: f64,
    pub chance_of_fewer: f64,
    pub rate: f64,
}

impl ErlangMix {
    pub fn fit(mean: f64, scv: f64) -> Self {
        // The margin keeps 1/0.1 at ten stages whichever way it rounds.
        let stages = (1.0 / scv - 1e-9).ceil();
        let excess = (stages * scv - 1.0).max(0.0);
        let root = (stages * (scv - excess)).max(0.0).sqrt();
        let chance = if excess < 1e-12 {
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

    fn m3(self) -> f64 {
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

#[derive(Clone, Debug, PartialEq)]
pub struct Time {
    shape: Shape,
    scv: f64,
    moments: Moments,
}

/// Below this a spread is lost in rounding, so the time is constant.
const NEGLIGIBLE_SCV: f64 = 1e-12;

impl Time {
    pub fn phase(mean: f64, scv: f64) -> Result<Self, Invalid> {
        Self::new(Family::Phase, mean, scv)
    }

    pub fn new(family: Family, mean: f64, scv: f64) -> Result<Self, Invalid> {
        check_time("mean", mean)?;
        check_scv("scv", scv)?;
        let (shape, relative_m3) = match family {
            _ if scv < NEGLIGIBLE_SCV => {
                return Ok(Self::from_parts(Shape::Constant, mean, 0.0, mean.powi(3)));
            }
            Family::Phase if scv < 0.5 => (
                Shape::Erlang(ErlangMix::fit(mean, scv)),
                ErlangMix::fit(1.0, scv).m3(),
            ),
            Family::Phase => (Shape::Coxian, 1.5 + 1.5 * scv + 3.0 * scv * scv),
            Family::Gamma => (Shape::Gamma, (1.0 + scv) * (1.0 + 2.0 * scv)),
            Family::Lognormal => (Shape::Lognormal, (1.0 + scv).powi(3)),
            Family::Weibull => weibull(mean, scv),
            Family::Normal => cut_normal(mean, scv)?,
            Family::Uniform => uniform(mean, scv)?,
        };
        Ok(Self::from_parts(
            shape,
            mean,
            scv,
            relative_m3 * mean.powi(3),
        ))
    }

    fn from_parts(shape: Shape, mean: f64, scv: f64, m3: f64) -> Self {
        Self {
            shape,
            scv,
            moments: Moments {
                m1: mean,
                m2: (1.0 + scv) * mean * mean,
                m3,
            },
        }
    }

    /// The three-moment Coxian, or `None` outside the region where it exists.
    pub fn skewed(&self, skewness: f64) -> Option<Self> {
        let variance = self.moments.variance();
        let moments = Moments::from_central(self.mean(), variance, skewness * variance.powf(1.5));
        moments.has_three_moment_coxian().then_some(Self {
            shape: Shape::Coxian,
            scv: self.scv,
            moments,
        })
    }

    pub fn triangular(low: f64, mode: f64, high: f64) -> Result<Self, Invalid> {
        if !(0.0 <= low && low <= mode && mode <= high) {
            let reason = "the times must run least, most likely, greatest, from 0 up; put them in that order";
            return Err(Invalid::new("triangular", reason));
        }
        let mean = (low + mode + high) / 3.0;
        let variance = ((mode - low).powi(2) + (high - mode).powi(2) + (high - low).powi(2)) / 36.0;
        let third = (low - mean) * (mode - mean) * (high - mean) / 10.0;
        Self::described(
            "triangular",
            Shape::Triangular { low, mode, high },
            mean,
            variance,
            third,
        )
    }

    pub fn samples(times: Vec<f64>) -> Result<Self, Invalid> {
        if times.is_empty() {
            return Err(Invalid::new(
                "samples",
                "the list is empty; give the measured times",
            ));
        }
        times
            .iter()
            .try_for_each(|&time| check_time("samples", time))?;
        let count = times.len() as f64;
        let mean = times.iter().sum::<f64>() / count;
        let central = |power| {
            times
                .iter()
                .map(|time| (time - mean).powi(power))
                .sum::<f64>()
                / count
        };
        let variance = central(2);
        let third = central(3);
        Self::described(
            "samples",
            Shape::Samples(times.into()),
            mean,
            variance,
            third,
        )
    }

    fn described(
        key: &'static str,
        shape: Shape,
        mean: f64,
        variance: f64,
        third: f64,
    ) -> Result<Self, Invalid> {
        check_time(key, mean)?;
        let scv = variance / (mean * mean);
        if scv < NEGLIGIBLE_SCV {
            return Self::phase(mean, 0.0);
        }
        Ok(Self {
            shape,
            scv,
            moments: Moments::from_central(mean, variance, third),
        })
    }

    pub fn mean(&self) -> f64 {
        self.moments.m1
    }

    pub fn scv(&self) -> f64 {
        self.scv
    }

    pub fn moments(&self) -> Moments {
        self.moments
    }

    pub fn shape_name(&self) -> &'static str {
        match self.shape {
            Shape::Constant => "fixed",
            Shape::Erlang(_) | Shape::Coxian => "phase",
            Shape::Gamma => "gamma",
            Shape::Lognormal => "lognormal",
            Shape::Weibull { .. } => "weibull",
            Shape::Normal { .. } => "normal",
            Shape::Uniform { .. } => "uniform",
            Shape::Triangular { .. } => "triangular",
            Shape::Samples(_) => "samples",
        }
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }
}

pub(super) fn check_time(key: &'static str, time: f64) -> Result<(), Invalid> {
    let reason = match time {
        _ if TIME_RANGE.contains(&time) => return Ok(()),
        _ if time > 0.0 => {
            format!("a time of {time:e} is outside 1e-9 to 1e12; check the value and its unit")
        }
        _ => format!("a time of {time} is not possible; use a time above 0"),
    };
    Err(Invalid::new(key, reason))
}

pub(super) fn check_scv(key: &'static str, scv: f64) -> Result<(), Invalid> {
    if (0.0..=MAX_SCV).contains(&scv) {
        return Ok(());
    }
    Err(Invalid::new(
        key,
        format!("an scv of {scv} is out of range; use 0 (a fixed time) up to {MAX_SCV}"),
    ))
}

/// The point in `low..high` where a falling function meets `wanted`.
fn bisect(mut low: f64, mut high: f64, wanted: f64, falling: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..80 {
        let middle = 0.5 * (low + high);
        if falling(middle) > wanted {
            low = middle
        } else {
            high = middle
        }
    }
    0.5 * (low + high)
}

fn weibull(mean: f64, scv: f64) -> (Shape, f64) {
    let log_ratio = |shape: f64, power: f64| {
        libm::lgamma(1.0 + power / shape) - power * libm::lgamma(1.0 + 1.0 / shape)
    };
    let shape = bisect(-4.0, 16.0, scv.ln_1p(), |log_shape| {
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

fn cut_normal(mean: f64, scv: f64) -> Result<(Shape, f64), Invalid> {
    // The cut normal tends to the exponential, whose scv is 1, as its centre sinks.
    if scv > 0.997 {
        let reason =
            format!("a normal cut at 0 cannot reach an scv of {scv}; stay below 1, or use gamma");
        return Err(Invalid::new("distribution", reason));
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
    let centre = if scv < 0.01 {
        scv.sqrt().recip()
    } else {
        bisect(-30.0, 11.0, scv, |c| unit_spread(c).scv())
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

fn uniform(mean: f64, scv: f64) -> Result<(Shape, f64), Invalid> {
    if scv > 1.0 / 3.0 + 1e-9 {
        let reason = format!(
            "a uniform time cannot reach an scv of {scv}; stay at or below 1/3, or use gamma"
        );
        return Err(Invalid::new("distribution", reason));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_family_that_holds_the_exponential_has_its_third_moment() {
        for family in [Family::Phase, Family::Gamma, Family::Weibull] {
            assert!(
                (Time::new(family, 2.0, 1.0).unwrap().moments().m3 - 48.0).abs() < 1e-9,
                "{family:?}"
            );
        }
    }

    #[test]
    fn the_half_normal_is_centred_on_zero() {
        let time = Time::new(Family::Normal, (2.0 / PI).sqrt(), PI / 2.0 - 1.0).unwrap();
        let Shape::Normal { centre, spread } = *time.shape() else {
            panic!("{time:?}")
        };
        assert!(centre.abs() < 1e-9 && (spread - 1.0).abs() < 1e-9);
    }

    #[test]
    fn the_erlang_mixture_has_the_scv_asked_for() {
        for scv in [0.49, 0.3, 0.25, 0.1, 0.013, 1e-4] {
            let ErlangMix {
                stages,
                chance_of_fewer,
                rate,
            } = ErlangMix::fit(1.0, scv);
            let m2 = stages * (stages + 1.0 - 2.0 * chance_of_fewer) / (rate * rate);
            assert!((m2 - 1.0 - scv).abs() < 1e-9, "{scv}");
        }
    }

    #[test]
    fn moments_of_samples_divide_by_n() {
        assert_eq!(
            Time::samples(vec![1.0, 3.0]).unwrap().moments(),
            Moments {
                m1: 2.0,
                m2: 5.0,
                m3: 14.0
            }
        );
    }

    #[test]
    fn a_right_triangle_has_its_textbook_moments() {
        let moments = Time::triangular(0.0, 1.0, 1.0).unwrap().moments();
        assert!((moments.m2 - 0.5).abs() < 1e-12 && (moments.m3 - 0.4).abs() < 1e-12);
    }
}
