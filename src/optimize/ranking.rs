//! Allocations in order of merit by one method.

use super::score::{SOLVER_ERROR, Scored};
use super::scorer::Scorer;
use crate::evaluate::{Basis, Method};

/// The share of a merit within which an estimate cannot tell two allocations apart.
const ESTIMATE_RESOLUTION: f64 = 2e-3;
/// A simulated throughput may be this many times what was measured, at the usual precision.
const WITHIN_NOISE: f64 = 1.002;

#[derive(Clone, Debug)]
pub struct Ranking {
    pub basis: Basis,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub scored: Scored,
    /// It cannot be told from the first.
    pub is_tied: bool,
    /// Half the 95% interval of its merit less that of the best, if it was simulated.
    pub noise: f64,
}

impl Ranking {
    pub fn of(scorer: &Scorer) -> Self {
        let method = scorer.estimator.settings.method;
        let resolution = if method == Method::Exact {
            SOLVER_ERROR
        } else {
            ESTIMATE_RESOLUTION
        };
        let entry = |scored: &Scored| {
            let best = scorer.leaders[0].score.merit;
            Entry {
                is_tied: best - scored.score.merit <= resolution * best.abs(),
                scored: scored.clone(),
                noise: 0.0,
            }
        };
        Self {
            basis: Basis::converged(method),
            entries: scorer.leaders.iter().map(entry).collect(),
        }
    }

    /// Whether the winner misses the target by no more than a simulation can tell.
    pub fn nearly_reaches(&self, target: Option<f64>) -> bool {
        let is_near = |winner: &Scored| Some(WITHIN_NOISE * winner.totals.throughput) >= target;
        self.basis.method == Method::Simulation && self.winner().is_some_and(is_near)
    }

    pub fn winner(&self) -> Option<&Scored> {
        self.entries.first().map(|entry| &entry.scored)
    }
}
