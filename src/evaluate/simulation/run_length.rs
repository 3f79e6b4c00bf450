//! One evaluation by simulation: the warm-up, a run that doubles until it is precise, and its audit.
//!
//! A run that fails its audit becomes part of the warm-up, and a longer one is counted. Where effort
//! runs out first, the figures carry a [`Doubt`].

use super::Simulation;
use super::figures::{Allowances, measured};
use super::luck::{LEAST_ROUNDS, Luck};
use super::rare_times::RareTimes;
use super::replications::Following;
use super::rhythm::Blur;
use super::steady::{exact_rate, is_steady};
use super::tally::{Interval, Tally};
use super::warm_up::{MOST_CREEP, MOST_WARMING, WarmUp};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::doubt::{Creep, Doubt};
use crate::evaluate::{Method, Performance, Settings};
use crate::line::{Allocation, Line};

/// A rhythm is followed if the effort would run the line through it this many times.
const RHYTHMS_IN_A_RUN: f64 = 8.0;
/// A run of this many times a rhythm is offered as a remedy, which leaves a margin over that.
const RHYTHMS_OFFERED: f64 = 10.0;
/// What a run spends to meet rare, long times often, whether or not its interval needs that.
const MOST_FOR_RARE_TIMES: f64 = 3e9;
/// The most effort between two looks at the interval.
const MOST_PER_ROUND: f64 = 2e8;
/// WIP and the shares of time keep their luck, so a run is not cut short by more than this, squared,
/// while it costs no more than this.
const MOST_GAIN_FROM_LUCK: f64 = 2.5;
const MOST_FOR_SHARES: f64 = 4e9;
/// A run goes on until WIP is known to this many times the precision, while it costs no more than this.
const WIP_LEEWAY: f64 = 4.0;
const MOST_FOR_WIP: f64 = 2e8;
/// A run counts this many times its last spell of warm-up, within the warm-up's effort over the
/// same.
const RUN_PER_WARM_UP: f64 = 4.0;
/// A layout's warm-up is set by its rarest stop, and a small change to it takes only this share of that.
const RESETTLING: f64 = 0.25;
/// The effort for a line with no randomness, and the bounds of its parts.
const STEADY_EFFORT: f64 = 2e7;
const LEAST_STEADY_PARTS: f64 = 2e4;
const MOST_STEADY_PARTS: f64 = 1e6;
/// Steps by which the ends of such a run can be off, whatever its rhythms.
const STEADY_ENDS: f64 = 2.0;
/// After this much effort, a run that cannot reach its precision within the rest gives up.
const LEAST_BEFORE_GIVING_UP: f64 = 4e9;
/// The share of the effort that runs after a failed audit may take.
const SHARE_FOR_MENDING: f64 = 0.25;
/// The halves of a run show a drift if they differ by this many half widths.
const CLEAR_DRIFT: f64 = 2.5;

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

struct Counting<'a, 'b> {
    simulation: Simulation<'a>,
    allocation: &'b Allocation,
    settings: Settings,
    rare_times: RareTimes,
    is_steady: bool,
    /// The most effort of a run.
    most: f64,
    cancel: &'b Cancel,
    watch: &'b mut dyn FnMut(&Performance),
}

struct Count {
    performance: Performance,
    /// Of each replication.
    steps: u64,
    /// The replications at about half of that, and at the end.
    halfway: Vec<Tally>,
    tallies: Vec<Tally>,
}

impl Count {
    fn noise(&self) -> f64 {
        self.performance.half_width.unwrap_or(0.0) / self.performance.throughput
    }

    /// Whether the second half of the run differs from the first, in throughput by the share
    /// `tolerance`, or in WIP.
    fn drifts(&self, tolerance: f64) -> bool {
        let differs = |sum: fn(&Tally) -> f64, share: f64| {
            let gap = Interval::of(self.halfway.iter().zip(&self.tallies).map(|(half, all)| {
                (sum(all) - sum(half)) / (all.time - half.time) - sum(half) / half.time
            }));
            let level = Interval::ratio(&self.tallies, sum, |tally| tally.time).mean;
            gap.mean.abs() > (share * level).max(CLEAR_DRIFT * gap.half_width)
        };
        !self.halfway.is_empty()
            && (differs(|tally| tally.good_parts, tolerance)
                || differs(Tally::part_time, MOST_CREEP.max(tolerance)))
    }
}

impl Counting<'_, '_> {
    fn cost(&self, steps: u64) -> f64 {
        steps as f64 * self.simulation.cost_per_step()
    }

    fn parts(&self, steps: u64) -> f64 {
        steps as f64 * self.simulation.replications as f64
    }

