//! A cautious way to the balance, for lines with rival bottlenecks.
//!
//! Between two of them, the stations are starved up to some point and blocked from there on.
//! Solving the balance outright throws that point from end to end and back. This takes Newton steps
//! instead, and gives each buffer an inertia that grows where the steps swing.

use super::balance::Balance;
use super::newton::Newton;

/// Inertia is added to a diagonal of 1. This is its start, and then its bounds.
const FIRST_INERTIA: f64 = 0.01;
const LEAST_INERTIA: f64 = 1e-5;
const MOST_INERTIA: f64 = 10.0;
/// Steps after which the reach has halved.
const PATIENCE: f64 = 150.0;
/// The longest move at first, as a share of the period.
const FIRST_REACH: f64 = 0.1;
/// A plan that reaches too far is made again, at most this often, with each inertia raised by
/// `OVERSHOOT` times its excess, up to `MOST_RAISE`.
const MOST_PLANS: u32 = 30;
const OVERSHOOT: f64 = 1.5;
const MOST_RAISE: f64 = 30.0;
/// A move of less than this share of the period is no swing.
const LEAST_SWING: f64 = 1e-7;
/// What multiplies an inertia where a move swings, and the share that it sheds where it does not.
const RAISE_ON_SWING: f64 = 4.0;
const SHED: f64 = 0.15;

#[derive(Clone, Debug, Default)]
pub struct Relaxation {
    inertia: Vec<f64>,
    last_moves: Vec<f64>,
    steps: f64,
}

impl Relaxation {
    pub fn step(&mut self, mut newton: Newton, balance: &mut Balance) {
        self.inertia.resize(newton.moves.len(), FIRST_INERTIA);
        self.last_moves.resize(newton.moves.len(), 0.0);
        // Steps shorten with time, which ends any cycle that the inertia does not.
        self.steps += 1.0;
        let caution = 1.0 + self.steps / PATIENCE;
        let reach = FIRST_REACH * balance.period / caution;
        for _ in 0..MOST_PLANS {
            if newton.plan(|index| self.inertia[index]) <= reach {
                break;
            }
            for (inertia, step) in self.inertia.iter_mut().zip(&newton.moves) {
                *inertia *= (OVERSHOOT * step.abs() / reach).clamp(1.0, MOST_RAISE);
            }
        }
        for ((inertia, step), last) in self
            .inertia
            .iter_mut()
            .zip(&newton.moves)
            .zip(&self.last_moves)
        {
            let swings = step * last < 0.0
                && step.abs() > (0.5 * last.abs()).max(LEAST_SWING * balance.period);
            *inertia = if swings {
                (RAISE_ON_SWING * *inertia).min(MOST_INERTIA)
            } else {
                ((1.0 - SHED / caution) * *inertia).max(LEAST_INERTIA)
            };
        }
        newton.take(1.0);
        newton.store(balance);
        self.last_moves = newton.moves;
    }
}

#[cfg(test)]
mod tests {
    use super::super::balance::tests::{COUPLINGS, OWN, assert_balanced};
    use super::*;

    #[test]
    fn cautious_steps_reach_the_balance_from_far_away() {
        let mut balance = Balance::default();
        Newton::new(&OWN, &COUPLINGS, [2.0, -2.0, 2.0, -2.0].into_iter()).store(&mut balance);
        let mut relaxation = Relaxation::default();
        for _ in 0..200 {
            let excess = |index: usize| balance.blocked[index] - balance.starved[index + 1];
            let newton = Newton::new(&OWN, &COUPLINGS, (0..COUPLINGS.len()).map(excess));
            relaxation.step(newton, &mut balance);
        }
        assert_balanced(&balance, 1e-9);
    }
}
