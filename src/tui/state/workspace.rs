//! The line being edited: its history, and the file that it came from.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Origin;
use super::fingerprint::Fingerprint;
use crate::error::{Error, Result};
use crate::files::tables::Confidence;
use crate::files::{BLANK, Document, Portfolio, Source, Study, disk, examples};
use crate::line::limits::{FILE_MEGABYTES, MEGABYTE};
use crate::optimize::Options;
use crate::report::DataFile;
use crate::report::diagram::Diagram;

/// The oldest steps are forgotten once the history holds this much text.
const HISTORY_BYTES: usize = 200_000_000;

/// The nearest steps each way keep their documents, so that going there parses nothing, unless
/// their text is larger than this.
const STEPS_AT_HAND: usize = 8;
const BYTES_AT_HAND: usize = 500_000;

struct Step {
    text: String,
    document: Option<Document>,
    options: Options,
}

fn remember(steps: &mut Vec<Step>, step: Step) {
    steps.push(step);
    if let Some(far) = steps.iter_mut().nth_back(STEPS_AT_HAND) {
        far.document = None;
    }
}

/// The version of the file that the edits were made to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    /// The file as last opened or saved.
    Source,
    /// The edits were recovered, and the file had changed by then.
    Earlier(Fingerprint),
    Unknown,
}

/// Why a save might overwrite somebody's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    SinceOpened,
    SinceEdits,
    /// Recovered edits do not say what the file held.
    Possible,
}

pub struct Workspace {
    /// The file as last opened or saved.
    pub source: Source,
    saved: Portfolio,
    base: Base,
    /// The scenarios stand outside the history, so that going back to try another what-if loses none.
    pub scenarios: Vec<Document>,
    /// The last scenario to be removed or replaced.
    pub removed_scenario: Option<Document>,
    /// The baseline that the best is compared with, in place of the line's own buffers.
    pub pinned: Option<Arc<Study>>,
    pub origin: Option<Origin>,
    /// The recovery file that the edits came from, kept until they are saved or given up.
    pub recovered_from: Option<PathBuf>,
    document: Document,
    diagram: OnceCell<Diagram>,
    is_what_if: bool,
    options: Options,
    past: Vec<Step>,
    future: Vec<Step>,
}

