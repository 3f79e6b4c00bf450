//! The gains of changed lines over today's: exact where that is quick, and otherwise from a race.

use super::improvement::Gain;
use crate::cancel::Cancel;
use crate::effort::Effort;
use crate::evaluate::{self, exact_cost, exact_states};
use crate::experiment::{Entrant, Pacing, PathShares, RunPlan, race_gaps};
use crate::figures::{Failure, Method, Performance, Settings};
use crate::line::{HALF, Lever, Line, SHORTER_CYCLE, Time};
use crate::model::Variant;
use crate::threads;
use crate::tuning::levers;

const LEAST_STEPS: f64 = 256.0;

/// A gain is sharpened until its half width is under this, which keeps it within 0.4 points.
pub const ENOUGH: f64 = 0.0022;
/// So many at the top are sharpened to this, while their runs are cheap.
pub const AT_THE_TOP: usize = 5;
const ENOUGH_AT_THE_TOP: f64 = 0.001;

/// A critical path is worth finding if the second looks that it may spare would cost this many times as much.
const RACES_IN_A_PATH: f64 = 2.0;

/// How long changed lines are run.
#[derive(Clone, Copy)]
pub enum Length<'a> {
    /// So many times a first look.
    Looks(f64),
    /// From a second look on, until each gain is sharp enough for its rank among these others.
    Sharp(&'a [f64]),
}

pub struct GainEstimator<'a> {
    pub today: &'a Performance,
    pub settings: Settings,
    pub cancel: &'a Cancel,
    unchanged: Variant,
    most_for_a_chain: Effort,
    /// `None` for a line with no randomness.
    plan: Option<RunPlan>,
    /// Of a first look.
    first_steps: f64,
}

/// `next_run` is what the lever's run would cost if it went on.
fn is_rough(gain: Gain, rank: usize, next_run: Effort) -> bool {
    let is_short = gain.method == Method::ShortSimulation;
    let is_at_the_top = rank < AT_THE_TOP && next_run <= levers::AT_THE_TOP;
    (gain.half_width > ENOUGH && next_run <= levers::LONGEST_RUN)
        || (is_at_the_top && (is_short || gain.half_width > ENOUGH_AT_THE_TOP))
}

/// The most that a lever can gain by its share of the critical path. `None` for one that changes the order of things.
fn most_gained(line: &Line, lever: Lever, shares: &PathShares) -> Option<f64> {
    let (cut, share) = match lever {
        Lever::Cycle(station) => (1.0 - SHORTER_CYCLE, shares.of_cycle(station)),
        // The cycles on a path are longer than their mean, by up to a standard deviation or so.
        Lever::Variability(station) => {
            let cycles = line.stations[station]
                .operations()
                .filter_map(|(_, it)| it.cycle);
            (
                HALF * cycles.map(Time::scv).fold(0.0, f64::max).sqrt().min(1.0),
                shares.of_cycle(station),
            )
        }
        Lever::Repair(at) | Lever::Stops(at) => (
            HALF,
            shares.of_stop(
                at.station,
                at.stop
                    .map_or(0, |it| line.stations[at.station].place_of_stop(it)),
            ),
        ),
        Lever::Buffer(buffer) => (1.0, shares.of_place(buffer)?),
        _ => return None,
    };
    Some(cut * (share.mean + share.half_width))
}

impl<'a> GainEstimator<'a> {
    /// For a line that has so many levers.
    pub fn new(
        line: &Line,
        today: &'a Performance,
        count: usize,
        settings: Settings,
        cancel: &'a Cancel,
    ) -> Result<Self, Failure> {
        let (unchanged, count) = (Variant::of(line), count as f64);
        let plan = (!unchanged.model.is_steady())
            .then(|| RunPlan::by_pilot(&unchanged, settings.seed, 1.0, cancel))
            .transpose()?;
        let first_steps = plan.as_ref().map_or(0.0, |plan| {
            let usual =
                (levers::FIRST_LOOK / count).clamp(levers::LEAST_FOR_ONE, levers::MOST_FOR_ONE);
            let for_rare = (plan.least_steps).min(levers::RARE_STOPS / count / plan.cost_per_step);
            (usual / plan.cost_per_step).max(for_rare).max(LEAST_STEPS)
        });
        Ok(Self {
            today,
            settings,
            cancel,
            unchanged,
            most_for_a_chain: levers::CHAINS / count,
            plan,
            first_steps: first_steps.ceil(),
        })
    }

