//! The station where extra speed buys most throughput. Leverage is a sure guide only where times
//! vary widely, so the stations with most are each made faster, and tried.

use super::decomposition::Decomposition;
use super::pair::Pair;
use super::{Method, Performance, scope};
use crate::cancel::{Cancel, Cancelled};
use crate::line::{Line, Series};

/// On lines of more stations the trials would be slow, and the leverage stands alone.
const MOST_STATIONS: usize = 100;
/// The share of its cycle that a station on trial keeps: a small change, yet well above the error
/// of an estimate that is not quite converged.
const TRIAL_CYCLE: f64 = 0.98;
/// That error, relative to the throughput. A station must gain more to pass one with more leverage.
const TRIAL_ERROR: f64 = 3e-5;

/// Names the station that buys most when its cycle is cut a little.
pub fn confirm(
    line: &Line,
    mut performance: Performance,
    cancel: &Cancel,
) -> Result<Performance, Cancelled> {
    if performance.method == Method::Cox2
        || line.stations.len() > MOST_STATIONS
        || !performance.termination.is_converged()
        || !scope::models(Method::Pair, line)
    {
        return Ok(performance);
    }
    let mut as_it_is = Pair::new(Series::new(line, &performance.allocation));
    as_it_is.refine(cancel)?;
    let mut named = performance.bottleneck_index;
    let mut most = 0.0;
    for &station in &performance.most_leverage {
        let mut faster = as_it_is.with_faster_cycle(station, TRIAL_CYCLE);
        faster.refine(cancel)?;
        let throughput = faster.flow().throughput;
        if throughput > most * (1.0 + TRIAL_ERROR) {
            named = station;
            most = throughput;
        }
    }
    performance.bottleneck = line.stations[named].name.clone();
    performance.bottleneck_index = named;
    Ok(performance)
}
