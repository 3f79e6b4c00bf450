//! The output of many periods, counted until the chance of the quota is known well enough.

use std::sync::Arc;

use super::simulation::{Setup, Simulation, groups_for};
use super::warm_up::WarmUp;
use crate::cancel::Cancel;
use crate::effort::Effort;
use crate::figures::{Failure, Interval, Outputs, Termination, USUAL_PRECISION};
use crate::line::Demand;
use crate::model::Variant;
use crate::simulate::Kernel;
use crate::tuning::risk;

/// Periods in all, in a first round and where they are cheap.
const FIRST_PERIODS: f64 = 256.0;
const PERIODS_FOR_TAILS: f64 = 2e4;
const MOST_PERIODS: f64 = 2e6;
/// Each replication starts and ends in the middle of a period.
const LOST_PERIODS: f64 = 2.0;
/// The bounds of how many times longer a round makes the run. It aims this far past what seems needed.
const LEAST_GROWTH: f64 = 1.25;
const MOST_GROWTH: f64 = 4.0;
const AIM: f64 = 1.1;
/// What has not been seen in n trials may still come this many times in them.
const UNSEEN: f64 = 3.0;
/// A rhythm is followed if the effort would run the line through it this many times.
const RHYTHMS_IN_A_RUN: f64 = 8.0;
/// Half of an evaluation's groups, since each replication loses two periods.
const MOST_GROUPS: u64 = 4;
/// A smooth stand-in for making the quota rises from 0 to 1 over this share of the output's standard deviation.
const RAMP: f64 = 0.7;

/// When a count may end.
#[derive(Clone, Copy)]
pub struct Aim<'a> {
    /// The half width that is wanted, given the chance so far.
    pub half_width: &'a (dyn Fn(f64) -> f64 + Sync),
    pub effort: Effort,
    /// The figures are for people, so it goes on while that is cheap, and gives up early where it is hopeless.
    pub is_shown: bool,
}

#[derive(Clone, Debug)]
pub struct PeriodCount {
    /// For each replication.
    pub runs: Vec<Vec<u32>>,
    pub chance: Interval,
    pub termination: Termination,
}

fn mean_of(run: &[u32], figure: impl Fn(f64) -> f64) -> f64 {
    run.iter().map(|&output| figure(output.into())).sum::<f64>() / run.len().max(1) as f64
}

fn chance_in(runs: &[Vec<u32>], quota: f64) -> Interval {
    let each = runs
        .iter()
        .map(|run| mean_of(run, |output| f64::from(u8::from(output >= quota))));
    let Interval { mean, half_width } = Interval::of(each);
    let periods: usize = runs.iter().map(Vec::len).sum();
    // One replication has no spread, and `max` passes over that.
    Interval {
        mean,
        half_width: half_width.max(UNSEEN / periods as f64).min(1.0),
    }
}

/// For each allocation and each of its replications, a stand-in for the chance of the quota. A period that nearly
/// makes it counts in part, so allocations are told apart far sooner than by counting.
pub fn smooth_chances(simulation: &Simulation, quota: f64) -> Vec<Vec<f64>> {
    let all = Vec::from_iter((0..simulation.allocations.len()).map(|nth| simulation.outputs(nth)));
    let first = Outputs::of(&all[0]);
    let mean = first.mean_of(|output| output);
    let ramp = (RAMP * first.mean_of(|output| (output - mean).powi(2)).sqrt()).max(1.0);
    let made = |output: f64| ((output - quota.ceil() + 0.5) / ramp + 0.5).clamp(0.0, 1.0);
    all.iter()
        .map(|runs| runs.iter().map(|run| mean_of(run, made)).collect())
        .collect()
}

pub fn count_periods(
    variant: &Variant,
    demand: Demand,
    seed: u64,
    aim: Aim,
    cancel: &Cancel,
) -> Result<PeriodCount, Failure> {
    let (model, allocations) = (
        &Arc::new(variant.model.counting(demand)),
        std::slice::from_ref(&variant.allocation),
    );
    let groups =
        groups_for(variant).min(MOST_GROUPS.max(Kernel::of(model, allocations).least_groups()));
    let setup = Setup::affording(
        model,
        allocations,
        seed,
        groups,
        aim.effort / RHYTHMS_IN_A_RUN,
        USUAL_PRECISION,
    );
    let mut simulation = Simulation::new(model, allocations, &setup);
    let replications = simulation.replications as f64;
    let in_a_round = model.periods.as_ref().map_or(1, |it| it.in_a_round()) as f64;
    let mut steps_per_period = model.meter.steps_per_time * demand.period;
    let mut wanted = (FIRST_PERIODS / replications).max(in_a_round);
    if (in_a_round + LOST_PERIODS) * steps_per_period * simulation.cost_per_step()
        > risk::FEWEST_PERIODS
    {
        return Err(Failure::PeriodTooLong);
    }
    let warm_up = WarmUp::run_patiently(&mut simulation, aim.effort, cancel)?;
    let has_settled = warm_up.has_settled || warm_up.creep(&simulation).is_some();
    simulation.observe_only(0);
    simulation.start_counting();
    loop {
        let affordable = aim.effort / simulation.cost_per_step() / steps_per_period - LOST_PERIODS;
        let periods = wanted.min(affordable).max(in_a_round);
        let steps = ((periods + LOST_PERIODS) * steps_per_period) as u64;
        simulation.advance(
            simulation.whole(steps.saturating_sub(simulation.steps_counted).max(1) as f64),
            cancel,
        )?;
        let runs = simulation.outputs(0);
        let counted = runs.iter().map(Vec::len).sum::<usize>() as f64;
        let chance = chance_in(&runs, demand.quota);
        let spent = simulation.steps_counted as f64 * simulation.cost_per_step();
        let lack = (chance.half_width / (aim.half_width)(chance.mean)).powi(2);
        let wants_tails =
            aim.is_shown && counted < PERIODS_FOR_TAILS && LEAST_GROWTH * spent < risk::TAILS;
        let is_hopeless =
            aim.is_shown && spent >= risk::BEFORE_GIVING_UP && spent * lack > aim.effort;
        let is_spent = LEAST_GROWTH * spent > aim.effort || counted >= MOST_PERIODS || is_hopeless;
        let has_stalled = simulation
            .tallies(0)
            .iter()
            .any(|it| it.good_parts.is_nan());
        if (lack <= 1.0 && !wants_tails) || is_spent || has_stalled {
            let termination = match () {
                _ if has_stalled => Termination::Stalled,
                _ if !has_settled => Termination::Unsettled,
                _ if lack > 1.0 => Termination::Imprecise,
                _ => Termination::Converged,
            };
            return Ok(PeriodCount {
                runs,
                chance,
                termination,
            });
        }
        let so_far = (counted / replications).max(1.0);
        let growth = (AIM * lack).max(if wants_tails {
            risk::TAILS / spent
        } else {
            0.0
        });
        steps_per_period = simulation.steps_counted as f64 / (so_far + LOST_PERIODS);
        wanted = so_far * growth.clamp(LEAST_GROWTH, MOST_GROWTH) + 1.0;
    }
}
