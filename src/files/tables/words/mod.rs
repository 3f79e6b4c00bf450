//! What the words of a heading, a label or a cell say, before any value is looked at.
//!
//! `wording` turns a text into ideas, by the words that `lexicon` lists for each. `rules` turns a
//! heading's ideas and its `unit` into a `meaning`. A `list` is searched for in a log's headings
//! and reasons. A new word thus goes in its language's file alone.

mod distribution;
mod heading;
mod idea;
mod label;
mod lexicon;
mod list;
mod meaning;
mod rules;
mod unit;
mod wording;

pub use distribution::{Distribution, DistributionKind};
pub use heading::{Basis, Heading};
pub use idea::Idea;
pub use label::{Label, PALLET_COUNTS, Statistic, identity, numbered};
pub use list::{List, Text};
pub use meaning::Meaning;
pub use rules::Tier;
pub use unit::{Unit, is_listed};
pub use wording::{Wording, words};
