//! Runs a search from start to finish, telling a watcher how it goes.

use std::sync::Arc;

use super::dp::Dp;
use super::exhaustive::{Allocations, Count};
use super::judge::Judge;
use super::{Allocation, Alternative, Goal, Options, Problem, Recommendation, Search, Stage, Standing};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::Estimator;
use crate::line::text::{grouped, vast};
use crate::line::{Line, TimeUnit};

const ALTERNATIVES: usize = 5;
/// An exhaustive search evaluates at most this many stations in all: some minutes' work.
const MOST_STATION_EVALUATIONS: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Start,
    Dp,
    Exhaustive,
}

impl Phase {
    pub fn label(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Dp => "DP",
            Self::Exhaustive => "exhaustive",
        }
    }
}

/// What a watcher sees between two steps. It may block, which pauses the search.
pub struct Progress<'a> {
    pub phase: Phase,
    /// The share of the phase that is done.
    pub done: f64,
    pub evaluations: u64,
    pub best: Option<&'a Allocation>,
    pub stages: &'a [Arc<Stage>],
    dp: Option<&'a Dp<'a>>,
}

impl Progress<'_> {
    /// The latest rows of the stage under way.
    pub fn stage_so_far(&self, most_rows: usize) -> Option<Stage> {
        self.dp.filter(|dp| !dp.is_finished()).map(|dp| dp.stage_so_far(most_rows))
    }
}

struct Run<'a> {
    judge: Judge<'a>,
    watch: &'a mut dyn FnMut(&Progress),
    /// What to show, or to fall back on, until the search has a whole allocation of its own.
    stand_in: Option<Allocation>,
    stages: Vec<Arc<Stage>>,
}

impl Run<'_> {
    fn tell(&mut self, phase: Phase, done: f64, dp: Option<&Dp>) {
        let best = self
            .judge
            .leaders
            .first()
            .into_iter()
            .chain(&self.stand_in)
            .min_by(|a, b| a.score.rank(&b.score));
        (self.watch)(&Progress {
            phase,
            done,
            evaluations: self.judge.evaluations,
            best,
            stages: &self.stages,
            dp,
        });
    }

    fn start(&mut self, problem: &Problem) -> Result<()> {
        self.judge.score_once(problem, vec![problem.even_split(problem.budget)])?;
        self.stand_in = self.judge.leaders.pop();
        self.judge.evaluations = 0;
        self.tell(Phase::Start, 1.0, None);
        Ok(())
    }

    fn dp(&mut self, problem: &Problem) -> Result<()> {
        let mut dp = Dp::new(problem);
        while !dp.is_finished() {
            dp.step(&mut self.judge)?;
            self.stages.clone_from(&dp.stages);
            let done = (dp.stages.len() as f64 + dp.stage_progress()) / problem.bounds.len() as f64;
            self.tell(Phase::Dp, done, Some(&dp));
        }
        Ok(())
    }

    fn exhaustive(&mut self, problem: &Problem) -> Result<()> {
        let most = MOST_STATION_EVALUATIONS / problem.bounds.len() as f64;
        let count = Allocations::count_up_to(problem, most);
        if count.value() > most {
            let over = if matches!(count, Count::AtLeast(..1e300)) { "over " } else { "" };
            return Err(Error::BadInput(format!(
                "an exhaustive search would try {over}{} allocations, and can finish {} here; use the search auto or dp",
                vast(count.value()),
                vast(most)
            )));
        }
        let mut allocations = Allocations::new(problem);
        let mut tried = 0;
        loop {
            let batch: Vec<_> = allocations.by_ref().take(self.judge.batch_size()).collect();
            if batch.is_empty() {
                return Ok(());
            }
            tried += self.judge.score_once(problem, batch)?.len();
            self.tell(Phase::Exhaustive, tried as f64 / count.value(), None);
        }
    }
}

/// A cancelled search gives its best so far, marked as unfinished.
pub fn optimize<'a>(
    line: &'a Line,
    goal: &Goal,
    options: Options,
    cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
) -> Result<Recommendation> {
    let problem = Problem::new(line, goal)?;
    let judge = Judge::new(Estimator::new(line, options.settings)?, cancel);
    let mut run = Run { judge, watch, stand_in: None, stages: Vec::new() };
    run.start(&problem)?;
    let outcome =
        if options.search == Search::Exhaustive { run.exhaustive(&problem) } else { run.dp(&problem) };
    let finished = outcome != Err(Error::Cancelled);
    if finished {
        outcome?;
    } else {
        run.judge.leaders.extend(run.stand_in);
        run.judge.leaders.sort_by(|a, b| a.score.rank(&b.score));
    }
    let Some((best, others)) = run.judge.leaders.split_first() else {
        return Err(Error::NoAnswer("no allocation's estimate converged; try another method".into()));
    };
    if best.score.standing == Standing::BelowTarget {
        let most = TimeUnit::show_rate(line.unit, best.totals.throughput);
        return Err(Error::NoAnswer(format!("the target is out of reach: this budget gives {most}")));
    }
    let mut notes = Vec::new();
    if run.judge.unconverged > 0 {
        notes
            .push(format!("{} estimates did not converge and were left out", grouped(run.judge.unconverged)));
    }
    let alternative = |other: &Allocation| Alternative {
        buffers: other.buffers.clone(),
        throughput: other.totals.throughput,
    };
    Ok(Recommendation {
        buffers: best.buffers.clone(),
        budget: problem.budget,
        used: line.cost(&best.buffers),
        objective: goal.objective,
        search: options.search,
        evaluations: run.judge.evaluations,
        unconverged: run.judge.unconverged,
        estimate: run.judge.estimator.performance(&best.buffers, &cancel.wrapping_up())?,
        checked: None,
        alternatives: others.iter().take(ALTERNATIVES).map(alternative).collect(),
        finished,
        stages: run.stages,
        notes,
    })
}
