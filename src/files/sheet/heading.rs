//! The meaning and the unit in a column's heading.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::vocabulary::Meaning::Of;
use super::vocabulary::{FILLERS, Meaning, is_listed};
use crate::line::HOUR;
use crate::line::Key;
use crate::line::quantity::{rate_period, time_unit_seconds, unit_seconds};

/// Characters of a heading that are split into words, and that are searched for a unit.
const MOST_IN_WORDS: usize = 80;
const MOST_WITH_UNIT: usize = 120;
/// The rank of a heading that is only a unit: below every name.
const LEAST_SURE: usize = 99;
/// A shorter phrase is one letter from too many ordinary words.
const LEAST_FOR_A_SLIP: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// This many seconds.
    Time(f64),
    /// Parts in this many seconds.
    Rate(f64),
    Percent,
}

impl Unit {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text
            .trim_matches(|c: char| c.is_whitespace() || "()[]".contains(c))
            .to_lowercase();
        let text = text
            .strip_prefix("in ")
            .unwrap_or(&text)
            .trim_end_matches("^2")
            .trim_end_matches('²');
        match text {
            "%" | "pct" | "percent" | "percentage" => Some(Self::Percent),
            "h:mm" | "hh:mm" => Some(Self::Time(HOUR)),
            "m:ss" | "mm:ss" | "h:mm:ss" | "hh:mm:ss" => Some(Self::Time(1.0)),
            _ => time_unit_seconds(text)
                .map(Self::Time)
                .or(rate_period(text.strip_prefix('1').unwrap_or(text)).map(Self::Rate)),
        }
    }

    /// The unit in a title such as `Time study (seconds)` or `All times in min`, and not in
    /// `Shift of 8 hours`.
    pub fn in_title(title: &str) -> Option<Self> {
        let title = title
            .to_lowercase()
            .replace(" in ", "(")
            .replace(" are ", "(");
        let pieces = title
            .split(['(', ')', '[', ']', ',', ';', ':', '-', '=', '\u{2013}'])
            .skip(1);
        let is_unit = |piece: &&str| !matches!(piece.trim(), "m" | "d" | "day");
        let mut units = pieces.filter(is_unit).filter_map(unit_seconds);
        units
            .next()
            .filter(|first| units.all(|other| other == *first))
            .map(Self::Time)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// As written, less its unit.
    pub label: String,
    pub key: Option<Meaning>,
    /// Of two columns with one key, the lower is the surer.
    pub rank: usize,
    pub unit: Option<Unit>,
    /// What stands in brackets and is neither a unit nor part of the name.
    pub aside: Option<String>,
}

/// Lower case and without accents, split at punctuation and at the humps of camelCase.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in text.chars().take(MOST_IN_WORDS) {
        if after_lower && c.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = c.is_lowercase();
        spaced.extend(c.to_lowercase().map(|c| {
            let plain = "áàâäéèêíîóôöúûüçñ²"
                .chars()
                .zip("aaaaeeeiiooouuucn2".chars())
                .find(|pair| pair.0 == c);
            plain.map_or(c, |pair| pair.1)
        }));
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric() && c != '#');
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn look_up(text: &str) -> Option<(Meaning, usize)> {
    static PHRASES: LazyLock<HashMap<&str, (Meaning, usize)>> = LazyLock::new(|| {
        Meaning::phrases()
            .map(|(phrase, key, rank)| (phrase, (key, rank)))
            .collect()
    });
    let mut words = words(text);
    let find = |words: &[String]| PHRASES.get(words.concat().as_str()).copied();
    if let Some(found) = find(&words) {
        return Some(found);
    }
    if words
        .first()
        .is_some_and(|first| is_listed(first, "no nr num number #"))
        && words
            .last()
            .is_some_and(|last| is_listed(last, "machine stations"))
    {
        return Some((Of(Key::Machines), 0));
    }
    words.retain(|word| !is_listed(word, FILLERS));
    find(&words).or_else(|| {
        // As in `Cycle time SD` and `Buffer before station`.
        words.retain(|word| {
            !is_listed(
                word,
                "cycle process processing service time ct station machine",
            )
        });
        find(&words).filter(|(key, _)| {
            key.is_value() && !matches!(key, Of(Key::Samples) | Of(Key::Mean) | Of(Key::Rate))
        })
    })
}

/// The heading less a unit at its end, as in `cycle_s`, `MTBF in h` and `Scrap %`.
fn split_suffix(text: &str) -> Option<(&str, Unit)> {
    let after_lower = |at: usize| text[..at].ends_with(char::is_lowercase);
    let mut starts = text
        .char_indices()
        .filter(|&(at, c)| " _,/%".contains(c) || (c.is_uppercase() && after_lower(at)));
    let cut = |(at, _): (usize, char)| {
        let rest = text[..at].trim_end();
        let suffix = text[at..].replace('_', " ");
        // `Time / s` is in seconds, and `Rate/s` is per second.
        let slash = if matches!(look_up(rest)?, (Of(Key::Rate), _)) {
            ' '
        } else {
            '/'
        };
        Some((
            rest,
            Unit::parse(suffix.trim_start_matches([' ', ',', slash]))?,
        ))
        .filter(|_| !suffix.to_lowercase().contains("time"))
    };
    starts.find_map(cut)
}

