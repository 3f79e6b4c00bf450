//! The rows that are no data, and what the user is told of them.

use crate::files::tables::Notes;
use crate::files::tables::question::flag;
use crate::files::tables::{Doubt, confirming};

/// Rows left out that get a note each.
const MOST_NOTED: usize = 20;
/// More rows that are hidden may be a filter that somebody forgot.
const FEW: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Why {
    Hidden,
    Struck,
    Skipped,
    Header,
    HeaderAgain,
    Remark,
    Summary,
    OtherTable,
}

impl Why {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Hidden => "it is hidden",
            Self::Struck => "it is struck through",
            Self::Skipped => "--skip-row says so",
            Self::Header => "it belongs to the header",
            Self::HeaderAgain => {
                "the header comes again, and the rows under it are taken as more of the same line"
            }
            Self::Remark => "it is a remark",
            Self::Summary => "it sums up the others",
            Self::OtherTable => "another table starts there, and nothing from there on is read",
        }
    }
}

#[derive(Clone, Debug)]
pub struct LeftOut {
    /// As the sheet names the row.
    pub name: String,
    pub label: String,
    pub why: Why,
}

pub fn tell(left_out: &[LeftOut], row_word: &str, notes: &mut Notes) {
    let unasked = left_out.iter().filter(|row| row.why != Why::Skipped);
    for LeftOut { name, label, why } in unasked.clone().take(MOST_NOTED) {
        let remedy = match why {
            Why::Hidden | Why::Struck => "; --hidden-rows reads it".into(),
            Why::Summary | Why::Remark | Why::OtherTable => {
                format!("; {} reads it", flag("keep-row", name))
            }
            Why::Skipped | Why::Header | Why::HeaderAgain => String::new(),
        };
        notes.add(format!(
            "{row_word} {name}, `{label}`, is left out: {}{remedy}",
            why.in_words()
        ));
    }
    let cut_off = unasked.clone().find(|row| row.why == Why::OtherTable);
    let mut dropped = unasked
        .clone()
        .filter(|row| matches!(row.why, Why::Hidden | Why::Struck));
    if let Some(LeftOut { name, label, .. }) = cut_off {
        let text = format!(
            "nothing is read from {row_word} {name}, `{label}`, \
             on, since another table seems to start there"
        );
        notes.doubt(
            Doubt::new(label, text, confirming(label))
                .or(flag("keep-row", name), "if the same table goes on"),
        );
    }
    if dropped.nth(FEW).is_some() {
        let text = format!("several {row_word}s are hidden or struck through, and are left out");
        notes.doubt(
            Doubt::new("hidden", text, confirming("hidden")).or("--hidden-rows", "to read them"),
        );
    }
    if unasked.count() > MOST_NOTED {
        notes.add(format!(
            "{} {row_word}s are left out in all",
            left_out.len()
        ));
    }
}
