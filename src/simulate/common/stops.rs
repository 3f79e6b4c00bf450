//! The stops that cannot be drawn as part of a cycle's time: those that a cycle owes,
//! and all those of a station that has a stop which is a step of its own.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::owed::OwedStops;
use super::work::{Routine, Step, Task};
use crate::line::Change;
use crate::model::{CompiledStation, CompiledStop, ResourceId};
use crate::simulate::streams::{Hazard, Purpose, Streams};

/// More stops than this in a cycle are too many to be seen apart, and are folded whatever is asked.
const MOST_UNFOLDED: f64 = 100.0;

/// Whether a stop that waits for nothing is made part of its cycle's time. That changes no figure, and
/// spares two events, but an observer then sees the machine working.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Folding {
    WherePossible,
    /// Only where a cycle has very many stops.
    Seldom,
    Never,
}

/// One cycle under the rules of operations.
pub struct Cycle {
    /// The machine's place among its station's, and the cycles that it has done.
    pub machine: usize,
    pub done: u64,
    pub change: Option<Change>,
    pub routine: Routine,
    pub running: f64,
}

impl Cycle {
    /// Gives its steps, none of which takes no time, and returns the time of the repairs after failures.
    #[inline(always)]
    pub fn plan(self, mut stops: Option<&mut Stops>, steps: &mut Vec<Step>) -> f64 {
        let Routine {
            load,
            unload,
            operator,
        } = self.routine;
        let by_hand = operator.filter(|_| load + unload == 0.0);
        let mut plan = Plan {
            steps,
            running: 0.0,
            by_hand,
            keeps_empty_steps: false,
        };
        if let Some(stops) = &mut stops {
            stops.add_owed(&mut plan, self.done, self.change);
        }
        plan.add(Step {
            time: load,
            task: Task::Load,
            resource: operator,
        });
        let repairs = match stops {
            Some(stops) => stops.add_running(&mut plan, self.running, self.machine),
            None => {
                plan.running = self.running;
                0.0
            }
        };
        plan.end_running();
        plan.add(Step {
            time: unload,
            task: Task::Unload,
            resource: operator,
        });
        repairs
    }
}

pub struct Stops {
    /// For each stop, the step that it is, with no time yet. `None` for one that is folded.
    steps: Vec<Option<Step>>,
    pub owed: OwedStops,
    hazard: Option<Hazard>,
    /// Working time until the next failure. Failures have no memory, so the machines can share it.
    left: f64,
    random: Scalar,
}

/// A cycle's steps so far, and the running that has yet to be made one.
struct Plan<'a> {
    steps: &'a mut Vec<Step>,
    running: f64,
    /// Who does the running.
    by_hand: Option<ResourceId>,
    keeps_empty_steps: bool,
}