impl Workspace {
    pub fn new(source: Source) -> Result<Self> {
        let whole = source.document()?;
        let saved = Portfolio::of(whole)
            .map_err(|fault| Error::BadInput(format!("{}: {}", source.label, fault.reason)))?;
        let document = saved.main.clone();

        Ok(Self {
            source,
            scenarios: saved.scenarios.clone(),
            removed_scenario: None,
            pinned: None,
            origin: None,
            recovered_from: None,
            saved,
            base: Base::Source,
            document,
            diagram: OnceCell::new(),
            is_what_if: false,
            options: Options::default(),
            past: Vec::new(),
            future: Vec::new(),
        })
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn study(&self) -> &Arc<Study> {
        self.document.study()
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// The doubts of the sheets and logs that the line now rests on. Each is a comment in it, so
    /// one that is undone goes.
    pub fn doubts(&self) -> Option<Confidence> {
        let mut reading = self.source.reading().filter(|it| !it.is_sure())?.clone();
        reading
            .doubts
            .retain(|it| self.document.text().contains(&it.in_words()));
        Some(reading).filter(|it| !it.is_sure())
    }

    pub fn add_doubts(&mut self, reading: Option<&Confidence>) {
        let known = &mut self.source.data_file.reading;
        for doubt in reading.iter().flat_map(|it| &it.doubts) {
            let doubts = &mut known.get_or_insert_default().doubts;
            if !doubts.contains(doubt) {
                doubts.push(doubt.clone());
            }
        }
    }

    pub fn is_modified(&self) -> bool {
        let (now, saved) = (self.scenarios.iter(), self.saved.scenarios.iter());
        self.document.text() != self.saved.main.text()
            || !now.map(Document::text).eq(saved.map(Document::text))
    }

    pub fn has_something_to_lose(&self) -> bool {
        self.is_modified() && !(self.is_blank() && self.scenarios.is_empty())
    }

    pub fn diagram(&self) -> &Diagram {
        self.diagram.get_or_init(|| Diagram::of(&self.study().line))
    }

    pub fn is_blank(&self) -> bool {
        self.document.text() == BLANK
    }

    /// Nothing of the user's is in the line, so pasted stations can take its place.
    pub fn is_an_example(&self) -> bool {
        Source::is_example(Path::new(&self.source.label)) && self.is_untouched()
    }

    pub fn suggested_name(&self, extension: &str) -> String {
        let label = Path::new(self.source.label.trim_start_matches(examples::PREFIX));
        label.with_extension(extension).to_string_lossy().into()
    }

    /// The line has no line file of its own, and has had no edit.
    pub fn is_untouched(&self) -> bool {
        self.source.path.is_none() && self.past.is_empty() && !self.is_modified()
    }

    /// The main line as it was last opened or saved. A new line is its own until then.
    pub fn saved(&self) -> &Document {
        if self.saved.main.text() == BLANK {
            &self.document
        } else {
            &self.saved.main
        }
    }

    /// What a save would write.
    pub fn text(&self) -> String {
        Portfolio::text(self.document.text(), &self.scenarios)
    }

    fn replace(&mut self, document: Document, options: Options) -> Step {
        let left = std::mem::replace(&mut self.document, document);
        let left = Step {
            text: left.text().into(),
            document: (left.text().len() <= BYTES_AT_HAND).then_some(left),
            options: self.options,
        };
        self.diagram.take();
        self.options = options;
        self.compare_with_saved();
        left
    }

    fn compare_with_saved(&mut self) {
        self.is_what_if = !self.saved().study().line.is_same_plant(&self.study().line);
    }

    /// Whether the line itself has been edited, and so is no longer today's.
    pub fn is_what_if(&self) -> bool {
        self.is_what_if
    }

    /// Makes a change that can be undone. False if it changes nothing.
    pub fn commit(&mut self, document: Document, options: Options) -> bool {
        if document.text() == self.document.text() && options == self.options {
            return false;
        }
        let left = self.replace(document, options);
        let most = (HISTORY_BYTES / left.text.len().max(1)).max(1);
        remember(&mut self.past, left);
        self.past.drain(..self.past.len().saturating_sub(most));
        self.future.clear();
        true
    }

    fn return_to(&mut self, step: Option<Step>) -> Option<Step> {
        let Step {
            text,
            document,
            options,
        } = step?;
        let document = document.or_else(|| self.document.with_text(text).ok())?;
        Some(self.replace(document, options))
    }

    pub fn undo(&mut self) -> bool {
        let step = self.past.pop();
        self.return_to(step)
            .map(|left| remember(&mut self.future, left))
            .is_some()
    }

    pub fn redo(&mut self) -> bool {
        let step = self.future.pop();
        self.return_to(step)
            .map(|left| remember(&mut self.past, left))
            .is_some()
    }

    /// What the file held when the edits were made, if that is known.
    pub fn base(&self) -> Option<Fingerprint> {
        match self.base {
            Base::Source => Some(Fingerprint::of(&self.source.bytes)),
            Base::Earlier(earlier) => Some(earlier),
            Base::Unknown => None,
        }
    }

    /// Records what the file held when recovered edits were made.
    pub fn set_base(&mut self, base: Option<Fingerprint>) {
        self.base = match base {
            Some(base) if base == Fingerprint::of(&self.source.bytes) => Base::Source,
            Some(earlier) => Base::Earlier(earlier),
            None => Base::Unknown,
        };
    }

    pub fn conflict(&self) -> Option<Conflict> {
        let path = self.source.path.as_deref().filter(|path| path.exists())?;
        match self.base {
            Base::Earlier(_) => Some(Conflict::SinceEdits),
            _ if disk::read(path).as_ref() != Ok(&self.source.bytes) => Some(Conflict::SinceOpened),
            Base::Unknown => Some(Conflict::Possible),
            Base::Source => None,
        }
    }

    /// Saves the scenarios, with this as the main line.
    pub fn save_to(&mut self, path: &Path, main: Document) -> Result<()> {
        let text = Portfolio::text(main.text(), &self.scenarios);
        if text.len() as u64 > FILE_MEGABYTES * MEGABYTE {
            return Err(Error::BadInput(format!(
                "a file past {FILE_MEGABYTES} MB would not open again; remove a scenario or some samples"
            )));
        }
        let bytes = self.source.save(&text, path)?;
        let scenarios = self.scenarios.clone();
        if main.text() == self.document.text() {
            self.base = Base::Source;
        }
        self.saved = Portfolio { main, scenarios };
        self.compare_with_saved();
        let source = &mut self.source;
        source.label = disk::shown(path);
        source.path = Some(path.into());
        source.data_file = DataFile {
            reading: source.data_file.reading.take(),
            ..disk::data_file(path)
        };
        source.text = text;
        source.bytes = bytes;
        Ok(())
    }
}
