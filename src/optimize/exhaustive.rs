//! Every allowed allocation, in order.

use std::ops::RangeInclusive;

use super::count::{COUNTLESS, Count};
use super::problem::Problem;
use crate::line::Allocation;

/// Sums after which counting may stop early, since it would be noticed.
const MOST_SUMS: usize = 20_000_000;
/// Counting tells apart at most so many amounts spent.
const MOST_SUMS_APART: u64 = 1_000_000;
/// Running sums are held just past what can be counted.
const PAST_COUNTING: f64 = 1e301;

pub struct Allocations<'a> {
    problem: &'a Problem<'a>,
    spending: Vec<RangeInclusive<u64>>,
    allocation: Allocation,
    /// For each buffer begun, the sizes still to try.
    choices: Vec<RangeInclusive<u32>>,
}

impl<'a> Allocations<'a> {
    /// With each count of pallets that is allowed.
    pub fn all(problem: &'a Problem<'a>) -> impl Iterator<Item = Allocation> {
        let with_cards = |places: Allocation| {
            let counts = problem.card_counts(&places);
            let without = counts.is_none().then(|| places.clone());
            counts
                .into_iter()
                .flatten()
                .map(move |count| places.with_cards(count))
                .chain(without)
        };
        Self::new(problem)
            .flat_map(with_cards)
            .filter(|allocation| problem.allows(allocation))
    }

    fn new(problem: &'a Problem<'a>) -> Self {
        let mut all = Self {
            problem,
            spending: problem.spending_ranges(),
            allocation: Allocation::default(),
            choices: Vec::new(),
        };
        all.begin_buffer();
        all
    }

    fn begin_buffer(&mut self) {
        let Some(buffer) = self.problem.bounds.id_after(self.allocation.len()) else {
            return;
        };
        let bounds = self.problem.bounds[buffer];
        let allowed = &self.spending[self.allocation.len() + 1];
        let spent = self.problem.cost(&self.allocation);
        let least = allowed
            .start()
            .saturating_sub(spent)
            .div_ceil(bounds.cost(1)) as u32;
        let most = ((allowed.end() - spent) / bounds.cost(1)) as u32;
        self.choices
            .push(least.max(bounds.min)..=most.min(bounds.max));
    }

    /// How many there are, or with unequal slot sizes about as many. Stops early once it has passed
    /// `enough`.
    pub fn count_up_to(problem: &Problem, enough: f64) -> Count {
        let counts = problem.card_counts(&problem.even_split(problem.budget));
        let problem = &problem.coarsened(MOST_SUMS_APART);
        let spending = problem.spending_ranges();
        let mut ways = vec![0.0_f64; problem.budget as usize + 1];
        ways[0] = counts.map_or(1, |counts| counts.count().max(1)) as f64;
        let mut work = 0;
        for (bounds, allowed) in problem.bounds.values().zip(&spending[1..]) {
            let slot = bounds.slot_size as usize;
            let span = bounds.cost(bounds.max - bounds.min + 1) as usize;
            // Running sums over every `slot`th entry give each window's total.
            for spent in slot..ways.len() {
                ways[spent] = (ways[spent] + ways[spent - slot]).min(PAST_COUNTING);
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
            if so_far > COUNTLESS || (work > MOST_SUMS && so_far > enough) {
                return Count::AtLeast(so_far);
            }
        }
        Count::Exactly(ways.iter().sum())
    }
}

impl Iterator for Allocations<'_> {
    type Item = Allocation;

    fn next(&mut self) -> Option<Allocation> {
        loop {
            let Some(places) = self.choices.last_mut()?.next() else {
                self.choices.pop();
                continue;
            };
            self.allocation.truncate(self.choices.len() - 1);
            self.allocation.push(places);
            if self.allocation.len() < self.problem.bounds.len() {
                self.begin_buffer();
            } else {
                return Some(self.allocation.clone());
            }
        }
    }
}
