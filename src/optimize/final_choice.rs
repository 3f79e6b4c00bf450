//! The choice among the leaders on the real line, since the estimate's optimum is often not the
//! line's.

use super::auto::is_hopeless;
use super::design::Design;
use super::exchange::{Probe, Slopes, exchange, step_for};
use super::exhaustive::Allocations;
use super::failure::Result;
use super::problem::Problem;
use super::progress::{Phase, PhaseGain};
use super::racing::Trial;
use super::ranking::{Ranking, Scored};
use super::run::Run;
use super::scorer::Scorer;
use super::tie_breaking::{prefer_few_moves, ranking_with_walk_back, walk_back};
use crate::effort::Effort;
use crate::evaluate::{Estimator, exact_cost, exact_states};
use crate::experiment::Reference;
use crate::figures::Method;
use crate::line::Allocation;
use crate::model::Variant;
use crate::simulate::{Kernel, MOST_PLACES};
use crate::tuning::search;

/// The estimate's leaders that go on to the final choice.
const CANDIDATES: usize = 12;
const CANDIDATES_AFTER_DESCENT: usize = 2;

/// Allocations past which the count does not matter, since none costs under a microsecond.
const MOST_COUNTED: f64 = 1e6;
/// Chains up to this many states are solved faster than a simulation could rank them.
const MOST_EXACT_STATES: f64 = 4e3;
/// Rounds of exchanges on the exact chain. The leader starts a few moves from the best.
pub const EXACT_ROUNDS: u32 = 12;

/// Rounds of moves. They end sooner if one finds nothing.
const MOST_ROUNDS: u32 = 3;
/// The last answer is as good a start as the estimate's leader while the estimate puts it within this share of that.
const STILL_CLOSE: f64 = 0.01;

/// The first move is the mean buffer over this.
const STEP_FRACTION: u64 = 8;
/// The best probes of each kind that are paired into moves.
const BREADTH: usize = 3;
/// More probes than this are made all at once, where their runs would not stay close to each other.
const FEW_PROBES: usize = 6;
/// Shorter runs than this say less than the estimate does, or than a descent.
const LEAST_PARTS: f64 = 1e4;
const LEAST_PARTS_AFTER_DESCENT: f64 = 2e5;
/// Allocations times places that may be simulated at once, at 256 bytes each.
const MOST_SLOTS: f64 = 6e5;
/// Slots that a station takes beside those of its places.
const SLOTS_PER_STATION: f64 = 8.0;

/// The cost of enumerating a problem with `exact`.
pub fn cost_to_enumerate(problem: &Problem) -> Effort {
    let even = problem.even_split(problem.budget);
    let each = exact_cost(exact_states(problem.line, &even));
    if each > search::ENUMERATING {
        each
    } else {
        each * Allocations::count_up_to(problem, MOST_COUNTED).value()
    }
}

/// Whether there is memory and time to simulate a move at every buffer, for so many parts.
fn can_probe(run: &Run, trial: Trial, centre: &Allocation, parts: f64) -> bool {
    let buffers = centre.len() as f64;
    let places = centre.total_places();
    let probes = 2.0 * buffers;
    let slots = probes * (places as f64 + SLOTS_PER_STATION * buffers);
    // With more places the recursion does not run, and nor do its slots of a vector each.
    let has_memory = slots <= MOST_SLOTS || places > MOST_PLACES;
    let cost = Kernel::for_one(run.model(), centre).cost_per_part();
    has_memory && trial.effort >= probes * cost * parts
}

pub fn choose<'a>(run: &mut Run<'a>, problem: &Problem<'a>) -> Result<Ranking> {
    let estimated = run.scorer.ranking();
    if estimated.basis.method == Method::Exact {
        let mut ranking = ranking_with_walk_back(problem, &mut run.scorer)?;
        prefer_few_moves(problem, &mut ranking);
        return Ok(ranking);
    }
    if is_hopeless(run, problem)? {
        return Ok(estimated);
    }
    let leaders = run.scorer.leaders.iter().take(CANDIDATES);
    let mut candidates: Vec<Allocation> = leaders.map(|one| one.allocation.clone()).collect();
    if !run.descended.is_empty() {
        candidates.truncate(CANDIDATES_AFTER_DESCENT);
    }
    candidates.extend(run.descended.iter().cloned());
    candidates.extend(problem.obvious());
    let before = candidates[0].clone();
    let is_small = |allocation| exact_states(problem.line, allocation) <= MOST_EXACT_STATES;
    let mut ranking = if cost_to_enumerate(problem) <= search::ENUMERATING {
        choose_exactly(run, problem, Allocations::all(problem).collect(), 0)?
    } else if candidates.iter().all(is_small) {
        choose_exactly(run, problem, candidates, EXACT_ROUNDS)?
    } else {
        choose_by_simulation(run, problem, candidates)?
    };
    prefer_few_moves(problem, &mut ranking);
    record(run, &ranking, &before);
    Ok(if ranking.winner().is_some() {
        ranking
    } else {
        estimated
    })
}

/// A second choice by simulation, which starts from the first of these.
pub fn choose_again<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    candidates: Vec<Allocation>,
) -> Result<Ranking> {
    let before = run
        .gains
        .last()
        .map_or(&candidates[0], |it| &it.allocation)
        .clone();
    let mut ranking = choose_by_simulation(run, problem, candidates)?;
    prefer_few_moves(problem, &mut ranking);
    record(run, &ranking, &before);
    Ok(ranking)
}

