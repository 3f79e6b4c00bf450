//! Many seeds from one.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// A seed for one of many uses, unrelated to those of the others.
pub fn derived_seed(seed: u64, purpose: u64) -> u64 {
    SplitMix64::seed_from_u64(SplitMix64::seed_from_u64(seed).next_u64() ^ purpose).next_u64()
}
