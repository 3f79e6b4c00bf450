//! The output of a period, sorted into bars that meet at the quota.

use crate::figures::Delivery;

/// The share of periods at each end that the outer bars take in, so that one dreadful day does not stretch the axis.
const TAIL: f64 = 0.002;

#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    /// The least output of the first bar, and the parts from each bar's least to the next's.
    first: f64,
    step: f64,
    /// The first bar that makes the quota. It is their count if none does.
    pub at_quota: usize,
    /// For each line, the share of its periods in each bar.
    pub shares: Vec<Vec<f64>>,
}

impl Histogram {
    /// The lines share one quota, and get at most so many bars.
    pub fn of(lines: &[&Delivery], most_bars: usize) -> Self {
        let quota = lines.first().map_or(0.0, |it| it.quota.ceil());
        let ends = |share: f64| {
            lines
                .iter()
                .map(move |it| f64::from(it.outputs.percentile(share)))
        };
        let (low, high) = (
            ends(TAIL).fold(quota - 1.0, f64::min),
            ends(1.0 - TAIL).fold(quota, f64::max),
        );
        let step = ((high + 1.0 - low) / (most_bars.max(3) - 1) as f64)
            .ceil()
            .max(1.0);
        let [under, over] =
            [quota - low, high + 1.0 - quota].map(|parts| (parts / step).ceil() as usize);
        let mut histogram = Self {
            first: quota - under as f64 * step,
            step,
            at_quota: under,
            shares: Vec::new(),
        };
        for delivery in lines {
            let below = |bar: usize| match bar {
                0 => 0.0,
                _ if bar == under + over => 1.0,
                _ => delivery.outputs.share_under(histogram.least_of(bar)),
            };
            let shares = (0..under + over)
                .map(|bar| below(bar + 1) - below(bar))
                .collect();
            histogram.shares.push(shares);
        }
        histogram
    }

    pub fn bars(&self) -> usize {
        self.shares.first().map_or(0, Vec::len)
    }

    pub fn least_of(&self, bar: usize) -> f64 {
        (self.first + bar as f64 * self.step).max(0.0)
    }

    pub fn tallest(&self) -> f64 {
        self.shares
            .iter()
            .flatten()
            .copied()
            .fold(f64::MIN_POSITIVE, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figures::{Interval, Termination};
    use crate::line::Demand;

    #[test]
    fn the_bars_from_the_quota_on_add_up_to_its_chance() {
        for (quota, most_bars) in [(0.5, 3), (40.0, 7), (70.5, 30), (99.0, 200), (5000.0, 12)] {
            let demand = Demand {
                quota,
                period: 1.0,
                named: None,
                service: 0.95,
            };
            let delivery = Delivery::of(
                &[Vec::from_iter(0..100)],
                Interval::default(),
                demand,
                1.0,
                Termination::Converged,
            );
            let histogram = Histogram::of(&[&delivery], most_bars);
            let [all, made] =
                [0, histogram.at_quota].map(|from| histogram.shares[0][from..].iter().sum::<f64>());
            assert!(histogram.bars() <= most_bars, "{histogram:?}");
            assert!(
                (all - 1.0).abs() < 1e-9
                    && (made - (1.0 - quota.ceil() / 100.0).max(0.0)).abs() < 1e-9,
                "{histogram:?}"
            );
        }
    }
}
