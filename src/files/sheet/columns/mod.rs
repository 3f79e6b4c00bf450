//! The third step: what each column of a table means, by its words, its unit and the values under it.
//!
//! A table is read as a `station_table` or as a `time_study`, and is refused if it is a log. Where two
//! columns give the same thing, `rivals` takes the surer or asks. A column that is not used gets a note,
//! and `doubts` tells which of all these choices are only guesses.

mod chosen;
mod doubts;
mod layout;
mod logs;
mod look_alikes;
mod names;
mod rivals;
mod sides;
mod station_table;
mod time_study;
mod unused;
mod worked_out;

pub use chosen::Chosen;
pub use doubts::{doubt_guesses, spell_out};
pub use layout::{lists_predecessors, of_stops_tab};
pub use station_table::judge as of_station_table;
pub use time_study::judge as of_time_study;
