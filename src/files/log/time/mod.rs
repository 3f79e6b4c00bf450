//! The third step: every row on one clock, with a start and an end.
//!
//! `completing` adds a missing year or afternoon, `runs` parts the runs of a simulation,
//! `dates` settles whether the day or the month comes first, `lengths` settles the unit of durations, and
//! `clock` takes out summer time. `pairing` joins the two rows that some logs give one event.

mod clock;
mod completing;
mod dates;
mod lengths;
mod pairing;
mod runs;
mod shifts;
mod spans;
mod spells;

pub use clock::Clock;
pub use dates::{Dating, settle_dates};
pub use pairing::{from_one_scan, paired, settle_edges};
pub use runs::separate;
pub use shifts::{guessed_shifts, is_on_shift, shifts_during};
pub use spans::{Interval, Spans};
pub use spells::{LEAST_NIGHT, Spell, spells, tick_of};
