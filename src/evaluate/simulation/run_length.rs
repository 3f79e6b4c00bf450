//! How long to run, and the figures at the end.

use super::Simulation;
use super::events::Standing;
use super::luck::{LEAST_ROUNDS, Luck};
use super::steady::{is_steady, without_randomness};
use super::tally::{Interval, Tally, residuals};
use super::warm_up::{MOST_WARMING, WarmUp};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::performance::Noise;
use crate::evaluate::{Method, Performance, Settings};
use crate::line::{Allocation, Line, Moments, Station};

/// What a run may spend to meet rare, long times often.
const MOST_WAITING_FOR_RARE_EVENTS: f64 = 3e10;
/// The most effort between two looks at the interval.
const MOST_PER_ROUND: f64 = 2e8;
/// WIP and the shares of time keep their luck, so a run is not cut short by more than this, squared.
const MOST_GAIN_FROM_LUCK: f64 = 2.5;
/// A run goes on until WIP is known to this many times the precision, while it costs no more than this.
const WIP_LEEWAY: f64 = 4.0;
const MOST_FOR_WIP: f64 = 2e8;
/// Down time of the precision over this does not show.
const UNNOTICED: f64 = 10.0;
/// Below this scv a skewness is only rounding.
const LEAST_SKEWED_SCV: f64 = 1e-6;
/// A mean is close to normal after some multiple of the squared skewness, and this one is generous.
const PARTS_PER_SQUARED_SKEWNESS: f64 = 100.0;
const LEAST_PARTS: f64 = 1e4;
/// A run counts this many times its last spell of warm-up, within the warm-up's effort over the
/// same.
const RUN_PER_WARM_UP: f64 = 4.0;
/// A layout's warm-up is set by its rarest stop, and a small change to it takes only this share of that.
const RESETTLING: f64 = 0.25;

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
pub(super) fn least_parts(line: &Line, precision: f64) -> f64 {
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
            residuals: residuals(tallies),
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
        if performance.half_width < Some(noise * performance.throughput) {
            performance.half_width = Some(noise * performance.throughput);
            performance.noise.residuals.clear();
        }
    }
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
        Simulation::groups_for(line, allocation, if is_steady { 1 } else { u64::MAX }),
    );
    if is_steady {
        let performance = without_randomness(simulation, allocation, cancel)?;
        return Ok(Simulated {
            performance,
            settled: None,
        });
    }
    let most_warming = simulation
        .most_warming(allocation)
        .min(settings.most_effort);
    let warm_up = simulation.warm_up(allocation, most_warming, cancel)?;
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
    // Lengths are powers of two, so that like allocations mostly meet the very same parts.
    let mut wanted = match settings.parts {
        Some(parts) => parts.div_ceil(simulation.replications),
        None => ((least / replications).ceil() as u64).next_power_of_two(),
    };
    let most = (settings.most_effort / cost / replications).max(1.0) as u64;
    wanted = wanted.min(most);
    let mut done = 0;
    let mut luck = Luck::new(simulation.tallies(0));
    let rounds = if luck.is_some() { LEAST_ROUNDS } else { 1 };
    let longest_round = (MOST_PER_ROUND / cost / replications).ceil() as u64;
    loop {
        let steps = (wanted - done)
            .min(wanted.div_ceil(rounds))
            .min(longest_round);
        simulation.advance(steps, cancel)?;
        done += steps;
        let parts = done as f64 * replications;
        let tallies = simulation.tallies(0);
        let mut performance =
            measured(&tallies, line, allocation, Method::Simulation, parts as u64)
                .ended(warm_up.termination());
        let noise_with_luck = performance.half_width.unwrap_or(0.0) / performance.throughput;
        luck.iter_mut()
            .for_each(|luck| luck.observe(&tallies, steps as f64));
        // Stops that a short run has hardly met would mislead the regression.
        if let Some(usual) = luck
            .as_ref()
            .filter(|_| parts >= trusted)
            .and_then(Luck::taken_out)
        {
            performance.throughput = usual.throughput.mean;
            performance.half_width = Some(usual.throughput.half_width);
            performance.noise.residuals = usual.residuals;
        }
        let noise = performance.half_width.unwrap_or(0.0) / performance.throughput;
        let still_needed =
            (noise.max(noise_with_luck / MOST_GAIN_FROM_LUCK) / settings.precision).powi(2);
        allow_for_rare_times(&mut performance, line, parts, settings.precision);
        if done >= wanted {
            let is_wip_rough = 2.0 * parts * cost <= MOST_FOR_WIP
                && performance.noise.wip > WIP_LEEWAY * settings.precision * performance.wip;
            if settings.parts.is_some()
                || wanted > most / 2
                || !(still_needed > 1.0 || is_wip_rough)
            {
                let settled = Some(Settled {
                    simulation,
                    warming_steps: warming_steps * if line.is_series() { 1.0 } else { RESETTLING },
                });
                return Ok(Simulated {
                    performance,
                    settled,
                });
            }
            wanted *= 2;
        }
        watch(&performance);
    }
}
