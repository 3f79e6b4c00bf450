//! The best throughput for each budget: first by the estimate, and then on the real line.

mod checking;
mod curve;
mod estimating;
mod request;

pub use curve::{Frontier, Point, Worth};
pub use request::FrontierRequest;
