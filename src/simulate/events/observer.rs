//! What a run tells those who watch it.

use super::state::{Machine, MachineState};
use crate::line::BufferId;
use crate::model::StationId;

/// Each method does nothing unless an observer has its own, and then costs nothing.
#[allow(unused_variables)]
pub trait Observer {
    /// A part or a free card has taken a place in a buffer.
    fn entered(&mut self, buffer: BufferId) {}
    /// The parts in a buffer, those on its machines included, have changed by so many.
    fn level_changed(&mut self, buffer: BufferId, by: f64, now: f64) {}
    /// The part that has just entered a buffer had to wait for its place.
    fn found_full(&mut self, buffer: BufferId) {}
    /// A machine has been starved, blocked or waiting for a resource, and now is so no longer.
    fn wait_ended(&mut self, machine: &Machine, state: MachineState, now: f64) {}
    /// `drawn` is the cycle's time, with the repairs of its random stops.
    fn cycle_started(&mut self, station: StationId, drawn: f64) {}
    fn cycle_ended(&mut self, station: StationId) {}
    /// A part has taken the nth way of its station's list.
    fn chose_way(&mut self, station: StationId, way: usize) {}
    /// A good part is bound for the exit.
    fn departed(&mut self) {}
    /// So many parts have arrived, of which `lost` found the first station full.
    fn arrived(&mut self, count: f64, lost: f64) {}
    fn gridlock_cleared(&mut self) {}
}

pub struct Unobserved;

impl Observer for Unobserved {}
