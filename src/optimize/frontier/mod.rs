//! The best throughput for each budget: first by the estimate, and then on the real line.

mod checking;
mod curve;
mod estimating;
mod listing;
mod request;
mod solve;
mod spending;

pub use curve::{Coverage, Frontier, Point, Worth};
pub use request::{FrontierRequest, Known, Plan};
pub use solve::solve_frontier;
