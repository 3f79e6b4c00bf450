//! Why a cell is read as something other than what the file stores in it.

use crate::line::text::{excerpt, grouped};

use super::address::Address;

/// Cells that a note names beside the first.
const MOST_NAMED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    StruckRun,
    StruckCell,
    RaisedMark,
    Unseen,
    HiddenText,
    Shrunk,
    LostFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Remarked {
    pub remark: Remark,
    pub at: Address,
}

impl Remark {
    fn in_words(self) -> &'static str {
        match self {
            Self::StruckRun => "without the text that is struck through",
            Self::StruckCell => "since it is struck through and --hidden-rows is not given",
            Self::RaisedMark => "without the small mark in it, which is taken for a footnote's",
            Self::Unseen => "since the sheet does not show what it holds",
            Self::HiddenText => "without the text that the page hides in it or beside it",
            Self::Shrunk => "in the thousands or millions that its format shows",
            Self::LostFormat => "a time like those around it, though it has no format of its own",
        }
    }

    /// `text` is what the first of the cells is read as.
    pub fn note(self, first: Address, text: Option<&str>, others: &[Remarked]) -> String {
        let text = text.map_or("empty".into(), |text| format!("`{}`", excerpt(text)));
        let mut note = format!("cell {first} is read as {text}, {}", self.in_words());
        let (named, more) = others.split_at(others.len().min(MOST_NAMED));
        if !named.is_empty() {
            let named = Vec::from_iter(named.iter().map(|other| other.at.to_string()));
            note += &format!("; the same goes for {}", named.join(", "));
        }
        if !more.is_empty() {
            note += &format!(" and {} more", grouped(more.len() as u64));
        }
        note
    }
}
