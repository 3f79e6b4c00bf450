//! Arrivals at a fixed gap, into a fixed cycle with no buffer.
//!
//! A machine that comes free waits for the next arrival, so its time is rounded up to whole gaps.
//! No smooth distribution shows that step.

use super::effective::Effective;
use super::link::Waits;
use crate::line::{Line, Moments, Station};

/// A cycle that passes a whole number of gaps by this share of one ties with it.
const TIE: f64 = 1e-9;
/// The links give tied stations a slight wait, as a share of the gap, which is never real.
const SLIGHT_WAIT: f64 = 1e-3;
/// The share of the way that the wait moves in a sweep. More idle time means less blocking, and so
/// less idle time, which would swing.
const PACE: f64 = 0.2;
/// It slows once there have been this many sweeps.
const BRISK_SWEEPS: f64 = 30.0;
/// Of the gap. The balance takes the logarithm of each wait.
const LEAST_WAIT: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub struct Beat {
    gap: f64,
    pub cycle: f64,
    machines: f64,
    /// Whether a later cycle can block it. If none can, any such wait is the links' own error.
    is_held_up: bool,
}

impl Beat {
    pub fn of(line: &Line) -> Option<Self> {
        let arrivals = line.arrivals.as_ref()?;
        let first = &line.stations[0];
        let holds_up = |later: &Station| {
            later.cycle.scv() > 0.0
                || later.cycle.mean() > (1.0 + TIE) * arrivals.mean() * f64::from(later.machines)
        };
        (arrivals.scv() == 0.0 && first.cycle.scv() == 0.0).then(|| Self {
            gap: arrivals.mean(),
            cycle: first.cycle.mean(),
            machines: first.machines.into(),
            is_held_up: line.stations[1..].iter().any(holds_up),
        })
    }

    /// The gaps that one machine takes for a part. `seen` is the station's time, stops and blocking
    /// included. Each of those two is taken to be nothing, or else exponential.
    fn gaps_for_a_part(&self, seen: &Effective) -> f64 {
        let whole = (self.cycle / self.gap - TIE).ceil().max(1.0);
        let spare = (whole * self.gap - self.cycle).max(0.0);
        let missed = |mean: f64, variance: f64, spare: f64| {
            if mean <= 0.0 {
                return 0.0;
            }
            let chance = (2.0 * mean * mean / (variance + mean * mean)).min(1.0);
            let length = self.machines * mean / chance;
            chance * (-spare / length).exp() / -(-self.gap / length).exp_m1()
        };
        let blocking = if self.is_held_up {
            seen.base.m1 - self.cycle / self.machines
        } else {
            0.0
        };
        let past_slight = spare.max(SLIGHT_WAIT * self.gap);
        whole
            + missed(blocking, seen.base.variance().max(0.0), past_slight)
            + missed(seen.stops.m1, seen.stops.variance(), spare)
    }

    /// Several machines may also get in each other's way, which only the link's own `waits` show.
    pub fn mend(&self, waits: Waits, seen: &Effective, before: &Waits, sweeps: u32) -> Waits {
        let mut period = self.gap * self.gaps_for_a_part(seen) / self.machines;
        if self.machines > 1.0 {
            period = period.max(self.gap + waits.blocked);
        }
        let least = LEAST_WAIT * self.gap;
        let mut idle = period - seen.mean();
        if before.starved > 0.0 {
            let pace = PACE / (f64::from(sweeps) / BRISK_SWEEPS).max(1.0);
            idle = before.starved + pace * (idle - before.starved);
        }
        let period = (seen.mean() + idle.max(0.0)).max(self.gap) + least;
        let starved = period - seen.mean();
        Waits {
            starved,
            blocked: period - self.gap,
            starving: Effective::steady(Moments::from_central(starved, 0.0, 0.0)),
            found_full: period / self.gap - 1.0,
            ..waits
        }
    }
}
