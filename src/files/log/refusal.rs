//! Why logs gave no line, with the flags that would let them.

use crate::cancel::Cancelled;
use crate::error::Error;
use crate::files::tables::Offer;
use crate::files::tables::cells::Grid;
use crate::files::tables::question::{Question, with_offers};

#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub error: Error,
    pub offers: Vec<Offer>,
}

impl Refusal {
    /// `label` names the file, or is empty for a question about them all.
    pub(super) fn of(question: Question, label: &str, tab: Option<&str>) -> Self {
        let (text, offers) = question.stated(&tab.map_or_else(Grid::default, Grid::of_tab));
        let joint = if label.is_empty() { "" } else { ": " };
        Self {
            error: Error::BadInput(format!("{label}{joint}{text}")),
            offers,
        }
    }
}

impl From<Question> for Refusal {
    fn from(question: Question) -> Self {
        Self::of(question, "", None)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let offers = Vec::new();
        Self { error, offers }
    }
}

impl From<Cancelled> for Refusal {
    fn from(_: Cancelled) -> Self {
        Error::Cancelled.into()
    }
}

impl From<Refusal> for Error {
    fn from(Refusal { error, offers }: Refusal) -> Self {
        match error {
            Self::BadInput(text) => Self::BadInput(with_offers(&text, &offers)),
            other => other,
        }
    }
}
