//! Allowed allocations made by rule and not by search.

use super::Problem;

impl Problem<'_> {
    /// As near to equal buffers as bounds and slot sizes let `budget` come.
    pub fn even_split(&self, budget: u64) -> Vec<u32> {
        self.in_proportion(&vec![1.0; self.bounds.len()], budget)
    }

    /// Spends `budget`, or the minimums if they cost more, on buffers in proportion to `shape`.
    pub fn in_proportion(&self, shape: &[f64], budget: u64) -> Vec<u32> {
        let wanted = |scale: f64, index: usize| scale * (shape[index] + 1e-3);
        let at = |scale: f64| -> Vec<u32> {
            let places = self.bounds.iter().enumerate();
            places
                .map(|(index, bounds)| (wanted(scale, index) as u32).clamp(bounds.min, bounds.max))
                .collect()
        };
        let mut low = 0.0;
        let mut high = 1e9;
        for _ in 0..64 {
            let middle = 0.5 * (low + high);
            if self.line.cost(&at(middle)) <= budget {
                low = middle
            } else {
                high = middle
            }
        }
        let mut buffers = at(low);
        // Of equal claims on what is left, those in the middle of the line count most.
        let claim = |index: usize| wanted(low, index) - f64::from(buffers[index]);
        let off_centre = |index: usize| (2 * index).abs_diff(buffers.len());
        let mut order: Vec<usize> = (0..buffers.len()).collect();
        order.sort_by(|&a, &b| {
            claim(b)
                .total_cmp(&claim(a))
                .then(off_centre(a).cmp(&off_centre(b)))
        });
        self.top_up(&mut buffers, &order, budget);
        buffers
    }

    /// Adds places to the buffers in `order`, in turn, until none of them can take another.
    pub fn top_up(&self, buffers: &mut [u32], order: &[usize], budget: u64) {
        let mut spare = budget.saturating_sub(self.line.cost(buffers));
        loop {
            let before = spare;
            for &index in order {
                let bounds = self.bounds[index];
                if buffers[index] < bounds.max && bounds.cost(1) <= spare {
                    buffers[index] += 1;
                    spare -= bounds.cost(1);
                }
            }
            if spare == before {
                return;
            }
        }
    }
}
