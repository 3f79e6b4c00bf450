//! An answer as a file to hand on.

use std::path::Path;
use std::sync::Arc;

use rust_xlsxwriter::XlsxError;

use super::disk;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Method, evaluate};
use crate::line::Line;
use crate::optimize::{Answer, Failure, Improvement, Scenario, improve};
use crate::report::fit::{self, FitReport};
use crate::report::{
    Description, Dossier, Mark, WhatIf, explain, html, levers, scenarios, tables, terms, workbook,
};

/// A report tries the levers of only so many stations, so that a long line's is not slow to come.
const MOST_STATIONS_IMPROVED: usize = 12;

/// An answer, and what is known beside it.
#[derive(Clone)]
pub struct Export {
    pub answer: Arc<Answer>,
    /// The line in the file, if the answer may be for an edit of it.
    pub saved: Option<Line>,
    pub levers: Option<Improvement>,
    pub scenarios: Vec<Scenario>,
}

impl Export {
    fn complete(
        &mut self,
        cancel: &Cancel,
        watch: &mut dyn FnMut(f64, String),
    ) -> Result<(), Failure> {
        let answer = &self.answer;
        answer.add_frontier(cancel, &mut |step| {
            watch(step.done, terms::phase(step.phase).into())
        })?;
        if self.levers.is_none() {
            let mut watch =
                |so_far: &Improvement| watch(so_far.done, levers::progress_words(so_far));
            let seed = answer.options.settings.seed;
            let found = improve(
                answer.line_today(),
                MOST_STATIONS_IMPROVED,
                seed,
                cancel,
                &mut watch,
            )?;
            cancel.check()?;
            self.levers = Some(found);
        }
        let count = self.scenarios.len() as f64;
        for (index, scenario) in self.scenarios.iter_mut().enumerate() {
            watch(index as f64 / count, "scenarios".into());
            scenario.solve(answer.options, cancel, &mut |_| {});
            cancel.check()?;
        }
        Ok(())
    }

    fn what_if(&self, cancel: &Cancel) -> Result<Option<WhatIf>, Failure> {
        let Some(saved) = &self.saved else {
            return Ok(None);
        };
        let changes = WhatIf::changes(saved, self.answer.line_today());
        if changes.is_empty() {
            return Ok(None);
        }
        let settings = self.answer.options.settings.by(Method::Auto);
        let saved = evaluate(saved, settings, cancel, &mut |_| {})?;
        Ok(Some(WhatIf { changes, saved }))
    }
}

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

    /// Works out what the file has a place for and the export lacks, and `watch` sees that work.
    pub fn write(
        self,
        export: &mut Export,
        path: &Path,
        cancel: &Cancel,
        watch: &mut dyn FnMut(f64, String),
    ) -> Result<()> {
        let answer = Arc::clone(&export.answer);
        let explained = |failure| explain(answer.line_today(), failure);
        if !matches!(self, Self::Csv(_)) {
            export.complete(cancel, watch).map_err(explained)?;
        }
        let dossier = &Dossier {
            description: Description::of(&answer),
            what_if: export.what_if(cancel).map_err(explained)?,
            levers: export.levers.clone(),
            scenarios: export.scenarios.clone(),
        };
        let bytes = match self {
            Self::Csv(mark) => tables::exported_allocation(dossier).to_csv(mark),
            Self::Report => html::page(dossier).into_bytes(),
            Self::Workbook => made(workbook::bytes(dossier), path)?,
        };
        disk::write(path, &bytes)
    }

    pub fn write_scenarios(self, all: &[Scenario], path: &Path) -> Result<()> {
        let bytes = match self {
            Self::Csv(mark) => scenarios::table(all).to_csv(mark),
            Self::Report => scenarios::page(all).into_bytes(),
            Self::Workbook => made(workbook::of_scenarios(all), path)?,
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
