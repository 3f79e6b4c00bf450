//! How long to warm up, and when to stop.

use super::Simulation;
use super::tally::{Interval, Tally};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::performance::Noise;
use crate::evaluate::scope::support;
use crate::evaluate::{Method, Performance, Settings, Termination};
use crate::line::{Allocation, Line, Moments, Series, Station};

const GROUPS: u64 = 8;
/// The effort, in the nanoseconds of `cost_per_part`, after which a line counts as one that will not settle.
const MOST_WARMING: f64 = 4e9;
const MOST_WAITING_FOR_RARE_EVENTS: f64 = 3e10;
/// The most effort between two looks at the interval.
const MOST_PER_ROUND: f64 = 2e8;

/// A station's time, leaving out breakdowns too slight to show at this precision.
fn noticeable(station: &Station, precision: f64) -> Moments {
    if station.down_per_work() < precision / 10.0 {
        station.cycle.moments()
    } else {
        station.completion()
    }
}

/// An interval means little until the rare, long times have been met often. Their rarity shows as skewness.
fn least_parts(line: &Line, precision: f64) -> f64 {
    let times = line
        .stations
        .iter()
        .map(|station| noticeable(station, precision));
    let skewness_squared = |time: Moments| time.third_central().powi(2) / time.variance().powi(3);
    let varied = times
        .chain(line.arrivals.iter().map(|gap| gap.moments()))
        .filter(|time| time.scv() > 1e-6);
    100.0 * varied.map(skewness_squared).fold(100.0, f64::max)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum WarmUp {
    /// The line forgets its start within this many parts.
    Settled {
        steps: u64,
    },
    Unsettled,
}

impl WarmUp {
    pub fn termination(self) -> Termination {
        match self {
            Self::Settled { .. } => Termination::Converged,
            Self::Unsettled => Termination::Unsettled,
        }
    }
}

impl Simulation<'_> {
    /// The parts that a deep buffer takes to forget its level. Where its sides seldom wait for each other, the level
    /// wanders too slowly for any drift to show.
    fn wandering_time(&self, allocation: &Allocation) -> f64 {
        let buffers = Series::new(self.line, allocation).places();
        let line = self.line;
        let flows = Tally::pooled(&self.tallies(0)).flow(self.line).stations;
        let time = |index: usize| {
            let (scv, waiting) = match index.checked_sub(1) {
                Some(before) => (
                    line.stations[before].completion().scv(),
                    flows[before].blocked,
                ),
                None => (
                    line.arrivals.as_ref().map_or(0.0, |gap| gap.scv()),
                    flows[0].found_full,
                ),
            };
            let variance = scv + line.stations[index].completion().scv();
            let pull = waiting.max(flows[index].starved);
            if variance > 0.0 {
                (0.3 * variance / (pull * pull)).min(f64::from(buffers[index]).powi(2) / variance)
            } else {
                0.0
            }
        };
        (0..buffers.len())
            .filter(|&index| buffers[index] >= 200)
            .map(time)
            .fold(0.0, f64::max)
    }

    /// Runs in spells that double, until one gives the same WIP as the last or the effort runs out.
    pub fn warm_up(
        &mut self,
        allocation: &Allocation,
        most_effort: f64,
        cancel: &Cancel,
    ) -> Result<WarmUp, Cancelled> {
        let stations = self
            .line
            .stations
            .iter()
            .zip(Series::new(self.line, allocation).places());
        let room: f64 = stations
            .map(|(station, &buffer)| f64::from(20 * station.machines + (8 * buffer).min(4_000)))
            .sum();
        let cycles_between_failures = (self.line.stations.iter())
            .filter(|station| station.down_per_work() > 1e-3)
            .filter_map(|station| Some(station.breakdowns.as_ref()?.mtbf / station.cycle.mean()));
        let most = most_effort
            / (self.cost_per_part * (self.replications as usize * self.allocations) as f64);
        let mut steps = cycles_between_failures
            .fold(room + 50.0, f64::max)
            .min(most / 8.0)
            .max(1.0) as u64;
        let mut earlier: Vec<f64> = Vec::new();
        loop {
            self.start_counting();
            self.advance(steps, cancel)?;
            let wip: Vec<f64> = self
                .tallies(0)
                .iter()
                .map(|tally| tally.part_time() / tally.time)
                .collect();
            let drift = Interval::of(wip.iter().zip(&earlier).map(|(now, then)| now - then));
            let has_settled = steps as f64 >= self.wandering_time(allocation)
                && drift.mean.abs()
                    <= drift
                        .half_width
                        .max(2e-3 * Interval::of(wip.iter().copied()).mean);
            if has_settled || 4.0 * steps as f64 > most {
                self.start_counting();
                return Ok(if has_settled {
                    WarmUp::Settled { steps }
                } else {
                    WarmUp::Unsettled
                });
            }
            earlier = wip;
            steps *= 2;
        }
    }

    fn performance(&self, allocation: &Allocation, parts: u64) -> Performance {
        let tallies = self.tallies(0);
        let noise = |top, bottom| Interval::ratio(&tallies, top, bottom).half_width;
        let performance = Performance::new(
            &Tally::pooled(&tallies).flow(self.line),
            self.line,
            allocation,
            Method::Simulation,
        );
        let stay = Interval::ratio(&tallies, Tally::part_time, |tally| tally.good_parts);
        Performance {
            half_width: Some(noise(|tally| tally.good_parts, |tally| tally.time)),
            parts: Some(parts),
            noise: Noise {
                wip: noise(Tally::part_time, |tally| tally.time),
                cycle_time: performance.cycle_time * stay.half_width / stay.mean,
            },
            ..performance
        }
    }
}