    /// Whether a gain from a first look is worth sharpening.
    pub fn is_rough(&self, gain: Gain, rank: usize) -> bool {
        let second_look = |plan: &RunPlan| 2.0 * self.first_steps * plan.cost_per_step;
        (self.plan.as_ref()).is_some_and(|plan| is_rough(gain, rank, second_look(plan)))
    }

    /// For those of these levers that the line's critical path shows to gain too little to be worth a longer race: a gain
    /// whose interval reaches from nothing to that bound.
    pub fn screened(&self, levers: &[Lever]) -> Result<Vec<(Lever, Gain)>, Failure> {
        let is_worth_a_path = |plan: &&RunPlan| {
            2.0 * self.first_steps * plan.cost_per_step * levers.len() as f64
                > RACES_IN_A_PATH * levers::PATH
        };
        let Some(plan) = self.plan.as_ref().filter(is_worth_a_path) else {
            return Ok(Vec::new());
        };
        let shares = PathShares::of(
            &self.unchanged,
            plan.warm_up,
            plan.seed(),
            levers::PATH,
            self.cancel,
        )?;
        let screen = |&lever: &Lever| {
            let half_width =
                most_gained(&self.unchanged.model.line, lever, shares.as_ref()?)? / 2.0;
            (half_width <= ENOUGH).then(|| (lever, Gain::between_nothing_and(2.0 * half_width)))
        };
        Ok(levers.iter().filter_map(screen).collect())
    }

    /// `None` for a line that must be raced.
    fn unraced(&self, changed: &Line) -> Result<Option<Gain>, Failure> {
        let is_quick = self.today.method == Method::Exact
            && exact_cost(exact_states(changed, &changed.today())) <= self.most_for_a_chain;
        let solved = is_quick.then(|| evaluate::quickly_solved(changed, Method::Auto, self.cancel));
        let after = match solved.transpose()?.flatten() {
            Some(solved) => solved,
            None if self.plan.is_some() => return Ok(None),
            None => evaluate::measure(changed, &changed.today(), self.settings, self.cancel)?,
        };
        Ok(Some(Gain {
            method: if after.converged {
                after.method
            } else {
                Method::ShortSimulation
            },
            ..Gain::between(self.today, &after)
        }))
    }

    /// One for each changed line.
    pub fn gains(&self, changed: &[Line], length: Length) -> Result<Vec<Gain>, Failure> {
        let known = threads::try_map(changed, |line| self.unraced(line))?;
        let unknown = changed
            .iter()
            .zip(&known)
            .filter(|(_, gain)| gain.is_none());
        let unknown = Vec::from_iter(unknown.map(|(line, _)| line.clone()));
        let Some(plan) = self.plan.as_ref().filter(|_| !unknown.is_empty()) else {
            return Ok(known.into_iter().flatten().collect());
        };
        let (looks, others) = match length {
            Length::Looks(looks) => (looks, None),
            Length::Sharp(others) => (2.0, Some(others)),
        };
        let are_rough = |all: &[Entrant], next_run| {
            let raced = all[1..].iter().map(|it| it.gain.mean);
            let is_rough = |own: &Entrant| {
                others.is_some_and(|others| {
                    let gains = others.iter().copied().chain(raced.clone());
                    let rank = gains.filter(|&gain| gain > own.gain.mean).count();
                    is_rough(Gain::of(own), rank, next_run)
                })
            };
            all.iter().map(is_rough).collect()
        };
        let pacing = Pacing {
            first_steps: looks * self.first_steps,
            most_steps: f64::INFINITY,
            effort: Effort::UNBOUNDED,
        };
        let entrants = race_gaps(
            &self.unchanged,
            &unknown,
            plan,
            pacing,
            &are_rough,
            self.cancel,
        )?;
        let mut raced = entrants.iter().map(Gain::of);
        Ok(known
            .into_iter()
            .filter_map(|gain| gain.or_else(|| raced.next()))
            .collect())
    }
}
