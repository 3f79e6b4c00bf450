//! The best throughput for each budget.
//!
//! A [`FrontierRequest`] goes in, and a [`Frontier`] comes out. `estimating` finds an allocation for each
//! budget on the quick estimate. `checking` then races each against the last budget's on the real line, and
//! `listing` picks the budgets to show. A line with options has a staircase, which `spending` traces. Each
//! point says whether it has been checked.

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
