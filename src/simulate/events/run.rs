//! One replication of one allocation, and the rules by which its parts move.

use std::collections::VecDeque;
use std::sync::Arc;

use super::clocks::Clocks;
use super::dispatch::{Assignment, Call, Dispatcher};
use super::gridlock::Instant;
use super::observer::{Observer, Unobserved};
use super::rules::{Full, Operated, Plain, Rules};
use super::state::{BufferState, Cards, Held, Machine, MachineState, Resource, StationState};
use crate::line::{Allocation, BufferId, Feature, PerBuffer, Time};
use crate::model::{ClockId, CompiledCrew, LINE_CLOCK, Model, ResourceId, StationId};
use crate::simulate::common::{
    Destination, Draws, EventQueue, Folding, MachineId, Operations, Outcome, Part, Parts, Task,
    Turnstile, Waits, Work,
};
use crate::simulate::scalar::{Halt, Horizon};
use crate::simulate::streams::{Stream, Streams};
use crate::simulate::tally::{SAME_INSTANT, is_lost_in_rounding, skippable};

struct Arrivals {
    to: BufferId,
    gap: Time,
    gaps: Stream,
}

pub struct Run {
    pub now: f64,
    /// The meter's count since the start.
    pub count: u64,
    pub buffers: PerBuffer<BufferState>,
    pub stations: Vec<StationState>,
    pub machines: Vec<Machine>,
    /// A slot for each machine, and then one for the end of a ride in each buffer.
    queue: EventQueue,

    resources: Vec<Resource>,
    arrivals: Option<Arrivals>,
    next_arrival: f64,
    /// Machines whose last part has just left, and whose room is yet to be passed up the line.
    emptied: Vec<MachineId>,
    metered: Option<StationId>,
    is_full: bool,
    pub has_operations: bool,
    pub clocks: Clocks,
    /// The queue's last slot, which is for the next shift to open.
    opening: usize,
    /// Under the rules of operations these stand for the resources.
    pub crews: Vec<Dispatcher>,
    /// Some crew may have a call and a free member, and has yet to choose.
    is_choice_due: bool,
    pub parts: Option<Box<Parts>>,
    pub turnstile: Option<Box<Turnstile>>,
    /// The CONWIP cards that no part holds.
    free_cards: Option<u32>,
}

const FIRST: StationId = StationId::at(0);

impl Run {
    /// The first `filled` buffers are full, the others are empty, and no cycle has started.
    pub fn at_rest(
        model: &Model,
        allocation: &Allocation,
        filled: usize,
        folding: Folding,
        operations: &[Arc<Operations>],
        streams: &Streams,
    ) -> Self {
        let has_operations = model.has_operations;

        let mut buffers = allocation.map(|id, &places| {
            let mut buffer = BufferState::empty(&model.buffers[id], places);
            if id.position() < filled && !buffer.is_endless {
                (buffer.used, buffer.ready) = (buffer.room, buffer.room);
            }
            buffer
        });
        let cards = model
            .closed_loop
            .as_ref()
            .map(|it| allocation.cards.unwrap_or(it.count));
        let entry = model.closed_loop.as_ref().and_then(|it| it.entry);
        if let Some((entry, to_load)) = entry.zip(cards) {
            buffers[entry].cards = Some(Box::new(Cards {
                to_load,
                ..Cards::default()
            }));
        }
        let stations = model
            .stations
            .iter()
            .zip(operations)
            .map(|(it, operations)| {
                StationState::at_rest(
                    model,
                    it,
                    Draws::new(model, it, folding, operations, streams),
                )
            });
        let machines = model.stations.iter().map(|it| it.machines as usize);
        let rides = model.has(Feature::Conveyor).then_some(buffers.len());
        let slots: usize = machines.chain(rides).sum();
        let resource = |crew: &CompiledCrew| Resource {
            free: crew.size,
            waiting: VecDeque::new(),
        };
        let needs_full_rules = [Feature::Feed, Feature::Packs, Feature::Conveyor];
        let mut run = Self {
            now: 0.0,
            count: 0,
            queue: EventQueue::new(slots + usize::from(model.clocks.len() > 1)),
            buffers,
            stations: stations.collect(),
            machines: Vec::new(),
            resources: model.crews.iter().map(resource).collect(),
            arrivals: model.arrivals.as_ref().map(|gap| Arrivals {
                to: model.stations[0].buffer(),
                gap: gap.clone(),
                gaps: streams.arrivals(gap),
            }),
            next_arrival: model.arrivals.as_ref().map_or(f64::INFINITY, |_| 0.0),
            emptied: Vec::new(),
            metered: model.meter.station,
            is_full: model.closed_loop.is_some()
                || needs_full_rules.iter().any(|&it| model.has(it)),
            has_operations,
            clocks: Clocks::of(model),
            opening: slots,
            crews: model
                .crews
                .iter()
                .filter(|_| has_operations)
                .map(Dispatcher::of)
                .collect(),
            is_choice_due: false,
            parts: has_operations
                .then(|| Parts::of(model, streams))
                .flatten()
                .map(Box::new),
            turnstile: Turnstile::of(model).map(Box::new),
            free_cards: cards.filter(|_| entry.is_none()),
        };
        if model.clocks.len() > 1 {
            run.queue.set(run.opening, run.clocks.next_opening());
        }
        for station in model.order_of_ties() {
            run.stations[station].first_machine = MachineId::at(run.machines.len());
            let mut ids = Vec::from_iter(run.stations[station].machine_ids());
            for _ in &ids {
                run.machines.push(Machine {
                    station,
                    state: MachineState::Starved,
                    since: 0.0,
                    work: Work::default(),
                    next_starved: None,
                    holding: 0,
                    destination: Destination::Out,

                    task: Task::Run,
                    member: 0,
                });
            }
            // Under operations the highest-numbered machine finishes first, and the lowest starts first.
            if has_operations {
                ids.reverse();
            }
            ids.into_iter()
                .for_each(|id| run.list_as_starved(id, station));
        }
        run
    }

