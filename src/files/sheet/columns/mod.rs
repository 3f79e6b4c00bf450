//! The third step: what each column means, by its words, its unit and the values under it.

mod chosen;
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
pub use layout::{lists_predecessors, of_stops_tab};
pub use station_table::judge as of_station_table;
pub use time_study::judge as of_time_study;
