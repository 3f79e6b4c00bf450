//! From a line to its performance, by each method, and the choice among them.

mod bottleneck;
mod cox2;
mod decomposition;
mod estimator;
mod measure;
mod performance;
mod trace;

use serde::Serialize;

pub use decomposition::{Step, TOLERANCE};
pub use estimator::Estimator;
pub use measure::Measure;
pub use performance::{Performance, StationPerformance, Totals};
pub use trace::{Frame, Trace};

use crate::cancel::Cancel;
use crate::error::Result;
use crate::line::Line;

/// A way to work out a line's performance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// For an evaluation, `Exact` where that is quick and otherwise `Simulation`. For a search, `Pair`.
    #[default]
    Auto,
    /// The decomposition of Huang, Chang and Chou: single, reliable machines with an scv from 0.5.
    Cox2,
    /// An instant decomposition for any line.
    Pair,
    /// The full Markov chain, for small lines with phase-type times.
    Exact,
    /// A simulation of any line.
    Simulation,
}

impl Method {
    pub(crate) const NAMED: [(&'static str, Self); 2] = [("auto", Self::Auto), ("cox2", Self::Cox2)];

    pub(crate) fn name(self) -> &'static str {
        ["auto", "cox2", "pair", "exact", "simulation"][self as usize]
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
}

impl Default for Settings {
    fn default() -> Self {
        Self { method: Method::Auto, seed: 1, precision: 0.002, parts: None }
    }
}

/// Evaluates the line with its own buffers. `watch` sees a simulation's figures as they firm up.
pub fn evaluate(
    line: &Line,
    settings: Settings,
    cancel: &Cancel,
    _watch: &mut dyn FnMut(&Performance),
) -> Result<Performance> {
    Estimator::new(line, settings)?.performance(&line.buffers(), cancel)
}
