//! One replication of one allocation, and how its parts move.

use std::hint::select_unpredictable;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::agenda::{Job, Jobs, Posts};
use super::buffer::{Buffer, Held, InputId, MachineAt};
use super::dials::Dials;
use super::gridlock::Known;
use super::mode::Mode;
use super::passing::{Reach, pass_parts, pass_parts_in_steps};
use super::station::{Pace, Station};
use super::steps::Floor;
use super::wiring::Wiring;
use crate::line::{Allocation, BufferId, Time};
use crate::model::{LINE_CLOCK, Model, ProductId, ResourceId, StationId};
use crate::simulate::common::{
    Destination, EventQueue, Operations, Part, Parts, Sums, Turnstile, Waits,
};
use crate::simulate::streams::{Stream, Streams};
use crate::simulate::tally::{SAME_INSTANT, is_lost_in_rounding, skippable};
use crate::simulate::vector::later;

const FIRST: StationId = StationId::at(0);
const FIRST_INPUT: InputId = InputId::at(0);

struct Arrivals {
    gap: Time,
    gaps: Stream,
    next: f64,
    /// Other parts come to the same buffer, so each arrival waits until its time is settled.
    is_ordered: bool,
}

/// `SIMPLE` in its methods says that the station is a [simple](super::station::Pace::is_simple) one.
pub struct Run {
    pub stations: Vec<Station>,
    pub buffers: Vec<Buffer>,
    pub floor: Floor,
    pub parts: Option<Box<Parts>>,
    pub sums: Sums,
    pub turnstile: Option<Box<Turnstile>>,
    arrivals: Option<Arrivals>,
    jobs: Jobs,
    /// The posted times, and whose each slot is: the stations in the order of ties, and then the arrivals.
    posts: Posts,
    posters: Vec<Job>,
    reach: Reach,
}

impl Run {
    pub fn at_rest(
        model: &Model,
        allocation: &Allocation,
        operations: &[Arc<Operations>],
        streams: &Streams,
    ) -> Self {
        let wiring = Wiring::of(model, allocation, operations, streams);
        let count = model.stations.len();
        let posters = wiring.in_order.iter().map(|it| it.position());
        let posters = Vec::from_iter(
            posters
                .chain(model.arrivals.as_ref().map(|_| count))
                .map(Job::at),
        );
        let mut jobs = Jobs::new(count + 1 + model.buffers.len());
        posters.iter().for_each(|&job| jobs.wake(job));
        Self {
            stations: wiring.stations,
            buffers: wiring.buffers,
            floor: Floor {
                choices: EventQueue::new(wiring.crews.len()),
                traffic: vec![Default::default(); wiring.crews.len()],
                first_choice: (0, f64::INFINITY),
                crews: wiring.crews,
                dials: Dials::of(model),
            },
            parts: Parts::of(model, streams)
                .filter(|_| model.has_operations)
                .map(Box::new),
            sums: Sums::of(model),
            turnstile: Turnstile::of(model).map(Box::new),
            arrivals: model.arrivals.as_ref().map(|gap| Arrivals {
                gap: gap.clone(),
                gaps: streams.arrivals(gap),
                next: 0.0,
                is_ordered: wiring.shares_first_buffer,
            }),
            jobs,
            posts: Posts::new(posters.len()),
            posters,
            reach: Reach {
                settled: 0.0,
                limit: 0.0,
            },
        }
    }

    /// Does all that ends by the limit. Gives the first time after it that is posted.
    #[inline(never)]
    pub fn run_to<M: Mode>(&mut self, limit: f64) -> f64 {
        self.reach.limit = Posts::rounded_up(limit);
        loop {
            let (job, is_settled) = match self.jobs.next() {
                Some(job) => (job.position(), false),
                None => match self.settle::<M>() {
                    ControlFlow::Continue((job, is_settled)) => (job.position(), is_settled),
                    ControlFlow::Break(time) => return time,
                },
            };
            match self.stations.get(job).map(|it| it.pace) {
                Some(Pace {
                    onward: Some(onward),
                    ..
                }) => self.pass_on::<M>(StationId::at(job), onward),
                Some(Pace {
                    is_simple: true, ..
                }) => self.work_simply::<M>(StationId::at(job), is_settled),
                Some(_) => self.work_in_full::<M>(StationId::at(job), is_settled),
                None if job == self.stations.len() => self.arrive::<M>(is_settled),
                None => self.admit::<M>(InputId::at(job - self.stations.len() - 1)),
            }
        }
    }

