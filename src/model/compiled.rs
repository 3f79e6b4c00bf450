//! The model, and how it is made from a line.

use std::sync::Arc;

use super::ClockId;
use super::clock::{Clock, repeats_in_a_week};
use super::ids::{ResourceId, StationId};
use super::meter::Meter;
use super::parts::{
    CompiledBuffer, CompiledCrew, CompiledMix, CompiledOperation, CompiledStation, CompiledStop,
    Loop,
};
use crate::figures::scope::{Support, support};
use crate::line::limits::MAX_SCV;
use crate::line::{
    BufferId, CardKind, Crew, Demand, Feature, Hours, Line, Moments, Operation, PerBuffer, Periods,
    Station, Time, TimeUnit, Timetable,
};

/// Rates of stops that differ by less than this share are the same but for rounding.
const SAME_RATE: f64 = 1e-9;

/// A station that parts skip more often than this counts as working on this share of them.
pub const LEAST_WORKED: f64 = 1e-4;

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
    /// For each resource.
    pub crews: Vec<CompiledCrew>,
    /// The line's own comes first. Where all keep its hours, it is the only one, and never stops.
    pub clocks: Vec<Clock>,
    pub mix: Option<Arc<CompiledMix>>,
    pub closed_loop: Option<Loop>,
    /// The gaps between arrivals at the first station.
    pub arrivals: Option<Time>,
    /// The stations, each before those that it leads to, but for ways back.
    pub flow_order: Vec<StationId>,
    /// The most good parts in a unit of time that any buffers allow.
    pub ceiling: f64,
    /// Otherwise it is only close, and a run may pass it.
    pub is_ceiling_proved: bool,
    pub meter: Meter,
    /// Each part passes each station once, in file order, and waits for nothing but room.
    pub is_series: bool,
    /// Each station makes the same number of cycles for a good part, whatever the buffers.
    pub has_fixed_visits: bool,
    /// It is run by the rules of operations.
    pub has_operations: bool,
    /// Where it has some, the engines count the good parts of each.
    pub periods: Option<Arc<Periods>>,
    features: Vec<Feature>,
}

fn completion_by_chance(station: &Station) -> Moments {
    let mut station = station.clone();
    (station.stops).retain(|stop| stop.mtbf().is_some() || stop.repair.scv() > 0.0);
    station.duty.changeovers.clear();
    station.completion()
}

/// One time with the mean and the spread of all that a station's products take there.
fn pooled_cycle(station: &Station) -> Time {
    let worked = station
        .operations()
        .filter_map(|(share, it)| Some(it.cycle?.moments().with_chance(share)));
    let all = worked
        .fold(Moments::ZERO, Moments::or)
        .with_chance(station.worked_share().recip());
    let pooled =
        (!station.recipes.is_empty()).then(|| Time::phase(all.m1, all.scv().min(MAX_SCV)).ok());
    pooled.flatten().unwrap_or_else(|| station.cycle.clone())
}

fn operations(line: &Line, index: usize) -> Vec<CompiledOperation> {
    let station = &line.stations[index];
    let compiled = |product: Option<usize>| {
        let Operation {
            cycle,
            scrap,
            load,
            unload,
        } = station.operation(product);
        let route = product.map_or(&line.layout.own_routes[index], |it| {
            line.layout.route_of(index, it)
        });
        CompiledOperation {
            cycle: cycle.cloned(),
            scrap,
            load,
            unload,
            route: route.clone(),
        }
    };
    let products = station.recipes.iter().map(|recipe| Some(recipe.product));
    [None].into_iter().chain(products).map(compiled).collect()
}

fn operation_of(station: &Station, products: usize) -> Vec<u16> {
    let mut places = vec![
        0;
        if station.recipes.is_empty() {
            0
        } else {
            products
        }
    ];
    (station.recipes.iter().zip(1..)).for_each(|(recipe, place)| places[recipe.product] = place);
    places
}

/// The different hours that a line's stations and their crews keep, its own first.
struct AllHours<'a> {
    line: &'a Line,
    distinct: Vec<Hours>,
}

impl<'a> AllHours<'a> {
    fn of(line: &'a Line) -> Self {
        let mut distinct = vec![line.hours.clone()];
        for station in line.stations.iter().filter(|it| it.duty.hours.is_some()) {
            let of_crews = line
                .crews_at(station)
                .map(|crew| &line.crews[crew].timetable);
            for hours in of_crews
                .chain([&station.timetable])
                .map(|it| line.hours_of(it))
            {
                if !distinct.contains(&hours) {
                    distinct.push(hours);
                }
            }
        }
        Self { line, distinct }
    }

    /// A crew that nobody calls gets the line's.
    fn clock_of(&self, timetable: &Timetable) -> ClockId {
        let hours = self.line.hours_of(timetable);
        ClockId::at(
            self.distinct
                .iter()
                .position(|it| *it == hours)
                .unwrap_or(0),
        )
    }

    fn share_of(&self, timetable: &Timetable) -> f64 {
        self.line
            .in_own_hours(&self.distinct[self.clock_of(timetable)])
    }

