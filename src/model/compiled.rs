//! The model, and how it is made from a line.

use super::ids::{ResourceId, StationId};
use super::meter::Meter;
use super::parts::{CompiledBuffer, CompiledStation, CompiledStop, Loop};
use crate::figures::scope::{Support, support};
use crate::line::{BufferId, Feature, Line, Moments, PerBuffer, Station, Time};

/// Rates of stops that differ by less than this share are the same but for rounding.
const SAME_RATE: f64 = 1e-9;

/// What a station is to the whole line.
#[derive(Clone, Copy, Debug)]
pub struct Influence {
    pub steps_per_cycle: f64,
    /// The most of its own lost time that the line can lose.
    pub load: f64,
}

#[derive(Clone, Debug)]
pub struct Model {
    /// What it was compiled from, for the names and totals of results. No engine reads it.
    pub line: Line,
    pub stations: Vec<CompiledStation>,
    pub buffers: PerBuffer<CompiledBuffer>,
    /// How many there are of each resource.
    pub resources: Vec<u32>,
    pub closed_loop: Option<Loop>,
    /// The gaps between arrivals at the first station.
    pub arrivals: Option<Time>,
    /// The stations, each before those that it leads to, but for ways back.
    pub flow_order: Vec<StationId>,
    /// The most good parts in a unit of time that any buffers allow.
    pub ceiling: f64,
    pub meter: Meter,
    /// Each part passes each station once, in file order, and waits for nothing but room.
    pub is_series: bool,
    /// Each station makes the same number of cycles for a good part, whatever the buffers.
    pub has_fixed_visits: bool,
    features: Vec<Feature>,
}

fn completion_by_chance(station: &Station) -> Moments {
    let mut station = station.clone();
    (station.stops).retain(|stop| stop.mtbf().is_some() || stop.repair.scv() > 0.0);
    station.completion()
}

impl Model {
    pub fn compile(line: &Line) -> Self {
        let layout = &line.layout;
        let rates = line.rates_at_ceiling();
        let station = |(index, (own, inputs)): (usize, (&Station, _))| CompiledStation {
            id: StationId::at(index),
            cycle: own.cycle.clone(),
            completion: own.completion(),
            completion_by_chance: completion_by_chance(own),
            machines: own.machines,
            makes: own.makes,
            scrap: own.scrap,
            stops: (own.all_stops())
                .map(|stop| CompiledStop::of(&stop, line.crew_for(&stop).map(ResourceId::at)))
                .collect(),
            inputs,
            route: layout.routes[index].clone(),
            circuit: layout.loops[index],
            cycles_at_ceiling: rates.cycles[index],
        };
        let stations = line.stations.iter().zip(layout.inputs()).enumerate();
        let stations = Vec::from_iter(stations.map(station));
        let buffer = |id: BufferId, senders: &Vec<usize>| CompiledBuffer {
            taker: StationId::at(line.station_after(id)),
            takes: line.takes(id),
            supply: layout.supply[id],
            senders: senders.iter().copied().map(StationId::at).collect(),
            room_on_machines: line.room(id, 0),
            written: *line.buffer(id),
        };
        let (is_series, has_fixed_visits) = (line.is_series(), layout.has_fixed_visits());
        Self {
            line: line.clone(),
            buffers: layout.senders().map(buffer),
            resources: line.crews.iter().map(|crew| crew.size).collect(),
            closed_loop: line.pallets.as_ref().map(|pallets| Loop {
                count: pallets.count,
                entry: line.buffer_before(0),
                carries: layout.on_pallets.clone(),
            }),
            arrivals: line.arrivals.clone(),
            flow_order: Vec::from_iter(layout.flow_order.iter().copied().map(StationId::at)),
            ceiling: rates.throughput,
            meter: match is_series {
                true => Meter::of_series(&stations, rates.slowest()),
                false => Meter::of_layout(&stations, &rates, has_fixed_visits),
            },
            stations,
            is_series,
            has_fixed_visits,
            features: line.features().map(|(_, feature)| feature).collect(),
        }
    }

    /// Keeps its random numbers in step with those of the model that it is a variant of. Cycles
    /// and repairs are in step by themselves. Failures come by working time, so they would strike
    /// other parts once a cycle or an `mtbf` had changed.
    pub(super) fn coupled_to(mut self, original: &Self) -> Self {
        if self.is_series == original.is_series {
            self.meter = (self.meter).like(original.meter, &self.stations, self.ceiling);
        }
        let per_cycle = |station: &CompiledStation, stop: &CompiledStop| {
            Some(station.cycle.mean() / stop.trigger.mtbf()?)
        };
        for (own, its) in self.stations.iter_mut().zip(&original.stations) {
            for (nth, its_stop) in its.stops.iter().enumerate().take(own.stops.len()) {
                let rates = per_cycle(own, &own.stops[nth]).zip(per_cycle(its, its_stop));
                if let Some((rate, its_rate)) = rates
                    && rate < its_rate * (1.0 - SAME_RATE)
                {
                    own.stops[nth].kept = rate / its_rate;
                }
            }
        }
        self
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether something holds of every feature that it has.
    pub fn is_all(&self, holds: fn(Support) -> bool) -> bool {
        self.features.iter().all(|&it| holds(support(it)))
    }

    /// Whether nothing in it is left to chance, so that it repeats itself.
    pub fn is_steady(&self) -> bool {
        let is_fixed = |time: &Time| time.scv() == 0.0;
        let is_regular = |station: &CompiledStation| {
            is_fixed(&station.cycle)
                && station.stops.iter().all(|stop| is_fixed(&stop.repair))
                && !station.draws_its_way()
        };
        self.is_all(|feature| !feature.is_random)
            && self.arrivals.iter().all(is_fixed)
            && self.stations.iter().all(is_regular)
    }

    /// Whether a station's parts carry the cards of a loop.
    pub fn is_on_loop(&self, station: StationId) -> bool {
        (self.closed_loop.as_ref()).is_some_and(|it| it.carries[station])
    }

    pub fn influence(&self, station: &CompiledStation) -> Influence {
        // The ceiling may leave a lane idle that the real line uses.
        let is_used = station.cycles_at_ceiling > 0.0;
        Influence {
            steps_per_cycle: match is_used && !self.is_series {
                true => self.meter.steps_per_time / station.cycles_at_ceiling,
                false => 1.0,
            },
            load: if is_used { station.load() } else { 1.0 },
        }
    }
}
