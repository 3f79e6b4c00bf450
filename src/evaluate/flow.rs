//! What a method works out, and the totals that follow from it.

use super::Termination;
use crate::line::Line;

/// What a method works out for one station.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StationFlow {
    pub mean_parts: f64,
    pub blocked: f64,
    pub starved: f64,
    pub found_full: f64,
}

/// What a method works out for a line, or for its first few stations.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub throughput: f64,
    pub stations: Vec<StationFlow>,
    pub termination: Termination,
}

/// The figures that a search compares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub throughput: f64,
    pub wip: f64,
    pub cycle_time: f64,
    pub blocking: f64,
    pub termination: Termination,
}

impl Flow {
    /// The rate of parts entering each station.
    pub fn entering(&self, line: &Line) -> Vec<f64> {
        let mut rates = vec![0.0; self.stations.len()];
        let mut rate = self.throughput;
        for (entering, station) in rates.iter_mut().zip(&line.stations).rev() {
            rate /= 1.0 - station.scrap;
            *entering = rate;
        }
        rates
    }

    pub fn totals(&self, line: &Line) -> Totals {
        let buffered = &self.stations[line.first_buffer()..];
        let times = self
            .stations
            .iter()
            .zip(self.entering(line))
            .map(|(flow, rate)| flow.mean_parts / rate);
        let cycle_time: f64 = times.sum();
        let soundness = if self.throughput > 0.0 && cycle_time.is_finite() {
            Termination::Converged
        } else {
            Termination::Degenerate
        };
        Totals {
            throughput: self.throughput,
            wip: self.stations.iter().map(|flow| flow.mean_parts).sum(),
            cycle_time,
            blocking: buffered.iter().fold(0.0, |sum, flow| sum + flow.found_full)
                / buffered.len().max(1) as f64,
            termination: self.termination.and(soundness),
        }
    }
}
