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
        self.in_proportion(&self.bounds.map(|_, _| 1.0), budget)
    }

    /// Spends `budget`, or the minimums if they cost more, on buffers in proportion to `shape`.
    pub fn in_proportion(&self, shape: &PerBuffer<f64>, budget: u64) -> Allocation {
        let wanted = |scale: f64, buffer: BufferId| scale * (shape[buffer] + LEAST_SHARE);
        let at = |scale: f64| {
            self.bounds
                .map(|buffer, bounds| (wanted(scale, buffer) as u32).clamp(bounds.min, bounds.max))
        };
        let mut low = 0.0;
        let mut high = LARGEST_SCALE;
        for _ in 0..HALVINGS {
            let middle = 0.5 * (low + high);
            if self.line.cost(&at(middle)) <= budget {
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

    /// Adds places to the buffers in `order`, in turn, until none of them can take another.
    pub fn top_up(&self, allocation: &mut Allocation, order: &[BufferId], budget: u64) {
        let mut spare = budget.saturating_sub(self.line.cost(allocation));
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
