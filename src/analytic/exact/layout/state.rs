//! Everything that a layout's future depends on.

use crate::line::{BufferId, PerBuffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Repair {
    /// Among the station's stops.
    pub stop: u32,
    pub phase: u32,
}

/// A machine that has its parts and has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Busy {
    pub station: u32,
    pub phase: u32,
    pub repair: Option<Repair>,
}

/// Where a blocked part is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Destination {
    Input(BufferId),
    AnyLane,
}

/// A machine that has finished, and its parts that have not left.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Blocked {
    pub station: usize,
    pub parts: Vec<Destination>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// Parts, or empty pallets, that no cycle has taken.
    pub waiting: PerBuffer<u32>,
    /// Sorted, since like machines need not be told apart.
    pub busy: Vec<Busy>,
    /// Those that wait for a crew, each crew's in the order that they called.
    pub calling: Vec<Busy>,
    /// Those that compete for room are in the order that they finished.
    pub blocked: Vec<Blocked>,
    pub arrival_phase: usize,
    pub pallets_to_load: u32,
}

impl State {
    pub fn blocked_at(&self, station: usize) -> u32 {
        self.blocked
            .iter()
            .filter(|one| one.station == station)
            .count() as u32
    }

    /// The machines of a station that are not idle.
    pub fn occupied(&self, station: usize) -> u32 {
        let all = self.busy.iter().chain(&self.calling);
        all.filter(|one| one.station as usize == station).count() as u32 + self.blocked_at(station)
    }
}