    /// Follows every part, whatever the line, and keeps the lead time of each good one.
    pub fn timing_parts(mut self, model: &Model, streams: &Streams) -> Self {
        (self.parts, self.is_full) = (Some(Box::new(Parts::timed(model, streams))), true);
        self
    }

    /// Loads the cards, and starts every cycle that has its parts.
    pub fn started(mut self) -> Self {
        match self.has_operations {
            true => self.start::<Operated>(),
            false => self.start::<Full>(),
        }
        self
    }

    fn start<R: Rules>(&mut self) {
        for buffer in self.buffers.ids() {
            self.load_cards::<R>(buffer, &mut Unobserved);
        }
        for station in (0..self.stations.len()).map(StationId::at) {
            self.start_cycles::<R>(station, &mut Unobserved);
        }
    }

    /// What a clock reads now. Only under the rules of operations can that differ from the time.
    #[inline(always)]
    fn reading<R: Rules>(&self, clock: ClockId) -> f64 {
        if R::OPERATIONS {
            self.clocks.reading(clock, self.now)
        } else {
            self.now
        }
    }

    pub fn time_on(&self, clock: ClockId) -> f64 {
        self.reading::<Operated>(clock)
    }

    #[inline(always)]
    fn time_at<R: Rules>(&self, station: StationId) -> f64 {
        if R::OPERATIONS {
            self.time_on(self.stations[station].clock)
        } else {
            self.now
        }
    }

    /// The parts of a line that has products, or whose parts are timed.
    #[inline(always)]
    fn parts<R: Rules>(&mut self) -> Option<&mut Parts> {
        self.parts.as_deref_mut().filter(|_| R::FULL)
    }

    /// Infinite once nothing can move.
    pub fn next_event(&self) -> f64 {
        if self.is_choice_due {
            return self.now;
        }
        self.queue.first().1.min(self.next_arrival)
    }

    /// Takes events, and at most so many of them. Arrivals do not count among those.
    pub fn advance(&mut self, to: Horizon, most_events: u64, observer: &mut impl Observer) -> Halt {
        match self.is_full {
            _ if self.has_operations => self.advance_by::<Operated>(to, most_events, observer),
            true => self.advance_by::<Full>(to, most_events, observer),
            false => self.advance_by::<Plain>(to, most_events, observer),
        }
    }

