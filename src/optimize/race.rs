//! Telling allocations apart by simulating them on common random numbers, with successive halving.

use super::failure::Result;
use super::problem::Problem;
use super::ranking::{Entry, Ranking};
use super::reference::{Reference, score_simulated};
use super::run::Run;
use super::score::{Scored, Standing};
use crate::evaluate::simulation::{Interval, Simulation, WarmUp, derived_seed};
use crate::evaluate::{Basis, Method};
use crate::line::Allocation;

/// A race narrows to this many allocations.
const FINALISTS: usize = 6;
/// Groups of replications: half of an evaluation's, since differences need fewer.
const GROUPS: u64 = 4;
/// Longer runs than this would only tell apart allocations that are as good as each other.
const MOST_PARTS: f64 = 8e6;
/// A slope need only be rough.
const MOST_PARTS_FOR_SLOPES: f64 = MOST_PARTS / 4.0;
/// The effort that a warm-up may take, as a share of what is then measured.
const WARM_UP_SHARE: f64 = 0.25;
/// Scores within this share of each other are tied, however small the noise.
const NEGLIGIBLE_GAP: f64 = 1e-4;

/// What every simulation of one final choice has in common.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub problem: &'a Problem<'a>,
    pub reference: Option<&'a Reference>,
    /// For each simulation.
    pub effort: f64,
}

/// An allocation's score, and its index in the simulation.
struct Placed {
    index: usize,
    scored: Scored,
}

impl Run<'_> {
    /// Gives how the warm-up ended too: a ranking is only as sound as that.
    fn warmed<'b>(
        &mut self,
        trial: Trial<'b>,
        allocations: &[Allocation],
    ) -> Result<(Simulation<'b>, WarmUp)> {
        self.scorer.evaluations += allocations.len() as u64;
        let seed = derived_seed(self.settings.seed, self.scorer.evaluations);
        let mut simulation = Simulation::new(trial.problem.line, allocations, seed, GROUPS);
        let warm_up =
            simulation.warm_up(&allocations[0], trial.effort * WARM_UP_SHARE, self.cancel)?;
        Ok((simulation, warm_up))
    }

    fn spend(
        &self,
        simulation: &mut Simulation,
        allocations: usize,
        effort: f64,
        most_parts: f64,
    ) -> Result<()> {
        let parts = (effort / simulation.cost_per_part / allocations as f64).min(most_parts);
        let steps = (parts / simulation.replications as f64).ceil() as u64;
        Ok(simulation.advance(steps, self.cancel)?)
    }

    /// Scores good enough to suggest moves, which a race must then prove. Nobody else sees them, so
    /// they will do even from a line that has not settled.
    pub(super) fn score_roughly(
        &mut self,
        trial: Trial,
        mut allocations: Vec<Allocation>,
    ) -> Result<Vec<Scored>> {
        allocations.extend(
            trial
                .reference
                .map(|reference| reference.allocation.clone()),
        );
        let (mut simulation, _) = self.warmed(trial, &allocations)?;
        self.spend(
            &mut simulation,
            allocations.len(),
            trial.effort,
            MOST_PARTS_FOR_SLOPES,
        )?;
        Ok(score_simulated(
            trial.problem,
            &simulation,
            &allocations,
            trial.reference,
        ))
    }

    /// Simulates the candidates, and drops their worse half after each round. Those in `kept` run
    /// to the end, so that the winner is known to be no worse.
    pub(super) fn race(
        &mut self,
        trial: Trial,
        mut candidates: Vec<Allocation>,
        mut kept: Vec<Allocation>,
    ) -> Result<Ranking> {
        kept.extend(
            trial
                .reference
                .map(|reference| reference.allocation.clone()),
        );
        candidates.extend(kept.iter().cloned());
        candidates.sort();
        candidates.dedup();
        let (mut simulation, warm_up) = self.warmed(trial, &candidates)?;
        let rounds = 1 + candidates
            .len()
            .div_ceil(FINALISTS)
            .next_power_of_two()
            .ilog2();
        let mut termination = warm_up.termination();
        let mut order: Vec<Placed> = Vec::new();
        for round in 0..rounds {
            if round > 0 {
                let going_on = order.iter().take(order.len().div_ceil(2).max(FINALISTS));
                let mut stays: Vec<bool> =
                    candidates.iter().map(|one| kept.contains(one)).collect();
                going_on.for_each(|placed| stays[placed.index] = true);
                simulation.retain(&stays);
                let mut stays = stays.into_iter();
                candidates.retain(|_| stays.next() == Some(true));
            }
            let parts = f64::from(rounds);
            self.spend(
                &mut simulation,
                candidates.len(),
                trial.effort / parts,
                MOST_PARTS / parts,
            )?;
            // Later rounds may have dropped the allocation that the warm-up watched.
            if round == 0 {
                termination = simulation.in_hindsight(&warm_up, &candidates[0]);
            }
            let scored = score_simulated(trial.problem, &simulation, &candidates, trial.reference);
            order = scored
                .into_iter()
                .enumerate()
                .map(|(index, scored)| Placed { index, scored })
                .collect();
            order.sort_by(|a, b| a.scored.score.rank(&b.scored.score));
        }
        let termination = trial.reference.map_or(termination, |reference| {
            termination.and(reference.termination)
        });
        Ok(Ranking {
            basis: Basis {
                method: Method::Simulation,
                termination,
            },
            entries: entries(trial.problem, &simulation, &order),
        })
    }
}

fn entries(problem: &Problem, simulation: &Simulation, order: &[Placed]) -> Vec<Entry> {
    let values = |placed: &Placed| -> Vec<f64> {
        let value = |totals| problem.score(&placed.scored.allocation, totals).value;
        simulation
            .totals_of_each_replication(placed.index)
            .into_iter()
            .map(value)
            .collect()
    };
    let best = values(&order[0]);
    let entry = |placed: &Placed| {
        let gap = Interval::of(
            values(placed)
                .into_iter()
                .zip(&best)
                .map(|(value, best)| value - best),
        );
        let resolution = gap
            .half_width
            .max(NEGLIGIBLE_GAP * placed.scored.score.value.abs());
        Entry {
            scored: placed.scored.clone(),
            is_tied: gap.mean.abs() <= resolution,
        }
    };
    order
        .iter()
        .filter(|placed| placed.scored.score.standing > Standing::Unconverged)
        .map(entry)
        .collect()
}
