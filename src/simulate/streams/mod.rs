//! Random times, at a cost that does not depend on their distribution.
//!
//! `survival` makes a polygon of any distribution, and `pool` a shuffled list of equally likely
//! times from that. A [`Sampler`] draws from a pool. A [`Stream`] gives a station's times one by one,
//! and a [`VectorStream`] for eight replications at once, each with the repairs of its [`Hazard`] in
//! them. [`Streams`] gives every stream its seed.

mod hazard;
mod keys;
mod pool;
mod sampler;
mod seeds;
mod survival;
mod times;
mod vector_failures;
mod vector_sampler;

pub use hazard::Hazard;
pub use keys::{Purpose, Streams};
pub use sampler::{Sampler, Samplers};
pub use seeds::derived_seed;
pub use times::{BLOCK, Stream, VectorStream};
pub use vector_failures::{Strike, VectorFailures};
pub use vector_sampler::{VECTORS_PER_DRAW, VectorSampler};
