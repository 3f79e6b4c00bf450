//! One evaluation by simulation: the warm-up, a run that doubles until it is precise, and its audit.
//!
//! A run that fails its audit becomes part of the warm-up, and a longer one is counted. Where effort
//! runs out first, the figures carry a [`Doubt`].

use super::control_variates::{ControlVariates, LEAST_ROUNDS};
use super::growth::{bounded_part_time, rise_to_come};
use super::measurement::{Allowances, measured};
use super::rare_times::RareTimes;
use super::rhythm::Blur;
use super::run_plan::RunPlan;
use super::simulation::{Setup, Simulation, groups_for};
use super::steady::exact_rate;
use super::warm_up::{MOST_CREEP, WarmUp, drifting, far_longer};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::{Creep, Doubt, Interval, Method, Performance, Settings};
use crate::model::{Model, Variant};
use crate::simulate::tally::throughput;
use crate::simulate::{Kernel, Tally};
use crate::tuning::{self, evaluation};

/// A rhythm is followed if the effort would run the line through it this many times.
const RHYTHMS_IN_A_RUN: f64 = 8.0;
/// A run of this many times a rhythm is offered as a remedy, which leaves a margin over that.
const RHYTHMS_OFFERED: f64 = 10.0;
/// Control variates do nothing for the shares of time. So while a run is cheap, it goes on until its
/// plain interval is within this many times the precision.
const MOST_GAIN_FROM_CONTROLS: f64 = 2.5;
/// A run goes on until WIP is known to this many times the precision, while it is cheap.
const WIP_LEEWAY: f64 = 4.0;
/// A run counts this many times the last pass of its warm-up, within the warm-up's effort over the
/// same.
const RUN_PER_WARM_UP: f64 = 4.0;

/// The bounds of a run's parts, on a line with no randomness.
const LEAST_STEADY_PARTS: f64 = 2e4;
const MOST_STEADY_PARTS: f64 = 1e6;
/// Steps by which the ends of such a run can be off, whatever its rhythms.
const STEADY_ENDS: f64 = 2.0;
/// The share of the effort that runs after a failed audit may take.
const SHARE_FOR_MENDING: f64 = 0.25;
/// The halves of a run show a drift if they differ by this many half widths.
const CLEAR_DRIFT: f64 = 2.5;

pub struct Simulated {
    pub performance: Performance,
    /// For a race of small changes to the line. `None` where it has no randomness.
    pub plan: Option<RunPlan>,
}

struct Counting<'b> {
    simulation: Simulation,
    settings: Settings,
    rare_times: RareTimes,
    is_steady: bool,
    /// The most effort of a run.
    most: Effort,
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
    fn drifts(&self, model: &Model, tolerance: f64) -> bool {
        let differs = |sum: &dyn Fn(&Tally) -> f64, share: f64| {
            let gap = Interval::of(self.halfway.iter().zip(&self.tallies).map(|(half, all)| {
                (sum(all) - sum(half)) / (all.time - half.time) - sum(half) / half.time
            }));
            let level = self.tallies.iter().map(sum).sum::<f64>()
                / self.tallies.iter().map(|tally| tally.time).sum::<f64>();
            gap.mean.abs() > (share * level).max(CLEAR_DRIFT * gap.half_width)
        };
        !self.halfway.is_empty()
            && (differs(
                &|tally| tally.good_parts,
                tolerance + rise_to_come(model, &self.tallies),
            ) || differs(
                &|tally| bounded_part_time(model, tally),
                MOST_CREEP.max(tolerance),
            ))
    }
}

