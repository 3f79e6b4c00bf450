//! The instant estimate of a line that no decomposition models: one short run, event by event.
//!
//! Its length and its random numbers depend on the line alone, so that the difference between two
//! allocations is far surer than the figure of either.

use super::draws::Laws;
use super::engine::Engine;
use super::events::{Events, Meter};
use super::run_length::{allow_for_rare_times, measured};
use super::tally::Tally;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::{Method, Performance, Totals};
use crate::line::{Allocation, Line};

/// The standard error that a run aims at, as a share of the throughput.
const WANTED_ERROR: f64 = 0.008;
/// The share of the stations' summed variance that shows in the line's output.
const VARIANCE_PASSED_ON: f64 = 0.3;
/// Nanoseconds that a run may take, unless that leaves it under its least steps.
const MOST_EFFORT: f64 = 1.5e7;
const LEAST_STEPS: f64 = 4e3;
/// The run is counted in stretches, whose spread gives its interval.
const STRETCHES: u64 = 16;
/// Stretches that go before them, and are not counted.
const WARMING_STRETCHES: u64 = 2;
const LEAST_FOR_AN_INTERVAL: usize = 4;
/// Stops that lose less than a tenth of this share do not widen the interval.
const PRECISION: f64 = 0.02;

#[derive(Clone)]
pub struct ShortRun {
    laws: Laws,
    meter: Meter,
    stretch: u64,
}

impl ShortRun {
    pub fn of(line: &Line) -> Self {
        let meter = Meter::of(line);
        let rates = line.rates_at_ceiling();
        let busiest = rates.cycles[rates.busiest()];
        let of_stations = line
            .stations
            .iter()
            .zip(&rates.cycles)
            .map(|(station, &cycles)| {
                cycles * busiest / station.capacity().powi(2) * station.completion().scv()
            });
        let variance = of_stations.sum::<f64>() * VARIANCE_PASSED_ON
            + line.arrivals.as_ref().map_or(0.0, |gap| gap.scv());
        let steps = (variance / WANTED_ERROR.powi(2))
            .min(MOST_EFFORT / meter.cost_per_step)
            .max(LEAST_STEPS);
        Self {
            laws: Laws::default(),
            meter,
            stretch: steps as u64 / STRETCHES,
        }
    }

    /// Nanoseconds.
    pub fn cost(&self) -> f64 {
        self.meter.cost_per_step * ((WARMING_STRETCHES + STRETCHES) * self.stretch) as f64
    }

    fn stretches(
        &self,
        line: &Line,
        allocation: &Allocation,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Vec<Tally>, Cancelled> {
        let mut events = Events::new(
            line,
            std::slice::from_ref(allocation),
            self.meter,
            &self.laws,
            seed,
        );
        let mut tallies = Vec::new();
        for _ in 0..WARMING_STRETCHES + STRETCHES {
            cancel.check()?;
            events.start_counting();
            events.advance(self.stretch);
            tallies.extend(events.tallies(0));
        }
        Ok(tallies.split_off(WARMING_STRETCHES as usize))
    }

    pub fn totals(
        &self,
        line: &Line,
        allocation: &Allocation,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Totals, Cancelled> {
        let tallies = self.stretches(line, allocation, seed, cancel)?;
        Ok(Tally::pooled(&tallies).flow(line).totals(line))
    }

    fn figures(&self, tallies: &[Tally], line: &Line, allocation: &Allocation) -> Performance {
        let parts = self.stretch * tallies.len() as u64;
        let mut performance = measured(tallies, line, allocation, Method::ShortSimulation, parts);
        allow_for_rare_times(&mut performance, line, parts as f64, PRECISION);
        performance
    }

    pub fn performance(
        &self,
        line: &Line,
        allocation: &Allocation,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Performance, Cancelled> {
        Ok(self.figures(
            &self.stretches(line, allocation, seed, cancel)?,
            line,
            allocation,
        ))
    }

    /// The figures after each stretch, from the first that has an interval.
    pub fn settling(
        &self,
        line: &Line,
        allocation: &Allocation,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Vec<Performance>, Cancelled> {
        let tallies = self.stretches(line, allocation, seed, cancel)?;
        let so_far = |count: usize| self.figures(&tallies[..count], line, allocation);
        Ok((LEAST_FOR_AN_INTERVAL..=tallies.len())
            .map(so_far)
            .collect())
    }
}
