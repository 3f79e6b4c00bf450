//! Every allowed allocation, in order.

use std::ops::RangeInclusive;

use super::Problem;

pub struct Allocations<'a> {
    problem: &'a Problem<'a>,
    spending: Vec<RangeInclusive<u64>>,
    buffers: Vec<u32>,
    /// For each station begun, the sizes still to try.
    choices: Vec<RangeInclusive<u32>>,
}

impl<'a> Allocations<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let mut all = Self {
            problem,
            spending: problem.spending_ranges(),
            buffers: Vec::new(),
            choices: Vec::new(),
        };
        all.begin_station();
        all
    }

    fn begin_station(&mut self) {
        let station = self.buffers.len();
        let bounds = self.problem.bounds[station];
        let allowed = &self.spending[station + 1];
        let spent = self.problem.line.cost(&self.buffers);
        let least = allowed
            .start()
            .saturating_sub(spent)
            .div_ceil(bounds.cost(1)) as u32;
        let most = ((allowed.end() - spent) / bounds.cost(1)) as u32;
        self.choices
            .push(least.max(bounds.min)..=most.min(bounds.max));
    }

    /// How many there are, or with unequal slot sizes a few more. Stops early once it has passed `enough`.
    pub fn count_up_to(problem: &Problem, enough: f64) -> Count {
        let spending = problem.spending_ranges();
        let mut ways = vec![0.0_f64; problem.budget as usize + 1];
        ways[0] = 1.0;
        let mut work = 0;
        for (bounds, allowed) in problem.bounds.iter().zip(&spending[1..]) {
            let slot = bounds.slot_size as usize;
            let span = bounds.cost(bounds.max - bounds.min + 1) as usize;
            // Running sums over every `slot`th entry give each window's total.
            for spent in slot..ways.len() {
                ways[spent] = (ways[spent] + ways[spent - slot]).min(1e301);
            }
            let sum_to = |ways: &[f64], end: Option<usize>| end.map_or(0.0, |end| ways[end]);
            for spent in (0..ways.len()).rev() {
                let end = spent.checked_sub(bounds.cost(bounds.min) as usize);
                let window =
                    sum_to(&ways, end) - sum_to(&ways, end.and_then(|end| end.checked_sub(span)));
                ways[spent] = if allowed.contains(&(spent as u64)) {
                    window.max(0.0)
                } else {
                    0.0
                };
            }
            work += ways.len();
            let so_far: f64 = ways.iter().sum();
            if so_far > 1e300 || (work > 20_000_000 && so_far > enough) {
                return Count::AtLeast(so_far);
            }
        }
        Count::Exactly(ways.iter().sum())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Exactly(f64),
    AtLeast(f64),
}

impl Count {
    pub fn value(self) -> f64 {
        let (Self::Exactly(count) | Self::AtLeast(count)) = self;
        count
    }
}

impl Iterator for Allocations<'_> {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        loop {
            let Some(places) = self.choices.last_mut()?.next() else {
                self.choices.pop();
                continue;
            };
            self.buffers.truncate(self.choices.len() - 1);
            self.buffers.push(places);
            if self.buffers.len() < self.problem.bounds.len() {
                self.begin_station();
            } else if self.problem.allows(&self.buffers) {
                return Some(self.buffers.clone());
            }
        }
    }
}
