//! What a search reports.

use std::sync::Arc;

use serde::Serialize;

use super::{Gain, Objective, Search, Stage};
use crate::evaluate::{Method, Performance};
use crate::line::TimeUnit;

/// The best allocation that a search found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recommendation {
    /// The places in front of each station.
    pub buffers: Vec<u32>,
    /// The budget given, or the smallest one found to reach the target.
    pub budget: u64,
    /// The units of budget that the buffers use.
    pub used: u64,
    /// What was optimised.
    pub objective: Objective,
    /// The search that ran.
    pub search: Search,
    /// How many allocations, whole or partial, were evaluated.
    pub evaluations: u64,
    /// How many of those did not converge, and so could not win.
    pub unconverged: u64,
    /// The performance by the method that searched.
    pub estimate: Performance,
    /// The performance by the exact chain, or by a simulation on random numbers that the search did not use.
    pub checked: Option<Performance>,
    /// Today's buffers, checked in the same way.
    pub(crate) today: Option<Performance>,
    pub(crate) target: Option<f64>,
    /// Whether the check shows the target to be reached. `None` without a target or a check.
    pub target_confirmed: Option<bool>,
    /// The objective's figure, by the method that ranked the alternatives.
    pub(crate) score: f64,
    pub(crate) phases: Vec<Gain>,
    /// The runners-up, best first.
    pub alternatives: Vec<Alternative>,
    /// False where the search was stopped, and this is the best so far.
    pub(crate) finished: bool,
    /// The budget is the smallest found to reach the target.
    #[serde(skip)]
    pub(crate) is_sized: bool,
    #[serde(skip)]
    pub(crate) stages: Vec<Arc<Stage>>,
    #[serde(skip)]
    pub(crate) notes: Vec<String>,
}

/// An allocation that came close.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The places in front of each station.
    pub buffers: Vec<u32>,
    /// Its throughput.
    pub throughput: f64,
    /// Whether it cannot be told from the winner.
    pub tied: bool,
    pub(crate) score: f64,
    pub(crate) method: Method,
}

impl Recommendation {
    /// The problem in words.
    pub(crate) fn aim(&self) -> String {
        let target = self.target.map(|target| {
            let verdict = match self.target_confirmed {
                Some(true) => "confirmed",
                Some(false) => "NOT CONFIRMED",
                None => "unchecked",
            };
            format!(
                ", at {} or more ({verdict})",
                TimeUnit::show_rate(self.estimate.time_unit, target)
            )
        });
        if self.is_sized {
            return format!(
                "the smallest budget, which is {}{}",
                self.budget,
                target.unwrap_or_default()
            );
        }
        format!(
            "{}, using {} of a budget of {}{}",
            self.objective.aim(),
            self.used,
            self.budget,
            target.unwrap_or_default()
        )
    }

    /// The most trustworthy figures at hand.
    pub(crate) fn performance(&self) -> &Performance {
        self.checked.as_ref().unwrap_or(&self.estimate)
    }
}
