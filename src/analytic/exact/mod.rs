//! The line's full Markov chain.

mod banded;
mod chain;
mod layout;
mod phases;
mod size;
mod solving;
mod sparse;

pub use size::{exact_cost, is_quick, size, states};
pub use solving::{Patience, solve};