impl Plan<'_> {
    #[inline(always)]
    fn add(&mut self, step: Step) {
        if self.keeps_empty_steps || step.time > 0.0 {
            self.steps.push(step);
        }
    }

    #[inline(always)]
    fn end_running(&mut self) {
        let time = std::mem::take(&mut self.running);
        self.add(Step {
            time,
            task: Task::Run,
            resource: self.by_hand,
        });
    }

    /// A stop that is no step of its own is folded into the running.
    #[inline(always)]
    fn add_stop(&mut self, step: &Option<Step>, time: f64) {
        match step {
            Some(step) => {
                self.end_running();
                self.add(Step { time, ..*step });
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
            || (folding == Folding::Seldom
                && station.stops.iter().map(in_a_cycle).sum::<f64>() <= MOST_UNFOLDED);
        let numbered = || station.stops.iter().enumerate();
        let steps = Vec::from_iter(numbered().map(|(index, stop)| {
            (is_unfolded || stop.resource.is_some()).then_some(Step {
                time: 0.0,
                task: Task::Stop(index as u32),
                resource: stop.resource,
            })
        }));
        let has_steps = steps.iter().any(Option::is_some);
        let seed = streams.seed(station.id, Purpose::Stops);
        let owed = OwedStops::of(station, streams.samplers, seed);
        let hazard = has_steps.then(|| Hazard::of(&station.stops, streams.samplers, seed));
        let hazard = hazard.flatten();
        let mut random = Scalar::seed_from_u64(seed);
        (has_steps || !owed.is_empty()).then(|| Self {
            left: (hazard.as_ref()).map_or(f64::INFINITY, |it| it.time_to_failure(&mut random)),
            steps,
            owed,
            hazard,
            random,
        })
    }

    /// Otherwise the failures are in the station's stream of times.
    pub fn draws_failures(&self) -> bool {
        self.hazard.is_some()
    }

    /// Whether every cycle must be looked at, since a stop depends on more than its count and its work.
    pub fn looks_at_each(&self) -> bool {
        !self.owed.countdowns.is_empty() || self.owed.has_changeovers()
    }

    /// Counts the work of the coming cycles towards the next failure, and gives how many go before it.
    pub fn let_pass(&mut self, works: &[f64]) -> usize {
        let (mut left, mut count) = (self.left, 0);
        for few in works.as_chunks::<4>().0 {
            let work = (few[0] + few[1]) + (few[2] + few[3]);
            if work > left {
                break;
            }
            (left, count) = (left - work, count + few.len());
        }
        while let Some(&work) = works.get(count).filter(|&&work| work <= left) {
            (left, count) = (left - work, count + 1);
        }
        self.left = left;
        count
    }

    /// For work that was let pass, and is to be looked at after all.
    pub fn take_back(&mut self, work: f64) {
        self.left += work;
    }

    /// Cuts a cycle into steps, for a machine that has done so many cycles before. The steps begin
    /// and end with running, even for no time. Gives the time of the repairs after failures.
    pub fn plan(&mut self, work: f64, done: u64, steps: &mut Vec<Step>) -> f64 {
        let mut plan = Plan {
            steps,
            running: 0.0,
            by_hand: None,
            keeps_empty_steps: true,
        };
        self.add_owed(&mut plan, done, None);
        let repairs = self.add_running(&mut plan, work, 0);
        plan.end_running();
        repairs
    }

    #[inline(always)]
    fn add_owed(&mut self, plan: &mut Plan, done: u64, change: Option<Change>) {
        self.owed.draw(done, change, |stop, time| {
            plan.add_stop(&self.steps[stop], time)
        });
    }

    /// Adds so much running of one machine, with the failures in it. Gives the time of their repairs.
    #[inline(always)]
    fn add_running(&mut self, plan: &mut Plan, mut work: f64, machine: usize) -> f64 {
        let mut repairs = 0.0;
        loop {
            let until_stop = self
                .owed
                .countdowns
                .iter()
                .fold(self.left, |least, it| least.min(it.left[machine]));
            let stretch = until_stop.min(work);
            plan.running += stretch;
            self.left -= stretch;
            self.owed
                .countdowns
                .iter_mut()
                .for_each(|it| it.left[machine] -= stretch);
            if until_stop >= work {
                return repairs;
            }
            work -= stretch;
            if let Some((stop, repair)) = self.strike(machine) {
                repairs += repair;
                plan.add_stop(&self.steps[stop], repair);
            }
        }
    }

    /// The stop that has run down, and its length. `None` for a draw that is not kept.
    fn strike(&mut self, machine: usize) -> Option<(usize, f64)> {
        if let Some(due) = self
            .owed
            .countdowns
            .iter_mut()
            .find(|it| it.left[machine] <= 0.0)
        {
            return Some(due.strike(machine));
        }
        let hazard = self.hazard.as_mut()?;
        let failure = hazard.failure(&mut self.random);
        self.left = hazard.time_to_failure(&mut self.random);
        failure
    }
}
