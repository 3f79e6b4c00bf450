//! The critical path of one run of any layout.
//!
//! Every moment of a run is the end of some step, ride or wait, which began at the end of another. Following those back
//! from the last gives the chain of things that set the run's length. Only what is on it can be worth shortening.

use super::observer::{Observer, Unobserved};
use super::rules::Operated;
use super::run::Run;
use super::state::{Machine, MachineState};
use crate::line::{Allocation, BufferId, Feature, PerBuffer};
use crate::model::{CompiledOperation, Model, ResourceId, StationId};
use crate::ordering::Order;
use crate::simulate::common::{Folding, Operations, Task};
use crate::simulate::scalar::Horizon;
use crate::simulate::streams::Streams;
use crate::simulate::tally::SAME_INSTANT;

#[derive(Clone, Copy)]
enum Cause {
    Step(StationId, Task),
    Walk,
    /// A part's ride, and whether it had to wait for its place.
    Ride(BufferId, bool),
    /// The gap before an arrival, from the last one or from when there was room again.
    Arrival(bool),
    /// A station's part has waited for room until this instant.
    Room(StationId, BufferId),
}

#[derive(Clone, Copy)]
struct Link {
    began: f64,
    ended: f64,
    cause: Cause,
}

/// The time that a critical path spends at one station.
#[derive(Clone, Default)]
pub struct StationShare {
    pub running: f64,

    /// For each stop.
    pub stopped: Vec<f64>,
}

/// What a critical path is made of.
#[derive(Clone)]
pub struct Path {
    pub time: f64,
    pub stations: Vec<StationShare>,
    /// For each buffer, the times that the path waits for room in it, as a share of the parts that entered. Each
    /// would put the line one of those parts ahead, so this is about the share that one more place gains.
    pub place_worths: PerBuffer<f64>,
}

struct Trail<'a> {
    model: &'a Model,
    rides: PerBuffer<f64>,
    links: Vec<Link>,
    entered: PerBuffer<f64>,
    /// The latest moment that was told, when the next arrival's gap began, and whether any has been lost since.
    now: f64,
    gap_began: f64,
    has_lost: bool,
    is_arriving: bool,
}

impl Observer for Trail<'_> {
    #[inline(always)]
    fn state_ended(&mut self, machine: &Machine, now: f64) {
        if matches!(machine.state, MachineState::Working | MachineState::Stopped)
            && machine.since < now
        {
            self.links.push(Link {
                began: machine.since,
                ended: now,
                cause: Cause::Step(machine.station, machine.task),
            });
        }
    }

    #[inline(always)]
    fn entered(&mut self, buffer: BufferId, now: f64) {
        if std::mem::take(&mut self.is_arriving) {
            let cause = Cause::Arrival(std::mem::take(&mut self.has_lost));
            self.links.push(Link {
                began: std::mem::replace(&mut self.gap_began, now),
                ended: now,
                cause,
            });
        }
        (self.entered[buffer], self.now) = (self.entered[buffer] + 1.0, now);
        if self.rides[buffer] > 0.0 {
            self.links.push(Link {
                began: now,
                ended: now + self.rides[buffer],
                cause: Cause::Ride(buffer, false),
            });
        }
    }

    #[inline(always)]
    fn level_changed(&mut self, buffer: BufferId, by: f64, now: f64) {
        if self.has_lost && by < 0.0 && buffer.position() == 0 {
            self.gap_began = now;
        }
    }

    #[inline(always)]
    fn found_full(&mut self, buffer: BufferId, sender: StationId) {
        if let Some(Link {
            cause: Cause::Ride(ridden, has_waited),
            ..
        }) = self.links.last_mut()
        {
            *has_waited |= *ridden == buffer;
        }
        self.links.push(Link {
            began: self.now,
            ended: self.now,
            cause: Cause::Room(sender, buffer),
        });
    }

    #[inline(always)]
    fn job_taken(&mut self, _: ResourceId, _: f64, walk: f64, now: f64) {
        if walk > 0.0 {
            self.links.push(Link {
                began: now,
                ended: now + walk,
                cause: Cause::Walk,
            });
        }
    }

    #[inline(always)]
    fn arrived(&mut self, _: f64, lost: f64) {
        self.has_lost |= lost > 0.0;
        self.is_arriving = lost == 0.0;
    }
}

