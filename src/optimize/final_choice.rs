//! The choice among the leaders on the real line, since the estimate's optimum is often not the line's.

use super::anchor::{Anchor, score_field};
use super::exchange::{Probe, Slopes, step_for};
use super::exhaustive::Allocations;
use super::judge::Judge;
use super::run::{Gain, Phase, Run};
use super::{Allocation, Problem, Standing};
use crate::error::Result;
use crate::evaluate::simulation::{Interval, Simulation, derived_seed};
use crate::evaluate::{Estimator, Method, Settings, Totals, exact_states};
use crate::line::total_places;

/// A race narrows to this many.
const FINALISTS: usize = 6;
const GROUPS: u64 = 4;
/// Longer runs than this would only tell apart allocations that are as good as each other.
const MOST_PARTS: f64 = 8e6;
/// Shorter runs than this say less than the estimate does.
const LEAST_PARTS: f64 = 1e4;
/// Allocations times places that may be simulated at once, at 256 bytes each.
const MOST_SLOTS: f64 = 6e5;

/// Allocations in order of merit by one method.
#[derive(Clone)]
pub struct Ranking {
    pub method: Method,
    pub entries: Vec<Entry>,
}

#[derive(Clone)]
pub struct Entry {
    pub allocation: Allocation,
    /// It cannot be told from the first.
    pub is_tied: bool,
}

impl Ranking {
    pub fn of(judge: &Judge) -> Self {
        let method = judge.estimator.settings.method;
        let resolution = if method == Method::Exact { 1e-7 } else { 2e-3 };
        let entry = |allocation: &Allocation| {
            let best = judge.leaders[0].score.merit;
            Entry {
                is_tied: best - allocation.score.merit <= resolution * best.abs(),
                allocation: allocation.clone(),
            }
        };
        Self {
            method,
            entries: judge.leaders.iter().map(entry).collect(),
        }
    }

    /// Whether the winner misses the target by no more than a simulation can tell.
    pub fn nearly_reaches(&self, target: Option<f64>) -> bool {
        self.method == Method::Simulation
            && self
                .winner()
                .is_some_and(|winner| Some(1.002 * winner.totals.throughput) >= target)
    }

    pub fn winner(&self) -> Option<&Allocation> {
        self.entries.first().map(|entry| &entry.allocation)
    }
}

/// The cost, in the nanoseconds of `Estimator::cost`, of enumerating a problem with `exact`.
pub fn cost_to_enumerate(problem: &Problem) -> f64 {
    let each = Estimator::exact_cost(exact_states(
        problem.line,
        &problem.even_split(problem.budget),
    ));
    if each > 1e9 {
        each
    } else {
        each * Allocations::count_up_to(problem, 1e6).value()
    }
}

impl<'a> Run<'a> {
    /// `share` of the usual effort is spent.
    pub fn choose(&mut self, problem: &Problem<'a>, share: f64) -> Result<Ranking> {
        let estimated = Ranking::of(&self.judge);
        if estimated.method == Method::Exact || self.is_hopeless(problem)? {
            return Ok(estimated);
        }
        let mut field: Vec<Vec<u32>> = self
            .judge
            .leaders
            .iter()
            .take(12)
            .map(|leader| leader.buffers.clone())
            .collect();
        field.extend(problem.obvious());
        let largest = field
            .iter()
            .map(|buffers| exact_states(problem.line, buffers))
            .fold(0.0, f64::max);
        let before = field[0].clone();
        let is_enumerable = cost_to_enumerate(problem) <= 1e9;
        let ranking = if largest <= 4e3 || is_enumerable {
            self.choose_exactly(problem, field, is_enumerable)?
        } else {
            self.choose_by_simulation(problem, field, share)?
        };
        let Some(winner) = ranking.winner() else {
            return Ok(estimated);
        };
        let earlier = ranking
            .entries
            .iter()
            .find(|entry| entry.allocation.buffers == before);
        self.gains.push(Gain {
            phase: Phase::FinalChoice,
            method: ranking.method,
            buffers: winner.buffers.clone(),
            score: winner.score.value,
            score_before: earlier.map(|entry| entry.allocation.score.value),
        });
        Ok(ranking)
    }

