//! The terminal app. Keys, pastes, signals and the workers' messages go in, and frames come out.
//!
//! One turn of the loop in `driver.rs`:
//!
//! 1. `terminal/` makes an `Event` of the keyboard's bytes, a signal or a worker's message.
//! 2. `update.rs` finds a key's command in the table of `commands/`, by the context of the screen
//!    in front, and runs its action on the `App`.
//! 3. The action changes its own screen (`panes/` or `screens/`), or what all screens share
//!    (`state/`). Slow work becomes a job (`jobs/`), which the driver hands to a worker.
//! 4. Every pane and the dialog in front then catch up with what changed.
//! 5. `view/` asks each screen for its content, and frames it.
//!
//! `fields/` turns cells into edits of the line file, and `widgets/` holds what screens draw with.
//!
//! What always holds: a result for an earlier edit is marked `OLD` or not shown, each edit leaves a
//! line that can run and can be undone, and `update` never touches the terminal or a thread, so
//! tests can drive it with neither.

mod app;
mod commands;
mod driver;
mod fields;
mod jobs;
mod panes;
mod screens;
mod session;
mod state;
mod terminal;
mod update;
mod view;
mod widgets;

#[cfg(test)]
mod tests;

pub use session::run;
