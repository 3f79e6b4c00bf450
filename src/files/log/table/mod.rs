//! The first step: a file's table of events, and what each of its columns holds.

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
