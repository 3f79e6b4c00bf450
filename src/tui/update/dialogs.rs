//! Keys while a dialog is open.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::keys::{Action, action, moved};
use crate::files::{Source, disk};
use crate::tui::app::{App, Effect};
use crate::tui::dialog::{Dialog, Question};

use crate::tui::import::{Import, Purpose};
use crate::tui::jobs::Queue;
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
        Dialog::Import(_) => Some(Queue::Read),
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
            (None, Some(Dialog::Import(import))) => {
                // Recovered edits take the place of the file that was being read.
                if self.workspace.is_blank() {
                    self.start_reading(import);
                }
            }
            (None, behind) => self.dialog = behind,
            (Some(_), _) => {}
        }
        let left = queue.filter(|_| self.dialog.as_ref().and_then(queue_of) != queue);
        self.effects.extend(left.map(Effect::Stop));
    }

    fn hand_to_dialog(&mut self, key: KeyEvent) {
        let Some(dialog) = self.dialog.take() else {
            return;
        };
        match (dialog, action(key)) {
            (Dialog::Import(import), _) => self.press_in_import(import, key),
            (Dialog::Find(find), _) => self.press_in_find(find, key),
            (_, Some(Action::Escape)) => {}
            (Dialog::Open(picker), _) => self.press_in_picker(picker, key),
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
            | (Dialog::Watch(_), Some(Action::Watch))
            | (Dialog::Notes { .. }, Some(Action::Notes | Action::Enter))
            | (Dialog::Help { .. }, Some(Action::Help | Action::Enter)) => {}
            (Dialog::Form { form, .. }, Some(action)) if self.form_for(action) == Some(form) => {}
            (mut page @ (Dialog::Help { .. } | Dialog::Notes { .. }), Some(Action::Down(by))) => {
                if let Dialog::Help { scroll } | Dialog::Notes { scroll } = &mut page {
                    *scroll = moved(*scroll, by, self.most_scroll.get() + 1);
                }
                self.dialog = Some(page);
            }
            (Dialog::Notes { .. }, Some(Action::Mapping)) => self.map_again(),
            (Dialog::Watch(watch), Some(action)) => self.act_in_watch(watch, action),
            (dialog @ Dialog::Form { .. }, _)
                if key
                    .code
                    .as_char()
                    .is_some_and(|typed| typed.is_ascii_digit()) =>
            {
                self.dialog = Some(dialog);
                self.begin_edit(self.cell());
                self.press_in_editor(key);
            }
            (Dialog::Form { form, row }, Some(action)) => self.act_in_form(form, row, action),
            (Dialog::Frontier { cursor }, Some(action)) => self.act_in_frontier(cursor, action),
            (Dialog::Alternatives { cursor }, Some(action)) => {
                self.act_in_alternatives(cursor, action)
            }
            (Dialog::Levers { cursor, order }, Some(action)) => {
                self.act_in_levers(cursor, order, action)
            }
            (Dialog::Upgrades { row, column }, Some(action)) => {
                self.act_in_upgrades(row, column, action)
            }
            (Dialog::Scenarios { cursor }, Some(action)) => self.act_in_scenarios(cursor, action),
            (dialog, _) => self.dialog = Some(dialog),
        }
    }

    fn press_in_picker(&mut self, mut picker: Picker, key: KeyEvent) {
        if let Some(path) = picker.press(key) {
            let purpose = if picker.wants_log {
                Purpose::Fit
            } else {
                Purpose::Open
            };
            if disk::holds_a_file(&path) && (picker.wants_log || !Source::names_a_line_file(&path))
            {
                return self.start_reading(Import::new(self.request(purpose, &path)));
            }
            picker.field.error = Some(match purpose {
                Purpose::Fit => format!("there is no file `{}`; choose a log", path.display()),
                _ => match self.open(&path) {
                    Ok(()) => return,
                    Err(error) => error.to_string(),
                },
            });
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
                Question::Overwrite { path, then } | Question::ChangedOnDisk { path, then, .. },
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
            (Question::Pasted { block, .. }, Some(letter @ ('r' | 'a'))) => {
                self.put_block(&block, letter == 'r')
            }
            (_, Some('n')) => {}
            (question, _) => self.dialog = Some(Dialog::Question(question)),
        }
    }
}