    /// The seconds in the line's unit of time. `None` where all keep the same hours.
    fn unit(&self) -> Option<f64> {
        self.line
            .unit
            .filter(|_| self.distinct.len() > 1)
            .map(TimeUnit::seconds)
    }

    fn clocks(&self) -> Vec<Clock> {
        self.unit().map_or(vec![Clock::ALWAYS], |unit| {
            self.distinct.iter().map(|it| Clock::of(it, unit)).collect()
        })
    }

    /// The line's time after which they repeat.
    fn period(&self) -> Option<f64> {
        Some(self.line.hours.seconds() / self.unit()? / repeats_in_a_week(&self.distinct) as f64)
    }
}

impl Model {
    pub fn compile(line: &Line) -> Self {
        let layout = &line.layout;
        let rates = line.rates_at_ceiling();
        let hours = AllHours::of(line);
        let station = |(index, (own, inputs)): (usize, (&Station, _))| CompiledStation {
            id: StationId::at(index),
            cycle: pooled_cycle(own),
            worked_share: own.worked_share(),
            completion: own.completion(),
            completion_by_chance: completion_by_chance(own),
            machines: own.machines,
            makes: own.makes,
            scrap: own.mean_of(|it| it.scrap),
            stops: (own.all_stops())
                .map(|stop| {
                    CompiledStop::of(&stop, line.crew_for(&stop).map(ResourceId::at), &line.mix)
                })
                .collect(),
            inputs,
            route: layout.routes[index].clone(),
            circuit: layout.loops[index],
            cycles_at_ceiling: rates.cycles[index],
            capacity: own.capacity(),
            operations: operations(line, index),
            operation_of: operation_of(own, line.mix.products.len()),
            operator: line.operator_of(index).map(ResourceId::at),
            clock: hours.clock_of(&own.timetable),
            hours: hours.share_of(&own.timetable),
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
        let is_series = line.is_series();
        let sorts_products = layout.has_product_routes()
            || (!line.mix.is_empty() && line.stations.iter().any(|it| it.takes > 1));
        let has_fixed_visits = layout.has_fixed_visits()
            && !sorts_products
            && line.unlimited_buffers().next().is_none();
        let crew = |crew: &Crew| CompiledCrew {
            size: crew.size,
            walk: crew.walk,
            serves: crew.serves,
            clock: hours.clock_of(&crew.timetable),
            hours: hours.share_of(&crew.timetable),
        };
        Self {
            line: line.clone(),
            buffers: layout.senders().map(buffer),
            crews: line.crews.iter().map(crew).collect(),
            clocks: hours.clocks(),
            mix: CompiledMix::of(line).map(Arc::new),
            closed_loop: line.cards.as_ref().map(|cards| Loop {
                count: cards.count,
                entry: (cards.kind == CardKind::Pallets).then_some(line.buffer_before(0)),
                carries: match cards.kind {
                    CardKind::Pallets => layout.on_pallets.clone(),
                    CardKind::Conwip => layout.makes_output(),
                },
            }),
            is_ceiling_proved: line.is_ceiling_proved(),
            has_operations: line.has_operations(),
            arrivals: line.arrivals.clone(),
            flow_order: Vec::from_iter(layout.flow_order.iter().copied().map(StationId::at)),
            ceiling: rates.throughput,
            meter: match is_series {
                true => Meter::of_series(&stations, rates.slowest()),
                false => {
                    Meter::of_layout(&stations, &rates, has_fixed_visits).repeating(hours.period())
                }
            },
            stations,
            is_series,
            has_fixed_visits,
            periods: None,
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
            Some(station.cycle.mean() / stop.trigger.mtbf().filter(|_| stop.gap.is_none())?)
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

    /// The same model, whose runs also count the output of each period of a quota.
    pub fn counting(&self, demand: Demand) -> Self {
        let mut model = self.clone();
        (model.periods, model.line.demand) =
            (Some(Periods::of(&self.line, demand).into()), Some(demand));
        model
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
            (station.operations.iter()).all(|it| it.cycle.iter().all(is_fixed) && it.scrap == 0.0)
                && station.stops.iter().all(|stop| is_fixed(&stop.repair))
                && !station.draws_its_way()
        };
        self.is_all(|feature| !feature.is_random)
            && self.arrivals.iter().all(is_fixed)
            && !(self.has_operations && self.mix.as_ref().is_some_and(|mix| mix.is_drawn))
            && self.stations.iter().all(is_regular)
    }

    /// The stations in the order in which their steps end at one instant. The last goes first, and makes room.
    pub fn order_of_ties(&self) -> Vec<StationId> {
        match self.has_operations {
            true => self.stations.iter().rev().map(|it| it.id).collect(),
            false => self.flow_order.iter().rev().copied().collect(),
        }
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
                true => {
                    self.meter.steps_per_time
                        / station.cycles_at_ceiling
                        / station.worked_share.max(LEAST_WORKED)
                }
                false => 1.0,
            },
            load: if is_used { station.load() } else { 1.0 },
        }
    }
}
