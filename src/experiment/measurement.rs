//! From what replications counted to a performance whose interval allows for all that is known.

use super::control_variates::Controlled;
use super::growth::growing;
use super::rare_times::RareTimes;
use super::rhythm::Blur;
use crate::figures::{Interval, Method, Noise, Performance};
use crate::line::{Allocation, BufferId};
use crate::model::Model;
use crate::simulate::tally::{Tally, residuals, throughput};

/// What is known of a run beside its tallies.
pub struct Allowances<'a> {
    pub rare_times: &'a RareTimes,
    pub blur: Blur,
    /// Whether the blur differs between runs on the same random numbers.
    pub blurs_comparisons: bool,
    /// The throughput by control variates.
    pub controlled: Option<Controlled>,
}

/// The figures of independent runs, or of the long stretches of one.
pub fn measured(
    tallies: &[Tally],
    model: &Model,
    allocation: &Allocation,
    method: Method,
    parts: u64,
    allowances: Allowances,
) -> Performance {
    let mut flow = Tally::pooled(tallies).flow(model);
    // The ends of a run can leave a full buffer a shade over its room.
    let feeds = flow
        .traffic
        .iter_mut()
        .flat_map(|traffic| &mut traffic.feeds);
    let own = flow
        .stations
        .iter_mut()
        .map(|station| &mut station.mean_parts);
    for (parts, (id, buffer)) in own
        .chain(feeds.map(|feed| &mut feed.parts))
        .zip(model.buffers.iter())
    {
        *parts = parts.min(buffer.room(allocation[id]).into());
    }
    let mut performance = Performance::new(&flow, &model.line, allocation, method);

    let has_controls = allowances.controlled.is_some();
    let Controlled {
        throughput,
        mut residuals,
    } = allowances.controlled.unwrap_or_else(|| Controlled {
        throughput: throughput(tallies),
        residuals: residuals(tallies),
    });
    let noise = throughput.half_width / throughput.mean;
    let widened = (allowances.rare_times).widened(noise, parts as f64, has_controls);
    if widened > 2.0 * noise {
        // The replications then say little of the error, alone or paired with another run's.
        residuals.clear();
    }
    let stay = Interval::ratio(tallies, Tally::part_time, |tally| tally.good_parts);
    performance.set_throughput(throughput.mean);
    Performance {
        growing: growing(model, tallies).map(BufferId::position).collect(),
        half_width: Some(allowances.blur.added_to(widened) * throughput.mean),
        parts: Some(parts),
        noise: Noise {
            wip: Interval::ratio(tallies, Tally::part_time, |tally| tally.time).half_width,
            cycle_time: performance.cycle_time * stay.half_width / stay.mean,
            residuals,
            blur: f64::from(u8::from(allowances.blurs_comparisons)) * allowances.blur.total(),
        },
        ..performance
    }
}
