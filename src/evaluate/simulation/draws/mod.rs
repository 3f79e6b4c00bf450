//! Random times, at a cost that does not depend on their distribution.

mod hazard;
mod law;
mod pool;
mod stream;
mod survival;
mod vectors;

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

pub use hazard::{Hazard, Shortening};
pub use law::{Law, Laws};
pub use stream::{LaneStream, Stream};
pub use vectors::VECTORS_PER_DRAW;

/// A seed for one of many uses, unrelated to those of the others.
pub fn derived_seed(seed: u64, purpose: u64) -> u64 {
    SplitMix64::seed_from_u64(SplitMix64::seed_from_u64(seed).next_u64() ^ purpose).next_u64()
}
