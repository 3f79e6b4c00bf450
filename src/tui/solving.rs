//! A solve, turned into news as it goes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::news::{Context, News, Pace};
use super::solution::{Solution, State};
use crate::error::{Error, Result};
use crate::evaluate::{Estimator, Method, Performance, Settings};
use crate::files::paper;
use crate::line::{Allocation, Line};
use crate::optimize::{self, Answer, Completion, Event, Goal, Options, Overall, Progress, Request};
use crate::report::{Headline, explain};

/// Rows of a stage under way that are sent to be watched.
const OPEN_ROWS: usize = 200;

/// For figures that are wanted at once, whatever method the search uses.
pub fn instant_estimator(line: &Line, settings: Settings) -> Result<Estimator<'_>> {
    let method = match settings.method {
        Method::Exact | Method::Simulation => Method::Auto,
        method => method,
    };
    Estimator::new(line, settings.by(method)).map_err(|failure| explain(line, failure))
}

pub struct Solver<'a> {
    options: Options,
    context: &'a Context<'a>,
    solution: Solution,
    pace: Pace,
    started: Instant,
    paused: Duration,
}

impl<'a> Solver<'a> {
    pub fn new(solution: Solution, options: Options, context: &'a Context<'a>) -> Self {
        Self {
            options,
            context,
            solution,
            pace: Pace::new(),
            started: Instant::now(),
            paused: Duration::ZERO,
        }
    }

    /// Searches, and compares the best with the pinned line or else with today's.
    pub fn run(&mut self, pinned: Option<&Line>) -> Result<()> {
        let study = Arc::clone(&self.solution.study);
        let line = &study.line;
        let baseline = pinned.unwrap_or(line);
        self.solution.is_pinned = pinned.is_some();
        self.solution.estimates.baseline = Some(self.estimate(baseline, &baseline.today())?);
        if pinned.is_some() {
            self.solution.estimates.today = Some(self.estimate(line, &line.today())?);
        }
        let request = Request {
            line,
            goal: &study.goal,
            options: self.options,
            baseline: pinned,
        };
        let mut overall = Overall::of(&request);
        let outcome = optimize::solve(request, self.context.cancel, &mut |event| {
            self.solution.done = overall.hear(&event);
            self.hear(event);
        });
        self.solution.estimates.best = None;
        self.solution.answer = None;
        let answer = outcome.map_err(|failure| explain(line, failure))?;
        let is_finished = answer.is_finished();
        self.solution.paper = paper::beside(&answer, self.context.cancel);
        self.take(answer);
        if !is_finished {
            return Err(Error::Cancelled);
        }
        self.solution.least = self.least_for_target(request);
        Ok(())
    }

    /// With a budget too, the target only bounds the search, so a second one finds what it needs.
    fn least_for_target(&mut self, request: Request) -> Option<String> {
        request.goal.target.and(request.goal.budget)?;
        self.tell();
        let goal = &Goal {
            budget: None,
            ..request.goal.clone()
        };
        let request = Request {
            goal,
            baseline: None,
            ..request
        };
        let answer = optimize::solve(request, self.context.cancel, &mut |_| {}).ok()?;
        let is_sure = answer.confirms_target() == Some(true);
        let least = answer.budget.least().filter(|_| is_sure)?;
        Some(Headline::least(
            &answer.line,
            goal,
            answer.performance(),
            least,
        ))
    }

    /// Sends the last word.
    pub fn finish(mut self, outcome: Result<()>) {
        self.solution.state = match outcome {
            Ok(()) => State::Solved(self.started.elapsed().saturating_sub(self.paused)),
            Err(Error::Cancelled) => State::Stopped,
            Err(error) => State::Failed(error.to_string()),
        };
        self.solution.checking = None;
        self.tell();
    }

    fn tell(&mut self) {
        self.solution.work_out_headline();
        (self.context.tell)(News::Solution(Box::new(self.solution.clone())));
    }

    fn estimate(&self, line: &Line, allocation: &Allocation) -> Result<Arc<Performance>> {
        let estimator = instant_estimator(line, self.options.settings)?;
        let estimate = estimator.performance(allocation, self.context.cancel);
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
                self.solution.state = State::Checking;
                self.tell();
            }
            Event::Checking(so_far) => {
                let earlier = self.solution.checking.replace(Arc::new(so_far.clone()));
                if earlier.is_none() || self.pace.is_due() {
                    self.tell();
                }
            }
        }
    }

    fn watch(&mut self, progress: &Progress) {
        let Progress {
            phase, evaluations, ..
        } = *progress;
        let finished = progress.stages.len();
        let held = self.context.gate.holds(finished);
        let first_answer = progress.best.is_some() && self.solution.estimates.best.is_none();
        // The next word from a final choice may be long in coming.
        let is_same_phase =
            matches!(self.solution.state, State::Searching { phase: was, .. } if was == phase);
        if !(held || self.pace.is_due() || first_answer || !is_same_phase) {
            return;
        }
        self.solution.state = State::Searching { phase, evaluations };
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
        self.tell();
        if held {
            let since = Instant::now();
            (self.context.pause)(finished);
            self.paused += since.elapsed();
        }
    }
}
