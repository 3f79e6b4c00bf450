//! How long a line runs before anything is asked of it.

use crate::line::{Allocation, BufferId};
use crate::model::{CompiledStation, Model};

/// The first pass of a warm-up, in steps: so many for each machine and for each place, with a limit
/// for each buffer, and a few more.
const STEPS_PER_MACHINE: u32 = 20;
const STEPS_PER_PLACE: u32 = 8;
const MOST_STEPS_PER_BUFFER: u32 = 4_000;
const STEPS_TO_START: f64 = 50.0;
/// A pass must span a failure of each station that is down for more than this share of its work.
const LEAST_DOWN_TIME: f64 = 1e-3;

/// The places of a buffer that can fill. On a loop, no more can than there are cards.
pub fn depth(model: &Model, allocation: &Allocation, id: BufferId) -> u32 {
    let buffer = &model.buffers[id];
    let is_feed = model.stations[buffer.taker].buffer() != id;
    let holder = if is_feed {
        buffer.senders[0]
    } else {
        buffer.taker
    };
    match allocation.cards {
        Some(count) if model.is_on_loop(holder) => allocation[id].min(count),
        _ => allocation[id],
    }
}

/// The steps in a warm-up's first pass. It is a power of two, so that like allocations start counting
/// at the same part.
pub fn first_warm_up(model: &Model, allocation: &Allocation) -> f64 {
    let to_fill = |(buffer, &places): (BufferId, &u32)| {
        let machines = model.stations[model.buffers[buffer].taker].machines;
        f64::from(
            STEPS_PER_MACHINE * machines + (STEPS_PER_PLACE * places).min(MOST_STEPS_PER_BUFFER),
        )
    };
    let room: f64 = allocation.iter().map(to_fill).sum();
    let between_failures = |station: &CompiledStation| {
        let (cycle, influence) = (station.cycle.mean(), model.influence(station));
        (station.failures())
            .filter(|stop| influence.load * stop.down_per_work(cycle) > LEAST_DOWN_TIME)
            .map(|stop| influence.steps_per_cycle / (cycle * stop.trigger.per_work(cycle)))
            .fold(0.0, f64::max)
    };
    let steps = model.stations.iter().map(between_failures);
    steps
        .fold(room + STEPS_TO_START, f64::max)
        .log2()
        .round()
        .exp2()
}
