//! What stands for the ties between successive parts, which the links ignore.

use super::effective::Effective;
use crate::line::Moments;

/// A buffer of this many places counts as half way to a deep one.
const HALF_DEPTH: f64 = 2.0;
/// Keeps the frequency of a delay that never happens at 0.
const LEAST_SECOND_MOMENT: f64 = 1e-300;
/// Keeps the higher moments of a stop that is all but covered from underflowing.
const LEAST_FELT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corrections {
    /// How quickly several machines come to look like one random machine over a few parts.
    pub pooling: f64,
    /// A long cycle shortens the wait that follows it, which hides some of the station's variance.
    pub hiding: f64,
    /// The share of that hiding which a deep buffer on the near side undoes. The far side undoes
    /// the rest.
    pub near_share: f64,
    /// Waits come in runs, which a deep buffer feels as longer waits.
    pub bunching: f64,
    /// While one of several machines is down, the others work through time that they would have spent
    /// waiting.
    pub covering: f64,
}

/// From 0 for no buffer towards 1 for a deep one.
pub fn depth(buffer: u32) -> f64 {
    f64::from(buffer) / (f64::from(buffer) + HALF_DEPTH)
}

/// The same mean and skewness.
fn with_variance(time: Moments, variance: f64) -> Moments {
    let growth = if time.variance() > 0.0 {
        variance / time.variance()
    } else {
        1.0
    };
    Moments::from_central(
        time.m1,
        variance,
        time.third_central() * growth * growth.sqrt(),
    )
}

impl Corrections {
    /// From simulations of random lines. `cargo bench --bench refit` fits them afresh.
    pub const FITTED: Self = Self {
        pooling: 1.8,
        hiding: 1.7,
        near_share: 0.35,
        bunching: 0.25,
        covering: 1.7,
    };

    /// The time of several machines taken as one, as a link with this buffer sees it.
    pub(super) fn pooled(&self, time: Moments, machines: u32, buffer: u32) -> Moments {
        if machines == 1 {
            return time;
        }
        let pooled = self.pooling * f64::from(machines - 1) / f64::from(buffer + machines);
        with_variance(
            time,
            time.scv().powf((1.0 + pooled).recip()) * time.m1.powi(2),
        )
    }

    /// The same mean, with less of it in stops. `slack` is the station's waits over its own time.
    pub(super) fn covered(&self, own: Effective, machines: u32, slack: f64) -> Effective {
        if machines == 1 || own.stops.m1 == 0.0 {
            return own;
        }
        let felt = (-self.covering * f64::from(machines - 1) * slack)
            .exp()
            .max(LEAST_FELT);
        let Effective { base, stops, .. } = own;
        Effective {
            base: Moments::from_central(
                base.m1 + stops.m1 * (1.0 - felt),
                base.variance(),
                base.third_central(),
            ),
            stops: stops.scaled(felt),
            ..own
        }
    }

    /// A station's own time and its delay at the far buffer, as the link at the near one sees them.
    pub(super) fn joined(
        &self,
        own: &Effective,
        delay: &Effective,
        near_buffer: u32,
        far_buffer: u32,
    ) -> Effective {
        let near = depth(near_buffer);
        let far = depth(far_buffer);
        let bunching = (self.bunching * near).exp();
        let frequency = (delay.base.m1.powi(2) / delay.base.m2.max(LEAST_SECOND_MOMENT)).min(1.0);
        let hidden = self.hiding
            * frequency
            * (1.0 - self.near_share * near - (1.0 - self.near_share) * far);
        let variance = own.base.variance() * (-hidden).exp() + delay.base.variance() * bunching;
        let bunched = delay.scaled(bunching).with_chance(bunching.recip());
        Effective {
            base: with_variance(own.base.then(delay.base), variance),
            ..own.then(&bunched)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn delayed() -> [Effective; 2] {
        [
            Moments::exponential(2.0),
            Moments::exponential(3.0).with_chance(0.2),
        ]
        .map(Effective::steady)
    }

    #[test]
    fn with_no_corrections_a_time_and_its_delay_are_independent() {
        let [own, delay] = delayed();
        let none = Corrections {
            pooling: 0.0,
            hiding: 0.0,
            near_share: 0.0,
            bunching: 0.0,
            covering: 0.0,
        };
        // 2² for the time, and 0.2 x 2 x 3² - 0.6² for the delay.
        assert!((none.joined(&own, &delay, 3, 5).base.variance() - 7.24).abs() < 1e-12);
    }

    #[test]
    fn corrections_keep_the_mean() {
        let [own, delay] = delayed();
        for near in [0, 1, 50] {
            assert!((Corrections::FITTED.joined(&own, &delay, near, 2).mean() - 2.6).abs() < 1e-12);
        }
    }

    #[test]
    fn spare_machines_cover_stops_and_keep_the_mean() {
        let station = crate::line::Station::new("", 2.0, 0.1).unwrap();
        let own = Effective::of(&station.with_breakdowns(100.0, 10.0).unwrap());
        let covered = |machines, slack| Corrections::FITTED.covered(own, machines, slack);

        assert_eq!(
            [covered(1, 0.5).stops.m1, covered(3, 0.0).stops.m1],
            [own.stops.m1; 2]
        );
        assert!(covered(3, 0.5).stops.m1 < covered(2, 0.5).stops.m1);
        assert!((covered(3, 0.5).mean() - 2.2).abs() < 1e-12);
    }

    #[test]
    fn many_regular_machines_look_random_until_the_buffer_is_deep() {
        let regular = Moments::from_central(1.0, 0.1, 0.0);
        let scv = |machines, buffer| Corrections::FITTED.pooled(regular, machines, buffer).scv();
        assert!(0.1 < scv(2, 0) && scv(2, 0) < scv(8, 0) && scv(8, 0) < 1.0);
        assert!((scv(8, 100_000) - 0.1).abs() < 1e-4);
    }
}
