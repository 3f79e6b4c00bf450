//! Keys and pastes from the terminal's bytes, however a slow link splits them. crossterm's own
//! reader would wait for ever on a paste that has lost its end mark.

use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use encoding_rs::{Decoder, UTF_8};

use super::events::Event;
use super::key_codes::{ESC, of_char, of_code};

/// A code may be split by 200 ms, and a busy machine adds some.
const PATIENCE: Duration = Duration::from_millis(250);
/// A paste that is silent for this long has stalled, or has lost its end mark.
const STALL: Duration = Duration::from_secs(1);
const PASTE_START: &str = "\x1b[200~";
const PASTE_END: &str = "\x1b[201~";
const CONTROL_C: char = '\x03';

#[derive(Default)]
enum Held {
    #[default]
    Nothing,
    /// The last key was an Esc, which may yet prove to have started a paste's mark.
    AfterEscape,
    /// What has followed an Esc, and may have been typed.
    Keys(String),
    /// What has followed an Esc, and can only be a code.
    Code(String),
    /// No silence ends it, since the rest would then run as commands.
    Paste { text: String, has_stalled: bool },
}

pub struct Escapes {
    decoder: Decoder,
    held: Held,
    deadline: Option<Instant>,
}

fn pressed(key: KeyEvent) -> Event {
    Event::Input(Input::Key(key))
}

fn with_alt(mut key: KeyEvent) -> KeyEvent {
    key.modifiers |= KeyModifiers::ALT;
    key
}

/// An Esc and the keys after it, which turned out to be no code. In a text field the first of them is
/// an Alt key, so that none runs as a command.
fn apart(typed: &str, is_typing: bool) -> Vec<Event> {
    let mut keys = Vec::from_iter(typed.chars().map(of_char));
    match keys.first_mut().filter(|_| is_typing) {
        Some(first) => *first = with_alt(*first),
        None => keys.insert(0, KeyCode::Esc.into()),
    }
    keys.into_iter().map(pressed).collect()
}

impl Escapes {
    pub fn new() -> Self {
        Self {
            decoder: UTF_8.new_decoder_without_bom_handling(),
            held: Held::Nothing,
            deadline: None,
        }
    }

    /// When to stop waiting for the rest.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// What it means that nothing more has come.
    pub fn give_up(&mut self, is_typing: bool) -> Vec<Event> {
        self.deadline = None;
        let (held, heard) = match std::mem::take(&mut self.held) {
            Held::Keys(typed) if typed.is_empty() => (Held::AfterEscape, apart("", is_typing)),
            Held::Keys(typed) => (Held::Nothing, apart(&typed, is_typing)),
            Held::Paste { text, .. } if text.ends_with(CONTROL_C) => Self::interrupted(),
            Held::Paste { text, has_stalled } if has_stalled && text.ends_with(ESC) => {
                (Held::AfterEscape, vec![Event::PasteDropped])
            }
            Held::Paste { text, .. } => {
                let has_stalled = true;
                (Held::Paste { text, has_stalled }, vec![Event::PasteStalled])
            }
            other => (other, Vec::new()),
        };
        self.held = held;
        heard
    }

    fn interrupted() -> (Held, Vec<Event>) {
        let heard = vec![pressed(of_char(CONTROL_C)), Event::PasteDropped];
        (Held::Nothing, heard)
    }

    /// `bytes` came together.
    pub fn take(&mut self, bytes: &[u8], is_typing: bool) -> Vec<Event> {
        let room = self.decoder.max_utf8_buffer_length(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or_default());
        let _ = self.decoder.decode_to_string(bytes, &mut text, false);
        let is_mark = |mark: &&str| text.starts_with(&mark[1..]);
        if matches!(self.held, Held::AfterEscape) && [PASTE_START, PASTE_END].iter().any(is_mark) {
            self.held = Held::Code(String::new());
        }
        let mut all = Vec::new();
        for (at, next) in text.char_indices() {
            let held = std::mem::take(&mut self.held);
            let (held, heard) = Self::after(held, next, at == 0, is_typing);
            self.held = held;
            all.extend(heard);
        }
        self.deadline = match self.held {
            Held::Keys(_) => Some(Instant::now() + PATIENCE),
            Held::Paste { .. } => Some(Instant::now() + STALL),
            Held::Nothing | Held::AfterEscape | Held::Code(_) => None,
        };
        all
    }

