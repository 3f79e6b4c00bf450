//! Named what-ifs. Each gets its own best buffers, and is then set against the first.

use std::sync::Arc;

use super::answer::Answer;
use super::failure::{Failure, Result};
use super::goal::Goal;
use super::levers::Gain;
use super::options::Options;
use super::ranking::NEGLIGIBLE_GAIN;
use super::solve::{Event, Request, solve};
use crate::cancel::Cancel;
use crate::experiment::{Entrant, Pacing, RunPlan, race_gaps};
use crate::figures::{Method, Performance};
use crate::line::{Line, TimeUnit};
use crate::model::Variant;
use crate::tuning;

/// The share of the race's effort that its first round takes.
const FIRST_SHARE: f64 = 1.0 / 16.0;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub name: String,
    pub line: Line,
    pub goal: Goal,
    /// `None` until it is solved to the end.
    pub outcome: Option<Result<Arc<Answer>>>,
    /// Its gain over the first, where a race measured that more sharply than the two answers do.
    pub raced: Option<Gain>,
}

impl Scenario {
    pub fn answer(&self) -> Option<&Answer> {
        self.outcome.as_ref()?.as_deref().ok()
    }

    /// Whether [`Self::solve`] has nothing left to do.
    pub fn is_solved(&self) -> bool {
        self.outcome.is_some()
            && self
                .answer()
                .is_none_or(|it| it.spread.get().is_some() || !it.line.is_uncertain())
    }

    /// Whether one answer serves both.
    pub fn asks_the_same(&self, other: &Self) -> bool {
        self.line.asks_like(&other.line) && self.goal == other.goal
    }

    /// Scenarios that are solved with one seed are checked on the same random numbers.
    pub fn solve(&mut self, options: Options, cancel: &Cancel, watch: &mut dyn FnMut(Event)) {
        if self.outcome.is_none() {
            self.outcome = self.solved(options, cancel, watch);
        }
        if self
            .answer()
            .is_some_and(|answer| answer.add_spread(cancel).is_err())
        {
            self.outcome = None;
        }
    }

    fn solved(
        &self,
        options: Options,
        cancel: &Cancel,
        watch: &mut dyn FnMut(Event),
    ) -> Option<Result<Arc<Answer>>> {
        let request = Request {
            line: &self.line,
            goal: &self.goal,
            options,
            baseline: None,
            last: None,
        };
        match solve(request, cancel, watch) {
            Ok(answer) => answer.is_finished().then(|| Ok(answer.into())),
            Err(Failure::Cancelled) => None,
            Err(failure) => Some(Err(failure)),
        }
    }

    /// `None` where either has no answer, or only one has a unit of time.
    pub fn gain_over(&self, first: &Self) -> Option<Gain> {
        let (own, its) = (self.answer()?.performance(), first.answer()?.performance());
        let rate = |of: &Performance| of.throughput / of.time_unit.map_or(1.0, TimeUnit::seconds);
        let ratio = rate(own) / rate(its);
        let by_answers = Gain {
            share: ratio - 1.0,
            half_width: ratio * own.noise_against(its),
            wip: own.wip - its.wip,
            method: own.method,
            is_bound: false,
        };
        let is_comparable = own.time_unit.is_some() == its.time_unit.is_some();
        self.raced.or(is_comparable.then_some(by_answers))
    }

    /// Its line as recommended, if that can share random numbers with the first's.
    fn line_to_race(&self, first: &Self) -> Option<Line> {
        let answer = self.answer()?;
        let figures = answer.performance();
        let can_race = figures.converged
            && matches!(figures.method, Method::Exact | Method::Simulation)
            && self.line.unit == first.line.unit
            && self.line.stations.len() == first.line.stations.len();
        can_race.then(|| answer.line.with_allocation(&answer.best.allocation))
    }
}

fn is_undecided(gain: Gain) -> bool {
    !gain.is_distinct() && gain.half_width > NEGLIGIBLE_GAIN
}

/// Races the solved scenarios that their answers cannot tell from the first, and sets their `raced`.
pub fn race_close_scenarios(all: &mut [Scenario], cancel: &Cancel) -> Result<()> {
    let Some((first, others)) = all.split_first_mut() else {
        return Ok(());
    };
    let (mut close, lines): (Vec<_>, Vec<Line>) = (others.iter_mut())
        .filter(|it| it.gain_over(first).is_some_and(is_undecided))
        .filter_map(|it| it.line_to_race(first).map(|line| (it, line)))
        .unzip();
    let first_line = first.line_to_race(first).filter(|_| !close.is_empty());
    let Some((line, answer)) = first_line.zip(first.answer()) else {
        return Ok(());
    };
    let original = Variant::of(&line);
    let plan = RunPlan::by_pilot(&original, answer.options.settings.seed, 1.0, cancel)?;
    let effort = tuning::SCENARIO_RACE;
    let one_step = (lines.len() + 1) as f64 * plan.cost_per_step;
    let wanted = plan.least_steps.max(plan.warm_up as f64);
    if wanted * one_step > effort {
        return Ok(());
    }
    let pacing = Pacing {
        first_steps: (FIRST_SHARE * effort / one_step).max(wanted).ceil(),
        most_steps: f64::INFINITY,
        effort,
    };
    let is_rough = |it: &Entrant| it.is_undecided(NEGLIGIBLE_GAIN);
    let are_rough = |all: &[Entrant], _| all.iter().map(is_rough).collect();
    let entrants = race_gaps(&original, &lines, &plan, pacing, &are_rough, cancel)?;
    for (scenario, entrant) in close.iter_mut().zip(entrants) {
        let (raced, known) = (Gain::of(&entrant), scenario.gain_over(first));
        if entrant.is_trusted && known.is_some_and(|it| raced.half_width < it.half_width) {
            scenario.raced = Some(raced);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::testing::line_of;

    #[test]
    fn a_scenario_too_close_for_its_answer_is_told_apart_by_the_race() {
        // A last station that takes no time changes nothing, but leaves the line to be simulated.
        let line = |mtbf: f64, stations: usize| {
            let all = [
                json!({"mean": 1, "scv": 1, "mtbf": mtbf, "mttr": 10}),
                json!({"mean": 1, "scv": 1}),
                json!({"mean": 1e-4, "scv": 0}),
            ];
            line_of(&json!({"station": all[..stations]}))
        };
        let scenario = |mtbf| Scenario {
            name: String::new(),
            line: line(mtbf, 3),
            goal: Goal::default().with_budget(0),
            outcome: None,
            raced: None,
        };
        let (cancel, options) = (Cancel::default(), Options::default());
        let mut all = [100.0, 100.4, 150.0].map(scenario);
        (all.iter_mut()).for_each(|it| it.solve(options, &cancel, &mut |_| {}));
        assert!(!all[1].gain_over(&all[0]).unwrap().is_distinct());

        race_close_scenarios(&mut all, &cancel).unwrap();
        let exact = |mtbf| {
            crate::evaluate(&line(mtbf, 2), &options)
                .unwrap()
                .throughput
        };
        let (gain, wanted) = (
            all[1].gain_over(&all[0]).unwrap(),
            exact(100.4) / exact(100.0) - 1.0,
        );
        assert!(gain.is_distinct(), "{gain:?}");
        assert!(
            (gain.share - wanted).abs() < gain.half_width,
            "{gain:?} {wanted}"
        );
        assert_eq!(all[2].raced, None, "a clear gain needs no race");
    }
}
