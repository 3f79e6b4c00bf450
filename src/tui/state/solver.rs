//! A solve, which reports its `Solution` as it goes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::solution::{Solution, SolveState};
use crate::error::{Error, Result};
use crate::evaluate::Estimator;
use crate::figures::{Method, Performance, Settings};
use crate::files::{Study, paper};
use crate::line::{Allocation, Line};
use crate::optimize::{self, Answer, Completion, Event, Goal, Options, Overall, Progress, Request};
use crate::report::{Headline, explain};
use crate::tui::jobs::Reporter;

/// Rows of a stage under way that are sent to be watched.
const OPEN_ROWS: usize = 200;

/// The estimator for figures that are wanted at once, whatever method the search uses.
pub fn instant_estimator(line: &Line, settings: Settings) -> Result<Estimator<'_>> {
    let method = match settings.method {
        Method::Exact | Method::Simulation => Method::Auto,
        method => method,
    };
    Estimator::new(line, settings.by(method)).map_err(|failure| explain(line, failure))
}

pub struct Solver<'a> {
    options: Options,
    pinned: Option<Arc<Study>>,
    /// The best allocation before the last edit.
    pub last: Option<Allocation>,
    reporter: &'a Reporter<'a, Solution>,
    solution: Solution,
    started: Instant,
    paused: Duration,
}

impl<'a> Solver<'a> {
    pub fn new(
        solution: Solution,
        pinned: Option<Arc<Study>>,
        options: Options,
        reporter: &'a Reporter<'a, Solution>,
    ) -> Self {
        Self {
            options,
            pinned,
            last: None,
            reporter,
            solution,
            started: Instant::now(),
            paused: Duration::ZERO,
        }
    }

    /// Searches, and compares the best with the pinned line or else with today's.
    pub fn run(&mut self) -> Result<()> {
        let pinned = self.pinned.clone();
        let pinned = pinned.as_ref().map(|study| &study.line);
        let study = Arc::clone(&self.solution.study);
        let line = &study.line;
        let baseline = pinned.unwrap_or(line);
        self.solution.is_pinned = pinned.is_some();
        self.solution.estimates.baseline = Some(self.estimate(baseline, &baseline.today())?);
        if pinned.is_some() {
            self.solution.estimates.today = Some(self.estimate(line, &line.today())?);
        }
        let last = self.last.take();
        let request = Request {
            line,
            goal: &study.goal,
            options: self.options,
            baseline: pinned,
            last: last.as_ref(),
        };
        let mut overall = Overall::of(&request);
        let outcome = optimize::solve(request, self.reporter.link.cancel, &mut |event| {
            self.solution.done = overall.hear(&event);
            self.hear(event);
        });
        self.solution.estimates.best = None;
        self.solution.answer = None;
        let answer = outcome.map_err(|failure| explain(line, failure))?;
        let is_finished = answer.is_finished();
        self.solution.paper = paper::beside(&answer, self.reporter.link.cancel);
        self.take(answer);
        if !is_finished {
            return Err(Error::Cancelled);
        }
        self.solution.least = self.least_for_target(request);
        Ok(())
    }

    /// Beside a budget, a target only bounds the search, so a second search finds the least that
    /// reaches it.
    fn least_for_target(&mut self, request: Request) -> Option<String> {
        request.goal.budget.filter(|_| request.goal.has_target())?;
        self.report();
        let goal = &Goal {
            budget: None,
            ..request.goal.clone()
        };
        let request = Request {
            goal,
            baseline: None,
            ..request
        };
        let answer = optimize::solve(request, self.reporter.link.cancel, &mut |_| {}).ok()?;
        let is_sure = answer.confirms_target() == Some(true);
        let least = answer.budget.least().filter(|_| is_sure)?;
        Some(Headline::least(
            &answer.line,
            goal,
            answer.performance(),
            least,
        ))
    }

    pub fn finish(mut self, outcome: Result<()>) -> Solution {
        self.solution.state = match outcome {
            Ok(()) => SolveState::Solved(self.started.elapsed().saturating_sub(self.paused)),
            Err(Error::Cancelled) => SolveState::Stopped,
            Err(error) => SolveState::Failed(error.to_string()),
        };
        self.solution.checking = None;
        self.solution.work_out_headline();
        self.solution
    }

    fn report(&mut self) {
        self.solution.work_out_headline();
        self.reporter
            .partial(self.solution.clone(), self.solution.done);
    }

    fn estimate(&self, line: &Line, allocation: &Allocation) -> Result<Arc<Performance>> {
        let estimator = instant_estimator(line, self.options.settings)?;
        let estimate = estimator.performance(allocation, self.reporter.link.cancel);
        estimate
            .map(Arc::new)
            .map_err(|failure| explain(line, failure))
    }

    fn follow(&mut self, line: &Line) {
        if line.bought != self.solution.line.bought {
            self.solution.line = Arc::new(line.clone());
            self.solution.estimates.best = None;
        }
    }

    fn take(&mut self, answer: Answer) {
        self.follow(&answer.line);
        self.solution.stages.clone_from(&answer.stages);
        if answer.completion != Completion::StoppedInSearch {
            self.solution.open_stage = None;
        }
        self.solution.estimates.best = Some(Arc::new(answer.estimate.clone()));
        self.solution.answer = Some(Arc::new(answer));
    }

    fn hear(&mut self, event: Event) {
        match event {
            Event::Searching(progress) => self.watch(progress),
            Event::Found(answer) | Event::Checked(answer) => {
                self.solution.checking = None;
                self.take(answer.clone());
                self.solution.state = SolveState::Checking;
                self.report();
            }
            Event::Checking(so_far) => {
                let earlier = self.solution.checking.replace(Arc::new(so_far.clone()));
                if earlier.is_none() || self.reporter.is_due() {
                    self.report();
                }
            }
        }
    }

    fn watch(&mut self, progress: &Progress) {
        let Progress {
            phase, evaluations, ..
        } = *progress;
        let finished = progress.stages.len();
        let held = self.reporter.link.gate.holds(finished);
        let first_answer = progress.best.is_some() && self.solution.estimates.best.is_none();
        // A new phase is reported at once, since its next progress may be long in coming.
        let is_same_phase =
            matches!(self.solution.state, SolveState::Searching { phase: was, .. } if was == phase);
        if !(held || self.reporter.is_due() || first_answer || !is_same_phase) {
            return;
        }
        self.solution.state = SolveState::Searching { phase, evaluations };
        self.solution.stages = progress.stages.to_vec();
        self.solution.open_stage = progress
            .stage_so_far(OPEN_ROWS)
            .filter(|stage| !stage.rows.is_empty())
            .map(Arc::new);
        self.follow(progress.line);
        if let Some(best) = progress.best
            && self.solution.best_allocation() != Some(&best.allocation)
            && let Ok(estimate) = self.estimate(progress.line, &best.allocation)
        {
            self.solution.estimates.best = Some(estimate);
        }
        self.report();
        if held {
            let since = Instant::now();
            (self.reporter.link.pause)(finished);
            self.paused += since.elapsed();
        }
    }
}
