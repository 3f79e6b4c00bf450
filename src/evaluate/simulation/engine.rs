//! What the simulators share.

use super::tally::Tally;

/// One or more replications of each of several allocations.
pub trait Engine: Send + Sync {
    /// Runs each replication for this many more parts.
    fn advance(&mut self, steps: u64);
    fn start_counting(&mut self);
    /// From here on, all but this many leading allocations need give only their throughput.
    fn detail_only(&mut self, _allocations: usize) {}
    fn tallies(&self, allocation: usize) -> Vec<Tally>;
    fn retain(&mut self, keep: &[bool]);
    /// A copy that goes on with the same random numbers, and one station's cycle cut to this share.
    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine>;
}
