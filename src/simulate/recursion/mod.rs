//! The departure-time recursion for a series, and for a tree. Eight replications share each vector,
//! and any number of allocations share the random times.
//!
//! A station starts a part once one has come and a machine is free, and lets one go once it is
//! finished and the next station has room. With several machines the part finished is the earliest
//! of those in work.

mod arrivals;
mod block;
mod controls;
mod machines;
mod replications;
mod run;
mod tree;

pub use machines::Machines;
pub use replications::{MOST_PLACES, Recursion, fits_vectors};
pub use tree::{Round, Tree};
