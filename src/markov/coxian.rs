//! The two-phase Coxian and its moment fits (the paper's appendix A).

use crate::line::{LEAST_COXIAN_SCV, Moments, SCV_ROUNDING};

/// This many times the least third moment is inside (A.3), and not so near its edge that a phase
/// vanishes.
const JUST_INSIDE: f64 = 1.001;
/// The most third central moment of the phases' means, over their squared variance. A gamma's is 2,
/// so this cuts only extreme tails.
const TAIL_ALLOWANCE: f64 = 12.0;
/// The shortest phase, as a share of the mean, which keeps its rate finite.
const LEAST_PHASE: f64 = 1e-12;

/// A first phase, then with chance `onward` a second one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coxian {
    pub first_rate: f64,
    pub second_rate: f64,
    pub onward: f64,
}

impl Coxian {
    /// (A.5). Two phases cannot go below an scv of 0.5, so a lower one keeps only its mean.
    pub fn from_two_moments(mean: f64, scv: f64) -> Self {
        let scv = scv.max(LEAST_COXIAN_SCV);
        Self {
            first_rate: 2.0 / mean,
            second_rate: 1.0 / (mean * scv),
            onward: 0.5 / scv,
        }
    }

    /// (A.3) where it exists, and (A.5) elsewhere.
    pub fn fit(moments: Moments) -> Self {
        if moments.has_three_moment_coxian() {
            Self::from_three_moments(moments)
        } else {
            Self::from_two_moments(moments.m1, moments.scv())
        }
    }

    /// For times that an iteration computes. [`Self::fit`] jumps at the edge of (A.3), which can
    /// trap the iteration in a cycle, so this raises the third moment to just inside instead.
    pub fn fit_continuous(moments: Moments) -> Self {
        if moments.scv() <= 1.0 + SCV_ROUNDING {
            return Self::from_two_moments(moments.m1, moments.scv());
        }
        Self::from_three_moments(Moments {
            m3: moments.m3.max(moments.least_coxian_m3() * JUST_INSIDE),
            ..moments
        })
    }

    /// For times whose residuals are passed on. Near an scv of 1, a little extra skew makes (A.3)
    /// answer with a very rare and very long phase, which a deep buffer then takes for the whole
    /// wait. This bounds that phase.
    pub fn fit_short_tailed(moments: Moments) -> Self {
        let spread = 0.5 * (moments.scv() - 1.0);
        let most =
            6.0 * moments.m1.powi(3) * (1.0 + 3.0 * spread + TAIL_ALLOWANCE * spread * spread);
        Self::fit_continuous(Moments {
            m3: moments.m3.min(most),
            ..moments
        })
    }

    /// (A.3), written in the phases' means about the overall mean, where nothing cancels as the scv
    /// nears 1.
    fn from_three_moments(moments: Moments) -> Self {
        let mean = moments.m1;
        let unit = moments.scaled(mean.recip());
        // The time is a mixture of two exponentials whose means have this variance and third
        // central moment.
        let spread = unit.m2 / 2.0 - 1.0;
        let lean = (unit.m3 / 6.0 - 3.0 * spread - 1.0) / spread;
        let root = (lean * lean + 4.0 * spread).sqrt();
        let above = if lean > 0.0 {
            0.5 * (lean + root)
        } else {
            2.0 * spread / (root - lean)
        };
        let below = (spread / above).min(1.0 - LEAST_PHASE);
        Self {
            first_rate: (mean * (1.0 - below)).recip(),
            second_rate: (mean * (1.0 + above)).recip(),
            onward: below / (1.0 + above),
        }
    }

    pub fn moments(self) -> Moments {
        self.residual(1.0, 0.0)
    }

    /// The time still to run, given the chances of being in each phase; zero for the rest.
    pub fn residual(self, in_first: f64, in_second: f64) -> Moments {
        let second = Moments::exponential(self.second_rate.recip());
        let whole =
            Moments::exponential(self.first_rate.recip()).then(second.with_chance(self.onward));
        whole
            .with_chance(in_first)
            .or(second.with_chance(in_second))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn the_fit_gives_back_three_moments(mean in 0.01..100.0, scv in 1.001..50.0, room in 1.01..20.0) {
            let two = Moments { m1: mean, m2: (1.0 + scv) * mean * mean, m3: 0.0 };
            let wanted = Moments { m3: two.least_coxian_m3() * room, ..two };
            let got = Coxian::fit(wanted).moments();
            for ratio in [got.m1 / wanted.m1, got.m2 / wanted.m2, got.m3 / wanted.m3] {
                prop_assert!((ratio - 1.0).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn the_default_phase_time_is_its_own_three_moment_fit() {
        let fit = Coxian::fit(crate::line::Time::phase(0.25, 2.0).unwrap().moments());
        assert!(
            (fit.first_rate - 8.0).abs()
                + (fit.second_rate - 2.0).abs()
                + (fit.onward - 0.25).abs()
                < 1e-12
        );
    }
}