    /// `is_first` where `next` did not come together with what is held.
    fn after(held: Held, next: char, is_first: bool, is_typing: bool) -> (Held, Vec<Event>) {
        let waiting = |held| (held, Vec::new());
        match (held, next) {
            (Held::Paste { has_stalled, .. }, CONTROL_C) if has_stalled && is_first => {
                Self::interrupted()
            }
            (
                Held::Paste {
                    mut text,
                    has_stalled,
                },
                _,
            ) => {
                text.push(next);
                // An earlier paste that never ended is no part of this one.
                match text
                    .strip_suffix(PASTE_END)
                    .and_then(|all| all.rsplit(PASTE_START).next())
                {
                    Some(last) => (Held::Nothing, vec![Event::Input(Input::Paste(last.into()))]),
                    None => waiting(Held::Paste { text, has_stalled }),
                }
            }
            (held, char::REPLACEMENT_CHARACTER) => waiting(held),
            (Held::Keys(typed), ESC) => (Held::Keys(String::new()), apart(&typed, is_typing)),
            (_, ESC) => waiting(Held::Keys(String::new())),
            (Held::Keys(typed), _) => match (typed.as_str(), next) {
                ("", '[' | 'O') if is_first => waiting(Held::Keys(next.into())),
                ("", '[' | 'O') => waiting(Held::Code(next.into())),
                ("", _) if !is_first => (Held::Nothing, vec![pressed(with_alt(of_char(next)))]),
                ("[", '0'..='9' | '[') | ("[" | "O", 'A'..='Z') => Self::in_code(typed, next),
                _ => (Held::Nothing, apart(&format!("{typed}{next}"), is_typing)),
            },
            (Held::Code(code), ' '..='~') => Self::in_code(code, next),
            _ => (Held::Nothing, vec![pressed(of_char(next))]),
        }
    }

    fn in_code(mut code: String, next: char) -> (Held, Vec<Event>) {
        code.push(next);
        // The Linux console starts its function keys with a second bracket.
        if matches!(next, '0'..='?') || code == "[" || code == "[[" {
            (Held::Code(code), Vec::new())
        } else if code == PASTE_START[1..] {
            let (text, has_stalled) = (String::new(), false);
            (Held::Paste { text, has_stalled }, Vec::new())
        } else {
            (Held::Nothing, Vec::from_iter(of_code(&code).map(pressed)))
        }
    }
}

#[cfg(test)]
mod tests {
    use KeyCode::*;

    use super::*;

    #[derive(Debug, PartialEq)]
    enum Heard {
        Key(KeyEvent),
        Paste(String),
        Stalled,
        Dropped,
    }

