//! A line seen as one row of stations.

use super::{Allocation, Line, Station};

/// A line and an allocation, for the solvers that know only a row of stations. They alone may take
/// the nth buffer to stand before the nth station. An allocation of the leading buffers stands for
/// the line cut off after their stations.
#[derive(Clone, Copy, Debug)]
pub struct Series<'a> {
    pub line: &'a Line,
    pub allocation: &'a Allocation,
}

impl<'a> Series<'a> {
    pub fn new(line: &'a Line, allocation: &'a Allocation) -> Self {
        Self { line, allocation }
    }

    pub fn stations(self) -> &'a [Station] {
        &self.line.stations[..self.allocation.len()]
    }

    /// The places in front of each station.
    pub fn places(self) -> &'a [u32] {
        self.allocation.listed()
    }

    pub fn deepest_buffer(self) -> u32 {
        self.places().iter().copied().max().unwrap_or(0)
    }
}
