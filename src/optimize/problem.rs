//! A goal made definite for one line: the budget, and which allocations are allowed.

use std::ops::RangeInclusive;

use super::{Goal, Objective, Score, Weights};
use crate::error::{Error, Result};
use crate::evaluate::Totals;
use crate::line::text::grouped;
use crate::line::{Bounds, Line, TimeUnit, limits};

#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub line: &'a Line,
    pub goal: Goal,
    pub budget: u64,
    pub bounds: Vec<Bounds>,
    /// For each count of leading stations, the spending that a banded DP keeps to.
    pub(super) band: Option<Vec<RangeInclusive<u64>>>,
}

impl<'a> Problem<'a> {
    /// Refuses, before any search, a request that cannot be met.
    pub fn new(line: &'a Line, goal: &Goal) -> Result<Self> {
        let bounds: Vec<Bounds> = line.stations.iter().map(|station| station.bounds).collect();
        let least: u64 = bounds.iter().map(|bounds| bounds.cost(bounds.min)).sum();
        let budget = match (goal.budget, goal.target) {
            (Some(budget), _) => budget,
            (None, Some(_)) => limits::BUDGET.most,
            (None, None) => line.cost(&line.buffers()).max(least),
        };
        limits::BUDGET
            .check(budget)
            .map_err(|reason| Error::BadInput(format!("budget: {reason}")))?;
        if goal.objective == Objective::Weighted && goal.weights == Weights::default() {
            let remedy = "set them under [optimize.weights], such as throughput = 100 and wip = 1";
            return Err(Error::BadInput(format!(
                "the weighted objective has no weights; {remedy}"
            )));
        }
        if least > budget {
            return Err(Error::BadInput(format!(
                "the min_buffer values need a budget of {0}, but the budget is {1}; raise it to {0}, or lower them",
                grouped(least),
                grouped(budget)
            )));
        }
        if let Some(target) = goal.target {
            check_target(line, target)?;
        }
        Ok(Self {
            line,
            goal: goal.clone(),
            budget,
            bounds,
            band: None,
        })
    }

    /// The budgets that make a difference within the bounds.
    pub fn budget_range(&self) -> RangeInclusive<u64> {
        let cost = |places: fn(&Bounds) -> u32| {
            self.bounds
                .iter()
                .map(|bounds| bounds.cost(places(bounds)))
                .sum::<u64>()
        };
        cost(|bounds| bounds.min)..=cost(|bounds| bounds.max).min(limits::BUDGET.most)
    }

    /// The same problem, kept within `reach` places of an allowed allocation.
    pub fn banded(&self, centre: &[u32], reach: u32) -> Self {
        let narrowed = |(bounds, &places): (&Bounds, &u32)| Bounds {
            min: places.saturating_sub(reach).max(bounds.min),
            max: (places + reach).min(bounds.max),
            ..*bounds
        };
        let slack = self
            .bounds
            .iter()
            .map(|bounds| bounds.cost(reach))
            .max()
            .unwrap_or(0);
        let spent = (0..=centre.len()).map(|count| self.line.cost(&centre[..count]));
        let band = spent
            .map(|spent| spent.saturating_sub(slack)..=spent + slack)
            .collect();
        Self {
            bounds: self.bounds.iter().zip(centre).map(narrowed).collect(),
            band: Some(band),
            ..self.clone()
        }
    }

    /// Whether the budget is spent as far as it can be, or is only a ceiling.
    pub fn spends_all(&self) -> bool {
        self.goal.spend_all
            || matches!(
                self.goal.objective,
                Objective::Throughput | Objective::Blocking
            )
    }

    pub fn score(&self, buffers: &[u32], totals: Totals) -> Score {
        self.goal.score(totals, self.line.cost(buffers))
    }

    pub fn allows(&self, buffers: &[u32]) -> bool {
        let Some(spare) = self.budget.checked_sub(self.line.cost(buffers)) else {
            return false;
        };
        let each = || self.bounds.iter().zip(buffers);
        each().all(|(bounds, &places)| bounds.allows(places))
            && !(self.spends_all()
                && each().any(|(bounds, &places)| places < bounds.max && bounds.cost(1) <= spare))
    }

    /// For each count of leading stations, what they can have spent in an allowed allocation.
    pub fn spending_ranges(&self) -> Vec<RangeInclusive<u64>> {
        let cost_from = |index: usize, places: fn(&Bounds) -> u32| -> u64 {
            self.bounds[index..]
                .iter()
                .map(|bounds| bounds.cost(places(bounds)))
                .sum()
        };
        let largest_slot = self
            .bounds
            .iter()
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
        return Err(Error::BadInput(
            "target: a throughput must be above 0".into(),
        ));
    }
    let ceiling = line.ceiling();
    if target <= ceiling.throughput * (1.0 + 1e-9) {
        return Ok(());
    }
    Err(Error::NoAnswer(format!(
        "no buffers can reach {}: the ceiling is {}, set by the bottleneck, {}; ask for less, or speed that up",
        TimeUnit::show_rate(line.unit, target),
        TimeUnit::show_rate(line.unit, ceiling.throughput),
        ceiling.cause(line)
    )))
}
