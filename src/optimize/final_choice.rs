//! The choice among the leaders on the real line, since the estimate's optimum is often not the
//! line's.

use super::exchange::{Probe, Slopes, step_for};
use super::exhaustive::Allocations;
use super::failure::Result;
use super::problem::Problem;
use super::progress::{Gain, Phase};
use super::race::Trial;
use super::ranking::Ranking;
use super::reference::Reference;
use super::run::Run;
use super::score::Scored;
use super::scorer::Scorer;
use crate::evaluate::simulation::{MOST_PLACES, Simulation, is_steady};
use crate::evaluate::{Estimator, Method, exact_cost, exact_states};
use crate::line::Allocation;

/// The estimate's leaders that go on to the final choice.
const CANDIDATES: usize = 12;

/// Every allocation is solved exactly where that costs no more than this: a second.
const MOST_FOR_ENUMERATING: f64 = 1e9;
/// Allocations past which the count does not matter, since none costs under a microsecond.
const MOST_COUNTED: f64 = 1e6;
/// Chains up to this many states are solved faster than a simulation could rank them.
const MOST_EXACT_STATES: f64 = 4e3;
/// Rounds of exchanges on the exact chain. The leader starts a few moves from the best.
const EXACT_ROUNDS: u32 = 12;

/// The effort of simulating for a line of `USUAL_BUFFERS`. It grows with the cube of the length:
/// more moves, each slower to simulate, and each with a smaller gain to detect.
const USUAL_EFFORT: f64 = 1.2e9;
const USUAL_BUFFERS: f64 = 7.0;
const LEAST_EFFORT: f64 = 1e9;
/// The least for a line that has breakdowns or needs the event simulator, and so is slow to tell.
const LEAST_EFFORT_IF_SLOW: f64 = 8e9;
/// The cost of a part at one station, above which the event simulator must be at work.
const SLOW_COST_PER_STATION: f64 = 20.0;
/// A long line's effort grows only with its length. Lines up to `SHORT_LINE` share one limit.
const MOST_EFFORT_PER_BUFFER: f64 = 7e8;
const SHORT_LINE: f64 = 12.0;
/// About twenty seconds on two cores.
const MOST_EFFORT: f64 = 3.6e10;
/// Rounds of moves for a slow or long line, whose estimate is furthest off. Others get one.
const MOST_ROUNDS: u32 = 3;
/// The first move is the mean buffer over this.
const STEP_FRACTION: u64 = 8;
/// The best probes of each kind that are paired into moves.
const BREADTH: usize = 3;
/// Shorter runs than this say less than the estimate does.
const LEAST_PARTS: f64 = 1e4;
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

/// How a choice by simulation spends its effort.
struct Plan {
    /// Each round is two simulations, for slopes and for a race. One more race ends the choice.
    rounds: u32,
    effort_per_simulation: f64,
    /// Whether there is memory and time to simulate a move at every buffer.
    can_probe: bool,
}

impl Plan {
    fn new(problem: &Problem, leader: &Allocation, share: f64) -> Self {
        let buffers = problem.bounds.len() as f64;
        let places = leader.total_places();
        let cost = Simulation::cost_per_part(problem.line, places);
        let is_slow = cost > SLOW_COST_PER_STATION * buffers || problem.line.has_breakdowns();
        let effort = (USUAL_EFFORT * (buffers / USUAL_BUFFERS).powi(3))
            .max(if is_slow && !is_steady(problem.line) {
                LEAST_EFFORT_IF_SLOW
            } else {
                LEAST_EFFORT
            })
            .min(MOST_EFFORT_PER_BUFFER * buffers.max(SHORT_LINE))
            .min(MOST_EFFORT);
        let rounds = if is_slow || buffers > USUAL_BUFFERS {
            MOST_ROUNDS
        } else {
            1
        };
        let effort_per_simulation = share * effort / f64::from(2 * rounds + 1);
        let probes = 2.0 * buffers;
        let slots = probes * (places as f64 + SLOTS_PER_STATION * buffers);
        // With more places the event simulator runs, which keeps no slot for a place.
        let has_memory = slots <= MOST_SLOTS || places > MOST_PLACES;
        let has_time = effort_per_simulation / (probes * cost) >= LEAST_PARTS;
        Self {
            rounds,
            effort_per_simulation,
            can_probe: has_memory && has_time,
        }
    }

    fn share_done(&self, simulations: u32) -> f64 {
        f64::from(simulations) / f64::from(2 * self.rounds + 1)
    }
}

impl<'a> Run<'a> {
    /// `share` of the usual effort is spent.
    pub fn choose(&mut self, problem: &Problem<'a>, share: f64) -> Result<Ranking> {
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
        candidates.extend(problem.obvious());
        let before = candidates[0].clone();
        let is_small = |allocation| exact_states(problem.line, allocation) <= MOST_EXACT_STATES;
        let mut ranking = if cost_to_enumerate(problem) <= MOST_FOR_ENUMERATING {
            self.choose_exactly(problem, Allocations::all(problem).collect(), 0)?
        } else if candidates.iter().all(is_small) {
            self.choose_exactly(problem, candidates, EXACT_ROUNDS)?
        } else {
            self.choose_by_simulation(problem, candidates, share)?
        };
        problem.prefer_few_moves(&mut ranking);
        let Some(winner) = ranking.winner() else {
            return Ok(estimated);
        };
        let earlier = ranking
            .entries
            .iter()
            .find(|entry| entry.scored.allocation == before);
        self.gains.push(Gain {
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
        let effort = Plan::new(problem, &allocations[0], 1.0).effort_per_simulation;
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
        share: f64,
    ) -> Result<Ranking> {
        let leader = candidates[0].clone();
        let plan = Plan::new(problem, &leader, share);
        let mut step = step_for(&leader, STEP_FRACTION);
        self.tell(Phase::FinalChoice, 0.0, None);
        let reference = Reference::measure(problem, &leader, self.settings, self.cancel)?;
        let trial = Trial {
            problem,
            reference: reference.as_ref(),
            effort: plan.effort_per_simulation,
        };
        for round in (0..plan.rounds).take_while(|_| plan.can_probe) {
            self.tell(Phase::FinalChoice, plan.share_done(2 * round), None);
            let centre = candidates[0].clone();
            candidates.extend(self.promising_moves(trial, &centre, step)?);
            self.tell(Phase::FinalChoice, plan.share_done(2 * round + 1), None);
            let entries = self
                .race(trial, candidates, Vec::new())?
                .entries
                .into_iter();
            candidates = entries.map(|entry| entry.scored.allocation).collect();
            let is_next_last = round + 2 == plan.rounds;
            match candidates.first() {
                None => break,
                Some(winner) if *winner == centre && step == 1 => break,
                Some(winner) if *winner == centre || is_next_last => step = step.div_ceil(2),
                Some(_) => {}
            }
        }
        self.tell(Phase::FinalChoice, plan.share_done(2 * plan.rounds), None);
        let mut kept = [vec![leader], problem.obvious()].concat();
        if let Some(favourite) = candidates.first() {
            kept.push(
                problem
                    .walk_back(&mut self.proposer(problem)?, favourite)?
                    .allocation,
            );
            candidates.extend(problem.pallet_moves(favourite));
        }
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
