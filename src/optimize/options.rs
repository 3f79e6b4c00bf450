//! How a search is asked to go about its work.

use serde::Serialize;

use crate::figures::{Method, Settings};
use crate::line::Named;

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

impl Named for Search {
    const ALL: &'static [Self] = &[Self::Auto, Self::Dp, Self::Exhaustive];

    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dp => "dp",
            Self::Exhaustive => "exhaustive",
        }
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
