//! The phases of a search, and what its watcher sees of them.

use std::sync::Arc;

use serde::Serialize;

use super::dp::Dp;
use super::frontier::Frontier;
use super::ranking::Scored;
use super::stages::Stage;
use crate::figures::Basis;
use crate::line::{Allocation, Line};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    Start,
    Budget,
    Dp,
    Exhaustive,
    Exchange,
    CriticalPath,
    FinalChoice,
    Frontier,
    FrontierCheck,
    Options,
}

/// The leader after a phase, and the one before it as the same method scores it.
#[derive(Clone, Debug)]
pub struct PhaseGain {
    pub phase: Phase,
    pub basis: Basis,
    pub allocation: Allocation,
    pub score: f64,
    pub score_before: Option<f64>,
}

/// What a watcher sees between two steps. It may block, which pauses the search.
pub struct Progress<'a> {
    pub phase: Phase,
    /// The share of the phase that is done.
    pub done: f64,
    pub evaluations: u64,
    /// What `best` and `stages` are of: today's line, or that with some options bought.
    pub line: &'a Line,
    pub best: Option<&'a Scored>,
    pub stages: &'a [Arc<Stage>],
    /// The estimate's frontier, while the real one is worked out.
    pub provisional: Option<&'a Frontier>,
    pub(super) dp: Option<&'a Dp<'a>>,
}

impl<'a> Progress<'a> {
    /// Of a phase that has no allocation to show.
    pub(super) fn bare(phase: Phase, done: f64, line: &'a Line) -> Self {
        Self {
            phase,
            done,
            evaluations: 0,
            line,
            best: None,
            stages: &[],
            provisional: None,
            dp: None,
        }
    }

    /// The latest rows of the stage under way.
    pub fn stage_so_far(&self, most_rows: usize) -> Option<Stage> {
        self.dp
            .filter(|dp| !dp.is_finished())
            .map(|dp| dp.stage_so_far(most_rows))
    }
}
