//! One replication of one allocation, and the rules by which its parts move.
//!
//! `FULL` is false where the line has no feeds, packs, conveyors or loop, so that a line pays nothing
//! to look for them.

use std::collections::VecDeque;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::gridlock::Waits;
use super::observer::{Observer, Unobserved};
use super::queue::EventQueue;
use super::state::{
    BufferState, Cards, Destination, Fork, Held, Machine, MachineId, MachineState, Resource,
    StationState, Work,
};
use super::stops::{Folding, Stops};
use crate::line::{Allocation, BufferId, Choice, Feature, PerBuffer, Time, Way};
use crate::model::{CompiledStation, Model, StationId};
use crate::simulate::streams::{Purpose, Stream, Streams};
use crate::simulate::tally::{SAME_INSTANT, is_lost_in_rounding, skippable};

/// How far a run goes.
#[derive(Clone, Copy)]
pub enum Horizon {
    /// Until the meter has counted so many since the start.
    Count(u64),
    /// Until the next event is after this time.
    Time(f64),
}

/// Why a run came to a halt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    AtHorizon,
    OutOfEvents,
    /// Nothing can ever move again.
    Standstill,
}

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
    /// For each station.
    stops: Vec<Option<Box<Stops>>>,
    resources: Vec<Resource>,
    arrivals: Option<Arrivals>,
    next_arrival: f64,
    /// Machines whose last part has just left, and whose room is yet to be passed up the line.
    emptied: Vec<MachineId>,
    metered: Option<StationId>,
    is_full: bool,
}

fn station_at_rest(
    model: &Model,
    station: &CompiledStation,
    stops: Option<&Stops>,
    streams: &Streams,
) -> StationState {
    let out = match &model.closed_loop {
        Some(it) if it.carries[station.id] => Destination::CardReturn(it.entry),
        _ => Destination::Out,
    };
    let destination = |way: &Way| way.to.map_or(out, Destination::Buffer);
    let ways = &station.route.ways;
    let chances = ways.iter().scan(0.0, |so_far, way| {
        *so_far += way.share;
        Some(*so_far)
    });
    let fork = (ways.len() > 1).then(|| Fork {
        choice: station.route.choice,
        ways: ways.iter().map(destination).collect(),
        chances_so_far: chances.take(ways.len() - 1).collect(),
    });
    let folded = match stops.is_some_and(Stops::draws_failures) {
        true => &[],
        false => &station.stops[..],
    };
    StationState {
        onward: destination(&ways[0]),
        fork: fork.map(Box::new),
        out,
        scrap: station.scrap,
        makes: station.makes,
        buffer: station.buffer(),
        feeds: station.inputs[1..].into(),
        first_machine: MachineId::default(),
        machines: station.machines,
        longest_starved: None,
        latest_starved: MachineId::default(),
        blocked_machines: 0,
        circuit: station.circuit,
        for_routing: Scalar::seed_from_u64(streams.seed(station.id, Purpose::Routing)),
        times: streams.cycles(station, folded),
    }
}

impl Run {
    /// The first `filled` buffers are full, the others are empty, and no cycle has started.
    pub fn at_rest(
        model: &Model,
        allocation: &Allocation,
        filled: usize,
        folding: Folding,
        streams: &Streams,
    ) -> Self {
        let mut buffers = allocation.map(|id, &places| {
            let mut buffer = BufferState::empty(&model.buffers[id], places);
            if id.position() < filled && !buffer.is_endless {
                (buffer.used, buffer.ready) = (buffer.room, buffer.room);
            }
            buffer
        });
        if let Some(closed_loop) = &model.closed_loop {
            buffers[closed_loop.entry].cards = Some(Box::new(Cards {
                to_load: allocation.pallets.unwrap_or(closed_loop.count),
                ..Cards::default()
            }));
        }
        let stops = model.stations.iter();
        let stops = Vec::from_iter(stops.map(|it| Stops::of(it, folding, streams).map(Box::new)));
        let stations = (model.stations.iter())
            .map(|it| station_at_rest(model, it, stops[it.id].as_deref(), streams));
        let machines = model.stations.iter().map(|it| it.machines as usize);
        let rides = model.has(Feature::Conveyor).then_some(buffers.len());
        let resource = |&free: &u32| Resource {
            free,
            waiting: VecDeque::new(),
        };
        let needs_full_rules = [Feature::Feed, Feature::Packs, Feature::Conveyor];
        let mut run = Self {
            now: 0.0,
            count: 0,
            queue: EventQueue::new(machines.chain(rides).sum()),
            buffers,
            stations: stations.collect(),
            machines: Vec::new(),
            stops,
            resources: model.resources.iter().map(resource).collect(),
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
        };
        // Of finishes at one instant, the last station's goes first and makes room.
        for &station in model.flow_order.iter().rev() {
            run.stations[station].first_machine = MachineId::at(run.machines.len());
            for id in run.stations[station].machine_ids() {
                run.machines.push(Machine {
                    station,
                    state: MachineState::Starved,
                    since: 0.0,
                    work: Work::default(),
                    next_starved: None,
                    holding: 0,
                    destination: Destination::Out,
                    cycles: 0,
                    next_due: 0,
                });
                run.list_as_starved(id, station);
            }
        }
        run
    }

