//! How much of a saving at each station reaches the throughput.
//!
//! Each buffer trades blocking before it against starving after it. The slope of that trade says
//! how much of a saving at one station reaches the next, so the slopes chained along the line give
//! every station's leverage. The blocked and starved shares of any method are enough to find them.

use super::flow::Flow;
use crate::line::Line;
use crate::ordering::Order;

/// Shares below this are rounding or too rare to measure.
const LEAST_SHARE: f64 = 1e-12;

/// Below this log ratio of blocking to starving, the trade's formula cancels and its series is
/// used.
const LEAST_TILT: f64 = 1e-4;
/// Gains are ranked in this many steps of the greatest, so that rounding parts no equal stations.
const RANKING_STEPS: f64 = 1e6;

/// How much blocking one unit less starving costs, where the buffer's content is a reflected
/// Brownian motion.
fn log_trade(blocked: f64, starved: f64) -> f64 {
    let tilt = (blocked.max(LEAST_SHARE) / starved.max(LEAST_SHARE)).ln();
    if tilt.abs() < LEAST_TILT {
        2.0 * tilt / 3.0
    } else {
        ((tilt.exp_m1() - tilt) / ((-tilt).exp_m1() + tilt)).ln()
    }
}

/// A station that may be the bottleneck.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Suspect {
    pub station: usize,
    /// What its speed should buy, as a share of the most that any station's should.
    pub promise: f64,
    /// The share of its capacity that is used.
    pub load: f64,
}

/// Every station, the likeliest first. In a layout that is the one that waits least.
pub fn suspects(line: &Line, flow: &Flow) -> Vec<Suspect> {
    let entering = flow.entering(line);
    let load = |index: usize| {
        let station = &line.stations[index];
        entering[line.buffer_before(index)] / f64::from(station.takes) / station.capacity()
    };
    let gains = match flow.traffic {
        None => gains_in_series(line, flow, load),
        Some(_) => flow
            .stations
            .iter()
            .map(|flow| 1.0 - flow.blocked - flow.starved)
            .collect(),
    };
    // Of equal stations, the first is named.
    let greatest = gains.iter().copied().fold(0.0, f64::max);
    let suspect = |station| Suspect {
        station,
        promise: gains[station] / greatest,
        load: load(station),
    };
    let mut suspects: Vec<Suspect> = (0..gains.len()).map(suspect).collect();
    suspects.order_by_key(|suspect| (-RANKING_STEPS * suspect.promise).round() as i64);
    suspects
}

fn gains_in_series(line: &Line, flow: &Flow, load: impl Fn(usize) -> f64) -> Vec<f64> {
    let stations = &flow.stations;
    let mut log_leverage = vec![0.0; stations.len()];
    for index in 1..stations.len() {
        log_leverage[index] = log_leverage[index - 1]
            + log_trade(stations[index - 1].blocked, stations[index].starved);
    }
    let most = log_leverage
        .iter()
        .copied()
        .fold(f64::NEG_INFINITY, f64::max);
    let leverage: Vec<f64> = log_leverage.iter().map(|log| (log - most).exp()).collect();

    let variance = |index: usize| line.stations[index].completion().scv() * load(index).powi(2);

    let mut gains: Vec<f64> = (0..stations.len())
        .map(|index| leverage[index] * load(index))
        .collect();
    // A faster station also varies less, which shrinks the losses at the buffers beside it.
    for after in 1..stations.len() {
        let before = after - 1;
        let loss =
            leverage[before] * stations[before].blocked + leverage[after] * stations[after].starved;
        let both = variance(before) + variance(after);
        if both > 0.0 {
            gains[before] += loss * variance(before) / both;
            gains[after] += loss * variance(after) / both;
        }
    }
    gains
}
