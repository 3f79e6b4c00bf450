//! What comes back from the work on other threads.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::gate::Gate;
use super::import::Reading;
use super::solution::Solution;
use crate::cancel::Cancel;
use crate::error::Result;
use crate::evaluate::Trace;
use crate::line::{Allocation, Line};
use crate::optimize::{Frontier, Improvement, Scenario};

/// The solver's news is drawn at most this often. A key is answered at once.
pub const FRAME: Duration = Duration::from_millis(50);

pub struct Inspection {
    pub edit: u64,
    pub line: Arc<Line>,
    pub allocation: Allocation,
    pub trace: Result<Trace>,
}

/// Two rows of the DP, as they were scored.
#[derive(Clone, PartialEq)]
pub struct Contest {
    pub edit: u64,
    pub winner: Allocation,
    pub loser: Allocation,
}

pub enum News {
    Solution(Box<Solution>),
    Inspection(Box<Inspection>),
    Frontier {
        edit: u64,
        frontier: Box<Result<Frontier>>,
        /// While the estimate's frontier stands in, the share of the real one that is done.
        checked: Option<f64>,
    },
    Levers {
        edit: u64,
        found: Box<Result<Improvement>>,
    },
    /// It is solved.
    Scenario(Box<Scenario>),
    Exported(Result<PathBuf>),
    Reading {
        step: String,
        done: f64,
    },
    /// Of the request that was made under this count.
    Read(u64, Box<Reading>),
    /// Why the first of two allocations is the better, if one thing says so.
    Contrast(Contest, Option<String>),
}

/// A job's ties to the app.
pub struct Context<'a> {
    pub cancel: &'a Cancel,
    pub gate: &'a Gate,
    pub tell: &'a dyn Fn(News),
    /// Returns once the gate no longer holds a search that has finished this many stages.
    pub pause: &'a dyn Fn(usize),
}

/// Lets progress through once a frame, so that quick work sends only its result.
pub struct Pace(Instant);

impl Pace {
    pub fn new() -> Self {
        Self(Instant::now())
    }

    pub fn is_due(&mut self) -> bool {
        let due = self.0.elapsed() >= FRAME;
        if due {
            self.0 = Instant::now();
        }
        due
    }
}
