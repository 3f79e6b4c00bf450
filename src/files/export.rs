//! An answer as a file to hand on.

use std::path::Path;

use rust_xlsxwriter::XlsxError;

use super::disk;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::optimize::{Answer, Improvement, Progress};
use crate::report::fit::{self, FitReport};
use crate::report::{Description, Mark, explain, html, levers, tables, workbook};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Csv(Mark),
    Workbook,
    Report,
}

impl Form {
    pub fn of(path: &Path, mark: Mark) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" => Some(Self::Csv(mark)),
            "xlsx" => Some(Self::Workbook),
            "html" | "htm" => Some(Self::Report),
            _ => None,
        }
    }

    /// Whether the file has a place for the answer's frontier.
    fn shows_frontier(self) -> bool {
        match self {
            Self::Csv(_) => false,
            Self::Workbook | Self::Report => true,
        }
    }

    /// Adds the frontier to an answer that lacks it and needs it, and `watch` sees that work.
    pub fn write(
        self,
        answer: &Answer,
        path: &Path,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Progress),
    ) -> Result<()> {
        if self.shows_frontier() {
            answer
                .add_frontier(cancel, watch)
                .map_err(|failure| explain(&answer.line, failure))?;
        }
        let description = &Description::of(answer);
        let bytes = match self {
            Self::Csv(mark) => tables::allocation(description).to_csv(mark),
            Self::Report => html::page(description).into_bytes(),
            Self::Workbook => made(workbook::bytes(description), path)?,
        };
        disk::write(path, &bytes)
    }

    pub fn write_levers(self, found: &Improvement, top: usize, path: &Path) -> Result<()> {
        let bytes = match self {
            Self::Csv(mark) => levers::table(found, top).to_csv(mark),
            Self::Report => levers::page(found, top).into_bytes(),
            Self::Workbook => made(workbook::of_levers(found, top), path)?,
        };
        disk::write(path, &bytes)
    }

    pub fn write_fit(self, report: &FitReport, path: &Path) -> Result<()> {
        let bytes = match self {
            Self::Csv(mark) => fit::table(report).to_csv(mark),
            Self::Report => fit::page(report).into_bytes(),
            Self::Workbook => made(workbook::of_fit(report), path)?,
        };
        disk::write(path, &bytes)
    }
}

fn made(workbook: Result<Vec<u8>, XlsxError>, path: &Path) -> Result<Vec<u8>> {
    workbook.map_err(|error| {
        let path = disk::shown(path);
        Error::BadInput(format!("cannot make {path}: {error}; export CSV instead"))
    })
}