    /// The same by given rules, which must cover all that the line has.
    pub fn advance_by<R: Rules>(
        &mut self,
        to: Horizon,
        mut events_left: u64,
        observer: &mut impl Observer,
    ) -> Halt {
        let (count, until) = match to {
            Horizon::Count(count) => (count, f64::MAX),
            Horizon::Time(until) => (u64::MAX, until),
        };
        while self.count < count {
            let (slot, time) = self.queue.first();
            if R::OPERATIONS
                && self.is_choice_due
                && time.min(self.next_arrival) * SAME_INSTANT > self.now
            {
                self.let_members_choose(observer);
                continue;
            }
            if time > until && self.next_arrival > until {
                return match to {
                    Horizon::Count(_) => Halt::Standstill,
                    Horizon::Time(_) => {
                        self.now = self.now.max(until);
                        Halt::AtHorizon
                    }
                };
            }
            if self.next_arrival < time * SAME_INSTANT {
                self.arrive::<R>(time, observer);
                continue;
            }
            if events_left == 0 {
                return Halt::OutOfEvents;
            }
            events_left -= 1;
            if time > self.now {
                self.now = time;
            }
            match self.machines.get(slot) {
                Some(machine) => {
                    let id = MachineId::at(slot);
                    let is_over = machine.work.steps.is_empty()
                        || match R::OPERATIONS {
                            true => self.end_task(id, observer),
                            false => self.end_step(id, observer),
                        };
                    if is_over {
                        self.finish::<R>(id, observer);
                    }
                }
                None if R::OPERATIONS && slot == self.opening => self.open_shifts(observer),
                None if R::FULL => self.end_ride::<R>(slot, observer),
                None => {}
            }
        }
        Halt::AtHorizon
    }

    /// `next_event` is the time of the next event that is no arrival.
    #[inline]
    fn arrive<R: Rules>(&mut self, next_event: f64, observer: &mut impl Observer) {
        let Some(arrivals) = &mut self.arrivals else {
            return;
        };
        let (at, to) = (self.next_arrival, arrivals.to);
        // The gaps run in the first station's hours.
        let clock = self.clocks.clock(self.stations[FIRST].clock);
        let reading = |moment| {
            if R::OPERATIONS {
                clock.reading_at(moment)
            } else {
                moment
            }
        };
        let moment = |reading| {
            if R::OPERATIONS {
                clock.moment_at(reading)
            } else {
                reading
            }
        };
        let next = reading(at.max(self.now)) + arrivals.gaps.next_time();
        self.next_arrival = moment(next);
        if self.buffers[to].used < self.buffers[to].room {
            observer.arrived(1.0, 0.0);
            self.now = self.now.max(at);
            let part = Part {
                product: None,
                entered: self.reading::<R>(LINE_CLOCK),
            };
            self.enter::<R>(to, false, part, observer);
            return self.start_cycles::<R>(self.buffers[to].taker, observer);
        }
        let next_event = if R::OPERATIONS && self.is_choice_due {
            self.now
        } else {
            next_event
        };
        let skipped = skippable(reading(next_event) - next, &arrivals.gap);
        self.next_arrival = moment(next + skipped * arrivals.gap.mean());
        observer.arrived(1.0 + skipped, 1.0 + skipped);
        if is_lost_in_rounding(&arrivals.gap, at) {
            // Members who are yet to choose must get their turn, which is after this instant's arrivals.
            let after_now = if R::OPERATIONS {
                self.now / SAME_INSTANT.powi(2)
            } else {
                0.0
            };
            self.next_arrival = next_event.max(after_now);
        }
    }

    #[inline(never)]
    fn open_shifts(&mut self, observer: &mut impl Observer) {
        self.clocks.open_next();
        self.queue.set(self.opening, self.clocks.next_opening());
        self.is_choice_due = true;
        for station in (0..self.stations.len()).rev().map(StationId::at) {
            self.start_cycles::<Operated>(station, observer);
        }
    }

    fn end_ride<R: Rules>(&mut self, slot: usize, observer: &mut impl Observer) {
        self.queue.clear(slot);
        if let Some(buffer) = self.buffers.id_after(slot - self.machines.len()) {
            self.start_cycles::<R>(self.buffers[buffer].taker, observer);
        }
    }

    #[inline(always)]
    fn change_state<R: Rules>(
        &mut self,
        id: MachineId,
        to: MachineState,
        observer: &mut impl Observer,
    ) {
        let now = self.time_at::<R>(self.machines[id].station);
        let machine = &mut self.machines[id];
        if R::OPERATIONS {
            observer.state_ended(machine, now);
        }
        (machine.state, machine.since) = (to, now);
    }

    // Into a buffer, and out of it into a cycle.