    /// An empty piece is a long silence, and one ends them all.
    fn of_pieces<'a>(pieces: impl IntoIterator<Item = &'a [u8]>, is_typing: bool) -> Vec<Heard> {
        let mut escapes = Escapes::new();
        let each = |piece: &[u8]| match piece {
            [] if escapes.deadline().is_none() => Vec::new(),
            [] => escapes.give_up(is_typing),
            _ => escapes.take(piece, is_typing),
        };
        let events = pieces.into_iter().chain([&[][..]]).flat_map(each);
        let all = Vec::from_iter(events.map(|event| match event {
            Event::Input(Input::Key(key)) => Heard::Key(key),
            Event::Input(Input::Paste(text)) => Heard::Paste(text),
            Event::PasteStalled => Heard::Stalled,
            Event::PasteDropped => Heard::Dropped,
            _ => panic!("no key or paste"),
        }));
        assert_eq!(escapes.deadline(), None);
        all
    }

    fn byte_by_byte(text: &str, is_typing: bool) -> Vec<Heard> {
        of_pieces(text.as_bytes().chunks(1), is_typing)
    }

    /// A bar parts the pieces, so two are a silence.
    fn heard(text: &str) -> Vec<Heard> {
        of_pieces(text.split('|').map(str::as_bytes), false)
    }

    fn key(code: KeyCode) -> Heard {
        Heard::Key(code.into())
    }

    fn with(modifiers: KeyModifiers, code: KeyCode) -> Heard {
        Heard::Key(KeyEvent::new(code, modifiers))
    }

    #[test]
    fn a_code_is_its_key_or_nothing_whether_whole_or_split() {
        let text = "\x1b[D\x1bOA\x1b[3~\x1b[1;5C\x1b[15~\x1bOP\x1b[[A床\x7f\x08\x1b\x1b[200~xq\t4\x1b[201~\x1b";
        let wanted = [
            key(Left),
            key(Up),
            key(Delete),
            with(KeyModifiers::CONTROL, Right),
            key(Char('床')),
            key(Backspace),
            with(KeyModifiers::CONTROL, Char('h')),
            key(Esc),
            Heard::Paste("xq\t4".into()),
            key(Esc),
        ];
        assert_eq!(heard(text), wanted);
        for is_typing in [false, true] {
            assert_eq!(byte_by_byte(text, is_typing), wanted);
        }
        assert_eq!(heard("\x1b[||B"), [key(Down)]);
    }

    #[test]
    fn a_letter_after_esc_is_an_alt_key_in_a_text_field_or_if_it_came_with_it() {
        let alt = [with(KeyModifiers::ALT, Char('d'))];
        assert_eq!(byte_by_byte("\x1bd", true), alt);
        assert_eq!(heard("\x1bd"), alt);
        assert_eq!(heard("\x1b|d"), [Esc, Char('d')].map(key));
        assert_eq!(heard("\x1b|O|i"), [Esc, Char('O'), Char('i')].map(key));
        assert_eq!(heard("\x1b|["), [Esc, Char('[')].map(key));
    }

    #[test]
    fn a_silence_within_a_paste_makes_no_keys() {
        let paste = "\x1b[200~xq\x03\r4\x1b[201~";
        // Next to a silence, a Ctrl-C is taken for the key.
        for cut in (1..paste.len()).filter(|&cut| !paste[cut - 1..=cut].contains(CONTROL_C)) {
            let mut all = heard(&format!("{}||{}", &paste[..cut], &paste[cut..]));
            // Until more comes, nothing tells the mark's first byte from the Esc key.
            all.retain(|one| *one != Heard::Stalled && (cut > 1 || *one != key(Esc)));
            assert_eq!(all, [Heard::Paste("xq\x03\r4".into())], "{cut}");
        }
    }

    #[test]
    fn a_paste_with_no_end_gives_way_to_esc_control_c_or_another_paste() {
        use Heard::{Dropped, Paste, Stalled};
        let interrupt = || with(KeyModifiers::CONTROL, Char('c'));
        let quit = || key(Char('q'));
        for (rest, wanted) in [
            ("|\x03||q", vec![interrupt(), Dropped, quit()]),
            ("||j|\x03q", vec![Stalled, interrupt(), Dropped, quit()]),
            ("||\x1b||q", vec![Stalled, Dropped, quit()]),
            ("||\x1b||[201~", vec![Stalled, Dropped]),
            ("||\x1b[200~y\x1b[201~", vec![Stalled, Paste("y".into())]),
        ] {
            assert_eq!(heard(&format!("\x1b[200~x{rest}")), wanted, "{rest:?}");
        }
    }
}
