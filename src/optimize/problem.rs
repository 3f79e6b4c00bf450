//! A goal made definite for one line: the budget, and which allocations are allowed.

use std::ops::RangeInclusive;

use super::drawback::{Drawback, drawbacks};
use super::failure::{Failure, Result};
use super::goal::{Goal, Objective, ROUNDING, Weights};
use super::score::Score;
use crate::evaluate::Totals;
use crate::line::{Allocation, Bounds, BufferId, Line, PerBuffer, limits};

#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub line: &'a Line,
    pub goal: Goal,
    pub budget: u64,
    pub bounds: PerBuffer<Bounds>,
    drawbacks: PerBuffer<Option<Drawback>>,
    /// For each count of leading buffers, the spending that a banded DP keeps to.
    pub(super) band: Option<Vec<RangeInclusive<u64>>>,
}

impl<'a> Problem<'a> {
    /// Refuses, before any search, a request that cannot be met.
    pub fn new(line: &'a Line, goal: &Goal) -> Result<Self> {
        let bounds = line.bounds();
        let least = line.least_cost();
        if let Some(count) = line
            .pallets
            .as_ref()
            .map(|pallets| *pallets.allowed().start())
            && u64::from(count) >= line.room_for_pallets(&line.least_places())
        {
            return Err(Failure::NoRoomForPallets { count });
        }
        let budget = match (goal.budget, goal.target) {
            (Some(budget), _) => budget,
            (None, Some(_)) => limits::BUDGET.most,
            (None, None) => line.cost_today().max(least),
        };
        if budget > limits::BUDGET.most {
            return Err(Failure::BudgetPastLimit(budget));
        }
        if goal.objective == Objective::Weighted && goal.weights == Weights::default() {
            return Err(Failure::NoWeights);
        }
        if least > budget {
            return Err(Failure::MinimumsPastBudget { least, budget });
        }
        if let Some(target) = goal.target {
            check_target(line, target)?;
        }
        Ok(Self {
            line,
            goal: goal.clone(),
            budget,
            bounds,
            drawbacks: drawbacks(line),
            band: None,
        })
    }

    /// The budgets that make a difference within the bounds.
    pub fn budget_range(&self) -> RangeInclusive<u64> {
        let most: u64 = self
            .bounds
            .values()
            .map(|bounds| bounds.cost(bounds.max))
            .sum();
        self.line.least_cost()..=most.min(limits::BUDGET.most)
    }

    /// The same problem, with another budget.
    pub fn with_budget(&self, budget: u64) -> Self {
        Self {
            budget,
            ..self.clone()
        }
    }

    /// The same problem, kept within `reach` places of an allowed allocation.
    /// Only every `nth` buffer may change.
    pub fn banded(&self, centre: &Allocation, reach: u32, nth: usize) -> Self {
        let narrowed = |buffer: BufferId, bounds: &Bounds| {
            let reach = if (buffer.position() + 1).is_multiple_of(nth) {
                reach
            } else {
                0
            };
            Bounds {
                min: centre[buffer].saturating_sub(reach).max(bounds.min),
                max: (centre[buffer] + reach).min(bounds.max),
                ..*bounds
            }
        };
        let slack = self
            .bounds
            .values()
            .map(|bounds| bounds.cost(reach))
            .max()
            .unwrap_or(0);
        let mut spent = 0;
        let mut band = vec![0..=slack];
        for (buffer, bounds) in self.bounds.iter() {
            spent += bounds.cost(centre[buffer]);
            band.push(spent.saturating_sub(slack)..=spent + slack);
        }
        Self {
            bounds: self.bounds.map(narrowed),
            band: Some(band),
            ..self.clone()
        }
    }

    /// Whether the goal never minds one more place where that can do no harm.
    pub fn favours_places(&self) -> bool {
        matches!(
            self.goal.objective,
            Objective::Throughput | Objective::Blocking
        )
    }

    /// Whether budget that is left over must go to this buffer, if it can.
    pub fn must_fill(&self, buffer: BufferId) -> bool {
        self.goal.spend_all || (self.favours_places() && self.drawbacks[buffer].is_none())
    }

    /// Whether the budget is spent as far as it can be, or is only a ceiling.
    pub fn spends_all(&self) -> bool {
        self.bounds.ids().all(|buffer| self.must_fill(buffer))
    }

    pub fn score(&self, allocation: &Allocation, totals: Totals) -> Score {
        self.goal.score(totals, self.line.cost(allocation))
    }

    pub fn allows(&self, allocation: &Allocation) -> bool {
        let Some(spare) = self.budget.checked_sub(self.line.cost(allocation)) else {
            return false;
        };
        let is_allowed = |(buffer, bounds): (BufferId, &Bounds)| {
            let places = allocation[buffer];
            bounds.allows(places)
                && !(self.must_fill(buffer) && places < bounds.max && bounds.cost(1) <= spare)
        };
        self.bounds.iter().all(is_allowed) && self.holds_its_pallets(allocation)
    }

    pub fn holds_its_pallets(&self, allocation: &Allocation) -> bool {
        self.line.pallets.as_ref().is_none_or(|pallets| {
            let count = allocation.pallets.unwrap_or(pallets.count);
            pallets.allowed().contains(&count)
                && u64::from(count) < self.line.room_for_pallets(allocation)
        })
    }

    /// For each count of leading buffers, what they can have spent in an allowed allocation.
    pub fn spending_ranges(&self) -> Vec<RangeInclusive<u64>> {
        let cost_from = |index: usize, places: fn(&Bounds) -> u32| -> u64 {
            self.bounds
                .values()
                .skip(index)
                .map(|bounds| bounds.cost(places(bounds)))
                .sum()
        };
        let largest_slot = self
            .bounds
            .values()
            .map(|bounds| bounds.cost(1))
            .max()
            .unwrap_or(1);
        let must_spend = match self.spends_all() {
            true => self
                .budget
                .saturating_sub(largest_slot - 1)
                .min(cost_from(0, |bounds| bounds.max)),
            false => 0,
        };
        let range = |index: usize| {
            let band = self
                .band
                .as_ref()
                .map_or(0..=u64::MAX, |band| band[index].clone());
            must_spend
                .saturating_sub(cost_from(index, |bounds| bounds.max))
                .max(*band.start())
                ..=(self.budget - cost_from(index, |bounds| bounds.min)).min(*band.end())
        };
        (0..=self.bounds.len()).map(range).collect()
    }
}

fn check_target(line: &Line, target: f64) -> Result<()> {
    if !(target > 0.0 && target.is_finite()) {
        return Err(Failure::TargetNotPositive);
    }
    if target <= line.ceiling() * (1.0 + ROUNDING) {
        Ok(())
    } else {
        Err(Failure::PastCeiling { target })
    }
}
