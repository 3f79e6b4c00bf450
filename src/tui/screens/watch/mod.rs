//! The watch view. A line and its best buffers go in, and moving pictures of both come out.
//!
//! `run.rs` moves the simulator on at each tick, and `screen.rs` draws where it stands. Both lines
//! start empty and meet the same cycle times and stops.

mod run;
mod screen;

pub use screen::WatchScreen;
