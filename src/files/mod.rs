//! Line files, sheets and exports.

pub mod disk;
pub mod document;
mod encoding;
pub mod examples;
pub mod export;
mod fields;
mod line_file;
pub mod sheet;
mod source;
mod station_keys;

pub use document::{Document, Section};
pub use fields::Fault;
pub use line_file::Study;
pub use source::Source;
