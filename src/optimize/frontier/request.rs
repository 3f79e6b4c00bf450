//! What a frontier is asked to cover.

use crate::cancel::Cancel;
use crate::evaluate::{cost_per_part, measure};
use crate::figures::{Performance, Settings};
use crate::line::{Allocation, Line, OptionSet};
use crate::optimize::failure::Result;
use crate::optimize::goal::Goal;
use crate::optimize::problem::Problem;
use crate::tuning::frontier;

/// Steps of budget that are enough for a plot, and the fewest, for a line that is slow to simulate.
const PLOTTED: u64 = 30;
const PLOTTED_IF_SLOW: u64 = 12;

/// Points that a frontier has at most, where it lists only the budgets at which the answer changes.
pub const MOST_CHANGES: u64 = 200;
/// Up to this budget, and with no options, a frontier lists every one.
const MOST_LISTED_IN_FULL: u64 = 1_000_000;

/// Buffers for a line that may have options bought.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub line: &'a Line,
    pub allocation: &'a Allocation,
}

pub struct Known<'a> {
    pub option_set: OptionSet,
    pub figures: &'a Performance,
}

pub struct FrontierRequest<'a> {
    pub line: &'a Line,
    /// The most throughput, under the user's rule for today's places.
    pub(crate) goal: Goal,
    pub most_budget: u64,
    /// Every budget has a point, unless that would take more steps than this.
    pub most_steps: u64,
    pub settings: Settings,
    /// A budget that must have a point.
    pub landmark: Option<u64>,
    /// Its buffers, where a search has found those with most throughput.
    pub recommended: Option<Plan<'a>>,
    /// Checked figures that the user has seen, and that points with the same buffers must repeat.
    pub known: Vec<Known<'a>>,
}

impl<'a> FrontierRequest<'a> {
    pub fn every_budget(line: &'a Line, goal: &Goal, most_budget: u64, settings: Settings) -> Self {
        Self {
            line,
            goal: Goal {
                keeps_buffers: goal.keeps_buffers || goal.counts_new_spending(),
                ..Goal::default().with_budget(most_budget)
            },
            most_budget,
            most_steps: u64::MAX,
            settings,
            landmark: None,
            recommended: None,
            known: Vec::new(),
        }
    }

    /// The frontier as a plot wants it: in few points, and by `auto` unless the paper's method is used.
    pub fn plot(line: &'a Line, goal: &Goal, most_budget: u64, settings: Settings) -> Self {
        let method = settings.method.for_proposals();
        let is_slow = cost_per_part(line, &line.today()) > frontier::SLOW_PART;
        Self {
            most_steps: if is_slow { PLOTTED_IF_SLOW } else { PLOTTED },
            ..Self::every_budget(line, goal, most_budget, settings.by(method))
        }
    }

    pub(super) fn is_for_a_plot(&self) -> bool {
        self.most_steps < u64::MAX
    }

    pub(super) fn lists_changes_only(&self) -> bool {
        self.line.offers_upgrades() || self.most_budget > MOST_LISTED_IN_FULL
    }

    /// The landmark, in the grains of a problem.
    pub(super) fn landmark_in(&self, whole: &Problem) -> Option<u64> {
        self.landmark.map(|money| whole.scale.grains(money))
    }

    /// In grains.
    pub(super) fn budgets(&self, whole: &Problem) -> Vec<u64> {
        let (least, full) = whole.budget_range().into_inner();
        let most = whole.budget.min(full.max(least));
        let steps = match self.lists_changes_only() {
            // The last budget and the landmark have points too.
            true => self.most_steps.min(MOST_CHANGES - 2),
            false => self.most_steps,
        };
        let stride = (most - least).div_ceil(steps).max(whole.step);
        let budgets = (least..most)
            .step_by(stride as usize)
            .chain([most, whole.budget]);
        let mut budgets = Vec::from_iter(budgets.chain(self.landmark_in(whole)));
        budgets.sort();
        budgets.dedup();
        budgets
    }

    /// What a check gives these buffers, on a line that may have options bought.
    pub(super) fn figures_of(&self, plan: Plan, cancel: &Cancel) -> Result<Performance> {
        let is_it = |it: &&Known| {
            it.option_set == plan.line.bought && it.figures.allocation == *plan.allocation
        };
        match self.known.iter().find(is_it) {
            Some(known) => Ok(known.figures.clone()),
            None => Ok(measure(plan.line, plan.allocation, self.settings, cancel)?),
        }
    }
}
