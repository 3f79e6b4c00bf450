//! The chain of a layout, whose states are found by following every event from the empty line. It
//! shares no code with the simulator, so that each is a test of the other.

mod explored;
mod moves;
mod rules;
mod state;

pub use explored::Explored;
