//! The choice among the leaders on the real line, since the estimate's optimum is often not the
//! line's.

use super::exchange::{Probe, Slopes, step_for};
use super::exhaustive::Allocations;
use super::failure::Result;
use super::problem::Problem;
use super::progress::{Phase, PhaseGain};
use super::race::Trial;
use super::ranking::Ranking;
use super::reference::Reference;
use super::run::Run;
use super::score::Scored;
use super::scorer::Scorer;
use crate::evaluate::simulation::{MOST_PLACES, Simulation};
use crate::evaluate::{Estimator, Method, exact_cost, exact_states};
use crate::line::Allocation;

/// The estimate's leaders that go on to the final choice.
const CANDIDATES: usize = 12;
const CANDIDATES_AFTER_DESCENT: usize = 2;

/// Every allocation is solved exactly where that costs no more than this: a second.
const MOST_FOR_ENUMERATING: f64 = 1e9;
/// Allocations past which the count does not matter, since none costs under a microsecond.
const MOST_COUNTED: f64 = 1e6;
/// Chains up to this many states are solved faster than a simulation could rank them.
const MOST_EXACT_STATES: f64 = 4e3;
/// Rounds of exchanges on the exact chain. The leader starts a few moves from the best.
pub const EXACT_ROUNDS: u32 = 12;

/// The most effort of one simulation for a line of up to `SHORT_LINE` buffers, in lanes and event by
/// event. It grows with the length of a longer one, up to so many times.
const EFFORT_IN_LANES: f64 = 1.2e8;
const EFFORT_BY_EVENTS: f64 = 9e8;
const SHORT_LINE: f64 = 12.0;
const MOST_GROWTH: f64 = 5.0;
/// Rounds of moves. They end sooner if one finds nothing.
const MOST_ROUNDS: u32 = 3;
/// The first move is the mean buffer over this.
const STEP_FRACTION: u64 = 8;
/// The best probes of each kind that are paired into moves.
const BREADTH: usize = 3;
/// Shorter runs than this say less than the estimate does, or than a descent.
const LEAST_PARTS: f64 = 1e4;
const LEAST_PARTS_AFTER_DESCENT: f64 = 2e5;
/// Allocations times places that may be simulated at once, at 256 bytes each.
const MOST_SLOTS: f64 = 6e5;
/// Slots that a station takes beside those of its places.
const SLOTS_PER_STATION: f64 = 8.0;

/// The cost of enumerating a problem with `exact`.
pub fn cost_to_enumerate(problem: &Problem) -> f64 {
    let even = problem.even_split(problem.budget);
    let each = exact_cost(exact_states(problem.line, &even));
    if each > MOST_FOR_ENUMERATING {
        each
    } else {
        each * Allocations::count_up_to(problem, MOST_COUNTED).value()
    }
}

/// The most effort that one simulation of allocations like this gets.
pub fn effort_for(problem: &Problem, like: &Allocation) -> f64 {
    let usual = if Simulation::is_fast(problem.line, like.total_places()) {
        EFFORT_IN_LANES
    } else {
        EFFORT_BY_EVENTS
    };
    usual * (problem.bounds.len() as f64 / SHORT_LINE).clamp(1.0, MOST_GROWTH)
}

/// Whether there is memory and time to simulate a move at every buffer, for so many parts.
fn can_probe(trial: Trial, centre: &Allocation, parts: f64) -> bool {
    let buffers = centre.len() as f64;
    let places = centre.total_places();
    let probes = 2.0 * buffers;
    let slots = probes * (places as f64 + SLOTS_PER_STATION * buffers);
    // With more places the event simulator runs, which keeps no slot for a place.
    let has_memory = slots <= MOST_SLOTS || places > MOST_PLACES;
    let cost = Simulation::cost_per_part(trial.problem.line, places);
    has_memory && trial.effort >= probes * cost * parts
}

impl<'a> Run<'a> {
    pub fn choose(&mut self, problem: &Problem<'a>) -> Result<Ranking> {
        let estimated = Ranking::of(&self.scorer);
        if estimated.basis.method == Method::Exact {
            let mut ranking = problem.ranking_with_walk_back(&mut self.scorer)?;
            problem.prefer_few_moves(&mut ranking);
            return Ok(ranking);
        }
        if self.is_hopeless(problem)? {
            return Ok(estimated);
        }
        let leaders = self.scorer.leaders.iter().take(CANDIDATES);
        let mut candidates: Vec<Allocation> = leaders.map(|one| one.allocation.clone()).collect();
        if !self.descended.is_empty() {
            candidates.truncate(CANDIDATES_AFTER_DESCENT);
        }
        candidates.extend(self.descended.iter().cloned());
        candidates.extend(problem.obvious());
        let before = candidates[0].clone();
        let is_small = |allocation| exact_states(problem.line, allocation) <= MOST_EXACT_STATES;
        let mut ranking = if cost_to_enumerate(problem) <= MOST_FOR_ENUMERATING {
            self.choose_exactly(problem, Allocations::all(problem).collect(), 0)?
        } else if candidates.iter().all(is_small) {
            self.choose_exactly(problem, candidates, EXACT_ROUNDS)?
        } else {
            self.choose_by_simulation(problem, candidates)?
        };
        problem.prefer_few_moves(&mut ranking);
        let Some(winner) = ranking.winner() else {
            return Ok(estimated);
        };
        let earlier = ranking
            .entries
            .iter()
            .find(|entry| entry.scored.allocation == before);
        self.gains.push(PhaseGain {
            phase: Phase::FinalChoice,
            basis: ranking.basis,
            allocation: winner.allocation.clone(),
            score: winner.score.value,
            score_before: earlier.map(|entry| entry.scored.score.value),
        });
        Ok(ranking)
    }

