//! The work that the app hands to other threads, and the news that comes back.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::FRAME;
use super::solution::{Solution, State};
use super::worker::Gate;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Estimator, Method, Performance, Settings, Trace, evaluate};
use crate::files::Study;
use crate::files::export::{Export, Form};
use crate::line::Line;
use crate::optimize::{self, Frontier, Options, Progress, Recommendation};

/// Rows of a stage under way that are sent to be watched.
const OPEN_ROWS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Solve,
    Inspect,
    Frontier,
    Export,
}

impl Lane {
    pub const COUNT: usize = 4;
}

pub enum Task {
    /// Search, and compare the result with this line or else with today's.
    Solve {
        pinned: Option<Arc<Study>>,
    },
    /// Record the decomposition of one allocation.
    Inspect {
        buffers: Vec<u32>,
    },
    Frontier {
        reach: u64,
    },
    Export {
        found: Arc<Recommendation>,
        form: Form,
        path: PathBuf,
    },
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
    Frontier {
        edit: u64,
        frontier: Box<Result<Frontier>>,
    },
    Exported(Result<PathBuf>),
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
        Err(Error::NoAnswer(format!(
            "the solver met a fault of its own; your edits are safe. {cause}"
        )))
    })
}

impl Job {
    pub fn lane(&self) -> Lane {
        match self.task {
            Task::Inspect { .. } => Lane::Inspect,
            Task::Frontier { .. } => Lane::Frontier,
            Task::Export { .. } => Lane::Export,
            _ => Lane::Solve,
        }
    }

    pub fn run(&self, context: &Context) {
        match &self.task {
            Task::Solve { pinned } => self.solve(context, |solver| solver.run(pinned.as_deref())),
            Task::Inspect { buffers } => self.inspect(buffers, context),
            Task::Frontier { reach } => {
                let line = &self.study.line;
                let settings = self.instant_settings();
                let frontier = surviving(|| {
                    optimize::frontier(
                        line,
                        *reach,
                        Frontier::PLOTTED,
                        settings,
                        context.cancel,
                        &mut |_| {},
                    )
                });
                if !context.cancel.is_cancelled() {
                    (context.tell)(News::Frontier {
                        edit: self.edit,
                        frontier: Box::new(frontier),
                    });
                }
            }
            Task::Export { found, form, path } => {
                let export = Export {
                    line: &self.study.line,
                    found,
                    settings: self.options.settings,
                };
                let written = surviving(|| export.write(*form, path, context.cancel, &mut |_| {}));
                (context.tell)(News::Exported(written.map(|()| path.clone())));
            }
            #[cfg(test)]
            Task::Panic => self.solve(context, |_| panic!("on purpose")),
        }
    }

    fn solve(&self, context: &Context, work: impl FnOnce(&mut Solver) -> Result<()>) {
        let started = Instant::now();
        let solution = Solution::new(self.edit, Arc::clone(&self.study));
        let mut solver = Solver {
            job: self,
            context,
            solution,
            pace: Pace(started),
            paused: Duration::ZERO,
        };
        solver.solution.state = match surviving(|| work(&mut solver)) {
            Ok(()) => State::Solved(started.elapsed().saturating_sub(solver.paused)),
            Err(Error::Cancelled) => State::Stopped,
            Err(error) => State::Failed(error.to_string()),
        };
        solver.solution.checking = None;
        solver.tell();
    }

    fn inspect(&self, buffers: &[u32], context: &Context) {
        let tell = |trace| {
            let study = Arc::clone(&self.study);
            let buffers = buffers.into();
            (context.tell)(News::Inspection(Box::new(Inspection {
                edit: self.edit,
                study,
                buffers,
                trace,
            })));
        };
        let mut pace = Pace(Instant::now());
        let mut watch = |trace: &Trace| {
            if pace.is_due() {
                tell(Ok(trace.clone()));
            }
        };
        let trace = surviving(|| {
            Trace::record(
                &self.estimator(&self.study.line)?,
                buffers,
                context.cancel,
                &mut watch,
            )
        });
        if !context.cancel.is_cancelled() {
            tell(trace);
        }
    }

