//! What a run tells those who watch it.

use super::state::Machine;
use crate::line::BufferId;
use crate::model::{ProductId, ResourceId, StationId};

/// A time is on the clock that its figure is over: the line's for parts, a station's for its machines,
/// and a crew's for its members. Each method does nothing unless an observer has its own, and then costs nothing.
#[allow(unused_variables)]
pub trait Observer {
    /// A part or a free card has taken a place in a buffer.
    fn entered(&mut self, buffer: BufferId, now: f64) {}
    /// The parts in a buffer, those on its machines included, have changed by so many.
    fn level_changed(&mut self, buffer: BufferId, by: f64, now: f64) {}
    /// The part that has just entered a buffer had to wait for its place.
    fn found_full(&mut self, buffer: BufferId, sender: StationId) {}
    /// A machine leaves its state. Without the rules of operations, only the end of a wait is told.
    fn state_ended(&mut self, machine: &Machine, now: f64) {}

    fn cycle_ended(&mut self, station: StationId) {}
    /// A part has taken the nth way of its station's list.
    fn chose_way(&mut self, station: StationId, way: usize) {}
    /// A good part is bound for the exit.
    fn departed(&mut self) {}
    /// So many parts have arrived, of which `lost` found the first station full.
    fn arrived(&mut self, count: f64, lost: f64) {}
    fn gridlock_cleared(&mut self) {}

    // Under the rules of operations.

    /// A member has taken a call that has `waited` so long, and must first `walk` so long.
    fn job_taken(&mut self, crew: ResourceId, waited: f64, walk: f64, now: f64) {}
    fn job_done(&mut self, crew: ResourceId, now: f64) {}
    /// A good part has left, after so long in the line.
    fn product_left(&mut self, product: ProductId, lead_time: f64) {}
}

pub struct Unobserved;

impl Observer for Unobserved {}
