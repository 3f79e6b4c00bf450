//! The station whose cycle, made a little shorter, buys most throughput. Leverage picks the
//! suspects, and the method that gave the figures tries each of them.

mod trials;
mod verdict;

pub use trials::{by_decomposition, by_exact, by_simulation};
