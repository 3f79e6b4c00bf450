//! Spreadsheets as engineers keep them, read into a line file from their cells in three steps: `table`,
//! `columns` and `stations`. A step that cannot tell what the author meant gives a `Question`, and
//! `Hints` answer it.

mod columns;
mod exported;
mod filed;
mod flags;
mod hints;
mod lone_heading;
mod mapping;
mod operations;
mod reading;
mod side_tabs;
mod stations;
mod stop_columns;
mod table;
mod upgrades;

#[cfg(test)]
mod tests;

pub use flags::SheetArgs;
#[cfg(test)]
pub use hints::ColumnHint;

pub use hints::Hints;
pub use lone_heading::LoneHeading;
pub use mapping::Mapping;

pub use reading::{
    Attempt, EXTENSIONS, Reading, has_sheet_extension, is_sheet_text, read_text, read_workbook,
};
