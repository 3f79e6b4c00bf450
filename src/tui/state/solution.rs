//! What the solver has found for one state of the line.

use std::sync::Arc;
use std::time::Duration;

use crate::figures::Performance;
use crate::files::Study;
use crate::files::paper::Paper;
use crate::line::{Allocation, Line};
use crate::optimize::{Answer, Phase, Stage};
use crate::report::{Comparison, Headline, Stance};

/// The figures that are compared. They are all estimates or all checked, so that like is compared
/// with like.
#[derive(Clone, Copy, Debug)]
pub struct Sides<T> {
    /// The pinned line, or else the line with today's buffers.
    pub baseline: Option<T>,
    /// Beside a pinned line, the line as it now stands.
    pub today: Option<T>,
    pub best: Option<T>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SolveState {
    Searching { phase: Phase, evaluations: u64 },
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
    /// What the best and the stages are of: the study's line, with any options that the best has.
    pub line: Arc<Line>,
    pub state: SolveState,
    /// The share of the whole solve that is done.
    pub done: f64,
    pub headline: Option<Headline>,
    /// What follows it where there is room: the chance of the quota, and the payback.
    pub outlook: String,
    /// What would reach the target, where the goal has a budget too.
    pub least: Option<String>,
    pub paper: Option<Paper>,
    pub is_pinned: bool,
    /// The estimates that stand in until the answer is checked.
    pub estimates: Sides<Arc<Performance>>,
    /// The check under way, as its interval narrows.
    pub checking: Option<Arc<Performance>>,
    pub answer: Option<Arc<Answer>>,
    pub stages: Vec<Arc<Stage>>,
    /// The latest rows of the stage under way.
    pub open_stage: Option<Arc<Stage>>,
}

impl Solution {
    pub fn new(edit: u64, study: Arc<Study>) -> Self {
        Self {
            edit,
            line: Arc::new(study.line.clone()),
            study,
            state: SolveState::Searching {
                phase: Phase::Start,
                evaluations: 0,
            },
            done: 0.0,
            headline: None,
            outlook: String::new(),
            least: None,
            paper: None,
            is_pinned: false,
            estimates: Sides {
                baseline: None,
                today: None,
                best: None,
            },
            checking: None,
            answer: None,
            stages: Vec::new(),
            open_stage: None,
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(
            self.state,
            SolveState::Searching { .. } | SolveState::Checking
        )
    }

    pub fn best_allocation(&self) -> Option<&Allocation> {
        Some(&self.estimates.best.as_ref()?.allocation)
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
    pub fn winning_path(&self) -> Option<Allocation> {
        let last = self
            .stages
            .last()
            .filter(|_| self.stages.len() == self.study.line.buffer_count())?;
        last.winner().map(|winner| winner.allocation())
    }

    /// The checked figures once they are all in, and until then the estimates.
    pub fn compared(&self) -> Sides<&Performance> {
        self.checked().unwrap_or(Sides {
            baseline: self.estimates.baseline.as_deref(),
            today: self.estimates.today.as_deref(),
            best: self.estimates.best.as_deref(),
        })
    }

    /// The headline sets the best against the line's own buffers, whatever is pinned.
    pub fn work_out_headline(&mut self) {
        let Sides {
            baseline,
            today,
            best,
        } = self.compared();
        let stance = match self.answer.as_deref().map(Stance::of) {
            None => Stance::SoFar,
            Some(Stance::Checked) if self.checked().is_none() => Stance::Unchecked,
            Some(stance) => stance,
        };
        let comparison = best.map(|after| Comparison::new(&self.line, today.or(baseline), after));
        self.headline = comparison.map(|comparison| {
            let least = self
                .answer
                .as_ref()
                .and_then(|answer| answer.budget.least());
            Headline::new(comparison, &self.study.goal, stance, least)
        });
        self.outlook = self
            .answer
            .as_deref()
            .map(Headline::outlook)
            .unwrap_or_default();
    }

    fn checked(&self) -> Option<Sides<&Performance>> {
        let check = self.answer.as_ref()?.check.as_ref()?;
        let today = check.today.as_ref()?;
        Some(Sides {
            baseline: Some(if self.is_pinned {
                check.baseline.as_ref()?
            } else {
                today
            }),
            today: self.is_pinned.then_some(today),
            best: Some(&check.best),
        })
    }
}
