//! What ranked levers say, once, for the command, the app and the report.

mod data;
mod listings;
mod words;

pub use data::{json, table};
pub use listings::{USUALLY_SHOWN, page, section, text};
pub use words::{
    after_words, change_words, lift_text, place_words, progress_words, provenance, rebalanced_words,
};
