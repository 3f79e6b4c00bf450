//! A cautious way to the balance, for lines with rival bottlenecks.
//!
//! Between two of them, the stations are starved up to some point and blocked from there on. Solving the balance
//! outright throws that point from end to end and back. This takes Newton steps instead, and gives each buffer an
//! inertia that grows where the steps swing.

use super::balance::Balance;
use super::newton::Newton;

#[derive(Clone, Debug, Default)]
pub struct Relaxation {
    inertia: Vec<f64>,
    last_moves: Vec<f64>,
    steps: f64,
}

impl Relaxation {
    pub fn step(&mut self, mut newton: Newton, balance: &mut Balance) {
        self.inertia.resize(newton.moves.len(), 0.01);
        self.last_moves.resize(newton.moves.len(), 0.0);
        // Steps shorten with time, which ends any cycle that the inertia does not.
        self.steps += 1.0;
        let caution = 1.0 + self.steps / 150.0;
        let reach = 0.1 * balance.period / caution;
        for _ in 0..30 {
            if newton.plan(|index| self.inertia[index]) <= reach {
                break;
            }
            for (inertia, step) in self.inertia.iter_mut().zip(&newton.moves) {
                *inertia *= (1.5 * step.abs() / reach).clamp(1.0, 30.0);
            }
        }
        for ((inertia, step), last) in self
            .inertia
            .iter_mut()
            .zip(&newton.moves)
            .zip(&self.last_moves)
        {
            let swings =
                step * last < 0.0 && step.abs() > (0.5 * last.abs()).max(1e-7 * balance.period);
            *inertia = if swings {
                (4.0 * *inertia).min(10.0)
            } else {
                ((1.0 - 0.15 / caution) * *inertia).max(1e-5)
            };
        }
        newton.take(1.0);
        newton.store(balance);
        self.last_moves = newton.moves;
    }
}
