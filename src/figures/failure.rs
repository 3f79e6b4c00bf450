//! Why a line has no figures.

use super::Method;
use crate::cancel::Cancelled;
use crate::line::Feature;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    Cancelled,
    /// The method does not model something in the line.
    Unmodelled {
        method: Method,
        place: Place,
        cause: Cause,
    },
    /// The line's Markov chain is too large to solve.
    TooManyStates {
        states: f64,
        most: f64,
    },
    /// Not even a few periods of the quota can be simulated.
    PeriodTooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Arrivals,
    Station(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Feature(Feature),
    TooRegular {
        scv: f64,
        least: f64,
    },
    Fixed(TimeRole),
    /// The time is not made of exponential phases.
    NotPhased(TimeRole),
    /// Parts come back to the buffer that holds the empty pallets.
    PartsAmongPallets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeRole {
    Cycle,
    Repair,
    Gap,
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
