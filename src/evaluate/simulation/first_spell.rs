//! How long a line runs before anything is asked of it.

use super::events::Standing;
use crate::line::{Allocation, BufferId, Line, Station};

/// The first spell of a warm-up, in parts: so many for each machine and for each place, with a
/// limit for each buffer, and a few more.
const PARTS_PER_MACHINE: u32 = 20;
const PARTS_PER_PLACE: u32 = 8;
const MOST_PARTS_PER_BUFFER: u32 = 4_000;
const PARTS_TO_START: f64 = 50.0;
/// A spell must span a failure of each station that is down for more than this share of its work.
const LEAST_DOWN_TIME: f64 = 1e-3;

/// The places of a buffer that can fill. On a pallet loop, no more can than there are pallets.
pub fn depth(line: &Line, allocation: &Allocation, buffer: BufferId) -> u32 {
    let holder = (line.layout.feeder(buffer)).unwrap_or(line.station_after(buffer));
    let takes_arrivals = holder == 0 && line.arrivals.is_some();
    match allocation.pallets {
        Some(count) if line.layout.on_pallets[holder] && !takes_arrivals => {
            allocation[buffer].min(count)
        }
        _ => allocation[buffer],
    }
}

/// The parts in a warm-up's first spell. It is a power of two, so that like allocations start counting
/// at the same part.
pub(super) fn first_spell(line: &Line, allocation: &Allocation) -> f64 {
    let to_fill = |(buffer, &places): (BufferId, &u32)| {
        let machines = line.stations[line.station_after(buffer)].machines;
        f64::from(
            PARTS_PER_MACHINE * machines + (PARTS_PER_PLACE * places).min(MOST_PARTS_PER_BUFFER),
        )
    };
    let room: f64 = allocation.iter().map(to_fill).sum();
    let between_stops = |(station, standing): (&Station, Standing)| {
        let cycle = station.cycle.mean();
        let telling = station
            .all_stops()
            .filter(|stop| stop.mtbf().is_some())
            .filter(|stop| standing.load * stop.down_per_work(cycle) > LEAST_DOWN_TIME);
        telling
            .map(|stop| standing.steps_per_cycle / (cycle * stop.per_work(cycle)))
            .fold(0.0, f64::max)
    };
    let cycles_between_failures = line
        .stations
        .iter()
        .zip(Standing::of_each(line))
        .map(between_stops);
    let wanted = cycles_between_failures.fold(room + PARTS_TO_START, f64::max);
    wanted.log2().round().exp2()
}
