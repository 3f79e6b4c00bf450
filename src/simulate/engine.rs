//! What every engine does.

use super::tally::Tally;

/// One or more replications of each of several allocations of one model.
pub trait Engine: Send + Sync {
    /// Runs each replication for this many more parts.
    fn advance(&mut self, steps: u64);
    /// Forgets the figures so far, and keeps the state of the line.
    fn start_counting(&mut self);
    /// Stops observing all but this many leading allocations, which then give only their throughput.
    fn observe_only(&mut self, allocations: usize);
    /// One for each independent replication.
    fn tallies(&self, allocation: usize) -> Vec<Tally>;
    /// For each replication that it runs, the output of each whole period since counting began. Those that share their
    /// scrap are listed apart here. There are no periods unless the model [counts them](crate::model::Model::counting).
    fn outputs(&self, allocation: usize) -> Vec<&[u32]>;
    /// Drops the allocations that are not kept.
    fn retain(&mut self, keep: &[bool]);
}
