//! How the stations of a line are joined.
//!
//! Stations whose routes are still names go in, and a [`Layout`] of buffers and routes comes out. `names`
//! finds the station or crew that each name means, `wiring` joins them, and `graph` finds the sources,
//! loops and order of flow. `routed` pools the routes of all products into one for each station.
//! `checks` and `standstill` then refuse a layout that cannot run or could stop
//! for good, and name the station and the remedy.

mod checks;
mod graph;
mod names;
mod routed;
mod standstill;
mod visits;
mod wiring;

pub use checks::check;
pub use names::crew_called;
pub use routed::Routed;
pub use wiring::{Choice, Layout, Route, Supply, Way};
