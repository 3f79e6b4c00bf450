//! Which engine runs a model, and what it costs.

use std::mem::discriminant;
use std::sync::Arc;

use super::ahead::AheadRun;
use super::engine::Engine;
use super::events::EventRun;
use super::prices;
use super::recursion::{Chains, Recursion};
use super::scalar::Scalar;
use super::streams::{Samplers, Streams};
use super::vector::WIDTH;
use crate::effort::Effort;
use crate::line::{Allocation, Feature};
use crate::model::{Model, with_exact_ties};
use crate::tuning::cost;

/// Engines in a group: where each is one replication, and where a whole vector counts as one replication.
const SCALAR_ENGINES: u64 = 4;
const SCRAP_SHARING_ENGINES: u64 = 2;

enum Kind {
    Recursion(Arc<Chains>),
    Ahead,
    Events,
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
        let chains =
            Chains::of(model).filter(|it| allocations.iter().all(|one| it.can_run(model, one)));
        match chains {
            Some(chains) if !(model.is_steady() && can_tie(model)) => Self {
                model,
                kind: Kind::Recursion(chains.into()),
            },
            _ => Self::part_by_part(model, places),
        }
    }

    /// The faster of the engines that run one replication at a time, for allocations of up to so many places.
    pub fn part_by_part(model: &'a Model, places: u64) -> Self {
        // With no randomness, the order of ties can decide how a line settles, and only the event engine has all of it.
        // Only that can start a series with full buffers, too.
        let runs_ahead = !model.is_steady() && !model.is_series && AheadRun::suits(model, places);
        Self {
            model,
            kind: if runs_ahead {
                Kind::Ahead
            } else {
                Kind::Events
            },
        }
    }

    /// Whether it is the same engine as another.
    pub fn is_like(&self, other: &Self) -> bool {
        discriminant(&self.kind) == discriminant(&other.kind)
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

    /// Whether it runs in vectors, and so five to thirty times faster than part by part.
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
            Kind::Ahead | Kind::Events => SCALAR_ENGINES,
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
        match self.kind {
            Kind::Recursion(_) => prices::in_vectors(self.model),
            Kind::Ahead => prices::running_ahead(self.model),
            Kind::Events => prices::by_events(self.model),
        }
    }

    /// The share of that cost which the throughput alone takes.
    pub fn throughput_share(&self) -> f64 {
        match self.kind {
            Kind::Recursion(_) if self.model.is_series => cost::SERIES_THROUGHPUT_SHARE,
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
