//! The stations, stops, buffers and loop of a model.

use super::ids::{ResourceId, StationId};
use crate::line::{Buffer, BufferId, Choice, Moments, Route, Stop, Supply, Time, Trigger};

/// One kind of stop.
#[derive(Clone, Debug)]
pub struct CompiledStop {
    pub trigger: Trigger,
    pub repair: Time,
    /// What must be free before the repair can begin.
    pub resource: Option<ResourceId>,
    /// Random stops are drawn more often than they come, and this share of them is kept. A variant
    /// with fewer stops than the original thus has them at the very same parts.
    pub kept: f64,
}

impl CompiledStop {
    pub fn of(stop: &Stop, resource: Option<ResourceId>) -> Self {
        Self {
            trigger: stop.trigger,
            repair: stop.repair.clone(),
            resource,
            kept: 1.0,
        }
    }

    /// Time under repair for each unit of time at work, for a machine with this mean cycle.
    pub fn down_per_work(&self, cycle: f64) -> f64 {
        self.repair.mean() * self.trigger.per_work(cycle)
    }
}

#[derive(Clone, Debug)]
pub struct CompiledStation {
    pub id: StationId,
    pub cycle: Time,
    /// A machine's time for one cycle, repairs included.
    pub completion: Moments,
    /// The same without the counted stops of fixed length, which are a rhythm and no chance.
    pub completion_by_chance: Moments,
    pub machines: u32,
    pub makes: u32,
    pub scrap: f64,
    /// In the order that results list them.
    pub stops: Vec<CompiledStop>,
    /// Its own buffer, and then those that feed it.
    pub inputs: Vec<BufferId>,
    pub route: Route,
    /// Stations among which parts or cards can go round share a number. Only they can gridlock.
    pub circuit: Option<usize>,
    /// Its cycles in a unit of time, when the line runs at its ceiling.
    pub cycles_at_ceiling: f64,
}

impl CompiledStation {
    /// Its own buffer.
    pub fn buffer(&self) -> BufferId {
        self.inputs[0]
    }

    /// Cycles in a unit of time when never blocked or starved.
    pub fn capacity(&self) -> f64 {
        f64::from(self.machines) / self.completion.m1
    }

    /// The share of its capacity that is used at the line's ceiling.
    pub fn load(&self) -> f64 {
        self.cycles_at_ceiling / self.capacity()
    }

    /// The stops that come at random in working time.
    pub fn failures(&self) -> impl Iterator<Item = &CompiledStop> {
        self.stops.iter().filter(|it| it.trigger.mtbf().is_some())
    }

    /// The buffers that its good parts can enter.
    pub fn targets(&self) -> impl Iterator<Item = BufferId> {
        self.route.ways.iter().filter_map(|way| way.to)
    }

    /// Whether chance decides where its good parts go.
    pub fn draws_its_way(&self) -> bool {
        self.route.choice == Choice::Drawn && self.route.ways.len() > 1
    }
}

#[derive(Clone, Debug)]
pub struct CompiledBuffer {
    /// The station that takes from it, and the parts that one cycle takes.
    pub taker: StationId,
    pub takes: u32,
    pub supply: Supply,
    /// The stations that send it parts.
    pub senders: Vec<StationId>,
    /// The parts that it holds with no places, which are those on the machines.
    pub room_on_machines: u32,
    /// Its conveyor, and today's places.
    pub written: Buffer,
}

impl CompiledBuffer {
    /// False in front of a station that is never starved, where an allocation lists 0.
    pub fn has_places(&self) -> bool {
        self.supply != Supply::Endless
    }

    /// The parts that it holds with so many places, those on its machines included.
    pub fn room(&self, places: u32) -> u32 {
        self.room_on_machines + if self.has_places() { places } else { 0 }
    }

    /// The time from a part's entry until it can be worked on, with so many places.
    pub fn ride(&self, places: u32) -> f64 {
        self.written.ride(places)
    }
}

/// A fixed count of cards, of which a part needs one to enter and gives it back as it leaves. An
/// allocation has the count. Pallets are such cards.
#[derive(Clone, Debug)]
pub struct Loop {
    /// Where the free cards wait.
    pub entry: BufferId,
    /// Today's count, for an allocation that has none of its own.
    pub count: u32,
    /// For each station, whether its parts carry a card.
    pub carries: Vec<bool>,
}