    /// A part or a free card takes its place. No cycle starts yet.
    #[inline(always)]
    fn enter<R: Rules>(
        &mut self,
        id: BufferId,
        is_card: bool,
        part: Part,
        observer: &mut impl Observer,
    ) {
        let now = self.reading::<R>(LINE_CLOCK);
        if let Some(parts) = self.parts::<R>() {
            parts.enter(id, if is_card { Part::default() } else { part });
        }
        if is_card {
            self.leave::<R>(part, observer);
        }
        let buffer = &mut self.buffers[id];
        buffer.used += 1;
        if R::FULL && buffer.ride > 0.0 {
            buffer.riding.push_back(match R::OPERATIONS {
                true => {
                    self.clocks
                        .end_of(self.stations[buffer.taker].clock, self.now, buffer.ride)
                }
                false => self.now + buffer.ride,
            });
            // An unlimited conveyor would otherwise remember every ride.
            if R::OPERATIONS {
                buffer.end_rides(self.now);
            }
        } else {
            buffer.ready += 1;
        }
        if R::FULL
            && let Some(cards) = &mut buffer.cards
        {
            cards.is_free.push_back(is_card);
            cards.free += u32::from(is_card);
        }
        observer.entered(id, now);
        if !(R::FULL && is_card) {
            observer.level_changed(id, 1.0, now);
        }
    }

    #[inline(always)]
    fn leave<R: Rules>(&mut self, part: Part, observer: &mut impl Observer) {
        if let Some(product) = part.product.filter(|_| R::FULL) {
            let lead_time = self.reading::<R>(LINE_CLOCK) - part.entered;
            observer.product_left(product, lead_time);
            self.parts::<R>()
                .into_iter()
                .for_each(|parts| parts.left(lead_time));
        }
    }

    /// A part that is sent back to its own station neither waits for room nor rides.
    fn keep_place<R: Rules>(&mut self, id: BufferId, part: Part, observer: &mut impl Observer) {
        if R::OPERATIONS {
            self.buffers[id].end_rides(self.now);
        }
        let (behind, now) = (
            self.buffers[id].ready as usize,
            self.reading::<R>(LINE_CLOCK),
        );
        if let Some(parts) = self.parts::<R>() {
            parts.insert(id, behind, part);
        }
        let buffer = &mut self.buffers[id];
        buffer.used += 1;
        buffer.ready += 1;
        if let Some(cards) = &mut buffer.cards {
            cards.is_free.insert(buffer.ready as usize - 1, false);
        }
        observer.entered(id, now);
        observer.level_changed(id, 1.0, now);
    }

    fn load_cards<R: Rules>(&mut self, id: BufferId, observer: &mut impl Observer) {
        while self.buffers[id].used < self.buffers[id].room
            && let Some(cards) = self.buffers[id].cards.as_mut().filter(|it| it.to_load > 0)
        {
            cards.to_load -= 1;
            self.enter::<R>(id, true, Part::default(), observer);
        }
    }

    /// Whether a cycle can have its parts from a buffer. Parts that will be there once they have
    /// ridden get an event, which only a starved machine needs.
    #[inline(always)]
    fn can_take<R: Rules>(&mut self, id: BufferId) -> bool {
        let buffer = &mut self.buffers[id];
        let takes = buffer.takes::<R>();
        if buffer.ready >= takes {
            return true;
        }
        if R::FULL && buffer.ride > 0.0 {
            buffer.end_rides(self.now);
            let Some(missing) = takes.checked_sub(buffer.ready + 1) else {
                return true;
            };
            if let Some(&there) = buffer.riding.get(missing as usize) {
                self.queue.set(self.machines.len() + id.position(), there);
            }
        }
        buffer.is_endless && buffer.used + takes <= buffer.room + buffer.ready
    }

    #[inline(always)]
    fn take<R: Rules>(&mut self, id: BufferId, observer: &mut impl Observer) {
        let now = self.reading::<R>(LINE_CLOCK);
        let buffer = &mut self.buffers[id];
        if buffer.ready >= buffer.takes::<R>() {
            buffer.ready -= buffer.takes::<R>();
        } else {
            let new = buffer.takes::<R>() - std::mem::take(&mut buffer.ready);
            buffer.used += new;
            observer.level_changed(id, new.into(), now);
        }
        if R::FULL
            && let Some(cards) = &mut buffer.cards
            && cards.is_free.pop_front() == Some(true)
        {
            cards.free -= 1;
            observer.level_changed(id, 1.0, now);
        }
    }

    #[inline(always)]
    fn feed_count<R: Rules>(&self, station: StationId) -> usize {
        if R::FULL {
            self.stations[station].feeds.len()
        } else {
            0
        }
    }

