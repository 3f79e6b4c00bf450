//! The promising sets of options on the real line, since the estimate errs differently for each:
//! solved exactly where that is quick, and otherwise raced on common random numbers.

use std::collections::BTreeSet;

use super::contender::{Contender, rank, sort};
use super::screening::TUNED;
use super::shop::{Entry, Shop};
use crate::evaluate::simulation::{Pairing, Simulation, derived_seed, gap_between};
use crate::evaluate::{Method, Totals, exact_cost, exact_states};
use crate::line::{Line, OptionSet};
use crate::optimize::exhaustive::Allocations;
use crate::optimize::failure::{Failure, Result};
use crate::optimize::final_choice::{EXACT_ROUNDS, cost_to_enumerate};
use crate::optimize::goal::Goal;
use crate::optimize::progress::Phase;
use crate::optimize::score::{Scored, Standing};
use crate::optimize::thrift::NEGLIGIBLE_GAIN;
use crate::threads;

/// What one judgement may cost, and one chain in it, in the nanoseconds of `Estimator::cost`.
const MOST_FOR_JUDGING: f64 = 4e9;
const MOST_FOR_A_CHAIN: f64 = 1e8;
/// The estimate is never wrong by more than this share of one set against another.
const BEYOND_ESTIMATE: f64 = 0.1;
/// Sets that are judged, however far behind the estimate puts them; and the most in a race.
const LEAST_JUDGED: usize = 4;
const MOST_RACED: usize = 24;
/// Buffers that are best by the estimate lose at most this share on the real line.
const LOST_BY_ESTIMATE: f64 = 0.03;
/// Every allocation of a set is solved where that costs no more than this.
const MOST_FOR_ENUMERATING: f64 = 1e8;
const REFINED_IN_A_BATCH: usize = 2;
/// A race's first round takes this share of its effort at most, and no more steps than this.
const FIRST_SHARE: f64 = 0.15;
const MOST_FIRST_STEPS: f64 = 8e3;
const LEAST_STEPS: f64 = 256.0;
/// Each round is this many times as long as the last, up to so many steps.
const LONGER: u64 = 3;
const MOST_STEPS: u64 = 1_000_000;
/// Rounds in which the winner meets the sets that differ from it by one option, and their share of the
/// effort.
const MOST_CHALLENGES: usize = 3;
const CHALLENGE_SHARE: f64 = 0.4;
const DEFENDERS: usize = 2;

fn chain_cost(contender: &Contender) -> f64 {
    exact_cost(exact_states(&contender.line, contender.allocation()))
}

fn as_built(contender: &Contender) -> Line {
    contender.line.with_allocation(contender.allocation())
}

