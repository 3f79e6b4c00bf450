//! The last step: from the rows, under columns whose meanings are known, to the text of a line file.
//!
//! `values` reads cells as quantities, and `grouping` gathers the rows of each station. Those rows
//! may be its `tasks`, its parallel machines (`pooling`) or its measured times. Routes, stops and
//! crews are added, and `record` writes the result.

mod checks;
mod codes;
mod cycle;
mod grouping;
mod pallet_form;
mod pooling;
mod record;
mod rework;
mod routing;
mod shares;
mod staffing;
mod station_table;
mod stops;
mod tasks;
mod time_study;
mod values;
mod visits;

pub use record::{CrewRecord, ProductRecord, Record, Records, UpgradeRecord, quoted, written};
pub use station_table::{read as of_station_table, rows_of_stops};
pub use time_study::read as of_time_study;
pub use values::Values;