    /// The machine that can start a cycle now, if there is one.
    #[inline(always)]
    fn next_to_start<R: Rules>(&mut self, station: StationId) -> Option<MachineId> {
        let machine = self.stations[station].longest_starved?;
        if R::OPERATIONS && !self.clocks.is_open(self.stations[station].clock, self.now) {
            return None;
        }
        if !self.can_take::<R>(self.stations[station].buffer)
            || (R::OPERATIONS && self.free_cards == Some(0) && self.starts_new_part(station))
        {
            return None;
        }
        for feed in 0..self.feed_count::<R>(station) {
            if !self.can_take::<R>(self.stations[station].feeds[feed]) {
                return None;
            }
        }
        Some(machine)
    }

    /// Whether a station's next cycle is for a part that needs a CONWIP card.
    #[inline(always)]
    fn starts_new_part(&self, station: StationId) -> bool {
        let buffer = &self.buffers[self.stations[station].buffer];
        station == FIRST && (buffer.ready == 0 || !buffer.is_endless)
    }

    /// Gives a machine its card and the parts of its cycle, which are still in their buffers.
    #[inline(always)]
    fn pick_parts(&mut self, id: MachineId, station: StationId) {
        if let Some(free) = self.free_cards.filter(|_| self.starts_new_part(station)) {
            self.free_cards = Some(free - 1);
        }
        let Some(parts) = &mut self.parts else {
            return;
        };
        let (own, now) = (
            &self.stations[station],
            self.clocks.reading(LINE_CLOCK, self.now),
        );
        for &input in [own.buffer].iter().chain(&own.feeds) {
            let buffer = &self.buffers[input];
            let (takes, waiting) = (
                buffer.takes::<Operated>(),
                buffer.ready as usize + buffer.riding.len(),
            );
            for nth in 0..takes {
                // A station that is never starved starts a new part while a returned one still rides.
                let part = match nth < buffer.ready {
                    true => parts.take(input, waiting - nth as usize),
                    false => Part::default(),
                };
                if input == own.buffer {
                    let part = match station {
                        FIRST => parts.started(part, now),
                        _ if buffer.is_endless => parts.started_elsewhere(part, now),
                        _ => part,
                    };
                    parts.load(id, nth, part, takes == own.makes);
                }
            }
        }
    }

    /// Starts every cycle that has a machine and its parts.
    #[inline(always)]
    fn start_cycles<R: Rules>(&mut self, station: StationId, observer: &mut impl Observer) {
        while let Some(id) = self.next_to_start::<R>(station) {
            if R::OPERATIONS || (R::FULL && self.parts.is_some()) {
                self.pick_parts(id, station);
            }
            self.take::<R>(self.stations[station].buffer, observer);
            for feed in 0..self.feed_count::<R>(station) {
                self.take::<R>(self.stations[station].feeds[feed], observer);
            }
            if R::OPERATIONS {
                self.stations[station].longest_starved = self.machines[id].next_starved;
                self.start_operation(id, station, observer);
                continue;
            }
            observer.state_ended(&self.machines[id], self.now);
            self.change_state::<R>(id, MachineState::Working, observer);
            let (own, machine) = (&mut self.stations[station], &mut self.machines[id]);
            own.longest_starved = machine.next_starved;
            let alone = own.draws.next_cycle(0, None, &mut machine.work);
            let first = alone.unwrap_or_else(|| machine.work.step().time);
            self.queue.set(id.position(), self.now + first);
        }
    }

    // Through a cycle of several steps.

    /// A machine that has what its next step needs begins it.
    #[inline(always)]
    fn begin_step(&mut self, id: MachineId) {
        let step = *self.machines[id].work.step();
        let end = self.now + step.time;
        self.change_state::<Full>(id, MachineState::at(step.task), &mut Unobserved);
        self.queue.set(id.position(), end);
    }

    /// A step gives up its resource, and the next one begins or waits for its own. True if the step
    /// was the last of its cycle.
    #[inline(never)]
    fn end_step(&mut self, id: MachineId, observer: &mut impl Observer) -> bool {
        if let Some(held) = self.machines[id].work.step().resource {
            match self.resources[held].waiting.pop_front() {
                Some(caller) => {
                    observer.state_ended(&self.machines[caller], self.now);
                    self.begin_step(caller);
                }
                None => self.resources[held].free += 1,
            }
        }
        if !self.machines[id].work.move_on() {
            return true;
        }
        let needed = self.machines[id].work.step().resource;
        match needed.map(|needed| &mut self.resources[needed]) {
            Some(resource) if resource.free == 0 => {
                resource.waiting.push_back(id);
                self.machines[id].task = self.machines[id].work.step().task;
                self.change_state::<Full>(id, MachineState::Waiting, observer);
                self.queue.clear(id.position());
            }
            resource => {
                resource.into_iter().for_each(|it| it.free -= 1);
                self.begin_step(id);
            }
        }
        false
    }

