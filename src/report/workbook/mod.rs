//! The result as an xlsx workbook.

mod charts;
mod summary;
mod tab;
mod tabs;

pub use summary::{NAME_ROW, WHAT_IF_COLUMN};
pub use tabs::{
    SAMPLES_TAB, STATIONS_TAB, STOPS_TAB, SUMMARY_TAB, bytes, of_fit, of_levers, of_scenarios,
};
