//! Choosing the number of pallets.

use std::ops::RangeInclusive;

use super::failure::Result;
use super::problem::Problem;
use super::run::Run;
use crate::line::{Allocation, PerBuffer};

/// Counts that one pass over a range tries.
const COUNTS_IN_A_PASS: u32 = 8;
/// The changes of count that go with each round of moves.
const NEARBY: [i32; 6] = [-4, -2, -1, 1, 2, 4];

impl Problem<'_> {
    /// The counts that are allowed and that these buffers have room for.
    pub fn pallet_counts(&self, places: &PerBuffer<u32>) -> Option<RangeInclusive<u32>> {
        let allowed = self.line.pallets.as_ref()?.allowed();
        let most = self.line.room_for_pallets(places).saturating_sub(1);
        Some(*allowed.start()..=most.min((*allowed.end()).into()) as u32)
    }

    /// These buffers, with as near to `wanted` pallets as they may have.
    pub fn with_pallets_near(&self, places: PerBuffer<u32>, wanted: Option<u32>) -> Allocation {
        let counts = self.pallet_counts(&places).zip(wanted);
        Allocation {
            pallets: counts.map(|(counts, wanted)| wanted.min(*counts.end()).max(*counts.start())),
            places,
        }
    }

    /// The same buffers with a few pallets more or fewer.
    pub fn pallet_moves(&self, allocation: &Allocation) -> Vec<Allocation> {
        let changed =
            |by| Some(allocation.with_pallets(allocation.pallets?.checked_add_signed(by)?));
        NEARBY
            .into_iter()
            .filter_map(changed)
            .filter(|moved| self.allows(moved))
            .collect()
    }
}

impl Run<'_> {
    /// Gives the leader its best count, in ever finer passes. Too many pallets block each other, so
    /// more are not always better.
    pub fn choose_pallets(&mut self, problem: &Problem) -> Result<()> {
        let Some(leader) = self.best().map(|best| best.allocation.clone()) else {
            return Ok(());
        };
        let Some(mut counts) = problem
            .pallet_counts(&leader)
            .filter(|all| all.start() < all.end())
        else {
            return Ok(());
        };
        loop {
            let (least, most) = counts.into_inner();
            let stride = (most - least).div_ceil(COUNTS_IN_A_PASS).max(1);
            let tried = (least..most).step_by(stride as usize).chain([most]);
            let scored = self.scorer.score(
                problem,
                tried.map(|count| leader.with_pallets(count)).collect(),
            )?;
            let best = scored.iter().min_by(|a, b| a.score.rank(&b.score));
            let Some(best) = best
                .and_then(|best| best.allocation.pallets)
                .filter(|_| stride > 1)
            else {
                return Ok(());
            };
            counts = best.saturating_sub(stride - 1).max(least)..=(best + stride - 1).min(most);
        }
    }
}
