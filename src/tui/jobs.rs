//! The work that the app hands to other threads.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use strum::EnumCount;

use super::import::Request;
use super::news::{Contest, Context, Inspection, News, Pace};
use super::solution::Solution;
use super::solving::{Solver, instant_estimator};
use super::terminal::last_panic;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Sweeps, Trace};
use crate::files::Study;
use crate::files::export::{Export, Form};
use crate::line::{Allocation, Line};
use crate::optimize::{
    Answer, Failure, Frontier, FrontierRequest, Improvement, Options, Progress, Scenario, improve,
};
use crate::report::fit::FitStep;
use crate::report::{explain, stages};

/// Each has a thread of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount)]
pub enum Queue {
    Solve,
    Inspect,
    Frontier,
    Export,
    Read,
    Contrast,
    Levers,
    Scenarios,
}

pub enum Task {
    /// Search, and compare the result with this line or else with today's.
    Solve {
        pinned: Option<Arc<Study>>,
    },
    /// Record the decomposition of one allocation.
    Inspect {
        line: Arc<Line>,
        allocation: Allocation,
    },
    /// The answer's own frontier, which its exports share.
    FrontierOf(Arc<Answer>),
    FrontierTo {
        reach: u64,
        answer: Option<Arc<Answer>>,
    },
    Export {
        export: Box<Export>,
        form: Form,
        path: PathBuf,
    },
    Read {
        /// Counts the requests, so that the result of an earlier one is known.
        count: u64,
        request: Box<Request>,
    },
    Contrast {
        line: Arc<Line>,
        contest: Contest,
    },
    Levers,
    /// Solve those that have no outcome yet.
    Scenarios(Vec<Scenario>),
    #[cfg(test)]
    Panic,
}

pub struct Job {
    pub edit: u64,
    pub study: Arc<Study>,
    pub options: Options,
    pub task: Task,
}

/// A fault in the solver becomes a message, and the app lives on.
fn surviving<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let cause = last_panic();
        Err(Error::NoAnswer(format!(
            "the solver met a fault of its own; your edits are safe. {cause}"
        )))
    })
}

fn write(export: &Export, form: Form, path: &Path, cancel: &Cancel) -> Result<PathBuf> {
    form.write(&mut export.clone(), path, cancel, &mut |_, _| {})?;
    Ok(path.into())
}

impl Job {
    pub fn queue(&self) -> Queue {
        match self.task {
            Task::Solve { .. } => Queue::Solve,
            Task::Inspect { .. } => Queue::Inspect,
            Task::FrontierOf(_) | Task::FrontierTo { .. } => Queue::Frontier,
            Task::Export { .. } => Queue::Export,
            Task::Read { .. } => Queue::Read,
            Task::Contrast { .. } => Queue::Contrast,
            Task::Levers => Queue::Levers,
            Task::Scenarios(_) => Queue::Scenarios,
            #[cfg(test)]
            Task::Panic => Queue::Solve,
        }
    }

    pub fn run(&self, context: &Context) {
        let line = &self.study.line;
        let cancel = context.cancel;
        match &self.task {
            Task::Solve { pinned } => {
                let pinned = pinned.as_ref().map(|study| &study.line);
                self.solve(context, |solver| solver.run(pinned));
            }
            Task::Inspect { line, allocation } => self.inspect(line, allocation, context),
            Task::FrontierOf(answer) => {
                self.plot(context, |watch| answer.add_frontier(cancel, watch).cloned())
            }
            Task::FrontierTo { reach, answer } => self.plot(context, |watch| {
                match answer {
                    Some(answer) => answer.frontier_to(*reach),
                    None => {
                        FrontierRequest::plot(line, &self.study.goal, *reach, self.options.settings)
                    }
                }
                .answer(cancel, watch)
            }),
            Task::Export { export, form, path } => {
                let written = surviving(|| write(export, *form, path, cancel));
                (context.tell)(News::Exported(written));
            }
            Task::Read { count, request } => self.read(*count, request, context),
            Task::Contrast { line, contest } => self.contrast(line, contest, context),
            Task::Levers => self.rank_levers(context),
            Task::Scenarios(all) => self.solve_scenarios(all, context),
            #[cfg(test)]
            Task::Panic => self.solve(context, |_| panic!("on purpose")),
        }
    }

