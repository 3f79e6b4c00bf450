//! Which engine runs a model, and what it costs.

use std::sync::Arc;

use super::ahead::AheadRun;
use super::engine::Engine;
use super::events::EventRun;
use super::recursion::{Chains, Recursion};
use super::scalar::Scalar;
use super::streams::{Samplers, Streams};
use super::vector::WIDTH;
use crate::effort::Effort;
use crate::line::{Allocation, Feature};
use crate::model::{CompiledBuffer, CompiledOperation, CompiledStation, Model, with_exact_ties};
use crate::tuning::cost;

/// Engines in a group: event by event, and where a whole vector counts as one replication.
const EVENT_ENGINES: u64 = 4;
const SCRAP_SHARING_ENGINES: u64 = 2;

enum Kind {
    Recursion(Arc<Chains>),
    Ahead,
    Events,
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

/// Whether the order of two things at one instant can change the figures of a line whose parts all take one way.
fn can_tie(model: &Model) -> bool {
    model.has_operations || model.closed_loop.is_some() || model.has(Feature::ScheduledStops)
}

/// The fastest engine for a model. Engines come in groups, which is what runs are sized in.
pub struct Kernel<'a> {
    model: &'a Model,
    kind: Kind,
}

impl<'a> Kernel<'a> {
    /// The one that can run all these allocations.
    pub fn of(model: &'a Model, allocations: &[Allocation]) -> Self {
        let places = allocations
            .iter()
            .map(|it| it.total_places())
            .max()
            .unwrap_or(0);
        // With no randomness, the order of ties can decide how a line settles. Only the event engine has all of it.
        let is_decided_by_ties = model.is_steady() && !model.is_series;
        let chains =
            Chains::of(model).filter(|it| allocations.iter().all(|one| it.can_run(model, one)));
        let kind = match chains {
            Some(chains) if !(is_decided_by_ties && can_tie(model)) => {
                Kind::Recursion(chains.into())
            }
            _ if !model.is_series && !is_decided_by_ties && AheadRun::suits(model, places) => {
                Kind::Ahead
            }
            _ => Kind::Events,
        };
        Self { model, kind }
    }

    pub fn for_one(model: &'a Model, allocation: &Allocation) -> Self {
        Self::of(model, std::slice::from_ref(allocation))
    }

    /// The engine that takes any line.
    pub fn by_events(model: &'a Model) -> Self {
        Self {
            model,
            kind: Kind::Events,
        }
    }

    /// Whether it runs in vectors, and so some thirty times faster than event by event.
    pub fn is_fast(&self) -> bool {
        self.width() > 1
    }

    /// The replications that one engine runs.
    pub fn width(&self) -> u64 {
        match self.kind {
            Kind::Recursion(_) => WIDTH as u64,
            Kind::Ahead | Kind::Events => 1,
        }
    }

    fn shares_scrap(&self) -> bool {
        self.is_fast() && Recursion::shares_scrap(self.model)
    }

    pub fn engines_in_a_group(&self) -> u64 {
        match self.kind {
            Kind::Ahead | Kind::Events => EVENT_ENGINES,
            _ if self.shares_scrap() => SCRAP_SHARING_ENGINES,
            Kind::Recursion(_) => 1,
        }
    }

    /// The groups that give so many independent replications.
    pub fn groups_for(&self, replications: u64) -> u64 {
        let of_an_engine = if self.shares_scrap() { 1 } else { self.width() };
        replications.div_ceil(of_an_engine * self.engines_in_a_group())
    }

    /// The groups that give 16 independent replications, or 8 where vectors share their scrap.
    pub fn least_groups(&self) -> u64 {
        self.groups_for(if self.shares_scrap() { 8 } else { 16 })
    }

    /// An engine runs a whole number of these steps.
    pub fn stride(&self) -> u64 {
        match &self.kind {
            Kind::Recursion(chains) => chains.round,
            Kind::Ahead | Kind::Events => 1,
        }
    }

    /// The cost of one step of one replication, with everything observed.
    pub fn cost_per_part(&self) -> Effort {
        let model = self.model;
        let stations = model.stations.len() as f64;
        let slowdown = (stations / cost::CACHED_STATIONS).clamp(1.0, cost::MOST_SLOWDOWN);
        match &self.kind {
            Kind::Recursion(_) if model.is_series => {
                let machines: u32 = model.stations.iter().map(|it| it.machines).sum();
                cost::SERIES_STATION * stations * slowdown
                    + cost::SERIES_MACHINE * f64::from(machines)
                    + cost::SERIES_ARRIVAL * f64::from(model.arrivals.is_some())
            }
            Kind::Recursion(_) => cost::TREE_MOVE * slowdown * stations,
            Kind::Events if model.is_series => cost::SERIES_EVENT * stations,
            Kind::Ahead | Kind::Events => {
                let events = |station: &CompiledStation| {
                    let rides = model.buffers[station.buffer()].written.is_conveyor();
                    let further = cost::MADE_PART_SHARE * f64::from(station.makes - 1);
                    let steps = |it: &CompiledOperation| {
                        usize::from(it.load > 0.0) + usize::from(it.unload > 0.0)
                    };
                    let handling = station.operations.iter().map(steps).max().unwrap_or(0) as f64;
                    let calls = station.operator.map_or(0.0, |_| handling.max(1.0));
                    let of_operations = f64::from(model.has_operations) * cost::OPERATION_SHARE
                        + cost::STEP_SHARE * (handling + calls);
                    station.cycles_at_ceiling
                        * (1.0 + further + cost::RIDE_SHARE * f64::from(rides) + of_operations)
                };
                let events: f64 = model.stations.iter().map(events).sum();
                cost::LAYOUT_EVENT * events * overproduction(model) / model.meter.steps_per_time
            }
        }
    }

    /// The share of that cost which the throughput alone takes.
    pub fn throughput_share(&self) -> f64 {
        match self.kind {
            Kind::Recursion(_) => cost::THROUGHPUT_SHARE,
            Kind::Ahead | Kind::Events => 1.0,
        }
    }

    /// So many engines, each of which starts every allocation from rest.
    pub fn engines(
        &self,
        allocations: &[Allocation],
        count: u64,
        samplers: &Samplers,
        seed: u64,
    ) -> Vec<Box<dyn Engine>> {
        let tied = (!self.is_fast() || can_tie(self.model)).then(|| with_exact_ties(self.model));
        let model = tied.as_deref().unwrap_or(self.model);
        let engine = |number| -> Box<dyn Engine> {
            let streams = &Streams::of_replication(samplers, seed, number);
            match &self.kind {
                Kind::Recursion(chains) => {
                    Box::new(Recursion::new(model, chains, allocations, streams))
                }
                Kind::Ahead => Box::new(Scalar::<AheadRun>::new(model, allocations, streams)),
                Kind::Events => Box::new(Scalar::<EventRun>::new(model, allocations, streams)),
            }
        };
        (0..count).map(engine).collect()
    }
}
