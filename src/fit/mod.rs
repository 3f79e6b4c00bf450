//! From what a plant's logs say to a line's stops and cycles, with their intervals.
//!
//! A tidied `history` goes in, in seconds and with unscheduled time taken out. Where there is no
//! line yet, `outline` drafts one from the visits of parts. `mix` finds the products and their
//! lots. `measured` gathers each station's `cycles`, `stops` and `changeovers`, `stations` fits
//! them, and `check` sets the fitted line's output beside the plant's. `trends` looks at the fit
//! over time, and `trial` tests it on days that it never saw. Nothing here reads a file, which is
//! the work of `files/log`.

mod changeovers;
mod check;
mod cycles;
mod estimate;
mod handovers;
mod history;
mod holding;
mod measured;
mod mix;
mod outline;
mod stations;
mod stops;
pub mod trends;
mod trial;
mod working;

pub use changeovers::Changeover;
pub use check::{Check, Output, settings as check_settings};
pub use cycles::CycleFit;
pub use estimate::Estimate;
pub use history::{Count, Counted, Day, History, Logged, Made, Scans, Stoppage, Stoppages, Visit};
pub use measured::priced_stops;
pub use mix::MixFit;
pub use outline::{Outline, Stage};
pub use stations::{Fit, StationFit, WorkBasis, crew_of, is_changeover};
pub use stops::{FEW_STOPS, Reason, StopFit};
pub use trial::Trial;