    fn solve(&self, context: &Context, work: impl FnOnce(&mut Solver) -> Result<()>) {
        let solution = Solution::new(self.edit, Arc::clone(&self.study));
        let mut solver = Solver::new(solution, self.options, context);
        let outcome = surviving(|| work(&mut solver));
        solver.finish(outcome);
    }

    fn plot(
        &self,
        context: &Context,
        work: impl FnOnce(&mut dyn FnMut(&Progress)) -> std::result::Result<Frontier, Failure>,
    ) {
        let tell = |frontier, checked| {
            if !context.cancel.is_cancelled() {
                (context.tell)(News::Frontier {
                    edit: self.edit,
                    frontier: Box::new(frontier),
                    checked,
                });
            }
        };
        let mut watch = |progress: &Progress| {
            if let Some(provisional) = progress.provisional {
                tell(Ok(provisional.clone()), Some(progress.done));
            }
        };
        let explained = |failure| explain(&self.study.line, failure);
        tell(surviving(|| work(&mut watch).map_err(explained)), None);
    }

    fn read(&self, count: u64, request: &Request, context: &Context) {
        let mut pace = Pace::new();
        let mut watch = |step: FitStep, done| {
            if pace.is_due() || !matches!(step, FitStep::Reading(_)) {
                let step = step.in_words();
                (context.tell)(News::Reading { step, done });
            }
        };
        let reading =
            surviving(|| Ok(request.read(self.options.settings.seed, context.cancel, &mut watch)));
        (context.tell)(News::Read(
            count,
            Box::new(reading.unwrap_or_else(Into::into)),
        ));
    }

    fn contrast(&self, line: &Line, contest: &Contest, context: &Context) {
        let cause = surviving(|| {
            let line = line.covered_by(&contest.winner);
            let estimator = instant_estimator(&line, self.options.settings)?;
            let figures = |of| {
                estimator
                    .performance(of, context.cancel)
                    .map_err(|failure| explain(&line, failure))
            };
            Ok(stages::cause(
                self.study.goal.objective,
                &figures(&contest.winner)?,
                &figures(&contest.loser)?,
            ))
        });
        if !context.cancel.is_cancelled() {
            (context.tell)(News::Contrast(contest.clone(), cause.ok().flatten()));
        }
    }

    fn rank_levers(&self, context: &Context) {
        let tell = |found| {
            if !context.cancel.is_cancelled() {
                (context.tell)(News::Levers {
                    edit: self.edit,
                    found: Box::new(found),
                });
            }
        };
        let mut pace = Pace::new();
        let mut watch = |so_far: &Improvement| {
            if pace.is_due() {
                tell(Ok(so_far.clone()));
            }
        };
        let line = &self.study.line;
        let seed = self.options.settings.seed;
        tell(surviving(|| {
            improve(line, usize::MAX, seed, context.cancel, &mut watch)
                .map_err(|failure| explain(line, failure))
        }));
    }

    fn solve_scenarios(&self, all: &[Scenario], context: &Context) {
        for mut scenario in all.iter().filter(|one| one.outcome.is_none()).cloned() {
            let solved = surviving(|| {
                scenario.solve(self.options, context.cancel, &mut |_| {});
                Ok(())
            });
            if solved.is_err() {
                scenario.outcome = Some(Err(Failure::NothingConverged));
            }
            if context.cancel.is_cancelled() {
                return;
            }
            (context.tell)(News::Scenario(Box::new(scenario)));
        }
    }

    fn inspect(&self, line: &Arc<Line>, allocation: &Allocation, context: &Context) {
        let tell = |trace| {
            (context.tell)(News::Inspection(Box::new(Inspection {
                edit: self.edit,
                line: Arc::clone(line),
                allocation: allocation.clone(),
                trace,
            })));
        };
        let mut pace = Pace::new();
        let mut watch = |sweeps: &Sweeps| {
            if pace.is_due() {
                tell(Ok(Trace::Sweeps(sweeps.clone())));
            }
        };
        let trace = surviving(|| {
            let estimator = instant_estimator(line, self.options.settings)?;
            Trace::record(&estimator, allocation, context.cancel, &mut watch)
                .map_err(|cancelled| explain(line, cancelled))
        });
        if !context.cancel.is_cancelled() {
            tell(trace);
        }
    }
}
