//! The first step: from a file to its filled cells, each as the sheet displays it.

mod address;
mod biff;
mod date;
mod delimited;
mod display;
mod grid;
mod markup;
mod moment;
mod ods;
mod scanner;
mod web_page;
mod workbook;
mod xls;
mod xlsx;

pub use address::{Address, position};
pub use date::{DateOrder, WrittenDate};
pub use delimited::Continued;
pub use grid::{Cell, Grid, Kind, Row, too_large};
pub use moment::{Moment, weekday};
pub use web_page::is_markup;
pub use workbook::is_workbook;

pub use delimited::read as of_delimited;
pub use web_page::read as of_web_page;
pub use workbook::read as of_workbook;
