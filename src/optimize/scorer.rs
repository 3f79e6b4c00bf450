//! Scores allocations by one method, in parallel, and remembers the leaders.

use std::collections::HashMap;

use super::failure::Result;
use super::problem::Problem;
use super::ranking::{Ranked, Ranking, Scored};
use crate::cancel::Cancel;
use crate::evaluate::Estimator;
use crate::experiment::SOLVER_ERROR;
use crate::experiment::Standing;
use crate::figures::{Basis, Method, Totals};
use crate::line::Allocation;

/// The share of a merit within which an estimate cannot tell two allocations apart.
const ESTIMATE_RESOLUTION: f64 = 2e-3;
/// Allocations remembered as the best: enough to fill a final choice, and to spare.
const LEADERS: usize = 24;
/// Buffer sizes, at four bytes each, that the memory of past scores may hold.
const MOST_REMEMBERED: usize = 10_000_000;

pub struct Scorer<'a> {
    pub estimator: Estimator<'a>,
    cancel: &'a Cancel,
    known: HashMap<Allocation, Totals>,
    pub evaluations: u64,
    pub unconverged: u64,
    /// The best allowed allocations of the whole line so far, best first. None of them failed to
    /// converge.
    pub leaders: Vec<Scored>,
}

impl<'a> Scorer<'a> {
    pub fn new(estimator: Estimator<'a>, cancel: &'a Cancel) -> Self {
        Self {
            estimator,
            cancel,
            known: HashMap::new(),
            evaluations: 0,
            unconverged: 0,
            leaders: Vec::new(),
        }
    }

    /// Enough allocations to fill the cores, and few enough to report progress often.
    pub fn batch_size(&self) -> usize {
        self.estimator.batch_size()
    }

    /// For allocations that will not come again. Each may cover only the first few stations.
    pub fn score_once(&mut self, problem: &Problem, batch: Vec<Allocation>) -> Result<Vec<Scored>> {
        let totals = self.evaluate(&batch)?;
        Ok(batch
            .into_iter()
            .zip(totals)
            .map(|(allocation, totals)| self.admit(problem, allocation, totals))
            .collect())
    }

    /// For allocations that may come again.
    pub fn score(&mut self, problem: &Problem, batch: Vec<Allocation>) -> Result<Vec<Scored>> {
        if self.known.len() * problem.bounds.len() > MOST_REMEMBERED {
            self.known.clear();
        }
        let mut fresh: Vec<Allocation> = batch
            .iter()
            .filter(|allocation| !self.known.contains_key(*allocation))
            .cloned()
            .collect();
        fresh.sort();
        fresh.dedup();
        let totals = self.evaluate(&fresh)?;
        self.known.extend(fresh.into_iter().zip(totals));
        let admit = |allocation: Allocation| {
            let totals = self.known[&allocation];
            self.admit(problem, allocation, totals)
        };
        Ok(batch.into_iter().map(admit).collect())
    }

    fn evaluate(&mut self, batch: &[Allocation]) -> Result<Vec<Totals>> {
        let totals = self.estimator.totals(batch, self.cancel)?;
        self.evaluations += totals.len() as u64;
        self.unconverged += totals
            .iter()
            .filter(|totals| !totals.termination.is_converged())
            .count() as u64;
        Ok(totals)
    }

    fn admit(&mut self, problem: &Problem, allocation: Allocation, totals: Totals) -> Scored {
        let scored = Scored {
            score: problem.score(&allocation, totals),
            allocation,
            totals,
        };
        let place = self
            .leaders
            .partition_point(|leader| leader.score.rank(&scored.score).is_le());
        if place < LEADERS
            && scored.score.standing > Standing::Unconverged
            && scored.allocation.len() == problem.bounds.len()
            && problem.allows(&scored.allocation)
            && self
                .leaders
                .iter()
                .all(|leader| leader.allocation != scored.allocation)
        {
            self.leaders.insert(place, scored.clone());
            self.leaders.truncate(LEADERS);
        }
        scored
    }

    /// Its leaders.
    pub fn ranking(&self) -> Ranking {
        let method = self.estimator.settings.method;
        let resolution = if method == Method::Exact {
            SOLVER_ERROR
        } else {
            ESTIMATE_RESOLUTION
        };
        let entry = |scored: &Scored| {
            let best = self.leaders[0].score.merit;
            Ranked {
                is_tied: best - scored.score.merit <= resolution * best.abs(),
                scored: scored.clone(),
                noise: 0.0,
            }
        };
        Ranking {
            basis: Basis::converged(method),
            entries: self.leaders.iter().map(entry).collect(),
        }
    }
}
