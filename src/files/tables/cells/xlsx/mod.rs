//! Workbooks of Excel 2007 and later. calamine gives neither the fonts within a cell nor hidden
//! rows, and refuses archives that Excel opens.

mod book;
mod strings;
mod styles;
mod tab;

pub use book::read;
