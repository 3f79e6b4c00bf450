//! The bottleneck: the station whose cycle, made a little shorter, buys most throughput.
//!
//! A line's figures go in, and name the suspects. `trials` shortens each suspect's cycle by the method that
//! gave those figures: a chain is solved again, and simulations are raced. `verdict` then names the station
//! that gained most, and those that cannot be told from it.

mod trials;
mod verdict;

pub use trials::{by_decomposition, by_exact, by_simulation};
