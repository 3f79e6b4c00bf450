//! Phase-type fits, and the two-station queue that both decompositions solve.
//!
//! The queue is watched only when its level changes. An arrival restarts the arrival process, so
//! only the service phase is left to remember; a departure leaves only the arrival phase. A level
//! with K phases on each side therefore costs a few K x K products, and not one of K² x K².

mod anderson;
mod block;
mod coxian;
mod matrix;
mod phase;
mod queue;
mod span;

pub use anderson::Anderson;
pub use block::{Block, Speeds};
pub use coxian::Coxian;
pub use phase::PhaseType;
pub use queue::{LossBoundary, Profile};
pub use span::{Occupancy, Span, Sum};

pub use matrix::Row;
