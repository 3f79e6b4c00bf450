//! Running a simulation until the line has forgotten its start.
//!
//! A warm-up is a series of passes, each twice as long as the last. It has settled once a pass gives
//! the same WIP as the one before, and was long enough for a deep buffer's drift to show.

use super::first_warm_up::{depth, first_warm_up};
use super::growth::{STEPS_TO_TELL, bounded_part_time, growing};
use super::simulation::Simulation;
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::{Creep, DeepBuffer, Doubt, Interval, Termination};
use crate::line::BufferId;
use crate::simulate::Tally;
use crate::tuning::warm_up::{MOST, PER_STATION, THREE_PASSES};

/// A buffer with a drift forgets its level in this many parts times variance over squared drift.
const RELAXATION: f64 = 0.3;
/// A shallower buffer forgets its level within the first pass.
const DEEP: u32 = 200;
/// The first pass is at most the warm-up's limit over this, so that three passes fit.
const ROOM_TO_DOUBLE: f64 = 8.0;
/// A change of WIP, as a share of it, that counts as none.
const NEGLIGIBLE_DRIFT: f64 = 2e-3;
/// All the passes so far and the next one come to this many times the last.
const PASSES_WITH_NEXT: f64 = 4.0;
/// A WIP that moves by no more than this share as a long warm-up doubles is given, with a note.
pub const MOST_CREEP: f64 = 0.03;
const FAR_LONGER: f64 = 10.0;
/// The share of an evaluation's effort for a warm-up that may yet settle.
const SHARE_IF_HOPEFUL: f64 = 0.6;
/// A buffer with this share of the level that it reached would have been full long before.
const SHARE_OF_LEVEL: f64 = 0.25;
/// A buffer that is this near to empty or to full, as a share of its places, has come to rest.
const AT_REST: f64 = 0.02;

/// How slowly a deep buffer's level moves.
struct Wandering {
    buffer: BufferId,
    depth: f64,
    /// The steps in which it forgets its level.
    steps: f64,
    level: f64,
    /// Of the level, for each step.
    variance: f64,
}

/// One for each deep buffer. Where its sides seldom wait for each other, the level wanders too slowly
/// for any drift to show.
fn wanderings(simulation: &Simulation) -> Vec<Wandering> {
    let (model, allocation) = (&*simulation.model, simulation.watched());
    let depth = |buffer| depth(model, allocation, buffer);
    let deep = Vec::from_iter(allocation.ids().filter(|&one| depth(one) >= DEEP));
    if deep.is_empty() {
        return Vec::new();
    }
    let flow = Tally::pooled(&simulation.tallies(0)).flow(model);
    let (entering, stays) = (flow.entering(&model.line), flow.stays(&model.line));
    let cycles = flow.traffic.iter().flat_map(|traffic| &traffic.cycles);
    let busiest = cycles.copied().reduce(f64::max);
    let wandering = |buffer: BufferId| {
        let taker = model.buffers[buffer].taker;
        let (scv, waiting) = match model.buffers[buffer].senders.first() {
            Some(&before) => (
                model.stations[before].completion.scv(),
                flow.stations[before].blocked,
            ),
            None => (
                model.arrivals.as_ref().map_or(0.0, |gap| gap.scv()),
                flow.stations[taker].found_full,
            ),
        };
        let variance = scv + model.stations[taker].completion.scv();
        let pull = waiting.max(flow.stations[taker].starved);
        let steps_per_part = busiest.map_or(1.0, |steps| steps / entering[buffer]);
        let depth = f64::from(depth(buffer));
        let parts = (RELAXATION * variance / (pull * pull)).min(depth.powi(2) / variance);
        let is_still = variance == 0.0 || entering[buffer] == 0.0;
        Wandering {
            buffer,
            depth,
            steps: if is_still {
                0.0
            } else {
                parts * steps_per_part
            },
            level: stays[buffer] * entering[buffer],
            variance: variance / steps_per_part,
        }
    };
    deep.into_iter().map(wandering).collect()
}

/// The shortest pass in which a drift would show.
pub fn steps_to_forget(simulation: &Simulation) -> f64 {
    let steps = wanderings(simulation).into_iter().map(|one| one.steps);
    steps.fold(simulation.rhythm.fill, f64::max)
}

