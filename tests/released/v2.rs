//! What commit 18c479a added to the promises. Add to these tests and their files, and never edit
//! them.
//!
//! In `v2/`, the logs, `line.toml`, `fed.toml`, `ring.toml` and `timed.toml` are inputs. That commit
//! wrote all the rest, or it was recorded from it.

mod v2_commands;
mod v2_files;
mod v2_library;

mod support;
#[path = "../support/terminal.rs"]
mod terminal;
