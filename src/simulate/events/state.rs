//! The buffers, stations, machines and resources of a line under way.

use std::collections::VecDeque;

use super::rules::Rules;
use crate::line::BufferId;
use crate::model::{ClockId, CompiledBuffer, CompiledStation, Model, StationId};
use crate::simulate::common::{Destination, Draws, MachineId, Task, Work};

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
    pub fn takes<R: Rules>(&self) -> u32 {
        if R::FULL { self.takes } else { 1 }
    }

    /// Makes ready the parts whose ride is over.
    #[inline(always)]
    pub fn end_rides(&mut self, now: f64) {
        while self.riding.front().is_some_and(|&there| there <= now) {
            self.riding.pop_front();
            self.ready += 1;
        }
    }

    /// The parts in it now. A free card is no part.
    pub fn level(&self) -> u32 {
        self.used - self.cards.as_ref().map_or(0, |cards| cards.free)
    }
}

pub struct StationState {
    pub draws: Draws,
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

    pub clock: ClockId,
    /// Its parts hold CONWIP cards.
    pub holds_cards: bool,
}

impl StationState {
    pub fn at_rest(model: &Model, station: &CompiledStation, draws: Draws) -> Self {
        Self {
            makes: station.makes,
            buffer: station.buffer(),
            feeds: station.inputs[1..].into(),
            first_machine: MachineId::default(),
            machines: station.machines,
            longest_starved: None,
            latest_starved: MachineId::default(),
            blocked_machines: 0,
            circuit: station.circuit,
            clock: station.clock,
            holds_cards: draws.out == Destination::Out && model.is_on_loop(station.id),
            draws,
        }
    }

    pub fn machine_ids(&self) -> impl Iterator<Item = MachineId> + use<> {
        let first = self.first_machine.position();
        (first..first + self.machines as usize).map(MachineId::at)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineState {
    Starved,
    Working,
    /// Its cycle is paused until the resource of its next step is free, and has come.
    Waiting,
    /// In a stop that is a step of its own. A folded repair counts as working.
    Stopped,
    Blocked,
}

pub struct Machine {
    pub station: StationId,
    pub state: MachineState,
    /// When it came into that state, on its station's clock.
    pub since: f64,
    pub work: Work,
    pub next_starved: Option<MachineId>,
    /// Made parts that have not left, and where the last of them goes.
    pub holding: u32,
    pub destination: Destination,
    /// What it waits for a member to do, or under the rules of operations does, and who has taken that on.
    pub task: Task,
    pub member: u32,
}

/// Things of one kind, of which a step takes one. The oldest call is served first.
pub struct Resource {
    pub free: u32,
    pub waiting: VecDeque<MachineId>,
}

impl MachineState {
    /// That of a machine which is at a task.
    #[inline(always)]
    pub fn at(task: Task) -> Self {
        match task {
            Task::Stop(_) => Self::Stopped,
            Task::Load | Task::Run | Task::Unload => Self::Working,
        }
    }
}
