//! The first three moments of a time, and the arithmetic that the decompositions do on them.

/// Two phases cannot be more regular than this.
pub const LEAST_COXIAN_SCV: f64 = 0.5;
/// An scv, or a ratio of moments, that was worked out from others may be off by this much.
pub const SCV_ROUNDING: f64 = 1e-9;

/// Raw moments: `m2` is E[X²], not the variance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moments {
    pub m1: f64,
    pub m2: f64,
    pub m3: f64,
}

impl Moments {
    pub const ZERO: Self = Self {
        m1: 0.0,
        m2: 0.0,
        m3: 0.0,
    };

    pub fn fixed(time: f64) -> Self {
        Self::from_central(time, 0.0, 0.0)
    }

    pub fn exponential(mean: f64) -> Self {
        Self {
            m1: mean,
            m2: 2.0 * mean * mean,
            m3: 6.0 * mean.powi(3),
        }
    }

    pub fn from_central(mean: f64, variance: f64, third: f64) -> Self {
        Self {
            m1: mean,
            m2: variance + mean * mean,
            m3: third + 3.0 * mean * variance + mean.powi(3),
        }
    }

    pub fn variance(self) -> f64 {
        (self.m2 - self.m1 * self.m1).max(0.0)
    }

    pub fn third_central(self) -> f64 {
        self.m3 - 3.0 * self.m1 * self.m2 + 2.0 * self.m1.powi(3)
    }

    pub fn scv(self) -> f64 {
        self.variance() / (self.m1 * self.m1)
    }

    /// This time followed by an independent one.
    pub fn then(self, next: Self) -> Self {
        Self {
            m1: self.m1 + next.m1,
            m2: self.m2 + 2.0 * self.m1 * next.m1 + next.m2,
            m3: self.m3 + 3.0 * (self.m2 * next.m1 + self.m1 * next.m2) + next.m3,
        }
    }

    /// This time with the given probability, and otherwise zero.
    pub fn with_chance(self, chance: f64) -> Self {
        Self {
            m1: self.m1 * chance,
            m2: self.m2 * chance,
            m3: self.m3 * chance,
        }
    }

    /// The mixture of two cases that exclude each other, each weighted by [`Self::with_chance`].
    pub fn or(self, other: Self) -> Self {
        Self {
            m1: self.m1 + other.m1,
            m2: self.m2 + other.m2,
            m3: self.m3 + other.m3,
        }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            m1: self.m1 * factor,
            m2: self.m2 * factor * factor,
            m3: self.m3 * factor.powi(3),
        }
    }

    /// The third moment must exceed this for the three-moment Coxian to exist (the paper's A.3).
    pub fn least_coxian_m3(self) -> f64 {
        1.5 * self.m2 * self.m2 / self.m1
    }

    pub fn has_three_moment_coxian(self) -> bool {
        self.scv() > 1.0 + SCV_ROUNDING && self.m3 > self.least_coxian_m3() * (1.0 + SCV_ROUNDING)
    }
}
