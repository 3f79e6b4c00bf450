//! Keys while a dialog is open.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::keys::{Action, action, moved};
use crate::files::log;
use crate::tui::app::{App, Effect};
use crate::tui::dialog::{Dialog, Question};

use crate::tui::jobs::Queue;
use crate::tui::overlays::help_lines;
use crate::tui::picker::{Picker, typed_path};

impl Picker {
    /// Gives the file, once one is chosen.
    pub(super) fn press(&mut self, key: KeyEvent) -> Option<PathBuf> {
        match (key.code, action(key)) {
            (KeyCode::Enter, _) if !self.choice().ends_with('/') => {
                return Some(typed_path(&self.choice()));
            }
            (KeyCode::Enter | KeyCode::Tab, _) => self.complete(),
            (
                KeyCode::Up | KeyCode::Down | KeyCode::PageUp | KeyCode::PageDown,
                Some(Action::Down(by)),
            ) => {
                self.cursor = moved(self.cursor, by, self.entries.len());
            }
            _ => {
                self.field.press(key);
                self.refresh();
            }
        }
        None
    }
}

fn queue_of(dialog: &Dialog) -> Option<Queue> {
    match dialog {
        Dialog::Frontier { .. } => Some(Queue::Frontier),
        Dialog::Log(_) => Some(Queue::Fit),
        Dialog::Levers { .. } => Some(Queue::Levers),
        Dialog::Scenarios { .. } => Some(Queue::Scenarios),
        _ => None,
    }
}

impl App {
    /// Work that only a dialog shows stops when the dialog gives way.
    pub(super) fn press_in_dialog(&mut self, key: KeyEvent) {
        let queue = self.dialog.as_ref().and_then(queue_of);
        let list = self.dialog.as_ref().and_then(Dialog::to_return_to);
        let behind = self.behind.take();
        self.hand_to_dialog(key);
        match (&self.dialog, behind) {
            (Some(dialog), behind) if dialog.is_an_aside() => self.behind = behind.or(list),
            (None, Some(Dialog::Scenarios { cursor })) => self.show_scenarios_at(cursor),
            (None, behind) => self.dialog = behind,
            (Some(_), _) => {}
        }
        let left = queue.filter(|_| self.dialog.as_ref().and_then(queue_of) != queue);
        self.effects.extend(left.map(Effect::Stop));
    }

    fn hand_to_dialog(&mut self, key: KeyEvent) {
        let Some(dialog) = self.dialog.take().filter(|_| key.code != KeyCode::Esc) else {
            return;
        };
        match (dialog, action(key)) {
            (Dialog::Open(picker), _) => self.press_in_picker(picker, key),
            (Dialog::Log(dialog), _) => self.press_in_log(dialog, key),
            (Dialog::Question(question), _) => self.reply(question, key),
            (Dialog::SaveAs { field, then }, Some(Action::Enter)) if !field.text().is_empty() => {
                self.save_as(field.text(), then);
            }
            (Dialog::SaveAs { mut field, then }, _) => {
                field.press(key);
                self.dialog = Some(Dialog::SaveAs { field, then });
            }
            (Dialog::Export(field), Some(Action::Enter)) => self.export_as(field),
            (Dialog::Export(mut field), _) => {
                field.press(key);
                self.dialog = Some(Dialog::Export(field));
            }
            (Dialog::NameScenario(field), Some(Action::Enter)) => self.pin_scenario(field),
            (Dialog::NameScenario(mut field), _) => {
                field.press(key);
                self.dialog = Some(Dialog::NameScenario(field));
            }
            (_, Some(Action::Quit))
            | (Dialog::Upgrades { .. }, Some(Action::Upgrades))
            | (Dialog::Scenarios { .. }, Some(Action::Scenarios))
            | (Dialog::Frontier { .. }, Some(Action::Frontier))
            | (Dialog::Levers { .. }, Some(Action::Improve))
            | (Dialog::Alternatives { .. }, Some(Action::Alternatives))
            | (Dialog::Help { .. }, Some(Action::Help | Action::Enter)) => {}
            (Dialog::Form { form, .. }, Some(action)) if self.form_for(action) == Some(form) => {}
            (Dialog::Help { scroll }, Some(Action::Down(by))) => {
                self.dialog = Some(Dialog::Help {
                    scroll: moved(scroll, by, help_lines(self).len()),
                });
            }
            (Dialog::Form { form, row }, Some(action)) => self.act_in_form(form, row, action),
            (Dialog::Frontier { cursor }, Some(action)) => self.act_in_frontier(cursor, action),
            (Dialog::Alternatives { cursor }, Some(action)) => {
                self.act_in_alternatives(cursor, action)
            }
            (Dialog::Levers { cursor }, Some(action)) => self.act_in_levers(cursor, action),
            (Dialog::Upgrades { row, column }, Some(action)) => {
                self.act_in_upgrades(row, column, action)
            }
            (Dialog::Scenarios { cursor }, Some(action)) => self.act_in_scenarios(cursor, action),
            (dialog, _) => self.dialog = Some(dialog),
        }
    }

    fn press_in_picker(&mut self, mut picker: Picker, key: KeyEvent) {
        if let Some(path) = picker.press(key) {
            match self.open(&path) {
                Ok(()) => return,
                Err(_) if log::holds_a_log(&path) => return self.open_log(path),
                Err(error) => picker.field.error = Some(error.to_string()),
            }
        }
        self.dialog = Some(Dialog::Open(picker));
    }

    fn reply(&mut self, question: Question, key: KeyEvent) {
        match (
            question,
            key.code.as_char().map(|letter| letter.to_ascii_lowercase()),
        ) {
            (Question::Unsaved(then), Some('s')) => self.save(then),
            (Question::Unsaved(then), Some('y')) => self.proceed(then),
            (
                Question::Overwrite { path, then } | Question::ChangedOnDisk { path, then },
                Some('y'),
            ) => {
                self.write(&path, then);
            }
            (
                Question::Overwrite { then, .. } | Question::ChangedOnDisk { then, .. },
                Some('s'),
            ) => {
                self.ask_for_name(then);
            }
            (Question::ReplaceExport(path), Some('y')) => self.export(path),
            (Question::ReplaceExport(_), Some('s')) => self.ask_for_export(),
            (Question::Recover(found), Some('y')) => self.recover(found),
            (Question::Recover(found), Some('d')) => drop(std::fs::remove_file(found.file)),
            (_, Some('n')) => {}
            (question, _) => self.dialog = Some(Dialog::Question(question)),
        }
    }
}
