//! How long to run, and the figures at the end.

use super::Simulation;
use super::events::{Meter, Standing};
use super::luck::{LEAST_ROUNDS, Luck};
use super::tally::{Interval, Tally};
use super::warm_up::WarmUp;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::performance::Noise;
use crate::evaluate::scope::support;
use crate::evaluate::{Method, Performance, Settings};
use crate::line::{Allocation, Choice, Line, Moments, Route, Station};

/// Groups of replications: enough for a sound interval, and to share among the cores.
const GROUPS: u64 = 8;
/// The effort, in the nanoseconds of `cost_per_part`, after which a line counts as one that will
/// not settle.
const MOST_WARMING: f64 = 4e9;
/// What a run may spend to meet rare, long times often.
const MOST_WAITING_FOR_RARE_EVENTS: f64 = 3e10;
/// The most effort between two looks at the interval.
const MOST_PER_ROUND: f64 = 2e8;
/// WIP and the shares of time keep their luck, so a run is not cut short by more than this, squared.
const MOST_GAIN_FROM_LUCK: f64 = 2.5;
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
/// A layout's warm-up is set by its rarest stop, and a small change to it takes only this share of that.
const RESETTLING: f64 = 0.25;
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
    let skewness_squared = |time: Moments| {
        if time.scv() > LEAST_SKEWED_SCV {
            time.third_central().powi(2) / time.variance().powi(3)
        } else {
            0.0
        }
    };
    let stations = line.stations.iter().zip(Standing::of_each(line));
    let of_stations = stations
        .filter(|(_, standing)| standing.load > precision)
        .map(|(station, standing)| {
            skewness_squared(noticeable(station, precision / standing.load))
                * standing.steps_per_cycle
        });
    let of_arrivals = line
        .arrivals
        .iter()
        .map(|gap| skewness_squared(gap.moments()));
    let squared = of_stations.chain(of_arrivals).fold(0.0, f64::max);
    (PARTS_PER_SQUARED_SKEWNESS * squared).max(LEAST_PARTS)
}

/// The figures of independent runs, or of the long stretches of one.
pub(super) fn measured(
    tallies: &[Tally],
    line: &Line,
    allocation: &Allocation,
    method: Method,
    parts: u64,
) -> Performance {
    let noise = |top, bottom| Interval::ratio(tallies, top, bottom).half_width;
    let performance =
        Performance::new(&Tally::pooled(tallies).flow(line), line, allocation, method);
    let stay = Interval::ratio(tallies, Tally::part_time, |tally| tally.good_parts);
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

/// Too short a run may have missed the rare times, so its interval allows for what they could do.
pub(super) fn allow_for_rare_times(
    performance: &mut Performance,
    line: &Line,
    parts: f64,
    precision: f64,
) {
    if parts < least_parts(line, precision) {
        let stations = line.stations.iter().zip(Standing::of_each(line));
        let spread = stations.map(|(station, standing)| {
            noticeable(station, precision).scv() * standing.steps_per_cycle * standing.load.powi(2)
        });
        let noise = 2.0 * (spread.fold(0.0, f64::max) / parts).sqrt();
        performance.half_width = performance
            .half_width
            .map(|measured| measured.max(noise * performance.throughput));
    }
}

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

/// A simulation that has given its figures, and can go on.
pub struct Settled<'a> {
    pub simulation: Simulation<'a>,
    /// The parts within which a replication settles again after a small change.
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
    let is_steady = is_steady(line);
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
    let mut luck = Luck::new(simulation.tallies(0));
    let rounds = if luck.is_some() { LEAST_ROUNDS } else { 1.0 };
    loop {
        let round = (wanted / rounds).min(MOST_PER_ROUND / cost);
        let steps = ((wanted - parts).min(round) / replications).ceil();
        simulation.advance(steps as u64, cancel)?;
        parts += steps * replications;
        let tallies = simulation.tallies(0);
        let mut performance =
            measured(&tallies, line, allocation, Method::Simulation, parts as u64)
                .ended(warm_up.termination());
        let noise_with_luck = performance.half_width.unwrap_or(0.0) / performance.throughput;
        luck.iter_mut()
            .for_each(|luck| luck.observe(&tallies, steps));
        // Stops that a short run has hardly met would mislead the regression.
        if let Some(throughput) = luck
            .as_ref()
            .filter(|_| parts >= trusted)
            .and_then(Luck::throughput)
        {
            performance.throughput = throughput.mean;
            performance.half_width = Some(throughput.half_width);
        }
        let noise = performance.half_width.unwrap_or(0.0) / performance.throughput;
        let still_needed =
            (noise.max(noise_with_luck / MOST_GAIN_FROM_LUCK) / settings.precision).powi(2);
        allow_for_rare_times(&mut performance, line, parts, settings.precision);
        if parts >= wanted {
            if settings.parts.is_some() || still_needed <= 1.0 || still_needed.is_nan() {
                let settled = Some(Settled {
                    simulation,
                    warming_steps: warming_steps * if line.is_series() { 1.0 } else { RESETTLING },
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
