//! A result as a file to hand on.

mod charts;
mod report;
mod workbook;

use std::path::Path;

use super::{disk, tables};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Method, Settings};
use crate::line::Line;
use crate::optimize::{self, Frontier, Progress, Recommendation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Csv,
    Workbook,
    Report,
}

impl Form {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Workbook),
            "html" | "htm" => Some(Self::Report),
            _ => None,
        }
    }
}

pub struct Export<'a> {
    pub line: &'a Line,
    pub found: &'a Recommendation,
    pub settings: Settings,
}

impl Export<'_> {
    pub fn write(
        &self,
        form: Form,
        path: &Path,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Progress),
    ) -> Result<()> {
        let method = if self.settings.method == Method::Cox2 {
            Method::Cox2
        } else {
            Method::Auto
        };
        let mut frontier = || {
            let reach = Frontier::reach(self.line, self.found.budget);
            let frontier = optimize::frontier(
                self.line,
                reach,
                Frontier::PLOTTED,
                Settings {
                    method,
                    ..self.settings
                },
                cancel,
                watch,
            )?;
            cancel.check().map(|()| frontier)
        };
        let bytes = match form {
            Form::Csv => tables::allocation(self.line, self.found).to_csv(),
            Form::Report => report::page(self, &frontier()?).into_bytes(),
            Form::Workbook => workbook::bytes(self, &frontier()?).map_err(|error| {
                Error::BadInput(format!(
                    "cannot make {}: {error}; export CSV instead",
                    disk::shown(path)
                ))
            })?,
        };
        disk::write(path, &bytes)
    }
}
