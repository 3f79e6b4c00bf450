//! The four panes. Each turns the state into lines of a given size.

pub mod allocation;
pub mod convergence;
pub mod stages;
pub mod stations;

/// What marks figures that an edit has overtaken.
const OLD: &str = "OLD";