/// As in `parts/h` and `UPH`, and not in `Cost per hour`.
fn counts_parts(text: &str) -> bool {
    const THINGS: &str = "parts pieces pcs units items jobs bottles stk stuck teile uph pph jph";
    words(text)
        .first()
        .is_some_and(|first| is_listed(first, THINGS))
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let text: String = text
            .chars()
            .take(MOST_WITH_UNIT)
            .map(|c| if c.is_whitespace() { ' ' } else { c })
            .collect();
        let bracketed = text
            .split_once(['(', '[', '（'])
            .and_then(|(before, rest)| {
                let (inside, after) = rest.split_once([')', ']', '）'])?;
                Some((
                    format!("{} {}", before.trim(), after.trim())
                        .trim()
                        .to_owned(),
                    inside,
                ))
            });
        let known = |label: &str, unit| {
            let (key, rank) = look_up(label).unzip();
            Self {
                label: label.into(),
                key,
                rank: rank.unwrap_or(0),
                unit,
                aside: None,
            }
        };
        let whole = known(&text, text.starts_with('%').then_some(Unit::Percent));
        let mut heading = match (bracketed, split_suffix(&text)) {
            (Some((label, inside)), _) if Unit::parse(inside).is_some() => {
                known(&label, Unit::parse(inside))
            }
            (Some((label, inside)), _) if whole.key.is_none() && look_up(&label).is_some() => {
                Self {
                    aside: Some(inside.into()),
                    ..known(&label, None)
                }
            }
            (_, Some((label, unit))) if whole.key.is_none() || unit == Unit::Percent => {
                known(label, Some(unit))
            }
            _ => match Unit::parse(&text.replace('_', " ")) {
                Some(unit @ Unit::Rate(_)) if whole.key.is_none() && counts_parts(&text) => Self {
                    unit: Some(unit),
                    key: Some(Of(Key::Rate)),
                    ..whole
                },
                Some(unit @ Unit::Time(_)) if whole.key.is_none() && text.len() > 2 => Self {
                    unit: Some(unit),
                    key: Some(Of(Key::Mean)),
                    rank: LEAST_SURE,
                    ..whole
                },
                _ => whole,
            },
        };
        match (heading.key, heading.unit) {
            (Some(Of(Key::Mean)), Some(Unit::Rate(_))) => heading.key = Some(Of(Key::Rate)),
            (None, Some(Unit::Rate(_))) if words(&heading.label) == ["capacity"] => {
                heading.key = Some(Of(Key::Rate))
            }
            (Some(Of(Key::Rate)), Some(Unit::Time(_))) => heading.key = Some(Of(Key::Mean)),
            (Some(Of(Key::Availability)), Some(Unit::Time(_))) => heading.key = Some(Of(Key::Mtbf)),
            _ => {}
        }
        heading
    }

    /// As in `Obs 3` or a bare `3`: one of a row of measured times.
    pub fn is_numbered_time(&self) -> bool {
        let stem = self.label.trim_end_matches(|c: char| c.is_ascii_digit());
        stem.len() < self.label.len()
            && (matches!(words(stem).concat().as_str(), "" | "t" | "#")
                || matches!(look_up(stem), Some((Meaning::Run | Of(Key::Mean), _))))
    }

    /// The key whose heading this is a slip of the finger from.
    pub fn nearly(&self) -> Option<Meaning> {
        let typed = words(&self.label).concat();
        let is_near = |phrase: &str| {
            (phrase.len() >= LEAST_FOR_A_SLIP
                || matches!(phrase, "mtbf" | "mttr" | "scrap" | "stdev"))
                && strsim::osa_distance(&typed, phrase) == 1
        };
        Meaning::phrases()
            .find(|(phrase, key, _)| key.is_value() && is_near(phrase))
            .map(|(_, key, _)| key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_give_their_key_and_unit() {
        let [second, minute, hour] = [1.0, 60.0, 3600.0].map(|seconds| Some(Unit::Time(seconds)));
        for (text, key, unit) in [
            ("Avg. processing time in min", Of(Key::Mean), minute),
            ("cycleTimeSec", Of(Key::Mean), second),
            ("C/T [s/part]", Of(Key::Mean), second),
            ("Cycle time / s", Of(Key::Mean), second),
            ("Mean time between failures, h", Of(Key::Mtbf), hour),
            ("Cycle time SD (s)", Of(Key::Sd), second),
            ("Min time (s)", Meaning::Least, second),
            ("parts_per_hour", Of(Key::Rate), Some(Unit::Rate(3600.0))),
            ("Speed (pcs/min)", Of(Key::Rate), Some(Unit::Rate(60.0))),
            ("rate_per_hour", Of(Key::Rate), Some(Unit::Rate(3600.0))),
            ("Rate/h", Of(Key::Rate), Some(Unit::Rate(3600.0))),
            ("No. of machines", Of(Key::Machines), None),
            ("Machine no.", Meaning::Machine, None),
            ("Buffer size (after)", Meaning::BufferAfter, None),
            ("buffer_min", Of(Key::MinBuffer), None),
            ("scrap_pct", Of(Key::Scrap), Some(Unit::Percent)),
            (
                "Verfügbarkeit %",
                Of(Key::Availability),
                Some(Unit::Percent),
            ),
        ] {
            let heading = Heading::parse(text);
            assert_eq!((heading.key, heading.unit), (Some(key), unit), "{text}");
        }
        for other in [
            "Setup time (s)",
            "Lead time",
            "Machine 1",
            "Cost per hour (EUR)",
            "Cost per hour",
            "Demand/h",
        ] {
            assert_eq!(Heading::parse(other).key, None, "{other}");
        }
    }

    #[test]
    fn a_title_gives_a_unit_only_where_it_stands_alone() {
        assert_eq!(
            Unit::in_title("Line 4, all times in minutes"),
            Some(Unit::Time(60.0))
        );
        assert_eq!(Unit::in_title("Line M (shifts of 8 hours)"), None);
    }
}
