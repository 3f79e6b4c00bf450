//! Line files, sheets and exports.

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
pub mod log;
mod omissions;
pub mod paper;
mod pasted;
mod preview;
mod purchase;
mod renaming;
mod replacing;
pub mod routes;
mod scenarios;
pub mod settings;
pub mod sheet;
mod source;
mod standby;
mod station_tables;
mod syntax;
pub mod typed;
mod upgrade_tables;

pub use crate::line::Section;
pub use document::Document;
pub use draft::Draft;
pub use fault::Fault;
pub use line_file::Study;
pub use preview::{Meaning, Preview, PreviewColumn};
pub use scenarios::Portfolio;
pub use source::{BLANK, Source};