    /// Settles the earliest posts until one gives a job, and says whether the time was that job's own. It breaks
    /// off at the first that is past the limit.
    #[inline(always)]
    fn settle<M: Mode>(&mut self) -> ControlFlow<f64, (Job, bool)> {
        let (mut slot, mut time) = self.posts.first();
        loop {
            let (crew, choice) = self.floor.first_choice;
            // Members choose only when everything else at that instant has happened.
            if choice >= time * SAME_INSTANT || choice > self.reach.limit {
                if time > self.reach.limit {
                    return ControlFlow::Break(time.min(choice));
                }
                self.reach.settled = later(self.reach.settled, Posts::rounded_up(time));
                return ControlFlow::Continue((self.posters[slot], true));
            }
            self.reach.settled = later(self.reach.settled, choice);
            if let Some(station) = self
                .floor
                .choose::<M>(ResourceId::at(crew), &mut self.stations)
            {
                let own = &self.stations[station];
                if own.unknown == 0 && !own.pace.is_ordered {
                    return ControlFlow::Continue((Job::at(station.position()), false));
                }
                // All that it could do is post its time.
                self.posts.set(own.slot, own.dues[0].0);
                (slot, time) = self.posts.first();
            }
        }
    }

    /// All that a station can do whose parts go [onward](Pace::onward).
    #[inline(never)]
    fn pass_on<M: Mode>(&mut self, id: StationId, onward: InputId) {
        let own = &mut self.stations[id];
        let Ok([input, output]) = self
            .buffers
            .get_disjoint_mut([own.input.position(), onward.position()])
        else {
            return;
        };
        match (own.pace.is_passing & !M::OPERATIONS, own.pace.counts_cycles) {
            (true, false) => pass_parts::<false>(own, input, output, &self.reach),
            (true, true) => pass_parts::<true>(own, input, output, &self.reach),
            (false, _) => {
                pass_parts_in_steps::<M>(own, input, output, &self.reach, &mut self.floor)
            }
        }
        let (is_full, next) = (!output.has_room(), output.taker);
        self.posts.set(
            own.slot,
            f64::from_bits(select_unpredictable(
                is_full,
                f64::INFINITY.to_bits(),
                own.dues[0].0.to_bits(),
            )),
        );
        (input.is_taker_waiting, output.is_sender_waiting) = (own.has_idle(), is_full);
        input.wake_sender(&mut self.jobs);
        output.wake_taker(&mut self.jobs);
        if !M::OPERATIONS && own.has_idle() & input.has_parts(1) {
            self.start_with_care::<M>(id);
        } else if own.circuit.is_some() & (own.unknown == 0) & is_full {
            self.free_any_gridlock::<M>(next);
        }
    }

    /// Starts a cycle that the inner loop has left, since it may have a stop in it.
    #[inline(never)]
    fn start_with_care<M: Mode>(&mut self, id: StationId) {
        let own = &mut self.stations[id];
        let (mut nth, free) = own.take_idle();
        if !own.pace.counts_cycles {
            nth = own
                .machines
                .iter()
                .position(|it| !it.is_underway)
                .unwrap_or(0) as u64;
        }
        let start =
            self.floor
                .opening::<M>(own, free, later(self.buffers[own.input].take(1), free));
        self.floor.start::<M>(own, nth, None, start);
        own.look_ahead();
        self.jobs.wake(Job::at(id.position()));
    }

    #[inline(never)]
    fn work_simply<M: Mode>(&mut self, id: StationId, is_settled: bool) {
        self.work::<M, true>(id, is_settled);
    }

    #[inline(never)]
    fn work_in_full<M: Mode>(&mut self, id: StationId, is_settled: bool) {
        self.work::<M, false>(id, is_settled);
    }