    // The same under the rules of operations, where each step runs in its own hours.

    /// Plans the cycle of a machine that has its parts, and goes to its first step.
    #[inline(always)]
    fn start_operation(&mut self, id: MachineId, station: StationId, observer: &mut impl Observer) {
        let product = self
            .parts
            .as_ref()
            .and_then(|parts| parts.made(id, 0).product);
        let (own, machine) = (&mut self.stations[station], &mut self.machines[id]);
        let nth = id.position() - own.first_machine.position();
        if let Some(running) = own.draws.next_cycle(nth, product, &mut machine.work) {
            own.draws.plan_routine(running, &mut machine.work);
        }
        if machine.work.steps.is_empty() {
            // A skip is a step of no time, and ends in its turn.
            self.change_state::<Operated>(id, MachineState::Working, observer);
            return self.queue.set(id.position(), self.now);
        }
        self.reach_task(id, observer);
    }

    /// A machine begins its next step, or calls for the member that it needs.
    #[inline(always)]
    fn reach_task(&mut self, id: MachineId, observer: &mut impl Observer) {
        let (station, step) = (self.machines[id].station, *self.machines[id].work.step());
        let Some(crew) = step.resource else {
            return self.begin_task(id, self.stations[station].clock, observer);
        };
        self.change_state::<Operated>(id, MachineState::Waiting, observer);
        self.machines[id].task = step.task;
        self.queue.clear(id.position());
        let made = self.time_on(self.crews[crew].clock);
        self.crews[crew].hear(Call {
            machine: id,
            station,
            task: step.task,
            made,
        });
        self.is_choice_due |= self.crews[crew].can_choose();
    }

    #[inline(always)]
    fn begin_task(&mut self, id: MachineId, clock: ClockId, observer: &mut impl Observer) {
        let step = *self.machines[id].work.step();
        self.change_state::<Operated>(id, MachineState::at(step.task), observer);
        self.machines[id].task = step.task;
        self.queue.set(
            id.position(),
            self.clocks.end_of(clock, self.now, step.time),
        );
    }

    /// A step ends, or the walk before one. True if the cycle is over.
    #[inline(always)]
    fn end_task(&mut self, id: MachineId, observer: &mut impl Observer) -> bool {
        let machine = &self.machines[id];
        if let Some(crew) = machine.work.step().resource {
            let clock = self.crews[crew].clock;
            if machine.state == MachineState::Waiting {
                self.begin_task(id, clock, observer);
                return false;
            }
            let now = self.time_on(clock);
            self.crews[crew].release(machine.member as usize, now);
            observer.job_done(crew, now);
            self.is_choice_due |= self.crews[crew].can_choose();
        }
        let goes_on = self.machines[id].work.move_on();
        if goes_on {
            self.reach_task(id, observer);
        }
        !goes_on
    }

    /// Everything else at this instant has happened.
    #[inline(never)]
    fn let_members_choose(&mut self, observer: &mut impl Observer) {
        self.is_choice_due = false;
        for crew in (0..self.crews.len()).map(ResourceId::at) {
            let clock = self.crews[crew].clock;
            let now = self.time_on(clock);
            while self.clocks.is_open(clock, self.now)
                && let Some(Assignment { call, member, walk }) = self.crews[crew].assign(now)
            {
                observer.job_taken(crew, now - call.made, walk, now);
                self.machines[call.machine].member = member as u32;
                match walk > 0.0 {
                    true => self.queue.set(
                        call.machine.position(),
                        self.clocks.end_of(clock, self.now, walk),
                    ),
                    false => self.begin_task(call.machine, clock, observer),
                }
            }
        }
    }

    // Out of a cycle, and on to the next buffer.

    /// Scrap is drawn, and then the way. A part that is scrapped loses its product.
    #[inline(always)]
    fn draw_way<R: Rules>(
        &mut self,
        station: StationId,
        part: &mut Part,
        observer: &mut impl Observer,
    ) -> Destination {
        let (draws, buffers) = (&mut self.stations[station].draws, &self.buffers);
        let free_room = |to: BufferId| buffers[to].room.saturating_sub(buffers[to].used);
        let Outcome {
            destination,
            is_scrap,
            way,
        } = match R::OPERATIONS {
            true => draws.next_way::<true>(part.product, free_room),
            false => draws.next_way::<false>(None, free_room),
        };
        if let Some(way) = way {
            observer.chose_way(station, way);
        }
        if is_scrap {
            part.product = None;
        } else if destination == draws.out {
            self.count += u64::from(self.metered.is_none());
            observer.departed();
            if let Some(turnstile) = &mut self.turnstile {
                turnstile.pass(self.now);
            }
        }
        destination
    }

