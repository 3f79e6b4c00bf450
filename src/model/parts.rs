//! The stations, stops, buffers, crews, mix and loop of a model.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::ids::{ResourceId, StationId};
use super::{ClockId, ProductId};
use crate::line::{
    Buffer, BufferId, Change, Choice, Line, Mix, Moments, Route, Serves, Station, Stop, Supply,
    Time, Trigger,
};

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
    /// The working time between stops, where that is not exponential.
    pub gap: Option<Time>,
    pub changeovers: Option<Lengths>,
}

/// The mean lengths of a changeover.
#[derive(Clone, Debug)]
pub struct Lengths {
    pub usual: f64,
    pub by_pair: Arc<BTreeMap<Change, f64>>,
}

impl Lengths {
    pub fn of(&self, change: Change) -> f64 {
        self.by_pair.get(&change).copied().unwrap_or(self.usual)
    }
}

impl CompiledStop {
    pub fn of(stop: &Stop, resource: Option<ResourceId>, mix: &Mix) -> Self {
        let gap = stop.mtbf().filter(|_| stop.mtbf_scv != 1.0);
        Self {
            trigger: stop.trigger,
            repair: stop.repair.clone(),
            resource,
            kept: 1.0,
            gap: gap.and_then(|mtbf| Time::phase(mtbf, stop.mtbf_scv).ok()),
            changeovers: stop.changeovers.as_ref().map(|it| Lengths {
                usual: it.usual,
                by_pair: it.by_pair(mix).into(),
            }),
        }
    }

    /// Time under repair for each unit of time at work, for a machine with this mean cycle.
    pub fn down_per_work(&self, cycle: f64) -> f64 {
        self.repair.mean() * self.trigger.per_work(cycle)
    }
}

/// What a station does for some of the products.
#[derive(Clone, Debug)]
pub struct CompiledOperation {
    /// `None` for a skip.
    pub cycle: Option<Time>,
    pub scrap: f64,
    pub load: f64,
    pub unload: f64,
    pub route: Route,
}

impl CompiledOperation {
    /// Whether its parts take the roomiest of several ways.
    pub fn is_list(&self) -> bool {
        self.route.choice == Choice::Roomiest && self.route.ways.len() > 1
    }
}

/// Its cycle, scrap and route are those of all its products together.
#[derive(Clone, Debug)]
pub struct CompiledStation {
    pub id: StationId,
    /// Of the cycles that are no skips, which are `worked_share` of all.
    pub cycle: Time,
    pub worked_share: f64,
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
    /// Cycles in a unit of the line's time when never blocked or starved.
    pub(super) capacity: f64,
    /// Its own, and then one for each recipe.
    pub operations: Vec<CompiledOperation>,
    /// For each product, its place among those. Empty where there is no recipe.
    pub operation_of: Vec<u16>,
    pub operator: Option<ResourceId>,
    pub clock: ClockId,
    /// Its hours in a week, as a multiple of the line's.
    pub hours: f64,
}

impl CompiledStation {
    /// Its own buffer.
    pub fn buffer(&self) -> BufferId {
        self.inputs[0]
    }

    pub fn capacity(&self) -> f64 {
        self.capacity
    }

    /// The share of its capacity that is used at the line's ceiling.
    pub fn load(&self) -> f64 {
        self.cycles_at_ceiling / self.capacity()
    }

    /// The stops that come at random in working time.
    pub fn failures(&self) -> impl Iterator<Item = &CompiledStop> {
        self.stops.iter().filter(|it| it.trigger.mtbf().is_some())
    }

    /// The crews that it may call, some of them perhaps more than once.
    pub fn crews(&self) -> impl Iterator<Item = ResourceId> {
        self.stops
            .iter()
            .filter_map(|stop| stop.resource)
            .chain(self.operator)
    }

    /// The buffers that its good parts can enter.
    pub fn targets(&self) -> impl Iterator<Item = BufferId> {
        self.route.ways.iter().filter_map(|way| way.to)
    }

    /// Whether chance decides where its good parts go.
    pub fn draws_its_way(&self) -> bool {
        let draws = |route: &Route| route.choice == Choice::Drawn && route.ways.len() > 1;
        self.operations.iter().any(|it| draws(&it.route))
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
/// allocation has the count. Pallets are such cards, and so are those of CONWIP.
#[derive(Clone, Debug)]
pub struct Loop {
    /// Where the free cards wait. `None` where they take no room.
    pub entry: Option<BufferId>,
    /// Today's count, for an allocation that has none of its own.
    pub count: u32,
    /// For each station, whether its parts carry a card.
    pub carries: Vec<bool>,
}

#[derive(Clone, Debug)]
pub struct CompiledCrew {
    pub size: u32,
    pub walk: f64,
    pub serves: Serves,
    pub clock: ClockId,
    /// Its hours in a week, as a multiple of the line's.
    pub hours: f64,
}

/// The order in which lots are started.
#[derive(Clone, Debug)]
pub struct CompiledMix {
    /// For each product.
    pub lots: Vec<u32>,
    /// The product of each lot in turn. Where it is empty, each is drawn by `chances_so_far`.
    pub sequence: Vec<ProductId>,
    /// For each product, the chance that a lot is of it or of an earlier one.
    pub chances_so_far: Vec<f64>,
    /// Whether chance decides which lot comes next.
    pub is_drawn: bool,
    /// The parts in one round of the sequence, or from one lot of the rarest product to its next.
    pub round: f64,
    /// The most time by which the order of the lots puts a station ahead of its mean, or behind.
    pub swing: f64,
}

impl CompiledMix {
    pub fn of(line: &Line) -> Option<Self> {
        let mix = Some(&line.mix).filter(|mix| !mix.is_empty())?;
        let products = || 0..mix.products.len();
        let lots = Vec::from_iter(mix.products.iter().map(|it| it.lot));
        let all: f64 = products().map(|it| mix.lots_per_part(it)).sum();
        let chances = products().scan(0.0, |so_far, it| {
            *so_far += mix.lots_per_part(it) / all;
            Some(*so_far)
        });
        let made = || products().filter(|&it| mix.shares[it] > 0.0);
        let round = match mix.sequence.is_empty() {
            true => made()
                .map(|it| mix.lots_per_part(it).recip())
                .fold(1.0, f64::max),
            false => mix.sequence.iter().map(|&it| f64::from(lots[it])).sum(),
        };
        let swing_at = |station: &Station| {
            let mean = station.mean_of(|it| station.completion_of(it).m1);
            let of_parts = |product: usize| {
                let visits = station.duty.shares[product] / mix.shares[product];
                (visits * station.completion_of(station.operation(Some(product))).m1 - mean).abs()
            };
            let changeovers: f64 = station.duty.changeovers.iter().sum();
            let time = match mix.sequence.is_empty() {
                true => made()
                    .map(|it| f64::from(lots[it]) * (of_parts(it) + changeovers))
                    .fold(0.0, f64::max),
                false => {
                    round
                        * (made().map(|it| mix.shares[it] * of_parts(it)).sum::<f64>()
                            + changeovers)
                        / 2.0
                }
            };
            time / f64::from(station.machines)
        };
        Some(Self {
            sequence: mix.sequence.iter().copied().map(ProductId::at).collect(),
            chances_so_far: chances.collect(),
            is_drawn: mix.is_drawn(),
            round,
            swing: line.stations.iter().map(swing_at).fold(0.0, f64::max),
            lots,
        })
    }
}
