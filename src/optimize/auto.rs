//! The default search: the DP on the estimate, then exchanges, then a final choice on the real line.

use super::exchange::step_for;
use super::run::{Phase, Run};
use super::{Problem, Standing};
use crate::error::Result;
use crate::evaluate::{Estimator, Method, Settings};

/// The whole DP runs where it costs less than this, in the nanoseconds of `Estimator::cost`.
const MOST_FOR_DP: f64 = 6e8;
const MOST_FOR_EXCHANGES: f64 = 2e10;

impl Problem<'_> {
    /// What a planner would try first: the even split, and today's buffers where they are allowed.
    pub fn obvious(&self) -> Vec<Vec<u32>> {
        let mut today = self.line.buffers();
        // Spending what today's buffers leave over cannot lose throughput.
        if self.spends_all() {
            self.top_up(
                &mut today,
                &(0..self.bounds.len()).collect::<Vec<_>>(),
                self.budget,
            );
        }
        [self.even_split(self.budget), today]
            .into_iter()
            .filter(|buffers| self.allows(buffers))
            .collect()
    }
}

impl Run<'_> {
    pub fn start_from(&mut self, problem: &Problem, hint: Option<&[u32]>) -> Result<()> {
        let mut starts = problem.obvious();
        starts.extend(hint.map(|hint| {
            problem.in_proportion(
                &hint.iter().map(|&places| places.into()).collect::<Vec<_>>(),
                problem.budget,
            )
        }));
        if !problem.spends_all() {
            let smaller = std::iter::successors(Some(problem.budget), |&budget| {
                (budget > 0).then_some(budget * 2 / 3)
            });
            starts.extend(smaller.map(|budget| problem.even_split(budget)));
        }
        self.judge.score(problem, starts).map(drop)
    }

    pub fn improve(&mut self, problem: &Problem, phase: Phase, fraction: u64) -> Result<()> {
        let Some(leader) = self.judge.leaders.first() else {
            return Ok(());
        };
        let round = 2.0 * problem.bounds.len() as f64 * self.judge.estimator.cost(&leader.buffers);
        let most_rounds = (MOST_FOR_EXCHANGES / round).clamp(2.0, 400.0) as u32;
        self.exchange(
            problem,
            phase,
            step_for(&leader.buffers, fraction),
            most_rounds,
        )
    }

    pub fn estimate_auto(&mut self, problem: &Problem, hint: Option<&[u32]>) -> Result<()> {
        self.start_from(problem, hint)?;
        self.record(Phase::Start);
        let stations = problem.bounds.len() as f64;
        let per_transition = 0.5
            * stations
            * problem.goal.keep as f64
            * self
                .judge
                .estimator
                .cost(&problem.even_split(problem.budget));
        let transitions = MOST_FOR_DP / per_transition;
        if 0.5 * (problem.budget as f64).powi(2) <= transitions {
            self.dp(problem)?;
        } else {
            // Too large for every state, so the DP searches a band around a leader that exchanges have found.
            self.improve(problem, Phase::Exchange, 2)?;
            self.record(Phase::Exchange);
            let Some(leader) = self.judge.leaders.first() else {
                return Ok(());
            };
            self.dp(&problem.banded(
                &leader.buffers,
                (0.5 * transitions.sqrt()).clamp(1.0, 8.0) as u32,
            ))?;
        }
        self.improve(problem, Phase::Exchange, 16)?;
        self.record(Phase::Exchange);
        Ok(())
    }

    /// Whether the estimate misses the target by far, and a rough simulation agrees.
    pub fn is_hopeless(&self, problem: &Problem) -> Result<bool> {
        let Some(leader) = self.judge.leaders.first() else {
            return Ok(true);
        };
        let misses = |throughput: f64| Some(throughput) < problem.goal.target;
        if leader.score.standing != Standing::BelowTarget || !misses(1.06 * leader.score.throughput)
        {
            return Ok(false);
        }
        let rough = Settings {
            method: Method::Simulation,
            parts: Some(100_000),
            ..self.settings
        };
        let simulated = Estimator::new(problem.line, rough)?
            .totals(std::slice::from_ref(&leader.buffers), self.cancel)?;
        Ok(misses(1.04 * simulated[0].throughput))
    }
}
