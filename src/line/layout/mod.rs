//! How the stations of a line are joined, once the names in its file are known to be sound.

mod checks;
mod graph;
mod names;
mod standstill;
mod visits;
mod wiring;

pub use checks::check;
pub use names::crew_called;
pub use wiring::{Choice, Layout, Route, Supply, Way};
