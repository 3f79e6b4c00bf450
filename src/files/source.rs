//! A line as it was found: in a file, on standard input or among the examples.

use std::path::{Path, PathBuf};

use super::encoding::TextForm;
use super::{Document, Study, disk, examples};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub label: String,
    /// The line file that a save goes to.
    pub path: Option<PathBuf>,
    /// The line file's text.
    pub text: String,
    pub form: TextForm,
    /// The bytes read, to tell later whether the file has changed.
    pub bytes: Vec<u8>,
    pub notes: Vec<String>,
}

impl Source {
    /// Opens a file, standard input for `-`, or a built-in example for `example:NAME`.
    pub fn open(path: &Path) -> Result<Self> {
        if let Some(name) = path.to_str().and_then(|path| path.strip_prefix(examples::PREFIX)) {
            return examples::find(name).map(Self::example);
        }
        let (label, bytes) = (disk::shown(path), disk::read(path)?);
        let (text, form) =
            TextForm::decode(&bytes).map_err(|reason| Error::BadInput(format!("{label}: {reason}")))?;
        let path = path.is_file().then(|| path.into());
        Ok(Self { label, path, text, form, bytes, notes: form.note().into_iter().collect() })
    }

    pub fn example(example: &examples::Example) -> Self {
        Self {
            label: format!("{}{}", examples::PREFIX, example.name),
            path: None,
            text: example.text.into(),
            form: TextForm::default(),
            bytes: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn study(&self) -> Result<Study> {
        Study::parse(&self.text).map_err(|fault| Error::BadInput(fault.locate(&self.label, &self.text)))
    }

    pub fn document(&self) -> Result<Document> {
        Document::parse(self.text.clone())
            .map_err(|fault| Error::BadInput(fault.locate(&self.label, &self.text)))
    }
}