    /// One of a machine's made parts joins those that wait to enter a buffer.
    #[inline(always)]
    fn hold(&mut self, buffer: BufferId, machine: MachineId, destination: Destination) {
        self.machines[machine].destination = destination;
        let held = &mut self.buffers[buffer].held;
        match held.back_mut() {
            Some(last) if last.machine == machine && last.destination == destination => {
                last.parts += 1
            }
            _ => held.push_back(Held {
                machine,
                parts: 1,
                destination,
            }),
        }
    }

    /// Sends one made part on, or has it wait. True if it has left.
    #[inline(always)]
    fn send<R: Rules>(
        &mut self,
        machine: MachineId,
        station: StationId,
        nth: u32,
        observer: &mut impl Observer,
    ) -> bool {
        let mut part = self
            .parts::<R>()
            .map(|parts| parts.made(machine, nth))
            .unwrap_or_default();
        let destination = self.draw_way::<R>(station, &mut part, observer);
        let own_buffer = self.stations[station].buffer;
        let (to, is_card) = match destination {
            Destination::Out => {
                self.leave::<R>(part, observer);
                if R::OPERATIONS && self.stations[station].holds_cards {
                    self.free_cards = self.free_cards.map(|free| free + 1);
                }
                return true;
            }
            Destination::Buffer(to) if to == own_buffer => {
                self.keep_place::<R>(to, part, observer);
                return true;
            }
            Destination::Buffer(to) => (to, false),
            Destination::CardReturn(to) => (to, true),
            Destination::AnyLane(_) => {
                if let Some(parts) = self.parts::<R>() {
                    parts.hold(machine, destination, part);
                }
                let mut way = 0;
                while let Some(lane) = self.stations[station].draws.lane(destination, way) {
                    self.hold(lane, machine, destination);
                    way += 1;
                }
                return false;
            }
        };
        let buffer = &self.buffers[to];
        if buffer.used >= buffer.room && to != own_buffer {
            if let Some(parts) = self.parts::<R>() {
                parts.hold(machine, destination, part);
            }
            self.hold(to, machine, destination);
            return false;
        }
        let taker = buffer.taker;
        self.enter::<R>(to, is_card, part, observer);
        self.start_cycles::<R>(taker, observer);
        true
    }

    /// A machine's cycle ends.
    #[inline(always)]
    fn finish<R: Rules>(&mut self, id: MachineId, observer: &mut impl Observer) {
        let station = self.machines[id].station;
        observer.cycle_ended(station);
        self.count += u64::from(self.metered == Some(station));
        let mut holding = 0;
        for nth in 0..if R::FULL {
            self.stations[station].makes
        } else {
            1
        } {
            holding += u32::from(!self.send::<R>(id, station, nth, observer));
        }
        if holding == 0 {
            self.release::<R>(id, observer);
            // A machine that has started again has its new event already.
            if self.machines[id].state == MachineState::Starved {
                self.queue.clear(id.position());
            }
            if R::OPERATIONS
                && self.free_cards.is_some_and(|free| free > 0)
                && self.stations[FIRST].longest_starved.is_some()
            {
                self.start_first(observer);
            }
            return;
        }
        self.queue.clear(id.position());
        self.change_state::<R>(id, MachineState::Blocked, observer);
        self.machines[id].holding = holding;
        self.stations[station].blocked_machines += 1;
        let waits = Instant {
            stations: &self.stations,
            machines: &self.machines,
            buffers: &self.buffers,
        };
        if waits.stuck_on(station).is_some() && waits.gridlock_at(station).is_some() {
            let ring = waits.ring_from(station);
            match R::OPERATIONS {
                true => self.swap::<Operated>(&ring, observer),
                false => self.swap::<Full>(&ring, observer),
            }
        }
    }

    /// A CONWIP card may have come back.
    #[inline(never)]
    fn start_first(&mut self, observer: &mut impl Observer) {
        self.start_cycles::<Operated>(FIRST, observer);
    }

