//! What a log's headings, reasons, states and events say. `headings` and `reasons` list the words, and
//! `classes` turns a reason into what it means for the machine's time.

mod classes;
pub mod headings;
mod list;
mod reasons;

pub use classes::{Class, Edge, Sureness, Verdict};
pub use list::Text;
pub use reasons::SLOW;
