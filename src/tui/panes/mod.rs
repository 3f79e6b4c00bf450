//! The four panes, and the banner above them. Each pane turns the state into lines of a given size.

pub mod allocation;
pub mod banner;
pub mod convergence;
mod settling;
mod stage_table;
pub mod stages;
pub mod stations;
