//! What the estimate says of the cheapest way to a target.

use super::contender::Contender;
use super::option_search::{OptionSearch, StartingPoint};
use super::screening::screen;
use crate::experiment::Standing;
use crate::line::limits;
use crate::optimize::budget_scale::prices_of_places;
use crate::optimize::failure::Result;
use crate::optimize::goal::Goal;
use crate::optimize::target::least_passing;
use crate::ordering::Order;

/// The share of a screening's usual effort for each budget that is tried.
const SHARE_FOR_A_BUDGET: f64 = 0.04;
/// A first budget is sought up to so many places in each buffer, beside every option.
const AMPLE_PLACES: u64 = 200;
/// Budgets grow by this factor until one does, and the last step is then halved so often.
const GROWTH: u64 = 3;
const HALVINGS: u32 = 5;
/// A set's own least budget is found to within the one at hand over this.
const FINENESS: u64 = 64;

/// A judged set, and the throughput that it must reach. For a service that differs from set to set.
pub struct Hopeful {
    pub contender: Contender,
    pub target: f64,
}

/// What the options that must be bought cost, with all the others and ample places.
pub fn ample_budget(search: &OptionSearch, goal: &Goal) -> u64 {
    let one_each: u64 = prices_of_places(&search.line.bounds()).sum();
    let every_option = search
        .line
        .price_of(search.catalogue.open.iter().copied().collect());
    (search.least_budget(goal) + every_option + AMPLE_PLACES * one_each).min(limits::BUDGET.most)
}

/// About the least budget that reaches the target, or else the largest that was tried.
pub fn first_budget(search: &mut OptionSearch, goal: &Goal) -> Result<u64> {
    let grain = search.grain();
    let one_each: u64 = prices_of_places(&search.line.bounds()).sum();
    let (least, ample) = (search.least_budget(goal), ample_budget(search, goal));
    let usual = std::mem::replace(&mut search.share, SHARE_FOR_A_BUDGET);
    let mut reaches = |budget: u64| -> Result<bool> {
        let best = screen(search, &goal.clone().with_budget(budget))?
            .into_iter()
            .next();
        search.winners.extend(best.clone());
        Ok(best.is_some_and(|best| best.scored.score.standing == Standing::Valid))
    };
    let (mut low, mut high) = (least, least);
    let mut stride = one_each.max(grain);
    let mut is_reached = reaches(high)?;
    while !is_reached && high < ample {
        (low, high) = (high, (high + stride).min(ample));
        stride *= GROWTH;
        is_reached = reaches(high)?;
    }
    for _ in (0..HALVINGS).filter(|_| is_reached) {
        let middle = low + (high - low) / grain / 2 * grain;
        if middle > low && reaches(middle)? {
            high = middle;
        } else {
            low = middle;
        }
    }
    search.share = usual;
    Ok(high)
}

/// Sorts judged sets by the budget that each would need, were its buffers scaled to its target. The
/// estimate gives the slope, and the judgement the level.
pub fn cheapest_first(
    search: &mut OptionSearch,
    field: Vec<Hopeful>,
    goal: &Goal,
) -> Result<Vec<Contender>> {
    let entries = field
        .iter()
        .map(|it| StartingPoint::from(&it.contender))
        .collect();
    let needs = search.each(entries, goal, search.estimate(), |run, problem, entry| {
        let Some(Hopeful {
            contender: own,
            target,
        }) = field
            .iter()
            .find(|one| one.contender.option_set() == entry.line.bought)
        else {
            return Ok(None);
        };
        let mut estimated = |allocation| -> Result<f64> {
            Ok(run.scorer.score(problem, vec![allocation])?[0]
                .totals
                .throughput)
        };
        let level = own.scored.totals.throughput / estimated(own.allocation().clone())?;
        let least = *problem.budget_range().start();
        let budget = |steps: u64| least + (problem.budget - least) * steps / FINENESS;
        let steps = least_passing(0..=FINENESS, FINENESS / 2, FINENESS, |steps| {
            let scaled = problem.scaled(own.allocation(), budget(steps));
            Ok(level * estimated(scaled)? >= *target)
        })?;
        Ok(steps.map(|steps| problem.scale.money(budget(steps))))
    })?;
    let mut field: Vec<_> = needs.into_iter().zip(field).collect();
    field.order_by_key(|(need, _)| need.unwrap_or(u64::MAX));
    Ok(field
        .into_iter()
        .map(|(_, hopeful)| hopeful.contender)
        .collect())
}
