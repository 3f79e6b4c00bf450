//! The third step: every row on one clock, with a start and an end.

mod clock;
mod dates;
mod lengths;
mod pairing;
mod shifts;
mod spans;
mod spells;

pub use clock::Clock;
pub use dates::{Dating, settle_dates};
pub use pairing::paired;
pub use shifts::Shifts;
pub use spans::{Interval, Spans};
pub use spells::{LEAST_NIGHT, Spell, spells, tick_of};
