//! A route as people write it in one cell: `Pack`, `Pack 92%; Mend 8%`, `A or B`.

use toml_edit::{Array, InlineTable, Value};

use super::typed::number_or_text;
use crate::line::EXIT;

/// What parts the ways of a route, the surest first.
const SEPARATORS: [&str; 8] = [";", "|", "\n", ", ", " or ", " / ", ",", "/"];
/// What stands between a name and its share, or round either.
const JOINERS: [char; 10] = [' ', ':', '=', '(', ')', '"', '{', '}', '[', ']'];
const EXITS: &str = "exit end out done finished finish ship shipping finishedgoods fg endofline \
                     ende fertig fin sortie salida";

struct Way {
    name: String,
    share: Option<String>,
}

/// A name without its case and spacing.
pub fn folded(text: &str) -> String {
    text.to_lowercase().replace(char::is_whitespace, "")
}

pub fn names_in(route: &Value) -> Vec<&str> {
    match route {
        Value::Array(names) => names.iter().filter_map(Value::as_str).collect(),
        Value::InlineTable(shares) => shares.iter().map(|(name, _)| name).collect(),
        one => one.as_str().into_iter().collect(),
    }
}

/// The station that a text names, whatever its case and spacing.
fn known(text: &str, stations: &[&str]) -> Option<String> {
    let wanted = folded(text);
    let mut alike = stations.iter().filter(|name| folded(name) == wanted);
    match (alike.next(), alike.next()) {
        _ if stations.contains(&text) => Some(text.into()),
        (Some(only), None) => Some((*only).into()),
        (None, _) if EXITS.split(' ').any(|word| word == wanted) => Some(EXIT.into()),
        _ => None,
    }
}

/// The station that a text names, or else the text, for the line's reader to refuse.
pub fn station_named(text: &str, stations: &[&str]) -> String {
    known(text.trim(), stations).unwrap_or(text.trim().into())
}

/// A percentage, or a fraction with a decimal mark. A whole number may be part of a name.
fn is_share(text: &str) -> bool {
    let digits = text.trim_end_matches(['%', ' ']);
    digits.replace(',', ".").parse::<f64>().is_ok()
        && (digits != text || digits.contains(['.', ',']))
}

fn way(text: &str, stations: &[&str]) -> Way {
    let bare = text.trim_matches(JOINERS);
    let whole = known(text.trim(), stations).or_else(|| known(bare, stations));
    let in_share = |c: char| c.is_ascii_digit() || ".,%".contains(c);
    let spaced = bare.replace(" %", "%");
    let before_last = spaced.trim_end_matches(in_share);
    let after_first = spaced.trim_start_matches(in_share);
    let readings = [
        (before_last, &spaced[before_last.len()..]),
        (
            after_first.trim_start().trim_start_matches("to "),
            &spaced[..spaced.len() - after_first.len()],
        ),
    ];
    let named = |name: &str| {
        known(name.trim(), stations).or_else(|| known(name.trim_matches(JOINERS), stations))
    };
    let is_sure = |&(name, share): &(&str, &str)| {
        !share.is_empty() && name.ends_with([':', '=', ' ']) && named(name).is_some()
    };
    let split = readings
        .into_iter()
        .find(|reading| is_share(reading.1) || is_sure(reading));
    match (whole, split) {
        (None, Some((name, share))) => Way {
            name: named(name).unwrap_or(name.trim_matches(JOINERS).into()),
            share: Some(share.into()),
        },
        (name, _) => Way {
            name: name.unwrap_or(bare.into()),
            share: None,
        },
    }
}

/// The value of `next` that a text stands for. `stations` are the line's names.
pub fn route(text: &str, stations: &[&str]) -> Result<Value, String> {
    if let Some(name) = known(text.trim(), stations) {
        return Ok(name.into());
    }
    let is_one_way = known(&way(text, stations).name, stations).is_some();
    let separator = SEPARATORS
        .into_iter()
        .find(|mark| text.contains(mark) && !is_one_way);
    let pieces = text
        .split(separator.unwrap_or(";"))
        .filter(|piece| !piece.trim().is_empty());
    let ways: Vec<Way> = pieces.map(|piece| way(piece, stations)).collect();
    match &ways[..] {
        [Way { name, share: None }] => return Ok(name.into()),
        _ if ways.iter().all(|way| way.share.is_none()) => {
            return Ok(Array::from_iter(ways.into_iter().map(|way| way.name)).into());
        }
        _ => {}
    }
    let mut shares = InlineTable::new();
    for Way { name, share } in ways {
        let share = share.ok_or(
            "some ways have a share and some have none; give each one, as in Pack 92%; Mend 8%",
        )?;
        if shares.insert(name, number_or_text(&share)).is_some() {
            return Err("a station is named twice; name it once".into());
        }
    }
    Ok(shares.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_routes_as_people_write_them() {
        let stations = ["Pack", "Mend", "Op 20", "Op 30", "Wash / Dry", "Cut, trim"];
        for (typed, wanted) in [
            ("pack", r#""Pack""#),
            ("OP20", r#""Op 20""#),
            ("End", r#""exit""#),
            ("Wash / Dry", r#""Wash / Dry""#),
            ("Op 20 | Op 30", r#"["Op 20", "Op 30"]"#),
            ("Op 20 or Op 30", r#"["Op 20", "Op 30"]"#),
            ("Cut, trim | Pack", r#"["Cut, trim", "Pack"]"#),
            ("Pack 92%; Mend 8%", r#"{ Pack = "92%", Mend = "8%" }"#),
            (
                "Pack (92 %), Mend (8 %)",
                r#"{ Pack = "92%", Mend = "8%" }"#,
            ),
            ("92% Pack / 8% to Mend", r#"{ Pack = "92%", Mend = "8%" }"#),
            ("Op 20: 0.5, exit: 0.5", r#"{ "Op 20" = 0.5, exit = 0.5 }"#),
            (
                "{ Pack = 0.92, Mend = 0.08 }",
                "{ Pack = 0.92, Mend = 0.08 }",
            ),
            (
                "Pack 92,5%; Mend 7,5%",
                r#"{ Pack = "92,5%", Mend = "7,5%" }"#,
            ),
            ("Pack 92; Mend 8", "{ Pack = 92, Mend = 8 }"),
            ("Pakc", r#""Pakc""#),
        ] {
            assert_eq!(
                route(typed, &stations).unwrap().to_string(),
                wanted,
                "{typed}"
            );
        }
        assert!(route("Pack; Mend 8%", &stations).is_err());
    }
}