impl Shop<'_> {
    /// Best first, with the others that were judged behind. The goal must have a budget.
    pub fn propose(&mut self, goal: &Goal) -> Result<Vec<Contender>> {
        self.screened = self.screen(goal)?;
        let mut field = self.tune(self.screened.clone(), goal)?;
        let leader = field.first().ok_or(Failure::NothingConverged)?.clone();
        let near = field
            .iter()
            .rposition(|one| one.is_near(&leader, BEYOND_ESTIMATE, goal));
        field.truncate(LEAST_JUDGED.max(near.unwrap_or(0) + 1));
        let mut ranked = self.judge(field, goal, self.share)?;
        let mut met: BTreeSet<OptionSet> = ranked.iter().map(Contender::option_set).collect();
        for round in 0..MOST_CHALLENGES {
            self.tell(TUNED + (1.0 - TUNED) * (round + 1) as f64 / (MOST_CHALLENGES + 1) as f64);
            let winner = ranked.first().ok_or(Failure::NothingConverged)?.clone();
            let near = self.catalogue.neighbours(winner.option_set());
            let near =
                near.filter(|&it| Some(self.line.price_of(it)) <= goal.budget && met.insert(it));
            let near: Vec<OptionSet> = near.collect();
            let mut field = self.look_at(&near, Some(winner.allocation()), goal)?;
            field.retain(|one| one.is_near(&leader, BEYOND_ESTIMATE, goal));
            if field.is_empty() {
                break;
            }
            sort(&mut field);
            let rest = ranked.split_off(DEFENDERS.min(ranked.len()));
            ranked = self.judge([ranked, field].concat(), goal, CHALLENGE_SHARE * self.share)?;
            ranked.extend(rest);
            if ranked[0].option_set() == winner.option_set() {
                break;
            }
        }
        self.winners.extend(ranked.first().cloned());
        Ok(ranked)
    }

    fn is_for_chains(&self, field: &[Contender]) -> bool {
        self.settings.method == Method::Exact
            || field.iter().all(|one| chain_cost(one) <= MOST_FOR_A_CHAIN)
    }

    /// Ranks the field, and moves the places of those that are close where chains are quick.
    fn judge(
        &mut self,
        mut field: Vec<Contender>,
        goal: &Goal,
        share: f64,
    ) -> Result<Vec<Contender>> {
        let allowed = share * MOST_FOR_JUDGING;
        if !self.is_for_chains(&field) {
            field.truncate(MOST_RACED);
            return self.race(field, goal, share);
        }
        let mut spent = 0.0;
        let affordable = field.iter().take_while(|one| {
            spent += chain_cost(one);
            spent <= allowed
        });
        field.truncate(affordable.count().max(LEAST_JUDGED));
        let mut field = self.solved(&field, goal)?;
        let Some(leader) = field.first().cloned() else {
            return Ok(field);
        };
        let start = self.effort;
        let mut waiting: Vec<_> = field
            .extract_if(.., |one| one.is_near(&leader, LOST_BY_ESTIMATE, goal))
            .collect();
        while !waiting.is_empty() && self.effort - start < allowed {
            let batch = waiting.drain(..REFINED_IN_A_BATCH.min(waiting.len()));
            let entries = batch.map(|one| Entry::from(&one)).collect();
            field.extend(
                self.contenders(entries, goal, Method::Exact, |run, problem, hint| {
                    let mut starts = Vec::from_iter(hint.cloned());
                    let is_enumerated = cost_to_enumerate(problem) <= MOST_FOR_ENUMERATING;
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
                    run.exchange(problem, Phase::Options, 1, rounds.min(EXACT_ROUNDS))
                })?,
            );
        }
        field.extend(waiting);
        rank(&mut field);
        Ok(field)
    }

    fn solved(&mut self, field: &[Contender], goal: &Goal) -> Result<Vec<Contender>> {
        let entries = field.iter().map(Entry::from).collect();
        let mut solved = self.contenders(entries, goal, Method::Exact, |run, problem, hint| {
            run.scorer
                .score(problem, hint.into_iter().cloned().collect())
                .map(drop)
        })?;
        rank(&mut solved);
        Ok(solved)
    }

    /// Ranks the field with the buffers that each has.
    pub(super) fn compare(&mut self, field: Vec<Contender>, goal: &Goal) -> Result<Vec<Contender>> {
        if self.is_for_chains(&field) {
            self.solved(&field, goal)
        } else {
            self.race(field, goal, CHALLENGE_SHARE * self.share)
        }
    }

    /// Runs ever longer, and drops each set once it cannot pass the leader.
    fn race(
        &mut self,
        mut field: Vec<Contender>,
        goal: &Goal,
        share: f64,
    ) -> Result<Vec<Contender>> {
        let cost = |one: &&Contender| {
            Simulation::cost_per_part(&one.line, one.allocation().total_places())
        };
        let slowest = field
            .iter()
            .rev()
            .max_by(|a, b| cost(a).total_cmp(&cost(b)));
        let Some(slowest) = slowest.filter(|_| field.len() > 1) else {
            return Ok(field);
        };
        // The check uses the user's seed, so a race keeps away from it.
        let seed = derived_seed(!self.settings.seed, self.evaluations);
        let pairing = Pairing::of(&as_built(slowest), seed, share, self.cancel)?;
        let mut left = share * MOST_FOR_JUDGING / pairing.cost_per_step;
        let steps = (FIRST_SHARE * left / field.len() as f64)
            .min(MOST_FIRST_STEPS.max(pairing.least_steps));
        let mut steps = steps.max(LEAST_STEPS) as u64;
        let mut dropped = Vec::new();
        loop {
            self.run_round(&mut field, goal, &pairing, steps)?;
            left -= (steps * field.len() as u64) as f64;
            steps *= LONGER;
            let best = field
                .iter()
                .min_by(|a, b| a.scored.score.rank(&b.scored.score));
            let best = best.ok_or(Failure::NothingConverged)?.clone();
            let is_in_doubt = |one: &Contender| one.is_near(&best, NEGLIGIBLE_GAIN, goal);
            let is_open = |one: &&Contender| {
                is_in_doubt(one) && one.noise > NEGLIGIBLE_GAIN * best.scored.score.merit.abs()
            };
            let room = (left / steps as f64) as usize;
            if room < 2 || steps > MOST_STEPS || field.iter().find(is_open).is_none() {
                field.extend(dropped);
                return Ok(field);
            }
            let mut count = 0;
            let out = field.extract_if(1.., |one| {
                count += 1;
                count >= room.div_ceil(2).max(2) || !is_in_doubt(one)
            });
            dropped.splice(..0, out);
        }
    }

    fn run_round(
        &mut self,
        field: &mut [Contender],
        goal: &Goal,
        pairing: &Pairing,
        steps: u64,
    ) -> Result<()> {
        let cancel = self.cancel;
        let runs = threads::try_map(&*field, |one| {
            pairing.full_run(&as_built(one), steps, cancel)
        })?;
        self.evaluations += field.len() as u64;
        self.effort += (steps * field.len() as u64) as f64 * pairing.cost_per_step;
        for (one, run) in field.iter_mut().zip(&runs) {
            one.method = match run.run.is_sound {
                true => Method::Simulation,
                false => Method::ShortSimulation,
            };
            one.scored = Scored {
                score: goal.score(run.pooled, one.used(goal)),
                totals: run.pooled,
                allocation: one.allocation().clone(),
            };
        }
        let score = |at: usize| field[at].scored.score;
        let best = (0..field.len())
            .min_by(|&a, &b| score(a).rank(&score(b)))
            .unwrap_or(0);
        let is_short = score(best).standing != Standing::Valid;
        let worth = |totals: &Totals| match is_short {
            true => totals.throughput,
            false => goal.score(*totals, 0).value,
        };
        let worths = |at: usize| Vec::from_iter(runs[at].replications.iter().map(worth));
        for (at, one) in field.iter_mut().enumerate() {
            let blur = runs[at].run.blur_against(&runs[best].run) * worth(&runs[at].pooled).abs();
            one.noise = gap_between(&worths(at), &worths(best)) + blur;
        }
        rank(field);
        Ok(())
    }
}
