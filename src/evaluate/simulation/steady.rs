//! Lines with no randomness, which repeat themselves.

use super::Simulation;
use super::events::Meter;
use super::tally::Tally;
use super::warm_up::MOST_WARMING;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::scope::support;
use crate::evaluate::{Method, Performance};
use crate::line::{Allocation, Choice, Line, Route};

/// The most parts in the repeating pattern of a line with no randomness.
const LONGEST_PATTERN: u32 = 64;
/// The effort for such a line, and the bounds of its parts.
const STEADY_EFFORT: f64 = 2e7;
const LEAST_STEADY_PARTS: f64 = 2e4;
const MOST_STEADY_PARTS: f64 = 1e6;

/// A series with no randomness repeats itself, so it runs at its ceiling or admits a simple fraction
/// of its arrivals. This finds which, from a rate measured to within `error`.
fn exact_rate(line: &Line, measured: f64, error: f64) -> Option<f64> {
    let ceiling = line.ceiling();
    if !line.is_series() {
        return None;
    }
    let Some(gap) = line
        .arrivals
        .as_ref()
        .filter(|_| (measured - ceiling).abs() > error)
    else {
        return Some(ceiling);
    };
    let fractions = (1..=LONGEST_PATTERN)
        .map(f64::from)
        .map(|parts| parts / (parts / measured / gap.mean()).round() / gap.mean());
    fractions
        .into_iter()
        .find(|rate| (rate - measured).abs() <= error)
}

/// The share by which a repeating line's throughput can be off, for a run that ends in mid-pattern.
fn pattern_error(line: &Line, steps: u64, time: f64) -> f64 {
    let at_once = line
        .stations
        .iter()
        .map(|station| station.machines * station.makes)
        .max()
        .unwrap_or(1);
    let counts = steps as f64 * Meter::of(line).counts_per_step;
    let stops = line.stations.iter().flat_map(|station| &station.stops);
    2.0 * f64::from(at_once) / counts + stops.map(|stop| stop.repair.mean() / time).sum::<f64>()
}

pub(super) fn without_randomness(
    mut simulation: Simulation,
    allocation: &Allocation,
    cancel: &Cancel,
) -> Result<Performance, Cancelled> {
    let line = simulation.line;
    let warm_up = simulation.warm_up(allocation, MOST_WARMING, cancel)?;
    let steps = (STEADY_EFFORT / simulation.cost_per_part)
        .clamp(LEAST_STEADY_PARTS, MOST_STEADY_PARTS) as u64;
    simulation.advance(steps, cancel)?;
    let tally = Tally::pooled(&simulation.tallies(0));
    let mut flow = tally.flow(line);
    let error =
        flow.throughput * pattern_error(line, steps, tally.time / simulation.replications as f64);
    let exact = exact_rate(line, flow.throughput, error);
    flow.throughput = exact.unwrap_or(flow.throughput);
    flow.termination = flow.termination.and(warm_up.termination());
    let half_width = Some(if exact.is_some() { 0.0 } else { error });
    Ok(Performance {
        half_width,
        parts: Some(steps),
        ..Performance::new(&flow, line, allocation, Method::Simulation)
    })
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
