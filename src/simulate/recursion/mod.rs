//! The departure-time recursion, for every line whose parts all take one way and call no crew. Eight
//! replications share each vector, and any number of allocations share the random times.
//!
//! A station starts a cycle once its parts have come and a machine is free. It lets a part go once that is
//! finished and the next buffer has room. With several machines, the part finished is the earliest of those in work.
//!
//! Every element of a vector takes the same steps, and only their times differ. `chains` cuts the line where
//! parts are packed or joined, and says which lines can run so. `schedule` finds an order of passes down those
//! chains in which each needs only earlier ones, whatever the buffers. `block` draws their times and their scrap,
//! and a [`Run`](run::Run) makes them for one allocation. Parts may overtake each other differently in each element,
//! so `products`, `recipes` and `setups` keep each element's own products, setups and counts, and `dial` its own shifts.

mod arrivals;
mod block;
mod chains;
mod dial;

mod engine;
mod exits;
mod input;
mod inspector;
mod machines;
mod node;
mod products;
mod recipes;
mod run;
mod schedule;
mod series;
mod setups;
mod tally;

pub use chains::{Chains, MOST_PLACES};
pub use engine::Recursion;
pub use machines::Machines;
