//! How much to spend for most profit, settled by races.

use super::failure::Result;
use super::final_choice::choose_again;
use super::one_budget::{Outcome, SIZING_SHARE, search_within};
use super::options::Search;
use super::problem::Problem;
use super::racing::Trial;
use super::run::Run;
use super::service;
use crate::line::Allocation;

/// For each race of spendings: the factor from one to the next, and the share of a search that gives them their shape.
const SPENDING_ROUNDS: [(f64, f64); 2] = [(1.6, SIZING_SHARE), (1.15, 1.0)];
/// Spendings on each side of the best so far.
const RUNGS: i32 = 6;

/// Places often cost less than the estimate's error is worth, so it misjudges how much to spend by more than moves of a few
/// places can mend. The fastest buffers for about that spending are therefore scaled up and down, and raced on their profit.
fn best_paying<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    mut best: Allocation,
) -> Result<Allocation> {
    let (free, one_each) = (
        problem.free_budget(),
        problem.cost(&problem.bounds.map(|_, _| 1)),
    );
    for (factor, share) in SPENDING_ROUNDS {
        let spend = problem.cost(&best).saturating_sub(free).max(one_each);
        let mut within = problem.fastest_with((free + spend).min(problem.budget));
        within.goal = within.goal.without_target();
        let fastest = search_within(run, &within, Search::Auto, share)?;
        let shape = fastest.ranking.winner().map_or(&best, |it| &it.allocation);
        let budgets = (-RUNGS..=RUNGS)
            .map(|rung| (free + (spend as f64 * factor.powi(rung)) as u64).min(problem.budget));
        let mut ladder = vec![best.clone(), shape.clone()];
        ladder.extend(budgets.map(|budget| problem.scaled(shape, budget)));
        ladder.retain(|it| problem.allows(it));
        best = Trial::new(run, problem, &best, 1.0)
            .screening_round(run, ladder)?
            .remove(0);
    }
    Ok(best)
}

pub fn with_spending_raced<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    mut first: Outcome,
) -> Result<Outcome> {
    let Some(winner) = first.ranking.winner().cloned() else {
        return Ok(first);
    };
    let (leaders, had_descent) = (run.scorer.leaders.clone(), !run.descended.is_empty());
    let best = run.quietly(|run| best_paying(run, problem, winner.allocation.clone()));
    // The searches for throughput have left their own leaders, which a stopped search must not take for its best.
    (run.scorer.leaders, run.stand_in, run.stages, run.gains) =
        (leaders, None, first.stages.clone(), first.gains.clone());
    let best = best?;
    run.descended = Vec::from_iter(had_descent.then(|| best.clone()));
    first.ranking = choose_again(run, problem, vec![best, winner.allocation])?;
    first.served = service::hold(run, problem, &mut first.ranking)?;
    Ok(Outcome {
        gains: run.gains.clone(),
        ..first
    })
}
