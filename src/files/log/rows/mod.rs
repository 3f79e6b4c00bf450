//! The second step: each row's cells as values, and whose row it is. Rows of text go in, and
//! `entries` of a few numbers each come out, with every name and reason kept once.

mod entries;
mod labels;

mod owners;
mod stamps;

pub use entries::{Entries, LogEntry};
pub use labels::Label;
pub use owners::{Owner, Roster};
pub use stamps::{Length, Stamp, epoch};
