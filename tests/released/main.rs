//! What releases have promised. Add to these tests and their files, and never edit them.
//!
//! Everything in `v1/` but `sheet.csv` was written by, or recorded from, commit f737997.

mod v1_commands;
mod v1_files;
mod v1_library;

mod support;
#[path = "../support/terminal.rs"]
mod terminal;
