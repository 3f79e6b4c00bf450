//! From what a plant's logs say to a line's stops and cycles, with their intervals, and the check
//! of that line against what the plant made.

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
pub use stations::{Fit, StationFit, WorkBasis, crew_of, priced_stops};
pub use stops::{FEW_STOPS, Reason, StopFit};