/// The deep buffer that is furthest from settling.
fn restless_buffer(simulation: &Simulation) -> Option<DeepBuffer> {
    let steps = simulation.steps_run as f64;
    let is_restless = |one: &Wandering| {
        one.steps > steps || (AT_REST..1.0 - AT_REST).contains(&(one.level / one.depth))
    };
    let shallower = |one: Wandering| {
        let crossed = (SHARE_OF_LEVEL * one.variance * steps).sqrt();
        let reached = if one.steps > 0.0 {
            crossed.min(one.level)
        } else {
            one.level
        };
        DeepBuffer {
            buffer: one.buffer,
            places: ((SHARE_OF_LEVEL * reached) as u32).max(1),
        }
    };
    let restless = wanderings(simulation).into_iter().filter(is_restless);
    restless.map(shallower).min_by_key(|deep| deep.places)
}

/// The parts of a far longer run than all so far.
pub fn far_longer(simulation: &Simulation) -> f64 {
    FAR_LONGER * (simulation.steps_run * simulation.replications) as f64
}

/// What to say of a line that has not settled.
pub fn drifting(simulation: &Simulation) -> Doubt {
    Doubt::Drifting {
        steps: simulation.steps_run,
        deep: restless_buffer(simulation),
        parts: far_longer(simulation),
    }
}

pub fn first_pass(simulation: &Simulation) -> f64 {
    let steps = first_warm_up(&simulation.model, simulation.watched());
    simulation.whole(steps.max(simulation.rhythm.first_warm_up())) as f64
}

fn wip_of_each_replication(simulation: &Simulation) -> Vec<f64> {
    let wip = |tally: &Tally| bounded_part_time(&simulation.model, tally) / tally.time;
    simulation.tallies(0).iter().map(wip).collect()
}

/// A warm-up, as its last pass left it. That pass stays counted in the simulation.
#[must_use]
pub struct WarmUp {
    /// Of the last pass. A line that has settled forgets its start within so many.
    pub steps: u64,
    pub has_settled: bool,
    /// In the last pass, for each replication.
    wip: Vec<f64>,
    /// How far that moved from the pass before, as a share of it.
    drift: f64,
}

impl WarmUp {
    /// Runs until the line has settled, or the effort runs out.
    pub fn run(
        simulation: &mut Simulation,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let most = effort / simulation.cost_per_step();
        let steps = first_pass(simulation).min(most / ROOM_TO_DOUBLE);
        simulation.put_out_of_step(cancel)?;
        let steps = simulation.whole(steps.floor().max(1.0));
        Self::in_passes(simulation, steps, Vec::new(), most, cancel)
    }

    /// An evaluation's warm-up, within its whole effort. It takes a large share of that only for a
    /// slow rhythm, or while there is hope that the line will settle.
    pub fn run_patiently(
        simulation: &mut Simulation,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let three_passes = |first: f64| ROOM_TO_DOUBLE * first * simulation.cost_per_step();
        let usual = three_passes(first_pass(simulation))
            .clamp(MOST, THREE_PASSES)
            .max(PER_STATION * simulation.model.stations.len() as f64);
        let for_rhythm =
            Some(three_passes(simulation.rhythm.first_warm_up())).filter(|&it| it <= effort);
        let usual = usual.max(for_rhythm.unwrap_or_default()).min(effort);
        let most = SHARE_IF_HOPEFUL * effort / simulation.cost_per_step();
        let mut last = Self::run(simulation, usual, cancel)?;
        let is_filling = |it: &Simulation| growing(&it.model, &it.tallies(0)).next().is_some();
        while last.has_settled
            && last.steps < STEPS_TO_TELL
            && PASSES_WITH_NEXT * last.steps as f64 <= most
            && is_filling(simulation)
        {
            last = Self::in_passes(simulation, 2 * last.steps, last.wip, most, cancel)?;
        }
        let is_hopeful = !last.has_settled
            && PASSES_WITH_NEXT * steps_to_forget(simulation).max(last.steps as f64) <= most
            && last.creep(simulation).is_none();
        match is_hopeful {
            true => Self::in_passes(simulation, 2 * last.steps, last.wip, most, cancel),
            false => Ok(last),
        }
    }

