//! Direct elimination, for chains that are long and thin. No transition changes the number of parts
//! by more than one, so in that order the states form a band.

use super::chain::Chain;
use crate::cancel::{Cancel, Cancelled};

/// Entries on one side of the diagonal. Both sides then take 800 MB.
const MOST_ENTRIES: f64 = 5e7;
/// A rate of leaving that has underflowed counts as this, so that dividing by it stays finite.
const LEAST_RATE: f64 = 1e-150;
/// Weights that pass this are multiplied by `SHRINK`, long before they can overflow.
const MOST_WEIGHT: f64 = 1e100;
const SHRINK: f64 = 1e-100;

pub struct Band {
    /// Each state's place in the order.
    places: Vec<usize>,
    reach: usize,
}

impl Band {
    pub fn of(chain: &Chain) -> Self {
        let mut levels = Vec::with_capacity(chain.states());
        chain.for_each_state(|state| {
            levels.push(state.locals.iter().map(|local| local.parts).sum::<usize>())
        });
        let mut order: Vec<usize> = (0..levels.len()).collect();
        order.sort_by_key(|&state| levels[state]);
        let mut places = levels;
        order
            .iter()
            .enumerate()
            .for_each(|(place, &state)| places[state] = place);
        let mut reach = 1;
        chain.for_each_state(|state| {
            chain.transitions(state, |to, _| {
                reach = reach.max(places[to].abs_diff(places[state.number]))
            });
        });
        Self { places, reach }
    }

    /// Multiplications to solve it, or infinity where the band would not fit in memory.
    pub fn work(&self) -> f64 {
        let entries = (self.places.len() * self.reach) as f64;
        if entries > MOST_ENTRIES {
            f64::INFINITY
        } else {
            entries * self.reach as f64
        }
    }

    /// The method of Grassmann, Taksar and Heyman, which never subtracts. The result is not scaled.
    pub fn solve(&self, chain: &Chain, cancel: &Cancel) -> Result<Vec<f64>, Cancelled> {
        let count = self.places.len();
        let reach = self.reach;
        let width = 2 * reach + 1;
        let at = |from: usize, to: usize| from * width + reach + to - from;
        let mut rates = vec![0.0; count * width];
        chain.for_each_state(|state| {
            chain.transitions(state, |to, rate| {
                rates[at(self.places[state.number], self.places[to])] += rate
            });
        });
        for last in (1..count).rev() {
            cancel.check()?;
            let first = last.saturating_sub(reach);
            let (earlier, row) = rates.split_at_mut(at(last, first));
            let row = &row[..last - first];
            let leaving = row.iter().sum::<f64>().max(LEAST_RATE);
            for from in first..last {
                let (targets, into_last) =
                    earlier[at(from, first)..=at(from, last)].split_at_mut(row.len());
                into_last[0] /= leaving;
                if into_last[0] > 0.0 {
                    targets
                        .iter_mut()
                        .zip(row)
                        .for_each(|(target, rate)| *target += into_last[0] * rate);
                }
            }
        }
        let mut weights = vec![1.0; count];
        let mut live = 0;
        for state in 1..count {
            weights[state] = (state.saturating_sub(reach)..state)
                .map(|from| weights[from] * rates[at(from, state)])
                .sum();
            if weights[state] > MOST_WEIGHT {
                weights[live..=state]
                    .iter_mut()
                    .for_each(|weight| *weight *= SHRINK);
                live += weights[live..]
                    .iter()
                    .take_while(|&&weight| weight == 0.0)
                    .count();
            }
        }
        Ok(self.places.iter().map(|&place| weights[place]).collect())
    }
}
