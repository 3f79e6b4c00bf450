//! What a line makes of each product.

use serde::Serialize;

use super::flow::Flow;
use crate::line::Line;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ProductPerformance {
    pub name: String,
    pub throughput: f64,
    /// `None` for a product of which no good part left.
    pub cycle_time: Option<f64>,
    /// The station that would have most to do if this product were made alone.
    pub bottleneck: Option<String>,
}

fn bottleneck_alone(line: &Line, cycles: &[f64], product: usize) -> Option<String> {
    let load = |index: usize| {
        let station = &line.stations[index];
        let operation = station.operation(Some(product));
        let time = station.completion_of(operation).m1;
        let by_hand = operation.handling() == 0.0;
        let hours = match line.operator_of(index).filter(|_| by_hand) {
            Some(crew) => line.in_own_hours(&line.hours_of(&line.crews[crew].timetable)),
            None => station.duty.hours.map_or(1.0, |it| it.own),
        };
        // A feeder works for the products that its assembly makes.
        let share = line.stations[line.layout.assembly_of(index)].duty.shares[product];
        cycles[index] * share * time / f64::from(station.machines) / hours
    };
    // Of equal stations, the first is named.
    let most = (0..cycles.len()).map(load).fold(0.0, f64::max);
    let first =
        (0..cycles.len()).find(|&index| most > 0.0 && load(index) >= most * (1.0 - SAME_LOAD))?;
    Some(line.stations[first].name.clone())
}

/// Loads within this share of each other differ only by the ends of a run.
const SAME_LOAD: f64 = 1e-4;

/// `cycle_time` is the line's, which holds for products that no station tells apart.
pub fn of(line: &Line, flow: &Flow, cycle_time: f64) -> Vec<ProductPerformance> {
    let entering = flow.entering(line);
    let measured = entering
        .values()
        .zip(&line.stations)
        .map(|(parts, it)| parts / f64::from(it.takes));
    // The stations before an unlimited buffer may make more than is ever used.
    let cycles = match line
        .unlimited_buffers()
        .next()
        .filter(|_| !line.mix.is_empty())
    {
        Some(_) => line.rates_at_ceiling().cycles,
        None => measured.collect(),
    };
    let counted = flow.operations().map(|it| &it.products);
    let all: f64 = counted.into_iter().flatten().map(|it| it.good).sum();
    let product = |index: usize| {
        let own = counted.map(|products| products[index]);
        let share = own
            .filter(|_| all > 0.0)
            .map_or(line.mix.shares[index], |it| it.good / all);
        ProductPerformance {
            name: line.mix.products[index].name.clone(),
            throughput: share * flow.throughput,
            cycle_time: Some(own.map_or(cycle_time, |it| it.lead_times / it.good))
                .filter(|time| share > 0.0 && time.is_finite()),
            bottleneck: bottleneck_alone(line, &cycles, index),
        }
    };
    (0..line.mix.products.len()).map(product).collect()
}
