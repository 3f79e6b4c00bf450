//! The second step: each row's cells as values, and whose row it is.

mod entries;
mod labels;
mod owners;
mod stamps;

pub use entries::{Entries, Entry};
pub use labels::Label;
pub use owners::{Owner, Roster};
pub use stamps::{Length, Stamp, epoch};
