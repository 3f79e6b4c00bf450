//! The third step: what each column means, by its words, its unit and the values under it.

mod chosen;
mod logs;
mod names;
mod rivals;
mod station_table;
mod time_study;

pub use chosen::Chosen;
pub use station_table::judge as of_station_table;
pub use time_study::judge as of_time_study;
