//! The last step of reading: from rows on one clock to each station's stops, running time and visits.
//!
//! `reading` makes `events` of the files, and `tidying` makes a history of those, within the `days`
//! that are wanted. `calendar` and `nights` find when the line ran, and all other time is taken
//! out. `machine` merges one machine's rows from every log, and `stoppages` sums those by station.
//! The result is the history that `fit` takes.

mod calendar;
mod days;
mod doubts;
mod events;
mod machine;
mod mistyped;
mod nights;
mod reading;
mod stoppages;
mod strays;
mod tidying;
mod visits;

pub use reading::{Logs, read};
pub use tidying::{Reading, tidied};
