//! Between what a user types in a cell and the value in the file.

use toml_edit::{Array, InlineTable, Value};

use crate::line::text::choose;
use crate::line::{Key, TimeUnit, Uncertainty};

/// A value as a user would type it.
pub fn typed(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Array(items) => items.iter().map(typed).collect::<Vec<_>>().join("; "),
        other => other.clone().decorated("", "").to_string(),
    }
}

/// A number where the text is one, and otherwise the text.
pub fn number_or_text(text: &str) -> Value {
    match (text.parse::<i64>(), text.parse::<f64>()) {
        (Ok(whole), _) => whole.into(),
        (_, Ok(number)) if number.is_finite() => number.into(),
        _ => text.into(),
    }
}

pub fn spelled(seconds: f64, digits: usize) -> Value {
    TimeUnit::spell(seconds, digits).into()
}

/// A list of times, split at semicolons, or else at commas with a space, or else between numbers.
pub fn list(text: &str) -> Value {
    let text = text
        .trim()
        .trim_start_matches('[')
        .trim_end_matches(']')
        .replace('"', "");
    let separator = [";", ", "].into_iter().find(|mark| text.contains(mark));
    let mut items: Vec<String> = Vec::new();
    for piece in text.split(separator.unwrap_or(if text.trim().contains(' ') { " " } else { "," }))
    {
        match (piece.trim(), items.last_mut()) {
            ("", _) => {}
            (unit, Some(last)) if separator.is_none() && unit.starts_with(char::is_alphabetic) => {
                *last = format!("{last} {unit}");
            }
            (piece, _) => items.push(piece.into()),
        }
    }
    items
        .iter()
        .map(|item| number_or_text(item))
        .collect::<Array>()
        .into()
}

/// The value of `between`, from each pair's products and time.
pub fn by_pair<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str, Value)>) -> Value {
    let mut all = InlineTable::new();
    for (from, to, time) in pairs {
        if let Some(onward) = all
            .entry(from)
            .or_insert(InlineTable::new().into())
            .as_inline_table_mut()
        {
            onward.insert(to, time);
        }
    }
    all.into()
}

/// The word for a list of breaks that is empty, and so is not the line's.
pub const NO_BREAKS: &str = "none";

/// A list of names or breaks, split at semicolons or else at commas.
pub fn names(text: &str) -> Value {
    let text = text
        .trim()
        .trim_start_matches('[')
        .trim_end_matches(']')
        .replace('"', "");
    let pieces = text
        .split(if text.contains(';') { ';' } else { ',' })
        .map(str::trim);
    pieces
        .filter(|piece| !piece.is_empty())
        .collect::<Array>()
        .into()
}

/// The value of `breaks`.
pub fn breaks(text: &str) -> Value {
    names(if text.trim().eq_ignore_ascii_case(NO_BREAKS) {
        ""
    } else {
        text
    })
}

/// The value of `uncertainty`, from `mean 5%; mtbf 30%`, or from one share that stands for `mtbf` and `mttr`.
pub fn uncertainty(text: &str) -> Result<Value, String> {
    let mut all = InlineTable::new();
    for piece in text
        .replace(", ", ";")
        .split(';')
        .map(str::trim)
        .filter(|it| !it.is_empty())
    {
        let (name, share) = piece.split_at(
            piece
                .find(|c: char| !c.is_alphabetic())
                .unwrap_or(piece.len()),
        );
        let keys = match name {
            "" => vec![Key::Mtbf, Key::Mttr],
            name => vec![choose(
                name,
                &Uncertainty::KEYS.map(|key| (key.name(), key)),
            )?],
        };
        for key in keys {
            all.insert(
                key.name(),
                number_or_text(share.trim_start_matches([' ', '=', ':'])),
            );
        }
    }
    Ok(all.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_split_as_people_type_them() {
        for text in [
            "30 s; 1,5 min",
            "30 s, 1,5 min",
            "30 s 1,5 min",
            "[\"30 s\", \"1,5 min\"]",
        ] {
            assert_eq!(typed(&list(text)), "30 s; 1,5 min");
        }
        assert_eq!(typed(&list("3,4.5,6")), "3; 4.5; 6");
    }
}