impl Counting<'_> {
    fn cost(&self, steps: u64) -> Effort {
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
        let warmed = RUN_PER_WARM_UP * self.parts(warm_up.steps);
        let least = if self.is_steady {
            let parts = (evaluation::STEADY / cost).clamp(LEAST_STEADY_PARTS, MOST_STEADY_PARTS);
            let asked = self.settings.parts.unwrap_or(0) as f64;
            (parts * replications / simulation.phases()).max(asked)
        } else {
            (self.rare_times.trusted.min(evaluation::RARE_TIMES / cost))
                .max(warmed.min(tuning::warm_up::MOST / RUN_PER_WARM_UP / cost))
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

    fn figures(
        &self,
        tallies: &[Tally],
        steps: u64,
        controls: Option<&ControlVariates>,
    ) -> Performance {
        let simulation = &self.simulation;
        let model = &simulation.model;
        let parts = match self.is_steady {
            // The replications of a vector all run the same parts.
            true => steps as f64 * simulation.phases(),
            false => self.parts(steps),
        };
        let allowances = Allowances {
            rare_times: &self.rare_times,
            blur: self.blur(steps),
            blurs_comparisons: self.is_steady || simulation.rhythm.is_slow(),
            controlled: controls
                .filter(|_| parts >= self.rare_times.trusted_with_controls())
                .and_then(ControlVariates::controlled),
        };
        let method = Method::Simulation;
        let mut figures = measured(
            tallies,
            model,
            simulation.watched(),
            method,
            parts as u64,
            allowances,
        );
        let error = figures.half_width.unwrap_or(0.0);
        if self.is_steady
            && let Some(exact) = exact_rate(model, figures.throughput, error)
        {
            figures.set_throughput(exact);
            figures.half_width = Some(0.0);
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
        spent >= evaluation::BEFORE_GIVING_UP
            && !awaits_controls
            && spent * count.noise() / precision > self.most
    }

    fn needs_more(&self, count: &Count) -> bool {
        let precision = self.settings.precision;
        let doubled = self.cost(2 * count.steps);
        if self.settings.parts.is_some() || doubled > self.most || self.is_hopeless(count) {
            return false;
        }
        let raw = throughput(&count.tallies);
        let are_shares_rough = raw.half_width > MOST_GAIN_FROM_CONTROLS * precision * raw.mean;
        let figures = &count.performance;
        let is_wip_rough =
            figures.growing.is_empty() && figures.noise.wip > WIP_LEEWAY * precision * figures.wip;
        count.noise() > precision
            || (are_shares_rough && doubled <= evaluation::SHARES)
            || (is_wip_rough && doubled <= evaluation::WIP)
    }

    /// Counts from here on, for at least `wanted` steps.
    fn count(&mut self, mut wanted: u64) -> Result<Count, Cancelled> {
        self.simulation.start_counting();
        let mut controls = ControlVariates::new(self.simulation.tallies(0));
        let rounds = if controls.is_some() { LEAST_ROUNDS } else { 2 };
        let longest_round = (evaluation::ROUND / self.simulation.cost_per_step()).ceil() as u64;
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
            controls
                .iter_mut()
                .for_each(|controls| controls.observe(&tallies, steps as f64));
            let performance = self.figures(&tallies, done, controls.as_ref());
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
        let breach = self.simulation.audit(tolerance);
        let parts = far_longer(&self.simulation);
        breach
            .map(|found| Doubt::Breach { found, parts })
            .or_else(|| {
                // Each half has ends of its own, and half the length to spread them over.
                (count.drifts(&self.simulation.model, 2.0 * tolerance))
                    .then(|| drifting(&self.simulation))
            })
    }

    /// The parts of a run that can follow the line's slowest rhythm.
    fn parts_for_rhythm(&self) -> f64 {
        let rhythm = &self.simulation.rhythm;
        let steps = rhythm.slowest().map_or(0.0, |(_, steps)| steps);
        // The first pass of a warm-up is up to four times the fill, once it is rounded up.
        RHYTHMS_OFFERED * self.parts(steps.max(4.0 * rhythm.fill) as u64)
    }

    fn doubt_about(&self, warm_up: &WarmUp) -> Option<Doubt> {
        if warm_up.has_settled {
            return None;
        }
        let rhythm = &self.simulation.rhythm;
        let unspanned = rhythm
            .slowest()
            .filter(|_| rhythm.fill > warm_up.steps as f64);
        Some(match unspanned {
            Some((slowest, _)) => Doubt::Unwarmed {
                slowest,
                parts: self.parts_for_rhythm(),
            },
            None => drifting(&self.simulation),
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
        let creep = warm_up.creep(&self.simulation);
        let unwarmed = self.doubt_about(warm_up).filter(|_| creep.is_none());
        if unwarmed.is_some() && self.settings.parts.is_none() {
            self.most = self.most.min(tuning::warm_up::MOST);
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
        let rise = rise_to_come(&self.simulation.model, &count.tallies);
        let mut figures = count.performance.judged(doubt, &self.simulation.model.line);
        figures.half_width = figures
            .half_width
            .map(|width| width + rise * figures.throughput);
        if let Some(Creep { share, .. }) = creep {
            figures.creep = creep;
            figures.noise.wip += share.abs() * figures.wip;
            figures.noise.cycle_time += share.abs() * figures.cycle_time;
        }
        Ok(figures)
    }
}

/// `watch` sees the figures as they firm up.
pub fn simulate(
    variant: &Variant,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Simulated, Cancelled> {
    let (model, allocations) = (&variant.model, std::slice::from_ref(&variant.allocation));
    let cost_per_part = Kernel::for_one(model, &variant.allocation).cost_per_part();
    let most = settings.effort_for(&model.line, cost_per_part);
    let (groups, for_rhythm) = (groups_for(variant), most / RHYTHMS_IN_A_RUN);
    let setup = Setup::affording(
        model,
        allocations,
        settings.seed,
        groups,
        for_rhythm,
        settings.precision,
    );
    let mut simulation = Simulation::new(model, allocations, &setup);
    let warm_up = WarmUp::run_patiently(&mut simulation, most, cancel)?;
    let mut counting = Counting {
        simulation,
        settings,
        rare_times: RareTimes::of(model, settings.precision),
        is_steady: model.is_steady(),
        most,
        cancel,
        watch,
    };
    let performance = counting.settled_figures(&warm_up)?;
    let warm_up = performance.creep.is_none().then_some(&warm_up);
    let plan = (!counting.is_steady).then(|| RunPlan::after(&counting.simulation, setup, warm_up));
    Ok(Simulated { performance, plan })
}
