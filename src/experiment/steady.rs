//! Lines with no randomness, which repeat themselves.

use crate::model::Model;

/// The most parts in a pattern of arrivals that can be recognised.
const LONGEST_PATTERN: u32 = 64;
/// A rate that is known less well than this share of it is near some such pattern by chance.
const MOST_ERROR: f64 = 1e-4;

/// A series with no randomness repeats itself, so it runs at its ceiling or admits a simple fraction
/// of its arrivals. This finds which, from a rate measured to within `error`.
pub fn exact_rate(model: &Model, measured: f64, error: f64) -> Option<f64> {
    let ceiling = model.is_series.then_some(model.ceiling)?;
    let Some(gap) = &model.arrivals else {
        return Some(ceiling);
    };
    let fractions = (1..=LONGEST_PATTERN)
        .map(f64::from)
        .map(|parts| parts / (parts / measured / gap.mean()).round() / gap.mean());
    let mut simple = [ceiling].into_iter().chain(fractions);
    simple.find(|rate| error <= MOST_ERROR * measured && (rate - measured).abs() <= error)
}
