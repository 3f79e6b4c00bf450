//! A machine's way through its cycle, from its start to the time that it is due.

use super::crew::{Call, Crew, Sequel};
use super::dials::Dials;
use super::mode::Mode;
use super::station::{Machine, Station};
use crate::figures::flow::CrewTraffic;
use crate::model::{LINE_CLOCK, ProductId, ResourceId, StationId};
use crate::simulate::common::{EventQueue, Routine, Task};

/// The crews and the clocks, which are all that steps need beside their machine.
pub struct Floor {
    pub crews: Vec<Crew>,
    pub traffic: Vec<CrewTraffic>,
    /// The moment of each crew's next choice, and the first of those.
    pub choices: EventQueue,
    pub first_choice: (usize, f64),
    pub dials: Dials,
}

impl Floor {
    /// When a cycle starts that has its parts at `ready`, on a machine that fell idle at `free`.
    #[inline(always)]
    pub fn opening<M: Mode>(&mut self, own: &mut Station, free: f64, ready: f64) -> f64 {
        let start = self.dials.opening::<M>(own.clock, ready);
        own.sums.starved += self.dials.between::<M>(own.clock, free, start);
        if M::HOURS {
            own.empty_time += self.dials.between::<M>(LINE_CLOCK, free, start);
        }
        start
    }

    /// A machine that has its parts starts a cycle.
    #[inline(always)]
    pub fn start<M: Mode>(
        &mut self,
        own: &mut Station,
        nth: u64,
        product: Option<ProductId>,
        start: f64,
    ) {
        let work = &mut own.machines[nth as usize].work;
        let Some(running) = own.draws.next_cycle(nth as usize, product, work) else {
            return self.proceed::<M>(own, nth, start);
        };
        let Routine {
            load,
            unload,
            operator,
        } = own.draws.routine;
        let Some(crew) = operator.filter(|_| M::OPERATIONS) else {
            let time = if M::OPERATIONS {
                load + running + unload
            } else {
                running
            };
            return own.schedule(nth, self.dials.end_of::<M>(own.clock, start, time));
        };
        let call = |task, time, sequel| Call {
            task,
            made: start,
            time,
            sequel,
        };
        let call = match (load > 0.0, unload > 0.0) {
            (true, true) => call(Task::Load, load, Sequel::Unload(running)),
            (true, false) => call(Task::Load, load, Sequel::End(running)),
            (false, false) => call(Task::Run, running, Sequel::End(0.0)),
            (false, true) => unloading(own, self.dials.end_of::<M>(own.clock, start, running)),
        };
        self.call::<M>(crew, (u64::from(own.seats[0].first) + nth) as usize, call);
    }

    /// Takes a machine through the rest of its steps from this moment on, as far as it needs nobody.
    #[inline(never)]
    fn proceed<M: Mode>(&mut self, own: &mut Station, nth: u64, mut time: f64) {
        let Machine {
            work, is_underway, ..
        } = &mut own.machines[nth as usize];
        *is_underway = true;
        while !work.steps.is_empty() {
            let step = *work.step();
            work.move_on();
            if let Some(seats) = own.seats.iter().find(|it| Some(it.crew) == step.resource) {
                let call = Call {
                    task: step.task,
                    made: time,
                    time: step.time,
                    sequel: Sequel::Steps,
                };
                return self.call::<M>(seats.crew, (u64::from(seats.first) + nth) as usize, call);
            }
            time = self.dials.end_of::<M>(own.clock, time, step.time);
            own.sums.spent(step.task, step.time);
        }
        *is_underway = false;
        own.schedule(nth, time);
    }

    #[inline(always)]
    fn call<M: Mode>(&mut self, id: ResourceId, seat: usize, call: Call) {
        let crew = &mut self.crews[id];
        crew.hear(seat, call, self.dials.reading::<M>(crew.clock, call.made));
        self.post::<M>(id);
    }

    #[inline(always)]
    fn post<M: Mode>(&mut self, id: ResourceId) {
        let crew = &self.crews[id];
        let moment = self.dials.moment::<M>(crew.clock, crew.next_choice(), true);
        self.first_choice = (0, moment);
        if self.crews.len() > 1 {
            self.post_among_several(id, moment);
        }
    }

    #[inline(never)]
    fn post_among_several(&mut self, id: ResourceId, moment: f64) {
        self.choices.set(id.position(), moment);
        self.first_choice = self.choices.first();
    }

    /// A crew makes its next choice, whose time is settled. Gives the station, if its cycle's end may now be known.
    #[inline(always)]
    pub fn choose<M: Mode>(
        &mut self,
        id: ResourceId,
        stations: &mut [Station],
    ) -> Option<StationId> {
        let crew = &mut self.crews[id];
        let job = crew.assign();
        let (own, nth, call) = (
            &mut stations[job.machine.station.position()],
            job.machine.nth,
            job.call,
        );
        let end = self
            .dials
            .moment::<M>(crew.clock, job.begun + call.time, false);
        let begun = self
            .dials
            .moment::<M>(crew.clock, job.begun, job.walk == 0.0);
        own.sums.waited(
            call.task,
            self.dials.between::<M>(own.clock, call.made, begun),
        );
        if let Task::Stop(_) = call.task {
            own.sums
                .spent(call.task, self.dials.between::<M>(own.clock, begun, end));
        }
        let traffic = &mut self.traffic[id];
        traffic.busy += job.walk + call.time;
        traffic.walking += job.walk;
        traffic.waited += job.begun - job.called;
        traffic.calls += 1.0;
        match call.sequel {
            Sequel::Unload(running) => {
                let call = unloading(own, self.dials.end_of::<M>(own.clock, end, running));
                self.call::<M>(id, job.seat, call);
                return None;
            }
            Sequel::End(running) => {
                crew.forget(job.seat);
                own.schedule(nth, self.dials.end_of::<M>(own.clock, end, running));
            }
            Sequel::Steps => {
                crew.forget(job.seat);
                self.proceed::<M>(own, nth, end);
            }
        }
        self.post::<M>(id);
        Some(own.id)
    }
}

#[inline(always)]
fn unloading(own: &Station, made: f64) -> Call {
    Call {
        task: Task::Unload,
        made,
        time: own.draws.routine.unload,
        sequel: Sequel::End(0.0),
    }
}
