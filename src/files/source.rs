//! A line as it was found: in a file, on standard input or among the examples.

use std::path::{Path, PathBuf};

use super::encoding::TextForm;
use super::log::{self, Fitted};
use super::overrides::Override;
use super::sheet::{self, Attempt, Hints, Mapping, Reading};
use super::tables::Confidence;
use super::unconfirmed;
use super::{Document, Study, disk, examples, pasted};
use crate::error::{Error, Result};
use crate::files::tables::cells::is_workbook;
use crate::line::Line;
use crate::report::DataFile;

/// A line needs a station, so a blank one has a stand-in that is never shown or saved.
pub const BLANK: &str =
    "version = 1\ntime_unit = \"s\"\n\n[[station]]\nname = \"Not yet typed\"\nmean = 1\nscv = 0\n";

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
    sheet: Option<Sheet>,
    pub data_file: DataFile,
    /// The line before `--set` changed it.
    pub as_filed: Option<Line>,
}

/// The sheet that a source's text was made from.
#[derive(Clone, Debug)]
struct Sheet {
    path: PathBuf,
    study: Study,
}

fn has_toml_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

impl Source {
    /// Opens a file, standard input for `-`, or a built-in example for `example:NAME`.
    pub fn open(path: &Path, hints: &Hints) -> Result<Self> {
        Self::open_and_map(path, hints, &mut None)
    }

    /// `mapping` hears how a sheet was read, or how far the reader got before it had to ask.
    pub fn open_and_map(path: &Path, hints: &Hints, mapping: &mut Option<Mapping>) -> Result<Self> {
        if let Some(name) = path
            .to_str()
            .and_then(|path| path.strip_prefix(examples::PREFIX))
        {
            return examples::find(name).map(Self::example);
        }
        Self::of_bytes(path, disk::read(path)?, hints, mapping)
    }

    pub fn of_bytes(
        path: &Path,
        bytes: Vec<u8>,
        hints: &Hints,
        mapping: &mut Option<Mapping>,
    ) -> Result<Self> {
        let label = disk::shown(path);
        let refuse = |reason| Error::BadInput(format!("{label}: {reason}"));
        let mut of_sheet = |attempt: Attempt| {
            let may_be_scans = attempt.outcome.is_err()
                || attempt.mapping.as_ref().is_some_and(Mapping::holds_scans);
            let scans = may_be_scans
                .then(|| log::as_line(path, &bytes, hints))
                .flatten();
            let reading = match (scans, attempt.outcome) {
                (Some(Ok(fitted)), _) => return Ok(Self::of_scans(path, fitted)),
                (Some(Err(refusal)), Err(_)) => return Err(refusal.into()),
                (Some(Err(refusal)), Ok(reading)) => Ok(reading.in_place_of_a_log(
                    &refusal.error.to_string(),
                    refusal.offers,
                    hints,
                )),
                (None, outcome) => outcome,
            };
            *mapping = attempt.mapping;
            Ok(Self::of_sheet(path, reading.map_err(refuse)?))
        };
        if is_workbook(&bytes) {
            return of_sheet(sheet::read_workbook(&bytes, hints));
        }
        let (text, form) = TextForm::decode(&bytes).map_err(refuse)?;
        if !has_toml_extension(path)
            && (sheet::has_sheet_extension(path) || sheet::is_sheet_text(&text))
        {
            let mut source = of_sheet(sheet::read_text(&text, hints))?;
            source.notes.extend(form.note());
            return Ok(source);
        }
        if let Some(flag) = hints.first_flag() {
            return Err(refuse(format!(
                "this is a line file, and {flag} is for sheets; drop it"
            )));
        }
        let text = pasted::tidied(&text).unwrap_or(text);
        let data_file = disk::data_file(path);
        let path = disk::holds_a_file(path).then(|| path.into());
        let notes = form
            .note()
            .into_iter()
            .chain(unconfirmed::reminder(&text))
            .collect();
        Ok(Self {
            label,
            path,
            text,
            form,
            bytes,
            notes,
            sheet: None,
            data_file,
            as_filed: None,
        })
    }

    fn of_sheet(
        path: &Path,
        Reading {
            text,
            study,
            notes,
            confidence,
        }: Reading,
    ) -> Self {
        let sheet = Some(Sheet {
            path: path.into(),
            study,
        });
        Self {
            label: disk::shown(path),
            path: None,
            text,
            form: TextForm::default(),
            bytes: Vec::new(),
            notes,
            sheet,
            data_file: DataFile {
                reading: Some(confidence),
                ..disk::data_file(path)
            },
            as_filed: None,
        }
    }

