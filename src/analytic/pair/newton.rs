//! Newton's method for the balance. Its unknown at each buffer is the excess of the blocking over
//! the starving.

use super::balance::Balance;

/// The bounds of the logarithm of the two waits' ratio: below, the formulas cancel, and above, the
/// shorter wait underflows.
const LEAST_TILT: f64 = 1e-5;
const MOST_TILT: f64 = 575.0;
/// Steps after which shooting is the surer way.
const MOST_STEPS: u32 = 12;
/// Keeps the system from being singular where a wait has underflowed.
const LEAST_INERTIA: f64 = 1e-9;
/// Shares of the period: the longest step taken, and one so short that the next sweep can finish
/// the job.
const LONGEST_STEP: f64 = 0.5;
const CLOSE_ENOUGH: f64 = 0.01;

/// The waits at one buffer.
#[derive(Clone, Copy)]
struct Split {
    blocked: f64,
    starved: f64,
    /// The share of any rise in the excess that goes to the blocking.
    slope: f64,
}

impl Split {
    /// From the excess, and the logarithmic mean of the two waits.
    fn of(excess: f64, mean: f64) -> Self {
        let tilt = (excess / mean).abs().clamp(LEAST_TILT, MOST_TILT);
        let rarity = (tilt.exp() - 1.0).recip();
        let least = excess.abs().max(LEAST_TILT * mean) * rarity;
        let most = least + excess.abs();
        let slope = (1.0 - tilt * rarity) * (1.0 + rarity);
        if excess > 0.0 {
            Self {
                blocked: most,
                starved: least,
                slope,
            }
        } else {
            Self {
                blocked: least,
                starved: most,
                slope: 1.0 - slope,
            }
        }
    }
}

/// A point on the way to the balance.
pub struct Newton<'a> {
    own: &'a [f64],
    couplings: &'a [f64],
    splits: Vec<Split>,
    /// The upper diagonal, once the lower is eliminated.
    upper: Vec<f64>,
    /// The step last planned.
    pub moves: Vec<f64>,
}

impl<'a> Newton<'a> {
    pub fn new(own: &'a [f64], couplings: &'a [f64], excesses: impl Iterator<Item = f64>) -> Self {
        let splits = excesses
            .zip(couplings)
            .map(|(excess, &mean)| Split::of(excess, mean))
            .collect();
        Self {
            own,
            couplings,
            splits,
            upper: vec![0.0; couplings.len()],
            moves: vec![0.0; couplings.len()],
        }
    }

    fn period(&self, node: usize) -> f64 {
        let starved = node
            .checked_sub(1)
            .map_or(0.0, |before| self.splits[before].starved);
        self.own[node] + starved + self.splits.get(node).map_or(0.0, |split| split.blocked)
    }

    /// Plans the moves that bring all stations to one pace, but for each buffer's inertia. The
    /// system is tridiagonal. Gives the longest move.
    pub fn plan(&mut self, inertia: impl Fn(usize) -> f64) -> f64 {
        let mut lower = 0.0;
        let mut last_move = 0.0;
        let mut last_upper = 0.0;
        for index in 0..self.splits.len() {
            let per_pivot = (1.0 + inertia(index) - lower * last_upper).recip();
            last_move =
                (self.period(index + 1) - self.period(index) + lower * last_move) * per_pivot;
            last_upper = self.splits.get(index + 1).map_or(0.0, |next| next.slope) * per_pivot;
            self.moves[index] = last_move;
            self.upper[index] = last_upper;
            lower = 1.0 - self.splits[index].slope;
        }
        for index in (1..self.splits.len()).rev() {
            self.moves[index - 1] += self.upper[index - 1] * self.moves[index];
        }
        self.moves
            .iter()
            .map(|step| step.abs())
            .max_by(f64::total_cmp)
            .unwrap_or(0.0)
    }

    /// Takes this share of the planned step.
    pub fn take(&mut self, share: f64) {
        for ((split, step), &mean) in self.splits.iter_mut().zip(&self.moves).zip(self.couplings) {
            *split = Split::of(split.blocked - split.starved + share * step, mean);
        }
    }

    pub fn store(&self, balance: &mut Balance) {
        balance.period = (0..self.own.len())
            .map(|node| self.period(node))
            .fold(0.0, f64::max);
        balance.blocked.clear();
        balance
            .blocked
            .extend(self.splits.iter().map(|split| split.blocked).chain([0.0]));
        balance.starved.clear();
        balance.starved.extend(
            [0.0]
                .into_iter()
                .chain(self.splits.iter().map(|split| split.starved)),
        );
    }

    /// Finds the balance if a few steps reach it, which is far quicker than shooting.
    pub fn reach(mut self, balance: &mut Balance) -> bool {
        let pace = self.period(0);
        for _ in 0..MOST_STEPS {
            let longest = self.plan(|_| LEAST_INERTIA);
            if !longest.is_finite() {
                break;
            }
            self.take((LONGEST_STEP * pace / longest).min(1.0));
            if longest <= CLOSE_ENOUGH * pace {
                self.store(balance);
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::super::balance::tests::{COUPLINGS, OWN, assert_balanced};
    use super::*;

    #[test]
    fn newtons_method_meets_the_equations() {
        let mut balance = Balance::default();
        assert!(Newton::new(&OWN, &COUPLINGS, [0.0; 4].into_iter()).reach(&mut balance));
        assert_balanced(&balance, 1e-4);
    }
}
