//! Unlimited buffers whose queue grows for good.
//!
//! Such a line has a throughput and no steady WIP. So what is asked of WIP, that it has stopped
//! moving and is known closely, is asked only of the other buffers.

use crate::figures::Interval;
use crate::line::BufferId;
use crate::model::Model;
use crate::simulate::Tally;

/// Shorter passes cannot tell a queue that grows for good from one that is filling to its level.
pub const STEPS_TO_TELL: u64 = 1 << 14;
/// A queue grows if it gains this share of its mean level over a stretch of the run. One whose sides are
/// exactly balanced gains about a third, as the run doubles.
const LEAST_GAIN: f64 = 0.15;
/// A queue that gains this much for each part that it passes on grows, however long it is already.
const PLAIN_SURPLUS: f64 = 0.5;

/// A smaller gain is the ends of a lot or a shift.
const LEAST_PARTS: f64 = 10.0;
/// A queue that keeps more than this share of its parts never runs dry.
const CLEAR_SURPLUS: f64 = 0.02;

fn gained(tally: &Tally, buffer: BufferId) -> f64 {
    let operations = tally.traffic.as_ref().and_then(|it| it.operations.as_ref());
    operations.map_or(0.0, |it| it.gained[buffer.position()])
}

fn taken(model: &Model, tally: &Tally, buffer: BufferId) -> f64 {
    let buffer = &model.buffers[buffer];
    let cycles = tally
        .traffic
        .as_ref()
        .map_or(0.0, |it| it.cycles[buffer.taker]);
    cycles * f64::from(buffer.takes)
}

/// The unlimited buffers that clearly grew while these tallies were counted.
pub fn growing(model: &Model, tallies: &[Tally]) -> impl Iterator<Item = BufferId> {
    model.buffers.ids().filter(move |&id| {
        model.buffers[id].written.is_unlimited && {
            let gain = Interval::of(tallies.iter().map(|it| gained(it, id)));
            let level = Interval::of(tallies.iter().map(|it| it.part_time_in(id) / it.time)).mean;
            let passed = Interval::of(tallies.iter().map(|it| taken(model, it, id))).mean;
            let least = (LEAST_GAIN * level).min(PLAIN_SURPLUS * passed);
            gain.mean > least.max(gain.half_width).max(LEAST_PARTS)
        }
    })
}

/// The parts in all buffers but the unlimited, summed over time.
pub fn bounded_part_time(model: &Model, tally: &Tally) -> f64 {
    let unlimited = model
        .buffers
        .iter()
        .filter(|(_, it)| it.written.is_unlimited);
    unlimited
        .fold(tally.part_time(), |rest, (id, _)| {
            rest - tally.part_time_in(id)
        })
        .max(0.0)
}

/// The share by which the throughput may yet rise. A queue that grows slowly still runs dry at times, and
/// in the end would not.
pub fn rise_to_come(model: &Model, tallies: &[Tally]) -> f64 {
    let all = Tally::pooled(tallies);
    let rise = |id: BufferId| {
        let taker = &model.stations[model.buffers[id].taker];

        let starved = all.stations[taker.id].starved / all.time / f64::from(taker.machines);
        Some(gained(&all, id) / taken(model, &all, id))
            .filter(|&surplus| surplus < CLEAR_SURPLUS)
            .map(|surplus| surplus.min(starved))
    };
    growing(model, tallies).filter_map(rise).sum()
}
