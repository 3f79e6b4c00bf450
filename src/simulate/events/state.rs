//! The buffers, stations, machines and resources of a line under way.

use std::collections::VecDeque;
use std::sync::Arc;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::rules::Rules;
use crate::line::{BufferId, Choice, Route, Time, Way};
use crate::model::{
    ClockId, CompiledBuffer, CompiledOperation, CompiledStation, CompiledStop, Model, ProductId,
    ResourceId, StationId, typed_id,
};
use crate::simulate::streams::{Purpose, Sampler, Samplers, Stream, Streams};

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
    /// To whichever way of a list first has room. The list is that of its station's nth operation.
    AnyLane(u16),
    Out,
}

impl Destination {
    /// The buffer that must have room first, where there is just one.
    #[inline(always)]
    pub fn buffer(self) -> Option<BufferId> {
        match self {
            Self::Buffer(to) | Self::CardReturn(to) => Some(to),
            Self::AnyLane(_) | Self::Out => None,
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

/// Several ways on from one station.
pub struct Fork {
    pub choice: Choice,
    pub ways: Vec<Destination>,
    /// For each way but the last, the chance of it or an earlier one.
    pub chances_so_far: Vec<f64>,
}

pub struct Routing {
    /// Where good parts go, if there is no fork.
    pub onward: Destination,
    pub fork: Option<Box<Fork>>,
    pub scrap: f64,
}

impl Routing {
    /// `out` is where a part goes that leaves the line.
    pub fn of(route: &Route, scrap: f64, out: Destination) -> Self {
        let destination = |way: &Way| way.to.map_or(out, Destination::Buffer);
        let ways = &route.ways;
        let chances = ways.iter().scan(0.0, |so_far, way| {
            *so_far += way.share;
            Some(*so_far)
        });
        let fork = (ways.len() > 1).then(|| Fork {
            choice: route.choice,
            ways: ways.iter().map(destination).collect(),
            chances_so_far: chances.take(ways.len() - 1).collect(),
        });
        Self {
            onward: destination(&ways[0]),
            fork: fork.map(Box::new),
            scrap,
        }
    }
}

/// What a station does for some of the products, ready to be drawn.
pub struct OperationState {
    /// `None` for a skip.
    pub cycle: Option<Sampler>,
    pub load: f64,
    pub unload: f64,
    /// The mean of its running, and of that with the repairs of its random stops.
    pub running: f64,
    pub usual_time: f64,
    pub routing: Routing,
}

/// What a station has under the rules of operations. All the runs of an engine share it.
#[derive(Default)]
pub struct Operations {
    pub all: Vec<OperationState>,
    /// For each product, its place among them. Empty where the first is for all.
    place_of: Vec<u16>,
    pub operator: Option<ResourceId>,
}

/// Where a station's scrap goes, and parts that are finished.
fn way_out(model: &Model, station: &CompiledStation) -> Destination {
    let entry = model.closed_loop.as_ref().and_then(|it| it.entry);
    entry
        .filter(|_| model.is_on_loop(station.id))
        .map_or(Destination::Out, Destination::CardReturn)
}

impl Operations {
    /// One for each station.
    pub fn of(model: &Model, samplers: &Samplers) -> Vec<Arc<Self>> {
        let of_station = |station: &CompiledStation| {
            let down: f64 = station
                .failures()
                .map(|it| it.down_per_work(station.cycle.mean()))
                .sum();
            let ready = |it: &CompiledOperation| {
                let running = it.cycle.as_ref().map_or(0.0, Time::mean);
                OperationState {
                    cycle: it.cycle.as_ref().map(|cycle| samplers.of(cycle)),
                    load: it.load,
                    unload: it.unload,
                    running,
                    usual_time: running * (1.0 + down),
                    routing: Routing::of(&it.route, it.scrap, way_out(model, station)),
                }
            };
            Arc::new(match model.has_operations {
                true => Self {
                    all: station.operations.iter().map(ready).collect(),
                    place_of: station.operation_of.clone(),
                    operator: station.operator,
                },
                false => Self::default(),
            })
        };
        model.stations.iter().map(of_station).collect()
    }

    #[inline(always)]
    pub fn place_of(&self, product: Option<ProductId>) -> u16 {
        product
            .and_then(|it| self.place_of.get(it.position()))
            .copied()
            .unwrap_or(0)
    }
}

pub struct StationState {
    /// Where the rules of operations do not hold.
    pub routing: Routing,
    /// Where scrap goes, and parts that are finished.
    pub out: Destination,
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
    pub operations: Arc<Operations>,
    /// Draws the cycles of its operations.
    pub for_cycles: Scalar,
    pub clock: ClockId,
    /// Its parts hold CONWIP cards.
    pub holds_cards: bool,
}

impl StationState {
    /// `folded` are the stops whose repairs are drawn with its cycles.
    pub fn at_rest(
        model: &Model,
        station: &CompiledStation,
        folded: &[CompiledStop],
        operations: Arc<Operations>,
        streams: &Streams,
    ) -> Self {
        let out = way_out(model, station);
        let random = |purpose| Scalar::seed_from_u64(streams.seed(station.id, purpose));
        Self {
            routing: Routing::of(&station.route, station.scrap, out),
            out,
            makes: station.makes,
            buffer: station.buffer(),
            feeds: station.inputs[1..].into(),
            first_machine: MachineId::default(),
            machines: station.machines,
            longest_starved: None,
            latest_starved: MachineId::default(),
            blocked_machines: 0,
            circuit: station.circuit,
            for_routing: random(Purpose::Routing),
            times: streams.cycles(station, folded),
            operations,
            for_cycles: random(Purpose::Cycles),
            clock: station.clock,
            holds_cards: out == Destination::Out && model.is_on_loop(station.id),
        }
    }

    /// The ways of the list that a part waits for. None for any other destination.
    fn lanes(&self, destination: Destination) -> &[Destination] {
        let Destination::AnyLane(nth) = destination else {
            return &[];
        };
        let routing = self
            .operations
            .all
            .get(usize::from(nth))
            .map_or(&self.routing, |it| &it.routing);
        routing.fork.as_ref().map_or(&[], |fork| &fork.ways)
    }

    pub fn machine_ids(&self) -> impl Iterator<Item = MachineId> + use<> {
        let first = self.first_machine.position();
        (first..first + self.machines as usize).map(MachineId::at)
    }

    /// The buffers that a part waits for, which is blocked on its way to this destination.
    pub fn awaited(&self, destination: Destination) -> impl Iterator<Item = BufferId> {
        self.lanes(destination)
            .iter()
            .copied()
            .chain([destination])
            .filter_map(Destination::buffer)
    }

    /// The buffer of the nth way of the list that a part waits for.
    pub fn lane(&self, destination: Destination, way: usize) -> Option<BufferId> {
        match *self.lanes(destination).get(way)? {
            Destination::Buffer(to) => Some(to),
            _ => None,
        }
    }
}

/// What a step is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Load,
    /// The machine's own running, or a cycle by hand.
    Run,
    Unload,
    /// The nth of the station's stops.
    Stop(u32),
}

impl Task {
    /// That of a machine which is at it.
    #[inline(always)]
    pub fn state(self) -> MachineState {
        match self {
            Self::Stop(_) => MachineState::Stopped,
            Self::Load | Self::Run | Self::Unload => MachineState::Working,
        }
    }
}

/// A stretch of a cycle that nothing interrupts.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub time: f64,
    pub task: Task,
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
    /// Its cycles begun, and the first that may begin with a stop.
    pub cycles: u64,
    pub next_due: u64,
    /// Under the rules of operations: what it does or waits for, the member who has taken that on, and
    /// the product of its last cycle.
    pub task: Task,
    pub member: u32,
    pub set_for: Option<ProductId>,
}

/// Things of one kind, of which a step takes one. The oldest call is served first.
pub struct Resource {
    pub free: u32,
    pub waiting: VecDeque<MachineId>,
}