    /// Loads the cards, and starts every cycle that has its parts.
    pub fn started(mut self) -> Self {
        for buffer in self.buffers.ids() {
            self.load_cards(buffer, &mut Unobserved);
        }
        for station in (0..self.stations.len()).map(StationId::at) {
            self.start_cycles::<true>(station, &mut Unobserved);
        }
        self
    }

    /// Infinite once nothing can move.
    pub fn next_event(&self) -> f64 {
        self.queue.first().1.min(self.next_arrival)
    }

    /// Takes events, and at most so many of them. Arrivals do not count among those.
    pub fn advance(&mut self, to: Horizon, most_events: u64, observer: &mut impl Observer) -> Halt {
        match self.is_full {
            true => self.advance_by::<true>(to, most_events, observer),
            false => self.advance_by::<false>(to, most_events, observer),
        }
    }

    /// The same, by the rules that `FULL` picks. The full ones are right for any line.
    pub fn advance_by<const FULL: bool>(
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
            if time > until && self.next_arrival > until {
                return match to {
                    Horizon::Count(_) => Halt::Standstill,
                    Horizon::Time(_) => Halt::AtHorizon,
                };
            }
            if self.next_arrival < time * SAME_INSTANT {
                self.arrive::<FULL>(time, observer);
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
                    if machine.work.steps.is_empty() || self.end_step(id, observer) {
                        self.finish::<FULL>(id, observer);
                    }
                }
                None if FULL => self.end_ride(slot, observer),
                None => {}
            }
        }
        Halt::AtHorizon
    }

    /// `next_event` is the time of the next event that is no arrival.
    #[inline]
    fn arrive<const FULL: bool>(&mut self, next_event: f64, observer: &mut impl Observer) {
        let Some(arrivals) = &mut self.arrivals else {
            return;
        };
        let (at, to) = (self.next_arrival, arrivals.to);
        self.next_arrival = at.max(self.now) + arrivals.gaps.next_time();
        if self.buffers[to].used < self.buffers[to].room {
            observer.arrived(1.0, 0.0);
            self.now = self.now.max(at);
            self.enter::<FULL>(to, false, observer);
            return self.start_cycles::<FULL>(self.buffers[to].taker, observer);
        }
        let skipped = skippable(next_event - self.next_arrival, &arrivals.gap);
        self.next_arrival += skipped * arrivals.gap.mean();
        observer.arrived(1.0 + skipped, 1.0 + skipped);
        if is_lost_in_rounding(&arrivals.gap, at) {
            self.next_arrival = next_event;
        }
    }

    fn end_ride(&mut self, slot: usize, observer: &mut impl Observer) {
        self.queue.clear(slot);
        if let Some(buffer) = self.buffers.id_after(slot - self.machines.len()) {
            self.start_cycles::<true>(self.buffers[buffer].taker, observer);
        }
    }

    #[inline(always)]
    fn change_state(&mut self, id: MachineId, to: MachineState) {
        let machine = &mut self.machines[id];
        (machine.state, machine.since) = (to, self.now);
    }

    // Into a buffer, and out of it into a cycle.

    /// A part or a free card takes its place. No cycle starts yet.
    #[inline(always)]
    fn enter<const FULL: bool>(
        &mut self,
        id: BufferId,
        is_card: bool,
        observer: &mut impl Observer,
    ) {
        let buffer = &mut self.buffers[id];
        buffer.used += 1;
        if FULL && buffer.ride > 0.0 {
            buffer.riding.push_back(self.now + buffer.ride);
        } else {
            buffer.ready += 1;
        }
        if FULL && let Some(cards) = &mut buffer.cards {
            cards.is_free.push_back(is_card);
            cards.free += u32::from(is_card);
        }
        observer.entered(id);
        if !(FULL && is_card) {
            observer.level_changed(id, 1.0, self.now);
        }
    }

    /// A part that is sent back to its own station neither waits for room nor rides.
    fn keep_place(&mut self, id: BufferId, observer: &mut impl Observer) {
        let buffer = &mut self.buffers[id];
        buffer.used += 1;
        buffer.ready += 1;
        if let Some(cards) = &mut buffer.cards {
            cards.is_free.insert(buffer.ready as usize - 1, false);
        }
        observer.entered(id);
        observer.level_changed(id, 1.0, self.now);
    }

    fn load_cards(&mut self, id: BufferId, observer: &mut impl Observer) {
        while self.buffers[id].used < self.buffers[id].room
            && let Some(cards) = self.buffers[id].cards.as_mut().filter(|it| it.to_load > 0)
        {
            cards.to_load -= 1;
            self.enter::<true>(id, true, observer);
        }
    }

    /// Whether a cycle can have its parts from a buffer. Parts that will be there once they have
    /// ridden get an event, which only a starved machine needs.
    #[inline(always)]
    fn can_take<const FULL: bool>(&mut self, id: BufferId) -> bool {
        let buffer = &mut self.buffers[id];
        let takes = buffer.takes::<FULL>();
        if buffer.ready >= takes {
            return true;
        }
        if FULL && buffer.ride > 0.0 {
            while buffer
                .riding
                .front()
                .is_some_and(|&there| there <= self.now)
            {
                buffer.riding.pop_front();
                buffer.ready += 1;
            }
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
    fn take<const FULL: bool>(&mut self, id: BufferId, observer: &mut impl Observer) {
        let buffer = &mut self.buffers[id];
        if buffer.ready >= buffer.takes::<FULL>() {
            buffer.ready -= buffer.takes::<FULL>();
        } else {
            let new = buffer.takes::<FULL>() - std::mem::take(&mut buffer.ready);
            buffer.used += new;
            observer.level_changed(id, new.into(), self.now);
        }
        if FULL
            && let Some(cards) = &mut buffer.cards
            && cards.is_free.pop_front() == Some(true)
        {
            cards.free -= 1;
            observer.level_changed(id, 1.0, self.now);
        }
    }

    #[inline(always)]
    fn feed_count<const FULL: bool>(&self, station: StationId) -> usize {
        if FULL {
            self.stations[station].feeds.len()
        } else {
            0
        }
    }

    /// The machine that can start a cycle now, if there is one.
    #[inline(always)]
    fn next_to_start<const FULL: bool>(&mut self, station: StationId) -> Option<MachineId> {
        let machine = self.stations[station].longest_starved?;
        if !self.can_take::<FULL>(self.stations[station].buffer) {
            return None;
        }
        for feed in 0..self.feed_count::<FULL>(station) {
            if !self.can_take::<FULL>(self.stations[station].feeds[feed]) {
                return None;
            }
        }
        Some(machine)
    }

    /// Starts every cycle that has a machine and its parts.
    #[inline(always)]
    fn start_cycles<const FULL: bool>(&mut self, station: StationId, observer: &mut impl Observer) {
        while let Some(id) = self.next_to_start::<FULL>(station) {
            self.take::<FULL>(self.stations[station].buffer, observer);
            for feed in 0..self.feed_count::<FULL>(station) {
                self.take::<FULL>(self.stations[station].feeds[feed], observer);
            }
            observer.wait_ended(&self.machines[id], MachineState::Starved, self.now);
            self.change_state(id, MachineState::Working);
            let (own, machine) = (&mut self.stations[station], &mut self.machines[id]);
            own.longest_starved = machine.next_starved;
            machine.cycles += 1;
            let mut time = own.times.next_time();
            let mut drawn = time;
            if let Some(stops) = &mut self.stops[station]
                && !stops.lets_pass(time, machine.cycles, machine.next_due)
            {
                (time, drawn) = plan_cycle(stops, machine, time);
            }
            observer.cycle_started(station, drawn);
            self.queue.set(id.position(), self.now + time);
        }
    }

    // Through a cycle of several steps.

    /// A machine that has what its next step needs begins it.
    #[inline(always)]
    fn begin_step(&mut self, id: MachineId) {
        let step = self.machines[id].work.step();
        let end = self.now + step.time;
        let state = (step.stop).map_or(MachineState::Working, |_| MachineState::Stopped);
        self.change_state(id, state);
        self.queue.set(id.position(), end);
    }

    /// A step gives up its resource, and the next one begins or waits for its own. True if the step
    /// was the last of its cycle.
    #[inline(never)]
    fn end_step(&mut self, id: MachineId, observer: &mut impl Observer) -> bool {
        if let Some(held) = self.machines[id].work.step().resource {
            match self.resources[held].waiting.pop_front() {
                Some(caller) => {
                    observer.wait_ended(&self.machines[caller], MachineState::Waiting, self.now);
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
                self.change_state(id, MachineState::Waiting);
                self.queue.clear(id.position());
            }
            resource => {
                resource.into_iter().for_each(|it| it.free -= 1);
                self.begin_step(id);
            }
        }
        false
    }

    // Out of a cycle, and on to the next buffer.

    /// Scrap is drawn, and then the way.
    #[inline(always)]
    fn draw_way(&mut self, station: StationId, observer: &mut impl Observer) -> Destination {
        let own = &mut self.stations[station];
        if own.scrap > 0.0 && own.for_routing.random::<f64>() < own.scrap {
            return own.out;
        }
        let destination = match &own.fork {
            None => own.onward,
            Some(fork) if fork.choice == Choice::Drawn => {
                let drawn: f64 = own.for_routing.random();
                let passed = fork.chances_so_far.iter().filter(|&&it| it <= drawn);
                fork.ways[passed.count()]
            }
            Some(fork) => {
                // Twice the free room, and one for a way that cannot block.
                let appeal = |way: &Destination| match *way {
                    Destination::Buffer(to) => {
                        let free = self.buffers[to].room.saturating_sub(self.buffers[to].used);
                        (2 * free).max(u32::from(to == own.buffer))
                    }
                    _ => u32::MAX,
                };
                let (mut best, mut most) = (0, 0);
                for (way, appeal) in fork.ways.iter().map(appeal).enumerate() {
                    best = if appeal > most { way } else { best };
                    most = most.max(appeal);
                }
                if most == 0 {
                    return Destination::AnyLane;
                }
                observer.chose_way(station, best);
                fork.ways[best]
            }
        };
        if destination == own.out {
            self.count += u64::from(self.metered.is_none());
            observer.departed();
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
    fn send<const FULL: bool>(
        &mut self,
        machine: MachineId,
        station: StationId,
        observer: &mut impl Observer,
    ) -> bool {
        let destination = self.draw_way(station, observer);
        let own_buffer = self.stations[station].buffer;
        let (to, is_card) = match destination {
            Destination::Out => return true,
            Destination::Buffer(to) if to == own_buffer => {
                self.keep_place(to, observer);
                return true;
            }
            Destination::Buffer(to) => (to, false),
            Destination::CardReturn(to) => (to, true),
            Destination::AnyLane => {
                let mut way = 0;
                while let Some(lane) = self.stations[station].lane(way) {
                    self.hold(lane, machine, destination);
                    way += 1;
                }
                return false;
            }
        };
        let buffer = &self.buffers[to];
        if buffer.used >= buffer.room && to != own_buffer {
            self.hold(to, machine, destination);
            return false;
        }
        let taker = buffer.taker;
        self.enter::<FULL>(to, is_card, observer);
        self.start_cycles::<FULL>(taker, observer);
        true
    }

    /// A machine's cycle ends.
    #[inline(always)]
    fn finish<const FULL: bool>(&mut self, id: MachineId, observer: &mut impl Observer) {
        let station = self.machines[id].station;
        observer.cycle_ended(station);
        self.count += u64::from(self.metered == Some(station));
        let mut holding = 0;
        for _ in 0..if FULL {
            self.stations[station].makes
        } else {
            1
        } {
            holding += u32::from(!self.send::<FULL>(id, station, observer));
        }
        if holding == 0 {
            self.release::<FULL>(id, observer);
            // A machine that has started again has its new event already.
            if self.machines[id].state == MachineState::Starved {
                self.queue.clear(id.position());
            }
            return;
        }
        self.queue.clear(id.position());
        self.change_state(id, MachineState::Blocked);
        self.machines[id].holding = holding;
        self.stations[station].blocked_machines += 1;
        let waits = Waits {
            stations: &self.stations,
            machines: &self.machines,
            buffers: &self.buffers,
        };
        if waits.may_be_gridlocked(id)
            && let Some(ring) = waits.ring_from(station)
        {
            self.swap(&ring, observer);
        }
    }

    /// Frees a gridlock: the parts on these machines all move on at once.
    #[inline(never)]
    fn swap(&mut self, ring: &[MachineId], observer: &mut impl Observer) {
        observer.gridlock_cleared();
        for &id in ring {
            let Machine {
                station,
                destination,
                since,
                ..
            } = self.machines[id];
            let Some(to) = self.stations[station].awaited(destination).next() else {
                continue;
            };
            // Even the part that closed the ring found no room.
            if since >= self.now * SAME_INSTANT {
                observer.found_full(to);
            }
            self.let_in::<true>(to, id, destination, observer);
        }
        if let Some(first) = self.emptied.pop() {
            self.release::<true>(first, observer);
        }
    }

    // Room passing up the line.

    /// Takes one of a machine's parts off those that wait to enter a buffer.
    #[inline(always)]
    fn withdraw(&mut self, buffer: BufferId, machine: MachineId) {
        let held = &mut self.buffers[buffer].held;
        if (held.front()).is_some_and(|first| first.machine == machine && first.parts == 1) {
            held.pop_front();
        } else if let Some(at) = held.iter().position(|held| held.machine == machine) {
            held[at].parts -= 1;
            if held[at].parts == 0 {
                held.remove(at);
            }
        }
    }

    /// A blocked part enters a buffer. A machine left empty is listed in `emptied`.
    #[inline(always)]
    fn let_in<const FULL: bool>(
        &mut self,
        to: BufferId,
        id: MachineId,
        destination: Destination,
        observer: &mut impl Observer,
    ) {
        let station = self.machines[id].station;
        if destination == Destination::AnyLane {
            let mut way = 0;
            while let Some(lane) = self.stations[station].lane(way) {
                self.withdraw(lane, id);
                if lane == to {
                    observer.chose_way(station, way);
                }
                way += 1;
            }
        } else {
            self.withdraw(to, id);
        }
        let is_card = matches!(destination, Destination::CardReturn(_));
        self.enter::<FULL>(to, is_card, observer);
        let machine = &mut self.machines[id];
        // Rounding can put a finish just before the one that makes room for it.
        if machine.since < self.now * SAME_INSTANT {
            observer.found_full(to);
        }
        machine.holding -= 1;
        if machine.holding == 0 {
            observer.wait_ended(machine, MachineState::Blocked, self.now);
            self.stations[station].blocked_machines -= 1;
            self.emptied.push(id);
        }
    }

    /// A cycle's parts give up their room, to those that have waited longest.
    #[inline(always)]
    fn free_room<const FULL: bool>(&mut self, id: BufferId, observer: &mut impl Observer) {
        let buffer = &mut self.buffers[id];
        buffer.used -= buffer.takes::<FULL>();
        observer.level_changed(id, -f64::from(buffer.takes::<FULL>()), self.now);
        if FULL && buffer.cards.as_ref().is_some_and(|it| it.to_load > 0) {
            self.load_cards(id, observer);
        }
        while let Some(&first) = self.buffers[id].held.front()
            && self.buffers[id].used < self.buffers[id].room
        {
            self.let_in::<FULL>(id, first.machine, first.destination, observer);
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
    fn release<const FULL: bool>(&mut self, mut id: MachineId, observer: &mut impl Observer) {
        loop {
            let station = self.machines[id].station;
            self.change_state(id, MachineState::Starved);
            self.list_as_starved(id, station);
            self.free_room::<FULL>(self.stations[station].buffer, observer);
            for feed in 0..self.feed_count::<FULL>(station) {
                self.free_room::<FULL>(self.stations[station].feeds[feed], observer);
            }
            self.start_cycles::<FULL>(station, observer);
            match self.emptied.pop() {
                Some(next) => id = next,
                None => return,
            }
        }
    }
}

/// Gives a machine the steps of a cycle with a stop in it. Returns the time of the first step, and
/// the time that was drawn for the cycle.
#[inline(never)]
fn plan_cycle(stops: &mut Stops, machine: &mut Machine, work: f64) -> (f64, f64) {
    let steps = &mut machine.work.steps;
    let repairs = stops.plan(work, machine.cycles - 1, steps);
    machine.next_due = stops.next_due(machine.cycles);
    let first = steps[0].time;
    if steps.len() == 1 {
        steps.clear();
    }
    (first, work + repairs)
}
