//! The last step of reading: from rows on one clock to each station's stops, running time and visits.
//!
//! `calendar` and `nights` find when the line ran, and all other time is taken out. `machine` merges one
//! machine's rows from every log, and `stoppages` sums those by station. The result is the history that
//! `fit` takes.

mod calendar;
mod events;
mod machine;
mod mistyped;
mod nights;
mod reading;
mod stoppages;
mod visits;

pub use reading::{Reading, read};
