//! A station's time as a neighbour sees it. Rare long stops are kept apart from the rest, since
//! three moments cannot describe both.

use crate::line::{Moments, Station};
use crate::markov::{Coxian, PhaseType, Row};

/// Stops of less than this share of the time are none.
const NEGLIGIBLE_STOPS: f64 = 1e-30;
/// The least second moment over the squared mean that two phases have.
const LEAST_RELATIVE_M2: f64 = 1.5;
/// A wait that is rarer than this has phases that are lost in underflow.
const LEAST_CHANCE: f64 = 1e-280;

#[derive(Clone, Copy, Debug, Default)]
pub struct Effective {
    pub base: Moments,
    /// Time lost to breakdowns, here or elsewhere, over all parts.
    pub stops: Moments,
    pub stop_chance: f64,
}

impl Effective {
    /// The station's machines taken as one that is as fast as all of them.
    pub fn of(station: &Station) -> Self {
        let cycle = station.cycle.moments();
        let share = f64::from(station.machines).recip();
        let Some(breakdowns) = &station.breakdowns else {
            return Self::steady(cycle.scaled(share));
        };
        let whole = station.completion();
        let stops = Moments::from_central(
            whole.m1 - cycle.m1,
            whole.variance() - cycle.variance(),
            whole.third_central() - cycle.third_central(),
        );
        let stop_chance = -(-cycle.m1 / breakdowns.mtbf).exp_m1();
        Self {
            base: cycle.scaled(share),
            stops: stops.scaled(share),
            stop_chance,
        }
    }

    pub fn steady(base: Moments) -> Self {
        Self {
            base,
            ..Self::default()
        }
    }

    pub fn mean(&self) -> f64 {
        self.base.m1 + self.stops.m1
    }

    pub fn then(&self, next: &Self) -> Self {
        let stop_chance = self.stop_chance + next.stop_chance * (1.0 - self.stop_chance);
        Self {
            base: self.base.then(next.base),
            stops: self.stops.then(next.stops),
            stop_chance,
        }
    }

    pub fn with_chance(&self, chance: f64) -> Self {
        let Self {
            base,
            stops,
            stop_chance,
        } = *self;
        Self {
            base: base.with_chance(chance),
            stops: stops.with_chance(chance),
            stop_chance: stop_chance * chance,
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            base: self.base.scaled(factor),
            stops: self.stops.scaled(factor),
            ..*self
        }
    }

    /// This delay made as frequent as it must be to have the given mean, or longer once it comes
    /// every time.
    pub fn with_mean(&self, mean: f64) -> Self {
        let ratio = mean / self.mean();
        if ratio <= 1.0 {
            self.with_chance(ratio)
        } else {
            self.scaled(ratio)
        }
    }

    /// The time from one good part to the next.
    pub fn until_good(&self, scrap: f64) -> Self {
        if scrap == 0.0 {
            return *self;
        }
        let odds = scrap / (1.0 - scrap);
        let tries = (1.0 - scrap).recip();
        let sum = |time: Moments| {
            let m2 = tries * (time.m2 + 2.0 * odds * time.m1 * time.m1);
            let m3 = tries * (time.m3 + 3.0 * scrap * (time.m2 * tries * time.m1 + time.m1 * m2));
            Moments {
                m1: tries * time.m1,
                m2,
                m3,
            }
        };
        let stop_chance = self.stop_chance / (1.0 - scrap * (1.0 - self.stop_chance));
        Self {
            base: sum(self.base),
            stops: sum(self.stops),
            stop_chance,
        }
    }
}

/// A Coxian, and then with some chance a Coxian stop.
#[derive(Clone, Copy, Debug)]
pub struct Fitted {
    base: Coxian,
    stop: Coxian,
    stop_chance: f64,
}

