//! A sheet, a pasted block or a log on its way into the line. A request goes in, and an edit
//! comes out.
//!
//! `screen.rs` has a worker read the request. If the reader has a question, `columns.rs` shows it in
//! the words of `offers.rs`, and turns the user's choice into flags to read it again with. Once it
//! reads, `adopting.rs` puts the outcome into the line, and `fit_page.rs` reports on a log.
//!
//! Every choice is a flag that the commands take too, so a script can repeat it.

mod adopting;
mod columns;
mod fit_page;
mod offers;
mod screen;

pub use adopting::request_for;
pub use screen::Import;
