//! The four panes. Each turns the state into lines of a given size.

pub mod allocation;
pub mod convergence;
mod settling;
pub mod stages;
pub mod stations;
