//! A line of text being typed.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use crate::line::text::sanitised;

#[derive(Clone, Debug, Default)]
pub struct TextField {
    pub input: Input,
    /// As in a spreadsheet, typing replaces the old value until the cursor has moved in it.
    pub is_selected: bool,
    /// Why the text was refused.
    pub error: Option<String>,
    /// A key or a paste has reached it since its screen last asked.
    is_touched: bool,
}

impl TextField {
    pub fn new(text: &str) -> Self {
        Self {
            input: Input::new(sanitised(text)),
            is_selected: true,
            ..Self::default()
        }
    }

    /// Typing adds to this text.
    pub fn continuing(text: &str) -> Self {
        Self {
            is_selected: false,
            ..Self::new(text)
        }
    }

    /// True once after each key or paste, so that a list can follow the text.
    pub fn take_touched(&mut self) -> bool {
        std::mem::take(&mut self.is_touched)
    }

    pub fn text(&self) -> &str {
        self.input.value().trim()
    }

    fn touch(&mut self, inserting: bool) {
        if std::mem::take(&mut self.is_selected) && inserting {
            self.input.reset();
        }
        self.error = None;
        self.is_touched = true;
    }

    pub fn press(&mut self, key: KeyEvent) {
        let request = match (key.code, key.modifiers) {
            (KeyCode::Char('b') | KeyCode::Left, KeyModifiers::ALT) => {
                Some(InputRequest::GoToPrevWord)
            }
            (KeyCode::Char('f') | KeyCode::Right, KeyModifiers::ALT) => {
                Some(InputRequest::GoToNextWord)
            }
            (KeyCode::Char('d'), KeyModifiers::ALT) => Some(InputRequest::DeleteNextWord),
            _ => to_input_request(&Event::Key(key)),
        };
        if let Some(request) = request {
            self.touch(matches!(request, InputRequest::InsertChar(_)));
            self.input.handle(request);
        }
    }

    /// A pasted row or column of cells becomes a list.
    pub fn paste(&mut self, text: &str) {
        self.touch(true);
        let cells: Vec<&str> = text
            .split(['\r', '\n', '\t'])
            .filter(|cell| !cell.is_empty())
            .collect();
        let before: String = self
            .input
            .value()
            .chars()
            .take(self.input.cursor())
            .collect();
        let after = &self.input.value()[before.len()..];
        let start = before.clone() + &sanitised(&cells.join("; "));
        self.input = Input::new(start.clone() + after).with_cursor(start.chars().count());
    }
}
