//! Will the line make its quota, and how sure are its figures?
//!
//! A `Risk` goes in. [`delivery`] has the words for a quota and for lead times, [`uncertainty`] those for ranges and for
//! what to measure, and [`Histogram`] sorts a period's output into bars. [`RiskReport`] is what `risk` gives. An answer's
//! page and the app draw on the same parts.
//!
//! What always holds: the interval of a simulation and the range from uncertain inputs are each called by name.

pub mod delivery;
mod histogram;
mod json;
mod report;
pub mod uncertainty;

pub use histogram::Histogram;
pub use report::{RiskReport, step_words};
