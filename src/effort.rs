//! An amount of computing.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

/// Roughly, the time that one core takes for some work. It is counted from what the work is, by the
/// prices in [`tuning::cost`](crate::tuning::cost), and never read from a clock. So a slow machine
/// gives the same answer as a fast one.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Effort {
    nanos: f64,
}

impl Effort {
    pub const ZERO: Self = Self::nanos(0.0);
    pub const UNBOUNDED: Self = Self::nanos(f64::INFINITY);

    pub const fn nanos(nanos: f64) -> Self {
        Self { nanos }
    }

    pub const fn micros(micros: f64) -> Self {
        Self::nanos(1e3 * micros)
    }

    pub const fn millis(millis: f64) -> Self {
        Self::nanos(1e6 * millis)
    }

    pub const fn seconds(seconds: f64) -> Self {
        Self::nanos(1e9 * seconds)
    }

    pub fn min(self, other: Self) -> Self {
        Self::nanos(self.nanos.min(other.nanos))
    }

    pub fn max(self, other: Self) -> Self {
        Self::nanos(self.nanos.max(other.nanos))
    }

    pub fn clamp(self, least: Self, most: Self) -> Self {
        self.min(most).max(least)
    }
}

impl Add for Effort {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::nanos(self.nanos + other.nanos)
    }
}

impl Sub for Effort {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::nanos(self.nanos - other.nanos)
    }
}

impl AddAssign for Effort {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Effort {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Effort {
    fn sum<All: Iterator<Item = Self>>(all: All) -> Self {
        all.fold(Self::ZERO, Self::add)
    }
}

impl Mul<f64> for Effort {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        Self::nanos(self.nanos * times)
    }
}

impl Mul<Effort> for f64 {
    type Output = Effort;

    fn mul(self, effort: Effort) -> Effort {
        effort * self
    }
}

impl Div<f64> for Effort {
    type Output = Self;

    fn div(self, parts: f64) -> Self {
        Self::nanos(self.nanos / parts)
    }
}

/// How many times one effort pays for another.
impl Div for Effort {
    type Output = f64;

    fn div(self, each: Self) -> f64 {
        self.nanos / each.nanos
    }
}
