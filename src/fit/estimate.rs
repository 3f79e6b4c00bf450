//! Means and rates with their 95% intervals.

use statrs::distribution::{ContinuousCDF, Gamma, StudentsT};

/// The chance beyond each end of an interval, and the normal quantile that leaves it.
const TAIL: f64 = 0.025;
const NORMAL_QUANTILE: f64 = 1.959_964;
/// From this shape on, a gamma quantile is the cube of a normal one to four digits.
const NEARLY_NORMAL: f64 = 50.0;
/// A smaller shape would give an interval of many powers of ten.
const LEAST_SHAPE: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

/// The quantile of a gamma distribution of scale 1 that leaves a tail above or below it.
fn gamma_quantile(shape: f64, is_upper: bool) -> f64 {
    let (chance, normal) = if is_upper {
        (1.0 - TAIL, NORMAL_QUANTILE)
    } else {
        (TAIL, -NORMAL_QUANTILE)
    };
    match Gamma::new(shape, 1.0) {
        Ok(gamma) if shape < NEARLY_NORMAL => gamma.inverse_cdf(chance),
        // Wilson and Hilferty's approximation.
        _ => shape * (1.0 - (9.0 * shape).recip() + normal / (3.0 * shape.sqrt())).powi(3),
    }
}

impl Estimate {
    /// The time between events that come at random, of which `seen` were observed. Half an event
    /// more gives the interval its stated coverage, where the exact one is wider.
    pub fn of_gaps(value: f64, seen: f64) -> Self {
        Self {
            value,
            low: value * seen / gamma_quantile(seen + 0.5, true),
            high: value * seen / gamma_quantile(seen + 0.5, false),
        }
    }

    /// The mean of `seen` skewed times. A spread that was measured on them has an error too.
    pub fn of_mean(value: f64, scv: f64, seen: f64, is_measured: bool) -> Self {
        let student = StudentsT::new(0.0, 1.0, (seen - 1.0).clamp(1.0, 1e3));
        let widening = match student {
            Ok(student) if is_measured => student.inverse_cdf(1.0 - TAIL) / NORMAL_QUANTILE,
            _ => 1.0,
        };
        let shape = (seen / scv.max(f64::EPSILON) / widening.powi(2)).max(LEAST_SHAPE);
        Self {
            value,
            low: value * shape / gamma_quantile(shape, true),
            high: value * shape / gamma_quantile(shape, false),
        }
    }

    pub fn scaled(self, by: f64) -> Self {
        Self {
            value: self.value * by,
            low: self.low * by,
            high: self.high * by,
        }
    }
}

/// Weighted times, as far as their mean and spread need them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sums {
    pub count: f64,
    pub total: f64,
    squares: f64,
}

impl Sums {
    pub fn add(&mut self, time: f64, weight: f64) {
        self.count += weight;
        self.total += weight * time;
        self.squares += weight * time * time;
    }

    pub fn of(times: impl IntoIterator<Item = f64>) -> Self {
        let mut sums = Self::default();
        times.into_iter().for_each(|time| sums.add(time, 1.0));
        sums
    }

    /// Of the times, each multiplied by a factor.
    pub fn scaled(self, by: f64) -> Self {
        Self {
            total: self.total * by,
            squares: self.squares * by * by,
            ..self
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            total: self.total + other.total,
            squares: self.squares + other.squares,
        }
    }

    pub fn mean(self) -> f64 {
        self.total / self.count
    }

    /// 0 for a single time.
    pub fn variance(self) -> f64 {
        let spread = (self.squares - self.total * self.mean()).max(0.0);
        if self.count > 1.5 {
            spread / (self.count - 1.0)
        } else {
            0.0
        }
    }

    pub fn scv(self) -> f64 {
        self.variance() / self.mean().powi(2)
    }
}

/// The time that this share of some times lies under. 0 if there are none.
pub fn quantile(times: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut times = Vec::from_iter(times);
    let Some(last) = times.len().checked_sub(1) else {
        return 0.0;
    };
    *times
        .select_nth_unstable_by((share * last as f64).round() as usize, f64::total_cmp)
        .1
}

#[cfg(test)]
mod tests {
    use super::Estimate;

    #[test]
    fn the_interval_of_an_exponential_mean_is_that_of_the_chi_square_table() {
        // 20 degrees of freedom have the quantiles 9.591 and 34.170; 200 have 162.73 and 241.06.
        for (seen, lower, upper) in [(10.0, 9.591, 34.170), (100.0, 162.73, 241.06)] {
            let Estimate { low, high, .. } = Estimate::of_mean(1.0, 1.0, seen, false);
            assert!((low * upper / (2.0 * seen) - 1.0).abs() < 2e-4, "{low}");
            assert!((high * lower / (2.0 * seen) - 1.0).abs() < 2e-4, "{high}");
        }
    }
}
