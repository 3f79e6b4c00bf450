//! From what a plant's logs say to a line's stops and cycles, with their intervals.
//!
//! A tidied `history` goes in, in seconds and with unscheduled time taken out. Where there is no line yet,
//! `outline` drafts one from the visits of parts. `stations` fits each station from its `cycles` and
//! `stops`, and `check` sets the fitted line's output beside the plant's. Nothing here reads a file, which
//! is the work of `files/log`.

mod check;
mod cycles;
mod estimate;
mod history;
mod holding;
mod outline;
mod stations;
mod stops;
mod working;

pub use check::Check;
pub use estimate::Estimate;
pub use history::{Count, Counted, History, Logged, Scans, Stoppage, Stoppages, Visit};
pub use outline::{Outline, Stage};
pub use stations::{Fit, StationFit, WorkBasis, crew_of, is_changeover, priced_stops};
pub use stops::{FEW_STOPS, Reason, StopFit};
