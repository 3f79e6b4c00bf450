//! From what replications counted to a performance whose interval allows for all that is known.

use super::luck::Usual;
use super::rare_times::RareTimes;
use super::rhythm::Blur;
use super::tally::{Interval, Tally, residuals};
use crate::evaluate::performance::Noise;
use crate::evaluate::{Method, Performance};
use crate::line::{Allocation, Line};

/// What is known of a run beside its tallies.
pub struct Allowances<'a> {
    pub rare_times: &'a RareTimes,
    pub blur: Blur,
    /// Whether the blur differs between runs on the same random numbers.
    pub blurs_comparisons: bool,
    /// The throughput by control variates.
    pub usual: Option<Usual>,
}

/// The figures of independent runs, or of the long stretches of one.
pub fn measured(
    tallies: &[Tally],
    line: &Line,
    allocation: &Allocation,
    method: Method,
    parts: u64,
    allowances: Allowances,
) -> Performance {
    let mut flow = Tally::pooled(tallies).flow(line);
    // The ends of a run can leave a full buffer a shade over its room.
    for (station, own) in flow.stations.iter_mut().enumerate() {
        let buffer = line.buffer_before(station);
        own.mean_parts = (own.mean_parts).min(line.room(buffer, allocation[buffer]).into());
    }
    let feeds = flow
        .traffic
        .iter_mut()
        .flat_map(|traffic| &mut traffic.feeds);
    for (feed, buffer) in feeds.zip(line.layout.feed_buffers()) {
        feed.parts = feed.parts.min(line.room(buffer, allocation[buffer]).into());
    }
    let performance = Performance::new(&flow, line, allocation, method);

    let has_controls = allowances.usual.is_some();
    let Usual {
        throughput,
        mut residuals,
    } = allowances.usual.unwrap_or_else(|| Usual {
        throughput: Interval::ratio(tallies, |tally| tally.good_parts, |tally| tally.time),
        residuals: residuals(tallies),
    });
    let noise = throughput.half_width / throughput.mean;
    let widened = (allowances.rare_times).widened(noise, parts as f64, has_controls);
    if widened > 2.0 * noise {
        // The replications then say little of the error, alone or paired with another run's.
        residuals.clear();
    }
    let stay = Interval::ratio(tallies, Tally::part_time, |tally| tally.good_parts);
    Performance {
        throughput: throughput.mean,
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
