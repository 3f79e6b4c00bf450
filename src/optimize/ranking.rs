//! Allocations in order of merit by one method.

use crate::experiment::Score;
use crate::figures::{Basis, Interval, Method, Totals};
use crate::line::Allocation;

/// A share of the score that is worth no move.
pub const NEGLIGIBLE_GAIN: f64 = 2e-4;
/// A simulated throughput may be this many times what was measured, at the usual precision.
const WITHIN_NOISE: f64 = 1.002;

#[derive(Clone, Debug, PartialEq)]
pub struct Scored {
    pub allocation: Allocation,
    pub totals: Totals,
    pub score: Score,
}

#[derive(Clone, Debug)]
pub struct Ranking {
    pub basis: Basis,
    pub entries: Vec<Ranked>,
}

#[derive(Clone, Debug)]
pub struct Ranked {
    pub scored: Scored,
    /// It cannot be told from the first.
    pub is_tied: bool,
    /// Half the 95% interval of its merit less that of the best, if it was simulated.
    pub noise: f64,
}

impl Ranking {
    /// Whether the winner misses the target by no more than a simulation can tell.
    pub fn nearly_reaches(&self, target: Option<f64>) -> bool {
        let is_near = |winner: &Scored| Some(WITHIN_NOISE * winner.totals.throughput) >= target;
        self.basis.method == Method::Simulation && self.winner().is_some_and(is_near)
    }

    pub fn winner(&self) -> Option<&Scored> {
        self.entries.first().map(|entry| &entry.scored)
    }
}

/// How one allocation stands to the service.
#[derive(Clone, Copy, Debug)]
pub struct Served {
    pub chance: Interval,
    /// `None` where that is too close to tell.
    pub reaches: Option<bool>,
    /// The throughput that it would need, if its output kept its spread.
    pub rate_needed: f64,
}
