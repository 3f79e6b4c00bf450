//! The promising sets of options on the real line, since the estimate errs differently for each:
//! solved exactly where that is quick, and otherwise raced on common random numbers.

use std::collections::BTreeSet;

use super::contender::{Contender, rank, sort};
use super::option_search::{OptionSearch, StartingPoint};
use super::screening::TUNED;
use super::screening::look_at;
use super::screening::screen;
use super::screening::tune;
use crate::effort::Effort;
use crate::evaluate::{exact_cost, exact_states};
use crate::experiment::{Entrant, Pacing, Race, Rule, RunPlan, Start, race};
use crate::figures::Method;
use crate::line::OptionSet;
use crate::model::Variant;
use crate::optimize::exchange::exchange;
use crate::optimize::exhaustive::Allocations;
use crate::optimize::failure::{Failure, Result};
use crate::optimize::final_choice::{EXACT_ROUNDS, cost_to_enumerate};
use crate::optimize::goal::Goal;
use crate::optimize::progress::Phase;
use crate::optimize::ranking::Scored;
use crate::simulate::{Kernel, derived_seed};
use crate::tuning::options;

use crate::optimize::ranking::NEGLIGIBLE_GAIN;

/// The estimate is never wrong by more than this share of one set against another.
const BEYOND_ESTIMATE: f64 = 0.1;
/// Sets that are judged, however far behind the estimate puts them; and the most in a race.
const LEAST_JUDGED: usize = 4;
const MOST_RACED: usize = 24;
/// Buffers that are best by the estimate lose at most this share on the real line.
const LOST_BY_ESTIMATE: f64 = 0.03;
const REFINED_IN_A_BATCH: usize = 2;
/// A race's first round takes this share of its effort at most, and no more steps than this.
const FIRST_SHARE: f64 = 0.15;
const MOST_FIRST_STEPS: f64 = 8e3;
const LEAST_STEPS: f64 = 256.0;
/// A race ends after so many steps, whatever is still in doubt.
const MOST_STEPS: f64 = 1e6;
/// Rounds in which the winner meets the sets that differ from it by one option, and their share of the
/// effort.
const MOST_CHALLENGES: usize = 3;
const CHALLENGE_SHARE: f64 = 0.4;
const DEFENDERS: usize = 2;

fn chain_cost(contender: &Contender) -> Effort {
    exact_cost(exact_states(&contender.line, contender.allocation()))
}

/// Best first, with the others that were judged behind. The goal must have a budget.
pub fn propose(search: &mut OptionSearch, goal: &Goal) -> Result<Vec<Contender>> {
    search.screened = screen(search, goal)?;
    let mut field = tune(search, search.screened.clone(), goal)?;
    let leader = field.first().ok_or(Failure::NothingConverged)?.clone();
    let near = field
        .iter()
        .rposition(|one| one.is_near(&leader, BEYOND_ESTIMATE, goal));
    field.truncate(LEAST_JUDGED.max(near.unwrap_or(0) + 1));
    let mut ranked = judge(search, field, goal, search.share)?;
    let mut met: BTreeSet<OptionSet> = ranked.iter().map(Contender::option_set).collect();
    for round in 0..MOST_CHALLENGES {
        search.tell(TUNED + (1.0 - TUNED) * (round + 1) as f64 / (MOST_CHALLENGES + 1) as f64);
        let winner = ranked.first().ok_or(Failure::NothingConverged)?.clone();
        let near = search.catalogue.neighbours(winner.option_set());
        let near =
            near.filter(|&it| Some(search.line.price_of(it)) <= goal.budget && met.insert(it));
        let near: Vec<OptionSet> = near.collect();
        let mut field = look_at(search, &near, Some(winner.allocation()), goal)?;
        field.retain(|one| one.is_near(&leader, BEYOND_ESTIMATE, goal));
        if field.is_empty() {
            break;
        }
        sort(&mut field);
        let rest = ranked.split_off(DEFENDERS.min(ranked.len()));
        ranked = judge(
            search,
            [ranked, field].concat(),
            goal,
            CHALLENGE_SHARE * search.share,
        )?;
        ranked.extend(rest);
        if ranked[0].option_set() == winner.option_set() {
            break;
        }
    }
    search.winners.extend(ranked.first().cloned());
    Ok(ranked)
}

fn is_for_chains(search: &OptionSearch, field: &[Contender]) -> bool {
    search.settings.method == Method::Exact
        || field.iter().all(|one| chain_cost(one) <= options::CHAIN)
}