    /// `earlier` is each replication's WIP in the pass before, and `most` bounds the steps of all.
    fn in_passes(
        simulation: &mut Simulation,
        mut steps: u64,
        mut earlier: Vec<f64>,
        most: f64,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        loop {
            simulation.start_counting();
            simulation.advance(steps, cancel)?;
            let last = Self::judged(simulation, steps, &earlier);
            if last.has_settled || PASSES_WITH_NEXT * steps as f64 > most {
                return Ok(last);
            }
            (earlier, steps) = (last.wip, 2 * steps);
        }
    }

    /// Takes what has just been counted as a pass of so many steps.
    fn judged(simulation: &Simulation, steps: u64, earlier: &[f64]) -> Self {
        let wip = wip_of_each_replication(simulation);
        let change = Interval::of(wip.iter().zip(earlier).map(|(now, then)| now - then));
        let negligible = NEGLIGIBLE_DRIFT * Interval::of(wip.iter().copied()).mean;
        Self {
            steps,
            has_settled: steps as f64 >= steps_to_forget(simulation)
                && change.mean.abs() <= change.half_width.max(negligible),
            drift: 1.0 - earlier.iter().sum::<f64>() / wip.iter().sum::<f64>(),
            wip,
        }
    }

    /// For a warm-up that has just ended. `None` where it settled, or its drift is not slight.
    pub fn creep(&self, simulation: &Simulation) -> Option<Creep> {
        let is_slight = !self.has_settled
            && self.drift.abs() <= MOST_CREEP
            && self.steps as f64 >= steps_to_forget(simulation)
            && restless_buffer(simulation).is_none();
        is_slight.then_some(Creep {
            share: self.drift,
            parts: simulation.steps_run,
        })
    }

    /// Judges it again, once the run after it has been counted. A short warm-up has few passes to
    /// compare, and chance parts one pair in twenty, so that run serves as one more. Only the
    /// warm-up's own steps count as time to forget the start.
    pub fn in_hindsight(&self, simulation: &Simulation) -> Termination {
        match self.has_settled || Self::judged(simulation, self.steps, &self.wip).has_settled {
            true => Termination::Converged,
            false => Termination::Unsettled,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::rhythm::Reach;
    use crate::experiment::simulation::Setup;
    use crate::figures::USUAL_PRECISION;
    use crate::line::{Line, Station};
    use crate::model::Model;

    /// Of 200 short warm-ups, those unsettled at their end, and after the run that follows.
    fn alarms(line: &Line) -> (usize, usize) {
        let cancel = Cancel::default();
        let today = [line.today()];
        let model = Model::compile(line).into();
        let mut at_once = 0;
        let mut in_hindsight = 0;
        for seed in 0..200 {
            let mut simulation = Simulation::new(
                &model,
                &today,
                &Setup::new(seed, 2, Reach::new(0.0, USUAL_PRECISION)),
            );
            let effort = 600.0 * simulation.cost_per_part * simulation.replications as f64;
            let warm_up = WarmUp::run(&mut simulation, effort, &cancel).unwrap();
            simulation.start_counting();
            simulation.advance(2_400, &cancel).unwrap();
            at_once += usize::from(!warm_up.has_settled);
            in_hindsight += usize::from(!warm_up.in_hindsight(&simulation).is_converged());
        }
        (at_once, in_hindsight)
    }

    #[test]
    fn hindsight_clears_chance_alarms_and_keeps_true_ones() {
        let line = |second_mean, buffer| {
            let stations = [1.0, second_mean].map(|mean| Station::new("", mean, 1.0).unwrap());
            Line::new(stations.into())
                .unwrap()
                .with_buffers(&[0, buffer])
                .unwrap()
        };
        // The first buffer is full within 50 parts, and the second takes about 2,000.
        let (at_once, in_hindsight) = alarms(&line(1.5, 20));
        assert!(
            at_once >= 4 && in_hindsight <= 1,
            "{at_once}, then {in_hindsight}"
        );
        assert_eq!(alarms(&line(1.1, 190)), (200, 200));
    }
}
