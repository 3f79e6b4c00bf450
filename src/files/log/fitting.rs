//! From a line and its logs to the fitted line file, checked against what the plant made.

use std::path::{Path, PathBuf};

use super::hints::IGNORE;
use super::hints::LogHints;
use super::history::Logs;
use super::history::{self, Reading};
use super::refusal::Refusal;
use super::rows::Roster;
use super::table::{Log, is_log, preview};
use super::{checks, products};
use super::{first_line, writing};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::figures::Failure;
use crate::files::overrides::Override;
use crate::files::tables::question::{Question, flag};
use crate::files::tables::{Confidence, Notes};
use crate::files::unconfirmed;
use crate::files::{Document, Fault, Preview, disk};
use crate::fit::{Check, Fit};
use crate::fit::{History, Outline, Output, Trial, check_settings, trends};
use crate::line::Line;
use crate::line::text::{excerpt, grouped};
use crate::report::explain;
use crate::report::fit::OverTime;
use crate::report::fit::{FitReport, FitStep};

/// The shares of the work that are done when the logs are read, and when the stops are fitted.
const READ: f64 = 0.6;
const FITTED: f64 = 0.9;
/// Tells the doubts of an earlier fit, which this one replaces, from those of a sheet.
const COMMENT_MARK: &str = "fit: ";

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
    pub confidence: Confidence,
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

fn invalid(fault: Fault) -> Refusal {
    let place = if fault.place.is_empty() {
        "the line"
    } else {
        &fault.place
    };
    let ask = Question::anywhere(format!(
        "the logs give no valid line, since for {place} {}",
        fault.reason
    ));
    ask.offer(
        flag("machine", &format!("NAME={IGNORE}")),
        "to leave a station out",
    )
    .into()
}

/// The days that `--test-last` keeps from the fit, and the history of all the days.
struct HeldBack {
    first: usize,
    whole: History,
}

impl HeldBack {
    /// Also gives the hints for the days before them.
    fn of(
        logs: &Logs,
        line: Option<&Line>,
        hints: &LogHints,
        share: f64,
    ) -> Result<(Self, LogHints), Refusal> {
        let mut whole = history::tidied(logs.clone(), line, hints)?.history;
        whole.scans = Default::default();
        let ran =
            Vec::from_iter((0..whole.days.len()).filter(|&day| whole.days[day].running > 0.0));
        if ran.len() < 2 {
            return Err(Question::anywhere(
                "--test-last keeps whole days from the fit, \
                 and the logs do not have two with dates; drop it",
            )
            .into());
        }
        let kept =
            ran.len() - ((share * ran.len() as f64).round() as usize).clamp(1, ran.len() - 1);
        let earlier = LogHints {
            to: Some(whole.days[ran[kept] - 1].date),
            hours: hints
                .hours
                .map(|hours| hours * kept as f64 / ran.len() as f64),
            ..hints.clone()
        };
        Ok((
            Self {
                first: ran[kept],
                whole,
            },
            earlier,
        ))
    }