impl Fitted {
    pub fn new(time: &Effective) -> Self {
        let base = Coxian::fit_short_tailed(time.base);
        if time.stops.m1 <= NEGLIGIBLE_STOPS * time.base.m1 {
            return Self {
                base,
                stop: base,
                stop_chance: 0.0,
            };
        }
        // Stops too regular for two phases become more frequent and shorter, which keeps their
        // variance.
        let stop_chance = time
            .stop_chance
            .max(LEAST_RELATIVE_M2 * time.stops.m1.powi(2) / time.stops.m2)
            .min(1.0);
        Self {
            base,
            stop: Coxian::fit_short_tailed(time.stops.with_chance(stop_chance.recip())),
            stop_chance,
        }
    }

    pub fn moments(&self) -> Moments {
        self.base
            .moments()
            .then(self.stop.moments().with_chance(self.stop_chance))
    }

    /// With two phases, the stop is left out.
    pub fn phases<const K: usize>(&self) -> PhaseType<K> {
        let mut phases = PhaseType::<K>::idle();
        for (first, part, stop_chance) in [(0, self.base, self.stop_chance), (2, self.stop, 0.0)]
            .into_iter()
            .take(K / 2)
        {
            phases.moves[(first, first + 1)] = part.first_rate * part.onward;
            for (phase, rate) in [
                (first, part.first_rate * (1.0 - part.onward)),
                (first + 1, part.second_rate),
            ] {
                phases.exits[phase] = rate * (1.0 - stop_chance);
                if stop_chance > 0.0 {
                    phases.moves[(phase, 2)] = rate * stop_chance;
                }
            }
        }
        phases
    }

    /// The time still to run, given how often each phase is met.
    pub fn residual<const K: usize>(&self, met: &Row<K>) -> Effective {
        let total = met.sum();
        let share = |phase: usize| {
            if total > LEAST_CHANCE {
                met.get(phase).map_or(0.0, |met| met / total)
            } else {
                f64::from(phase == 0)
            }
        };
        let stop_ahead = (share(0) + share(1)) * self.stop_chance;
        Effective {
            base: self.base.residual(share(0), share(1)),
            stops: self.stop.residual(share(2) + stop_ahead, share(3)),
            stop_chance: stop_ahead + share(2) + share(3),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(got: Moments, wanted: Moments) {
        for ratio in [got.m1 / wanted.m1, got.m2 / wanted.m2, got.m3 / wanted.m3] {
            assert!((ratio - 1.0).abs() < 1e-9, "{got:?} is not {wanted:?}");
        }
    }

    fn unreliable() -> Effective {
        let fixed = Station::new("", 2.0, 0.0).unwrap();
        Effective::of(&fixed.with_breakdowns(100.0, 10.0).unwrap())
    }

    #[test]
    fn stops_are_a_compound_poisson_sum_of_repairs() {
        // 0.02 failures a part, times the repair's raw moments 10, 200 and 6,000.
        assert_near(unreliable().stops, Moments::from_central(0.2, 4.0, 120.0));
    }

    #[test]
    fn a_geometric_sum_of_exponentials_is_exponential() {
        let time = Effective::steady(Moments::exponential(3.0)).until_good(0.25);
        assert_near(time.base, Moments::exponential(4.0));
    }

    #[test]
    fn four_phases_keep_the_mean_and_variance_of_a_time_with_stops() {
        let time = Effective {
            base: Moments::exponential(2.0),
            ..unreliable()
        };
        let fitted = Fitted::new(&time);
        assert!((fitted.moments().variance() - 8.0).abs() < 1e-9);
        assert!((fitted.phases::<4>().mean_residuals()[0] - 2.2).abs() < 1e-9);
    }

    #[test]
    fn what_is_left_of_an_exponential_time_is_the_whole_time() {
        let fitted = Fitted::new(&Effective::steady(Moments::exponential(3.0)));
        // Its two phases hold half of the time each.
        assert_near(
            fitted.residual(&Row::<2>::new(0.5, 0.5)).base,
            Moments::exponential(3.0),
        );
    }
}
