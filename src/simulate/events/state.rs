//! The buffers, stations, machines and resources of a line under way.

use std::collections::VecDeque;

use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::line::{BufferId, Choice};
use crate::model::{CompiledBuffer, ResourceId, StationId, typed_id};
use crate::simulate::streams::Stream;

typed_id! {
    /// A machine, among those of all stations. It is also the machine's slot in the event queue.
    MachineId
}

/// Where a made part goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Buffer(BufferId),
    /// Out of the line, with a card to give back to this buffer.
    CardReturn(BufferId),
    /// To whichever way of its station's list first has room.
    AnyLane,
    Out,
}

impl Destination {
    /// The buffer that must have room first, where there is just one.
    #[inline(always)]
    pub fn buffer(self) -> Option<BufferId> {
        match self {
            Self::Buffer(to) | Self::CardReturn(to) => Some(to),
            Self::AnyLane | Self::Out => None,
        }
    }
}

/// Parts of one cycle that wait on their machine for room.
#[derive(Clone, Copy)]
pub struct Held {
    pub machine: MachineId,
    pub parts: u32,
    pub destination: Destination,
}

/// The cards of a loop that are in its entry buffer, or yet to enter it.
#[derive(Default)]
pub struct Cards {
    /// For each that no cycle has taken, in order, whether it is free of a part.
    pub is_free: VecDeque<bool>,
    pub free: u32,
    /// Those that the buffer has had no room for since the start.
    pub to_load: u32,
}

pub struct BufferState {
    pub taker: StationId,
    pub room: u32,
    takes: u32,
    /// The room in use.
    pub used: u32,
    /// Parts that a cycle can take now.
    pub ready: u32,
    pub is_endless: bool,
    pub ride: f64,
    /// When each riding part can be worked on.
    pub riding: VecDeque<f64>,
    /// The parts that wait to enter, the longest first.
    pub held: VecDeque<Held>,
    /// At the entry of a loop.
    pub cards: Option<Box<Cards>>,
}

impl BufferState {
    pub fn empty(buffer: &CompiledBuffer, places: u32) -> Self {
        Self {
            taker: buffer.taker,
            room: buffer.room(places),
            takes: buffer.takes,
            used: 0,
            ready: 0,
            is_endless: buffer.supply.is_endless(),
            ride: buffer.ride(if buffer.has_places() { places } else { 0 }),
            riding: VecDeque::new(),
            held: VecDeque::new(),
            cards: None,
        }
    }

    /// The parts that one cycle takes.
    #[inline(always)]
    pub fn takes<const FULL: bool>(&self) -> u32 {
        if FULL { self.takes } else { 1 }
    }

    /// The parts in it now. A free card is no part.
    pub fn level(&self) -> u32 {
        self.used - self.cards.as_ref().map_or(0, |cards| cards.free)
    }
}

/// Several ways on from one station.
pub struct Fork {
    pub choice: Choice,
    pub ways: Vec<Destination>,
    /// For each way but the last, the chance of it or an earlier one.
    pub chances_so_far: Vec<f64>,
}

pub struct StationState {
    /// Where good parts go, if there is no fork.
    pub onward: Destination,
    pub fork: Option<Box<Fork>>,
    /// Where scrap goes, and parts that are finished.
    pub out: Destination,
    pub scrap: f64,
    pub makes: u32,
    pub buffer: BufferId,
    pub feeds: Vec<BufferId>,
    pub first_machine: MachineId,
    pub machines: u32,
    /// The starved machines are a list, from the one that has waited longest.
    pub longest_starved: Option<MachineId>,
    pub latest_starved: MachineId,
    pub blocked_machines: u32,
    pub circuit: Option<usize>,
    pub for_routing: Scalar,
    pub times: Stream,
}

impl StationState {
    pub fn machine_ids(&self) -> impl Iterator<Item = MachineId> + use<> {
        let first = self.first_machine.position();
        (first..first + self.machines as usize).map(MachineId::at)
    }

    /// The buffers that a part waits for, which is blocked on its way to this destination.
    pub fn awaited(&self, destination: Destination) -> impl Iterator<Item = BufferId> {
        let list = (self.fork.iter()).filter(move |_| destination == Destination::AnyLane);
        let ways = list.flat_map(|fork| fork.ways.iter().copied());
        ways.chain([destination]).filter_map(Destination::buffer)
    }

    /// The buffer of the nth way of its list.
    pub fn lane(&self, way: usize) -> Option<BufferId> {
        match *self.fork.as_ref()?.ways.get(way)? {
            Destination::Buffer(to) => Some(to),
            _ => None,
        }
    }
}

/// A stretch of a cycle that nothing interrupts.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub time: f64,
    /// Which of the station's stops it is. `None` for the machine's own running.
    pub stop: Option<usize>,
    /// What it waits for, and then holds until it ends.
    pub resource: Option<ResourceId>,
}

/// A cycle of several steps, and how far a machine is through it. It has none for a cycle of one event.
#[derive(Default)]
pub struct Work {
    pub steps: Vec<Step>,
    done: usize,
}

impl Work {
    /// The step that the machine is at.
    #[inline(always)]
    pub fn step(&self) -> &Step {
        &self.steps[self.done]
    }

    /// Goes on to the next step. False if there is none, and the cycle is over.
    #[inline(always)]
    pub fn move_on(&mut self) -> bool {
        self.done += 1;
        if self.done == self.steps.len() {
            self.steps.clear();
            self.done = 0;
        }
        self.done > 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineState {
    Starved,
    Working,
    /// Its cycle is paused until the resource of its next step is free.
    Waiting,
    /// In a stop that is a step of its own. A folded repair counts as working.
    Stopped,
    Blocked,
}

pub struct Machine {
    pub station: StationId,
    pub state: MachineState,
    /// When it came into that state.
    pub since: f64,
    pub work: Work,
    pub next_starved: Option<MachineId>,
    /// Made parts that have not left, and where the last of them goes.
    pub holding: u32,
    pub destination: Destination,
    /// Its cycles begun, and the first that may begin with a stop.
    pub cycles: u64,
    pub next_due: u64,
}

/// Things of one kind, of which a step takes one. The oldest call is served first.
pub struct Resource {
    pub free: u32,
    pub waiting: VecDeque<MachineId>,
}
