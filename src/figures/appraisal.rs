//! What a change to a line is worth in money.

use serde::Serialize;

use super::Performance;
use crate::line::{Earnings, Line};

/// Sums are in the units of the budget.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Appraisal {
    /// The margin on the extra output of a year, less the cost of the extra WIP.
    pub yearly_gain: f64,
    /// Of the simulations alone.
    pub yearly_gain_half_width: f64,
    pub spend: u64,
    /// `None` where nothing is gained.
    pub payback_years: Option<f64>,
    /// Over `years`, with the spend taken off.
    pub profit: f64,
    pub years: f64,
}

/// A line with a change, against today's.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub throughput: f64,
    pub throughput_half_width: f64,
    pub wip: f64,
    pub wip_half_width: f64,
}

impl Difference {
    pub fn between(today: &Performance, after: &Performance) -> Self {
        // The WIP of a queue that grows for good says only how long the run was.
        let is_bounded = f64::from(u8::from(
            today.growing.is_empty() && after.growing.is_empty(),
        ));
        let is_changed = f64::from(u8::from(today != after));
        // A line that has not settled errs in a way of its own, which the other does not share.
        let apart = [today, after].map(|it| it.half_width.unwrap_or(0.0));
        let noise = match today.converged && after.converged && is_bounded > 0.0 {
            true => after.throughput * after.noise_against(today),
            false => apart[0].hypot(apart[1]),
        };
        Self {
            throughput: after.throughput - today.throughput,
            throughput_half_width: is_changed * noise,
            wip: is_bounded * (after.wip - today.wip),
            wip_half_width: is_changed * is_bounded * after.noise.wip.hypot(today.noise.wip),
        }
    }
}

impl Appraisal {
    /// Of going from a line with this throughput to a changed one. `None` without `[money]`.
    pub fn of(
        line: &Line,
        throughput: f64,
        changed: &Line,
        by: Difference,
        spend: u64,
    ) -> Option<Self> {
        let (before, after) = (line.earnings()?, changed.earnings()?);
        let yearly_gain =
            after.yearly(throughput + by.throughput, by.wip) - before.yearly(throughput, 0.0);
        // Where both lines are above the quota, the noise of the throughput is worth nothing either.
        let noise = by.throughput_half_width;
        let moved =
            |of: Earnings, at: f64| (of.yearly(at + noise, 0.0) - of.yearly(at - noise, 0.0)) / 2.0;
        let of_output = moved(after, throughput + by.throughput).max(moved(before, throughput));
        Some(Self {
            yearly_gain,
            yearly_gain_half_width: of_output.hypot(after.wip_cost * by.wip_half_width),
            spend,
            payback_years: (yearly_gain > 0.0).then(|| spend as f64 / yearly_gain),
            profit: after.years * yearly_gain - spend as f64,
            years: after.years,
        })
    }
}