    /// All that any station can do. `is_settled` says that the time which it posted has come.
    #[inline(always)]
    fn work<M: Mode, const SIMPLE: bool>(&mut self, id: StationId, mut is_settled: bool) {
        loop {
            while self.can_start::<M, SIMPLE>(id) {
                self.start::<M, SIMPLE>(id);
            }
            let own = &mut self.stations[id];
            let (due, mask) = (own.dues[0], own.mask);
            let (at, time) = (
                MachineAt {
                    station: id,
                    nth: due.machine(mask),
                },
                due.time(mask),
            );

            let is_leaving = own.machine(at.nth).is_leaving;
            let safe = select_unpredictable(
                own.pace.is_ordered,
                self.reach.settled,
                self.reach.with_unknown(own.unknown),
            );
            if !(is_settled | ((is_leaving | !own.pace.is_ordered) & (time <= safe))) {
                self.posts.set(own.slot, time);
                if own.circuit.is_some() & (own.held == own.machines.len()) {
                    self.free_any_gridlock::<M>(id);
                }
                return;
            }
            is_settled = false;
            own.unschedule_first();
            let (finish, free) = match is_leaving {
                true => {
                    own.machine(at.nth).is_leaving = false;
                    (own.machine(at.nth).finish, Some(time))
                }
                false => (time, self.finish::<M, SIMPLE>(at, time)),
            };
            if let Some(free) = free {
                self.release::<M, SIMPLE>(at, finish, free);
            }
        }
    }

    /// Whether a station has an idle machine, and knows when each input will have a cycle's parts.
    #[inline(always)]
    fn can_start<M: Mode, const SIMPLE: bool>(&mut self, id: StationId) -> bool {
        if !SIMPLE && self.stations[id].takes_returns {
            self.offer_new_part::<M>(id);
        }
        let own = &self.stations[id];
        let mut has_parts = |input: InputId| {
            let buffer = &mut self.buffers[input];
            buffer.is_taker_waiting = own.has_idle();
            buffer.has_parts(if SIMPLE { 1 } else { buffer.takes })
        };
        let of_own = own.has_idle() & has_parts(own.input);
        if SIMPLE {
            of_own
        } else {
            own.other_inputs
                .iter()
                .fold(of_own, |all, &it| all & has_parts(it))
        }
    }

    /// A station that is never starved takes room for a new part only when none that has come back is there.
    #[inline(never)]
    fn offer_new_part<M: Mode>(&mut self, id: StationId) {
        let own = &self.stations[id];
        let buffer = &mut self.buffers[own.input];
        if own.has_idle() && !buffer.has_parts(1) && buffer.held.is_empty() && buffer.has_room() {
            buffer.new_parts += 1;
            self.enter::<M, false>(own.input, own.free_for(own.started).0, Part::default());
        }
    }

    #[inline(always)]
    fn start<M: Mode, const SIMPLE: bool>(&mut self, id: StationId) {
        let own = &mut self.stations[id];
        let (nth, free) = own.take_idle();
        let mut start = free;
        if SIMPLE {
            start = later(self.buffers[own.input].take(1), free);
        } else {
            for &input in [own.input].iter().chain(&own.other_inputs) {
                let buffer = &mut self.buffers[input];
                let ready = buffer.take(buffer.takes);
                start = if buffer.is_endless() {
                    start
                } else {
                    later(start, ready)
                };
            }
        }
        start = self.floor.opening::<M>(own, free, start);
        let product = if M::OPERATIONS && !SIMPLE {
            self.pick_parts::<M>(id, nth, start)
        } else {
            None
        };
        self.floor
            .start::<M>(&mut self.stations[id], nth, product, start);
    }

