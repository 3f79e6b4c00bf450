//! A time made of a fixed number of exponential phases.

use nalgebra::{matrix, vector};

use super::Coxian;
use super::matrix::{Column, Row, Square};

/// Starts in phase 0 and only moves to later phases.
#[derive(Clone, Copy, Debug)]
pub struct PhaseType<const K: usize> {
    /// Rates between phases; only the part above the diagonal is used.
    pub moves: Square<K>,
    /// Rates of finishing.
    pub exits: Column<K>,
}

impl<const K: usize> PhaseType<K> {
    /// No rates yet.
    pub fn idle() -> Self {
        Self {
            moves: Square::zeros(),
            exits: Column::zeros(),
        }
    }

    pub fn start() -> Row<K> {
        Row::from_fn(|_, phase| if phase == 0 { 1.0 } else { 0.0 })
    }

    pub(super) fn leaving_rates(&self) -> Column<K> {
        self.moves.column_sum() + self.exits
    }

    /// The same time running `speed` times as fast.
    pub fn at_speed(&self, speed: f64) -> Self {
        Self {
            moves: self.moves * speed,
            exits: self.exits * speed,
        }
    }

    /// The mean time left from each phase.
    pub fn mean_residuals(&self) -> Column<K> {
        self.accumulate(Column::repeat(1.0))
    }

    /// The integral, from each phase to the finish, of a reward that depends on the phase.
    pub fn accumulate(&self, mut reward: Column<K>) -> Column<K> {
        let leaving = self.leaving_rates();
        for phase in (0..K).rev() {
            let later: f64 = (phase + 1..K)
                .map(|next| self.moves[(phase, next)] * reward[next])
                .sum();
            reward[phase] = (reward[phase] + later) / leaving[phase];
        }
        reward
    }
}

impl From<Coxian> for PhaseType<2> {
    fn from(
        Coxian {
            first_rate,
            second_rate,
            onward,
        }: Coxian,
    ) -> Self {
        Self {
            moves: matrix![0.0, first_rate * onward; 0.0, 0.0],
            exits: vector![first_rate * (1.0 - onward), second_rate],
        }
    }
}
