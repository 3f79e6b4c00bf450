//! Allowed allocations made by rule and not by search.

use super::problem::Problem;
use crate::line::{Allocation, BufferId, PerBuffer};

/// Added to each buffer's share, so that an empty one grows once the others are full.
const LEAST_SHARE: f64 = 1e-3;
/// At this scale even the least share fills any buffer.
const LARGEST_SCALE: f64 = 1e9;
/// Halvings that bring a scale down to its last digit.
const HALVINGS: u32 = 64;

impl Problem<'_> {
    /// As near to equal buffers as bounds and slot sizes let `budget` come.
    pub fn even_split(&self, budget: u64) -> Allocation {
        let today = self.line.pallets.as_ref().map(|pallets| pallets.count);
        self.in_proportion(&self.bounds.map(|_, _| 1.0), today, budget)
    }

    /// An allocation made larger or smaller, to spend `budget`.
    pub fn scaled(&self, allocation: &Allocation, budget: u64) -> Allocation {
        self.in_proportion(
            &allocation.map(|_, &places| places.into()),
            allocation.pallets,
            budget,
        )
    }

    pub(super) fn in_proportion(
        &self,
        shape: &PerBuffer<f64>,
        pallets: Option<u32>,
        budget: u64,
    ) -> Allocation {
        let above = |least| self.with_pallets_near(self.shared_out(shape, &least, budget), pallets);
        let usual = above(self.bounds.map(|_, bounds| bounds.min));
        if self.holds_its_pallets(&usual) {
            usual
        } else {
            above(self.least.clone())
        }
    }

    /// Spends `budget`, or what `least` costs if that is more, on buffers in proportion to `shape`.
    fn shared_out(
        &self,
        shape: &PerBuffer<f64>,
        least: &PerBuffer<u32>,
        budget: u64,
    ) -> PerBuffer<u32> {
        let wanted = |scale: f64, buffer: BufferId| scale * (shape[buffer] + LEAST_SHARE);
        let at = |scale: f64| {
            self.bounds.map(|buffer, bounds| {
                (wanted(scale, buffer) as u32).clamp(least[buffer], bounds.max)
            })
        };
        let mut low = 0.0;
        let mut high = LARGEST_SCALE;
        for _ in 0..HALVINGS {
            let middle = 0.5 * (low + high);
            if self.cost(&at(middle)) <= budget {
                low = middle
            } else {
                high = middle
            }
        }
        let mut allocation = at(low);
        // Of equal claims on what is left, those in the middle of the line count most.
        let claim = |buffer: BufferId| wanted(low, buffer) - f64::from(allocation[buffer]);
        let off_centre = |buffer: BufferId| {
            (2 * self.line.station_after(buffer)).abs_diff(self.line.stations.len())
        };
        let mut order: Vec<BufferId> = allocation.ids().collect();
        order.sort_by(|&a, &b| {
            claim(b)
                .total_cmp(&claim(a))
                .then(off_centre(a).cmp(&off_centre(b)))
        });
        self.top_up(&mut allocation, &order, budget);
        allocation
    }

    /// Spends what is left of the budget on those of these buffers that must take it.
    pub fn fill(&self, allocation: &mut Allocation, order: impl Iterator<Item = BufferId>) {
        let order: Vec<BufferId> = order.filter(|&buffer| self.must_fill(buffer)).collect();
        self.top_up(allocation, &order, self.budget);
    }

    /// Adds places to the buffers in `order`, in turn, until none of them can take another.
    fn top_up(&self, allocation: &mut PerBuffer<u32>, order: &[BufferId], budget: u64) {
        let mut spare = budget.saturating_sub(self.cost(allocation));
        loop {
            let before = spare;
            for &buffer in order {
                let bounds = self.bounds[buffer];
                if allocation[buffer] < bounds.max && bounds.cost(1) <= spare {
                    allocation[buffer] += 1;
                    spare -= bounds.cost(1);
                }
            }
            if spare == before {
                return;
            }
        }
    }
}
