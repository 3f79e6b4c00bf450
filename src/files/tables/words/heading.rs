//! The meaning and the unit in a column's heading.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::idea::Idea;
use super::label::numbered;
use super::meaning::Meaning::Of;
use super::meaning::{FILLERS, Meaning};
use super::rules::{self, Tier};
use super::unit::{Unit, is_listed};
use super::wording::{Wording, words};
use crate::line::quantity::unit_seconds;
use crate::line::text::first_chars;
use crate::line::{HOUR, Key, MINUTE};

/// Characters of a heading that are searched for a unit.
const MOST_CHARACTERS: usize = 120;
/// The rank of a heading that is no known phrase: below every one that is.
const UNLISTED: usize = 99;
/// A shorter phrase is one letter from too many ordinary words.
const LEAST_FOR_A_SLIP: usize = 6;
/// The ways to say `per`.
const PER: &str = "per pro je par por all na za";

/// What a heading's meaning rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Basis {
    /// The whole heading is a known phrase.
    Phrase,
    /// Words in it are known.
    Words,
    /// Only its unit is.
    #[default]
    Unit,
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// As written, less its unit.
    pub label: String,
    pub wording: Wording,
    pub key: Option<Meaning>,
    /// What it may mean if the values under it do not bear that out.
    pub fallback: Option<Meaning>,
    pub basis: Basis,

    /// Of two known phrases of one tier, the lower is the surer.
    pub rank: usize,
    pub unit: Option<Unit>,
    /// What stands in brackets and is neither a unit nor part of the name.
    pub aside: Option<String>,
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
    // `No. of machines` counts them, and `Machine no.` names one.
    let means = |word: Option<&String>, ideas: &[Idea]| {
        word.is_some_and(|word| Wording::of(word).has_any(ideas))
    };
    let is_plural = words
        .last()
        .is_some_and(|last| last.ends_with(['s', 'n']) && last != "station");
    if words.len() > 1
        && means(words.first(), &[Idea::Id, Idea::Count])
        && words[0] != "id"
        && (words.last().is_some_and(|last| last == "machine")
            || is_plural && means(words.last(), &[Idea::Machine, Idea::Station]))
    {
        return Some((Of(Key::Machines), 0));
    }
    words.retain(|word| !is_listed(word, FILLERS));
    find(&words)
}

/// A unit's words at the end of a heading, as in `cycle_s`, `MTBF in h` and `made per day`.
fn split_suffix(text: &str) -> Option<(&str, Unit)> {
    let follows_lower = |at: usize| text[..at].ends_with(char::is_lowercase);
    let follows_wide = |at: usize| text[..at].ends_with(|c: char| c.len_utf8() > 2);
    let mut starts = text.char_indices().filter(|&(at, c)| {
        " _,/%".contains(c)
            || (c.is_uppercase() && follows_lower(at))
            || (c == '秒' && follows_wide(at))
    });
    let cut = |(at, _): (usize, char)| {
        let rest = text[..at].trim_end();
        let wording = Wording::of(rest);
        let mut suffix = text[at..]
            .replace('_', " ")
            .trim_start_matches([' ', ','])
            .to_owned();
        if let Some((first, period)) = suffix.split_once([' ', '\''])
            && is_listed(&first.to_lowercase(), PER)
        {
            suffix = format!("/{period}");
        }
        // `Time / s` is in seconds, and `Rate/s` is per second.
        if wording.has_any(&[
            Idea::Time,
            Idea::Cycle,
            Idea::Spread,
            Idea::Mtbf,
            Idea::Mttr,
        ]) {
            suffix = suffix.trim_start_matches('/').into();
        }
        // What stands before a slash is a unit or counts parts, or else it is the label's.
        let counted = suffix.split('/').next().unwrap_or("");
        let unit = Unit::parse(&suffix)?;
        let is_whole = !unit.is_rate()
            || counted.is_empty()
            || (Unit::counts_parts(counted) && words(counted).len() <= 3);
        let is_letter = suffix.len() == 1 && !"sh%".contains(&suffix.to_lowercase());
        let is_known = look_up(rest).is_some();
        // A time may be for a part or for a stop, but `S/N` is no unit.
        let each = suffix.split_once('/').filter(|_| !unit.is_rate());
        let is_sound = each.is_none_or(|(_, each)| each.len() > 1);
        (is_whole && is_sound && !rest.is_empty() && (is_known || !is_letter))
            .then_some((rest, unit))
    };
    starts.find_map(cut)
}

