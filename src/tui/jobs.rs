//! The work that the app hands to other threads, and the news that comes back.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::FRAME;
use super::solution::{Solution, State};
use super::worker::Gate;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Estimator, Performance, Settings, Trace};
use crate::files::Study;
use crate::line::Line;
use crate::optimize::{self, Options, Progress};

/// Rows of a stage under way that are sent to be watched.
const OPEN_ROWS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Solve,
    Inspect,
}

impl Lane {
    pub const COUNT: usize = 2;
}

pub enum Task {
    /// Search, and compare the result with this line or else with today's.
    Solve { pinned: Option<Arc<Study>> },
    /// Record the decomposition of one allocation.
    Inspect { buffers: Vec<u32> },
    #[cfg(test)]
    Panic,
}

pub struct Job {
    pub edit: u64,
    pub study: Arc<Study>,
    pub options: Options,
    pub task: Task,
}

pub struct Inspection {
    pub edit: u64,
    pub study: Arc<Study>,
    pub buffers: Vec<u32>,
    pub trace: Result<Trace>,
}

pub enum News {
    Solution(Box<Solution>),
    Inspection(Box<Inspection>),
}

pub struct Context<'a> {
    pub cancel: &'a Cancel,
    pub gate: &'a Gate,
    pub tell: &'a dyn Fn(News),
}

/// Lets progress through once a frame, so that quick work sends only its result.
struct Pace(Instant);

impl Pace {
    fn is_due(&mut self) -> bool {
        let due = self.0.elapsed() >= FRAME;
        if due {
            self.0 = Instant::now();
        }
        due
    }
}

/// A fault in the solver becomes a message, and the app lives on.
fn surviving<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let cause = super::terminal::last_panic();
        Err(Error::NoAnswer(format!("the solver met a fault of its own; your edits are safe. {cause}")))
    })
}

impl Job {
    pub fn lane(&self) -> Lane {
        match self.task {
            Task::Inspect { .. } => Lane::Inspect,
            _ => Lane::Solve,
        }
    }

    pub fn run(&self, context: &Context) {
        match &self.task {
            Task::Solve { pinned } => self.solve(context, |solver| solver.run(pinned.as_deref())),
            Task::Inspect { buffers } => self.inspect(buffers, context),
            #[cfg(test)]
            Task::Panic => self.solve(context, |_| panic!("on purpose")),
        }
    }

    fn solve(&self, context: &Context, work: impl FnOnce(&mut Solver) -> Result<()>) {
        let started = Instant::now();
        let solution = Solution::new(self.edit, Arc::clone(&self.study));
        let mut solver = Solver { job: self, context, solution, pace: Pace(started), paused: Duration::ZERO };
        solver.solution.state = match surviving(|| work(&mut solver)) {
            Ok(()) => State::Solved(started.elapsed().saturating_sub(solver.paused)),
            Err(Error::Cancelled) => State::Stopped,
            Err(error) => State::Failed(error.to_string()),
        };
        solver.tell();
    }

    fn inspect(&self, buffers: &[u32], context: &Context) {
        let tell = |trace| {
            let (study, buffers) = (Arc::clone(&self.study), buffers.into());
            (context.tell)(News::Inspection(Box::new(Inspection { edit: self.edit, study, buffers, trace })));
        };
        let mut pace = Pace(Instant::now());
        let mut watch = |trace: &Trace| {
            if pace.is_due() {
                tell(Ok(trace.clone()));
            }
        };
        let trace = surviving(|| {
            Trace::record(&self.estimator(&self.study.line)?, buffers, context.cancel, &mut watch)
        });
        if !context.cancel.is_cancelled() {
            tell(trace);
        }
    }

    fn estimator<'a>(&self, line: &'a Line) -> Result<Estimator<'a>> {
        Estimator::new(line, Settings { ..self.options.settings })
    }
}

struct Solver<'a> {
    job: &'a Job,
    context: &'a Context<'a>,
    solution: Solution,
    pace: Pace,
    paused: Duration,
}

impl Solver<'_> {
    fn tell(&self) {
        (self.context.tell)(News::Solution(Box::new(self.solution.clone())));
    }

    fn estimate(&self, line: &Line, buffers: &[u32]) -> Result<Arc<Performance>> {
        self.job.estimator(line)?.performance(buffers, self.context.cancel).map(Arc::new)
    }

    fn run(&mut self, pinned: Option<&Study>) -> Result<()> {
        let (Job { study, options, .. }, cancel) = (self.job, self.context.cancel);
        let baseline = &pinned.unwrap_or(study).line;
        self.solution.is_pinned = pinned.is_some();
        self.solution.baseline.estimate = Some(self.estimate(baseline, &baseline.buffers())?);
        if pinned.is_some() {
            self.solution.today = Some(self.estimate(&study.line, &study.line.buffers())?);
        }
        let found = optimize::search(&study.line, &study.goal, *options, cancel, &mut |progress| {
            self.watch(progress)
        });
        self.solution.best.estimate = None;
        let found = found?;
        self.solution.stages.clone_from(&found.stages);
        if found.finished {
            self.solution.open_stage = None;
        }
        self.solution.best.estimate = Some(Arc::new(found.estimate.clone()));
        self.solution.found = Some(Arc::new(found));
        cancel.check()
    }

    fn watch(&mut self, progress: &Progress) {
        let finished = progress.stages.len();
        let held = self.context.gate.holds(finished);
        let first_answer = progress.best.is_some() && self.solution.best.estimate.is_none();
        if !(held || self.pace.is_due() || first_answer) {
            return;
        }
        let Progress { phase, done, evaluations, .. } = *progress;
        self.solution.state = State::Searching { phase, done, evaluations };
        self.solution.stages = progress.stages.to_vec();
        self.solution.open_stage =
            progress.stage_so_far(OPEN_ROWS).filter(|stage| !stage.rows.is_empty()).map(Arc::new);
        if let Some(best) =
            progress.best.filter(|best| Some(&best.buffers) != self.solution.best_buffers().as_ref())
            && let Ok(estimate) = self.estimate(&self.job.study.line, &best.buffers)
        {
            self.solution.best.estimate = Some(estimate);
        }
        self.tell();
        if held {
            let since = Instant::now();
            self.context.gate.wait(finished, self.context.cancel);
            self.paused += since.elapsed();
        }
    }
}
