//! What a fit to logs says.
//!
//! The fitted line, its `Fit` and its `Check` against the plant go into a [`FitReport`], with what
//! the log reader has to say of each log. `summary` draws the verdict, the warnings and the notes from
//! them, `tables` lays them out, and `json` gives them to scripts. `words` holds the terms, which the
//! log reader uses too.
//!
//! A fit's times are in seconds. People are shown each in a unit that suits it, and scripts get the
//! line's unit.

mod json;
mod over_time;
mod summary;
mod tables;
mod words;

pub use over_time::OverTime;
pub use summary::FitReport;
pub use words::{Classed, FitStep, LogKind, LogSummary, hours_text, interval_text, reason_name};
