//! A workbook's number as its format shows it, so that every kind of file gives the same text.

use super::epoch::Epoch;
use super::grid::Kind;
use crate::line::money::{self, Sum};
use crate::line::quantity::{Decimal, Quantity};
use crate::line::text::plain;
use crate::line::{DAY, HOUR, MINUTE};

/// A date within this many days of the epoch is a duration.
const MOST_DAYS: f64 = 31.0;
/// No duration lasts fifty years, so a clock that has run for longer holds a date.
const MOST_ELAPSED_DAYS: f64 = 18_000.0;
/// A time that is stored in days is good to a microsecond.
const TICKS_OF_A_DURATION: f64 = 1e6;

/// Text that a format puts among a number's digits.
#[derive(Clone, Debug, PartialEq)]
pub struct Inset {
    /// The whole digits to its right.
    pub digits: usize,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Display {
    #[default]
    Plain,
    /// The file does not say.
    Unknown,
    Percent,
    /// With some text beside it, such as `min`.
    Labelled(String),
    /// Divided by 1,000 so many times, and then labelled.
    Scaled {
        commas: u8,
        label: String,
    },
    /// As 130 is shown as `1:30`. The insets are in their order from the left.
    Spliced(Vec<Inset>),
    /// Some words in the place of the number, or nothing.
    Words(String),
    /// A number of days, shown as a time. Elapsed hours go past 24.
    Clock {
        has_seconds: bool,
        is_elapsed: bool,
    },
    Date,
}

pub struct Shown {
    pub text: String,
    pub kind: Kind,
}

impl Shown {
    fn number(text: String) -> Self {
        let kind = Kind::Number;
        Self { text, kind }
    }

    fn text(text: String) -> Self {
        let kind = Kind::Text;
        Self { text, kind }
    }
}

/// Whether a label is the unit of a time or of a rate.
pub fn is_timed(label: &str) -> bool {
    Quantity::parse(&format!("1 {label}"), Decimal::Point).is_ok_and(Quantity::has_time_unit)
}

/// Whether a label multiplies a sum, as `k€` does.
pub fn multiplies(label: &str) -> bool {
    Sum::split(&format!("1 {label}")).is_ok_and(|sum| sum.multiplier.is_some())
}

/// A duration, as h:mm where that is how it is shown and nothing is lost by it.
pub fn clock(days: f64, has_seconds: bool) -> Shown {
    let total = (days * DAY * TICKS_OF_A_DURATION).round() / TICKS_OF_A_DURATION;
    if total < 0.0 {
        return Shown::number(format!("{total} s"));
    }
    let hours = (total / HOUR).floor();
    let minutes = (total % HOUR / MINUTE).floor();
    let seconds = (total % MINUTE * TICKS_OF_A_DURATION).round() / TICKS_OF_A_DURATION;
    if !has_seconds && seconds == 0.0 {
        return Shown {
            text: format!("{hours}:{minutes:02}"),
            kind: Kind::HoursAndMinutes,
        };
    }
    let zero = if seconds < 10.0 { "0" } else { "" };
    Shown::number(format!("{hours}:{minutes:02}:{zero}{seconds}"))
}

/// The `k` of `42k` only undoes the format's division, but the `s` of `42 s` is the unit of the 42.
fn scaled(number: f64, commas: u8, label: &str) -> Shown {
    let divisor = 1e3_f64.powi(commas.into());
    let (word, rest) = label.split_at(label.find([' ', '/']).unwrap_or(label.len()));
    let (text, kind) = match money::multiplier(word) == Some(divisor) {
        true if is_timed(rest) => (format!("{number} {}", rest.trim()), Kind::InFull),
        false if is_timed(label) => (format!("{} {label}", number / divisor), Kind::Number),
        false if label.is_empty() => ((number / divisor).to_string(), Kind::Shrunk { commas }),
        _ => (number.to_string(), Kind::InFull),
    };
    Shown { text, kind }
}

fn spliced(number: f64, insets: &[Inset]) -> String {
    let figure = number.abs().to_string();
    let (whole, fraction) = figure.split_at(figure.find('.').unwrap_or(figure.len()));
    let width = insets.first().map_or(0, |first| first.digits + 1);
    let whole = format!("{whole:0>width$}");
    let mut text = format!("{whole}{fraction}");
    for inset in insets.iter().rev() {
        let at = match inset.digits {
            0 => text.len(),
            digits => whole.len() - digits,
        };
        text.insert_str(at, &inset.text);
    }
    if number < 0.0 {
        text.insert(0, '-');
    }
    text
}

impl Display {
    /// Brackets and the like say nothing. A prime does, since it may mean minutes.
    pub fn labelled(label: &str) -> Self {
        let label = label.trim();
        if label.contains(|c: char| c.is_alphabetic() || "%°℃€$£¥'\"′″".contains(c)) {
            Self::Labelled(label.into())
        } else {
            Self::Plain
        }
    }

    pub fn is_a_time(&self) -> bool {
        matches!(self, Self::Clock { .. } | Self::Date)
    }

    /// With all its digits and its sign, since a format rounds only to save room.
    pub fn show(&self, number: f64, epoch: Epoch) -> Shown {
        match self {
            Self::Plain => Shown::number(number.to_string()),
            Self::Unknown => Shown {
                text: number.to_string(),
                kind: Kind::Unformatted,
            },
            Self::Percent => Shown::number(format!("{}%", plain(100.0 * number))),
            Self::Labelled(label) => Shown::number(format!("{number} {label}")),
            Self::Scaled { commas, label } => scaled(number, *commas, label),
            Self::Spliced(insets) => Shown::number(spliced(number, insets)),
            Self::Words(words) => Shown::text(words.clone()),
            &Self::Clock {
                has_seconds,
                is_elapsed,
            } if number < MOST_DAYS || is_elapsed && number < MOST_ELAPSED_DAYS => {
                clock(number, has_seconds)
            }
            Self::Date if number < MOST_DAYS => clock(number, true),
            Self::Date | Self::Clock { .. } => {
                Shown::text(epoch.dated(number).unwrap_or("#DATE".into()))
            }
        }
    }
}
