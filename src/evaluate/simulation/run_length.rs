//! How long to run, and the figures at the end.

use super::Simulation;
use super::tally::{Interval, Tally};
use super::warm_up::WarmUp;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::performance::Noise;
use crate::evaluate::scope::support;
use crate::evaluate::{Method, Performance, Settings};
use crate::line::{Allocation, Line, Moments, Station};

/// Groups of replications: enough for a sound interval, and to share among the cores.
const GROUPS: u64 = 8;
/// The effort, in the nanoseconds of `cost_per_part`, after which a line counts as one that will
/// not settle.
const MOST_WARMING: f64 = 4e9;
/// What a run may spend to meet rare, long times often.
const MOST_WAITING_FOR_RARE_EVENTS: f64 = 3e10;
/// The most effort between two looks at the interval.
const MOST_PER_ROUND: f64 = 2e8;
/// Down time of the precision over this does not show.
const UNNOTICED: f64 = 10.0;
/// Below this scv a skewness is only rounding.
const LEAST_SKEWED_SCV: f64 = 1e-6;
/// A mean is close to normal after some multiple of the squared skewness, and this one is generous.
const PARTS_PER_SQUARED_SKEWNESS: f64 = 100.0;
const LEAST_PARTS: f64 = 1e4;
/// The most parts in the repeating pattern of a line with no randomness.
const LONGEST_PATTERN: u32 = 64;
/// The effort for such a line, and the bounds of its parts.
const STEADY_EFFORT: f64 = 2e7;
const LEAST_STEADY_PARTS: f64 = 2e4;
const MOST_STEADY_PARTS: f64 = 1e6;
/// A run counts this many times its last spell of warm-up, within the warm-up's effort over the
/// same.
const RUN_PER_WARM_UP: f64 = 4.0;
/// A run that is too short grows to this much more than it seems to need, within these factors.
const OVERSHOOT: f64 = 1.1;
const LEAST_GROWTH: f64 = 1.2;
const MOST_GROWTH: f64 = 4.0;

/// A station's time, leaving out breakdowns too slight to show at this precision.
fn noticeable(station: &Station, precision: f64) -> Moments {
    if station.down_per_work() < precision / UNNOTICED {
        station.cycle.moments()
    } else {
        station.completion()
    }
}

/// An interval means little until the rare, long times have been met often. Their rarity shows as
/// skewness.
fn least_parts(line: &Line, precision: f64) -> f64 {
    let times = line
        .stations
        .iter()
        .map(|station| noticeable(station, precision));
    let skewness_squared = |time: Moments| time.third_central().powi(2) / time.variance().powi(3);
    let varied = times
        .chain(line.arrivals.iter().map(|gap| gap.moments()))
        .filter(|time| time.scv() > LEAST_SKEWED_SCV);
    let squared = varied.map(skewness_squared).fold(0.0, f64::max);
    (PARTS_PER_SQUARED_SKEWNESS * squared).max(LEAST_PARTS)
}

impl Simulation<'_> {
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

/// A line with no randomness repeats itself, so it runs at its ceiling or admits a simple fraction
/// of its arrivals. This finds which, from a rate measured to within `error`.
fn exact_rate(line: &Line, measured: f64, error: f64) -> Option<f64> {
    let ceiling = line.ceiling().throughput;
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

fn without_randomness(
    mut simulation: Simulation,
    allocation: &Allocation,
    cancel: &Cancel,
) -> Result<Performance, Cancelled> {
    let line = simulation.line;
    let warm_up = simulation.warm_up(allocation, MOST_WARMING, cancel)?;
    let steps = (STEADY_EFFORT / simulation.cost_per_part)
        .clamp(LEAST_STEADY_PARTS, MOST_STEADY_PARTS) as u64;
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

/// A simulation that has given its figures, and can go on.
pub struct Settled<'a> {
    pub simulation: Simulation<'a>,
    /// The parts within which a replication forgets its start.
    pub warming_steps: f64,
}

pub struct Simulated<'a> {
    pub performance: Performance,
    /// `None` for a line with no randomness.
    pub settled: Option<Settled<'a>>,
}

/// `watch` sees the figures as they firm up.
pub fn simulate<'a>(
    line: &'a Line,
    allocation: &Allocation,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Simulated<'a>, Cancelled> {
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
        let performance = without_randomness(simulation, allocation, cancel)?;
        return Ok(Simulated {
            performance,
            settled: None,
        });
    }
    let warm_up = simulation.warm_up(allocation, MOST_WARMING, cancel)?;
    let replications = simulation.replications as f64;
    let cost = simulation.cost_per_part;
    let warming_steps = match warm_up {
        WarmUp::Settled { steps } => steps as f64,
        WarmUp::Unsettled { .. } => 0.0,
    };
    let trusted = least_parts(line, settings.precision);
    let least = trusted.min(MOST_WAITING_FOR_RARE_EVENTS / cost).max(
        (RUN_PER_WARM_UP * replications * warming_steps).min(MOST_WARMING / RUN_PER_WARM_UP / cost),
    );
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
            // Too short a run may have missed the rare times, so the interval allows for what they
            // could do.
            let spread = line
                .stations
                .iter()
                .map(|station| noticeable(station, settings.precision).scv());
            noise = noise.max(2.0 * (spread.fold(0.0, f64::max) / parts).sqrt());
            performance.half_width = Some(noise * performance.throughput);
        }
        if parts >= wanted {
            if settings.parts.is_some() || still_needed <= 1.0 || still_needed.is_nan() {
                let settled = Some(Settled {
                    simulation,
                    warming_steps,
                });
                return Ok(Simulated {
                    performance,
                    settled,
                });
            }
            wanted = parts * (OVERSHOOT * still_needed).clamp(LEAST_GROWTH, MOST_GROWTH);
        }
        watch(&performance);
    }
}
