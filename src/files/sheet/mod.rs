//! Spreadsheets as engineers keep them, read into a line file.

mod columns;
mod delimited;
mod grid;
mod heading;
mod hints;
mod layout;
mod mistake;
mod pooling;
mod reader;
mod reading;
mod record;
mod station_table;
mod time_study;
mod vocabulary;
mod workbook;

#[cfg(test)]
mod tests;

pub use hints::{Hints, Mapping};
pub use reading::{
    EXTENSIONS, Reading, has_sheet_extension, is_sheet_text, read_text, read_workbook,
};
#[cfg(test)]
pub use vocabulary::Meaning;
pub use workbook::is_workbook;
