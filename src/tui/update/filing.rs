//! Opening, saving and quitting, without losing anything.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::sheet::{self, Hints};
use crate::files::{Document, Portfolio, Source, disk, examples};
use crate::tui::app::{App, Effect, StageCursor};
use crate::tui::dialog::{Dialog, Question, Then};
use crate::tui::picker::{Picker, typed_path};
use crate::tui::recovery::{self, Recovery};
use crate::tui::text_field::TextField;
use crate::tui::workspace::{Conflict, Workspace};

impl App {
    /// Offers edits that an earlier run left to this file, or with `any` to whichever file.
    pub fn offer_recovery(&mut self, folders: &[PathBuf], any: bool) {
        let origin = recovery::origin(&self.workspace.source);
        if let Some(found) = recovery::find(folders, (!any).then_some(&origin)) {
            self.behind = self
                .dialog
                .replace(Dialog::Question(Question::Recover(found)));
        }
    }

    pub(super) fn recover(&mut self, found: Recovery) {
        let recovered = match Document::parse(found.text.clone()).and_then(Portfolio::of) {
            Ok(recovered) => recovered,
            Err(fault) => {
                return self.complain(fault.locate(&disk::shown(&found.file), &found.text));
            }
        };
        if found.origin != recovery::origin(&self.workspace.source) {
            // If their file is gone, the edits stand on their own until they are saved.
            let _ = self.open(Path::new(&found.origin));
        }
        self.commit(recovered.main);
        self.workspace.scenarios = recovered.scenarios;
        self.recovered_from = Some(found.file);
        self.workspace.set_base(found.base);
        self.note(match self.workspace.conflict() {
            Some(Conflict::SinceEdits | Conflict::SinceOpened) => {
                "Restored the edits, but the file has changed since. u shows it as it is now"
            }
            _ => "Restored the unsaved edits. s saves them, u goes back to the file",
        });
    }

    fn forget_recovery(&mut self) {
        if let Some(file) = self.recovered_from.take() {
            recovery::forget(&file);
        }
    }

    pub(super) fn open(&mut self, path: &Path) -> Result<()> {
        if disk::is_dash(path) {
            return Err(Error::BadInput(
                "standard input is the keyboard here; name a file".into(),
            ));
        }
        let source = if Source::is_new(path) {
            Source::blank(Some(path))
        } else {
            Source::open(path, &Hints::default())?
        };
        self.take_source(source)
    }

    pub(super) fn choose_file(&mut self, wants_log: bool) {
        let mut picker = Picker {
            wants_log,
            ..Picker::default()
        };
        picker.refresh();
        self.dialog = Some(Dialog::Open(picker));
    }

    pub(super) fn take_source(&mut self, source: Source) -> Result<()> {
        self.workspace = Workspace::new(source)?;
        self.origin = None;
        self.sort = None;
        self.forget_recovery();
        self.pinned = None;
        self.removed_scenario = None;
        self.row = 1;
        self.stage_cursor = StageCursor::default();
        self.announce_source();
        self.solve();
        Ok(())
    }

    /// Leaves this line, after asking about unsaved edits.
    pub(super) fn leave(&mut self, then: Then) {
        if then == Then::Quit && std::mem::take(&mut self.is_exporting) {
            self.note("An export is still being written. Wait for it, or press q again to drop it");
        } else if self.workspace.has_something_to_lose() {
            self.dialog = Some(Dialog::Question(Question::Unsaved(then)));
        } else {
            self.proceed(then);
        }
    }

    pub(super) fn proceed(&mut self, then: Then) {
        match then {
            Then::Stay => {}
            Then::Compare { cursor } => self.show_scenarios_at(cursor),
            Then::Open => self.choose_file(false),
            Then::Quit => {
                self.forget_recovery();
                self.effects.push(Effect::Quit);
            }
        }
    }

    pub(super) fn suggested_name(&self, extension: &str) -> String {
        let label = self
            .workspace
            .source
            .label
            .trim_start_matches(examples::PREFIX);
        Path::new(label)
            .with_extension(extension)
            .to_string_lossy()
            .into()
    }

    pub(super) fn ask_for_name(&mut self, then: Then) {
        self.dialog = Some(Dialog::SaveAs {
            field: TextField::new(&self.suggested_name("toml")),
            then,
        });
    }

    pub(super) fn save(&mut self, then: Then) {
        match (
            self.workspace.source.path.clone(),
            self.workspace.conflict(),
        ) {
            (None, _) => self.ask_for_name(then),
            (Some(path), Some(conflict)) => {
                let question = Question::ChangedOnDisk {
                    path,
                    then,
                    conflict,
                };
                self.dialog = Some(Dialog::Question(question));
            }
            (Some(path), None) => self.write(&path, then),
        }
    }

    pub(super) fn save_as(&mut self, name: &str, then: Then) {
        let mut path = typed_path(name);
        if path.extension().is_none() && !path.exists() && !disk::is_dash(&path) {
            path.set_extension("toml");
        }
        if self
            .workspace
            .source
            .path
            .as_ref()
            .is_some_and(|own| disk::is_same_file(own, &path))
        {
            self.save(then);
        } else if disk::holds_a_file(&path) && !sheet::has_sheet_extension(&path) {
            self.dialog = Some(Dialog::Question(Question::Overwrite { path, then }));
        } else {
            self.write(&path, then);
        }
    }

    /// A failure asks for another name.
    pub(super) fn write(&mut self, path: &Path, then: Then) {
        let saved = if disk::is_console(path) {
            Err(Error::BadInput("that is this screen; name a file".into()))
        } else {
            let main = if matches!(then, Then::Compare { .. }) {
                self.workspace.saved()
            } else {
                self.workspace.document()
            };
            self.workspace.save_to(path, main.clone())
        };
        match saved {
            Ok(()) => {
                self.forget_recovery();
                let path = disk::shown(path);
                self.note(match then {
                    Then::Compare { .. } => {
                        format!("Saved the scenarios in {path}, and left its own line as it was")
                    }
                    _ => format!("Saved {path}"),
                });
                self.proceed(then);
            }
            Err(error) => {
                let field = TextField {
                    error: Some(error.to_string()),
                    ..TextField::new(&path.to_string_lossy())
                };
                self.dialog = Some(Dialog::SaveAs { field, then });
            }
        }
    }
}
