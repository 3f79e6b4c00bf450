//! What all screens share. Edits go in, and effects for the driver come out.
//!
//! [`Shared`] holds four things: the [`Workspace`], which is the edited line with its history and
//! its file; the `Results` worked out for it; the `Cursor` that the panes follow; and the
//! `Messages`. What only one screen needs stays in that screen.
//!
//! Every edit ends in [`Shared::solve`], which makes the results stale and starts the search again.
//! `solver.rs` runs that search on a worker, and sends a [`Solution`] as it goes.

mod cursor;
mod fingerprint;
mod messages;
mod reading;
pub mod recovery;
mod results;
mod shared;
mod solution;
mod solver;
mod sorting;
mod stage_cursor;
mod workspace;

pub use cursor::Pane;
pub use messages::Message;
pub use reading::{Origin, Outcome, Purpose, Reading, Request};
pub use shared::{Effect, Shared, fault_in_words};
pub use solution::{Sides, Solution, SolveState};
pub use solver::instant_estimator;
pub use sorting::Sort;
pub use stage_cursor::{StageCursor, StagePlace, lines_of};
pub use workspace::{Conflict, Workspace};
