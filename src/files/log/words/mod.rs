//! What a log's headings, reasons, states and events say. `headings` and `reasons` name the lists
//! of words, and `classes` turns a reason into what it means for the machine's time.

mod classes;
pub mod headings;
pub mod names;
mod reasons;

pub use crate::files::tables::words::Text;
pub use classes::{Class, Edge, Sureness, Verdict};
pub use reasons::{ANSWERS, BAD_PARTS, NO_STOPS, NOTICES, SLOW};
