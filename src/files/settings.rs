//! What an option sets, as people write it in one cell: `machines = 2; mttr = 5 min`.

use toml_edit::{InlineTable, Item, TableLike, Value};

use super::routes::route;
use super::typed::{breaks, list, number_or_text, typed, uncertainty};
use crate::line::text::{choose, excerpt};
use crate::line::{Editing, Key, Kind, Table};

const EXAMPLE: &str = "write a key and its new value, as in machines = 2; mttr = 5 min";
const ARROWS: [&str; 3] = ["->", "=>", "→"];
/// What may stand round a key's name in `cut the MTTR down to 5 min`.
const VERBS: &str = "reduce cut lower shorten increase raise extend improve set the up down";
/// The tables whose keys an option can set.
const CHANGED: [Table; 4] = [Table::Station, Table::Stop, Table::Crew, Table::Product];

/// The key that a word stands for: its own name, or its label in the app.
pub fn key_called(word: &str) -> Option<Key> {
    let word = word.trim().to_lowercase().replace([' ', '-'], "_");
    let keys = || CHANGED.into_iter().flat_map(Key::of);
    let is_labelled = |key: &Key| matches!(key.spec().editing, Editing::Cell(label) if label.eq_ignore_ascii_case(&word));
    let own = keys()
        .find(|key| key.name() == word)
        .or_else(|| keys().find(is_labelled));
    own.or(["cycle", "cycle_time"]
        .contains(&word.as_str())
        .then_some(Key::Mean))
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphabetic() || "_. ".contains(c)
}

/// The name and the value that a text starts with. Without an `=`, the name must be a key's.
fn setting(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let (name, rest) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
    if let Some(value) = rest.strip_prefix('=').filter(|_| !name.is_empty()) {
        return Some((name.trim(), value.trim()));
    }
    if let Some(spoken) = spoken(text) {
        return Some(spoken);
    }
    if key_called(name).is_some() {
        return Some((name.trim(), rest.trim_start_matches(':').trim()));
    }
    let (word, value) = text.split_once([' ', ':'])?;
    let is_counted = word.parse::<u32>().is_ok() && key_called(value) == Some(Key::Machines);
    match is_counted {
        true => Some((value.trim(), word)),
        false => key_called(word).map(|_| (word, value.trim())),
    }
}

/// As in `machines from 2 to 3`. Without `from`, `40 to 50 s` is a range, and is not read.
fn spoken(text: &str) -> Option<(&str, &str)> {
    let (head, value) = text.split_once(" to ")?;
    let head = head.split(" from ").next()?.to_lowercase();
    let is_name = |word: &&str| !VERBS.split(' ').any(|verb| verb == *word);
    let name = Vec::from_iter(head.split_whitespace().filter(is_name)).join(" ");
    Some((key_called(&name)?.name(), value.trim()))
}

