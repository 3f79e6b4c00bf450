//! The instant estimate of a line that no decomposition models: one short run, event by event.
//!
//! Its length and its random numbers depend on the line alone, so that the difference between two
//! allocations is far surer than the figure of either.

use super::audit::audit;
use super::draws::Laws;
use super::engine::Engine;
use super::events::{Events, Meter};
use super::figures::{Allowances, measured};
use super::rare_times::RareTimes;
use super::rhythm::{Reach, Rhythm};
use super::tally::Tally;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::{Doubt, Method, Performance, Totals};
use crate::line::{Allocation, Line};

/// The standard error that a run aims at, as a share of the throughput.
const WANTED_ERROR: f64 = 0.008;
/// The share of the stations' summed variance that shows in the line's output.
const VARIANCE_PASSED_ON: f64 = 0.3;
/// Nanoseconds that a run may take, unless that leaves it under its least steps.
const MOST_EFFORT: f64 = 1.5e7;
const LEAST_STEPS: f64 = 4e3;
/// It may take this long to go through a slow rhythm this many times.
const MOST_FOR_RHYTHM: f64 = 6e7;
const RHYTHMS: f64 = 8.0;
/// The run is counted in stretches, whose spread gives its interval.
const STRETCHES: u64 = 16;
/// Stretches that go before them, and are not counted.
const WARMING_STRETCHES: u64 = 2;
const LEAST_FOR_AN_INTERVAL: usize = 4;
/// The share of the throughput that does not matter to an estimate.
const PRECISION: f64 = 0.02;

#[derive(Clone)]
pub struct ShortRun {
    laws: Laws,
    meter: Meter,
    reach: Reach,
    /// For any allocation.
    rhythm: Rhythm,
    /// Those that are counted.
    steps: u64,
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
        let affordable = steps.max(MOST_FOR_RHYTHM / meter.cost_per_step);
        // A stop that counts cycles can be allowed for, so it is met only where that costs nothing.
        let reach = Reach::new(steps / RHYTHMS, PRECISION).filling_within(affordable / RHYTHMS);
        let rhythm = Rhythm::of(line, &[], reach);
        let steps = steps.max((RHYTHMS * rhythm.fill + STRETCHES as f64).min(affordable));
        Self {
            laws: Laws::default(),
            meter: Meter::of(&rhythm.as_simulated(line)),
            reach,
            steps: rhythm.whole(steps as u64 / STRETCHES * STRETCHES),
            rhythm,
        }
    }

    /// Nanoseconds.
    pub fn cost(&self) -> f64 {
        self.meter.cost_per_step * self.steps_of(WARMING_STRETCHES + STRETCHES) as f64
    }

    fn steps_of(&self, stretches: u64) -> u64 {
        stretches * self.steps / STRETCHES
    }

    fn stretches(
        &self,
        line: &Line,
        allocation: &Allocation,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Vec<Tally>, Cancelled> {
        let mut events = Events::new(
            &self.rhythm.as_simulated(line),
            std::slice::from_ref(allocation),
            self.meter,
            &self.laws,
            seed,
        );
        let mut tallies = Vec::new();
        for stretch in 0..WARMING_STRETCHES + STRETCHES {
            cancel.check()?;
            events.start_counting();
            events.advance(self.steps_of(stretch + 1) - self.steps_of(stretch));
            tallies.extend(events.tallies(0));
        }
        (tallies.iter_mut()).for_each(|tally| self.rhythm.allow_for_skipped_stops(tally));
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
        let parts = self.steps_of(tallies.len() as u64);
        let rhythm = Rhythm::of(line, std::slice::from_ref(allocation), self.reach);
        let allowances = Allowances {
            rare_times: &RareTimes::of(line, PRECISION),
            blur: rhythm.blur(parts, 1.0, false),
            blurs_comparisons: rhythm.is_slow(),
            usual: None,
        };
        let method = Method::ShortSimulation;
        let figures = measured(tallies, line, allocation, method, parts, allowances);
        let tolerance = PRECISION.max(figures.half_width.unwrap_or(0.0) / figures.throughput);
        let is_unwarmed = rhythm.fill > self.steps_of(WARMING_STRETCHES) as f64;
        let parts = RHYTHMS * rhythm.fill.max(self.steps as f64);
        let unwarmed = (rhythm.slowest().filter(|_| is_unwarmed))
            .map(|(slowest, _)| Doubt::Unwarmed { slowest, parts });
        let breach = || {
            audit(line, allocation, tallies, tolerance).map(|found| Doubt::Breach { found, parts })
        };
        figures.judged(unwarmed.or_else(breach), line)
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
