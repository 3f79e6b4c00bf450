//! How a line meets its quota, from the output of many periods, and how long its parts take.

use std::sync::Arc;

use serde::Serialize;

use super::{Interval, Termination};
use crate::line::Demand;

/// The output of every period that was counted, the least first.
#[derive(Clone, Debug, PartialEq)]
pub struct Outputs(Arc<[u32]>);

impl Outputs {
    /// A line that gave no whole period stands for one with no output.
    pub fn of(runs: &[Vec<u32>]) -> Self {
        let mut all = runs.concat();
        all.sort_unstable();
        all.resize(all.len().max(1), 0);
        Self(all.into())
    }

    fn count(&self) -> f64 {
        self.0.len() as f64
    }

    pub fn mean_of(&self, figure: impl Fn(f64) -> f64) -> f64 {
        self.0
            .iter()
            .map(|&output| figure(output.into()))
            .sum::<f64>()
            / self.count()
    }

    /// The least output that this share of the periods does not pass.
    pub fn percentile(&self, share: f64) -> u32 {
        self.0[((share * self.count()).ceil() as usize).clamp(1, self.0.len()) - 1]
    }

    /// The share of periods that make less than so many.
    pub fn share_under(&self, parts: f64) -> f64 {
        self.0.partition_point(|&output| f64::from(output) < parts) as f64 / self.count()
    }

    /// The quota that this share of the periods would just make. It lies between whole numbers, so that it moves
    /// with the line however few parts a period has.
    pub fn assured(&self, service: f64) -> f64 {
        let whole = f64::from(self.percentile(1.0 - service));
        let [under, up_to] = [whole, whole + 1.0].map(|parts| self.share_under(parts));
        whole + (1.0 - service - under) / (up_to - under)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct OutputFigures {
    pub mean: f64,
    pub p5: u32,
    pub p50: u32,
    pub p95: u32,
}

/// A line against its quota. Times are in the line's unit, and on its hours.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Delivery {
    pub quota: f64,
    pub period: f64,
    /// The share of periods that make the quota.
    pub chance: f64,
    pub chance_half_width: f64,
    pub output: OutputFigures,
    /// The mean number short, over all periods, and the time that it would take to make them.
    pub shortfall: f64,
    pub overtime: f64,
    /// The least finished stock that ships the quota in the `service` share of periods. `None` where none does.
    pub stock: Option<u64>,
    pub service: f64,
    /// How many were simulated.
    pub periods: usize,
    pub converged: bool,
    #[serde(skip)]
    pub termination: Termination,
    #[serde(skip)]
    pub outputs: Outputs,
}

/// The share of periods that ship the quota, where up to `most` finished parts are kept from one to the next.
fn shipped(outputs: &[u32], quota: f64, most: f64) -> f64 {
    let mut stock = 0.0;
    let mut ships = |output: &&u32| {
        let left = stock + f64::from(**output) - quota;
        stock = left.clamp(0.0, most);
        left >= 0.0
    };
    // A first round finds the stock that the periods leave, so that the count does not start from none.
    outputs.iter().filter(&mut ships).for_each(drop);
    outputs.iter().filter(ships).count() as f64 / outputs.len() as f64
}

fn least_stock(outputs: &[u32], demand: Demand) -> Option<u64> {
    let does = |stock: u64| shipped(outputs, demand.quota, stock as f64) >= demand.service;
    // No run of bad periods can use more than all that they miss.
    let missed: f64 = outputs
        .iter()
        .map(|&it| (demand.quota - f64::from(it)).max(0.0))
        .sum();
    let (mut low, mut high) = (0, Some(missed.ceil() as u64).filter(|&most| does(most))?);
    while low < high {
        let middle = low.midpoint(high);
        if does(middle) {
            high = middle
        } else {
            low = middle + 1
        }
    }
    Some(high)
}

impl Delivery {
    /// `runs` has each replication's periods in their order.
    pub fn of(
        runs: &[Vec<u32>],
        chance: Interval,
        demand: Demand,
        throughput: f64,
        termination: Termination,
    ) -> Self {
        let outputs = Outputs::of(runs);
        let shortfall = outputs.mean_of(|output| (demand.quota - output).max(0.0));
        let [p5, p50, p95] = [0.05, 0.5, 0.95].map(|share| outputs.percentile(share));
        Self {
            quota: demand.quota,
            period: demand.period,
            chance: chance.mean,
            chance_half_width: chance.half_width,
            output: OutputFigures {
                mean: outputs.mean_of(|output| output),
                p5,
                p50,
                p95,
            },
            shortfall,
            overtime: shortfall / throughput,
            stock: least_stock(&runs.concat(), demand),
            service: demand.service,
            periods: outputs.0.len(),
            converged: termination.is_converged(),
            termination,
            outputs,
        }
    }

    /// Whether its whole interval reaches a share of the periods.
    pub fn confirms(&self, service: f64) -> bool {
        self.termination != Termination::Unsettled
            && self.chance - self.chance_half_width >= service
    }
}

/// Percentiles of a good part's time in the line, on the line's hours.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LeadTimes {
    pub p50: f64,
    pub p95: f64,
    pub p99: f64,
    /// The widest of their 95% intervals, as a share of its figure.
    #[serde(rename = "relative_half_width")]
    pub noise: f64,
    /// The good parts that were timed.
    pub parts: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn demand(quota: f64, service: f64) -> Demand {
        Demand {
            quota,
            period: 1.0,
            named: None,
            service,
        }
    }

    #[test]
    fn the_stock_is_the_least_that_ships_often_enough() {
        // Two good periods leave up to 8, and the bad ones then need 3 and 5 more.
        let outputs = [14, 14, 7, 5].repeat(50);
        let stocks = [0.5, 0.75, 0.99].map(|service| least_stock(&outputs, demand(10.0, service)));
        assert_eq!(stocks, [Some(0), Some(3), Some(8)]);
        assert_eq!(least_stock(&outputs, demand(11.0, 0.99)), None);
    }

    #[test]
    fn the_assured_output_reaches_the_quota_just_when_the_chance_reaches_the_service() {
        let outputs = Outputs::of(&[[vec![8; 10], vec![9; 20], vec![10; 70]].concat()]);
        let assured = [0.95, 0.9, 0.8, 0.7].map(|service| outputs.assured(service));
        for (found, wanted) in assured.into_iter().zip([8.5, 9.0, 9.5, 10.0]) {
            assert!((found - wanted).abs() < 1e-9, "{assured:?}");
        }
    }
}
