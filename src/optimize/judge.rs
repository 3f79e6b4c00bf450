//! Scores allocations by one method, in parallel, and remembers the leaders.

use std::collections::HashMap;

use super::{Problem, Score, Standing};
use crate::cancel::Cancel;
use crate::error::Result;
use crate::evaluate::{Estimator, Totals};

const LEADERS: usize = 24;

#[derive(Clone, Debug, PartialEq)]
pub struct Allocation {
    pub buffers: Vec<u32>,
    pub totals: Totals,
    pub score: Score,
}

pub struct Judge<'a> {
    pub estimator: Estimator<'a>,
    cancel: &'a Cancel,
    known: HashMap<Vec<u32>, Totals>,
    pub evaluations: u64,
    pub unconverged: u64,
    /// The best allowed allocations of the whole line so far, best first. None of them failed to converge.
    pub leaders: Vec<Allocation>,
}

impl<'a> Judge<'a> {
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
    pub fn score_once(
        &mut self,
        problem: &Problem,
        batch: Vec<Vec<u32>>,
    ) -> Result<Vec<Allocation>> {
        let totals = self.evaluate(&batch)?;
        Ok(batch
            .into_iter()
            .zip(totals)
            .map(|(buffers, totals)| self.admit(problem, buffers, totals))
            .collect())
    }

    /// For allocations that may come again.
    pub fn score(&mut self, problem: &Problem, batch: Vec<Vec<u32>>) -> Result<Vec<Allocation>> {
        if self.known.len() * problem.bounds.len() > 10_000_000 {
            self.known.clear();
        }
        let mut fresh: Vec<Vec<u32>> = batch
            .iter()
            .filter(|buffers| !self.known.contains_key(*buffers))
            .cloned()
            .collect();
        fresh.sort();
        fresh.dedup();
        let totals = self.evaluate(&fresh)?;
        self.known.extend(fresh.into_iter().zip(totals));
        let admit = |buffers: Vec<u32>| {
            let totals = self.known[&buffers];
            self.admit(problem, buffers, totals)
        };
        Ok(batch.into_iter().map(admit).collect())
    }

    fn evaluate(&mut self, batch: &[Vec<u32>]) -> Result<Vec<Totals>> {
        let totals = self.estimator.totals(batch, self.cancel)?;
        self.evaluations += totals.len() as u64;
        self.unconverged += totals.iter().filter(|totals| !totals.converged).count() as u64;
        Ok(totals)
    }

    fn admit(&mut self, problem: &Problem, buffers: Vec<u32>, totals: Totals) -> Allocation {
        let allocation = Allocation {
            score: problem.score(&buffers, totals),
            buffers,
            totals,
        };
        let place = self
            .leaders
            .partition_point(|leader| leader.score.rank(&allocation.score).is_le());
        if place < LEADERS
            && allocation.score.standing > Standing::Unconverged
            && allocation.buffers.len() == problem.bounds.len()
            && problem.allows(&allocation.buffers)
            && self
                .leaders
                .iter()
                .all(|leader| leader.buffers != allocation.buffers)
        {
            self.leaders.insert(place, allocation.clone());
            self.leaders.truncate(LEADERS);
        }
        allocation
    }
}
