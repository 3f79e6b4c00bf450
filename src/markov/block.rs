//! A run of adjacent queue levels, described by how the queue leaves it.

use super::PhaseType;
use super::matrix::{Column, Square};

/// How fast each side of the queue runs at one level, as a share of its full speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speeds {
    pub arrivals: f64,
    pub service: f64,
}

impl Speeds {
    pub const FULL: Self = Self {
        arrivals: 1.0,
        service: 1.0,
    };
}

/// What follows an entry into a block from one side. Rows are the phase remembered on entry.
#[derive(Clone, Copy, Debug)]
pub struct Passage<const K: usize> {
    /// Chances of leaving by the far side, by the phase remembered then.
    pub through: Square<K>,
    /// Chances of leaving by the side of entry.
    pub back: Square<K>,
    /// Mean time until the block is left.
    pub time: Column<K>,
}

#[derive(Clone, Copy, Debug)]
pub struct Block<const K: usize> {
    /// Entered by an arrival, remembering the service phase.
    pub rising: Passage<K>,
    /// Entered by a departure, remembering the arrival phase.
    pub falling: Passage<K>,
}

impl<const K: usize> Block<K> {
    /// One level, on which the two processes race.
    pub fn level(arrivals: &PhaseType<K>, service: &PhaseType<K>, speeds: Speeds) -> Self {
        let arrivals = arrivals.at_speed(speeds.arrivals);
        let service = service.at_speed(speeds.service);
        let arrival_rates = arrivals.leaving_rates();
        let service_rates = service.leaving_rates();
        let sojourn = Square::from_fn(|i, j| (arrival_rates[i] + service_rates[j]).recip());
        Self {
            rising: race(&arrivals, &service, &sojourn),
            falling: race(&service, &arrivals, &sojourn.transpose()),
        }
    }
}

/// `fresh` has just restarted, and `running` is in the phase given by the row.
fn race<const K: usize>(
    fresh: &PhaseType<K>,
    running: &PhaseType<K>,
    sojourn: &Square<K>,
) -> Passage<K> {
    let mut passage = Passage {
        through: Square::zeros(),
        back: Square::zeros(),
        time: Column::zeros(),
    };
    for entry in 0..K {
        let mut spent = Square::<K>::zeros();
        for i in 0..K {
            for j in entry..K {
                let mut inflow = if i == 0 && j == entry { 1.0 } else { 0.0 };
                for earlier in 0..i {
                    inflow += spent[(earlier, j)] * fresh.moves[(earlier, i)];
                }
                for earlier in entry..j {
                    inflow += spent[(i, earlier)] * running.moves[(earlier, j)];
                }
                let time = inflow * sojourn[(i, j)];
                spent[(i, j)] = time;
                passage.through[(entry, j)] += time * fresh.exits[i];
                passage.back[(entry, i)] += time * running.exits[j];
                passage.time[entry] += time;
            }
        }
    }
    passage
}

/// The inverse of I - `returns`: mean visits to each phase before the loop is left. `leaks` are the
/// rows' chances of leaving it. Pivots are sums of those chances (Grassmann, Taksar and Heyman),
/// never differences, so a loop that is almost never left loses no accuracy.
#[inline(always)]
pub(super) fn visits<const K: usize>(mut returns: Square<K>, mut leaks: Column<K>) -> Square<K> {
    let mut inverse = Square::<K>::identity();
    for pivot in 0..K {
        let leaving = leaks[pivot] + (pivot + 1..K).map(|j| returns[(pivot, j)]).sum::<f64>();
        let stay = leaving.max(LEAST_LEAK).recip();
        leaks[pivot] *= stay;
        for j in 0..K {
            if j > pivot {
                returns[(pivot, j)] *= stay
            } else {
                inverse[(pivot, j)] *= stay
            }
        }
        for row in (0..K).filter(|&row| row != pivot) {
            let share = returns[(row, pivot)];
            leaks[row] += share * leaks[pivot];
            for j in 0..K {
                if j > pivot {
                    returns[(row, j)] += share * returns[(pivot, j)];
                } else {
                    inverse[(row, j)] += share * inverse[(pivot, j)];
                }
            }
        }
    }
    inverse
}

/// Keeps visit counts finite where the chance of escape underflows.
const LEAST_LEAK: f64 = 1e-100;