    fn choose_exactly(
        &mut self,
        problem: &Problem<'a>,
        candidates: Vec<Allocation>,
        rounds: u32,
    ) -> Result<Ranking> {
        let exact = Estimator::new(problem.line, self.settings.by(Method::Exact))?;
        let mut scorer = Scorer::new(exact, self.cancel);
        scorer.evaluations = self.scorer.evaluations;
        self.tell(Phase::FinalChoice, 0.0, None);
        scorer.score(problem, candidates)?;
        std::mem::swap(&mut self.scorer, &mut scorer);
        let outcome = self.exchange(problem, Phase::FinalChoice, 1, rounds);
        std::mem::swap(&mut self.scorer, &mut scorer);
        let ranking = outcome.and_then(|()| problem.ranking_with_walk_back(&mut scorer));
        self.scorer.evaluations = scorer.evaluations;
        ranking
    }

    /// Scores a few allocations side by side. Nothing is scored if a simulation does not settle.
    pub(super) fn score_again(
        &mut self,
        problem: &Problem<'a>,
        method: Method,
        allocations: Vec<Allocation>,
    ) -> Result<Vec<Scored>> {
        if method != Method::Simulation {
            let estimator = Estimator::new(problem.line, self.settings.by(method))?;
            return Scorer::new(estimator, self.cancel).score(problem, allocations);
        }
        let effort = effort_for(problem, &allocations[0]);
        let trial = Trial {
            problem,
            reference: None,
            effort,
        };
        let Ranking { basis, entries } = self.race(trial, allocations, Vec::new())?;
        let settled = entries
            .into_iter()
            .filter(|_| basis.termination.is_converged());
        Ok(settled.map(|entry| entry.scored).collect())
    }

    fn choose_by_simulation(
        &mut self,
        problem: &Problem<'a>,
        mut candidates: Vec<Allocation>,
    ) -> Result<Ranking> {
        let leader = candidates[0].clone();
        let mut step = step_for(&leader, STEP_FRACTION);
        // Each round is two simulations, for slopes and for a heat. A race ends the choice.
        let done = |simulations: u32| f64::from(simulations) / f64::from(2 * MOST_ROUNDS + 1);
        self.tell(Phase::FinalChoice, 0.0, None);
        let reference = Reference::measure(problem, &leader, self.settings, self.cancel)?;
        let trial = Trial {
            problem,
            reference: reference.as_ref(),
            effort: self.share * effort_for(problem, &leader),
        };
        let mut centre = self.descended.first().unwrap_or(&leader).clone();
        let least_parts = if self.descended.is_empty() {
            LEAST_PARTS
        } else {
            LEAST_PARTS_AFTER_DESCENT
        };
        let can_probe = can_probe(trial, &leader, least_parts);
        for round in (0..MOST_ROUNDS).take_while(|_| can_probe) {
            self.tell(Phase::FinalChoice, done(2 * round), None);
            candidates.extend(self.promising_moves(trial, &centre, step)?);
            self.tell(Phase::FinalChoice, done(2 * round + 1), None);
            candidates = self.heat(trial, candidates)?;
            let has_stayed = candidates[0] == centre;
            if has_stayed && step == 1 {
                break;
            }
            if has_stayed || round + 2 == MOST_ROUNDS {
                step = step.div_ceil(2);
            }
            centre = candidates[0].clone();
        }
        self.tell(Phase::FinalChoice, done(2 * MOST_ROUNDS), None);
        let mut kept = [vec![leader], problem.obvious()].concat();
        // On the longest lines the estimate is too slow and too rough to find the way back.
        if can_probe || self.descended.is_empty() {
            let walked = problem.walk_back(&mut self.proposer(problem)?, &centre)?;
            kept.push(walked.allocation);
        }
        candidates.extend(problem.pallet_moves(&centre));
        self.race(trial, candidates, kept)
    }

    fn promising_moves(
        &mut self,
        trial: Trial,
        centre: &Allocation,
        step: u32,
    ) -> Result<Vec<Allocation>> {
        let probes = Probe::all(trial.problem, centre, step);
        let mut probed = vec![centre.clone()];
        probed.extend(probes.iter().map(|probe| probe.applied(centre)));
        let scored = self.score_roughly(trial, probed)?;
        let scores: Vec<_> = scored.iter().map(|one| one.score).collect();
        let slopes = Slopes::new(trial.problem, scores[0], &probes, &scores[1..]);
        Ok(slopes.moves(trial.problem, centre, BREADTH))
    }
}
