//! What a reader says of its choices.

use super::cells::Grid;
use crate::line::text::excerpt;

/// Notes in all, so that a sheet with a fault in every row does not bury the answer.
const MOST_NOTES: usize = 60;

/// Each reading that could have gone another way.
#[derive(Debug, Default)]
pub struct Notes {
    pub all: Vec<String>,
}

impl Notes {
    pub fn of(notes: &[String]) -> Self {
        Self { all: notes.into() }
    }

    /// Adds what a tab beside the stations' says of its cells.
    pub fn add_of_tab(&mut self, grid: &Grid) {
        let tab = excerpt(grid.tab.as_deref().unwrap_or(""));
        (grid.notes.iter()).for_each(|note| self.add(format!("tab `{tab}`, {note}")));
    }

    pub fn add(&mut self, note: impl Into<String>) {
        let note = note.into();
        match self.all.len() {
            _ if self.all.contains(&note) => {}
            ..MOST_NOTES => self.all.push(note),
            MOST_NOTES => self.all.push(
                "there are more notes than these; `slackline import --mapping` shows every column"
                    .into(),
            ),
            _ => {}
        }
    }
}
