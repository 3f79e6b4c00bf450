//! An allocation that came close.

use super::ranking::Entry;
use super::score::Scored;
use crate::evaluate::Performance;

#[derive(Clone, Debug)]
pub struct RunnerUp {
    /// As the search saw it.
    pub scored: Scored,
    /// It cannot be told from the best.
    pub is_tied: bool,
    /// `None` where the search's figures stand.
    pub checked: Option<Performance>,
}

impl From<Entry> for RunnerUp {
    fn from(
        Entry {
            scored, is_tied, ..
        }: Entry,
    ) -> Self {
        Self {
            scored,
            is_tied,
            checked: None,
        }
    }
}
