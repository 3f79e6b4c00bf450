//! A plant's logs of stops, states and parts, fitted onto a line. `table` finds a log's columns,
//! `rows` reads them, `time` places each row on one clock, `history` tidies the rows into what
//! `fit` takes, and `writing` puts the result in the line file. `checks` then doubts a result that
//! no plant would have.

mod checks;
mod first_line;
mod fitting;
mod hints;
mod history;
mod opening;
mod options;
mod products;
mod refusal;
mod rows;
mod scans;
mod table;
mod tally;
mod time;
mod words;
mod writing;

#[cfg(test)]
mod tests;

pub use fitting::{Fitted, Inputs, holds_a_log};
pub use hints::{LogHints, Typed};
pub use opening::open;
pub use refusal::Refusal;
pub use scans::as_line;
