//! A result as a file to hand on: a page, a workbook or a table.

use std::path::Path;
use std::sync::Arc;

use super::disk;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::evaluate;
use crate::figures::Method;
use crate::line::Line;
use crate::line::Table;
use crate::optimize::{
    Answer, Failure, Improvement, Recommended, Risk, Scenario, assess, improve,
    race_close_scenarios,
};
use crate::report::confidence::Qualified;
use crate::report::document::{csv, workbook};
use crate::report::operation_inputs::is_beyond_a_sheet;
use crate::report::risk::step_words;
use crate::report::{AnswerReport, DataFile, Mark, Report, WhatIf, explain, levers, terms};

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
    pub risk: Option<Risk>,
    pub data_file: DataFile,
    /// The text of the line that the answer is for.
    pub text: String,
}

impl Export {
    /// Works out the frontier, the risk, the levers and the scenarios, as far as they are not known.
    fn complete(
        &mut self,
        cancel: &Cancel,
        watch: &mut dyn FnMut(f64, String),
    ) -> Result<(), Failure> {
        let answer = &self.answer;
        answer.add_frontier(cancel, &mut |step| {
            watch(step.done, terms::phase(step.phase).into())
        })?;
        let line = answer.line_today();
        if self.risk.is_none() && (line.demand.is_some() || line.is_uncertain()) {
            let known = Recommended::Known(Some(Arc::clone(answer)));
            let risk = assess(
                line,
                known,
                answer.options.settings.by(Method::Auto),
                cancel,
                &mut |it| watch(it.done(), step_words(it.step).into()),
            )?;
            cancel.check()?;
            self.risk = Some(risk);
        }
        answer.add_spread(cancel)?;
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
        race_close_scenarios(&mut self.scenarios, cancel)
    }

    fn what_if(&self, cancel: &Cancel) -> Result<Option<WhatIf>, Failure> {
        let Some(saved) = &self.saved else {
            return Ok(None);
        };
        let changes = WhatIf::changes(saved, self.answer.line_today());
        if changes.is_empty() || saved.is_same_plant(self.answer.line_today()) {
            return Ok(None);
        }
        let settings = self.answer.options.settings.by(Method::Auto);
        let saved = evaluate(saved, settings, cancel, &mut |_| {})?;
        Ok(Some(WhatIf { changes, saved }))
    }
}

/// A line file without its comments, its goal and its scenarios.
fn own_keys(text: &str) -> Option<String> {
    let mut keys: toml::Table = text.parse().ok()?;
    keys.retain(|key, _| ![Table::Goal.name(), Table::Scenario.name()].contains(&key));
    toml::to_string(&keys).ok()
}

/// The kind of file that a result is exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Csv(Mark),
    Workbook,
    Report,
}

impl Form {
    /// The form that a file's extension asks for, if any.
    pub fn of(path: &Path, mark: Mark) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" => Some(Self::Csv(mark)),
            "xlsx" => Some(Self::Workbook),
            "html" | "htm" => Some(Self::Report),
            _ => None,
        }
    }

    /// Writes an answer. It first works out what the file has a place for and the export lacks, and
    /// `watch` sees that work.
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
        let line_file = (self == Self::Workbook && is_beyond_a_sheet(answer.line_today()))
            .then(|| own_keys(&export.text))
            .flatten();
        let report = AnswerReport {
            line_file: line_file.as_deref(),
            what_if: export.what_if(cancel).map_err(explained)?,
            levers: export.levers.as_ref(),
            scenarios: &export.scenarios,
            risk: export.risk.as_ref(),
            data_file: export.data_file.clone(),
            ..AnswerReport::of(&answer)
        };
        self.write_report(
            &Qualified {
                report: &report,
                reading: export.data_file.reading.as_ref(),
            },
            path,
        )
    }

    /// Writes any result as it stands.
    pub fn write_report(self, report: &dyn Report, path: &Path) -> Result<()> {
        let bytes = match self {
            Self::Csv(mark) => csv::render(&report.table(), mark),
            Self::Report => report.page().into_bytes(),
            Self::Workbook => workbook::render(report.workbook()).map_err(|error| {
                let path = disk::shown(path);
                Error::BadInput(format!("cannot make {path}: {error}; export CSV instead"))
            })?,
        };
        disk::write(path, &bytes)
    }
}
