//! The first step: a file's table of events, and what each of its columns holds.
//!
//! `header` finds the columns from the first rows. `moments`, `machines`, `labels` and `parts` each pick
//! theirs, and `roles` holds the result. `file` then gives the rows a piece at a time, so that a long log
//! is never in memory as text.

mod column;
mod file;
mod header;
mod labels;
mod lacks;
mod machines;
mod moments;
mod parts;
mod previewing;
mod roles;

pub use column::{Column, Encoding, Shape};
pub use file::{Log, is_log, preview};
pub use lacks::check_columns;
