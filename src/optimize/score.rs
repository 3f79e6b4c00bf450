//! How a search ranks what it finds.

use std::cmp::Ordering;

use crate::evaluate::Totals;
use crate::line::Allocation;

/// The share of a merit within which two converged solutions of one line may differ.
pub const SOLVER_ERROR: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq)]
pub struct Scored {
    pub allocation: Allocation,
    pub totals: Totals,
    pub score: Score,
}

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Unconverged,
    BelowTarget,
    Valid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    pub standing: Standing,
    /// Higher is better among scores of one standing.
    pub merit: f64,
    /// The objective's own figure.
    pub value: f64,
    pub throughput: f64,
}

impl Score {
    /// Sorts the best first. Throughput settles a tie.
    pub fn rank(&self, other: &Self) -> Ordering {
        (other.standing.cmp(&self.standing))
            .then(other.merit.total_cmp(&self.merit))
            .then(other.throughput.total_cmp(&self.throughput))
    }

    /// Better by more than rounding.
    pub fn beats(&self, other: &Self) -> bool {
        match self.standing.cmp(&other.standing) {
            Ordering::Equal => self.merit > other.merit + SOLVER_ERROR * other.merit.abs(),
            order => order.is_gt(),
        }
    }
}
