//! Spreadsheets as engineers keep them, read into a line file in four steps: `cells`, `table`,
//! `columns` and `stations`. A step that cannot tell what the author meant gives a `Question`, and
//! `Hints` answer it.

pub(super) mod cells;
mod columns;
mod exported;
mod flags;
mod hints;
mod lone_heading;
mod mapping;
pub(super) mod question;
mod reading;
mod side_tabs;
mod stations;
mod stop_columns;
pub(super) mod table;
mod upgrades;
pub(super) mod words;

#[cfg(test)]
mod tests;

pub use cells::is_workbook;
pub use flags::SheetArgs;
#[cfg(test)]
pub use hints::ColumnHint;
pub(super) use hints::is_same_header;
pub use hints::{CellHint, Hints, Span};
pub use lone_heading::LoneHeading;
pub use mapping::Mapping;
pub use question::Offer;
pub(super) use reading::wanted_tab;
pub use reading::{
    Attempt, EXTENSIONS, Reading, has_sheet_extension, is_sheet_text, read_text, read_workbook,
};
#[cfg(test)]
pub use words::Meaning;