    fn first_length(&self, warm_up: &WarmUp) -> u64 {
        let simulation = &self.simulation;
        let replications = simulation.replications as f64;
        let most = (self.most / simulation.cost_per_step()).max(1.0) as u64;
        if let Some(parts) = self.settings.parts.filter(|_| !self.is_steady) {
            return parts.div_ceil(simulation.replications).min(most);
        }
        let cost = simulation.cost_per_part;
        let warmed = RUN_PER_WARM_UP * self.parts(warm_up.steps());
        let least = if self.is_steady {
            let parts = (STEADY_EFFORT / cost).clamp(LEAST_STEADY_PARTS, MOST_STEADY_PARTS);
            let asked = self.settings.parts.unwrap_or(0) as f64;
            (parts * replications / simulation.phases()).max(asked)
        } else {
            (self.rare_times.trusted.min(MOST_FOR_RARE_TIMES / cost))
                .max(warmed.min(MOST_WARMING / RUN_PER_WARM_UP / cost))
        };
        // Lengths are powers of two, so that like allocations mostly meet the very same parts.
        let least = (least / replications).max(simulation.rhythm.span as f64 / simulation.phases());
        let half = (least.ceil() as u64).next_power_of_two().min(most) / 2;
        2 * half.max(1).next_multiple_of(simulation.rhythm.period)
    }

    fn blur(&self, steps: u64) -> Blur {
        let phases = self.simulation.phases();
        let mut blur = self.simulation.rhythm.blur(steps, phases, self.is_steady);
        if self.is_steady {
            blur.ends += STEADY_ENDS / steps as f64;
        }
        blur
    }

    fn figures(&self, tallies: &[Tally], steps: u64, luck: Option<&Luck>) -> Performance {
        let simulation = &self.simulation;
        let line = simulation.line;
        let parts = match self.is_steady {
            // Its lanes all run the same parts.
            true => steps as f64 * simulation.phases(),
            false => self.parts(steps),
        };
        let allowances = Allowances {
            rare_times: &self.rare_times,
            blur: self.blur(steps),
            blurs_comparisons: self.is_steady || simulation.rhythm.is_slow(),
            usual: luck
                .filter(|_| parts >= self.rare_times.trusted_with_controls())
                .and_then(Luck::taken_out),
        };
        let method = Method::Simulation;
        let mut figures = measured(
            tallies,
            line,
            self.allocation,
            method,
            parts as u64,
            allowances,
        );
        let error = figures.half_width.unwrap_or(0.0);
        if self.is_steady
            && let Some(exact) = exact_rate(line, figures.throughput, error)
        {
            (figures.throughput, figures.half_width) = (exact, Some(0.0));
            figures.noise.blur = 0.0;
        }
        figures
    }

    /// Whether even an interval that shrank with the length itself could not get narrow enough.
    fn is_hopeless(&self, count: &Count) -> bool {
        let precision = self.settings.precision;
        let blur = self.blur(count.steps);
        if blur.skipped >= precision {
            return count.noise() <= blur.skipped + precision;
        }
        let spent = self.cost(count.steps);
        let to_controls = self.rare_times.trusted_with_controls() / self.parts(count.steps);
        let awaits_controls = to_controls > 1.0 && spent * to_controls <= self.most;
        spent >= LEAST_BEFORE_GIVING_UP
            && !awaits_controls
            && spent * count.noise() / precision > self.most
    }

    fn needs_more(&self, count: &Count) -> bool {
        let precision = self.settings.precision;
        let doubled = self.cost(2 * count.steps);
        if self.settings.parts.is_some() || doubled > self.most || self.is_hopeless(count) {
            return false;
        }
        let raw = Interval::ratio(&count.tallies, |it| it.good_parts, |it| it.time);
        let are_shares_rough = raw.half_width > MOST_GAIN_FROM_LUCK * precision * raw.mean;
        let figures = &count.performance;
        let is_wip_rough = figures.noise.wip > WIP_LEEWAY * precision * figures.wip;
        count.noise() > precision
            || (are_shares_rough && doubled <= MOST_FOR_SHARES)
            || (is_wip_rough && doubled <= MOST_FOR_WIP)
    }

    /// Counts from here on, for at least `wanted` steps.
    fn count(&mut self, mut wanted: u64) -> Result<Count, Cancelled> {
        self.simulation.start_counting();
        let mut luck = Luck::new(self.simulation.tallies(0));
        let rounds = if luck.is_some() { LEAST_ROUNDS } else { 2 };
        let longest_round = (MOST_PER_ROUND / self.simulation.cost_per_step()).ceil() as u64;
        let period = self.simulation.rhythm.period;
        let (mut done, mut halfway) = (0, Vec::new());
        loop {
            let until = if done < wanted / 2 {
                wanted / 2
            } else {
                wanted
            };
            let round = wanted.div_ceil(rounds).min(longest_round);
            let steps = round.next_multiple_of(period).min(until - done);
            self.simulation.advance(steps, self.cancel)?;
            done += steps;
            let tallies = self.simulation.tallies(0);
            luck.iter_mut()
                .for_each(|luck| luck.observe(&tallies, steps as f64));
            let performance = self.figures(&tallies, done, luck.as_ref());
            if done < wanted {
                (self.watch)(&performance);
                if done == until {
                    halfway = tallies;
                }
                continue;
            }
            let count = Count {
                performance,
                steps: done,
                halfway,
                tallies,
            };
            if !self.needs_more(&count) {
                return Ok(count);
            }
            (self.watch)(&count.performance);
            (halfway, wanted) = (count.tallies, 2 * wanted);
        }
    }

