//! A goal made definite for one line: the budget, and which allocations are allowed.

use std::ops::RangeInclusive;

use super::drawback::{Drawback, drawbacks};
use super::failure::{Failure, Need, Result};
use super::goal::{Goal, Objective, ROUNDING, Weights};
use super::score::Score;
use super::tariff::Tariff;
use crate::evaluate::Totals;
use crate::line::{Allocation, Bounds, BufferId, Line, PerBuffer, limits};

/// Where prices share no large factor, budgets that differ by less than the cheapest place over this
/// are treated alike.
const STEPS_IN_A_PLACE: u64 = 32;
/// A banded DP tells apart only so many sums within the price of the dearest place.
const STEPS_IN_A_BAND: u64 = 2;
/// A target is sought up to so many of the dearest places above the least.
const MOST_PLACES_SOUGHT: u64 = 1_000_000;

/// Its budget, and the prices in its bounds, are in the grains of its tariff.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub line: &'a Line,
    pub goal: Goal,
    pub budget: u64,
    pub bounds: PerBuffer<Bounds>,
    pub tariff: Tariff,
    /// The least difference of spending that is worth a search, or a state of the DP.
    pub step: u64,
    /// The cheapest allowed buffers.
    pub(super) least: PerBuffer<u32>,
    drawbacks: PerBuffer<Option<Drawback>>,
    /// For each count of leading buffers, the spending that a banded DP keeps to.
    pub(super) band: Option<Vec<RangeInclusive<u64>>>,
}

impl<'a> Problem<'a> {
    /// Refuses, before any search, a request that cannot be met.
    pub fn new(line: &'a Line, goal: &Goal) -> Result<Self> {
        let (tariff, bounds) = Tariff::of(line, goal.keeps_buffers);
        let least_places = line.least_places(&bounds);
        let least = goal.spent(line, &least_places);
        if let Some(count) = line
            .pallets
            .as_ref()
            .map(|pallets| *pallets.allowed().start())
            && u64::from(count) >= line.room_for_pallets(&least_places)
        {
            return Err(Failure::NoRoomForPallets { count });
        }
        let budget = match (goal.budget, goal.target) {
            (Some(budget), _) => budget,
            (None, Some(_)) => limits::BUDGET.most,
            (None, None) => goal.usual_budget(line).max(least),
        };
        if budget > limits::BUDGET.most {
            return Err(Failure::BudgetPastLimit(budget));
        }
        if goal.objective == Objective::Weighted && goal.weights == Weights::default() {
            return Err(Failure::NoWeights);
        }
        if least > budget {
            let minimums = goal.spent(line, &bounds.map(|_, bounds| bounds.min));
            let need = match line.price_of(line.bought) {
                _ if least > minimums => Need::Pallets,
                0 => Need::Minimums,
                _ => Need::Upgrades,
            };
            return Err(Failure::NeedPastBudget {
                need,
                least,
                budget,
            });
        }
        if let Some(target) = goal.target {
            check_target(line, target)?;
        }
        Ok(Self {
            line,
            goal: goal.clone(),
            budget: tariff.grains(budget),
            bounds,
            tariff,
            step: (line.cheapest_place() / tariff.grain / STEPS_IN_A_PLACE).max(1),
            least: least_places,
            drawbacks: drawbacks(line),
            band: None,
        })
    }

    pub fn cost(&self, places: &PerBuffer<u32>) -> u64 {
        let each = self.bounds.values().zip(places.values());
        each.map(|(bounds, &places)| bounds.cost(places)).sum()
    }

    pub fn dearest_place(&self) -> u64 {
        let prices = self.bounds.values().map(|bounds| bounds.cost(1));
        prices.max().unwrap_or(1)
    }

    /// The budgets that make a difference within the bounds.
    pub fn budget_range(&self) -> RangeInclusive<u64> {
        let most: u64 = self
            .bounds
            .values()
            .map(|bounds| bounds.cost(bounds.max))
            .sum();
        let least = self.cost(&self.least);
        let sought = least + MOST_PLACES_SOUGHT * self.dearest_place();
        least
            ..=most
                .min(sought)
                .min(self.tariff.grains(limits::BUDGET.most))
    }

    /// The same problem, with another budget.
    pub fn with_budget(&self, budget: u64) -> Self {
        Self {
            budget,
            ..self.clone()
        }
    }

    /// The sharing out of what the minimums leave, with prices rounded so that the budget is few steps,
    /// and no more than `most`. It has about as many allocations.
    pub fn coarsened(&self, most: u64) -> Self {
        let full = self.cost(&self.bounds.map(|_, bounds| bounds.max));
        let least = self.bounds.map(|_, bounds| bounds.min);
        let spare = self.budget.min(full) - self.cost(&least);
        let unit = self.step.max(spare.div_ceil(most));
        let mut coarse = self.clone();
        coarse.bounds = self.bounds.map(|_, bounds| Bounds {
            slot_size: ((bounds.cost(1) + unit / 2) / unit).max(1) as u32,
            min: 0,
            max: bounds.max - bounds.min,
        });
        coarse.with_budget(spare / unit)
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
        let slack = u64::from(reach) * self.dearest_place();
        let mut spent = 0;
        let mut band = vec![0..=slack];
        for (buffer, bounds) in self.bounds.iter() {
            spent += bounds.cost(centre[buffer]);
            band.push(spent.saturating_sub(slack)..=spent + slack);
        }
        Self {
            bounds: self.bounds.map(narrowed),
            band: Some(band),
            step: self.step.max(self.dearest_place() / STEPS_IN_A_BAND),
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
        self.goal
            .score(totals, self.tariff.money(self.cost(allocation)))
    }

    pub fn allows(&self, allocation: &Allocation) -> bool {
        let Some(spare) = self.budget.checked_sub(self.cost(allocation)) else {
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
        let must_spend = match self.spends_all() {
            true => self
                .budget
                .saturating_sub(self.dearest_place() - 1)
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

pub fn is_within_ceiling(line: &Line, target: f64) -> bool {
    target <= line.ceiling() * (1.0 + ROUNDING)
}

fn check_target(line: &Line, target: f64) -> Result<()> {
    if !(target > 0.0 && target.is_finite()) {
        return Err(Failure::TargetNotPositive);
    }
    if is_within_ceiling(line, target) {
        Ok(())
    } else {
        Err(Failure::PastCeiling { target })
    }
}