    /// For figures that are wanted at once, whatever method the search uses.
    fn instant_settings(&self) -> Settings {
        let settings = self.options.settings;
        let is_slow = matches!(settings.method, Method::Exact | Method::Simulation);
        Settings {
            method: if is_slow {
                Method::Auto
            } else {
                settings.method
            },
            ..settings
        }
    }

    fn estimator<'a>(&self, line: &'a Line) -> Result<Estimator<'a>> {
        Estimator::new(line, self.instant_settings())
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
        self.job
            .estimator(line)?
            .performance(buffers, self.context.cancel)
            .map(Arc::new)
    }

    fn run(&mut self, pinned: Option<&Study>) -> Result<()> {
        let Job { study, options, .. } = self.job;
        let cancel = self.context.cancel;
        let baseline = &pinned.unwrap_or(study).line;
        self.solution.is_pinned = pinned.is_some();
        self.solution.baseline.estimate = Some(self.estimate(baseline, &baseline.buffers())?);
        if pinned.is_some() {
            self.solution.today = Some(self.estimate(&study.line, &study.line.buffers())?);
        }
        let found = optimize::search(
            &study.line,
            &study.goal,
            *options,
            cancel,
            &mut |progress| self.watch(progress),
        );
        self.solution.best.estimate = None;
        let found = found?;
        self.solution.stages.clone_from(&found.stages);
        if found.finished {
            self.solution.open_stage = None;
        }
        self.solution.best.estimate = Some(Arc::new(found.estimate.clone()));
        self.solution.found = Some(Arc::new(found.clone()));
        cancel.check()?;
        self.check(found, pinned)
    }

    fn check(&mut self, mut found: Recommendation, pinned: Option<&Study>) -> Result<()> {
        let Job { study, options, .. } = self.job;
        let cancel = self.context.cancel;
        self.solution.state = State::Checking;
        self.tell();
        let mut watch = |so_far: &Performance| {
            if self
                .solution
                .checking
                .replace(Arc::new(so_far.clone()))
                .is_none()
                || self.pace.is_due()
            {
                self.tell();
            }
        };
        found.check(&study.line, options.settings, cancel, &mut watch)?;
        let settings = Settings {
            method: Method::Auto,
            ..options.settings
        };
        let pinned = pinned
            .map(|pinned| evaluate(&pinned.line, settings, cancel, &mut |_| {}))
            .transpose()?;
        self.solution.today = found
            .today
            .clone()
            .filter(|_| pinned.is_some())
            .map(Arc::new);
        self.solution.baseline.checked = pinned.or(found.today.clone()).map(Arc::new);
        self.solution.best.checked = found.checked.clone().map(Arc::new);
        self.solution.found = Some(Arc::new(found));
        Ok(())
    }

    fn watch(&mut self, progress: &Progress) {
        let finished = progress.stages.len();
        let held = self.context.gate.holds(finished);
        let first_answer = progress.best.is_some() && self.solution.best.estimate.is_none();
        // The next word from a final choice may be long in coming.
        let is_new_phase = !matches!(self.solution.state, State::Searching { phase, .. } if phase == progress.phase);
        if !(held || self.pace.is_due() || first_answer || is_new_phase) {
            return;
        }
        let Progress {
            phase,
            done,
            evaluations,
            ..
        } = *progress;
        self.solution.state = State::Searching {
            phase,
            done,
            evaluations,
        };
        self.solution.stages = progress.stages.to_vec();
        self.solution.open_stage = progress
            .stage_so_far(OPEN_ROWS)
            .filter(|stage| !stage.rows.is_empty())
            .map(Arc::new);
        if let Some(best) = progress
            .best
            .filter(|best| Some(&best.buffers) != self.solution.best_buffers().as_ref())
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
