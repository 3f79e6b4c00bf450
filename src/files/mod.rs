//! Everything that is read from a file or written to one.
//!
//! A [`Source`] is a line as it was found. A spreadsheet is first turned into the text of a line file by
//! [`sheet`], so that one reader judges every value: `syntax` parses the text, `fields` checks each key,
//! and `line_file` builds a [`Study`], which is a line and its goal. [`log`] fits a plant's logs onto a
//! line. Both stand on [`tables`], which reads cells and words.
//!
//! The app edits a [`Document`], which is the file's own text, so comments, order and units
//! survive. Levers, purchases, fits and each [`Override`] of a flag are written back the same way.
//! `export` writes results.
//!
//! An error names its place, its cause and its remedy. A save that fails leaves the old file whole.

mod blocks;
mod bulk;
pub mod disk;
pub mod document;
pub mod doubts;
mod draft;
mod encoding;
pub mod examples;
pub mod export;
mod fault;
mod fields;
pub mod flags;
mod folding;
#[cfg(test)]
mod key_tests;
#[cfg(test)]
mod large_tests;
mod levers;
mod line_file;
mod literals;
pub mod log;
mod omissions;
mod overrides;
pub mod paper;
mod pasted;
mod purchase;
mod recall;
mod renaming;
mod replacing;
#[cfg(test)]
mod risk_tests;
pub mod routes;
mod scenarios;
pub mod settings;
pub mod sheet;
mod source;
mod standby;
mod station_tables;
mod syntax;
pub mod tables;
pub mod typed;
mod unconfirmed;
mod upgrade_tables;

pub use crate::line::Section;
pub use document::Document;
pub use draft::Draft;
pub use fault::Fault;
pub use line_file::Study;
pub use scenarios::Portfolio;
pub use source::{BLANK, Source};
pub use tables::preview::{Meaning, Preview, PreviewColumn};

pub use overrides::Override;
