//! The front end that the readers of sheets and of logs share. A file's bytes go in, and its cells come
//! out, with what each holds and what the words of each heading say.
//!
//! `cells` reads every kind of file into a grid, `content` tells what a cell holds, and `words` knows the
//! vocabulary, which stands in one data file for each language.
//!
//! Each choice that a reader then makes ends in one of three ways. If the file proves it, it is
//! sure, and may get a note. If it is a guess that could change the line, it is a doubt in `notes`,
//! and every result carries it. If there is nothing to guess from, it is a `question`. A doubt and
//! a question both give the flags that settle them, and `saved` keeps those flags for the next
//! file.

pub mod cells;
mod content;
pub mod decimals;
mod notes;
mod places;
pub mod preview;
pub mod question;
pub mod saved;
mod trust;
pub mod words;

pub use content::Content;
pub use notes::{Notes, confirming, of_choice};
pub use places::{CellHint, Span, is_same_header, pick_line, wanted_tab};
pub use trust::Trust;

pub use crate::report::confidence::{Confidence, Doubt, Offer};
