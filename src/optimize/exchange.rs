//! Moving places from one buffer to another, in shrinking steps.

use std::collections::BTreeSet;

use super::failure::Result;
use super::problem::Problem;
use super::progress::Phase;
use super::ranking::Scored;
use super::run::Run;
use crate::experiment::Score;
use crate::experiment::Standing;
use crate::ordering::Order;

use crate::line::{Allocation, BufferId};

/// Up to this many buffers, every move between two of them is tried before giving up.
const FEW: usize = 12;
/// The best probes of each kind that are paired at first, and then if those pairs do not help.
const NARROW: usize = 2;
const WIDE: usize = 5;
/// Runners-up that are moved from too, where places differ in price.
const NEAR_MISSES: usize = 3;
/// Allocations scored between two reports of progress, at least.
const LEAST_BATCH: usize = 32;
/// The number of rounds is not known ahead, so progress shows this many as half way.
const HALF_WAY_ROUNDS: u32 = 4;

/// One buffer made larger or smaller, whatever the budget.
#[derive(Clone, Copy)]
pub struct Probe {
    pub buffer: BufferId,
    pub by: i32,
}

impl Probe {
    pub fn all(problem: &Problem, allocation: &Allocation, step: u32) -> Vec<Self> {
        let both = |buffer: BufferId| {
            let bounds = problem.bounds[buffer];
            let places = allocation[buffer];
            let step =
                (problem.banks.as_ref()).map_or(step, |it| it.step_at(allocation, buffer, step));
            [
                step.min(bounds.max - places) as i32,
                -(step.min(places - bounds.min) as i32),
            ]
            .map(|by| Self { buffer, by })
        };
        allocation
            .ids()
            .flat_map(both)
            .filter(|probe| probe.by != 0)
            .collect()
    }

    pub fn applied(self, allocation: &Allocation) -> Allocation {
        let mut allocation = allocation.clone();
        allocation[self.buffer] = allocation[self.buffer].saturating_add_signed(self.by);
        allocation
    }
}

/// The probes that add places and those that remove them, each with the best for its cost first.
pub struct Slopes {
    adding: Vec<Probe>,
    removing: Vec<Probe>,
}

impl Slopes {
    pub fn new(problem: &Problem, centre: Score, probes: &[Probe], scores: &[Score]) -> Self {
        let worth = |score: Score| match score.standing {
            Standing::Unconverged => f64::MIN,
            _ if centre.standing == Standing::BelowTarget => score.throughput,
            _ => problem.goal.objective.merit(score.value),
        };
        let slope = |(probe, &score): (&Probe, &Score)| {
            (
                *probe,
                (worth(score) - worth(centre))
                    / problem.bounds[probe.buffer].cost(probe.by.unsigned_abs()) as f64,
            )
        };
        let mut ranked: Vec<(Probe, f64)> = probes.iter().zip(scores).map(slope).collect();
        ranked.order_by(|a, b| b.1.total_cmp(&a.1));
        let (adding, removing) = ranked
            .into_iter()
            .map(|(probe, _)| probe)
            .partition(|probe| probe.by > 0);
        Self { adding, removing }
    }

    /// Adds places at one buffer, and takes from another what keeps the spending level.
    fn trade(problem: &Problem, allocation: &mut Allocation, add: Probe, remove: Probe) {
        let to = problem.bounds[add.buffer];
        let from = problem.bounds[remove.buffer];
        let available = allocation[remove.buffer] - from.min;
        let spare = problem.budget - problem.cost(allocation);
        let added = (add.by as u32)
            .min(to.max - allocation[add.buffer])
            .min(((from.cost(available) + spare) / to.cost(1)) as u32);
        let needed = to
            .cost(added)
            .saturating_sub(if problem.spends_all() { spare } else { 0 })
            .div_ceil(from.cost(1));
        allocation[remove.buffer] -= (needed.max(1) as u32).min(available);
        allocation[add.buffer] += added;
    }

