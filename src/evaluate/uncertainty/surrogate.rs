//! A ridge regression of noisy figures on some features, and what it leaves unexplained.

use nalgebra::{DMatrix, DVector};

/// The penalties that are tried, as multiples of the count of draws. The one that predicts best is kept.
const PENALTIES: [f64; 7] = [1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1.0, 1e3];
/// The leading features come from the line's own workings, so their penalty is this share of the others'.
const SHARE_FOR_LEADING: f64 = 0.01;
/// A feature that varies less than this is the same in every draw but for rounding.
const LEAST_SPREAD: f64 = 1e-9;
/// The relative variance of a ratio of two variances, times the draws, and the standard errors that count as chance.
const VARIANCE_OF_A_RATIO: f64 = 2.7;
const BY_CHANCE: f64 = 2.0;

/// What is left of a difference once all that its standard error can explain is taken off.
pub fn beyond_noise(difference: f64, error: f64) -> f64 {
    if difference.abs() > BY_CHANCE * error {
        difference * (1.0 - (BY_CHANCE * error / difference).powi(2))
    } else {
        0.0
    }
}

pub struct Surrogate {
    intercept: f64,
    slopes: Vec<f64>,
    /// For each draw, what the features miss of its true figure, with the simulation's own noise taken out.
    pub residuals: Vec<f64>,
}

impl Surrogate {
    /// `features` has a row for each draw, and `noise` is the variance that simulation adds to each figure.
    pub fn fitted(features: &[Vec<f64>], leading: usize, figures: &[f64], noise: f64) -> Self {
        let (draws, count) = (figures.len() as f64, features[0].len());
        let mut columns = DMatrix::from_fn(figures.len(), count, |draw, feature| {
            features[draw][feature]
        });
        let (mut centres, mut scales) = (Vec::new(), Vec::new());
        for mut column in columns.column_iter_mut() {
            let (centre, spread) = (column.mean(), column.variance().max(0.0).sqrt());
            let scale = if spread > LEAST_SPREAD {
                spread.recip()
            } else {
                0.0
            };
            column.apply(|value| *value = (*value - centre) * scale);
            centres.push(centre);
            scales.push(scale);
        }
        let mean = figures.iter().sum::<f64>() / draws;
        let centred = DVector::from_iterator(figures.len(), figures.iter().map(|it| it - mean));
        let (squares, products) = (columns.tr_mul(&columns), columns.tr_mul(&centred));
        let fit = |penalty: f64| {
            let mut system = squares.clone();
            for at in 0..count {
                system[(at, at)] +=
                    penalty * draws * if at < leading { SHARE_FOR_LEADING } else { 1.0 };
            }
            let inverse = system.cholesky()?.inverse();
            let slopes = &inverse * &products;
            // Each residual is scaled to what it would be in a draw that the fit had not seen.
            let freedom = 1.0 + inverse.dot(&squares);
            let residuals = (&centred - &columns * &slopes) / (1.0 - freedom / draws);
            Some((slopes, residuals, freedom))
        };
        let best = PENALTIES
            .into_iter()
            .filter_map(fit)
            .min_by(|a, b| a.1.norm().total_cmp(&b.1.norm()));
        let (slopes, residuals, freedom) =
            best.unwrap_or((DVector::zeros(count), centred.clone(), 1.0));
        let unexplained = residuals.norm_squared() / draws * (1.0 - freedom / draws);
        let by_chance = noise * (1.0 + BY_CHANCE * (VARIANCE_OF_A_RATIO / draws).sqrt());
        let real = if unexplained > by_chance {
            unexplained - noise
        } else {
            0.0
        };
        let kept = (real * draws / residuals.norm_squared().max(f64::MIN_POSITIVE)).sqrt();
        let slopes = Vec::from_iter(
            slopes
                .iter()
                .zip(scales)
                .map(|(slope, scale)| slope * scale),
        );
        Self {
            intercept: mean
                - slopes
                    .iter()
                    .zip(centres)
                    .map(|(slope, centre)| slope * centre)
                    .sum::<f64>(),
            slopes,
            residuals: residuals.iter().map(|it| kept * it).collect(),
        }
    }

    pub fn at(&self, features: &[f64]) -> f64 {
        self.intercept
            + self
                .slopes
                .iter()
                .zip(features)
                .map(|(slope, value)| slope * value)
                .sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_distr::StandardNormal;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn a_fit_finds_the_slope_and_keeps_only_the_scatter_that_is_no_noise() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        let features = Vec::from_iter((0..2000).map(|_| vec![normal(), normal(), 7.0]));
        for scatter in [0.0, 0.4] {
            let figures = Vec::from_iter(
                features
                    .iter()
                    .map(|it| 5.0 + 2.0 * it[0] + 0.3 * normal() + scatter * normal()),
            );
            let fit = Surrogate::fitted(&features, 0, &figures, 0.09);
            assert!((fit.at(&[1.0, 3.0, 7.0]) - 7.0).abs() < 0.1);
            let kept = (fit.residuals.iter().map(|it| it * it).sum::<f64>() / 2000.0).sqrt();
            assert!((kept - scatter).abs() < 0.03, "{kept}");
        }
    }
}
