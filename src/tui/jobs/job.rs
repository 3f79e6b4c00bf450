//! A piece of work for another thread, and its link to the app.

use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use strum::EnumCount;

use super::Gate;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::tui::terminal::last_panic;

/// A job's progress is drawn at most this often. A key is answered at once.
pub const FRAME: Duration = Duration::from_millis(50);

/// Each queue has a thread of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount)]
pub enum Queue {
    Solve,
    Inspect,
    Frontier,
    Export,
    Read,
    Contrast,
    Levers,
    Scenarios,
    Risk,
}

/// What a running job is given by whoever runs it.
pub struct Link<'a> {
    pub cancel: &'a Cancel,
    pub gate: &'a Gate,
    /// Tells the app that a message waits.
    pub wake: &'a dyn Fn(),
    /// Returns once the gate no longer holds a search that has finished this many stages.
    pub pause: &'a dyn Fn(usize),
}

#[must_use = "a job does nothing until it is run"]
pub struct Job {
    pub queue: Queue,
    pub work: Box<dyn FnOnce(&Link) + Send>,
}

/// Turns a panic in the work into an error, so that the app lives on.
pub fn surviving<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let cause = last_panic();
        Err(Error::NoAnswer(format!(
            "the solver met a fault of its own; your edits are safe. {cause}"
        )))
    })
}
