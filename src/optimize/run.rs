//! A search under way.

use std::collections::HashMap;
use std::sync::Arc;

use super::dp::Dp;
use super::exhaustive::Allocations;
use super::failure::{Failure, Result};
use super::problem::Problem;
use super::progress::{Phase, PhaseGain, Progress};
use super::ranking::{Scored, Served};
use super::scorer::Scorer;
use super::stages::Stage;
use crate::cancel::Cancel;
use crate::evaluate::Estimator;
use crate::figures::{Basis, Method, Settings};
use crate::line::{Allocation, Line};
use crate::model::Model;
use crate::simulate::derived_seed;
use crate::tuning::search;

pub struct Run<'a> {
    line: &'a Line,
    pub scorer: Scorer<'a>,
    pub settings: Settings,
    pub cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
    /// What to show, or to fall back on, until the search has a whole allocation of its own.
    pub stand_in: Option<Scored>,
    /// The best allocation of the line as it was before an edit.
    pub last_answer: Option<Allocation>,
    pub stages: Vec<Arc<Stage>>,
    pub gains: Vec<PhaseGain>,
    /// Where the last descent ended, if there was one.
    pub descended: Vec<Allocation>,
    /// The allocations whose periods have been counted in full.
    pub served: HashMap<Allocation, Served>,
    /// Whether the user left the method to the search.
    pub is_method_free: bool,
    /// The share of its usual effort that each phase gets.
    pub share: f64,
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
            seed: derived_seed(settings.seed, u64::MAX),
            ..settings
        };
        let scorer = Scorer::new(Estimator::new(line, settings)?, cancel);
        Ok(Self {
            settings: scorer.estimator.settings,
            line,
            scorer,
            cancel,
            watch,
            stand_in: None,
            last_answer: None,
            stages: Vec::new(),
            gains: Vec::new(),
            descended: Vec::new(),
            served: HashMap::new(),
            is_method_free: settings.method == Method::Auto,
            share: 1.0,
            is_quiet: false,
        })
    }

    pub fn model(&self) -> &Arc<Model> {
        self.scorer.estimator.model()
    }

    pub fn best(&self) -> Option<&Scored> {
        self.scorer
            .leaders
            .first()
            .into_iter()
            .chain(&self.stand_in)
            .min_by(|a, b| a.score.rank(&b.score))
    }

    /// Whether the estimate is a short simulation, which is slow beside a decomposition and cannot
    /// see the smallest gains.
    pub fn is_estimate_noisy(&self) -> bool {
        self.scorer.estimator.settings.method == Method::ShortSimulation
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
        let evaluations = self.scorer.evaluations;
        (self.watch)(&Progress {
            phase,
            done,
            evaluations,
            line: self.line,
            best: best.as_ref(),
            stages: &self.stages,
            provisional: None,
            dp,
        });
    }

    pub fn record(&mut self, phase: Phase) {
        let basis = Basis::converged(self.settings.method);
        let score_before = self.gains.last().map(|gain| gain.score);
        let gain = |best: &Scored| PhaseGain {
            phase,
            basis,
            allocation: best.allocation.clone(),
            score: best.score.value,
            score_before,
        };
        self.gains.extend(self.scorer.leaders.first().map(gain));
    }

    /// Forgets the last problem, and has the even split ready to show.
    pub fn begin(&mut self, problem: &Problem) -> Result<()> {
        self.stages.clear();
        self.gains.clear();
        self.descended.clear();
        self.scorer.leaders.clear();
        self.scorer
            .score_once(problem, vec![problem.even_split(problem.budget)])?;
        self.stand_in = self.scorer.leaders.pop();
        self.scorer.evaluations -= 1;
        self.tell(Phase::Start, 1.0, None);
        Ok(())
    }

    pub fn dp(&mut self, problem: &Problem) -> Result<()> {
        let best = self.best().map(|best| best.allocation.clone());
        let rest = (!self.scorer.estimator.takes_partial_lines())
            .then(|| best.unwrap_or_else(|| problem.even_split(problem.budget)));
        let mut dp = Dp::new(problem, rest);
        while !dp.is_finished() {
            dp.step(&mut self.scorer)?;
            self.stages.clone_from(&dp.stages);
            let done = (dp.stages.len() as f64 + dp.stage_progress()) / problem.bounds.len() as f64;
            self.tell(Phase::Dp, done, Some(&dp));
        }
        self.record(Phase::Dp);
        Ok(())
    }

    pub fn exhaustive(&mut self, problem: &Problem) -> Result<()> {
        let even = problem.even_split(problem.budget);
        let most = (search::EXHAUSTIVE / self.scorer.estimator.cost(&even)).floor();
        let count = Allocations::count_up_to(problem, most);
        if count.value() > most {
            return Err(Failure::TooManyAllocations { count, most });
        }
        let mut allocations = Allocations::all(problem);
        let mut tried = 0;
        loop {
            let batch: Vec<_> = allocations
                .by_ref()
                .take(self.scorer.batch_size())
                .collect();
            if batch.is_empty() {
                self.record(Phase::Exhaustive);
                return Ok(());
            }
            tried += self.scorer.score_once(problem, batch)?.len();
            self.tell(Phase::Exhaustive, tried as f64 / count.value(), None);
        }
    }

    /// A scorer that is quick, for proposals that a better one then judges.
    pub fn proposer(&self, problem: &Problem<'a>) -> Result<Scorer<'a>> {
        let method = self.settings.method.for_proposals();
        let estimator = Estimator::new(problem.line, self.settings.by(method))?;
        Ok(Scorer::new(estimator, self.cancel))
    }
}
