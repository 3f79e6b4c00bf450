//! What to fix first: every lever of a line, ranked by what it gains.

mod gauge;
mod improvement;
mod judge;
mod ranking;

pub use improvement::{Gain, Improvement, Measured, Rebalanced};
pub use ranking::improve;
