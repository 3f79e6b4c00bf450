//! One column of a log: its heading, and what its first cells look like.

use std::collections::HashMap;

use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::Class;
use crate::files::log::words::headings::{ALARMS, ALL, CLASSES, FORMER, REASONS, STATES};
use crate::files::log::words::{Text, Verdict};
use crate::files::tables::cells::{
    Address, Cell, Epoch, Grid, Kind, Moment, Row, Ticks, WrittenDate,
};
use crate::files::tables::question::{Question, flag};
use crate::files::tables::words::{Heading, Idea, Unit, Wording, is_listed};
use crate::files::tables::{Content, decimals};
use crate::line::Named;
use crate::line::quantity::{Decimal, Quantity, narrowed, number, unit_seconds};
use crate::line::text::excerpt;
use crate::ordering::Order;

/// The share of its filled cells that shows what a column is, where a few may be odd.
pub const MOST: f64 = 0.6;
/// The commonest values of a column, which are looked up.
pub const LOOKED_UP: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shape {
    Text,
    Number,
    /// A time with its unit: `5 min`.
    Length,
    Clock,
    Date,
    /// A date with a time of day.
    Stamp,
}

/// How a column of moments is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Written,
    Ticks(Ticks),
    /// A spreadsheet's days.
    Serial,
    /// `20260414`, perhaps with the time's digits after it.
    Compact,
    DayFraction,
    /// `6.30` or `06.30.15`.
    DottedClock,
    /// `0630` or `063015`, with so many digits.
    ClockDigits(usize),
    /// Units of so many seconds since the log began.
    Elapsed(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Guess {
    /// No known word gives it its role.
    ByValues,
    /// The column with this handle could have the role as well.
    Rival(String),
}

#[derive(Clone, Debug)]
pub struct Column {
    /// Its heading's cell, or else its first.
    pub at: Address,
    pub heading: String,
    /// What `--column` calls it: the heading, or its letter if that is not enough.
    pub handle: String,
    pub text: Text,
    pub wording: Wording,
    pub unit: Option<Unit>,
    pub shape: Shape,
    pub encoding: Encoding,
    pub decimal: Decimal,
    /// Of the dates that have lost their format.
    pub epoch: Epoch,
    pub role: Option<Role>,
    pub is_told: bool,
    /// The machine that it is of, in a log that has columns for each.
    pub owner: Option<String>,
    /// Why its role is only a guess, if it is.
    pub guess: Option<Guess>,
    pub filled: usize,
    /// The sample's texts, with how often each comes, the commonest first.
    pub values: Vec<(String, usize)>,
}

pub fn shape_of(cell: Cell) -> Shape {
    match Content::of(cell) {
        Content::Date { has_time: false } => Shape::Date,
        Content::Date { has_time: true } => Shape::Stamp,
        Content::TimeOfDay => Shape::Clock,
        Content::Figure(Quantity::Bare(_)) => Shape::Number,
        Content::Figure(Quantity::Seconds(_)) | Content::Clock(_) => {
            Moment::parse(cell.text).map_or(Shape::Length, |_| Shape::Clock)
        }
        _ => Shape::Text,
    }
}

/// The unit of `Dauer (min)`, `LengthSeconds` and `dur_s`, and not of `Hour`.
fn unit_of(heading: &str, text: &Text) -> Option<Unit> {
    let count = text.words().count();
    let is_period = |word: &str| is_listed(word, "hour day hora heure ora uur saat std tim");
    let in_words = text.words().find_map(|word| {
        let seconds = match word {
            "millis" | "msecs" => 1e-3,
            _ => unit_seconds(word).filter(|_| !is_period(word))?,
        };
        (count > 1 || word != "minute").then_some(Unit::Time(seconds))
    });
    let by_letter = || {
        let (_, last) = heading.rsplit_once(['_', ' '])?;
        unit_seconds(last)
            .filter(|_| last.len() == 1)
            .map(Unit::Time)
    };
    let stated = Heading::parse(heading)
        .unit
        .filter(|_| count > 1 || !text.words().any(is_period));
    let unit = stated.or(in_words).or_else(by_letter);
    unit.filter(|unit| unit.seconds().is_some())
}

fn decimal_of<'a>(
    mut cells: impl Iterator<Item = Cell<'a>> + Clone,
    separator: Option<u8>,
) -> Decimal {
    match decimals::shown_by(cells.clone()) {
        _ if cells.clone().any(|cell| cell.kind != Kind::Text) => Decimal::Point,
        Decimal::Unknown
            if separator == Some(b';') && !cells.any(|cell| cell.text.contains('.')) =>
        {
            Decimal::Comma
        }
        shown => shown,
    }
}

