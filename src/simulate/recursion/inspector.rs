//! A station's scrap. Every element scraps the same finishes, so the elements keep in step however long their times are.

use std::collections::VecDeque;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::model::CompiledStation;

/// A bit for each of a station's next finishes, from the lowest. It is set for one that gives no good part.
#[derive(Clone, Copy, Default)]
pub struct ScrapMask(pub u64);

impl ScrapMask {
    /// One for each bit. Each machine costs a step of an insertion sort too.
    pub const MOST_MACHINES: u32 = u64::BITS;

    #[inline(always)]
    pub fn is_scrap(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub fn has_scrap(self) -> bool {
        self.0 != 0
    }
}

/// Draws a station's scrap, as many finishes ahead as it has machines. A run starts with a cycle of no time on
/// all but one of them, which gives no part, so that the line is empty.
pub struct Inspector {
    threshold: u64,
    furthest: u32,
    makes: u32,
    scrap: ScrapMask,
    /// The good parts of the finishes ahead, where a cycle makes several.
    good: VecDeque<u32>,
    random: Scalar,
}

impl Inspector {
    pub fn new(station: &CompiledStation, seed: u64) -> Self {
        let others = station.machines - 1;
        Self {
            threshold: (station.scrap * u64::MAX as f64) as u64,
            furthest: others,
            makes: station.makes,
            scrap: ScrapMask(((1 << others) - 1) << 1),
            good: vec![0; others as usize].into(),
            random: Scalar::seed_from_u64(seed),
        }
    }

    /// Whether any finish to come can be short of good parts.
    pub fn finds_scrap(&self) -> bool {
        self.threshold > 0 || self.scrap.has_scrap()
    }

    /// Inspects a finish for each pass that still has a part, and leaves its good parts in `parts`.
    pub fn inspect(&mut self, masks: &mut [ScrapMask], parts: &mut [u32]) {
        // Copies stay in registers.
        let (mut random, mut scrap) = (self.random.clone(), self.scrap);
        for (mask, parts) in masks.iter_mut().zip(parts).filter(|(_, parts)| **parts > 0) {
            let mut is_good = || random.next_u64() >= self.threshold;
            let good = match self.makes {
                1 => is_good().into(),
                _ if self.threshold == 0 => self.makes,
                makes => (0..makes).map(|_| u32::from(is_good())).sum(),
            };
            scrap = ScrapMask(scrap.0 >> 1 | u64::from(good == 0) << self.furthest);
            (*mask, *parts) = (scrap, if scrap.is_scrap() { 0 } else { *parts });
            if self.makes > 1 {
                self.good.push_back(good);
                *parts = self.good.pop_front().unwrap_or(0);
            }
        }
        (self.random, self.scrap) = (random, scrap);
    }
}
