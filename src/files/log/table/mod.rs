//! The first step: a file's table of events, and what each of its columns holds.
//!
//! `header` finds the columns from the first rows. `moments`, `machines`, `labels` and `parts` each pick
//! theirs, `wide` takes those that each machine has to itself, `roles` holds the result, and
//! `doubts` says which are only guesses. `survey` takes those steps for one tab, and `xml` makes a
//! table of XES and MTConnect. `file` picks the tab and gives its rows a piece at a time, so that a
//! long log is never in memory as text.

mod column;
mod doubts;
mod file;
mod header;
mod labels;
mod lacks;
mod machines;
mod moments;
mod parts;
mod previewing;
mod roles;
mod survey;
mod wide;
mod xml;

pub use column::{Column, Encoding, Shape};
pub use doubts::doubt_guesses;
pub use file::{Log, follows_parts, is_log, preview};
pub use lacks::check_columns;
