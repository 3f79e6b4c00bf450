//! Opening a log onto the line, as one edit.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::keys::{Action, action, moved};
use crate::files::disk;
use crate::files::log::{Fitted, LogHints, Refusal, Typed};
use crate::files::sheet::Offer;
use crate::tui::app::App;
use crate::tui::dialog::Dialog;
use crate::tui::jobs::Task;
use crate::tui::log_dialog::{LogDialog, LogRequest, LogStage};
use crate::tui::overlays::scroll_positions;
use crate::tui::picker::Picker;

fn asking(request: &LogRequest, text: String, offers: Vec<Offer>) -> LogStage {
    LogStage::Asking {
        field: request.field_with(offers.first()),
        text,
        offers,
        cursor: 0,
    }
}

impl App {
    fn show_log(&mut self, request: Box<LogRequest>, stage: LogStage) {
        self.dialog = Some(Dialog::Log(LogDialog::Open(request, stage)));
    }

    pub(super) fn choose_log(&mut self) {
        let mut picker = Picker {
            wants_log: true,
            ..Picker::default()
        };
        picker.refresh();
        self.dialog = Some(Dialog::Log(LogDialog::Choosing(picker)));
    }

    pub(super) fn open_log(&mut self, path: PathBuf) {
        let request = LogRequest {
            line: self.workspace.document().clone(),
            paths: vec![path],
            flags: String::new(),
            replaces_edit: false,
        };
        self.start_fit(Box::new(request), LogHints::default());
    }

    fn start_fit(&mut self, request: Box<LogRequest>, hints: LogHints) {
        self.fits += 1;
        self.start(Task::Fit {
            count: self.fits,
            request: request.clone(),
            hints: Box::new(hints),
        });
        let step = format!("reading {}", disk::shown(&request.paths[0]));
        self.show_log(request, LogStage::Working { step, done: 0.0 });
    }

    pub(super) fn follow_fit(&mut self, step: String, done: f64) {
        if let Some(Dialog::Log(LogDialog::Open(_, stage @ LogStage::Working { .. }))) =
            &mut self.dialog
        {
            *stage = LogStage::Working { step, done };
        }
    }

    pub(super) fn finish_fit(&mut self, fitted: Result<Fitted, Refusal>) {
        let is_awaited = |dialog: &mut Dialog| {
            matches!(
                dialog,
                Dialog::Log(LogDialog::Open(_, LogStage::Working { .. }))
            )
        };
        let Some(Dialog::Log(LogDialog::Open(mut request, _))) = self.dialog.take_if(is_awaited)
        else {
            return;
        };
        let stage = match fitted {
            Ok(Fitted { document, report }) => {
                if request.replaces_edit && self.workspace.undo() {
                    self.solve();
                }
                request.replaces_edit = document.text() != request.line.text();
                self.commit(document);
                LogStage::Shown {
                    report: Box::new(report),
                    scroll: 0,
                }
            }
            Err(Refusal { error, offers }) => asking(&request, error.to_string(), offers),
        };
        self.show_log(request, stage);
    }

    fn press_in_chooser(&mut self, mut picker: Picker, key: KeyEvent) {
        match picker.press(key) {
            Some(path) if disk::holds_a_file(&path) => return self.open_log(path),
            Some(path) => {
                picker.field.error = Some(format!(
                    "there is no file `{}`; choose a log",
                    path.display()
                ))
            }
            None => {}
        }
        self.dialog = Some(Dialog::Log(LogDialog::Choosing(picker)));
    }

    pub(super) fn press_in_log(&mut self, dialog: LogDialog, key: KeyEvent) {
        let (mut request, mut stage) = match dialog {
            LogDialog::Choosing(picker) => return self.press_in_chooser(picker, key),
            LogDialog::Open(request, stage) => (request, stage),
        };
        match (&mut stage, key.code, action(key)) {
            (LogStage::Working { .. }, ..) => {}
            (LogStage::Asking { field, .. }, KeyCode::Enter, _) => {
                match Typed::read(field.text()) {
                    Ok(Typed { logs, hints }) => {
                        request.paths.truncate(1);
                        request.paths.extend(logs);
                        request.flags = field.text().into();
                        return self.start_fit(request, hints);
                    }
                    Err(reason) => field.error = Some(reason),
                }
            }
            (
                LogStage::Asking {
                    offers,
                    cursor,
                    field,
                    ..
                },
                KeyCode::Up | KeyCode::Down,
                Some(Action::Down(by)),
            ) => {
                *cursor = moved(*cursor, by, offers.len());
                *field = request.field_with(offers.get(*cursor));
            }
            (LogStage::Asking { field, .. }, ..) => field.press(key),
            (LogStage::Shown { report, scroll }, _, Some(Action::Down(by))) => {
                *scroll = moved(*scroll, by, scroll_positions(self, report));
            }
            (LogStage::Shown { .. }, _, Some(Action::Undo)) if request.replaces_edit => {
                return self.travel(true);
            }
            (LogStage::Shown { .. }, _, Some(Action::Enter | Action::Quit | Action::Undo)) => {
                return;
            }
            (LogStage::Shown { .. }, KeyCode::Char('f'), _) => {
                let offer = |flags: &str, effect: &str| Offer {
                    flags: flags.into(),
                    effect: effect.into(),
                };
                let offers = vec![
                    offer("", "to edit the flags, or to add the name of another log"),
                    offer(
                        "--class \"TEXT=waiting\"",
                        "or stop, running or unscheduled, for a reason",
                    ),
                    offer("--machine \"NAME=ignore\"", "to drop a machine's rows"),
                    offer("--column \"ignore=HEADER\"", "or another key, for a column"),
                ];
                stage = asking(
                    &request,
                    "Read the log again, with the flags of `slackline fit`.".into(),
                    offers,
                );
            }
            (LogStage::Shown { .. }, ..) => {}
        }
        self.show_log(request, stage);
    }
}
