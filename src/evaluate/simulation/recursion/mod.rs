//! The departure-time recursion for a series, and for a tree. Eight replications share the vector lanes, and any
//! number of allocations share the random times.
//!
//! A station starts a part once one has come and a machine is free, and lets one go once it is
//! finished and the next station has room. With several machines the part finished is the earliest
//! of those in work.

mod arrivals;
mod block;
mod critical_path;
mod excess;
mod machines;
mod replications;
mod run;
mod tree;

pub use critical_path::CriticalPaths;
pub use replications::{MOST_PLACES, Recursion, fits_lanes};
pub use tree::{Round, Tree};
