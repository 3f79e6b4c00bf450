//! From a line to its performance, by each method, and the choice among them.

mod bottleneck;
mod cox2;
mod decomposition;
mod estimator;
mod exact;
mod measure;
mod pair;
mod performance;
pub mod simulation;
mod trace;

use serde::Serialize;

pub use decomposition::TOLERANCE;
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
    pub(crate) const NAMED: [(&'static str, Self); 5] = [
        ("auto", Self::Auto),
        ("cox2", Self::Cox2),
        ("pair", Self::Pair),
        ("exact", Self::Exact),
        ("simulation", Self::Simulation),
    ];

    /// How a figure by this method was obtained, in a word or two.
    pub(crate) fn source(self) -> &'static str {
        [
            "pair estimate",
            "cox2 estimate",
            "pair estimate",
            "exact",
            "simulated",
        ][self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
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
        Self {
            method: Method::Auto,
            seed: 1,
            precision: 0.002,
            parts: None,
        }
    }
}

/// Evaluates the line with its own buffers. `watch` sees a simulation's figures as they firm up.
pub fn evaluate(
    line: &Line,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Performance> {
    let buffers = line.buffers();
    match settings.method {
        Method::Cox2 | Method::Pair | Method::Exact => {
            return Estimator::new(line, settings)?.performance(&buffers, cancel);
        }
        Method::Auto if exact::is_quick(line, &buffers) => {
            let flow = exact::solve(line, &buffers, false, cancel)?;
            if flow.converged {
                return bottleneck::confirm(
                    line,
                    flow.report(line, &buffers, Method::Exact),
                    cancel,
                );
            }
        }
        Method::Auto | Method::Simulation => {}
    }
    bottleneck::confirm(
        line,
        simulation::simulate(line, &buffers, settings, cancel, watch)?,
        cancel,
    )
}

/// The size of the line's Markov chain, or infinity where it has none.
pub fn exact_states(line: &Line, buffers: &[u32]) -> f64 {
    exact::states(line, buffers).unwrap_or(f64::INFINITY)
}
