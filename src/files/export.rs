//! An answer as a file to hand on. An export draws what the answer holds, and works nothing out.

use std::path::Path;

use super::disk;
use crate::error::{Error, Result};
use crate::report::{Description, html, tables, workbook};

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

    /// Whether the file has a place for the answer's frontier.
    pub fn shows_frontier(self) -> bool {
        match self {
            Self::Csv => false,
            Self::Workbook | Self::Report => true,
        }
    }

    pub fn write(self, description: &Description, path: &Path) -> Result<()> {
        let bytes = match self {
            Self::Csv => tables::allocation(description).to_csv(),
            Self::Report => html::page(description).into_bytes(),
            Self::Workbook => workbook::bytes(description).map_err(|error| {
                let path = disk::shown(path);
                Error::BadInput(format!("cannot make {path}: {error}; export CSV instead"))
            })?,
        };
        disk::write(path, &bytes)
    }
}