impl Trail<'_> {
    /// From the last step that ended, back to where the trail began.
    fn walk_back(&mut self) -> Path {
        // At one instant the waits end last, in the order that room passed up the line.
        self.links
            .order_by_key(|it| (it.ended.to_bits(), matches!(it.cause, Cause::Room(..))));
        let share = |stops| StationShare {
            stopped: vec![0.0; stops],
            ..StationShare::default()
        };
        let mut path = Path {
            time: 0.0,
            stations: self
                .model
                .stations
                .iter()
                .map(|it| share(it.stops.len()))
                .collect(),
            place_worths: self.entered.map(|_, _| 0.0),
        };
        let is_step = |it: &&Link| matches!(it.cause, Cause::Step(..));
        let (mut moment, mut at) = (
            self.links.iter().rfind(is_step).map_or(0.0, |it| it.ended),
            None,
        );
        for link in self.links.iter().rev() {
            if link.ended < moment * SAME_INSTANT || moment < link.ended * SAME_INSTANT {
                continue;
            }
            let (time, mut awaited) = (link.ended - link.began, None);
            match link.cause {
                Cause::Room(sender, _) if at != Some(sender) => continue,
                Cause::Room(_, buffer) | Cause::Ride(buffer, true) => awaited = Some(buffer),
                Cause::Arrival(true) => awaited = Some(self.model.stations[0].buffer()),
                Cause::Step(station, Task::Stop(stop)) => {
                    path.stations[station].stopped[stop as usize] += time
                }
                Cause::Step(station, Task::Run) => path.stations[station].running += time,
                Cause::Step(..) | Cause::Walk | Cause::Ride(..) | Cause::Arrival(_) => {}
            }
            at = match link.cause {
                Cause::Step(station, _) => Some(station),
                Cause::Walk => at,
                _ => awaited.map(|it| self.model.buffers[it].taker),
            };
            awaited
                .into_iter()
                .for_each(|it| path.place_worths[it] += self.entered[it].recip());
            (moment, path.time) = (link.began, path.time + time);
        }
        path
    }
}

/// A run that goes on from one stretch to the next, and gives the critical path of each.
pub struct TracedRun {
    run: Run,
    model: Model,
    rides: PerBuffer<f64>,
    /// To be used again, since fresh memory costs as much as a run.
    links: Vec<Link>,
}

impl TracedRun {
    /// A path cannot see what a change does to a wait for a shift, or to a choice of the roomiest lane.
    pub fn suits(model: &Model) -> bool {
        model.clocks.len() == 1
            && !model.has(Feature::Unlimited)
            && !model
                .stations
                .iter()
                .flat_map(|it| &it.operations)
                .any(CompiledOperation::is_list)
    }

    pub fn new(model: &Model, allocation: &Allocation, streams: &Streams) -> Self {
        let mut model = model.clone();
        // Only these rules tell every step.
        model.has_operations = true;
        let operations = Operations::of(&model, streams.samplers);
        Self {
            run: Run::at_rest(&model, allocation, 0, Folding::Never, &operations, streams)
                .started(),
            rides: allocation.map(|id, &places| model.buffers[id].ride(places)),
            model,
            links: Vec::new(),
        }
    }

    fn horizon(&self, steps: f64) -> Horizon {
        Horizon::Time(self.run.now + steps / self.model.meter.steps_per_time)
    }

    /// Runs on unobserved, for the time that so many steps take at the line's ceiling.
    pub fn pass_over(&mut self, steps: f64) {
        self.run
            .advance_by::<Operated>(self.horizon(steps), u64::MAX, &mut Unobserved);
    }

    /// The same with its path.
    pub fn path(&mut self, steps: f64) -> Path {
        let mut trail = Trail {
            model: &self.model,
            rides: self.rides.clone(),
            links: std::mem::take(&mut self.links),
            entered: self.rides.map(|_, _| 0.0),
            now: self.run.now,
            gap_began: self.run.now,
            has_lost: false,
            is_arriving: false,
        };
        trail.links.clear();
        self.run
            .advance_by::<Operated>(self.horizon(steps), u64::MAX, &mut trail);
        let path = trail.walk_back();
        self.links = trail.links;
        path
    }
}
