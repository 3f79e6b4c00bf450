//! Which table, document and JSON each form of an answer is made from.

use super::data::AnswerReport;
use super::recommendation::Recommendation;
use super::{document, workbook};
use crate::report::document::workbook::Workbook;
use crate::report::document::{Document, Face, Table};
use crate::report::forms::{Report, to_json};
use crate::report::stages;

impl Report for AnswerReport<'_> {
    fn document(&self, face: Face) -> Document {
        document::of(self, face)
    }

    fn table(&self) -> Table {
        match self.shows_stages {
            true => stages::table(self.answer, &self.answer.stages),
            false => self.allocation(),
        }
    }

    fn json(&self) -> serde_json::Result<String> {
        let recommendation = Recommendation::of(self.answer);
        match self.shows_stages {
            true => to_json(&stages::beside(recommendation, self.answer)),
            false => to_json(&recommendation),
        }
    }

    fn workbook(&self) -> Workbook {
        workbook::of(self)
    }
}
