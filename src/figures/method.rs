//! The methods, and how one is asked for.

use serde::Serialize;

use super::Termination;
use crate::effort::Effort;
use crate::line::{Line, Named};
use crate::tuning::evaluation;

/// A half width, as a share of the throughput, well under the error of any plant's own data.
pub const USUAL_PRECISION: f64 = 0.002;

/// A way to work out a line's performance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// For an evaluation, `Exact` where that is quick and otherwise `Simulation`. For a search,
    /// `Pair`, or `ShortSimulation` on a line that it does not model.
    #[default]
    Auto,
    /// The decomposition of Huang, Chang and Chou: single, reliable machines with an scv from 0.5.
    Cox2,
    /// An instant decomposition for a series of stations.
    Pair,
    /// The full Markov chain, for small lines with phase-type times.
    Exact,
    /// A simulation of any line.
    Simulation,
    /// An instant estimate for any line, from one simulation of some milliseconds.
    ShortSimulation,
}

impl Named for Method {
    const ALL: &'static [Self] = &[
        Self::Auto,
        Self::Cox2,
        Self::Pair,
        Self::Exact,
        Self::Simulation,
        Self::ShortSimulation,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Cox2 => "cox2",
            Self::Pair => "pair",
            Self::Exact => "exact",
            Self::Simulation => "simulation",
            Self::ShortSimulation => "short_simulation",
        }
    }
}

impl Method {
    /// The estimate that goes with it: the paper's for the paper's, and otherwise whichever suits.
    pub(crate) fn for_proposals(self) -> Self {
        if self == Self::Cox2 { self } else { Self::Auto }
    }
}

/// How a figure was obtained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Basis {
    pub method: Method,
    pub termination: Termination,
}

impl Basis {
    pub fn converged(method: Method) -> Self {
        Self {
            method,
            termination: Termination::Converged,
        }
    }
}

/// How to evaluate a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub method: Method,
    pub seed: u64,
    /// The half width that a simulation runs to, relative to the throughput.
    pub precision: f64,
    /// A fixed length for a simulation, in place of `precision`.
    pub parts: Option<u64>,
    /// After this, a simulation ends with whatever interval it has, and is not faulted for it.
    pub most_effort: Option<Effort>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            seed: 1,
            precision: USUAL_PRECISION,
            parts: None,
            most_effort: None,
        }
    }
}

impl Settings {
    pub fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether a simulation that misses its precision must say so.
    pub fn promises_precision(self) -> bool {
        self.parts.is_none() && self.most_effort.is_none()
    }

    /// What one simulation may take. A finer precision or a set length gets more.
    pub fn effort_for(self, line: &Line, cost_per_part: Effort) -> Effort {
        let length = (line.stations.len() as f64 / evaluation::USUAL_STATIONS).max(1.0);
        let fineness = (USUAL_PRECISION / self.precision).powi(2).max(1.0);
        let asked = self.parts.unwrap_or(0) as f64 * cost_per_part;
        (self.most_effort).unwrap_or((evaluation::USUAL * length * fineness).max(asked))
    }

    /// For a run to another precision than the user's, which gets no more effort than the user's does.
    pub fn aiming_at(self, precision: f64, line: &Line) -> Self {
        Self {
            precision,
            parts: None,
            most_effort: Some(self.effort_for(line, Effort::ZERO)),
            ..self
        }
    }
}