    /// Allowed allocations worth trying: single trades among the `breadth` best of each kind, and
    /// the best few trades made together.
    pub fn moves(
        &self,
        problem: &Problem,
        allocation: &Allocation,
        breadth: usize,
    ) -> Vec<Allocation> {
        let adding = || self.adding.iter().take(breadth);
        let removing = || self.removing.iter().take(breadth);
        let mut moves = Vec::new();
        for (&add, &remove) in adding().flat_map(|add| removing().map(move |remove| (add, remove)))
        {
            if add.buffer != remove.buffer {
                let mut moved = allocation.clone();
                Self::trade(problem, &mut moved, add, remove);
                moves.push(moved);
            }
        }
        let mut together = allocation.clone();
        let trades = self
            .adding
            .iter()
            .zip(&self.removing)
            .take(self.adding.len().div_ceil(2));
        for (count, (&add, &remove)) in (1_usize..)
            .zip(trades)
            .filter(|(_, (add, remove))| add.buffer != remove.buffer)
        {
            Self::trade(problem, &mut together, add, remove);
            if is_milestone(count) {
                moves.push(together.clone());
            }
        }
        if !problem.spends_all() {
            moves.extend(
                adding()
                    .chain(removing())
                    .map(|probe| probe.applied(allocation)),
            );
        }
        moves.extend(problem.bank_moves(allocation));
        let best_first = self
            .adding
            .iter()
            .chain(&self.removing)
            .map(|probe| probe.buffer);
        moves
            .iter_mut()
            .for_each(|moved| problem.fill(moved, best_first.clone()));
        moves.extend(problem.card_moves(allocation));
        moves.retain(|moved| moved != allocation && problem.allows(moved));
        moves.sort();
        moves.dedup();
        moves
    }
}

/// 1, 2, 3, 4, 6, 8, 12, 16 and so on: the powers of two, and three times each.
fn is_milestone(count: usize) -> bool {
    matches!(count >> count.trailing_zeros(), 1 | 3)
}

/// A step of about this fraction of the mean buffer.
pub fn step_for(allocation: &Allocation, fraction: u64) -> u32 {
    (allocation.total_places() / allocation.len() as u64 / fraction).max(1) as u32
}

fn score_watched(
    run: &mut Run,
    problem: &Problem,
    all: &[Allocation],
    phase: Phase,
    done: f64,
) -> Result<Vec<Scored>> {
    let mut scored = Vec::new();
    for batch in all.chunks(run.scorer.batch_size().max(LEAST_BATCH)) {
        scored.extend(run.scorer.score(problem, batch.to_vec())?);
        run.tell(phase, done, None);
    }
    Ok(scored)
}

/// Improves the leader until no move helps, or `most_rounds` have passed.
pub fn exchange(
    run: &mut Run,
    problem: &Problem,
    phase: Phase,
    mut step: u32,
    most_rounds: u32,
) -> Result<()> {
    for round in 0..most_rounds {
        let Some(centre) = run.scorer.leaders.first().cloned() else {
            break;
        };
        let done = f64::from(round) / f64::from(round + HALF_WAY_ROUNDS);
        let probes = Probe::all(problem, &centre.allocation, step);
        let probed: Vec<_> = probes
            .iter()
            .map(|probe| probe.applied(&centre.allocation))
            .collect();
        let scores: Vec<_> = score_watched(run, problem, &probed, phase, done)?
            .iter()
            .map(|one| one.score)
            .collect();
        let slopes = Slopes::new(problem, centre.score, &probes, &scores);
        let mut has_improved = false;
        let is_slow =
            run.is_estimate_noisy() || (run.is_method_free && problem.line.has_breakdowns());
        let is_last_try = centre.allocation.len() <= FEW && step == 1 && !is_slow;
        for breadth in [NARROW, if is_last_try { FEW } else { WIDE }] {
            if !has_improved {
                score_watched(
                    run,
                    problem,
                    &slopes.moves(problem, &centre.allocation, breadth),
                    phase,
                    done,
                )?;
                has_improved = run.scorer.leaders[0].score.beats(&centre.score);
            }
        }
        // With unequal prices, the way up may take places from two buffers for a third.
        if !has_improved && is_last_try && problem.has_unequal_prices() {
            let near = run.scorer.leaders.iter().skip(1).take(NEAR_MISSES);
            let moves = near.flat_map(|one| slopes.moves(problem, &one.allocation, WIDE));
            let moves = Vec::from_iter(BTreeSet::from_iter(moves));
            score_watched(run, problem, &moves, phase, done)?;
            has_improved = run.scorer.leaders[0].score.beats(&centre.score);
        }
        match (has_improved, step) {
            (true, _) => {}
            (false, 1) => break,
            (false, _) => step /= 2,
        }
    }
    Ok(())
}
