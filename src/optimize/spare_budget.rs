//! Whether a budget is larger than it need be.

use super::failure::Result;
use super::problem::Problem;
use super::racing::Trial;
use super::ranking::{Ranking, Scored};
use super::run::Run;
use super::scorer::Scorer;
use super::target::least_passing;
use super::tie_breaking::is_as_good;
use crate::evaluate::Estimator;
use crate::experiment::Objective;
use crate::figures::Method;
use crate::line::Allocation;

/// A budget is remarked on if this fraction of it could be spared.
const SPARED_FRACTION: u64 = 10;

/// Scores a few allocations side by side. Nothing is scored if a simulation does not settle.
fn score_again<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    method: Method,
    allocations: Vec<Allocation>,
) -> Result<Vec<Scored>> {
    if method != Method::Simulation {
        let estimator = Estimator::new(problem.line, run.settings.by(method))?;
        return Scorer::new(estimator, run.cancel).score(problem, allocations);
    }
    let trial = Trial::new(run, problem, &allocations[0], 1.0);
    let Ranking { basis, entries } = trial.final_race(run, allocations, &[])?;
    let settled = entries
        .into_iter()
        .filter(|_| basis.termination.is_converged());
    Ok(settled.map(|entry| entry.scored).collect())
}

/// Smaller allocations in the winner's proportions that the estimate finds as good.
fn leaner_ones<'a>(
    run: &Run<'a>,
    problem: &Problem<'a>,
    winner: &Allocation,
) -> Result<Vec<Allocation>> {
    let used = problem.cost(winner);
    let least = *problem.budget_range().start();
    let most = used - used.div_ceil(SPARED_FRACTION);
    if !(least..used).contains(&most) {
        return Ok(Vec::new());
    }
    let mut scorer = run.proposer(problem)?;
    let best = scorer.score(problem, vec![winner.clone()])?.remove(0);
    let mut does = |budget| {
        let scored = scorer.score(problem, vec![problem.scaled(winner, budget)])?;
        Ok(is_as_good(&scored[0], &best))
    };
    if !does(most)? {
        return Ok(Vec::new());
    }
    let fewest = least_passing(least..=most, least, 1, does)?.unwrap_or(most);
    // The estimate may be too hopeful, so some larger ones go with it.
    let budgets = [0, 1, 2, 4].map(|quarters| fewest + (most - fewest) * quarters / 4);
    Ok(budgets.map(|budget| problem.scaled(winner, budget)).into())
}

/// An allocation that spends clearly less than the winner for as good a throughput, by the
/// method of the ranking.
pub fn enough<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    ranking: &Ranking,
) -> Result<Option<Scored>> {
    let is_wanted = problem.goal.objective == Objective::Throughput
        && !problem.goal.sizes_budget()
        && problem.goal.service.is_none()
        && ranking.basis.termination.is_converged();
    let Some(winner) = ranking.winner().filter(|_| is_wanted) else {
        return Ok(None);
    };
    let leaner = leaner_ones(run, problem, &winner.allocation)?;
    if leaner.is_empty() {
        return Ok(None);
    }
    let all = [vec![winner.allocation.clone()], leaner].concat();
    let scored = score_again(run, problem, ranking.basis.method, all)?;
    let best = scored
        .iter()
        .find(|one| one.allocation == winner.allocation);
    let equals = scored
        .iter()
        .filter(|one| best.is_some_and(|best| *one != best && is_as_good(one, best)));
    Ok(equals
        .min_by_key(|one| problem.cost(&one.allocation))
        .cloned())
}
