//! Scenarios side by side, for the command, the app and the report.

mod data;
mod listings;
mod rows;

pub use data::{json, table};
pub use listings::{page, section, text};
pub use rows::{NOTE, Row, headings, rows};