/// Ranks the field, and moves the places of those that are close where chains are quick.
fn judge(
    search: &mut OptionSearch,
    mut field: Vec<Contender>,
    goal: &Goal,
    share: f64,
) -> Result<Vec<Contender>> {
    let allowed = share * options::JUDGING;
    if !is_for_chains(search, &field) {
        field.truncate(MOST_RACED);
        return race_sets(search, field, goal, share);
    }
    let mut spent = Effort::ZERO;
    let affordable = field.iter().take_while(|one| {
        spent += chain_cost(one);
        spent <= allowed
    });
    field.truncate(affordable.count().max(LEAST_JUDGED));
    let mut field = solved(search, &field, goal)?;
    let Some(leader) = field.first().cloned() else {
        return Ok(field);
    };
    let start = search.effort;
    let mut waiting: Vec<_> = field
        .extract_if(.., |one| one.is_near(&leader, LOST_BY_ESTIMATE, goal))
        .collect();
    while !waiting.is_empty() && search.effort - start < allowed {
        let batch = waiting.drain(..REFINED_IN_A_BATCH.min(waiting.len()));
        let entries = batch.map(|one| StartingPoint::from(&one)).collect();
        field.extend(
            search.contenders(entries, goal, Method::Exact, |run, problem, hint| {
                let mut starts = Vec::from_iter(hint.cloned());
                let is_enumerated = cost_to_enumerate(problem) <= options::ENUMERATING;
                if is_enumerated {
                    starts.extend(Allocations::all(problem));
                }
                let round =
                    2.0 * problem.bounds.len() as f64 * run.scorer.estimator.cost(&starts[0]);
                run.scorer.score(problem, starts)?;
                let rounds = if is_enumerated {
                    0
                } else {
                    (0.25 * allowed / round) as u32
                };
                exchange(run, problem, Phase::Options, 1, rounds.min(EXACT_ROUNDS))
            })?,
        );
    }
    field.extend(waiting);
    rank(&mut field);
    Ok(field)
}

fn solved(search: &mut OptionSearch, field: &[Contender], goal: &Goal) -> Result<Vec<Contender>> {
    let entries = field.iter().map(StartingPoint::from).collect();
    let mut solved = search.contenders(entries, goal, Method::Exact, |run, problem, hint| {
        run.scorer
            .score(problem, hint.into_iter().cloned().collect())
            .map(drop)
    })?;
    rank(&mut solved);
    Ok(solved)
}

/// Ranks the field with the buffers that each has.
pub fn compare(
    search: &mut OptionSearch,
    field: Vec<Contender>,
    goal: &Goal,
) -> Result<Vec<Contender>> {
    if is_for_chains(search, &field) {
        solved(search, &field, goal)
    } else {
        race_sets(search, field, goal, CHALLENGE_SHARE * search.share)
    }
}

/// Ranks the field by a race. Ties matter, since the cheapest of equal sets is the one to buy.
fn race_sets(
    search: &mut OptionSearch,
    field: Vec<Contender>,
    goal: &Goal,
    share: f64,
) -> Result<Vec<Contender>> {
    let today = Variant::of(search.line);
    let variant = |one: &Contender| {
        (today.changed_to(&one.line.with_allocation(one.allocation()))).spending(one.used(goal))
    };
    let variants = Vec::from_iter(field.iter().map(variant));
    let cost = |it: &Variant| Kernel::for_one(&it.model, &it.allocation).cost_per_part();
    let slowest = variants
        .iter()
        .reduce(|a, b| if cost(b) > cost(a) { b } else { a });
    let Some(slowest) = slowest.filter(|_| field.len() > 1) else {
        return Ok(field);
    };
    // The check uses the user's seed, so a race keeps away from it.
    let seed = derived_seed(!search.settings.seed, search.evaluations);
    let plan = RunPlan::by_pilot(slowest, seed, share, search.cancel)?;
    let effort = share * options::JUDGING;
    let affordable = effort / plan.cost_per_step / field.len() as f64;
    let first_steps = (FIRST_SHARE * affordable).min(MOST_FIRST_STEPS.max(plan.least_steps));
    let pacing = Pacing {
        first_steps: first_steps.max(LEAST_STEPS),
        most_steps: MOST_STEPS,
        effort,
    };
    let terms = Race {
        metric: goal.metric(),
        reference: None,
        rule: Rule::BestAndTies {
            negligible: NEGLIGIBLE_GAIN,
        },
        start: Start::Planned(&plan, pacing),
    };
    let found = race(&variants, terms, search.cancel)?;
    search.evaluations += field.len() as u64;
    search.effort += found.effort;
    let contender = |entrant: &Entrant| Contender {
        line: field[entrant.variant].line.clone(),
        scored: Scored {
            allocation: field[entrant.variant].allocation().clone(),
            totals: entrant.totals,
            score: entrant.score,
        },
        method: match entrant.is_trusted {
            true => Method::Simulation,
            false => Method::ShortSimulation,
        },
        noise: entrant.lead.half_width,
    };
    let mut ranked = Vec::from_iter(found.entrants.iter().map(contender));
    rank(&mut ranked[..found.finishers]);
    Ok(ranked)
}