/// A unit among the words, as in `Minutes per piece` and `mean_min_per_stop`.
fn unit_within(text: &str, wording: &Wording) -> Option<(String, Unit)> {
    let mut words = words(text);
    let is_unit = |at: usize| {
        let is_per =
            text.contains('/') || words.get(at + 1).is_some_and(|next| is_listed(next, PER));
        // `Min time` is the least, `Std time` a standard, and `Second shift` no time.
        let is_doubtful = words[at].chars().count() < 3
            || is_listed(
                &words[at],
                "min std second minute hour day days ora ore tim",
            );
        // Nor is `M/C` minutes for each of something.
        let has_divisor = is_per && words.get(at + 1).is_some_and(|next| next.len() > 1);
        unit_seconds(&words[at]).filter(|_| (has_divisor && words[at] != "std") || !is_doubtful)
    };
    let (at, seconds) = (0..words.len()).find_map(|at| Some((at, is_unit(at)?)))?;
    words.remove(at);
    (!wording.has(Idea::Date)).then(|| (words.join(" "), Unit::Time(seconds)))
}

/// A heading's label, its unit, and whatever else stands in brackets.
fn take_apart(text: &str) -> (String, Option<Unit>, Option<String>) {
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
    let is_phrase = look_up(text).is_some();
    if let Some((label, inside)) = bracketed {
        if let Some(unit) = Unit::parse(inside) {
            return (label, Some(unit), None);
        }
        // As in `Time (avg, s)`, and in `Time (actual) (s)`.
        let (first, last) = inside.rsplit_once([',', ' ']).unwrap_or((inside, ""));
        if let Some(unit) =
            Unit::parse(last).filter(|_| !first.contains(|c: char| c.is_ascii_digit() || c == '/'))
        {
            return (format!("{label} {first}"), Some(unit), None);
        }
        let (rest, unit, _) = take_apart(&label);
        if unit.is_some() {
            return (format!("{rest} {inside}"), unit, None);
        }
        let wording = Wording::of(inside);
        if !is_phrase
            && (wording.unknown > 0 || Unit::counts_parts(inside) || Unit::is_physical(inside))
        {
            return (label, None, Some(inside.into()));
        }
    }
    match split_suffix(text) {
        Some((label, unit)) if !is_phrase || unit == Unit::Percent => {
            (label.into(), Some(unit), None)
        }
        _ if text.contains('%') => (text.into(), Some(Unit::Percent), None),
        _ if is_phrase => (text.into(), None, None),
        _ => match (
            Unit::parse(&text.replace('_', " ")),
            unit_within(text, &Wording::of(text)),
        ) {
            (Some(unit), _) if unit.is_rate() => (text.into(), Some(unit), None),
            (_, Some((label, unit))) => (label, Some(unit), None),
            _ => (text.into(), None, None),
        },
    }
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let text = first_chars(text, MOST_CHARACTERS).replace(char::is_whitespace, " ");
        let (mut label, unit, aside) = take_apart(&text);
        // A time is for one part, unless its unit says otherwise, as `min/stop` does.
        let speaks_of_stops = |text: &str| Wording::of(text).has(Idea::Stop);
        if unit.is_some() && speaks_of_stops(&text) && !speaks_of_stops(&label) {
            label += " per stop";
        }
        // In `jars_per_machine_minute` the unit comes after `per`, so the heading counts things in
        // that time.
        let pieces = words(&text);
        let divides = pieces.iter().skip(1).any(|word| is_listed(word, PER))
            && pieces
                .last()
                .is_some_and(|last| is_listed(last, "second minute hour"));
        if let Some(Unit::Time(period)) = unit.filter(|_| {
            divides
                && !Wording::of(&label).has_any(&[
                    Idea::Time,
                    Idea::Cycle,
                    Idea::Work,
                    Idea::Stop,
                    Idea::Money,
                    Idea::Overhead,
                ])
        }) {
            return Self {
                key: Some(Of(Key::Rate)),
                basis: Basis::Words,
                ..Self::of_parts(label, Some(Unit::Rate(period)))
            };
        }
        Self {
            aside,
            ..Self::of_parts(label, unit)
        }
    }

    /// For a unit that stood somewhere else.
    pub fn of_parts(label: String, mut unit: Option<Unit>) -> Self {
        let wording = Wording::of(&label);
        if unit.is_none() && wording.has(Idea::StandardMinutes) {
            unit = Some(Unit::Time(MINUTE));
        }
        let is_rate = unit.is_some_and(Unit::is_rate);
        let is_time = unit.is_some_and(|unit| unit.seconds().is_some());
        // With a unit of time, `Machine` and `Count` no longer name or count things.
        let is_a_name = |key| {
            matches!(
                key,
                Of(Key::Name | Key::Machines) | Meaning::Machine | Meaning::Run | Meaning::Unit
            )
        };
        let listed = look_up(&label).filter(|&(key, _)| !(is_a_name(key) && (is_time || is_rate)));
        let counts_parts = is_rate && Unit::counts_parts(&label);
        let mut others = rules::infer(&wording, unit).into_iter();
        let inferred = || others.next().or(counts_parts.then_some(Of(Key::Rate)));
        let key = match listed.map(|(key, _)| key).or_else(inferred) {
            Some(Of(Key::Mean)) if is_rate => Some(Of(Key::Rate)),
            Some(Of(Key::Rate)) if is_time => Some(Of(Key::Mean)),
            Some(Of(Key::Availability) | Meaning::Every) if is_time => Some(Of(Key::Mtbf)),
            key => key,
        };
        if unit.is_none() && key == Some(Of(Key::Rate)) {
            let is_hourly = words(&label)
                .iter()
                .any(|word| is_listed(word, "hour hourly horaire"));
            let has_period = wording.has_any(&[Idea::Period, Idea::Overhead]);
            unit = has_period.then_some(if is_hourly {
                Unit::Rate(HOUR)
            } else {
                Unit::PerPeriod
            });
        }
        Self {
            basis: match listed {
                Some(_) => Basis::Phrase,
                None if wording.is_unknown() && !counts_parts => Basis::Unit,
                None => Basis::Words,
            },
            // Over numbers, `Crew` counts the people who work at a station.
            fallback: others
                .next()
                .filter(|_| listed.is_none() || key == Some(Of(Key::Crew))),
            rank: listed.map_or(UNLISTED, |(_, rank)| rank),
            aside: None,
            label,
            wording,
            key,
            unit,
        }
    }

    pub fn tier_as(&self, meaning: Meaning) -> Tier {
        rules::tier(meaning, &self.wording)
    }

    /// Whether every word of it is understood. `Cycle test` is likelier a station than a heading.
    pub fn is_sure(&self) -> bool {
        let is_a_test = self.wording.has(Idea::Test) && !self.wording.has(Idea::Time);
        let is_worded = self.basis == Basis::Words && self.wording.unknown == 0 && !is_a_test;
        self.key.is_some() && (self.basis == Basis::Phrase || is_worded)
    }

    /// As in `Obs 3` or a bare `3`: one of a row of measured times.
    pub fn is_numbered_time(&self) -> bool {
        let label = self.label.trim_end_matches(['.', 'º', 'ª', '°']);
        let label = label
            .trim_end_matches(['次', '回', '目'])
            .trim_start_matches('第');
        numbered(label).is_some_and(|(stem, _)| {
            matches!(words(stem).concat().as_str(), "" | "t" | "#")
                || Wording::of(stem).is_only(&[
                    Idea::Run,
                    Idea::Time,
                    Idea::Cycle,
                    Idea::Part,
                    Idea::Id,
                    Idea::Actual,
                ])
        })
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
            ("ideal_cycle_s", Of(Key::Mean), second),
            ("Process_Time_Min", Of(Key::Mean), minute),
            ("Standard minutes", Of(Key::Mean), minute),
            ("SMV", Of(Key::Mean), minute),
            ("Minutes per piece", Of(Key::Mean), minute),
            ("Czas cyklu (śr., s)", Of(Key::Mean), second),
            ("mean_min_per_stop", Of(Key::Mttr), minute),
            ("Temps moyen entre pannes (h)", Of(Key::Mtbf), hour),
            ("downtime_pct", Meaning::Downtime, Some(Unit::Percent)),
            ("made_per_day", Of(Key::Rate), Some(Unit::PerPeriod)),
            ("Daily output", Of(Key::Rate), Some(Unit::PerPeriod)),
            ("Stück pro Stunde", Of(Key::Rate), Some(Unit::Rate(3600.0))),
            ("P/h", Of(Key::Rate), Some(Unit::Rate(3600.0))),
            ("Nº de máquinas", Of(Key::Machines), None),
            ("n_operator", Meaning::Operators, None),
            ("assigned_station", Of(Key::Name), None),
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
            "Wait_Time_Min",
            "Downtime (min/shift)",
            "scrap_qty",
            "Rüstzeit",
        ] {
            let heading = Heading::parse(other);
            assert!(
                !heading.key.is_some_and(Meaning::is_value),
                "{other}: {heading:?}"
            );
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
