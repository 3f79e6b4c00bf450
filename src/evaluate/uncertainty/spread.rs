//! The range of a line's true throughput, and the inputs that most of it comes from.

use serde::Serialize;

use super::draws::{Contestant, Draws, latin_hypercube};
use crate::cancel::{Cancel, Cancelled};
use crate::figures::{Method, Performance};
use crate::line::{Line, UncertainInput};
use crate::ordering::Order;
use crate::tuning::risk;

const LEAST_DRAWS: usize = 128;
/// The surrogate is asked about so many inputs in all, in so many draws at least and at most.
const INPUTS_IN_ALL: usize = 500_000;
const LEAST_ASKED: usize = 2_048;
const MOST_ASKED: usize = 16_384;
/// Chance gives an input a share of about two over the draws, and seldom this many.
const SHARE_BY_CHANCE: f64 = 12.0;
/// A smaller correction of the runs' level is not worth a mark.
const SLIGHT_SHIFT: f64 = 0.005;

/// The middle 95% of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Range {
    pub low: f64,
    pub median: f64,
    pub high: f64,
}

impl Range {
    pub fn of(mut values: Vec<f64>) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        let [low, median, high] = [0.025, 0.5, 0.975].map(|share| {
            let place = (share * values.len() as f64 - 0.5).clamp(0.0, (values.len() - 1) as f64);
            let [below, above] = [place.floor(), place.ceil()].map(|at| values[at as usize]);
            below + place.fract() * (above - below)
        });
        Self { low, median, high }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Share {
    pub input: UncertainInput,
    /// Of the variance of the throughput.
    pub share: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Spread {
    pub throughput: Range,
    /// The largest share first.
    pub ranking: Vec<Share>,
    /// The lines that were simulated.
    pub draws: usize,
    /// A short simulation where the runs were too short for the line, and had to be set to its known throughput.
    pub method: Method,
}

/// What each input explains alone, by its slope and its curve. What two do only together is shared out among all.
fn shares(deviations: &[Vec<f64>], throughputs: &[f64]) -> Vec<f64> {
    let count = throughputs.len() as f64;
    let mean = throughputs.iter().sum::<f64>() / count;
    let variance = throughputs
        .iter()
        .map(|it| (it - mean).powi(2))
        .sum::<f64>()
        / count;
    let mut sums = vec![[0.0; 2]; deviations[0].len()];
    for (draw, throughput) in deviations.iter().zip(throughputs) {
        for ([slope, curve], deviation) in sums.iter_mut().zip(draw) {
            *slope += (throughput - mean) * deviation / count;
            *curve += (throughput - mean) * (deviation * deviation - 1.0) / count;
        }
    }
    let found = Vec::from_iter(sums.iter().map(|[slope, curve]| {
        ((slope * slope + curve * curve / 2.0) / variance).max(0.0) - 2.0 / count
    }));
    let clear = Vec::from_iter(found.iter().map(|&it| {
        if it > SHARE_BY_CHANCE / count {
            it
        } else {
            0.0
        }
    }));
    let all = found
        .iter()
        .sum::<f64>()
        .max(clear.iter().sum())
        .max(f64::MIN_POSITIVE);
    clear.iter().map(|it| it / all).collect()
}

/// `figures` are the line's, with its inputs as they are given. `share` is of the usual effort. `None` where nothing is uncertain.
pub fn spread(
    line: &Line,
    figures: &Performance,
    share: f64,
    seed: u64,
    cancel: &Cancel,
) -> Result<Option<Spread>, Cancelled> {
    let own = Contestant {
        line,
        allocations: vec![figures.allocation.clone()],
    };
    let Some(draws) = Draws::simulated(&[own], LEAST_DRAWS, share * risk::DRAWS, seed, cancel)?
    else {
        return Ok(None);
    };
    let (surrogate, shift) = draws.of_today(figures.throughput);
    let inputs = &draws.features.inputs;
    let deviations = latin_hypercube(
        inputs.len(),
        (INPUTS_IN_ALL / inputs.len()).clamp(LEAST_ASKED, MOST_ASKED),
        seed,
    );
    let fitted = Vec::from_iter(
        deviations
            .iter()
            .map(|it| surrogate.at(&draws.features.of(it)) + shift),
    );
    // Each takes the residual of a simulated draw of about its own rank, since a fit errs most at the ends.
    let mut simulated = Vec::from_iter(
        draws
            .rows
            .iter()
            .map(|row| surrogate.at(row))
            .zip(&surrogate.residuals),
    );
    simulated.order_by(|a, b| a.0.total_cmp(&b.0));
    let mut ranked = fitted.clone();
    ranked.sort_unstable_by(f64::total_cmp);
    let scattered = ranked
        .iter()
        .enumerate()
        .map(|(rank, it)| libm::exp(it + simulated[rank * simulated.len() / ranked.len()].1));
    let shares = shares(
        &deviations,
        &Vec::from_iter(fitted.into_iter().map(libm::exp)),
    );
    let mut ranking = Vec::from_iter(
        inputs
            .iter()
            .cloned()
            .zip(shares)
            .map(|(input, share)| Share { input, share }),
    );
    ranking.order_by(|a, b| b.share.total_cmp(&a.share));
    Ok(Some(Spread {
        throughput: Range::of(scattered.collect()),
        ranking,
        draws: draws.rows.len(),
        method: if draws.is_warm && shift.abs() < SLIGHT_SHIFT && figures.converged {
            Method::Simulation
        } else {
            Method::ShortSimulation
        },
    }))
}
