//! The four panes. Each is a `Screen` that turns the shared state into lines of a given size.
//!
//! The panes are always there, and the one with the focus takes the keys while no dialog is open.
//! They follow one another through the shared cursor, and never call each other.

mod allocation;
mod convergence;
mod gains;
mod settling;
mod stage_table;
mod stages;
mod stations;

pub use allocation::AllocationPane;
pub use convergence::ConvergencePane;
pub use stages::StagesPane;
pub use stations::{StationsPane, rearranging};