    /// Gives a machine the parts that it has just taken. The first of them says which product its cycle is for.
    #[inline(always)]
    fn pick_parts<M: Mode>(&mut self, id: StationId, nth: u64, start: f64) -> Option<ProductId> {
        let (own, parts) = (&self.stations[id], self.parts.as_mut()?);
        let (machine, now) = (
            own.machine_id(nth),
            self.floor.dials.reading::<M>(LINE_CLOCK, start),
        );
        for &input in [own.input].iter().chain(&own.other_inputs) {
            let buffer = &self.buffers[input];
            for nth in 0..buffer.takes {
                let waiting =
                    || (buffer.entered - buffer.taken) as usize + (buffer.takes - nth) as usize;
                let part = buffer
                    .of_parts
                    .map(|it| parts.take(it, waiting()))
                    .unwrap_or_default();
                if input == own.input {
                    let part = if id == FIRST {
                        parts.started(part, now)
                    } else {
                        part
                    };
                    parts.load(machine, nth, part, buffer.takes == own.makes);
                }
            }
        }
        parts.made(machine, 0).product
    }

    /// A part that is there from `since` on takes the next place of a buffer. Gives the time that it enters.
    #[inline(always)]
    fn enter<M: Mode, const SIMPLE: bool>(&mut self, to: InputId, since: f64, part: Part) -> f64 {
        let buffer = &mut self.buffers[to];
        let time = buffer.enter::<M>(since, &mut self.floor.dials);
        buffer.wake_taker(&mut self.jobs);
        if M::OPERATIONS
            && !SIMPLE
            && let Some(parts) = &mut self.parts
        {
            match buffer.of_parts {
                Some(id) => parts.enter(id, part),
                None => self.leave::<M>(part, time),
            }
        }
        time
    }

    #[inline(always)]
    fn leave<M: Mode>(&mut self, part: Part, time: f64) {
        if let Some(product) = part.product.filter(|_| M::OPERATIONS) {
            let sums = &mut self.sums.products[product];
            sums.good += 1.0;
            sums.lead_times += self.floor.dials.reading::<M>(LINE_CLOCK, time) - part.entered;
        }
    }

    /// A machine's cycle ends, and each part that it made goes its way or is held. Gives the time that the
    /// machine falls free, if it is to be released at once.
    #[inline(always)]
    fn finish<M: Mode, const SIMPLE: bool>(&mut self, at: MachineAt, time: f64) -> Option<f64> {
        let own = &mut self.stations[at.station];
        own.cycles += 1;
        own.machine(at.nth).finish = time;
        let (id, own_input, mut emptied, mut holding) =
            (own.machine_id(at.nth), own.input, time, 0);
        for nth in 0..if SIMPLE { 1 } else { own.makes } {
            let (own, buffers) = (&mut self.stations[at.station], &self.buffers);
            let parts = self.parts.as_deref().filter(|_| M::OPERATIONS && !SIMPLE);
            let mut part = parts.map(|it| it.made(id, nth)).unwrap_or_default();
            let free_room = |to: BufferId| buffers[to.position()].free_room();
            let outcome = match M::OPERATIONS && !SIMPLE {
                true => own.draws.next_way::<true>(part.product, free_room),
                false => own.draws.next_way::<false>(None, free_room),
            };
            let destination = outcome.destination;
            part.product = part.product.filter(|_| !outcome.is_scrap);
            let has_departed = !outcome.is_scrap & (destination == own.draws.out);
            own.departed += u64::from(has_departed);
            if let Some(turnstile) = &mut self.turnstile
                && has_departed
            {
                turnstile.pass(time);
            }
            if let Some(way) = outcome.way {
                own.sums.chose(way);
            }
            match destination.buffer().map(InputId::from) {
                Some(to) if to == own_input => {
                    // It keeps its place, so its machine frees that first.
                    self.release_seldom::<M>(at, time, time);
                    self.enter_seldom::<M>(to, time, part);
                    return None;
                }
                Some(to) if buffers[to].has_room() & buffers[to].held.is_empty() => {
                    emptied = later(emptied, self.enter::<M, SIMPLE>(to, time, part));
                }
                None if destination == Destination::Out => {
                    if let Some(cards) = own.cards.filter(|_| !SIMPLE) {
                        self.buffers[cards].put(time);
                        self.buffers[cards].wake_taker(&mut self.jobs);
                    }
                    self.leave::<M>(part, time);
                }
                to => {
                    holding += 1;
                    own.machine(at.nth).destination = destination;
                    let held = Held {
                        machine: at,
                        destination,
                    };
                    match to {
                        Some(to) => {
                            own.awaited = to;
                            self.buffers[to].hold(held)
                        }
                        None => {
                            for lane in own.draws.awaited(destination).map(InputId::from) {
                                own.awaited = lane;
                                self.buffers[lane].hold(held)
                            }
                        }
                    }
                    if M::OPERATIONS
                        && let Some(parts) = &mut self.parts
                    {
                        parts.hold(id, destination, part);
                    }
                }
            }
        }
        let own = &mut self.stations[at.station];
        if holding == 0 {
            return own.emptied_at(at.nth, emptied, later(time, self.reach.settled));
        }
        own.held += 1;
        let machine = own.machine(at.nth);
        (machine.holding, machine.emptied) = (holding, emptied);
        None
    }

