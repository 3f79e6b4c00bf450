//! The event-by-event simulator, for any line. Only its conveyors and pallets take memory for each
//! part.

mod calendar;
mod gridlock;
mod live;
mod meter;
mod moving;
mod parts;
mod repairs;
mod replication;
mod run;
mod stops;
mod ties;

pub use live::{LiveRun, Machines};
pub use meter::{Meter, Standing};
pub use replication::Events;