    /// `outline` gives the order of the stations, where the line is new.
    fn trial(
        mut self,
        report: &FitReport,
        outline: Option<&Outline>,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Option<Trial>, Failure> {
        let (line, model) = (&report.line, &report.check.model);
        outline
            .into_iter()
            .for_each(|it| first_line::reorder(&mut self.whole, it));
        let made =
            Output::of(line, model, &self.whole.counts).map_or_else(Vec::new, |it| it.by_day);
        Trial::of(
            line,
            model,
            &self.whole.days[self.first..],
            made.get(self.first..).unwrap_or(&[]),
            check_settings(line, seed),
            cancel,
        )
    }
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

    /// For logs of parts with no line. The first has been read already.
    pub fn alone(logs: Vec<PathBuf>, first: Vec<u8>, overrides: &[Override]) -> Self {
        Self {
            first: Some(first),
            overrides: overrides.into(),
            ..Self::onto(None, logs)
        }
    }

    /// Of the first log.
    pub fn preview(&mut self, hints: &LogHints) -> Option<Preview> {
        let roster = Roster::of(self.line.as_ref().map(|document| &document.study().line));
        let bytes = self.first.insert(Log::read_file(self.logs.first()?).ok()?);
        preview(bytes, hints, &roster.names(hints))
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
        let logs = history::read(&self.logs, self.first, given, hints, cancel, &mut reading)?;
        watch(FitStep::Fitting, READ);
        let (held_back, earlier) = hints
            .test_last
            .map(|share| HeldBack::of(&logs, given, hints, share))
            .transpose()?
            .unzip();
        let Reading {
            mut history,
            stations,
            logs,
            notes,
            warnings,
            confidence,
            outline,
            shifts,
        } = history::tidied(logs, given, earlier.as_ref().unwrap_or(hints))?;
        let mut notes = Notes {
            all: notes,
            confidence,
        };
        if hints.by.is_some() && history.days.is_empty() {
            return Err(Question::anywhere("--by needs dates, and a log has none; drop it").into());
        }
        checks::of_visits(&history, outline.as_ref(), &stations, &mut notes);
        let document = match (&self.line, &outline) {
            (None, Some(outline)) => {
                first_line::reorder(&mut history, outline);
                notes.all.extend((outline.skips > 0).then(|| {
                    format!(
                        "parts that skip a station are taken for missed scans: {} in all",
                        grouped(outline.skips)
                    )
                }));
                Document::parse(first_line::text(outline, &stations)).map_err(invalid)?
            }
            (line, _) => line
                .clone()
                .ok_or_else(|| Question::anywhere("no line is given; name a line file first"))?,
        };
        let (document, mix) = products::add(document, given.is_none(), &mut history, &mut notes);
        let document = match &self.overrides[..] {
            [] => document,
            all => document
                .overridden(all)
                .map_err(|reason| Error::BadInput(format!("--set {reason}")))?,
        };
        let before = &document.study().line;
        let mut fitting = |done: f64| watch(FitStep::Fitting, READ + (FITTED - READ) * done);
        let fit = Fit::of(before, &history, seed, cancel, &mut fitting)?;
        history.scans = Default::default();
        let has_no_cycle = |at: &usize| {
            given.is_none()
                && fit.stations[*at]
                    .as_ref()
                    .is_none_or(|fit| fit.cycle.is_none())
        };
        if let Some(name) = (0..before.stations.len())
            .find(has_no_cycle)
            .map(|at| &before.stations[at].name)
        {
            let ask = Question::anywhere(format!(
                "no visit to `{}` takes any time, so it has no cycle; name a line file first",
                excerpt(name)
            ));
            return Err(ask
                .offer(flag("machine", &format!("{name}={IGNORE}")), "to drop it")
                .into());
        }
        let written =
            writing::with_fit(&document, &fit, &logs, &history.products).map_err(invalid)?;
        notes.all.splice(0..0, written.notes);
        let fitted = shifts.iter().fold(written.document, |it, shifts| {
            writing::with_shifts(it, shifts, &mut notes.all)
        });
        let line = &fitted.study().line;

        watch(FitStep::Checking, FITTED);
        let explained = |failure| explain(line, failure);
        let check = Check::of(line, &history.counts, seed, cancel).map_err(explained)?;
        match given {
            None => notes.all.extend_from_slice(&fitted.study().notes),
            Some(_) => notes
                .all
                .extend(fitted.study().notes_of_idle_crews().cloned()),
        }
        let made =
            Output::of(line, &check.model, &history.counts).map_or_else(Vec::new, |it| it.by_day);
        let over_time = OverTime {
            periods: hints
                .by
                .map(|grain| trends::periods(&fit, &history.days, &made, grain)),
            changes: trends::changes(&fit, &history.days),
            trial: None,
        };
        let mut report = FitReport::new(
            given.map(|_| before),
            line.clone(),
            fit,
            check,
            logs,
            std::mem::take(&mut notes.all),
            warnings,
        );
        (report.mix, report.products, report.over_time) = (mix, history.products, over_time);
        if let Some(held_back) = held_back {
            report.over_time.trial = held_back
                .trial(&report, outline.as_ref(), seed, cancel)
                .map_err(explained)?;
        }
        checks::of_fit(&report, &mut notes);
        let confidence = hints.trust.left(notes.confidence);
        let text = unconfirmed::commented(fitted.text(), &confidence.doubts, COMMENT_MARK);
        Ok(Fitted {
            document: if text == fitted.text() {
                fitted
            } else {
                fitted.with_text(text).map_err(invalid)?
            },
            report,
            confidence,
        })
    }
}
