//! A stable sort that is compiled once.
//!
//! The standard sort is compiled afresh for each comparison, which for the crate's many short lists
//! came to a tenth of its build. Long lists and inner loops should still use the standard one.

use std::cmp::Ordering;

/// For each place in turn, the place that it must swap with to sort the list.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..count {
        // An item that stood at an earlier place has been swapped away since.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        for (place, &source) in swaps.iter().enumerate() {
            self.swap(place, source);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for count in 0..200 {
            let mut own = Vec::from_iter((0..count).map(|at| (random.random_range(0..20), at)));
            let mut standard = own.clone();
            own.order_by_key(|it| it.0);
            standard.sort();
            assert_eq!(own, standard);
        }
    }
}
