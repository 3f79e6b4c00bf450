//! The key that a character or an escape code stands for.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub const ESC: char = '\x1b';

pub fn of_char(typed: char) -> KeyEvent {
    let control = |letter: u8| KeyEvent::new(KeyCode::Char(letter.into()), KeyModifiers::CONTROL);
    match typed {
        ESC => KeyCode::Esc.into(),
        '\r' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x7f' => KeyCode::Backspace.into(),
        // Ctrl clears this bit of its key.
        '\0'..='\x1f' => control((typed as u8 | 0x40).to_ascii_lowercase()),
        _ if typed.is_uppercase() => KeyEvent::new(KeyCode::Char(typed), KeyModifiers::SHIFT),
        _ => KeyCode::Char(typed).into(),
    }
}

/// A code gives them as one more than the sum of these bits.
fn modifiers(number: u8) -> KeyModifiers {
    let bits = [
        (1, KeyModifiers::SHIFT),
        (2, KeyModifiers::ALT),
        (4, KeyModifiers::CONTROL),
    ];
    let is_held = |(bit, _): &(u8, KeyModifiers)| number.saturating_sub(1) & bit != 0;
    let held = bits.into_iter().filter(is_held);
    held.map(|(_, modifier)| modifier).collect()
}

/// `code` is what follows the Esc, such as `[1;5C`. `None` for a key that the app has no use for.
pub fn of_code(code: &str) -> Option<KeyEvent> {
    let (numbers, last) = code
        .get(1..)?
        .split_at_checked(code.len().checked_sub(2)?)?;
    let (number, held) = numbers.split_once(';').unwrap_or((numbers, ""));
    let key = match (number, last) {
        ("" | "1", "A") => KeyCode::Up,
        ("" | "1", "B") => KeyCode::Down,
        ("" | "1", "C") => KeyCode::Right,
        ("" | "1", "D") => KeyCode::Left,
        ("" | "1", "H") | ("1" | "7", "~") => KeyCode::Home,
        ("" | "1", "F") | ("4" | "8", "~") => KeyCode::End,
        ("" | "1", "Z") => KeyCode::BackTab,
        ("3", "~") => KeyCode::Delete,
        ("5", "~") => KeyCode::PageUp,
        ("6", "~") => KeyCode::PageDown,
        _ => return None,
    };
    Some(KeyEvent::new(key, modifiers(held.parse().unwrap_or(1))))
}
