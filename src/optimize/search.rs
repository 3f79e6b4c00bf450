//! Runs a search from start to finish.

use std::sync::Arc;

use super::answer::{Answer, Budget, Completion, Least};
use super::auto::estimate_auto;
use super::best_paying::with_spending_raced;
use super::failure::{Failure, Result};
use super::goal::Goal;
use super::one_budget::{Outcome, SIZING_SHARE, search_within};
use super::options::{Options, Search};
use super::problem::Problem;
use super::progress::Progress;
use super::ranking::{Ranking, Scored, Served};
use super::run::Run;
use super::service;
use super::spare_budget::enough;
use super::target::{estimate_budget, least_budget_passing, resolution};
use crate::cancel::Cancel;
use crate::experiment::{Objective, Reference, Standing};
use crate::figures::{Method, Settings};
use crate::line::{Allocation, Line};
use crate::model::Variant;

const RUNNERS_UP: usize = 5;
const QUICK_SHARE: f64 = 0.1;
/// The first stride is the estimated budget over this, which is about how far off it is.
const STRIDE_FRACTION: u64 = 16;
/// The share by which a simulated search may fall short of the best allocation of its budget.
const REGRET: f64 = 5e-4;

/// Times that the throughput for a service is raised, and the least factor of each.
const MOST_RAISES: usize = 4;
const LEAST_RAISE: f64 = 1.002;

/// A full search. An objective that may not want throughput is held to a service by the throughput that this needs.
fn search_serving<'a>(run: &mut Run<'a>, problem: &Problem<'a>, search: Search) -> Result<Outcome> {
    let mut free = search_within(run, problem, search, 1.0)?;
    if problem.goal.objective == Objective::Profit
        && search == Search::Auto
        && free.ranking.basis.method == Method::Simulation
    {
        free = with_spending_raced(run, problem, free)?;
    }
    if problem.goal.objective == Objective::Throughput || free.served.is_none() || free.is_valid() {
        return Ok(free);
    }
    let fastest = search_within(run, &problem.fastest_with(problem.budget), search, 1.0)?;
    let (mut held, mut last) = (
        problem.clone(),
        fastest.served.filter(|_| fastest.is_valid()),
    );
    for _ in 0..MOST_RAISES {
        let Some(Served { rate_needed, .. }) = last else {
            break;
        };
        held.goal.target = Some(rate_needed.max(LEAST_RAISE * held.goal.target.unwrap_or(0.0)));
        let outcome = search_within(run, &held, search, 1.0)?;
        if outcome.is_valid() {
            return Ok(outcome);
        }
        last = outcome.served.filter(|_| outcome.meets_target());
    }
    Ok(fastest)
}

fn search_for_target<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    search: Search,
) -> Result<Outcome> {
    run.share = SIZING_SHARE;
    let guess = estimate_budget(run, problem)?.unwrap_or(*problem.budget_range().end());
    let mut chosen: Option<Outcome> = None;
    let mut passes = |budget| {
        let outcome = search_within(run, &problem.fastest_with(budget), search, SIZING_SHARE)?;
        let passes = outcome.is_valid();
        // Where no budget is sure to reach the target, the first that may do so is the most
        // use.
        if passes
            || !chosen
                .as_ref()
                .is_some_and(|it| it.may_be_valid(&problem.goal))
        {
            chosen = Some(outcome);
        }
        Ok(passes)
    };
    least_budget_passing(problem, guess, 1 + guess / STRIDE_FRACTION, &mut passes)?;
    let fastest = tightened(run, problem, chosen.ok_or(Failure::Cancelled)?, search)?;
    if problem.goal.objective == Objective::Throughput || !fastest.is_valid() {
        return Ok(fastest);
    }
    let best = search_serving(run, &problem.with_budget(fastest.budget), search)?;
    let least = fastest.least;
    Ok(if best.is_valid() {
        Outcome { least, ..best }
    } else {
        fastest
    })
}

