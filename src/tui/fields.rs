//! The values that can be edited, and how each is read from and written to the document.

use toml_edit::Value;

use crate::evaluate::Method;
use crate::files::document::{Draft, list, number_or_text, typed};
use crate::files::{Document, Section};
use crate::line::quantity::{Decimal, Quantity, number, split_number};
use crate::line::text::plain;
use crate::line::{Family, Named, Time, TimeUnit};
use crate::optimize::{Objective, Options, Search};
use crate::report::numbers::{figure, show_time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Count,
    Time,
    Number,
    Share,
    List,
    Word,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Field {
    pub label: &'static str,
    /// The key, and then others that say the same thing another way.
    pub keys: &'static [&'static str],
    pub kind: Kind,
    /// What holds where no key is given.
    pub unset: &'static str,
    pub hint: &'static str,
}

const fn field(
    label: &'static str,
    keys: &'static [&'static str],
    kind: Kind,
    unset: &'static str,
    hint: &'static str,
) -> Field {
    Field {
        label,
        keys,
        kind,
        unset,
        hint,
    }
}

#[rustfmt::skip]
pub static COLUMNS: [Field; 16] = [
    field("Name", &["name"], Kind::Text, "", "The station's name"),
    field("Time", &["mean", "rate"], Kind::Time, "", "One machine's time for one part, or its rate: 45 s, 1.5 min, 80/h"),
    field("SCV", &["scv", "cv", "sd"], Kind::Number, "", "Variability: 0 fixed, 0.1 manual work, 1 random. Or type cv 0.3, or sd 14 s"),
    field("Buffer", &["buffer"], Kind::Count, "0", "Waiting places in front of the station today, not counting its machines"),
    field("Mach", &["machines"], Kind::Count, "1", "Identical machines side by side"),
    field("MTBF", &["mtbf", "availability"], Kind::Time, "", "Working time between failures, or availability: 2 h, 96%. Empty: never fails"),
    field("MTTR", &["mttr"], Kind::Time, "", "Mean time to repair: 5 min"),
    field("Scrap", &["scrap"], Kind::Share, "0%", "Share of finished parts that leave the line here: 2%"),
    field("Min", &["min_buffer"], Kind::Count, "0", "Fewest places that the search may give this buffer"),
    field("Max", &["max_buffer"], Kind::Count, "", "Most places that the search may give this buffer. Equal to Min pins it"),
    field("Slot", &["slot_size"], Kind::Count, "1", "Units of the budget (floor space, money) that one place here uses"),
    field("Shape", &["distribution"], Kind::Word, "phase", "Distribution of the time: phase, gamma, lognormal, weibull, normal, uniform"),
    field("Skew", &["skewness"], Kind::Number, "", "Skewness of a phase time with an SCV above 1. Empty: fit two moments"),
    field("RepSCV", &["repair_scv"], Kind::Number, "1", "Variability of the repair time: 0 fixed, 1 random"),
    field("Samples", &["samples"], Kind::List, "", "Measured times in place of Time and SCV: 41; 44; 39.5, or paste a column"),
    field("Triangle", &["triangular"], Kind::List, "", "Least, most likely and greatest time, in place of Time and SCV: 30; 40; 70"),
];

#[rustfmt::skip]
pub static GOAL: [(Section, Field); 14] = [
    (Section::Goal, field("Budget", &["budget"], Kind::Count, "", "Places to share out. Empty: today's total, or the fewest that reach the target")),
    (Section::Goal, field("Target", &["target"], Kind::Time, "", "Least throughput: 60/h. Empty the budget to find the fewest places that reach it")),
    (Section::Goal, field("Objective", &["objective"], Kind::Word, "throughput", "throughput, wip, cycle_time, blocking, or weighted by the weights below")),
    (Section::Goal, field("Spend all", &["spend_all"], Kind::Word, "false", "Spend the whole budget, even where the objective would rather not")),
    (Section::Goal, field("Keep", &["keep"], Kind::Count, "2", "Allocations that the DP keeps for each state")),
    (Section::Goal, field("Method", &["method"], Kind::Word, "auto", "How the search estimates: auto, cox2, pair, exact, simulation. Not saved")),
    (Section::Goal, field("Search", &["search"], Kind::Word, "auto", "auto, dp (the paper's) or exhaustive. Not saved")),
    (Section::Weights, field("Worth of throughput", &["throughput"], Kind::Number, "0", "For the weighted objective: the worth of one part per unit of time")),
    (Section::Weights, field("Cost of WIP", &["wip"], Kind::Number, "0", "For the weighted objective: the cost of one part in the line")),
    (Section::Weights, field("Cost of cycle time", &["cycle_time"], Kind::Number, "0", "For the weighted objective: the cost of one unit of time in the line")),
    (Section::Weights, field("Cost of blocking", &["blocking"], Kind::Number, "0", "For the weighted objective: the cost if every part found each station full")),
    (Section::Weights, field("Cost of budget", &["budget"], Kind::Number, "0", "For the weighted objective: the cost of one unit of budget")),
    (Section::Top, field("Line name", &["name"], Kind::Text, "", "The name on reports")),
    (Section::Top, field("Time unit", &["time_unit"], Kind::Word, "", "s, min or h: the unit of bare numbers. They are not converted")),
];

