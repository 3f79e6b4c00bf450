//! What a reader says of its choices.

use super::cells::Grid;
use super::question::flag;
use crate::line::text::excerpt;
use crate::report::confidence::{Confidence, Doubt};

/// Notes in all, so that a sheet with a fault in every row does not bury the answer.
const MOST_NOTES: usize = 60;
/// Other choices that a doubt offers.
const MOST_OFFERED: usize = 3;

/// The flag that accepts a doubt which no other flag can put into words.
pub fn confirming(about: &str) -> String {
    flag("confirm", about)
}

/// A doubt about one choice among several, which the flag of this `name` makes. `effect` is that of
/// choosing one of the `others`.
pub fn of_choice<'a>(
    name: &str,
    chosen: &str,
    text: String,
    others: impl IntoIterator<Item = &'a str>,
    effect: &str,
) -> Doubt {
    let doubt = Doubt::new(chosen, text, flag(name, chosen));
    others
        .into_iter()
        .take(MOST_OFFERED)
        .fold(doubt, |doubt, other| doubt.or(flag(name, other), effect))
}

/// Each reading that could have gone another way, and those that are only guesses.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub all: Vec<String>,
    pub confidence: Confidence,
}

impl Notes {
    pub fn of(notes: &[String]) -> Self {
        Self {
            all: notes.into(),
            ..Self::default()
        }
    }

    /// A guess that many cells show is one doubt.
    pub fn doubt(&mut self, doubt: Doubt) {
        let doubts = &mut self.confidence.doubts;
        if doubts.iter().all(|it| it.flag != doubt.flag) {
            doubts.push(doubt);
        }
    }

    /// Keeps the flag that says outright what was worked out.
    pub fn spell_out(&mut self, flag: String) {
        self.confidence.spelt_out.push(flag);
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
