//! Telling allocations apart by simulating them on common random numbers, in rounds that double, for
//! as long as the winner is in doubt.

use super::failure::Result;
use super::goal::Objective;
use super::problem::Problem;
use super::ranking::{Entry, Ranking};
use super::reference::{Reference, score_simulated};
use super::run::Run;
use super::score::{Scored, Standing};
use super::thrift::NEGLIGIBLE_GAIN;
use crate::cancel::Cancel;
use crate::evaluate::simulation::{Following, Interval, Simulation, WarmUp, derived_seed};
use crate::evaluate::{Basis, Method, Termination, USUAL_PRECISION};
use crate::line::Allocation;

/// A final race ranks this many allocations.
const FINALISTS: usize = 6;
/// Groups of replications: half of an evaluation's, since differences need fewer.
const GROUPS: u64 = 4;
/// The shares of a simulation's effort that its warm-up may take, and that its first round takes at
/// least and at most.
const WARM_UP_SHARE: f64 = 0.5;
const LEAST_FIRST_SHARE: f64 = 1.0 / 32.0;
const MOST_FIRST_SHARE: f64 = 0.5;
/// A simulation's effort grows by up to this many times to follow a slow rhythm. It is then worth so
/// many times the steps that fill the line, which leaves its warm-up room to double.
const MOST_GROWTH: f64 = 4.0;
const FILLS: f64 = 32.0;
/// A race is marked if it fails its audit by this share, or its rhythms could move a gap by as much.
const TOLERANCE: f64 = 0.01;
/// Longer runs than this would only tell apart allocations that are as good as each other.
const MOST_PARTS: f64 = 8e6;
/// A slope is known well enough once its half width is this share of the score.
const ROUGH: f64 = 3e-4;
/// Scores within this share of each other are tied, however small the noise.
const NEGLIGIBLE_GAP: f64 = 1e-4;

/// What every simulation of one final choice has in common.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub problem: &'a Problem<'a>,
    pub reference: Option<&'a Reference>,
    /// The most for each simulation.
    pub effort: f64,
}

/// An allocation's score, and each replication's own account of it.
struct Runner {
    scored: Scored,
    merits: Vec<f64>,
    throughputs: Vec<f64>,
}

fn gap(own: &[f64], other: &[f64]) -> Interval {
    Interval::of(own.iter().zip(other).map(|(own, other)| own - other))
}

impl Runner {
    /// Whether it may be better than the leader by enough to matter.
    fn may_pass(&self, leader: &Self) -> bool {
        let (own, its) = match leader.scored.score.standing {
            Standing::Valid => (&self.merits, &leader.merits),
            Standing::BelowTarget | Standing::Unconverged => {
                (&self.throughputs, &leader.throughputs)
            }
        };
        let lead = gap(own, its);
        lead.mean + lead.half_width > NEGLIGIBLE_GAIN * leader.scored.score.merit.abs()
    }
}

/// Allocations under way. Where the goal is throughput, their other totals mean nothing.
struct Field<'a> {
    trial: Trial<'a>,
    allocations: Vec<Allocation>,
    simulation: Simulation<'a>,
    termination: Termination,
    /// Of each replication, so far.
    steps: u64,
    effort_left: f64,
}