impl Column {
    /// A spreadsheet's days, from about 1990 to 2100.
    pub const SERIAL_DAYS: std::ops::Range<f64> = 32_000.0..73_000.0;

    pub fn new(at: Address, heading: String, rows: &[Row], grid: &Grid) -> Self {
        let cells = rows.iter().filter_map(|row| row.get(at.column));
        let mut counts: HashMap<&str, (Cell, usize)> = HashMap::new();
        for cell in cells.clone() {
            counts.entry(cell.text).or_insert((cell, 0)).1 += 1;
        }
        let filled = cells.clone().count();
        let mut shapes: HashMap<Shape, usize> = HashMap::new();
        for &(cell, count) in counts.values() {
            *shapes.entry(shape_of(cell)).or_default() += count;
        }
        let share = |among: &[Shape]| {
            let count: usize = among.iter().filter_map(|shape| shapes.get(shape)).sum();
            count as f64 / filled.max(1) as f64
        };
        let has_time_of_day =
            |cell: Cell| Moment::parse(cell.text).is_some_and(|moment| moment.time > Some(0.0));
        let shape = match () {
            () if share(&[Shape::Date, Shape::Stamp]) >= MOST => {
                if cells.clone().any(has_time_of_day) {
                    Shape::Stamp
                } else {
                    Shape::Date
                }
            }
            () if share(&[Shape::Clock, Shape::Stamp]) >= MOST => Shape::Clock,
            () if share(&[Shape::Number]) >= MOST => Shape::Number,
            () if share(&[Shape::Length, Shape::Clock, Shape::Number]) >= MOST => Shape::Length,
            () => Shape::Text,
        };
        let mut values: Vec<(String, usize)> = (counts.into_iter())
            .map(|(text, (_, count))| (text.into(), count))
            .collect();
        values.order_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        let text = Text::of(&heading);
        Self {
            at,
            handle: heading.clone(),
            wording: Wording::of(&heading),
            unit: unit_of(&heading, &text),
            text,
            heading,
            shape,
            encoding: Encoding::Written,
            decimal: decimal_of(cells, grid.separator),
            epoch: grid.epoch,
            role: None,
            is_told: false,
            owner: None,
            guess: None,
            filled,
            values,
        }
    }

    pub fn says(&self, ideas: &[Idea]) -> bool {
        self.wording.has_any(ideas)
    }

    pub fn is_a_label(&self) -> bool {
        self.shape <= Shape::Length
    }

    pub fn is_headed_as_label(&self) -> bool {
        [&STATES, &REASONS, &ALARMS, &CLASSES]
            .iter()
            .any(|list| self.text.has(list))
    }

    /// What its commonest values mean, where that is known.
    pub fn verdicts(&self, hints: &LogHints) -> impl Iterator<Item = Verdict> {
        // A figure of any column may equal a code.
        let may_be_coded = self.shape == Shape::Text || self.is_headed_as_label();
        let values = self.values.iter().take(LOOKED_UP);
        values.filter_map(move |(text, _)| hints.verdict_on(text).filter(|_| may_be_coded))
    }

    /// Whether every word of its heading is known.
    pub fn is_known(&self) -> bool {
        let is_listed = |word: &str| {
            let text = Text::of(word);
            Wording::of(word).unknown == 0
                || unit_seconds(word).is_some()
                || ALL.iter().any(|list| text.has(list))
        };
        !self.heading.is_empty()
            && (self.wording.unknown == 0
                || self.text.words().all(is_listed) && self.text.words().next().is_some())
    }

    /// It only says yes or no.
    pub fn is_a_switch(&self) -> bool {
        let is_bit = |text: &str| {
            ["0", "1", "true", "false"]
                .iter()
                .any(|bit| text.eq_ignore_ascii_case(bit))
        };
        self.values.len() > 1 && self.share(is_bit) == 1.0
    }

    pub fn may_hold_states(&self, hints: &LogHints) -> bool {
        self.shape == Shape::Text
            && self.verdicts(hints).any(|it| it.class == Class::Running)
            && self.values.len() <= LOOKED_UP
    }

    /// What `--column` would say to read it as it is read.
    pub fn key(&self) -> String {
        let role = self.role.unwrap_or(Role::Ignore);
        let has_unit = role == Role::Duration || matches!(self.encoding, Encoding::Elapsed(_));
        self.unit
            .filter(|_| has_unit && role != Role::Ignore)
            .map_or(role.name().into(), |unit| {
                format!("{} ({})", role.name(), unit.symbol())
            })
    }

    /// It holds what a station table does.
    pub fn is_a_parameter(&self) -> bool {
        use Idea::*;
        self.shape < Shape::Date
            && self.says(&[Cycle, Takt, Mtbf, Mttr, Availability])
            && !self.says(&[Start, End])
    }

