//! The station where extra speed buys most throughput.
//!
//! Each buffer trades blocking before it against starving after it. The slope of that trade says how much of a
//! saving at one station reaches the next, so the slopes chained along the line give every station's leverage
//! on the throughput. The blocked and starved shares of any method are enough to find them.
//! That is sure only where times vary widely, so the leading stations are then each made faster, and tried.

use super::decomposition::Decomposition;
use super::pair::Pair;
use super::performance::Flow;
use super::{Method, Performance};
use crate::cancel::Cancel;
use crate::error::Result;
use crate::line::Line;

/// Shares below this are rounding or too rare to measure.
const LEAST_SHARE: f64 = 1e-12;

const SUSPECTS: usize = 4;
/// On longer lines the leverage stands alone.
const MOST_TRIED: usize = 100;

/// How much blocking one unit less starving costs, where the buffer's content is a reflected Brownian motion.
fn log_trade(blocked: f64, starved: f64) -> f64 {
    let tilt = (blocked.max(LEAST_SHARE) / starved.max(LEAST_SHARE)).ln();
    if tilt.abs() < 1e-4 {
        2.0 * tilt / 3.0
    } else {
        ((tilt.exp_m1() - tilt) / ((-tilt).exp_m1() + tilt)).ln()
    }
}

/// The few stations with most leverage, the likeliest first.
pub fn suspects(line: &Line, flow: &Flow) -> Vec<usize> {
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
    let entering = flow.entering(line);
    let load = |index: usize| entering[index] / line.stations[index].capacity();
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
    // Of equal stations, the first is named.
    let greatest = gains.iter().copied().fold(0.0, f64::max);
    let mut order: Vec<usize> = (0..gains.len()).collect();
    order.sort_by_key(|&index| (-1e6 * gains[index] / greatest).round() as i64);
    order.truncate(SUSPECTS);
    order
}

/// Names the suspect that buys most when its cycle is cut a little.
pub fn confirm(line: &Line, mut performance: Performance, cancel: &Cancel) -> Result<Performance> {
    if performance.method == Method::Cox2
        || line.stations.len() > MOST_TRIED
        || !performance.converged
    {
        return Ok(performance);
    }
    let mut as_it_is = Pair::new(line, &performance.buffers());
    as_it_is.refine(cancel)?;
    let mut named = performance.bottleneck_index;
    let mut most = 0.0;
    for &suspect in &performance.suspects {
        let mut faster = as_it_is.hastened(suspect, 0.98);
        faster.refine(cancel)?;
        if faster.flow().throughput > most * (1.0 + 3e-5) {
            named = suspect;
            most = faster.flow().throughput;
        }
    }
    performance.bottleneck = line.stations[named].name.clone();
    performance.bottleneck_index = named;
    Ok(performance)
}
