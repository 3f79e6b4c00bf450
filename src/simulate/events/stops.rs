//! The stops that cannot be drawn as part of a cycle's time: those that count one machine's cycles,
//! and all those of a station that has a stop which is a step of its own.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::state::Step;
use crate::model::{CompiledStation, CompiledStop};
use crate::simulate::streams::{Hazard, Purpose, Sampler, Streams, derived_seed};

/// More stops than this in a cycle are too many to be seen apart, and are folded whatever is asked.
const MOST_UNFOLDED: f64 = 100.0;

/// Whether a stop that waits for nothing is made part of its cycle's time. That changes no figure, and
/// spares two events, but an observer then sees the machine working.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Folding {
    WherePossible,
    Never,
}

struct CountedStop {
    /// Among the station's stops.
    stop: usize,
    every: u64,
    length: Sampler,
    random: Scalar,
}

pub struct Stops {
    /// For each stop, the step that it is, with no time yet. `None` for one that is folded.
    steps: Vec<Option<Step>>,
    counted: Vec<CountedStop>,
    hazard: Option<Hazard>,
    /// Working time until the next failure. Failures have no memory, so the machines can share it.
    left: f64,
    random: Scalar,
}

/// A cycle's steps so far, and the running that has yet to be made one.
struct Plan<'a> {
    steps: &'a mut Vec<Step>,
    running: f64,
}

impl Plan<'_> {
    #[inline(always)]
    fn end_running(&mut self) {
        self.steps.push(Step {
            time: std::mem::take(&mut self.running),
            stop: None,
            resource: None,
        });
    }

    /// A stop that is no step of its own is folded into the running.
    #[inline(always)]
    fn add_stop(&mut self, step: &Option<Step>, time: f64) {
        match step {
            Some(step) => {
                self.end_running();
                self.steps.push(Step { time, ..*step });
            }
            None => self.running += time,
        }
    }
}

impl Stops {
    /// `None` for a station that has none such.
    pub fn of(station: &CompiledStation, folding: Folding, streams: &Streams) -> Option<Self> {
        let cycle = station.cycle.mean();
        let in_a_cycle = |stop: &CompiledStop| cycle * stop.trigger.per_work(cycle);
        let is_unfolded = folding == Folding::Never
            && station.stops.iter().map(in_a_cycle).sum::<f64>() <= MOST_UNFOLDED;
        let numbered = || station.stops.iter().enumerate();
        let steps = Vec::from_iter(numbered().map(|(index, stop)| {
            (is_unfolded || stop.resource.is_some()).then_some(Step {
                time: 0.0,
                stop: Some(index),
                resource: stop.resource,
            })
        }));
        let has_steps = steps.iter().any(Option::is_some);
        let seed = streams.seed(station.id, Purpose::Stops);
        let counted = Vec::from_iter(numbered().filter_map(|(index, stop)| {
            Some(CountedStop {
                stop: index,
                every: stop.trigger.every()?.into(),
                length: streams.samplers.of(&stop.repair),
                random: Scalar::seed_from_u64(derived_seed(seed, index as u64)),
            })
        }));
        let hazard = has_steps.then(|| Hazard::of(&station.stops, streams.samplers, seed));
        let hazard = hazard.flatten();
        let mut random = Scalar::seed_from_u64(seed);
        (has_steps || !counted.is_empty()).then(|| Self {
            left: (hazard.as_ref()).map_or(f64::INFINITY, |it| it.time_to_failure(&mut random)),
            steps,
            counted,
            hazard,
            random,
        })
    }

    /// Otherwise the failures are in the station's stream of times.
    pub fn draws_failures(&self) -> bool {
        self.hazard.is_some()
    }

    /// Whether a machine's nth cycle has no stop in it, which is so for nearly all. If so, its work
    /// is counted towards the next failure.
    #[inline(always)]
    pub fn lets_pass(&mut self, work: f64, nth: u64, next_due: u64) -> bool {
        let passes = (nth < next_due) & (work <= self.left);
        if passes {
            self.left -= work;
        }
        passes
    }

    /// The first cycle after the nth that begins with a stop.
    pub fn next_due(&self, nth: u64) -> u64 {
        let due = (self.counted.iter()).map(|one| nth.next_multiple_of(one.every) + 1);
        due.min().unwrap_or(u64::MAX)
    }

    /// Cuts a cycle into steps, for a machine that has done so many cycles before. The steps begin
    /// and end with running, even for no time. Gives the time of the repairs after failures.
    pub fn plan(&mut self, mut work: f64, done: u64, steps: &mut Vec<Step>) -> f64 {
        let mut plan = Plan {
            steps,
            running: 0.0,
        };
        let is_due = |one: &&mut CountedStop| done > 0 && done.is_multiple_of(one.every);
        for due in self.counted.iter_mut().filter(is_due) {
            plan.add_stop(&self.steps[due.stop], due.length.draw(&mut due.random));
        }
        let mut repairs = 0.0;
        while let Some(hazard) = self.hazard.as_mut().filter(|_| self.left < work) {
            plan.running += self.left;
            work -= self.left;
            if let Some((stop, repair)) = hazard.failure(&mut self.random) {
                repairs += repair;
                plan.add_stop(&self.steps[stop], repair);
            }
            self.left = hazard.time_to_failure(&mut self.random);
        }
        self.left = (self.left - work).max(0.0);
        plan.running += work;
        plan.end_running();
        repairs
    }
}
