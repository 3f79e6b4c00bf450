//! Lines with no randomness, which repeat themselves.

use crate::evaluate::scope::support;
use crate::line::{Choice, Line, Route};

/// The most parts in a pattern of arrivals that can be recognised.
const LONGEST_PATTERN: u32 = 64;
/// A rate that is known less well than this share of it is near some such pattern by chance.
const MOST_ERROR: f64 = 1e-4;

/// A series with no randomness repeats itself, so it runs at its ceiling or admits a simple fraction
/// of its arrivals. This finds which, from a rate measured to within `error`.
pub fn exact_rate(line: &Line, measured: f64, error: f64) -> Option<f64> {
    let ceiling = line.is_series().then(|| line.ceiling())?;
    let Some(gap) = &line.arrivals else {
        return Some(ceiling);
    };
    let fractions = (1..=LONGEST_PATTERN)
        .map(f64::from)
        .map(|parts| parts / (parts / measured / gap.mean()).round() / gap.mean());
    let mut simple = [ceiling].into_iter().chain(fractions);
    simple.find(|rate| error <= MOST_ERROR * measured && (rate - measured).abs() <= error)
}

/// Whether nothing in the line is left to chance.
pub fn is_steady(line: &Line) -> bool {
    let of_stations = line.stations.iter().flat_map(|station| {
        station
            .stops
            .iter()
            .map(|stop| &stop.repair)
            .chain([&station.cycle])
    });
    let draws = |route: &Route| route.choice == Choice::Drawn && route.ways.len() > 1;
    of_stations
        .chain(&line.arrivals)
        .all(|time| time.scv() == 0.0)
        && !line
            .features()
            .any(|(_, feature)| support(feature).is_random)
        && !line.layout.routes.iter().any(draws)
}