    fn choose_exactly(
        &mut self,
        problem: &Problem<'a>,
        mut field: Vec<Vec<u32>>,
        is_enumerable: bool,
    ) -> Result<Ranking> {
        let exact = Estimator::new(
            problem.line,
            Settings {
                method: Method::Exact,
                ..self.settings
            },
        )?;
        let mut judge = Judge::new(exact, self.cancel);
        judge.evaluations = self.judge.evaluations;
        if is_enumerable {
            field = Allocations::new(problem).collect();
        }
        self.tell(Phase::FinalChoice, 0.0, None);
        judge.score(problem, field)?;
        std::mem::swap(&mut self.judge, &mut judge);
        let outcome = self.exchange(
            problem,
            Phase::FinalChoice,
            1,
            if is_enumerable { 0 } else { 12 },
        );
        std::mem::swap(&mut self.judge, &mut judge);
        self.judge.evaluations = judge.evaluations;
        outcome.map(|()| Ranking::of(&judge))
    }

    fn choose_by_simulation(
        &mut self,
        problem: &Problem,
        mut field: Vec<Vec<u32>>,
        share: f64,
    ) -> Result<Ranking> {
        let line = problem.line;
        let stations = problem.bounds.len() as f64;
        let places = total_places(&field[0]);
        let cost = Simulation::cost_per_part(line, places);
        let is_slow_to_tell = cost > 20.0 * stations
            || line
                .stations
                .iter()
                .any(|station| station.breakdowns.is_some());
        let effort = share
            * (1.2e9 * (stations / 7.0).powi(3))
                .max(if is_slow_to_tell { 8e9 } else { 1e9 })
                .min(7e8 * stations.max(12.0))
                .min(3.6e10);
        let rounds = if is_slow_to_tell || stations > 7.0 {
            3
        } else {
            1
        };
        let each = effort / f64::from(2 * rounds + 1);
        let probes_fit =
            2.0 * stations * (places as f64 + 8.0 * stations) <= MOST_SLOTS || places > 20_000;
        let mut kept = [vec![field[0].clone()], problem.obvious()].concat();
        let mut step = step_for(&field[0], 8);
        self.tell(Phase::FinalChoice, 0.0, None);
        let anchor = Anchor::measure(problem, &field[0], self.settings, self.cancel)?;
        let anchor = anchor.as_ref();
        for round in
            (0..rounds).take_while(|_| probes_fit && each / (2.0 * stations * cost) >= LEAST_PARTS)
        {
            self.tell(
                Phase::FinalChoice,
                f64::from(2 * round) / f64::from(2 * rounds + 1),
                None,
            );
            let centre = field[0].clone();
            let probes = Probe::all(problem, &centre, step);
            let probed: Vec<_> = [centre.clone()]
                .into_iter()
                .chain(probes.iter().map(|probe| probe.applied(&centre)))
                .chain(anchor.map(|anchor| anchor.buffers.clone()))
                .collect();
            let mut simulation = self.warmed(problem, &probed, each)?;
            self.spend(&mut simulation, probed.len(), each, MOST_PARTS / 4.0)?;
            let scores: Vec<_> = score_field(problem, &simulation, &probed, anchor)
                .iter()
                .map(|one| one.score)
                .collect();
            drop(simulation);
            field.extend(
                Slopes::new(problem, scores[0], &probes, &scores[1..]).moves(problem, &centre, 3),
            );
            self.tell(
                Phase::FinalChoice,
                f64::from(2 * round + 1) / f64::from(2 * rounds + 1),
                None,
            );
            let ranking = self.race(problem, field, &[], anchor, each)?;
            field = ranking
                .entries
                .into_iter()
                .map(|entry| entry.allocation.buffers)
                .collect();
            match field.first() {
                None => break,
                Some(winner) if *winner == centre && step == 1 => break,
                Some(winner) if *winner == centre || round + 2 == rounds => step = step.div_ceil(2),
                Some(_) => {}
            }
        }
        self.tell(
            Phase::FinalChoice,
            1.0 - f64::from(2 * rounds + 1).recip(),
            None,
        );
        kept.dedup();
        self.race(problem, field, &kept, anchor, each)
    }

