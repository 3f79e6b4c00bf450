//! Which sheet, block or log is to be read and with which flags, and the reading itself.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::files::log::{self, Fitted, Inputs, Refusal, Typed};
use crate::files::sheet::{Hints, Mapping, SheetArgs};
use crate::files::tables::Confidence;
use crate::files::tables::saved;
use crate::files::{Document, Preview, Source, disk};
use crate::report::fit::FitStep;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To open it as the line, unless it turns out to be a log.
    Open,
    Paste,
    Fit,
}

#[derive(Clone)]
pub struct Request {
    pub purpose: Purpose,
    pub path: PathBuf,
    /// The bytes of a paste or a pipe, which cannot be read a second time.
    pub held: Option<Arc<Vec<u8>>>,
    /// The hints from the command line.
    pub hints: Hints,
    /// The user's choices, as they would be typed after a command.
    pub flags: Vec<String>,
    /// The line before the reading, unless it was blank.
    pub line: Option<Document>,
    /// The text that its last reading gave the line.
    pub made: Option<String>,
}

/// The sheet, block or log that was last read into the line.
#[derive(Clone)]
pub struct Origin {
    pub request: Request,
    pub notes: Vec<String>,
}

pub enum Outcome {
    Line(Box<Source>),
    Fitted(Box<Fitted>),
}

impl Outcome {
    /// `None` for a line file.
    pub fn confidence(&self) -> Option<&Confidence> {
        match self {
            Self::Line(source) => source.reading(),
            Self::Fitted(fitted) => Some(&fitted.confidence),
        }
    }
}

pub struct Reading {
    pub is_log: bool,
    pub preview: Option<Preview>,
    pub notes: Vec<String>,
    pub outcome: Result<Outcome, Refusal>,
}

impl From<Error> for Reading {
    fn from(error: Error) -> Self {
        Self {
            is_log: false,
            preview: None,
            notes: Vec::new(),
            outcome: Err(error.into()),
        }
    }
}

impl Request {
    pub fn new(purpose: Purpose, path: &Path, line: Option<Document>) -> Self {
        Self {
            purpose,
            path: path.into(),
            held: None,
            hints: Hints::default(),
            flags: Vec::new(),
            line,
            made: None,
        }
    }

    /// The flags with these after them, less any that they contradict.
    pub fn flags_with(&self, added: &[String]) -> Vec<String> {
        saved::merged(&self.flags, added)
    }

    /// Those of the line that it is read onto.
    pub fn stations(&self) -> Vec<&str> {
        self.line
            .iter()
            .flat_map(|it| &it.study().line.stations)
            .map(|it| it.name.as_str())
            .collect()
    }

    /// Whether its last reading changed the line.
    pub fn made_an_edit(&self) -> bool {
        self.line.as_ref().map(Document::text) != self.made.as_deref()
    }

    pub fn gave(&self, line: &Document) -> bool {
        self.made.as_deref() == Some(line.text())
    }

    pub fn is_last_edit_of(&self, line: &Document) -> bool {
        self.gave(line) && self.made_an_edit()
    }

    /// Why these flags do not suit the file, if they do not.
    pub fn refuse(&self, flags: &[String]) -> Option<String> {
        match self.purpose {
            Purpose::Fit => Typed::read(flags).err(),
            Purpose::Open | Purpose::Paste => SheetArgs::read(flags).err(),
        }
    }

    pub fn open(&self, mapping: &mut Option<Mapping>) -> Result<Source> {
        let mut hints = SheetArgs::read(&self.flags)
            .map_err(Error::BadInput)?
            .after(self.hints.clone());
        hints.leaves_scans = self.may_be_a_fit();
        match &self.held {
            Some(bytes) => Source::of_bytes(&self.path, bytes.to_vec(), &hints, mapping),
            None => Source::open_and_map(&self.path, &hints, mapping),
        }
    }

    fn may_be_a_fit(&self) -> bool {
        self.held.is_none() && self.flags.is_empty() && self.hints.first_flag().is_none()
    }

    /// A log is fitted on a screen that shows the fit, and asks its questions.
    pub fn is_for_a_fit(&self, source: &Result<Source>, mapping: Option<&Mapping>) -> bool {
        (source.is_err() || mapping.is_some_and(Mapping::holds_scans))
            && self.may_be_a_fit()
            && log::holds_a_log(&self.path)
    }

    fn as_line(source: Result<Source>, mapping: Option<Mapping>) -> Reading {
        let preview = mapping.as_ref().map(Mapping::preview);
        let (notes, outcome) = match (source, mapping) {
            (Ok(source), _) => (source.notes.clone(), Ok(Outcome::Line(source.into()))),
            (
                Err(_),
                Some(Mapping {
                    question: Some((text, offers)),
                    notes,
                    ..
                }),
            ) => (
                notes,
                Err(Refusal {
                    error: Error::BadInput(text),
                    offers,
                }),
            ),
            (Err(error), _) => return error.into(),
        };
        Reading {
            is_log: false,
            preview,
            notes,
            outcome,
        }
    }

    fn as_log(&self, seed: u64, cancel: &Cancel, watch: &mut dyn FnMut(FitStep, f64)) -> Reading {
        let Typed { mut logs, hints } = match Typed::read(&self.flags) {
            Ok(typed) => typed,
            Err(reason) => return Error::BadInput(reason).into(),
        };
        logs.insert(0, self.path.clone());
        let mut inputs = Inputs::onto(self.line.clone(), logs);
        let preview = inputs.preview(&hints);
        let fitted = inputs.fit(&hints, seed, cancel, watch);
        let fitted = fitted.and_then(|it| it.with_range(seed, cancel));
        Reading {
            is_log: true,
            preview,
            notes: fitted
                .as_ref()
                .map(|fitted| fitted.report.notes.clone())
                .unwrap_or_default(),
            outcome: fitted.map(|fitted| Outcome::Fitted(fitted.into())),
        }
    }

    pub fn read(&self, seed: u64, cancel: &Cancel, watch: &mut dyn FnMut(FitStep, f64)) -> Reading {
        if self.purpose == Purpose::Fit {
            return self.as_log(seed, cancel, watch);
        }
        let mut mapping = None;
        let source = self.open(&mut mapping);
        let as_log = self
            .is_for_a_fit(&source, mapping.as_ref())
            .then(|| self.as_log(seed, cancel, watch));
        let is_dead_end = |log: &Reading| {
            log.outcome
                .as_ref()
                .is_err_and(|refusal| refusal.offers.is_empty())
        };
        let as_log = as_log.filter(|log| source.is_err() || !is_dead_end(log));
        as_log.unwrap_or_else(|| Self::as_line(source, mapping))
    }

    pub fn label(&self) -> String {
        disk::without_folders(&disk::shown(&self.path)).into()
    }
}