    fn of_scans(
        path: &Path,
        Fitted {
            document,
            report,
            confidence,
        }: Fitted,
    ) -> Self {
        // The reader's notes already hold those of the line.
        let study = Study {
            notes: Vec::new(),
            ..Study::clone(document.study())
        };
        let own = "this is a log of parts, and is read as `slackline fit` reads it".to_owned();
        let notes = [vec![own], report.notes.clone(), report.warnings()].concat();
        Self::of_sheet(
            path,
            Reading {
                text: document.text().into(),
                study,
                notes,
                confidence,
            },
        )
    }

    /// Refuses to put anything in the place of the sheet that was read.
    pub fn spare_sheet(&self, path: &Path) -> Result<()> {
        if self
            .sheet
            .as_ref()
            .is_some_and(|sheet| disk::is_same_file(&sheet.path, path))
        {
            let reason = "is the sheet that was read, which is never overwritten; use another name";
            return Err(Error::BadInput(format!("{} {reason}", disk::shown(path))));
        }
        Ok(())
    }

    /// Writes a line file in this source's encoding, and gives the bytes written.
    pub fn save(&self, text: &str, path: &Path) -> Result<Vec<u8>> {
        self.spare_sheet(path)?;
        if sheet::has_sheet_extension(path) {
            let reason =
                "is a sheet's name, and this is a line file; use a name that ends in .toml";
            return Err(Error::BadInput(format!("{} {reason}", disk::shown(path))));
        }
        let bytes = self.form.encode(text);
        disk::write(path, &bytes).map(|()| bytes)
    }

    pub fn example(example: &examples::Example) -> Self {
        Self::unsaved(
            format!("{}{}", examples::PREFIX, example.name),
            example.text,
        )
    }

    /// A line that has yet to be typed, and is to be saved at `path`.
    pub fn blank(path: Option<&Path>) -> Self {
        let label = path.map_or("new-line".into(), disk::shown);
        Self {
            path: path.map(Into::into),
            ..Self::unsaved(label, BLANK)
        }
    }

    /// Whether this names a line file that is not there, and could be.
    pub fn is_new(path: &Path) -> bool {
        let has_folder = path
            .parent()
            .is_some_and(|folder| folder.as_os_str().is_empty() || folder.is_dir());
        let is_missing = path
            .symlink_metadata()
            .is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound);
        has_toml_extension(path) && has_folder && is_missing && !Self::is_example(path)
    }

    pub fn is_example(path: &Path) -> bool {
        path.to_string_lossy().starts_with(examples::PREFIX)
    }

    pub fn names_a_line_file(path: &Path) -> bool {
        Self::is_example(path) || has_toml_extension(path)
    }

    /// `None` for a line file.
    pub fn reading(&self) -> Option<&Confidence> {
        self.data_file.reading.as_ref()
    }

    pub fn is_sheet(&self) -> bool {
        self.sheet.is_some()
    }

    pub fn unsaved(label: String, text: &str) -> Self {
        Self {
            data_file: DataFile {
                file: disk::without_folders(&label).into(),
                ..DataFile::default()
            },
            as_filed: None,
            label,
            path: None,
            text: text.into(),
            form: TextForm::default(),
            bytes: Vec::new(),
            notes: Vec::new(),
            sheet: None,
        }
    }

    /// With the keys that `--set` changes.
    pub fn overridden(mut self, all: &[Override]) -> Result<Self> {
        if all.is_empty() {
            return Ok(self);
        }
        let before = self.document()?;
        let after = before
            .overridden(all)
            .map_err(|reason| Error::BadInput(format!("--set {reason}")))?;
        if (&after.study().line, &after.study().goal)
            == (&before.study().line, &before.study().goal)
        {
            self.notes.push("--set changes nothing in this line".into());
        }
        if let Some(Sheet { study, .. }) = &mut self.sheet {
            // The sheet's reader has put the earlier notes in its own words.
            let new = after
                .study()
                .notes
                .iter()
                .filter(|it| !before.study().notes.contains(it));
            *study = Study {
                notes: study.notes.iter().chain(new).cloned().collect(),
                ..Study::clone(after.study())
            };
        }
        self.data_file.overrides = all.iter().map(Override::to_string).collect();
        Ok(Self {
            text: after.text().into(),
            as_filed: Some(before.study().line.clone()),
            ..self
        })
    }

    pub fn study(&self) -> Result<Study> {
        if let Some(sheet) = &self.sheet {
            return Ok(sheet.study.clone());
        }
        Study::parse(&self.text)
            .map_err(|fault| Error::BadInput(fault.locate(&self.label, &self.text)))
    }

    pub fn document(&self) -> Result<Document> {
        Document::parse(self.text.clone())
            .map_err(|fault| Error::BadInput(fault.locate(&self.label, &self.text)))
    }
}