/// A line with no randomness repeats itself, so it runs at its ceiling or admits a simple fraction of its
/// arrivals. This finds which, from a rate measured to within `error`.
fn exact_rate(line: &Line, measured: f64, error: f64) -> Option<f64> {
    let ceiling = line.ceiling().throughput;
    let Some(gap) = line
        .arrivals
        .as_ref()
        .filter(|_| (measured - ceiling).abs() > error)
    else {
        return Some(ceiling);
    };
    let fractions = (1..=64)
        .map(f64::from)
        .map(|parts| parts / (parts / measured / gap.mean()).round() / gap.mean());
    fractions
        .into_iter()
        .find(|rate| (rate - measured).abs() <= error)
}

fn without_randomness(
    mut simulation: Simulation,
    allocation: &Allocation,
    cancel: &Cancel,
) -> Result<Performance, Cancelled> {
    let line = simulation.line;
    let warm_up = simulation.warm_up(allocation, MOST_WARMING, cancel)?;
    let steps = (2e7 / simulation.cost_per_part).clamp(2e4, 1e6) as u64;
    simulation.advance(steps, cancel)?;
    let mut flow = Tally::pooled(&simulation.tallies(0)).flow(line);
    let most_machines = line
        .stations
        .iter()
        .map(|station| station.machines)
        .max()
        .unwrap_or(1);
    let error = 2.0 * f64::from(most_machines) * flow.throughput / steps as f64;
    let exact = exact_rate(line, flow.throughput, error);
    flow.throughput = exact.unwrap_or(flow.throughput);
    flow.termination = warm_up.termination();
    let half_width = Some(if exact.is_some() { 0.0 } else { error });
    Ok(Performance {
        half_width,
        parts: Some(steps),
        ..Performance::new(&flow, line, allocation, Method::Simulation)
    })
}

/// `watch` sees the figures as they firm up.
pub fn simulate(
    line: &Line,
    allocation: &Allocation,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Performance, Cancelled> {
    let is_steady = |station: &Station| {
        station.cycle.scv() == 0.0 && !station.features().any(|feature| support(feature).is_random)
    };
    let is_steady =
        line.stations.iter().all(is_steady) && line.arrivals.iter().all(|gap| gap.scv() == 0.0);
    let mut simulation = Simulation::new(
        line,
        std::slice::from_ref(allocation),
        settings.seed,
        if is_steady { 1 } else { GROUPS },
    );
    if is_steady {
        return without_randomness(simulation, allocation, cancel);
    }
    let warm_up = simulation.warm_up(allocation, MOST_WARMING, cancel)?;
    let replications = simulation.replications as f64;
    let cost = simulation.cost_per_part;
    let warming_steps = match warm_up {
        WarmUp::Settled { steps } => steps as f64,
        WarmUp::Unsettled => 0.0,
    };
    let trusted = least_parts(line, settings.precision);
    let least = trusted
        .min(MOST_WAITING_FOR_RARE_EVENTS / cost)
        .max((4.0 * replications * warming_steps).min(MOST_WARMING / 4.0 / cost));
    let mut wanted = settings.parts.map_or(least, |parts| parts as f64);
    let mut parts = 0.0;
    loop {
        let steps = ((wanted - parts).min(MOST_PER_ROUND / cost) / replications).ceil();
        simulation.advance(steps as u64, cancel)?;
        parts += steps * replications;
        let mut performance = simulation
            .performance(allocation, parts as u64)
            .ended(warm_up.termination());
        let mut noise = performance.half_width.unwrap_or(0.0) / performance.throughput;
        let still_needed = (noise / settings.precision).powi(2);
        if parts < trusted {
            // Too short a run may have missed the rare times, so the interval allows for what they could do.
            let spread = line
                .stations
                .iter()
                .map(|station| noticeable(station, settings.precision).scv());
            noise = noise.max(2.0 * (spread.fold(0.0, f64::max) / parts).sqrt());
            performance.half_width = Some(noise * performance.throughput);
        }
        if parts >= wanted {
            if settings.parts.is_some() || still_needed <= 1.0 || still_needed.is_nan() {
                return Ok(performance);
            }
            wanted = parts * (1.1 * still_needed).clamp(1.2, 4.0);
        }
        watch(&performance);
    }
}
