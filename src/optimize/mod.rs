//! From a line and a goal to an allocation of buffers.

mod anchor;
mod auto;
mod check;
mod dp;
mod exchange;
mod exhaustive;
mod final_choice;
mod frontier;
mod goal;
mod judge;
mod problem;
mod recommendation;
mod run;
mod search;
mod spread;
mod stages;
mod target;

use serde::Serialize;

pub use frontier::{Frontier, Point, frontier};
pub use goal::{Goal, Objective, Score, Standing, Weights};
pub use judge::Allocation;
pub use problem::Problem;
pub use recommendation::{Alternative, Recommendation};
pub use run::{Gain, Phase, Progress};
pub use search::search;
pub use stages::{Candidate, Row, Stage};

use crate::evaluate::{Method, Settings};

/// A way to search for the best allocation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Search {
    /// The dynamic program, then exchanges between buffers, then a final choice on the real line.
    #[default]
    Auto,
    /// The forward dynamic program of Huang, Chang and Chou.
    Dp,
    /// Every allocation.
    Exhaustive,
}

impl Search {
    pub(crate) const NAMED: [(&'static str, Self); 3] = [
        ("auto", Self::Auto),
        ("dp", Self::Dp),
        ("exhaustive", Self::Exhaustive),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

/// How to evaluate and search. The default suits any line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub(crate) settings: Settings,
    pub(crate) search: Search,
    pub(crate) check: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            search: Search::Auto,
            check: true,
        }
    }
}

impl Options {
    /// Sets the method that evaluates, or that a search estimates with.
    pub fn with_method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Sets the search.
    pub fn with_search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// Sets the seed of a simulation's random numbers.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Leaves a recommendation unchecked.
    pub fn without_check(self) -> Self {
        Self {
            check: false,
            ..self
        }
    }
}