    /// A machine's last part has left, and the parts of its cycle give up their room.
    #[inline(always)]
    fn release<M: Mode, const SIMPLE: bool>(&mut self, at: MachineAt, finish: f64, time: f64) {
        let (own, dials) = (&mut self.stations[at.station], &mut self.floor.dials);
        own.release::<M>(at.nth, finish, time, dials);
        let mut free_places = |input: InputId| {
            let buffer = &mut self.buffers[input];
            buffer.free_places::<M>(if SIMPLE { 1 } else { buffer.takes }, time, dials);
            buffer.wake_sender(&mut self.jobs);
        };
        if SIMPLE {
            free_places(own.input);
        } else {
            [own.input]
                .iter()
                .chain(&own.other_inputs)
                .copied()
                .for_each(free_places);
        }
    }

    #[inline(never)]
    fn release_seldom<M: Mode>(&mut self, at: MachineAt, finish: f64, time: f64) {
        self.release::<M, false>(at, finish, time);
    }

    #[inline(never)]
    fn enter_seldom<M: Mode>(&mut self, to: InputId, since: f64, part: Part) {
        self.enter::<M, false>(to, since, part);
    }

    /// A held part is to enter a buffer, and so waits for no other. Gives the part.
    #[inline(always)]
    fn withdraw<M: Mode>(&mut self, held: Held, to: InputId) -> Part {
        let own = &mut self.stations[held.machine.station];
        if let Destination::AnyLane(_) = held.destination {
            for (way, lane) in own
                .draws
                .awaited(held.destination)
                .map(InputId::from)
                .enumerate()
            {
                match lane == to {
                    true => own.sums.chose(way),
                    false => self.buffers[lane].withdraw(held),
                }
            }
        }
        let parts = self.parts.as_deref_mut().filter(|_| M::OPERATIONS);
        let part = parts.map(|it| it.let_go(own.machine_id(held.machine.nth), held.destination));
        part.unwrap_or_default()
    }

    /// The parts that are held for a buffer take the room that it is known to have.
    #[inline(never)]
    fn admit<M: Mode>(&mut self, to: InputId) {
        while self.buffers[to].has_room()
            && let Some(held) = self.buffers[to].held.pop_front()
        {
            let (at, part) = (held.machine, self.withdraw::<M>(held, to));
            let since = self.stations[at.station].machine(at.nth).finish;
            let entered = self.enter::<M, false>(to, since, part);
            let own = &mut self.stations[at.station];
            let machine = own.machine(at.nth);
            (machine.holding, machine.emptied) =
                (machine.holding - 1, later(machine.emptied, entered));
            if machine.holding == 0 {
                let emptied = machine.emptied;
                own.held -= 1;
                if let Some(free) = own.emptied_at(at.nth, emptied, self.reach.settled) {
                    match own.pace.is_simple {
                        true => self.release::<M, true>(at, since, free),
                        false => self.release_seldom::<M>(at, since, free),
                    }
                }
                self.jobs.wake(Job::at(at.station.position()));
            }
        }
        let buffer = &mut self.buffers[to];
        let has_arrivals = to == FIRST_INPUT && self.arrivals.is_some();
        let (taker, is_awaited) = (buffer.taker, !buffer.held.is_empty());
        buffer.is_sender_waiting = is_awaited | (has_arrivals & !buffer.has_room());
        self.jobs.wake_if(
            Job::at(self.stations.len()),
            has_arrivals & buffer.has_room(),
        );
        if is_awaited & self.stations[taker].circuit.is_some() {
            self.free_any_gridlock::<M>(taker);
        }
    }

