//! What a fit to logs says, once, for the command, the app and the report.

mod data;
mod listings;
mod page;
mod summary;
mod words;

pub use data::{json, table};
pub use listings::text;
pub use page::page;
pub use summary::FitReport;
pub use words::{Classed, FitStep, LogKind, LogSummary, hours_text, interval_text, reason_name};
