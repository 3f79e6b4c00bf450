//! The distribution of a cycle, a repair or a gap between arrivals.

use std::sync::Arc;

use super::moments::LEAST_COXIAN_SCV;
use super::range::Range;
use super::shape::{cut_normal, uniform, weibull};
use super::{ErlangMix, Family, Invalid, Key, Moments, Shape};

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
        Key::Mean.checked(mean)?;
        Key::Scv.checked(scv)?;
        let (shape, relative_m3) = match family {
            _ if scv < NEGLIGIBLE_SCV => {
                return Ok(Self::from_parts(Shape::Constant, mean, 0.0, mean.powi(3)));
            }
            Family::Phase | Family::Exponential if scv < LEAST_COXIAN_SCV => (
                Shape::Erlang(ErlangMix::fit(mean, scv)),
                ErlangMix::fit(1.0, scv).m3(),
            ),
            Family::Phase | Family::Exponential => {
                (Shape::Coxian, 1.5 + 1.5 * scv + 3.0 * scv * scv)
            }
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

    /// The skewness of a Coxian that was fitted to three moments.
    pub fn given_skewness(&self) -> Option<f64> {
        let Moments { m1, m2, m3 } = self.moments;
        let third = m3 - 3.0 * m1 * m2 + 2.0 * m1.powi(3);
        let is_fitted = self.shape == Shape::Coxian
            && Self::phase(m1, self.scv).is_ok_and(|plain| plain != *self);
        is_fitted.then(|| third / self.moments.variance().powf(1.5))
    }

    pub fn triangular(low: f64, mode: f64, high: f64) -> Result<Self, Invalid> {
        if !(0.0 <= low && low <= mode && mode <= high) {
            let reason = "the times must run least, most likely, greatest, from 0 up; put them in \
                          that order";
            return Err(Invalid::new(Key::Triangular, reason));
        }
        let mean = (low + mode + high) / 3.0;
        let variance = ((mode - low).powi(2) + (high - mode).powi(2) + (high - low).powi(2)) / 36.0;
        let third = (low - mean) * (mode - mean) * (high - mean) / 10.0;
        Self::described(
            Key::Triangular,
            Shape::Triangular { low, mode, high },
            mean,
            variance,
            third,
        )
    }

    pub fn samples(times: impl Into<Arc<[f64]>>) -> Result<Self, Invalid> {
        let times = times.into();
        if times.is_empty() {
            return Err(Invalid::new(
                Key::Samples,
                "the list is empty; give the measured times",
            ));
        }
        times
            .iter()
            .try_for_each(|&time| Key::Samples.checked(time).map(drop))?;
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
        Self::described(Key::Samples, Shape::Samples(times), mean, variance, third)
    }

    fn described(
        key: Key,
        shape: Shape,
        mean: f64,
        variance: f64,
        third: f64,
    ) -> Result<Self, Invalid> {
        Range::Time
            .check(mean)
            .map_err(|reason| Invalid::new(key, reason))?;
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

    /// The same time, with every value multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            shape: self.shape.scaled(factor),
            scv: self.scv,
            moments: self.moments.scaled(factor),
        }
    }

    /// The same shape, scaled to another mean.
    pub fn with_mean(&self, mean: f64) -> Self {
        match self.shape {
            // Scaling would leave a rounding error, and fixed times must tie as they were written.
            Shape::Constant => Self::from_parts(Shape::Constant, mean, 0.0, mean.powi(3)),
            _ => self.scaled(mean / self.mean()),
        }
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

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn a_scaled_time_is_the_one_that_its_scaled_values_give() {
        use crate::line::Named;
        let all = |scale: f64| {
            let families = Family::ALL
                .iter()
                .map(move |&family| Time::new(family, 2.0 * scale, 0.3));
            let others = [
                Time::triangular(scale, 2.0 * scale, 6.0 * scale),
                Time::samples(vec![scale, 3.0 * scale]),
            ];
            families.chain(others).map(Result::unwrap)
        };
        // Halving is exact in binary.
        assert!(all(1.0).map(|time| time.scaled(0.5)).eq(all(0.5)));
    }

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
