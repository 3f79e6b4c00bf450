//! A search under way, and what its watcher sees.

use std::sync::Arc;

use serde::Serialize;

use super::dp::Dp;
use super::exhaustive::{Allocations, Count};
use super::judge::Judge;
use super::{Allocation, Problem, Stage};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Estimator, Method, Settings};
use crate::line::Line;
use crate::line::text::vast;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    Start,
    Budget,
    Dp,
    Exhaustive,
    Exchange,
    FinalChoice,
    Frontier,
}

impl Phase {
    pub fn label(self) -> &'static str {
        [
            "start",
            "sizing budget",
            "DP",
            "exhaustive",
            "exchanges",
            "final choice",
            "frontier",
        ][self as usize]
    }
}

/// The leader after a phase, and the one before it as the same method scores it.
#[derive(Clone, Debug, Serialize)]
pub struct Gain {
    pub phase: Phase,
    pub method: Method,
    pub buffers: Vec<u32>,
    pub score: f64,
    pub score_before: Option<f64>,
}

impl Gain {
    /// What the phase gained, where that is known.
    pub fn change(&self) -> String {
        match self.score_before {
            Some(before) if before == self.score => "same".into(),
            Some(before) if before > 0.0 => crate::line::text::change(before, self.score),
            _ => String::new(),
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
        self.dp
            .filter(|dp| !dp.is_finished())
            .map(|dp| dp.stage_so_far(most_rows))
    }
}

pub struct Run<'a> {
    pub judge: Judge<'a>,
    pub settings: Settings,
    pub cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
    /// What to show, or to fall back on, until the search has a whole allocation of its own.
    pub stand_in: Option<Allocation>,
    pub stages: Vec<Arc<Stage>>,
    pub gains: Vec<Gain>,
    is_quiet: bool,
}

impl<'a> Run<'a> {
    pub fn new(
        line: &'a Line,
        settings: Settings,
        cancel: &'a Cancel,
        watch: &'a mut dyn FnMut(&Progress),
    ) -> Result<Self> {
        // The check uses the user's seed, so a search keeps away from it.
        let settings = Settings {
            seed: crate::evaluate::simulation::derived_seed(settings.seed, u64::MAX),
            ..settings
        };
        let judge = Judge::new(Estimator::new(line, settings)?, cancel);
        Ok(Self {
            settings: judge.estimator.settings,
            judge,
            cancel,
            watch,
            stand_in: None,
            stages: Vec::new(),
            gains: Vec::new(),
            is_quiet: false,
        })
    }

    pub fn best(&self) -> Option<&Allocation> {
        self.judge
            .leaders
            .first()
            .into_iter()
            .chain(&self.stand_in)
            .min_by(|a, b| a.score.rank(&b.score))
    }

    /// For a step whose own progress would mislead, as one point of a frontier.
    pub fn quietly<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        self.is_quiet = true;
        let outcome = step(self);
        self.is_quiet = false;
        outcome
    }

    pub fn tell(&mut self, phase: Phase, done: f64, dp: Option<&Dp>) {
        if self.is_quiet {
            return;
        }
        let best = self.best().cloned();
        let evaluations = self.judge.evaluations;
        (self.watch)(&Progress {
            phase,
            done,
            evaluations,
            best: best.as_ref(),
            stages: &self.stages,
            dp,
        });
    }

    pub fn record(&mut self, phase: Phase) {
        let method = self.settings.method;
        let score_before = self.gains.last().map(|gain| gain.score);
        let gain = |best: &Allocation| Gain {
            phase,
            method,
            buffers: best.buffers.clone(),
            score: best.score.value,
            score_before,
        };
        self.gains.extend(self.judge.leaders.first().map(gain));
    }

    /// Forgets the last problem, and has the even split ready to show.
    pub fn begin(&mut self, problem: &Problem) -> Result<()> {
        (self.stages, self.gains, self.judge.leaders) = Default::default();
        self.judge
            .score_once(problem, vec![problem.even_split(problem.budget)])?;
        self.stand_in = self.judge.leaders.pop();
        self.judge.evaluations -= 1;
        self.tell(Phase::Start, 1.0, None);
        Ok(())
    }

    pub fn dp(&mut self, problem: &Problem) -> Result<()> {
        let mut dp = Dp::new(problem);
        while !dp.is_finished() {
            dp.step(&mut self.judge)?;
            self.stages.clone_from(&dp.stages);
            let done = (dp.stages.len() as f64 + dp.stage_progress()) / problem.bounds.len() as f64;
            self.tell(Phase::Dp, done, Some(&dp));
        }
        self.record(Phase::Dp);
        Ok(())
    }

    pub fn exhaustive(&mut self, problem: &Problem) -> Result<()> {
        let even = problem.even_split(problem.budget);
        let most = (MOST_ENUMERATING / self.judge.estimator.cost(&even)).floor();
        let count = Allocations::count_up_to(problem, most);
        if count.value() > most {
            let over = if matches!(count, Count::AtLeast(..1e300)) {
                "over "
            } else {
                ""
            };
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
                self.record(Phase::Exhaustive);
                return Ok(());
            }
            tried += self.judge.score_once(problem, batch)?.len();
            self.tell(Phase::Exhaustive, tried as f64 / count.value(), None);
        }
    }
}

/// About ten minutes of one core, in the nanoseconds of `Estimator::cost`.
const MOST_ENUMERATING: f64 = 6e11;
