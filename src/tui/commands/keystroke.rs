//! A key as the table of commands names it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keystroke {
    Char(char),
    Ctrl(char),
    Code(KeyCode),
    /// Any digit that has no command of its own.
    Digit,
    /// Any key that has no command of its own.
    Other,
}

impl Keystroke {
    /// What a pressed key can stand for, the most exact first.
    pub fn readings(key: KeyEvent) -> impl Iterator<Item = Self> {
        let exact = match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            // Some terminals send a line feed for Enter.
            (KeyCode::Char('j'), true) => Some(Self::Code(KeyCode::Enter)),
            (KeyCode::Char(letter), true) => Some(Self::Ctrl(letter)),
            (_, true) => None,
            (KeyCode::Char(typed), false) => Some(Self::Char(typed)),
            (code, false) => Some(Self::Code(code)),
        };
        let digit = matches!(exact, Some(Self::Char('0'..='9'))).then_some(Self::Digit);
        [exact, digit, Some(Self::Other)].into_iter().flatten()
    }

    /// The key as the hints, the help and the manual write it.
    pub fn name(self) -> String {
        match self {
            Self::Char(' ') => "Space".into(),
            Self::Char(typed) => typed.into(),
            Self::Ctrl(letter) => format!("Ctrl-{}", letter.to_ascii_uppercase()),
            Self::Code(KeyCode::BackTab) => "Shift-Tab".into(),
            Self::Code(code) => format!("{code:?}"),
            Self::Digit => "0-9".into(),
            Self::Other => "type".into(),
        }
    }
}
