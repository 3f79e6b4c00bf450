//! A sheet, a pasted block or a log on its way into the line: read, asked about, and shown.

mod block;
pub mod offers;
mod request;
mod screen;

pub use block::Block;
pub use request::{Outcome, Purpose, Reading, Request};
pub use screen::{Import, Prompt, Stage, Subject};
