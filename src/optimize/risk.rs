//! Will the line make its quota, and how sure are its figures? One call gathers the answers.

use std::sync::Arc;

use super::advice::{Advice, advice};
use super::answer::Answer;
use super::failure::{Failure, Result};
use super::goal::Goal;
use super::options::Options;
use super::solve::{Request, solve};
use crate::cancel::Cancel;
use crate::evaluate::{Spread, delivery, evaluate, measure, spread};
use crate::experiment::lead_times;
use crate::figures::{Delivery, LeadTimes, Performance, Settings, Termination};
use crate::line::Line;
use crate::model::Variant;

/// What is being worked out, in its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RiskStep {
    Quota,
    LeadTimes,
    Inputs,
    Advice,
    Done,
}

/// A line with today's buffers. What is `None` does not apply, or comes at a later step.
#[derive(Clone, Debug)]
pub struct Risk {
    pub line: Line,
    pub today: Performance,
    pub demand: Option<Delivery>,
    pub lead_time: Option<LeadTimes>,
    pub inputs: Option<Spread>,
    /// The recommendation that the advice is about, or why there is none.
    pub answer: Option<Result<Arc<Answer>>>,
    pub advice: Option<Advice>,
    pub step: RiskStep,
}

/// Where the recommendation comes from.
pub enum Recommended<'a> {
    /// A search for this goal, if the inputs are uncertain.
    Sought(&'a Goal),
    /// An answer that the user has seen, whose figures are used as they are.
    Known(Option<Arc<Answer>>),
}

impl Risk {
    pub fn is_finished(&self) -> bool {
        self.step == RiskStep::Done
    }

    /// Roughly the share of the work.
    pub fn done(&self) -> f64 {
        f64::from(self.step as u8) / f64::from(RiskStep::Done as u8)
    }

    pub fn recommendation(&self) -> Option<&Answer> {
        self.answer.as_ref()?.as_deref().ok()
    }

    fn complete(
        &mut self,
        goal: Option<&Goal>,
        settings: Settings,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Self),
    ) -> Result<()> {
        let mut begin = |risk: &mut Self, step| {
            risk.step = step;
            watch(risk);
        };
        begin(self, RiskStep::Quota);
        if self.demand.is_none() {
            self.demand = delivery(&self.line, &self.today, None, settings, cancel)?;
        }
        begin(self, RiskStep::LeadTimes);
        self.lead_time = lead_times(&Variant::of(&self.line), &self.today, settings.seed, cancel)?;
        begin(self, RiskStep::Inputs);
        self.inputs = spread(&self.line, &self.today, 1.0, settings.seed, cancel)?;
        begin(self, RiskStep::Advice);
        if let Some(goal) = goal.filter(|_| self.inputs.is_some()) {
            let options = Options {
                settings,
                check: false,
                ..Options::default()
            };
            let found = solve(
                Request {
                    line: &self.line,
                    goal,
                    options,
                    baseline: None,
                    last: None,
                },
                cancel,
                &mut |_| {},
            );
            cancel.check()?;
            self.answer = Some(found.map(Arc::new));
        }
        if let Some(answer) = self.recommendation().filter(|_| self.inputs.is_some()) {
            let best = match answer.checked() {
                Some(checked) => checked.clone(),
                None => measure(&answer.line, &answer.best.allocation, settings, cancel)?,
            };
            self.advice = advice(answer, &self.today, &best, cancel)?;
        }
        Ok(())
    }
}

/// `watch` sees each step begin. Work that is stopped gives what it has so far.
pub fn assess(
    line: &Line,
    recommended: Recommended,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Risk),
) -> Result<Risk> {
    let (goal, answer) = match recommended {
        Recommended::Sought(goal) => (Some(goal), None),
        Recommended::Known(answer) => (None, answer),
    };
    let today = match answer.as_ref().and_then(|it| it.today()) {
        Some(checked) => checked.clone(),
        None => evaluate(line, settings, cancel, &mut |_| {})?,
    };
    let mut risk = Risk {
        line: line.clone(),
        demand: answer.as_ref().and_then(|it| it.demand_today()).cloned(),
        lead_time: None,
        inputs: None,
        answer: answer.map(Ok),
        advice: None,
        step: RiskStep::Done,
        today,
    };
    if risk.today.termination == Termination::Stalled {
        return Ok(risk);
    }
    match risk.complete(goal, settings, cancel, watch) {
        Ok(()) => Ok(Risk {
            step: RiskStep::Done,
            ..risk
        }),
        Err(Failure::Cancelled) => Ok(risk),
        Err(failure) => Err(failure),
    }
}
