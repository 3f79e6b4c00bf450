//! The last step of reading: from rows on one clock to each station's stops, running time and visits.

mod calendar;
mod events;
mod machine;
mod mistyped;
mod nights;
mod reading;
mod stoppages;
mod visits;

pub use reading::{Reading, read};