fn record(run: &mut Run, ranking: &Ranking, before: &Allocation) {
    let Some(winner) = ranking.winner() else {
        return;
    };
    let earlier = ranking
        .entries
        .iter()
        .find(|entry| entry.scored.allocation == *before);
    run.gains.push(PhaseGain {
        phase: Phase::FinalChoice,
        basis: ranking.basis,
        allocation: winner.allocation.clone(),
        score: winner.score.value,
        score_before: earlier.map(|entry| entry.scored.score.value),
    });
}

fn choose_exactly<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    candidates: Vec<Allocation>,
    rounds: u32,
) -> Result<Ranking> {
    let exact = Estimator::new(problem.line, run.settings.by(Method::Exact))?;
    let mut scorer = Scorer::new(exact, run.cancel);
    scorer.evaluations = run.scorer.evaluations;
    run.tell(Phase::FinalChoice, 0.0, None);
    scorer.score(problem, candidates)?;
    std::mem::swap(&mut run.scorer, &mut scorer);
    let outcome = exchange(run, problem, Phase::FinalChoice, 1, rounds);
    std::mem::swap(&mut run.scorer, &mut scorer);
    let ranking = outcome.and_then(|()| ranking_with_walk_back(problem, &mut scorer));
    run.scorer.evaluations = scorer.evaluations;
    ranking
}

/// The last answer, where an edit has left it allowed and close to the best.
fn warm_start(run: &mut Run, problem: &Problem) -> Result<Option<Allocation>> {
    let Some(last) = &run.last_answer else {
        return Ok(None);
    };
    let last = problem.scaled(last, problem.budget);
    if !problem.spends_all() || problem.goal.target.is_some() || !problem.allows(&last) {
        return Ok(None);
    }
    let last = run.scorer.score(problem, vec![last])?.remove(0);
    let is_close = |best: &Scored| {
        last.score.standing == best.score.standing
            && best.score.merit - last.score.merit <= STILL_CLOSE * best.score.merit.abs()
    };
    Ok(run.best().is_some_and(is_close).then_some(last.allocation))
}

fn choose_by_simulation<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    mut candidates: Vec<Allocation>,
) -> Result<Ranking> {
    let leader = candidates[0].clone();
    let mut step = step_for(&leader, STEP_FRACTION);
    // Each round is two simulations, for slopes and for screening. A race ends the choice.
    let done = |simulations: u32| f64::from(simulations) / f64::from(2 * MOST_ROUNDS + 1);
    run.tell(Phase::FinalChoice, 0.0, None);
    let variant = Variant::new(run.model(), leader.clone());
    let measure = |target| Reference::measure(&variant, target, run.settings, run.cancel);
    let reference = problem.goal.target.map(measure).transpose()?;
    let trial = Trial {
        reference: reference.as_ref(),
        ..Trial::new(run, problem, &leader, run.share)
    };
    let mut centre = run.descended.first().unwrap_or(&leader).clone();
    // The last answer has had its coarse moves, so the first round that cannot better it ends the choice.
    let last = warm_start(run, problem)?;
    if let Some(last) = &last {
        candidates.insert(0, last.clone());
        step = step.div_ceil(2);
        if run.descended.is_empty() {
            centre = last.clone();
        }
    }
    let least_parts = if run.descended.is_empty() {
        LEAST_PARTS
    } else {
        LEAST_PARTS_AFTER_DESCENT
    };
    let can_probe = can_probe(run, trial, &leader, least_parts);
    for round in (0..MOST_ROUNDS).take_while(|_| can_probe) {
        run.tell(Phase::FinalChoice, done(2 * round), None);
        candidates.extend(promising_moves(run, trial, &centre, step)?);
        candidates.extend(problem.at_thresholds(&centre));
        run.tell(Phase::FinalChoice, done(2 * round + 1), None);
        candidates = trial.screening_round(run, candidates)?;
        let has_stayed = candidates[0] == centre;
        if has_stayed && (step == 1 || last.as_ref() == Some(&centre)) {
            break;
        }
        if has_stayed || round + 2 == MOST_ROUNDS {
            step = step.div_ceil(2);
        }
        centre = candidates[0].clone();
    }
    run.tell(Phase::FinalChoice, done(2 * MOST_ROUNDS), None);
    let mut kept = [vec![leader], problem.obvious()].concat();
    // On the longest lines the estimate is too slow and too rough to find the way back.
    if can_probe || run.descended.is_empty() {
        let walked = walk_back(problem, &mut run.proposer(problem)?, &centre)?;
        kept.push(walked.allocation);
    }
    candidates.extend(problem.card_moves(&centre));
    trial.final_race(run, candidates, &kept)
}

fn promising_moves(
    run: &mut Run,
    trial: Trial,
    centre: &Allocation,
    step: u32,
) -> Result<Vec<Allocation>> {
    let probes = Probe::all(trial.problem, centre, step);
    let is_noisy = !run.model().is_series && !Kernel::for_one(run.model(), centre).is_fast();
    let design = (is_noisy
        && probes.len() > FEW_PROBES
        && trial.problem.banks.is_none()
        && centre.cards.is_none())
    .then(|| Design::of(&probes, run.scorer.evaluations as usize));
    let alone = || {
        [centre.clone()]
            .into_iter()
            .chain(probes.iter().map(|probe| probe.applied(centre)))
            .collect()
    };
    let scored = trial.score_roughly(
        run,
        design
            .as_ref()
            .map_or_else(alone, |it| it.allocations(centre)),
    )?;
    let scores = Vec::from_iter(scored.iter().map(|one| one.score));
    let of_probes = design.map_or_else(|| scores[1..].into(), |it| it.scores_of_probes(&scores));
    let slopes = Slopes::new(trial.problem, scores[0], &probes, &of_probes);
    Ok(slopes.moves(trial.problem, centre, BREADTH))
}
