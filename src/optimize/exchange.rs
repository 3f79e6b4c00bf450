//! Moving places from one buffer to another, in shrinking steps.

use super::run::{Phase, Run};
use super::{Allocation, Problem, Score, Standing};
use crate::error::Result;
use crate::line::total_places;

/// Up to this many buffers, every move between two of them is tried before giving up.
const FEW: usize = 12;

/// One buffer made larger or smaller, whatever the budget.
#[derive(Clone, Copy)]
pub struct Probe {
    station: usize,
    by: i32,
}

impl Probe {
    pub fn all(problem: &Problem, buffers: &[u32], step: u32) -> Vec<Self> {
        let both = |station: usize| {
            let bounds = problem.bounds[station];
            let places = buffers[station];
            [
                step.min(bounds.max - places) as i32,
                -(step.min(places - bounds.min) as i32),
            ]
            .map(|by| Self { station, by })
        };
        (0..buffers.len())
            .flat_map(both)
            .filter(|probe| probe.by != 0)
            .collect()
    }

    pub fn applied(self, buffers: &[u32]) -> Vec<u32> {
        let mut buffers = buffers.to_vec();
        buffers[self.station] = buffers[self.station].saturating_add_signed(self.by);
        buffers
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
                    / problem.bounds[probe.station].cost(probe.by.unsigned_abs()) as f64,
            )
        };
        let mut ranked: Vec<(Probe, f64)> = probes.iter().zip(scores).map(slope).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (adding, removing) = ranked
            .into_iter()
            .map(|(probe, _)| probe)
            .partition(|probe| probe.by > 0);
        Self { adding, removing }
    }

    /// Adds places at one buffer, and takes from another what keeps the spending level.
    fn trade(problem: &Problem, buffers: &mut [u32], add: Probe, remove: Probe) {
        let to = problem.bounds[add.station];
        let from = problem.bounds[remove.station];
        let available = buffers[remove.station] - from.min;
        let spare = problem.budget - problem.line.cost(buffers);
        let added = (add.by as u32)
            .min(to.max - buffers[add.station])
            .min(((from.cost(available) + spare) / to.cost(1)) as u32);
        let needed = to
            .cost(added)
            .saturating_sub(if problem.spends_all() { spare } else { 0 })
            .div_ceil(from.cost(1));
        buffers[remove.station] -= (needed.max(1) as u32).min(available);
        buffers[add.station] += added;
    }

    /// Allowed allocations worth trying: single trades among the `breadth` best of each kind, and the best few
    /// trades made together.
    pub fn moves(&self, problem: &Problem, buffers: &[u32], breadth: usize) -> Vec<Vec<u32>> {
        let adding = || self.adding.iter().take(breadth);
        let removing = || self.removing.iter().take(breadth);
        let mut moves = Vec::new();
        for (&add, &remove) in adding().flat_map(|add| removing().map(move |remove| (add, remove)))
        {
            if add.station != remove.station {
                let mut moved = buffers.to_vec();
                Self::trade(problem, &mut moved, add, remove);
                moves.push(moved);
            }
        }
        let mut together = buffers.to_vec();
        let trades = self
            .adding
            .iter()
            .zip(&self.removing)
            .take(self.adding.len().div_ceil(2));
        for (count, (&add, &remove)) in (1_usize..)
            .zip(trades)
            .filter(|(_, (add, remove))| add.station != remove.station)
        {
            Self::trade(problem, &mut together, add, remove);
            if count <= 4 || (count >> count.trailing_zeros()) <= 3 {
                moves.push(together.clone());
            }
        }
        if problem.spends_all() {
            let order: Vec<usize> = self
                .adding
                .iter()
                .chain(&self.removing)
                .map(|probe| probe.station)
                .collect();
            moves
                .iter_mut()
                .for_each(|moved| problem.top_up(moved, &order, problem.budget));
        } else {
            moves.extend(
                adding()
                    .chain(removing())
                    .map(|probe| probe.applied(buffers)),
            );
        }
        moves.retain(|moved| moved != buffers && problem.allows(moved));
        moves.sort();
        moves.dedup();
        moves
    }
}

/// A step of about this fraction of the mean buffer.
pub fn step_for(buffers: &[u32], fraction: u64) -> u32 {
    (total_places(buffers) / buffers.len() as u64 / fraction).max(1) as u32
}

impl Run<'_> {
    fn score_watched(
        &mut self,
        problem: &Problem,
        all: &[Vec<u32>],
        phase: Phase,
        done: f64,
    ) -> Result<Vec<Allocation>> {
        let mut scored = Vec::new();
        for batch in all.chunks(self.judge.batch_size().max(32)) {
            scored.extend(self.judge.score(problem, batch.to_vec())?);
            self.tell(phase, done, None);
        }
        Ok(scored)
    }

    /// Improves the leader until no move helps, or `most_rounds` have passed.
    pub fn exchange(
        &mut self,
        problem: &Problem,
        phase: Phase,
        mut step: u32,
        most_rounds: u32,
    ) -> Result<()> {
        for round in 0..most_rounds {
            let Some(centre) = self.judge.leaders.first().cloned() else {
                break;
            };
            let done = f64::from(round) / f64::from(round + 4);
            let probes = Probe::all(problem, &centre.buffers, step);
            let probed: Vec<_> = probes
                .iter()
                .map(|probe| probe.applied(&centre.buffers))
                .collect();
            let scores: Vec<_> = self
                .score_watched(problem, &probed, phase, done)?
                .iter()
                .map(|one| one.score)
                .collect();
            let slopes = Slopes::new(problem, centre.score, &probes, &scores);
            let mut has_improved = false;
            for breadth in [
                2,
                if centre.buffers.len() <= FEW && step == 1 {
                    FEW
                } else {
                    5
                },
            ] {
                if !has_improved {
                    self.score_watched(
                        problem,
                        &slopes.moves(problem, &centre.buffers, breadth),
                        phase,
                        done,
                    )?;
                    has_improved = self.judge.leaders[0].score.beats(&centre.score);
                }
            }
            match (has_improved, step) {
                (true, _) => {}
                (false, 1) => break,
                (false, _) => step /= 2,
            }
        }
        Ok(())
    }
}
