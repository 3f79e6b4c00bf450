//! From a file's bytes to a `grid` of filled cells for each tab.
//!
//! `workbook` tells the kind of file from its contents, and hands it to the reader of that kind.
//! Every cell becomes the text that the sheet displays, so later steps never know the kind of file.
//! The spellings of dates and durations are here too.

mod address;
mod archive;
mod biff;
mod date;
mod delimited;
mod display;
mod duration;
mod epoch;
mod format;
mod grid;
mod literal;
mod lost_formats;
pub mod markup;
mod moment;
mod ods;
mod remark;
mod rich;
mod scanner;
mod style;
mod tabs;
mod ticks;
mod unreadable;
mod web_page;
mod weekday;
mod workbook;
mod xls;
mod xlsb;
mod xlsx;

pub use address::{Address, position};
pub use date::{DateOrder, WrittenDate};
pub use delimited::Continued;
pub use duration::{quantity, spelled_seconds};
pub use epoch::Epoch;
pub use grid::{Cell, Grid, Kind, Row, too_large};
pub use lost_formats::seconds_of_day_fraction;
pub use moment::Moment;
pub use ticks::Ticks;
pub use web_page::is_markup;
pub use weekday::Weekdays;
pub use workbook::is_workbook;

pub use delimited::read as of_delimited;
pub use web_page::read as of_web_page;
pub use workbook::read as of_workbook;
