//! What the solver has found for one state of the line.

use std::sync::Arc;
use std::time::Duration;

use crate::evaluate::Performance;
use crate::files::Study;
use crate::optimize::{Phase, Recommendation, Stage};

/// One line's figures: an estimate at once, and the checked ones later.
#[derive(Clone, Debug, Default)]
pub struct Figures {
    pub estimate: Option<Arc<Performance>>,
    pub checked: Option<Arc<Performance>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum State {
    Searching {
        phase: Phase,
        done: f64,
        evaluations: u64,
    },
    Checking,
    Solved(Duration),
    Stopped,
    Failed(String),
}

#[derive(Clone, Debug)]
pub struct Solution {
    /// The edit that this answers.
    pub edit: u64,
    pub study: Arc<Study>,
    pub state: State,
    /// The pinned line, or else the line with today's buffers.
    pub baseline: Figures,
    pub is_pinned: bool,
    /// Beside a pinned line, the line as it now stands, by the same method as [`Self::compared`].
    pub today: Option<Arc<Performance>>,
    pub best: Figures,
    /// The check under way, as its interval narrows.
    pub checking: Option<Arc<Performance>>,
    pub found: Option<Arc<Recommendation>>,
    pub stages: Vec<Arc<Stage>>,
    /// The latest rows of the stage under way.
    pub open_stage: Option<Arc<Stage>>,
}

impl Solution {
    pub fn new(edit: u64, study: Arc<Study>) -> Self {
        Self {
            edit,
            study,
            state: State::Searching {
                phase: Phase::Start,
                done: 0.0,
                evaluations: 0,
            },
            baseline: Figures::default(),
            is_pinned: false,
            today: None,
            best: Figures::default(),
            checking: None,
            found: None,
            stages: Vec::new(),
            open_stage: None,
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(self.state, State::Searching { .. } | State::Checking)
    }

    pub fn best_buffers(&self) -> Option<Vec<u32>> {
        self.best
            .estimate
            .as_ref()
            .map(|estimate| estimate.buffers())
    }

    pub fn stage_count(&self) -> usize {
        self.stages.len() + usize::from(self.open_stage.is_some())
    }

    pub fn stage(&self, index: usize) -> Option<&Stage> {
        self.stages
            .get(index)
            .or(self.open_stage.as_ref())
            .map(|stage| &**stage)
    }

    /// The DP's own answer, once it has one. Later phases may improve on it.
    pub fn winning_path(&self) -> Option<Vec<u32>> {
        let last = self
            .stages
            .last()
            .filter(|_| self.stages.len() == self.study.line.stations.len())?;
        last.winner().map(|winner| winner.buffers())
    }

    /// The baseline and the best, both checked where both are, so that like is compared with like.
    pub fn compared(&self) -> [Option<&Performance>; 2] {
        let checked = self.baseline.checked.is_some()
            && self.best.checked.is_some() == self.best.estimate.is_some();
        [&self.baseline, &self.best].map(|side| {
            if checked {
                &side.checked
            } else {
                &side.estimate
            }
            .as_deref()
        })
    }
}