impl<'a> Field<'a> {
    /// Warms up, and runs the first round.
    fn started(
        trial: Trial<'a>,
        allocations: Vec<Allocation>,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Self> {
        let line = trial.problem.line;
        let watched = allocations[0].clone();
        let groups = Simulation::groups_for(line, &watched, GROUPS);
        let following = Following {
            effort: trial.effort,
            precision: USUAL_PRECISION,
        };
        let mut simulation = Simulation::new(line, &allocations, seed, groups, following);
        let is_for_throughput = trial.problem.goal.objective == Objective::Throughput;
        if is_for_throughput {
            simulation.detail_only(1);
        }
        let for_rhythm = simulation.steps_to_compare(USUAL_PRECISION);
        let wanted = (for_rhythm / MOST_FIRST_SHARE).max(FILLS * simulation.steps_to_fill());
        let effort =
            (wanted * simulation.cost_per_step()).clamp(trial.effort, MOST_GROWTH * trial.effort);
        let warm_up = simulation.warm_up(&watched, effort * WARM_UP_SHARE, cancel)?;
        simulation.start_counting();
        let affordable = effort / simulation.cost_per_step();
        // An interval means little before the stops that the warm-up had to meet have been met again.
        let steps = (warm_up.steps() as f64)
            .clamp(
                LEAST_FIRST_SHARE * affordable,
                MOST_FIRST_SHARE * affordable,
            )
            .min(MOST_PARTS * LEAST_FIRST_SHARE / simulation.replications as f64)
            .max(match warm_up {
                WarmUp::Settled { .. } => {
                    for_rhythm.clamp(1.0, (MOST_FIRST_SHARE * affordable).max(1.0))
                }
                WarmUp::Unsettled { .. } => MOST_FIRST_SHARE * affordable,
            });
        let mut field = Self {
            trial,
            allocations,
            simulation,
            termination: Termination::Converged,
            steps: 0,
            effort_left: effort,
        };
        field.advance(steps, cancel)?;
        field.termination = field.simulation.in_hindsight(&warm_up, &watched);
        let is_too_short = field.simulation.steps_to_compare(TOLERANCE) > field.steps as f64
            || field.simulation.blur().skipped > TOLERANCE;
        if is_too_short || field.simulation.audit(&watched, TOLERANCE).is_some() {
            field.termination = Termination::Unsettled;
        }
        if is_for_throughput {
            field.simulation.detail_only(0);
        }
        Ok(field)
    }

    fn advance(&mut self, steps: f64, cancel: &Cancel) -> Result<()> {
        let steps = self.simulation.whole(steps);
        self.steps += steps;
        self.effort_left -= steps as f64 * self.simulation.cost_per_step();
        Ok(self.simulation.advance(steps, cancel)?)
    }

    /// Doubles the run, as far as there is effort for it. False if there is too little to matter.
    fn run_on(&mut self, cancel: &Cancel) -> Result<bool> {
        let so_far = self.steps as f64;
        let steps = so_far
            .min(self.effort_left / self.simulation.cost_per_step())
            .min(MOST_PARTS / self.simulation.replications as f64 - so_far);
        if steps < 0.25 * so_far {
            return Ok(false);
        }
        self.advance(steps, cancel).map(|()| true)
    }

    /// How many allocations the next round can take, and leave as much effort again.
    fn room(&self) -> usize {
        let each = self.simulation.cost_per_step() / self.allocations.len() as f64;
        (0.5 * self.effort_left / (each * self.steps as f64)) as usize
    }

    /// In the order of `allocations`.
    fn runners(&self) -> Vec<Runner> {
        let Trial {
            problem, reference, ..
        } = self.trial;
        let runner = |(index, scored): (usize, Scored)| {
            let each = self.simulation.totals_of_each_replication(index);
            let merit = |&totals| {
                let value = problem.score(&scored.allocation, totals).value;
                problem.goal.objective.merit(value)
            };
            Runner {
                merits: each.iter().map(merit).collect(),
                throughputs: each.iter().map(|totals| totals.throughput).collect(),
                scored,
            }
        };
        let scored = score_simulated(problem, &self.simulation, &self.allocations, reference);
        scored.into_iter().enumerate().map(runner).collect()
    }

    /// Whether a longer run could still show that a runner reaches the target.
    fn may_reach_target(&self, runner: &Runner, all: &[Runner]) -> bool {
        let measured = self.trial.reference.and_then(|reference| {
            let is_it = |one: &&Runner| one.scored.allocation == reference.allocation;
            Some((reference, all.iter().find(is_it)?))
        });
        runner.scored.score.standing == Standing::BelowTarget
            && measured.is_some_and(|(reference, measured)| {
                let noise = gap(&runner.throughputs, &measured.throughputs).half_width;
                reference.leaves_open(runner.scored.totals.throughput, noise)
            })
    }

    /// Races until no runner can still win by enough to matter. The best `ranked` and those in `kept`
    /// run to the end. It gives the runners that did, and then the others, each best first.
    fn finish(
        &mut self,
        ranked: usize,
        kept: &[Allocation],
        cancel: &Cancel,
    ) -> Result<(Vec<Runner>, Vec<Runner>)> {
        let mut dropped = Vec::new();
        loop {
            let mut order = self.runners();
            order.sort_by(|a, b| a.scored.score.rank(&b.scored.score));
            let is_open = |(place, runner): (usize, &Runner)| {
                let is_rival = place > 0 && runner.may_pass(&order[0]);
                let is_equal = runner.scored.score.standing == order[0].scored.score.standing;
                let could_lead = is_rival || is_equal;
                (is_rival && is_equal) || (could_lead && self.may_reach_target(runner, &order))
            };
            let open: Vec<bool> = order.iter().enumerate().map(is_open).collect();
            if !open.contains(&true) {
                return Ok((order, dropped));
            }
            let mut room = self.room().max(order.len().div_ceil(3)).max(2);
            let mut stays = |place: usize, runner: &Runner| {
                let is_wanted = place < ranked || (open[place] && room > 0);
                room = room.saturating_sub(usize::from(is_wanted));
                is_wanted || kept.contains(&runner.scored.allocation)
            };
            let (mut going_on, mut out) = (Vec::new(), Vec::new());
            for (place, runner) in order.into_iter().enumerate() {
                if stays(place, &runner) {
                    going_on.push(runner);
                } else {
                    out.push(runner);
                }
            }
            dropped.splice(..0, out);
            let goes_on = |one: &Allocation| going_on.iter().any(|it| it.scored.allocation == *one);
            self.simulation
                .retain(&Vec::from_iter(self.allocations.iter().map(goes_on)));
            self.allocations.retain(goes_on);
            if !self.run_on(cancel)? {
                return Ok((going_on, dropped));
            }
        }
    }
}

impl Run<'_> {
    fn field<'b>(&mut self, trial: Trial<'b>, allocations: Vec<Allocation>) -> Result<Field<'b>> {
        self.scorer.evaluations += allocations.len() as u64;
        let seed = derived_seed(self.settings.seed, self.scorer.evaluations);
        Field::started(trial, allocations, seed, self.cancel)
    }

    /// Each once, with the reference. The first stays first, for the warm-up to watch.
    fn entered<'b>(&mut self, trial: Trial<'b>, all: Vec<Allocation>) -> Result<Field<'b>> {
        let mut distinct = Vec::new();
        for allocation in all.into_iter().chain(trial.measured()) {
            if !distinct.contains(&allocation) {
                distinct.push(allocation);
            }
        }
        self.field(trial, distinct)
    }

    /// Scores good enough to suggest moves from the first, which a race must then prove. Nobody else
    /// sees them, so they will do even from a line that has not settled.
    pub(super) fn score_roughly(
        &mut self,
        trial: Trial,
        mut allocations: Vec<Allocation>,
    ) -> Result<Vec<Scored>> {
        allocations.extend(trial.measured());
        let mut field = self.field(trial, allocations)?;
        loop {
            let runners = field.runners();
            let centre = &runners[0];
            let is_known = |probe: &Runner| {
                gap(&probe.merits, &centre.merits).half_width
                    <= ROUGH * centre.scored.score.value.abs()
            };
            if runners.iter().all(is_known) || !field.run_on(self.cancel)? {
                return Ok(runners.into_iter().map(|runner| runner.scored).collect());
            }
        }
    }

    /// The best few of the candidates, of which only the first is known to be in its place.
    pub(super) fn heat(
        &mut self,
        trial: Trial,
        candidates: Vec<Allocation>,
    ) -> Result<Vec<Allocation>> {
        let kept = Vec::from_iter(trial.measured());
        let (finished, dropped) = self
            .entered(trial, candidates)?
            .finish(1, &kept, self.cancel)?;
        let best = finished.into_iter().chain(dropped).take(FINALISTS);
        Ok(best.map(|runner| runner.scored.allocation).collect())
    }

    /// Those in `kept` run to the end, so that the winner is known to be no worse.
    pub(super) fn race(
        &mut self,
        trial: Trial,
        mut candidates: Vec<Allocation>,
        mut kept: Vec<Allocation>,
    ) -> Result<Ranking> {
        kept.extend(trial.measured());
        candidates.extend(kept.iter().cloned());
        let mut field = self.entered(trial, candidates)?;
        let (order, _) = field.finish(FINALISTS, &kept, self.cancel)?;
        let termination = trial.reference.map_or(field.termination, |reference| {
            field.termination.and(reference.termination)
        });
        let entry = |runner: &Runner| {
            let gap = gap(&runner.merits, &order[0].merits);
            let negligible = NEGLIGIBLE_GAP * runner.scored.score.value.abs();
            Entry {
                scored: runner.scored.clone(),
                is_tied: gap.mean.abs() <= gap.half_width.max(negligible),
                noise: gap.half_width,
            }
        };
        let sound = |runner: &&Runner| runner.scored.score.standing > Standing::Unconverged;
        Ok(Ranking {
            basis: Basis {
                method: Method::Simulation,
                termination,
            },
            entries: order.iter().filter(sound).map(entry).collect(),
        })
    }
}

impl Trial<'_> {
    /// The reference's allocation, which every simulation must have.
    fn measured(&self) -> Option<Allocation> {
        Some(self.reference?.allocation.clone())
    }
}
