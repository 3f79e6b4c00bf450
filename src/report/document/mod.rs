//! The one model that results are described in, and a renderer for each form that it takes.
//!
//! A [`Document`] is a list of [`Block`]s for people to read: headings, prose, key figures, tables
//! and figures. A [`Table`] is a list of [`Column`]s of [`Cell`]s. A column with a heading is for
//! people, and [`text`], [`html`] and the app's panes show its cells in words. A column with a key
//! is for machines, and [`csv`] and [`workbook`] write its cells' values. Most have both.
//!
//! What always holds:
//! - Text is sanitised as it enters the model, and each renderer escapes what its own form would
//!   obey. So a user's words stay words, whoever built the document.
//! - A renderer knows no result. It goes by a column's alignment, priority and format, and never by
//!   its heading.

mod blocks;
mod cell;
pub mod csv;
pub mod html;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
pub mod workbook;

pub use blocks::{Block, Document, Face, KeyFigure, KeyFigures, Point, Prose};
pub use cell::{Cell, Format, Segment, Tone, Value};
pub use table::{Align, Column, Priority, Table};
