//! The doubts of a reading, as comments in the line file that it gives.

use super::tables::Doubt;
use crate::line::{Key, Table};
use crate::report::confidence::UNCONFIRMED;

/// The line of a file that holds the key which a doubt touches.
fn place(lines: &[String], doubt: &Doubt) -> Option<usize> {
    let sets = |line: &String, key: Key| {
        line.trim_start()
            .strip_prefix(key.name())
            .is_some_and(|rest| rest.trim_start().starts_with('='))
    };
    let stations = lines
        .iter()
        .position(|line| line.trim() == Table::Station.header())?;
    let named = doubt.station.as_ref().and_then(|name| {
        let name = toml_edit::Value::from(name).to_string();
        (stations..lines.len()).find(|&at| sets(&lines[at], Key::Name) && lines[at].contains(&name))
    });
    let from = named.unwrap_or(stations);
    let is_own = |at: &usize| named.is_none() || lines[*at].trim() != Table::Station.header();
    let keys = doubt
        .key
        .into_iter()
        .flat_map(|key| std::iter::once(key).chain(key.spec().rivals.iter().copied()));
    let mut own = keys.filter_map(|key| {
        (from..lines.len())
            .take_while(is_own)
            .find(|&at| sets(&lines[at], key))
    });
    own.next().or(named)
}

/// `mark` starts each comment, and earlier ones that start so are taken out.
pub fn commented(text: &str, doubts: &[Doubt], mark: &str) -> String {
    let start = format!("# {mark}{UNCONFIRMED}: ");
    let kept = text
        .split_inclusive('\n')
        .filter(|line| !line.starts_with(&start));
    let mut lines = Vec::from_iter(kept.map(String::from));
    // A comment cannot stand within a text of several lines, where a key's words may stand too.
    let has_long_texts = text.contains("\"\"\"") || text.contains("'''");
    for doubt in doubts {
        let after_comments = lines
            .iter()
            .take_while(|line| line.starts_with(&start))
            .count();
        let at = place(&lines, doubt).filter(|_| !has_long_texts);
        lines.insert(
            at.unwrap_or(after_comments),
            format!("{start}{}\n", doubt.in_words()),
        );
    }
    lines.concat()
}

/// A note on a line file that still has such comments.
pub fn reminder(text: &str) -> Option<String> {
    let is_one = |line: &str| line.starts_with('#') && line.contains(&format!("{UNCONFIRMED}: "));
    let first = text.lines().position(is_one)?;
    Some(format!(
        "the comment on line {} marks a guess as {UNCONFIRMED}; \
         check each such guess, and remove its comment",
        first + 1
    ))
}