    /// Frees a gridlock: the parts on these machines all move on at once.
    #[inline(never)]
    fn swap<R: Rules>(&mut self, ring: &[MachineId], observer: &mut impl Observer) {
        observer.gridlock_cleared();
        for &id in ring {
            let Machine {
                station,
                destination,
                since,
                ..
            } = self.machines[id];
            let Some(to) = self.stations[station].draws.awaited(destination).next() else {
                continue;
            };
            // Even the part that closed the ring found no room.
            if since >= self.time_at::<R>(station) * SAME_INSTANT {
                observer.found_full(to, station);
            }
            self.let_in::<R>(to, id, destination, observer);
        }
        if let Some(first) = self.emptied.pop() {
            self.release::<R>(first, observer);
        }
    }

    // Room passing up the line.

    /// Takes one of a machine's parts off those that wait to enter a buffer.
    #[inline(always)]
    fn withdraw<R: Rules>(
        &mut self,
        buffer: BufferId,
        machine: MachineId,
        destination: Destination,
    ) {
        // Only parts of different products can wait for one buffer on different ways.
        let is_its = |held: &Held| {
            held.machine == machine && (!R::OPERATIONS || held.destination == destination)
        };
        let held = &mut self.buffers[buffer].held;
        if (held.front()).is_some_and(|first| is_its(first) && first.parts == 1) {
            held.pop_front();
        } else if let Some(at) = held.iter().position(is_its) {
            held[at].parts -= 1;
            if held[at].parts == 0 {
                held.remove(at);
            }
        }
    }

    /// A blocked part enters a buffer. A machine left empty is listed in `emptied`.
    #[inline(always)]
    fn let_in<R: Rules>(
        &mut self,
        to: BufferId,
        id: MachineId,
        destination: Destination,
        observer: &mut impl Observer,
    ) {
        let station = self.machines[id].station;
        if matches!(destination, Destination::AnyLane(_)) {
            let mut way = 0;
            while let Some(lane) = self.stations[station].draws.lane(destination, way) {
                self.withdraw::<R>(lane, id, destination);
                if lane == to {
                    observer.chose_way(station, way);
                }
                way += 1;
            }
        } else {
            self.withdraw::<R>(to, id, destination);
        }
        let is_card = matches!(destination, Destination::CardReturn(_));
        let part = self
            .parts::<R>()
            .map(|parts| parts.let_go(id, destination))
            .unwrap_or_default();
        self.enter::<R>(to, is_card, part, observer);
        let now = self.time_at::<R>(station);
        let machine = &mut self.machines[id];
        // Rounding can put a finish just before the one that makes room for it.
        if machine.since < now * SAME_INSTANT {
            observer.found_full(to, station);
        }
        machine.holding -= 1;
        if machine.holding == 0 {
            if !R::OPERATIONS {
                observer.state_ended(machine, now);
            }
            self.stations[station].blocked_machines -= 1;
            self.emptied.push(id);
        }
    }

    /// A cycle's parts give up their room, to those that have waited longest.
    #[inline(always)]
    fn free_room<R: Rules>(&mut self, id: BufferId, observer: &mut impl Observer) {
        let now = self.reading::<R>(LINE_CLOCK);
        let buffer = &mut self.buffers[id];
        buffer.used -= buffer.takes::<R>();
        observer.level_changed(id, -f64::from(buffer.takes::<R>()), now);
        if R::FULL && buffer.cards.as_ref().is_some_and(|it| it.to_load > 0) {
            self.load_cards::<R>(id, observer);
        }
        while let Some(&first) = self.buffers[id].held.front()
            && self.buffers[id].used < self.buffers[id].room
        {
            self.let_in::<R>(id, first.machine, first.destination, observer);
        }
    }

    #[inline(always)]
    fn list_as_starved(&mut self, id: MachineId, station: StationId) {
        self.machines[id].next_starved = None;
        let own = &mut self.stations[station];
        match own.longest_starved {
            None => own.longest_starved = Some(id),
            Some(_) => self.machines[own.latest_starved].next_starved = Some(id),
        }
        own.latest_starved = id;
    }

    /// A machine's last part has left, and the room that this makes passes up the line.
    #[inline(always)]
    fn release<R: Rules>(&mut self, mut id: MachineId, observer: &mut impl Observer) {
        loop {
            let station = self.machines[id].station;
            self.change_state::<R>(id, MachineState::Starved, observer);
            self.list_as_starved(id, station);
            self.free_room::<R>(self.stations[station].buffer, observer);
            for feed in 0..self.feed_count::<R>(station) {
                self.free_room::<R>(self.stations[station].feeds[feed], observer);
            }
            self.start_cycles::<R>(station, observer);
            match self.emptied.pop() {
                Some(next) => id = next,
                None => return,
            }
        }
    }
}
