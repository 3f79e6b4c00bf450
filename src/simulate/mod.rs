//! The simulators. They take a [`Model`](crate::model::Model), some allocations and a seed, run for as
//! many steps as they are told, and give a [`Tally`] for each replication. How long to run, and what
//! the tallies mean, is for `experiment` to say.
//!
//! [`Kernel`] is the one place that picks an [`Engine`], and knows what each costs. `recursion` runs
//! the lines whose parts all take one way and call no crew, with eight replications in each vector. `ahead` runs
//! routes, crews and operators without a queue of events. `events` runs any line, and is the one that can be
//! watched and traced. The last two share the rules in `common`, and all three draw from `streams`.
//!
//! Two things always hold. A result depends on the seed alone, whatever the threads and the
//! processor. And each random stream belongs to one replication, one station and one purpose, so
//! variants of a line meet the same cycles, stops and scrap wherever they have not been changed.

mod ahead;
mod common;
mod engine;
mod events;
mod kernel;
mod prices;
mod recursion;
mod scalar;
pub mod streams;
pub mod tally;
#[cfg(test)]
mod tests;
pub mod vector;

pub use engine::Engine;
pub use events::{LiveRun, MachineCounts, Path, Presence, TimedRun, TracedRun};
pub use kernel::Kernel;
pub use recursion::{MOST_PLACES, Machines};
pub use streams::{Samplers, derived_seed};
pub use tally::Tally;
