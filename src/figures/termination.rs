//! Why a method stopped.

/// Only the figures of a run that `Converged` can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Termination {
    Converged,
    /// It has not stopped yet, or was stopped from outside.
    Unfinished,
    /// A decomposition used up its sweeps.
    SweepLimit,
    /// The solver of a Markov chain used up its iterations.
    IterationLimit,
    /// A simulation used up its effort before the line had settled, or failed its audit.
    Unsettled,
    /// A simulation used up its effort before its interval was as narrow as was asked.
    Imprecise,
    /// The line stopped giving good parts for good.
    Stalled,
    /// It ended with no throughput, or with a figure that is no number.
    Degenerate,
}

impl Termination {
    pub fn is_converged(self) -> bool {
        self == Self::Converged
    }

    /// For a result that rests on two runs: the first fault of either.
    pub fn and(self, other: Self) -> Self {
        if self.is_converged() { other } else { self }
    }
}
