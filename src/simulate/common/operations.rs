//! A station's operations, ready to be drawn.

use std::sync::Arc;

use super::routing::{Routing, way_out};
use crate::line::Time;
use crate::model::{CompiledOperation, CompiledStation, Model, ProductId, ResourceId};
use crate::simulate::streams::{Sampler, Samplers};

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
