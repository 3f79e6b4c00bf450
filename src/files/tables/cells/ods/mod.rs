//! OpenDocument spreadsheets. calamine gives neither their formats nor their hidden rows, and fills
//! in every repeated cell.

mod content;
mod data_styles;
mod styles;

pub use content::read;
