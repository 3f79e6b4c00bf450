//! Means of independent replications, and how sure they are.

/// The 97.5% point of Student's t, as a series in one over the degrees of freedom. It is within
/// 0.2% from 8 of them.
const STUDENT_975: [f64; 3] = [1.96, 2.37, 3.1];

/// A mean of independent values, with half its 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    pub mean: f64,
    pub half_width: f64,
}

impl Interval {
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let count = values.clone().count() as f64;
        let mean = values.clone().sum::<f64>() / count;
        let variance = values.map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
        let freedom = count - 1.0;
        let [normal, first, second] = STUDENT_975;
        let quantile = normal + first / freedom + second / freedom.powi(2);
        Self {
            mean,
            half_width: quantile * (variance / count).sqrt(),
        }
    }

    /// The ratio of two sums over replications.
    pub fn ratio<T>(replications: &[T], top: fn(&T) -> f64, bottom: fn(&T) -> f64) -> Self {
        let total: f64 = replications.iter().map(bottom).sum();
        let mean = replications.iter().map(top).sum::<f64>() / total;
        let residuals = Self::of(replications.iter().map(|it| top(it) - mean * bottom(it)));
        Self {
            mean,
            half_width: residuals.half_width * replications.len() as f64 / total,
        }
    }
}

/// The half width of the difference between two runs' means. Replications are paired where there
/// are as many of each.
pub fn gap_between(own: &[f64], other: &[f64]) -> f64 {
    if own.len() == other.len() {
        return Interval::of(own.iter().zip(other).map(|(own, its)| own - its)).half_width;
    }
    let noise = |values: &[f64]| Interval::of(values.iter().copied()).half_width;
    noise(own).hypot(noise(other))
}
