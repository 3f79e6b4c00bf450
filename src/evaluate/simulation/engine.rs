//! What the two simulators share.

use super::stream::{Stream, derived_seed};
use super::tally::Tally;
use crate::line::Line;

/// One or more replications of each of several allocations.
pub trait Engine: Send + Sync {
    /// Runs each replication for this many more parts.
    fn advance(&mut self, steps: u64);
    fn start_counting(&mut self);
    fn tallies(&self, allocation: usize) -> Vec<Tally>;
    fn retain(&mut self, keep: &[bool]);
    /// A copy that goes on with the same random numbers, and one station's cycle cut to this share.
    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine>;
}

/// A stream for each station, and then one for the arrivals.
pub fn station_streams(line: &Line, seed: u64) -> Vec<Stream> {
    let stations = line.stations.iter().zip(1..).map(|(station, number)| {
        Stream::new(
            &station.cycle,
            station.breakdowns.as_ref(),
            derived_seed(seed, number),
        )
    });
    stations
        .chain(
            line.arrivals
                .iter()
                .map(|gap| Stream::new(gap, None, derived_seed(seed, 0))),
        )
        .collect()
}
