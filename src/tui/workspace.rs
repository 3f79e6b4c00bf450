//! The line being edited: its history, and the file that it came from.

use std::path::Path;
use std::sync::Arc;

use crate::error::Result;
use crate::files::{Document, Source, Study, disk};
use crate::optimize::Options;

/// The oldest steps are forgotten once the history holds this much text.
const HISTORY_BYTES: usize = 200_000_000;

struct Step {
    text: String,
    options: Options,
}

pub struct Workspace {
    /// As last opened or saved.
    pub source: Source,
    document: Document,
    study: Arc<Study>,
    options: Options,
    past: Vec<Step>,
    future: Vec<Step>,
}

impl Workspace {
    pub fn new(source: Source) -> Result<Self> {
        let document = source.document()?;
        let study = Arc::new(document.study().clone());
        Ok(Self {
            source,
            document,
            study,
            options: Options::default(),
            past: Vec::new(),
            future: Vec::new(),
        })
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.study
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn is_modified(&self) -> bool {
        self.document.text() != self.source.text
    }

    fn replace(&mut self, document: Document, options: Options) -> Step {
        let left = Step {
            text: self.document.text().into(),
            options: self.options,
        };
        self.study = Arc::new(document.study().clone());
        self.document = document;
        self.options = options;
        left
    }

    /// Makes a change that can be undone. False if it changes nothing.
    pub fn commit(&mut self, document: Document, options: Options) -> bool {
        if document.text() == self.document.text() && options == self.options {
            return false;
        }
        let left = self.replace(document, options);
        let most = (HISTORY_BYTES / left.text.len().max(1)).max(1);
        self.past.push(left);
        self.past.drain(..self.past.len().saturating_sub(most));
        self.future.clear();
        true
    }

    fn return_to(&mut self, step: Option<Step>) -> Option<Step> {
        let Step { text, options } = step?;
        Some(self.replace(Document::parse(text).ok()?, options))
    }

    pub fn undo(&mut self) -> bool {
        let step = self.past.pop();
        self.return_to(step)
            .map(|left| self.future.push(left))
            .is_some()
    }

    pub fn redo(&mut self) -> bool {
        let step = self.future.pop();
        self.return_to(step)
            .map(|left| self.past.push(left))
            .is_some()
    }

    pub fn has_changed_on_disk(&self) -> bool {
        let on_disk = self
            .source
            .path
            .as_deref()
            .filter(|path| path.exists())
            .map(disk::read);
        on_disk.is_some_and(|bytes| bytes.as_ref() != Ok(&self.source.bytes))
    }

    pub fn save_to(&mut self, path: &Path) -> Result<()> {
        let bytes = self.source.save(self.document.text(), path)?;
        let source = &mut self.source;
        source.label = disk::shown(path);
        source.path = Some(path.into());
        source.text = self.document.text().into();
        source.bytes = bytes;
        Ok(())
    }
}
