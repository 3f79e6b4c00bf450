//! What a log's headings, reasons, states and events say.

mod classes;
pub mod headings;
mod list;
mod reasons;

pub use classes::{Class, Edge, Sureness, Verdict};
pub use list::Text;
pub use reasons::SLOW;