/// Whether a search's winner reaches the target, or `None` where that is too close to tell. A race
/// allows for noise that a run of the winner alone does not have, so that has the last word.
fn judge(run: &Run, problem: &Problem, outcome: &mut Outcome) -> Result<Option<bool>> {
    if let Some(served) = outcome.served.filter(|it| it.reaches != Some(true)) {
        return Ok(served.reaches);
    }
    let is_valid = outcome.is_valid();
    let Ranking { basis, entries } = &mut outcome.ranking;
    let winner = entries.first_mut().map(|entry| &mut entry.scored);
    let Some(winner) = winner.filter(|_| !is_valid && basis.method == Method::Simulation) else {
        return Ok(Some(is_valid));
    };
    let variant = Variant::new(run.model(), winner.allocation.clone());
    let measure = |target| Reference::measure(&variant, target, run.settings, run.cancel);
    let measured = problem.goal.target.map(measure).transpose()?;
    let reaches = measured.as_ref().and_then(|it| it.reaches(REGRET));
    if let Some(measured) = measured.filter(|_| reaches == Some(true)) {
        winner.totals.throughput = measured.throughput();
        winner.score = problem.score(&winner.allocation, winner.totals);
    }
    Ok(reaches)
}

/// Budgets were sized by quick searches, which can miss what a full one finds. So full searches go on
/// down, in strides that double, until the budget just under the winner's own fails.
fn tightened<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    mut best: Outcome,
    search: Search,
) -> Result<Outcome> {
    let floor = *problem.budget_range().start();
    let mut stride = 1;
    while let Some(winner) = best.ranking.winner().filter(|_| best.is_valid()) {
        best.budget = problem.cost(&winner.allocation);
        if best.budget <= floor {
            best.least = Least::Proved;
            break;
        }
        let finest = resolution(problem, best.budget);
        stride = stride.max(finest);
        let fewer = problem.fastest_with(best.budget.saturating_sub(stride).max(floor));
        let mut less = search_within(run, &fewer, search, 1.0)?;
        let reaches = judge(run, &fewer, &mut less)?;
        if reaches == Some(true) {
            (best, stride) = (less, (2 * stride).max(problem.step));
        } else if stride > finest {
            stride = 1;
        } else {
            // An estimate has the last word in the default search only where it misses by far.
            let is_real = |it: &Outcome| {
                matches!(it.ranking.basis.method, Method::Exact | Method::Simulation)
            };
            best.least = match reaches {
                _ if search != Search::Auto && !is_real(&less) && less.served.is_none() => {
                    Least::Unproved
                }
                Some(_) if finest == 1 => Least::Proved,
                _ => Least::TooClose,
            };
            break;
        }
    }
    Ok(best)
}

fn out_of_reach(run: &mut Run, problem: &Problem, budget: u64, reached: f64) -> Failure {
    let estimated = problem
        .goal
        .budget
        .and_then(|_| estimate_budget(run, problem).ok()?);
    Failure::OutOfReach {
        target: problem.goal.target.unwrap_or_default(),
        budget: problem.goal.budget.unwrap_or(problem.scale.money(budget)),
        reached,
        enough: estimated.map(|needed| problem.scale.money(needed.max(budget + 1))),
    }
}

fn best_so_far(run: &mut Run, problem: &Problem) -> Result<Outcome> {
    let best = run.best().cloned().ok_or(Failure::Cancelled)?;
    let budget = if problem.goal.sizes_budget() {
        problem.cost(&best.allocation)
    } else {
        problem.budget
    };
    run.scorer.leaders = vec![best];
    Ok(Outcome {
        served: None,
        budget,
        ranking: run.scorer.ranking(),
        stages: run.stages.clone(),
        gains: run.gains.clone(),
        least: Least::Unproved,
    })
}