    fn warmed<'b>(
        &mut self,
        problem: &Problem<'b>,
        field: &[Vec<u32>],
        effort: f64,
    ) -> Result<Simulation<'b>> {
        self.judge.evaluations += field.len() as u64;
        let mut simulation = Simulation::new(
            problem.line,
            field,
            derived_seed(self.settings.seed, self.judge.evaluations),
            GROUPS,
        );
        simulation.warm_up(&field[0], effort / 4.0, self.cancel)?;
        Ok(simulation)
    }

    fn spend(
        &self,
        simulation: &mut Simulation,
        allocations: usize,
        effort: f64,
        most_parts: f64,
    ) -> Result<()> {
        let parts = (effort / simulation.cost_per_part / allocations as f64).min(most_parts);
        simulation.advance(
            (parts / simulation.replications as f64).ceil() as u64,
            self.cancel,
        )
    }

    /// Simulates the field on common random numbers, and drops its worse half after each heat. Those in `kept`
    /// run to the end, so that the winner is known to be no worse.
    fn race(
        &mut self,
        problem: &Problem,
        mut field: Vec<Vec<u32>>,
        kept: &[Vec<u32>],
        anchor: Option<&Anchor>,
        effort: f64,
    ) -> Result<Ranking> {
        let kept: Vec<Vec<u32>> = kept
            .iter()
            .chain(anchor.map(|anchor| &anchor.buffers))
            .cloned()
            .collect();
        field.extend(kept.iter().cloned());
        field.sort();
        field.dedup();
        let mut simulation = self.warmed(problem, &field, effort)?;
        let heats = 1 + field.len().div_ceil(FINALISTS).next_power_of_two().ilog2();
        let mut order = Vec::new();
        for heat in 0..heats {
            if heat > 0 {
                let going_on = &order[..field.len().div_ceil(2).max(FINALISTS).min(field.len())];
                let stays = |index: usize| {
                    going_on.iter().any(|(at, _)| *at == index) || kept.contains(&field[index])
                };
                let stays: Vec<bool> = (0..field.len()).map(stays).collect();
                simulation.retain(&stays);
                field = field
                    .into_iter()
                    .zip(stays)
                    .filter_map(|(buffers, stays)| stays.then_some(buffers))
                    .collect();
            }
            self.spend(
                &mut simulation,
                field.len(),
                effort / f64::from(heats),
                MOST_PARTS / f64::from(heats),
            )?;
            order = score_field(problem, &simulation, &field, anchor)
                .into_iter()
                .enumerate()
                .collect();
            order.sort_by(|a: &(usize, Allocation), b| a.1.score.rank(&b.1.score));
        }
        let values = |(index, allocation): &(usize, Allocation)| -> Vec<f64> {
            let value = |totals: Totals| problem.score(&allocation.buffers, totals).value;
            simulation
                .totals_of_each_replication(*index)
                .into_iter()
                .map(value)
                .collect()
        };
        let best = values(&order[0]);
        let entry = |one: &(usize, Allocation)| {
            let gap = Interval::of(
                values(one)
                    .into_iter()
                    .zip(&best)
                    .map(|(value, best)| value - best),
            );
            Entry {
                allocation: one.1.clone(),
                is_tied: gap.mean.abs() <= gap.half_width.max(1e-4 * one.1.score.value.abs()),
            }
        };
        let entries = order
            .iter()
            .filter(|one| one.1.score.standing > Standing::Unconverged)
            .map(entry)
            .collect();
        Ok(Ranking {
            method: Method::Simulation,
            entries,
        })
    }
}
