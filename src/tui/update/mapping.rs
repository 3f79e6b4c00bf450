//! Keys on the screens of a sheet or a log that is being read.

use crossterm::event::{KeyCode, KeyEvent};

use super::keys::{Action, action, moved};
use crate::tui::app::App;
use crate::tui::dialog::Dialog;
use crate::tui::import::{Import, Prompt, Stage, Subject};
use crate::tui::text_field::TextField;

fn words(text: &str) -> Result<Vec<String>, String> {
    shell_words::split(text).map_err(|_| "a quote is not closed; close it".into())
}

impl Import {
    fn flags_for_column(&self, key: &str) -> Option<Vec<String>> {
        let handle = &self.columns().get(self.column)?.handle;
        Some(
            self.request
                .flags_with(&["--column".into(), format!("{key}={handle}")]),
        )
    }

    /// The flags that a prompt's text gives.
    fn answered(&self, Prompt { subject, field }: &Prompt) -> Result<Vec<String>, String> {
        let text = field.text();
        let flags = match subject {
            Subject::Flags => words(text)?,
            Subject::Value(leading) => {
                let mut added = leading.clone();
                added
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.push_str(text));
                self.request.flags_with(&added)
            }
            Subject::Meaning(cursor) => {
                let key = self
                    .meanings(text)
                    .get(*cursor)
                    .map_or(text, |meaning| &meaning.key);
                self.flags_for_column(key).unwrap_or_default()
            }
        };
        self.request.refuse(&flags).map_or(Ok(flags), Err)
    }

    /// Gives the flags to read it with, once there are new ones.
    fn press_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) -> Option<Vec<String>> {
        match (key.code, action(key), &mut prompt.subject) {
            (KeyCode::Esc, ..) => return None,
            (KeyCode::Enter, ..) => match self.answered(&prompt) {
                Ok(flags) => return Some(flags),
                Err(reason) => prompt.field.error = Some(reason),
            },
            (
                KeyCode::Up | KeyCode::Down | KeyCode::PageUp | KeyCode::PageDown,
                Some(Action::Down(by)),
                Subject::Meaning(cursor),
            ) => {
                *cursor = moved(*cursor, by, self.meanings(prompt.field.text()).len());
            }
            (.., subject) => {
                prompt.field.press(key);
                if let Subject::Meaning(cursor) = subject {
                    *cursor = 0;
                }
            }
        }
        self.prompt = Some(prompt);
        None
    }

    fn take_offer(&mut self) -> Option<Vec<String>> {
        let offer = self.offers.get(self.offer)?;
        let added = words(&offer.flags).ok()?;
        let flags = self.request.flags_with(&added);
        // As in "with the right unit".
        let is_to_be_edited = offer.effect.starts_with("with ");
        self.prompt = Prompt::for_value_in(&added)
            .or_else(|| is_to_be_edited.then(|| Prompt::for_flags(&flags)));
        self.prompt.is_none().then_some(flags)
    }

    fn ask_for_meaning(&mut self) {
        let prompt = Prompt {
            subject: Subject::Meaning(0),
            field: TextField::default(),
        };
        self.prompt = (!self.columns().is_empty()).then_some(prompt);
    }

    fn act_in_mapping(&mut self, action: Action, most_scroll: usize) -> Option<Vec<String>> {
        match action {
            Action::Enter if self.offers.is_empty() => self.ask_for_meaning(),
            Action::Enter => return self.take_offer(),
            Action::Down(by @ (-1 | 1)) if !self.offers.is_empty() => {
                self.offer = moved(self.offer, by, self.offers.len())
            }
            Action::Down(by) => self.scroll = moved(self.scroll, by, most_scroll + 1),
            Action::Right(by) => self.column = moved(self.column, by, self.columns().len()),
            Action::Cycle(by) => {
                self.column = moved(
                    self.column,
                    if by == 1 { 1 } else { -1 },
                    self.columns().len(),
                )
            }
            Action::More | Action::Pause => self.ask_for_meaning(),
            Action::Delete | Action::Clear => return self.flags_for_column("ignore"),
            Action::Frontier => self.prompt = Some(Prompt::for_flags(&self.request.flags)),
            _ => {}
        }
        None
    }
}

impl App {
    pub(super) fn press_in_import(&mut self, mut import: Box<Import>, key: KeyEvent) {
        let most_scroll = self.most_scroll.get();
        let is_last_edit = import.request.is_last_edit_of(self.workspace.document());
        let flags = match (import.prompt.take(), &import.stage, action(key)) {
            (Some(prompt), ..) => import.press_in_prompt(prompt, key),
            (_, _, Some(Action::Escape | Action::Quit)) => return,
            (_, Stage::Working { .. }, _) | (.., None) => None,
            (_, Stage::Fit(_), Some(Action::Undo)) if is_last_edit => return self.travel(true),
            (_, Stage::Fit(_), Some(Action::Enter | Action::Undo)) => return,
            (_, Stage::Fit(_), Some(Action::Mapping | Action::More | Action::Frontier)) => {
                import.stage = Stage::Mapping;
                import.scroll = 0;
                None
            }
            (_, Stage::Fit(_), Some(Action::Down(by))) => {
                import.scroll = moved(import.scroll, by, most_scroll + 1);
                None
            }
            (_, Stage::Fit(_), _) => None,
            (_, Stage::Mapping, Some(Action::Enter | Action::Mapping))
                if import.question.is_none() =>
            {
                return;
            }
            (_, Stage::Mapping, Some(Action::Undo)) => match import.earlier.pop() {
                Some(flags) => {
                    import.request.flags = flags;
                    return self.start_reading(import);
                }
                None => None,
            },
            (_, Stage::Mapping, Some(action)) => import.act_in_mapping(action, most_scroll),
        };
        match flags {
            Some(flags) => {
                import
                    .earlier
                    .push(std::mem::replace(&mut import.request.flags, flags));
                self.start_reading(import);
            }
            None => self.dialog = Some(Dialog::Import(import)),
        }
    }
}