const BREAKDOWN_KEYS: [&str; 4] = ["mtbf", "availability", "mttr", "repair_scv"];

/// One value of the study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub section: Section,
    pub field: &'static Field,
}

impl Cell {
    /// Row 0 is the arrivals.
    pub fn of_table(row: usize, column: usize) -> Self {
        Self {
            section: row
                .checked_sub(1)
                .map_or(Section::Arrivals, Section::Station),
            field: &COLUMNS[column],
        }
    }

    pub fn of_goal(row: usize) -> Self {
        Self {
            section: GOAL[row].0,
            field: &GOAL[row].1,
        }
    }

    pub fn key(self) -> &'static str {
        self.field.keys[0]
    }

    /// Why there is no such value here.
    pub fn absence(self, document: &Document) -> Option<&'static str> {
        let fed = document.study().line.arrivals.is_some();
        match (self.section, self.key()) {
            (Section::Arrivals, "mean") => None,
            (Section::Arrivals, "scv" | "distribution" | "skewness" | "samples" | "triangular")
                if fed =>
            {
                None
            }
            (Section::Arrivals, _) if fed => {
                Some("Arrivals have only a time and its spread. x removes them")
            }
            (Section::Arrivals, _) => {
                Some("The line is never starved. Give the arrivals a Time to change that")
            }
            (Section::Station(0), "buffer" | "min_buffer" | "max_buffer" | "slot_size") if !fed => {
                Some("Without arrivals the first station is never starved, and has no buffer")
            }
            _ => None,
        }
    }

    pub fn hint(self, document: &Document) -> &'static str {
        self.absence(document)
            .unwrap_or(match (self.section, self.key()) {
                (Section::Arrivals, "mean") => {
                    "Time between arrivals, or their rate: 50 s, 70/h. Empty: never starved"
                }
                _ => self.field.hint,
            })
    }

    fn time(self, document: &Document) -> Option<&Time> {
        let line = &document.study().line;
        match self.section {
            Section::Arrivals => line.arrivals.as_ref(),
            Section::Station(index) => line.stations.get(index).map(|station| &station.cycle),
            _ => None,
        }
    }

    fn given(self, document: &Document) -> Option<(&'static str, &Value)> {
        self.field
            .keys
            .iter()
            .find_map(|&key| Some((key, document.value(self.section, key)?)))
    }

    /// The value as it would be typed, so that typing it again changes nothing.
    pub fn text(self, document: &Document, options: Options) -> String {
        let unit = document.study().line.unit;
        match (self.given(document), self.key()) {
            (_, "method") => options.settings.method.name().into(),
            (_, "search") => options.search.name().into(),
            (Some((key @ ("cv" | "sd"), value)), _) => format!("{key} {}", typed(value)),
            (Some((key, value)), _) => {
                match (key, typed(value).parse::<f64>(), unit.map(TimeUnit::symbol)) {
                    ("availability" | "scrap", Ok(share), _) => {
                        format!("{}%", plain(100.0 * share))
                    }
                    ("rate", Ok(rate), unit) => format!("{rate}/{}", unit.unwrap_or("t")),
                    ("target", Ok(rate), Some(unit)) => format!("{rate}/{unit}"),
                    ("mean" | "mtbf" | "mttr", Ok(time), Some(unit)) => format!("{time} {unit}"),
                    _ => typed(value),
                }
            }
            (None, "mean") => self
                .time(document)
                .map(|time| show_time(unit, time.mean()))
                .unwrap_or_default(),
            (None, "scv") => self
                .time(document)
                .map(|time| figure(time.scv(), 2))
                .unwrap_or_default(),
            (None, key) => match (self.section, key) {
                (Section::Station(index), "name") => {
                    document.study().line.stations[index].name.clone()
                }
                _ => self.field.unset.into(),
            },
        }
    }

    /// The value as a table shows it.
    pub fn shown(self, document: &Document, options: Options) -> String {
        match (self.section, self.key(), self.given(document)) {
            (Section::Arrivals, "name", _) => "Arrivals".into(),
            (Section::Arrivals, _, _) if self.absence(document).is_some() => String::new(),
            _ if self.absence(document).is_some() => "-".into(),
            (Section::Arrivals, "mean", None) if self.time(document).is_none() => "none".into(),
            (_, "samples", Some((_, Value::Array(times)))) => format!("n={}", times.len()),
            (_, "scv", Some(("cv" | "sd", _))) => {
                figure(self.time(document).map_or(0.0, Time::scv), 2)
            }
            (_, "repair_scv" | "scrap", None) => "-".into(),
            _ => Some(self.text(document, options))
                .filter(|text| !text.is_empty())
                .unwrap_or("-".into()),
        }
    }

    /// The key that a text belongs under, and what is left of the text.
    fn route(self, text: &str) -> (&'static str, &str) {
        match (self.key(), Quantity::parse(text, Decimal::Unknown)) {
            ("mean", _) if text.ends_with("/t") => ("rate", text.trim_end_matches("/t")),
            ("mean", Ok(Quantity::PerSecond(_))) => ("rate", text),
            ("mtbf", Ok(Quantity::Percent(_))) => ("availability", text),
            ("scv", Ok(Quantity::Percent(_))) => ("cv", text),
            ("scv", Ok(Quantity::Seconds(_))) => ("sd", text),
            (usual, _) => {
                let named = |&key: &&'static str| {
                    Some((key, text.strip_prefix(key)?.trim_start_matches([' ', '='])))
                };
                self.field
                    .keys
                    .iter()
                    .filter(|_| usual == "scv")
                    .find_map(named)
                    .unwrap_or((usual, text))
            }
        }
    }

    /// Writes the text, and whatever else must change for the line to stay whole.
    pub fn write(self, text: &str, document: &Document, draft: &mut Draft) {
        let section = self.section;
        let (key, text) = self.route(text);
        let is_listed = ["samples", "triangular"]
            .iter()
            .any(|key| document.value(section, key).is_some());
        let leaves_list = matches!(self.key(), "mean" | "scv")
            || (text.is_empty() && self.given(document).is_some());
        if let Some(time) = self.time(document).filter(|_| is_listed && leaves_list)
            && matches!(self.key(), "mean" | "scv" | "samples" | "triangular")
        {
            let unit = document.study().line.unit.map_or("", TimeUnit::symbol);
            draft.set(
                section,
                "mean",
                number_or_text(format!("{} {unit}", figure(time.mean(), 6)).trim()),
            );
            draft.set(section, "scv", number_or_text(&figure(time.scv(), 4)));
        }
        let mut remove = |keys: &[&str]| keys.iter().for_each(|key| draft.remove(section, key));
        let value = match (self.field.kind, key) {
            (_, "mean") if text.is_empty() && section == Section::Arrivals => {
                return draft.remove_arrivals();
            }
            (_, "mtbf" | "mttr") if text.is_empty() => return remove(&BREAKDOWN_KEYS),
            _ if text.is_empty() => return remove(self.field.keys),
            (Kind::List, _) => {
                remove(&["scv", "cv", "sd", "distribution", "skewness"]);
                list(text)
            }
            (_, "spend_all") => text
                .to_lowercase()
                .parse::<bool>()
                .map_or(text.into(), Value::from),
            // Every throughput on the screen is by the hour.
            (_, "target")
                if document.study().line.unit.is_some()
                    && number(text, Decimal::Unknown).is_ok() =>
            {
                format!("{text}/h").into()
            }
            (Kind::Text | Kind::Word, _) => text.into(),
            _ => number_or_text(text),
        };
        draft.set(section, key, value);
        if section == Section::Arrivals && self.time(document).is_none() {
            draft.set(section, "scv", 1.into());
        }
    }

    fn words(self) -> Vec<&'static str> {
        match self.key() {
            "distribution" => Family::names(),
            "objective" => Objective::names(),
            "method" => Method::names(),
            "search" => Search::names(),
            "time_unit" => TimeUnit::names(),
            _ => vec!["false", "true"],
        }
    }

    /// The text one step up or down, in the unit that it has.
    pub fn nudged(self, text: &str, up: bool) -> Option<String> {
        if self.field.kind == Kind::Word {
            let words = self.words();
            let at = words
                .iter()
                .position(|word| word.eq_ignore_ascii_case(text));
            return Some(
                words[at.map_or(0, |at| {
                    (at + if up { 1 } else { words.len() - 1 }) % words.len()
                })]
                .into(),
            );
        }
        if let (true, Ok(Quantity::Seconds(seconds))) =
            (is_compound(text), Quantity::parse(text, Decimal::Unknown))
        {
            return self.nudged(&format!("{seconds} s"), up);
        }
        let (prefix, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit() || c == '.')?);
        let digits = split_number(rest).0;
        let value = number(digits, Decimal::Unknown).ok()?;
        let unit = &rest[digits.len()..];
        // Going down from 100 takes the step of 99, so that up and down undo each other.
        let size = 10_f64.powf(
            (value * if up { 1.0 + 1e-9 } else { 1.0 - 1e-9 })
                .log10()
                .floor(),
        );
        let step = match self.field.kind {
            Kind::Text | Kind::List | Kind::Word => return None,
            Kind::Count => 1.0,
            Kind::Share => 0.5,
            _ if unit.trim() == "%" => 1.0,
            Kind::Time => size / 10.0,
            Kind::Number => size.clamp(0.01, 0.1).max(size / 10.0),
        };
        Some(format!(
            "{prefix}{}{unit}",
            plain((value + if up { step } else { -step }).max(0.0))
        ))
    }
}

/// A clock time, or one in two units.
fn is_compound(text: &str) -> bool {
    split_number(text).1.contains(|c: char| c.is_ascii_digit())
}