    /// What is wrong with a run, apart from its precision.
    fn fault(&self, count: &Count) -> Option<Doubt> {
        let tolerance = count.noise().max(self.settings.precision);
        let breach = self.simulation.audit(self.allocation, tolerance);
        let parts = self.simulation.far_longer();
        breach
            .map(|found| Doubt::Breach { found, parts })
            .or_else(|| {
                // Each half has ends of its own, and half the length to spread them over.
                (count.drifts(2.0 * tolerance)).then(|| self.simulation.drift(self.allocation))
            })
    }

    /// The parts of a run that can follow the line's slowest rhythm.
    fn parts_for_rhythm(&self) -> f64 {
        let rhythm = &self.simulation.rhythm;
        let steps = rhythm.slowest().map_or(0.0, |(_, steps)| steps);
        // A first spell of warm-up is up to four times the fill, once it is rounded up.
        RHYTHMS_OFFERED * self.parts(steps.max(4.0 * rhythm.fill) as u64)
    }

    fn doubt_about(&self, warm_up: &WarmUp) -> Option<Doubt> {
        let WarmUp::Unsettled { last } = warm_up else {
            return None;
        };
        let rhythm = &self.simulation.rhythm;
        let unspanned = rhythm.slowest().filter(|_| rhythm.fill > last.steps as f64);
        Some(match unspanned {
            Some((slowest, _)) => Doubt::Unwarmed {
                slowest,
                parts: self.parts_for_rhythm(),
            },
            None => self.simulation.drift(self.allocation),
        })
    }

    fn imprecision(&self, count: &Count) -> Option<Doubt> {
        let precision = self.settings.precision;
        if !self.settings.promises_precision() || count.noise() <= precision {
            return None;
        }
        let (parts, blur) = (self.parts(count.steps), self.blur(count.steps));
        let rhythm = self.simulation.rhythm.slowest().map(|(slowest, _)| slowest);
        let noise = count.noise() - blur.skipped;
        Some(Doubt::Imprecise {
            precision,
            slowest: rhythm
                .filter(|_| 2.0 * blur.total() > count.noise())
                .or(self.rare_times.unmet(parts)),
            parts: (parts * (noise / precision).powi(2)).max(self.parts_for_rhythm()),
        })
    }

    fn settled_figures(&mut self, warm_up: &WarmUp) -> Result<Performance, Cancelled> {
        let creep = match warm_up {
            WarmUp::Unsettled { last } => self.simulation.creep(self.allocation, last),
            WarmUp::Settled { .. } => None,
        };
        let unwarmed = self.doubt_about(warm_up).filter(|_| creep.is_none());
        if unwarmed.is_some() && self.settings.parts.is_none() {
            self.most = self.most.min(MOST_WARMING);
        }
        let mut count = self.count(self.first_length(warm_up))?;
        let mut doubt = unwarmed.or_else(|| self.fault(&count));
        while doubt.is_some()
            && unwarmed.is_none()
            && self.settings.parts.is_none()
            && self.cost(2 * count.steps) <= SHARE_FOR_MENDING * self.most
        {
            count = self.count(2 * count.steps)?;
            doubt = self.fault(&count);
        }
        let doubt = doubt.or_else(|| self.imprecision(&count));
        let mut figures = count.performance.judged(doubt, self.simulation.line);
        if let Some(Creep { share, .. }) = creep {
            figures.creep = creep;
            figures.noise.wip += share.abs() * figures.wip;
            figures.noise.cycle_time += share.abs() * figures.cycle_time;
        }
        Ok(figures)
    }
}

/// `watch` sees the figures as they firm up.
pub fn simulate<'a>(
    line: &'a Line,
    allocation: &Allocation,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Simulated<'a>, Cancelled> {
    let cost_per_part = Simulation::cost_per_part(line, allocation.total_places());
    let most = settings.effort_for(line, cost_per_part);
    let mut simulation = Simulation::new(
        line,
        std::slice::from_ref(allocation),
        settings.seed,
        Simulation::groups_for(line, allocation, u64::MAX),
        Following {
            effort: most / RHYTHMS_IN_A_RUN,
            precision: settings.precision,
        },
    );
    let warm_up = simulation.warm_up_patiently(allocation, most, cancel)?;
    let mut counting = Counting {
        simulation,
        allocation,
        settings,
        rare_times: RareTimes::of(line, settings.precision),
        is_steady: is_steady(line),
        most,
        cancel,
        watch,
    };
    let performance = counting.settled_figures(&warm_up)?;
    let resettling = match performance.creep {
        // The rest of that warm-up waited for WIP, and a change is judged by its throughput.
        Some(_) => counting.simulation.first_spell(allocation),
        None if line.is_series() => warm_up.steps() as f64,
        None => RESETTLING * warm_up.steps() as f64,
    };
    let settled = (!counting.is_steady).then(|| Settled {
        warming_steps: resettling.max(counting.simulation.rhythm.fill),
        simulation: counting.simulation,
    });
    Ok(Simulated {
        performance,
        settled,
    })
}