    /// Arrivals enter while it is known when there is room. Those before that are lost.
    #[inline(never)]
    fn arrive<M: Mode>(&mut self, mut is_settled: bool) {
        let clock = self.stations[FIRST].clock;
        let post = loop {
            let (buffer, dials) = (&mut self.buffers[FIRST_INPUT], &mut self.floor.dials);
            let is_full = !buffer.has_room() | !buffer.held.is_empty();
            buffer.is_sender_waiting = is_full;
            let Some(own) = self.arrivals.as_mut().filter(|_| !is_full) else {
                break f64::INFINITY;
            };
            let room_at = buffer.room_at();
            while own.next < room_at * SAME_INSTANT {
                // The gaps run in the first station's hours.
                let next = dials.reading::<M>(clock, own.next) + own.gaps.next_time();
                let skipped = skippable(dials.reading::<M>(clock, room_at) - next, &own.gap);
                own.next = match is_lost_in_rounding(&own.gap, own.next) {
                    true => room_at,
                    false => dials.moment::<M>(clock, next + skipped * own.gap.mean(), false),
                };
                self.sums.arrived += 1.0 + skipped;
                self.sums.lost += 1.0 + skipped;
                is_settled = false;
            }
            let time = later(own.next, room_at);
            if time > self.reach.limit || (own.is_ordered && !std::mem::take(&mut is_settled)) {
                break time;
            }
            own.next = dials.end_of::<M>(clock, time, own.gaps.next_time());
            self.sums.arrived += 1.0;
            let entered = dials.reading::<M>(LINE_CLOCK, time);
            self.enter::<M, false>(
                FIRST_INPUT,
                time,
                Part {
                    product: None,
                    entered,
                },
            );
        };
        self.posts.set(self.stations.len(), post);
    }

    #[inline(never)]
    fn free_any_gridlock<M: Mode>(&mut self, station: StationId) {
        let known = Known {
            stations: &self.stations,
            buffers: &self.buffers,
        };
        if known.may_be_gridlocked(station) {
            self.swap_if_gridlocked::<M>(station);
        }
    }

    /// A gridlock is freed as the last of its machines blocks: the parts of one ring all move on at once.
    #[inline(never)]
    fn swap_if_gridlocked<M: Mode>(&mut self, station: StationId) {
        let known = Known {
            stations: &self.stations,
            buffers: &self.buffers,
        };
        let stuck = known.gridlock_at(station).into_iter().flatten();
        let by_age = |a: &_, b: &_| known.blocked_since(*a).total_cmp(&known.blocked_since(*b));
        let Some(last) = stuck.flat_map(|it| known.machines(it)).max_by(by_age) else {
            return;
        };
        let time = known.blocked_since(last);
        let ring = known.ring_from(last.station).into_iter();
        let ring = Vec::from_iter(
            ring.filter_map(|at| Some((at, known.awaited(at).next()?, known.blocked_since(at)))),
        );
        self.sums.gridlocks += 1.0;
        let mut moving = Vec::new();
        for (mut at, to, since) in ring {
            let own = &mut self.stations[at.station];

            let mut part = Part::default();
            if own.pace.onward.is_some() {
                at.nth = own.dues[0].machine(own.mask);
                own.unschedule_first();
                own.cycles += 1;
            } else {
                own.held -= 1;
                own.machine(at.nth).holding = 0;
                let held = Held {
                    machine: at,
                    destination: own.machine(at.nth).destination,
                };
                self.buffers[to].withdraw(held);
                part = self.withdraw::<M>(held, to);
            }
            self.release_seldom::<M>(at, since, time);
            self.jobs.wake(Job::at(at.station.position()));
            moving.push((to, part));
        }
        for (to, part) in moving {
            self.buffers[to].found_full += 1;
            self.enter_seldom::<M>(to, time, part);
        }
    }
}
