//! The Stations pane. Typed values and pastes go in, and edits of the line come out.
//!
//! `pane.rs` draws the table and types in it. `pasting.rs` decides what a pasted `Block` is, and
//! `rearranging.rs` adds, deletes and moves stations. Each of these is one edit, which can be undone.

mod block;
mod pane;
mod pasting;
pub mod rearranging;

pub use pane::StationsPane;
