//! Spreadsheets as engineers keep them, read into a line file in four steps: `cells`, `table`,
//! `columns` and `stations`. A step that cannot tell what the author meant gives a `Question`, and
//! `Hints` answer it.

mod cells;
mod columns;
mod exported;
mod hints;
mod mapping;
mod question;
mod reading;
mod side_tabs;
mod stations;
mod stop_columns;
mod table;
mod words;

#[cfg(test)]
mod tests;

pub use cells::is_workbook;
pub use hints::{CellHint, ColumnHint, Hints, Layout, Repeats, Span};
pub use mapping::Mapping;
pub use question::offers_flags;
pub use reading::{
    Attempt, EXTENSIONS, Reading, has_sheet_extension, is_sheet_text, read_text, read_workbook,
};
#[cfg(test)]
pub use words::Meaning;
