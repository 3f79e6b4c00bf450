//! Between a budget in the user's money and the grains that a search counts in. A grain is the
//! largest sum that divides the price of every place, so a search is the same in euros and in cents.

use super::goal::Goal;
use crate::line::{Bounds, Line, PerBuffer};

#[derive(Clone, Copy, Debug)]
pub struct BudgetScale {
    /// In money.
    pub grain: u64,
    /// What the places that use no budget are worth, and what the bought options cost.
    paid: u64,
    upgrades: u64,
}

/// The largest sum that divides all of these prices.
pub fn grain_of(prices: impl Iterator<Item = u64>) -> u64 {
    let divisor = |mut one: u64, mut other: u64| {
        while other > 0 {
            (one, other) = (other, one % other);
        }
        one
    };
    prices.fold(0, divisor).max(1)
}

/// Those of the buffers that can have a place.
pub fn prices_of_places(bounds: &PerBuffer<Bounds>) -> impl Iterator<Item = u64> {
    let usable = bounds.values().filter(|bounds| bounds.max > 0);
    usable.map(|bounds| bounds.cost(1))
}

impl BudgetScale {
    /// With the bounds that hold, priced in grains.
    pub fn of(line: &Line, goal: &Goal) -> (Self, PerBuffer<Bounds>) {
        let mut paid = line.paid_places(goal.keeps_buffers);
        let bounds = line.bounds_above(&paid);
        if goal.counts_new_spending() {
            paid = line
                .paid_places(true)
                .map(|buffer, &places| places.min(bounds[buffer].max));
        }
        let grain = grain_of(prices_of_places(&bounds));
        let in_grains = bounds.map(|_, bounds| Bounds {
            slot_size: (bounds.cost(1) / grain).max(1) as u32,
            ..*bounds
        });
        let scale = Self {
            grain,
            paid: line.cost(&paid),
            upgrades: line.price_of(line.bought),
        };
        (scale, in_grains)
    }

    /// The budget that is used by places of so many grains in all.
    pub fn money(self, grains: u64) -> u64 {
        (grains * self.grain).saturating_sub(self.paid) + self.upgrades
    }

    /// What all the places may cost within a budget.
    pub fn grains(self, money: u64) -> u64 {
        (money.saturating_sub(self.upgrades) + self.paid) / self.grain
    }
}
