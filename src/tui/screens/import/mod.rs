//! A sheet, a pasted block or a log on its way into the line. A request goes in, and an edit
//! comes out.
//!
//! `screen.rs` has a worker read the request. If the reader has a question or a doubt, `columns.rs`
//! shows it in the words of `offers.rs`, and turns the user's choice into flags to read it again
//! with. `matching.rs` has the lists for machines and reasons. Once it reads, `adopting.rs` puts
//! the outcome into the line, and `fit_page.rs` reports on a log.
//!
//! Every choice is a flag that the commands take too, so a script can repeat it.

mod adopting;
mod columns;
mod first_rows;
mod fit_page;
mod matching;
mod offers;
mod prompt;
mod screen;

pub use adopting::request_for;
pub use screen::Import;
