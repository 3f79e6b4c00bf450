//! A named what-if, with its own best buffers once they are found.

use std::sync::Arc;

use super::answer::Answer;
use super::failure::{Failure, Result};
use super::goal::Goal;
use super::options::Options;
use super::solve::{Event, Request, solve};
use crate::cancel::Cancel;
use crate::line::Line;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub name: String,
    pub line: Line,
    pub goal: Goal,
    /// `None` until it is solved to the end.
    pub outcome: Option<Result<Arc<Answer>>>,
}

impl Scenario {
    pub fn answer(&self) -> Option<&Answer> {
        self.outcome.as_ref()?.as_deref().ok()
    }

    /// Whether one answer serves both.
    pub fn asks_the_same(&self, other: &Self) -> bool {
        self.line.runs_like(&other.line)
            && self.line.upgrades == other.line.upgrades
            && self.goal == other.goal
    }

    /// Scenarios that are solved with one seed are checked on the same random numbers.
    pub fn solve(&mut self, options: Options, cancel: &Cancel, watch: &mut dyn FnMut(Event)) {
        if self.outcome.is_some() {
            return;
        }
        let request = Request {
            line: &self.line,
            goal: &self.goal,
            options,
            baseline: None,
        };
        self.outcome = match solve(request, cancel, watch) {
            Ok(answer) => answer.is_finished().then(|| Ok(answer.into())),
            Err(Failure::Cancelled) => None,
            Err(failure) => Some(Err(failure)),
        };
    }
}
