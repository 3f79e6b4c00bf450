//! The line's full Markov chain, whose figures are exact.
//!
//! `size` counts the states before anything is built, so that a caller can choose another method. `chain`
//! numbers the states of a series, and `layout` explores those of any other line. `solving` then picks
//! `banded` elimination for a long, thin chain and the `sparse` iteration otherwise, and turns the steady
//! state into a flow.

mod banded;
mod chain;
mod layout;
mod phases;
mod size;
mod solving;
mod sparse;

pub use size::{exact_cost, is_quick, size, states};
pub use solving::{Patience, solve};