/// A good use of the places that a line has today, found quickly. Only a small line gets the final
/// choice, since its caller measures the result.
pub fn rebalanced(
    line: &Line,
    settings: Settings,
    is_small: bool,
    cancel: &Cancel,
) -> Result<Allocation> {
    let problem = Problem::new(line, &Goal::default().with_budget(line.cost_today()))?;
    let mut unwatched = |_: &Progress| {};
    let mut run = Run::new(line, settings.by(Method::Auto), cancel, &mut unwatched)?;
    let best = if is_small {
        let outcome = search_within(&mut run, &problem, Search::Auto, SIZING_SHARE)?;
        outcome.ranking.winner().map(|best| best.allocation.clone())
    } else {
        run.share = QUICK_SHARE;
        run.begin(&problem)?;
        estimate_auto(&mut run, &problem, None)?;
        let estimated = run.best().map(|best| &best.allocation);
        run.descended.first().or(estimated).cloned()
    };
    best.ok_or(Failure::NothingConverged)
}

/// What may be known before a search.
pub enum Start<'a> {
    /// A good allocation of this line.
    Scored(Option<Scored>),
    /// The best allocation of the line as it was before an edit.
    After(Option<&'a Allocation>),
}

/// Searches, and leaves the answer unchecked.
pub fn search<'a>(
    line: &'a Line,
    goal: &Goal,
    options: Options,
    start: Start,
    cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
) -> Result<Answer> {
    let problem = Problem::new(line, goal)?;
    let mut run = Run::new(line, options.settings, cancel, watch)?;
    match start {
        Start::Scored(scored) => run.stand_in = scored,
        Start::After(last) => {
            let fits = |last: &&Allocation| {
                last.len() == problem.bounds.len() && last.cards.is_some() == line.cards.is_some()
            };
            run.last_answer = last.filter(fits).cloned();
        }
    }
    let outcome = if goal.sizes_budget() {
        search_for_target(&mut run, &problem, options.search)
    } else {
        search_serving(&mut run, &problem, options.search)
    };
    let (outcome, completion) = match outcome {
        Err(Failure::Cancelled) => (
            best_so_far(&mut run, &problem)?,
            Completion::StoppedInSearch,
        ),
        outcome => (outcome?, Completion::Finished),
    };
    let (is_valid, may_be_valid) = (outcome.is_valid(), outcome.may_be_valid(goal));
    let Outcome {
        budget,
        ranking,
        stages,
        gains,
        least,
        served,
    } = outcome;
    let mut best = ranking.winner().ok_or(Failure::NothingConverged)?.clone();
    if completion == Completion::Finished && !may_be_valid {
        return Err(
            match goal
                .service
                .filter(|_| served.is_some_and(|it| it.reaches == Some(false)))
            {
                Some(service) => Failure::ServiceOutOfReach {
                    service,
                    budget: goal.budget,
                    reached: service::chance(&run, &best.allocation)?,
                },
                None => out_of_reach(&mut run, &problem, budget, best.totals.throughput),
            },
        );
    }
    if !is_valid {
        best.score.standing = Standing::BelowTarget;
    }
    let wants_remark = options.search == Search::Auto && completion == Completion::Finished;
    let enough = match wants_remark.then(|| enough(&mut run, &problem, &ranking)) {
        None | Some(Err(Failure::Cancelled)) => None,
        Some(found) => found?,
    };
    let others = ranking.entries.into_iter().skip(1);
    let valid = others.filter(|entry| entry.scored.score.standing == Standing::Valid);
    let estimator = &run.scorer.estimator;
    Ok(Answer {
        line: line.clone(),
        unbought: None,
        rivals: Vec::new(),
        goal: goal.clone(),
        options,
        budget: if goal.sizes_budget() {
            Budget::Smallest(problem.scale.money(budget), least)
        } else {
            Budget::Given(goal.budget.unwrap_or(problem.scale.money(budget)))
        },
        estimate: estimator.performance(&best.allocation, &cancel.wrapping_up())?,
        best,
        runners_up: valid.take(RUNNERS_UP).map(Into::into).collect(),
        enough,
        ranked_by: ranking.basis,
        check: None,
        phases: gains,
        stages,
        evaluations: run.scorer.evaluations,
        unconverged: run.scorer.unconverged,
        completion,
        frontier: Arc::default(),
        spread: Arc::default(),
    })
}