/// Cuts outside quotes and brackets, at each character that `is_cut` picks by itself and what follows it.
pub(super) fn pieces(text: &str, is_cut: impl Fn(char, &str) -> bool) -> Vec<&str> {
    let (mut pieces, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0_usize, false);
    for (at, c) in text.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.saturating_sub(1),
            ';' | ',' | '\n' if depth == 0 && is_cut(c, &text[at + 1..]) => {
                pieces.push(&text[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim_end_matches([';', ',', ' ']));
    pieces
}

/// A value may follow the old one, as in `1 -> 2`.
pub fn new_value(text: &str) -> Result<&str, String> {
    let after = |arrow| Some(text.rsplit_once(arrow)?.1.trim());
    match ARROWS.into_iter().find_map(after).unwrap_or(text) {
        value if value.starts_with('+') => Err(format!(
            "`{}` is a difference; give the value that it leads to",
            excerpt(value)
        )),
        value => Ok(value),
    }
}

/// A key's value as it is typed. `stations` are the line's names.
pub fn value(key: Option<Key>, text: &str, stations: &[&str]) -> Result<Value, String> {
    if let Some(mut literal) = text
        .parse::<Value>()
        .ok()
        .filter(|_| text.starts_with(['"', '[', '{']))
    {
        literal.decor_mut().clear();
        return Ok(literal);
    }
    Ok(match key.map(Key::kind) {
        Some(Kind::Route) => route(text, stations)?,
        Some(Kind::Times) => list(text),
        Some(Kind::Names) => breaks(text),
        Some(Kind::Uncertainty) => uncertainty(text)?,
        Some(Kind::Flag) => choose(text, &[("true", true), ("false", false)])?.into(),
        Some(Kind::Text | Kind::Word(_)) => text.into(),
        _ => number_or_text(new_value(text)?),
    })
}

/// Keys that are not known are left for the line file's reader to refuse.
pub fn parse(text: &str, stations: &[&str]) -> Result<InlineTable, String> {
    let text = text.trim();
    let text = text
        .strip_prefix('{')
        .and_then(|it| it.strip_suffix('}'))
        .unwrap_or(text);
    let mut all = InlineTable::new();
    for piece in pieces(text, |_, rest| setting(rest).is_some()) {
        let unreadable = || format!("`{}` sets no key; {EXAMPLE}", excerpt(piece.trim()));
        let (name, text) = setting(piece)
            .filter(|it| !it.1.is_empty())
            .ok_or_else(unreadable)?;
        let (table, name) = match name.split_once('.') {
            Some((within, name)) => {
                let within = all.entry(within).or_insert(InlineTable::new().into());
                (within.as_inline_table_mut().ok_or_else(unreadable)?, name)
            }
            None => (&mut all, name),
        };
        let key = key_called(name);
        let name = key.map_or(name, |key| key.name());
        if table.insert(name, value(key, text, stations)?).is_some() {
            return Err(format!("`{name}` is set twice; keep one"));
        }
    }
    Ok(all)
}

/// As it would be typed, so that typing it again changes nothing.
pub fn as_typed(settings: &dyn TableLike) -> String {
    let pair = |(name, item): (&str, &Item)| {
        let mut value = item.clone().into_value().ok()?;
        value.decor_mut().clear();
        let is_plain = match &value {
            Value::String(text) => !text.value().contains(['=', ';', '"', '[', '{']),
            other => other.is_integer() || other.is_float(),
        };
        Some(format!(
            "{name} = {}",
            if is_plain {
                typed(&value)
            } else {
                value.to_string()
            }
        ))
    };
    Vec::from_iter(settings.iter().filter_map(pair)).join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_are_read_as_people_write_them_and_come_back_the_same() {
        let stations = ["Pack", "Mend"];
        for (text, wanted) in [
            ("machines = 2", "{ machines = 2 }"),
            (
                "Machines 2, MTTR: 5 min;",
                r#"{ machines = 2, mttr = "5 min" }"#,
            ),
            (
                "cycle time=1,5 min; cv=0.2",
                r#"{ mean = "1,5 min", cv = 0.2 }"#,
            ),
            (
                r#"{ scrap = "1%", mean = 3 }"#,
                r#"{ scrap = "1%", mean = 3 }"#,
            ),
            (
                "samples = 1; 2; 4; takes 2",
                "{ samples = [1, 2, 4], takes = 2 }",
            ),
            (
                "next = Pack 96%; Mend 4%",
                r#"{ next = { Pack = "96%", Mend = "4%" } }"#,
            ),
            (
                "feeds.takes = 2; feeds.buffer = 3",
                "{ feeds = { takes = 2, buffer = 3 } }",
            ),
            (
                "stop = [{ every = 9, mttr = 1 }]",
                "{ stop = [{ every = 9, mttr = 1 }] }",
            ),
            (
                "Cut the cycle time to 46 s, machines from 2 to 3; MTTR down to 5 min",
                r#"{ mean = "46 s", machines = 3, mttr = "5 min" }"#,
            ),
            ("Cycle time 58 -> 48 s", r#"{ mean = "48 s" }"#),
            ("3 machines", "{ machines = 3 }"),
            ("machnes = 2", "{ machnes = 2 }"),
            (
                "machines 1 -> 2, mttr 10 min → 4 min",
                r#"{ machines = 2, mttr = "4 min" }"#,
            ),
        ] {
            let read = parse(text, &stations).unwrap();
            assert_eq!(read.to_string(), wanted, "{text}");
            assert_eq!(
                parse(&as_typed(&read), &stations).unwrap().to_string(),
                wanted
            );
        }
        for text in [
            "",
            "a second lathe",
            "machines =",
            "machines +1",
            "reduce cycle time by 5 s",
            "mean = 1; time = 2",
        ] {
            assert!(parse(text, &stations).is_err(), "{text}");
        }
    }
}
