//! Escape codes that a slow link delivers in pieces, put together again. Their pieces would
//! otherwise run as Esc, `[` and a letter.

use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};

/// A code may be split by 200 ms, and a busy machine adds some.
const PATIENCE: Duration = Duration::from_millis(250);
const PASTE_START: &str = "[200~";
const PASTE_END: &str = "[201~";

#[derive(Default)]
enum Held {
    #[default]
    Nothing,
    /// What has followed an Esc.
    Code(String),
    Paste(String),
}

#[derive(Default)]
pub struct Escapes {
    held: Held,
    deadline: Option<Instant>,
}

fn key_of(code: &str) -> Option<KeyCode> {
    let number = code[1..].split([';', '~']).next();
    Some(match (code.chars().last()?, number) {
        ('A', _) => KeyCode::Up,
        ('B', _) => KeyCode::Down,
        ('C', _) => KeyCode::Right,
        ('D', _) => KeyCode::Left,
        ('H', _) | ('~', Some("1" | "7")) => KeyCode::Home,
        ('F', _) | ('~', Some("4" | "8")) => KeyCode::End,
        ('Z', _) => KeyCode::BackTab,
        ('~', Some("3")) => KeyCode::Delete,
        ('~', Some("5")) => KeyCode::PageUp,
        ('~', Some("6")) => KeyCode::PageDown,
        _ => return None,
    })
}

/// An Esc and the keys after it, which turned out to be no code. In a text field the first of them is
/// an Alt key, so that none runs as a command.
fn apart(code: &str, last: Option<KeyEvent>, is_typing: bool) -> Vec<Input> {
    let typed = code.chars().map(|letter| KeyCode::Char(letter).into());
    let mut keys: Vec<KeyEvent> = typed.chain(last).collect();
    match keys.first_mut().filter(|_| is_typing) {
        Some(first) => first.modifiers |= KeyModifiers::ALT,
        None => keys.insert(0, KeyCode::Esc.into()),
    }
    keys.into_iter().map(Input::Key).collect()
}

impl Escapes {
    /// When to stop waiting for the rest.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    fn hold(&mut self, held: Held) -> Vec<Input> {
        self.held = held;
        self.deadline = Some(Instant::now() + PATIENCE);
        Vec::new()
    }

    /// Gives what was held, since nothing more has come.
    pub fn give_up(&mut self, is_typing: bool) -> Vec<Input> {
        self.deadline = None;
        match std::mem::take(&mut self.held) {
            Held::Nothing => Vec::new(),
            Held::Code(code) => apart(&code, None, is_typing),
            Held::Paste(text) => vec![Input::Paste(text.trim_end_matches(PASTE_END).into())],
        }
    }

    pub fn take(&mut self, input: Input, is_typing: bool) -> Vec<Input> {
        let key = match input {
            Input::Key(key) => key,
            Input::Resize(..) => return vec![input],
            _ => return [self.give_up(is_typing), vec![input]].concat(),
        };
        self.deadline = None;
        match std::mem::take(&mut self.held) {
            Held::Nothing if key.code == KeyCode::Esc => self.hold(Held::Code(String::new())),
            Held::Nothing => vec![input],
            Held::Code(code) if key.code == KeyCode::Esc => {
                self.hold(Held::Code(String::new()));
                apart(&code, None, is_typing)
            }
            Held::Code(code) => self.go_on(code, key, is_typing),
            Held::Paste(mut text) => {
                text.extend(match key.code {
                    KeyCode::Char('j') if key.modifiers == KeyModifiers::CONTROL => Some('\n'),
                    KeyCode::Enter => Some('\r'),
                    KeyCode::Tab => Some('\t'),
                    other => other.as_char(),
                });
                self.hold(Held::Paste(text))
            }
        }
    }

    fn go_on(&mut self, mut code: String, key: KeyEvent, is_typing: bool) -> Vec<Input> {
        let is_plain = (key.modifiers - KeyModifiers::SHIFT).is_empty();
        match (code.as_str(), key.code.as_char().filter(|_| is_plain)) {
            ("", Some(next @ ('[' | 'O'))) => self.hold(Held::Code(next.into())),
            (start, Some(next @ ('0'..='9' | ';'))) if start.starts_with('[') => {
                code.push(next);
                self.hold(Held::Code(code))
            }
            (start, Some(last @ ('A'..='Z' | '~'))) if !start.is_empty() => {
                code.push(last);
                if code == PASTE_START {
                    return self.hold(Held::Paste(String::new()));
                }
                Vec::from_iter(key_of(&code).map(|key| Input::Key(key.into())))
            }
            _ => apart(&code, Some(key), is_typing),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heard(bytes: &str, is_typing: bool) -> Vec<Input> {
        let mut escapes = Escapes::default();
        let key = |byte| match byte {
            '\x1b' => KeyCode::Esc,
            '\t' => KeyCode::Tab,
            _ => KeyCode::Char(byte),
        };
        let each = |byte| escapes.take(Input::Key(key(byte).into()), is_typing);
        let mut all: Vec<Input> = bytes.chars().flat_map(each).collect();
        all.extend(escapes.give_up(is_typing));
        assert_eq!(escapes.deadline(), None);
        all
    }

    fn keys(codes: &[KeyCode]) -> Vec<Input> {
        codes.iter().map(|&code| Input::Key(code.into())).collect()
    }

    #[test]
    fn a_split_code_is_its_key_or_nothing() {
        use KeyCode::*;
        for is_typing in [false, true] {
            assert_eq!(
                heard("\x1b[D\x1bOA\x1b[3~\x1b[1;5C\x1b[15~\x1bOPx", is_typing),
                keys(&[Left, Up, Delete, Right, Char('x')])
            );
            assert_eq!(heard("\x1b\x1b", is_typing), keys(&[Esc, Esc]));
            assert_eq!(
                heard("\x1b[200~xq\t4\x1b[201~", is_typing),
                [Input::Paste("xq\t4".into())]
            );
        }
    }

    #[test]
    fn a_letter_after_esc_is_an_alt_key_only_in_a_text_field() {
        use KeyCode::*;
        let alt = KeyEvent::new(Char('d'), KeyModifiers::ALT);
        assert_eq!(heard("\x1bd", true), [Input::Key(alt)]);
        assert_eq!(heard("\x1bd", false), keys(&[Esc, Char('d')]));
        assert_eq!(heard("\x1bOi", false), keys(&[Esc, Char('O'), Char('i')]));
        assert_eq!(heard("\x1b[", false), keys(&[Esc, Char('[')]));
    }
}
