//! The methods, and how one is asked for.

use serde::Serialize;

use super::Termination;
use crate::line::Named;

/// A half width, as a share of the throughput, well under the error of any plant's own data.
const USUAL_PRECISION: f64 = 0.002;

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
    /// Nanoseconds after which a simulation ends with whatever interval it has.
    pub most_effort: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            seed: 1,
            precision: USUAL_PRECISION,
            parts: None,
            most_effort: f64::INFINITY,
        }
    }
}

impl Settings {
    pub fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }
}