    pub fn is_former_state(&self) -> bool {
        self.text.has(&STATES) && self.text.has(&FORMER)
    }

    /// The share of its filled cells whose text passes a test.
    pub fn share(&self, test: impl Fn(&str) -> bool) -> f64 {
        let passing = self.values.iter().filter(|(text, _)| test(text));
        passing.map(|(_, count)| count).sum::<usize>() as f64 / self.filled.max(1) as f64
    }

    pub fn number(&self, text: &str) -> Result<f64, String> {
        match text.parse::<f64>() {
            Ok(plain) if plain.is_finite() && self.decimal != Decimal::Comma => Ok(plain),
            _ => number(&narrowed(text), self.decimal),
        }
    }

    /// What its numbers are as moments, going by their size, and the shape that they then have.
    pub fn as_moments(&self, has_date_beside: bool) -> Option<(Encoding, Shape)> {
        let all = |test: &dyn Fn(f64) -> bool| {
            self.share(|text| self.number(text).is_ok_and(test)) >= MOST
        };
        let is_compact = |text: &str| {
            let date = text
                .get(..8)
                .and_then(|date| WrittenDate::compact(date.parse().ok()?));
            date.is_some() && [8, 12, 14, 17].contains(&text.len())
        };
        let is_whole = self.share(|text| self.number(text).is_ok_and(|n| n.fract() != 0.0)) == 0.0;
        let date_or_stamp = |is_date| if is_date { Shape::Date } else { Shape::Stamp };
        let longest = self.values.iter().map(|(text, _)| text.len()).max()?;
        let unit = self.unit.and_then(Unit::seconds);
        // A whole number of Julian days is no moment, and may well be an order's number.
        let ticks = Ticks::fitting(unit, all).filter(|ticks| ticks.tick <= 1.0 || !is_whole);
        Some(match (ticks, unit) {
            _ if self.share(is_compact) >= MOST => (Encoding::Compact, date_or_stamp(longest == 8)),
            (Some(ticks), _) => (Encoding::Ticks(ticks), Shape::Stamp),
            (_, Some(unit)) => (Encoding::Elapsed(unit), Shape::Stamp),
            _ if all(&|days| Self::SERIAL_DAYS.contains(&days))
                && !(is_whole && has_date_beside && !self.says(&[Idea::Date])) =>
            {
                (Encoding::Serial, date_or_stamp(is_whole))
            }
            _ if !is_whole && all(&|share| (0.0..=1.0).contains(&share)) => {
                (Encoding::DayFraction, Shape::Clock)
            }
            _ if has_date_beside && is_whole && (3..=6).contains(&longest) => (
                Encoding::ClockDigits(longest.next_multiple_of(2)),
                Shape::Clock,
            ),
            _ => return None,
        })
    }

    /// What its numbers are taken to count, where that could have gone another way.
    pub fn counts_in_words(&self) -> Option<String> {
        let (text, _) = self
            .values
            .iter()
            .find(|(text, _)| self.number(text).is_ok())?;
        let count = self.number(text).ok()?;
        let (what, seconds) = match self.encoding {
            Encoding::Ticks(ticks) if !ticks.is_unix() || !ticks.is_likely(count) => {
                let clock = if ticks.is_universal {
                    "in UTC"
                } else {
                    "by the plant's clock"
                };
                (format!("{} {clock}", ticks.name), ticks.since_1970(count))
            }
            Encoding::Serial | Encoding::Written
                if self.epoch == Epoch::Of1904 && Self::SERIAL_DAYS.contains(&count) =>
            {
                let what = "days since 1904, as the workbook counts them";
                (what.into(), self.epoch.seconds_since_1970(count))
            }
            _ => return None,
        };
        let moment = jiff::Timestamp::from_second(seconds as i64).ok()?;
        Some(format!(
            "{what}, so that {} is {}",
            excerpt(text),
            moment.strftime("%Y-%m-%d %H:%M")
        ))
    }

    pub fn note_on_counts(&self) -> Option<String> {
        Some(format!(
            "numbers in {} are read as {}; if it is not, export them as dates",
            self.name(),
            self.counts_in_words()?
        ))
    }

    pub fn name(&self) -> String {
        match self.heading.as_str() {
            "" => format!("column {}", self.handle),
            heading => format!("`{}`", excerpt(heading)),
        }
    }

    pub fn ask(&self, reason: impl Into<String>) -> Question {
        self.ask_at(self.at.row, reason)
    }

    pub fn ask_at(&self, row: u32, reason: impl Into<String>) -> Question {
        Question::at(Address { row, ..self.at }, self.name(), reason)
    }

    /// The flag that gives it a meaning.
    pub fn flag(&self, key: &str) -> String {
        flag("column", &format!("{key}={}", self.handle))
    }
}
