//! What one step of one replication costs in each engine, with everything observed.

use crate::effort::Effort;
use crate::model::{CompiledBuffer, CompiledOperation, CompiledStation, Model};
use crate::tuning::cost;

fn one_if(holds: bool) -> f64 {
    holds.into()
}

/// Of all the cycles in a step, given the price of one at each station.
fn of_a_step(model: &Model, price: impl Fn(&CompiledStation) -> Effort) -> Effort {
    let each = model
        .stations
        .iter()
        .map(|it| it.cycles_at_ceiling * price(it));
    each.sum::<Effort>() / model.meter.steps_per_time
}

/// The loading and unloading in one of a station's cycles, and its calls for an operator.
fn steps_and_calls(station: &CompiledStation) -> (f64, f64) {
    let steps = |it: &CompiledOperation| one_if(it.load > 0.0) + one_if(it.unload > 0.0);
    let handling = station.operations.iter().map(steps).fold(0.0, f64::max);
    (
        handling,
        station.operator.map_or(0.0, |_| handling.max(1.0)),
    )
}

/// The stops in one of a station's cycles that are steps of their own, and not folded into its time.
fn stops_in_steps(model: &Model, station: &CompiledStation) -> f64 {
    let are_steps = model.has_operations || station.stops.iter().any(|it| it.resource.is_some());
    let cycle = station.cycle.mean();
    let stops = station.stops.iter().filter(|_| are_steps && cycle > 0.0);
    stops.map(|it| it.trigger.per_work(cycle) * cycle).sum()
}

fn has_recipes(model: &Model, station: &CompiledStation) -> bool {
    model.has_operations
        && (station.operations.len() > 1 || station.stops.iter().any(|it| it.gap.is_some()))
}

/// A cycle as a multiple of one that makes a single part.
fn with_further_parts(station: &CompiledStation) -> f64 {
    1.0 + cost::MADE_PART_SHARE * f64::from(station.makes - 1)
}

pub fn in_vectors(model: &Model) -> Effort {
    let stations = model.stations.len() as f64;
    let slowdown = (stations / cost::CACHED_STATIONS).clamp(1.0, cost::MOST_SLOWDOWN);
    let arrivals = cost::SERIES_ARRIVAL * one_if(model.arrivals.is_some());
    if model.is_series {
        let machines: u32 = model.stations.iter().map(|it| it.machines).sum();
        return cost::SERIES_STATION * stations * slowdown
            + cost::SERIES_MACHINE * f64::from(machines)
            + arrivals;
    }
    let price = |station: &CompiledStation| {
        cost::VECTOR_CYCLE * with_further_parts(station) * slowdown
            + cost::SERIES_MACHINE * f64::from(station.machines)
            + cost::VECTOR_STOP * (station.stops.len() as f64).min(cost::MOST_PRICED_STOPS)
            + cost::VECTOR_RECIPES * one_if(has_recipes(model, station))
            + cost::VECTOR_HOURS * one_if(model.clocks.len() > 1)
    };
    of_a_step(model, price) + arrivals
}

pub fn running_ahead(model: &Model) -> Effort {
    of_a_step(model, |station| {
        cost::AHEAD_CYCLE
            * (with_further_parts(station)
                + cost::AHEAD_OPERATION_SHARE * one_if(model.has_operations))
            + cost::AHEAD_CALL * steps_and_calls(station).1
            + cost::STOP_STEP * stops_in_steps(model, station)
            + cost::AHEAD_RECIPES * one_if(has_recipes(model, station))
    })
}

pub fn by_events(model: &Model) -> Effort {
    if model.is_series {
        return cost::SERIES_EVENT * model.stations.len() as f64;
    }
    let price = |station: &CompiledStation| {
        let (steps, calls) = steps_and_calls(station);
        let rides = one_if(model.buffers[station.buffer()].written.is_conveyor());
        let of_operations = cost::OPERATION_SHARE * one_if(model.has_operations)
            + cost::STEP_SHARE * (steps + calls);
        cost::LAYOUT_EVENT
            * (with_further_parts(station) + cost::RIDE_SHARE * rides + of_operations)
            + cost::STOP_STEP * stops_in_steps(model, station)
    };
    of_a_step(model, price) * overproduction(model)
}

/// How many times the ceiling's cycles the stations before an unlimited buffer may make.
fn overproduction(model: &Model) -> f64 {
    let unlimited = model.buffers.values().filter(|it| it.written.is_unlimited);
    let ahead = |buffer: &CompiledBuffer| {
        // Every station up to the source has its say, so the slowest sets the pace.
        let (mut most, mut before) = (0.0_f64, buffer.senders.first());
        for _ in 0..model.stations.len() {
            let Some(station) = before.map(|&it| &model.stations[it]) else {
                break;
            };
            most = most.max(station.load());
            before = model.buffers[station.buffer()].senders.first();
        }
        let arrivals = model
            .arrivals
            .as_ref()
            .map_or(0.0, |gap| gap.mean() * model.stations[0].cycles_at_ceiling);
        if most.max(arrivals) > 0.0 {
            most.max(arrivals).recip()
        } else {
            1.0
        }
    };
    unlimited.map(ahead).fold(1.0, f64::max)
}
