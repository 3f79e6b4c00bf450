//! From a line and its logs to the fitted line file, checked against what the plant made.

use std::path::{Path, PathBuf};

use super::hints::LogHints;
use super::history::{self, Reading};
use super::refusal::Refusal;
use super::rows::Roster;
use super::table::{Log, is_log, preview};
use super::{first_line, writing};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::files::overrides::Override;
use crate::files::sheet::Hints;
use crate::files::tables::cells::is_workbook;
use crate::files::{Document, Fault, Preview, Source, disk};
use crate::fit::{Check, Fit};
use crate::line::text::{excerpt, grouped};
use crate::report::explain;
use crate::report::fit::{FitReport, FitStep};

/// The shares of the work that are done when the logs are read, and when the stops are fitted.
const READ: f64 = 0.6;
const FITTED: f64 = 0.9;

pub struct Inputs {
    pub line: Option<Document>,
    pub logs: Vec<PathBuf>,
    /// The bytes of the first log, where it had to be read to be told from a line.
    first: Option<Vec<u8>>,
    /// For the line that the logs give, where there is none yet.
    overrides: Vec<Override>,
}

pub struct Fitted {
    pub document: Document,
    pub report: FitReport,
}

impl Fitted {
    /// With the range that the fit's intervals leave of the throughput.
    pub fn with_range(mut self, seed: u64, cancel: &Cancel) -> Result<Self, Refusal> {
        self.report
            .check
            .add_spread(&self.report.line, seed, cancel)?;
        Ok(self)
    }
}

fn invalid(fault: Fault) -> Error {
    let place = if fault.place.is_empty() {
        "the line"
    } else {
        &fault.place
    };
    Error::BadInput(format!(
        "the logs give no valid line, since for {place} {}",
        fault.reason
    ))
}

pub fn holds_a_log(path: &Path) -> bool {
    disk::holds_a_file(path)
        && Log::read_file(path).is_ok_and(|bytes| is_log(&bytes, &LogHints::default()))
}

impl Inputs {
    pub fn onto(line: Option<Document>, logs: Vec<PathBuf>) -> Self {
        Self {
            line,
            logs,
            first: None,
            overrides: Vec::new(),
        }
    }

    /// Of the first log.
    pub fn preview(&mut self, hints: &LogHints) -> Option<Preview> {
        let roster = Roster::of(self.line.as_ref().map(|document| &document.study().line));
        let bytes = self.first.insert(Log::read_file(self.logs.first()?).ok()?);
        preview(bytes, hints, &roster.names(hints))
    }

    /// The first of the files is the line, unless it is a log. Gives the line's source too.
    pub fn of_files(
        files: &[PathBuf],
        hints: &LogHints,
        overrides: &[Override],
    ) -> Result<(Self, Option<Source>)> {
        let no_log = || {
            Error::BadInput("no log is named; give one after the line, as in `slackline fit line.toml stops.csv`".into())
        };
        let (path, rest) = files.split_first().ok_or_else(no_log)?;
        let source = if Source::names_a_line_file(path) {
            Source::open(path, &Hints::default())?
        } else {
            let bytes = Log::read_file(path)?;
            // A workbook that is named twice holds both the stations and the log.
            let is_both = is_workbook(&bytes) && rest.contains(path);
            if rest.is_empty() || (!is_both && is_log(&bytes, hints)) {
                return Ok((
                    Self {
                        line: None,
                        logs: files.into(),
                        first: Some(bytes),
                        overrides: overrides.into(),
                    },
                    None,
                ));
            }
            Source::of_bytes(path, bytes, &Hints::default(), &mut None)?
        };
        if rest.is_empty() {
            return Err(no_log());
        }
        let source = source.overridden(overrides)?;
        Ok((
            Self::onto(Some(source.document()?), rest.into()),
            Some(source),
        ))
    }

    /// Refuses to put anything in the place of a log.
    pub fn spare_logs(&self, path: &Path) -> Result<()> {
        if !disk::is_dash(path) && self.logs.iter().any(|log| disk::is_same_file(log, path)) {
            let reason = "is a log that is read, which is never overwritten; use another name";
            return Err(Error::BadInput(format!("{} {reason}", disk::shown(path))));
        }
        Ok(())
    }

    /// `watch` sees the step and the share of all the work that is done.
    pub fn fit(
        self,
        hints: &LogHints,
        seed: u64,
        cancel: &Cancel,
        watch: &mut dyn FnMut(FitStep, f64),
    ) -> Result<Fitted, Refusal> {
        let given = self.line.as_ref().map(|document| &document.study().line);
        if given.is_some_and(|line| line.unit.is_none()) {
            let reason = "the line's times have no unit, so they cannot be set beside a log's; \
                          give it one, as in time_unit = \"s\"";
            return Err(Error::BadInput(reason.into()).into());
        }
        let mut reading = |log: &str, done: f64| watch(FitStep::Reading(log), READ * done);
        let Reading {
            mut history,
            stations,
            logs,
            mut notes,
            doubts,
            outline,
        } = history::read(&self.logs, self.first, given, hints, cancel, &mut reading)?;
        watch(FitStep::Fitting, READ);
        let is_new = self.line.is_none();
        let document = match (self.line, outline.unwrap_or_default()) {
            (Some(document), _) => document,
            (None, outline) => {
                first_line::reorder(&mut history, &outline);
                notes.extend((outline.skips > 0).then(|| {
                    format!(
                        "parts that skip a station are taken for missed scans: {} in all",
                        grouped(outline.skips)
                    )
                }));
                let drafted =
                    Document::parse(first_line::text(&outline, &stations)).map_err(invalid)?;
                drafted
                    .overridden(&self.overrides)
                    .map_err(|reason| Error::BadInput(format!("--set {reason}")))?
            }
        };
        let before = &document.study().line;
        let mut fitting = |done: f64| watch(FitStep::Fitting, READ + (FITTED - READ) * done);
        let fit = Fit::of(before, &mut history, seed, cancel, &mut fitting)?;
        let has_no_cycle = |index: &usize| {
            fit.stations[*index]
                .as_ref()
                .is_none_or(|fit| fit.cycle.is_none())
        };
        if let Some(index) = (0..before.stations.len())
            .find(has_no_cycle)
            .filter(|_| is_new)
        {
            return Err(Error::BadInput(format!(
                "no visit to `{}` takes any time, so it has no cycle; drop it with --machine \"NAME=ignore\", or name a line file first",
                excerpt(&before.stations[index].name)
            ))
            .into());
        }
        history.scans = Default::default();
        let written = writing::with_fit(&document, &fit, &logs).map_err(invalid)?;
        let fitted = written.document;
        notes.splice(0..0, written.notes);
        let line = &fitted.study().line;
        watch(FitStep::Checking, FITTED);
        let check = Check::of(line, &history.counts, seed, cancel)
            .map_err(|failure| explain(line, failure))?;

        match is_new {
            true => notes.extend_from_slice(&fitted.study().notes),
            false => notes.extend(fitted.study().notes_of_idle_crews().cloned()),
        }
        let before = Some(before).filter(|_| !is_new);
        Ok(Fitted {
            report: FitReport::new(before, line.clone(), fit, check, logs, notes, doubts),
            document: fitted,
        })
    }
}
