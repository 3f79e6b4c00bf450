//! Long times that come seldom and at random, which a run must meet often before its interval means
//! much. Their rarity shows as skewness.

use crate::figures::Slowest;
use crate::line::Moments;
use crate::model::{CompiledStation, Influence, Model};

/// Down time of the precision over this is not worth waiting for.
const UNNOTICED: f64 = 10.0;
/// Such a stop is counted as an error until a run can expect it this often.
const OFTEN: f64 = 20.0;
/// Below this scv a skewness is only rounding.
const LEAST_SKEWED_SCV: f64 = 1e-6;
/// A mean is close to normal after some multiple of the squared skewness, and this one is generous.
const PARTS_PER_SQUARED_SKEWNESS: f64 = 100.0;
/// Control variates need only this share of those parts, which is a few dozen of a rare stop.
const SHARE_FOR_CONTROLS: f64 = 0.1;
const LEAST_PARTS: f64 = 1e4;
/// A station that parts are drawn to less often than this has its visits among the rare times.
const SELDOM_VISITED: f64 = 32.0;

/// A station's time, in a run's steps.
#[derive(Clone, Copy)]
struct Varying {
    station: usize,
    /// The parts after which its mean is close to normal.
    trusted: f64,
    /// The squared error of the throughput, times the parts.
    spread: f64,
    /// The share of the throughput that is at stake if its long times are never met.
    at_stake: f64,
    /// The steps that about three of its long times take.
    tail: f64,
}

#[derive(Clone, Copy)]
struct Unnoticed {
    steps_between: f64,
    loss: f64,
}

#[derive(Clone)]
pub struct RareTimes {
    varying: Vec<Varying>,
    unnoticed: Vec<Unnoticed>,
    /// Shorter runs have not met the rare times often enough for their own spread to tell.
    pub trusted: f64,
}

fn squared_skewness(time: Moments) -> f64 {
    if time.scv() > LEAST_SKEWED_SCV {
        time.third_central().powi(2) / time.variance().powi(3)
    } else {
        0.0
    }
}

impl RareTimes {
    pub fn of(model: &Model, precision: f64) -> Self {
        let draws_ways = model.stations.iter().any(CompiledStation::draws_its_way);
        let (mut varying, mut unnoticed) = (Vec::new(), Vec::new());
        for station in &model.stations {
            let Influence {
                steps_per_cycle,
                load,
            } = model.influence(station);
            let cycle = station.cycle.mean();
            let down: f64 = station.stops.iter().map(|it| it.down_per_work(cycle)).sum();
            let is_noticed = load * down >= precision / UNNOTICED;
            unnoticed.extend(
                station
                    .failures()
                    .filter(|_| !is_noticed)
                    .map(|stop| Unnoticed {
                        steps_between: steps_per_cycle / (cycle * stop.trigger.per_work(cycle)),
                        loss: load * stop.down_per_work(cycle),
                    }),
            );
            let time = if is_noticed {
                station.completion_by_chance
            } else {
                station.cycle.moments()
            };
            let is_seldom = draws_ways && steps_per_cycle > SELDOM_VISITED;
            let of_visits = f64::from(u8::from(is_seldom));
            let has_own_tail = is_seldom || station.cycle.scv() > 1.0;
            let skewed = (squared_skewness(time) + of_visits) * steps_per_cycle;
            let tail = (squared_skewness(time) * time.scv()).sqrt() + of_visits;
            varying.extend((load > precision).then(|| Varying {
                station: station.id.position(),
                trusted: PARTS_PER_SQUARED_SKEWNESS * skewed,
                spread: (time.scv() + of_visits) * steps_per_cycle * load.powi(2),
                at_stake: load
                    * if has_own_tail {
                        1.0
                    } else {
                        time.m1 / cycle - 1.0
                    },
                tail: load * steps_per_cycle * tail,
            }));
        }
        let gaps = model.arrivals.iter().map(|gap| gap.moments());
        let of_arrivals = gaps.map(|gap| PARTS_PER_SQUARED_SKEWNESS * squared_skewness(gap));
        let each = varying.iter().map(|one| one.trusted).chain(of_arrivals);
        Self {
            trusted: each.fold(LEAST_PARTS, f64::max),
            varying,
            unnoticed,
        }
    }

    /// In a shorter run, stops that have hardly been met would mislead the control variates.
    pub fn trusted_with_controls(&self) -> f64 {
        (SHARE_FOR_CONTROLS * self.trusted).max(LEAST_PARTS)
    }

    /// The time that takes longest to meet often, if a run of this many parts has not.
    pub fn unmet(&self, parts: f64) -> Option<Slowest> {
        let rarest = (self.varying.iter()).max_by(|a, b| a.trusted.total_cmp(&b.trusted))?;
        (parts < rarest.trusted).then_some(Slowest::RareTime(rarest.station))
    }

    /// A run's half width, widened for what the times that it has seldom met could do. Both are shares
    /// of the throughput.
    pub fn widened(&self, noise: f64, parts: f64, has_controls: bool) -> f64 {
        let unmet = (self.unnoticed.iter()).filter(|stop| parts < OFTEN * stop.steps_between);
        let unmet = unmet.fold(0.0, |sum, stop| sum + stop.loss);
        if parts >= self.trusted {
            return noise + unmet;
        }
        let with = |one: &Varying| match has_controls {
            // What has not been seen in n trials may still come three times in them.
            true => noise.hypot(one.tail / parts),
            false if one.trusted > parts.max(LEAST_PARTS) => {
                (2.0 * (one.spread / parts).sqrt()).min(noise + one.at_stake)
            }
            false => 2.0 * (one.spread / parts).sqrt(),
        };
        self.varying.iter().map(with).fold(noise, f64::max) + unmet
    }
}
