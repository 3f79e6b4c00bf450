//! A cell of a table: its value, and how that is shown to people.

use crate::line::TimeUnit;
use crate::line::text::{grouped, plain, sanitised};
use crate::report::numbers::{change, figure, percent, rate_figure, show_time};
use crate::report::terms::Activity;

/// What kind of number a cell holds, which says how people and workbooks are shown it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Format {
    #[default]
    Plain,
    /// A whole number whose thousands are grouped.
    Count,
    Decimals(u8),
    /// So many significant digits.
    Digits(u8),
    /// A share of a whole.
    Share,
    /// A change, as a share of what it changes.
    Gain,
    /// Parts in this unit of time. People are shown them by the hour.
    Rate(Option<TimeUnit>),
    Time(Option<TimeUnit>),
}

impl Format {
    /// A cell of this format, which is empty for `None`.
    pub fn of(self, number: impl Into<Option<f64>>) -> Cell {
        Cell {
            format: self,
            ..number.into().into()
        }
    }

    /// The number as people are shown it.
    pub fn show(self, number: f64) -> String {
        match self {
            Self::Plain => plain(number),
            Self::Count => grouped(number as u64),
            Self::Decimals(decimals) => format!("{number:.*}", decimals.into()),
            Self::Digits(digits) => figure(number, digits.into()),
            Self::Share => percent(number),
            Self::Gain => change(1.0, 1.0 + number),
            Self::Rate(unit) => rate_figure(unit, number),
            Self::Time(unit) => show_time(unit, number),
        }
    }
}

/// A stretch of a bar, in the colour of an activity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub activity: Activity,
    /// The share of the bar's whole length.
    pub share: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Empty,
    Text(Box<str>),
    Number(f64),
    /// A bar that is as long as the cell's number is large, against the column's largest.
    Bar(Segment),
    /// A bar that the shares of a machine's time fill between them.
    Shares(Box<[Segment]>),
}

/// How a cell stands out, where a form has weights or colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Strong,
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    pub value: Value,
    pub format: Format,
    pub tone: Tone,
    /// What people are shown in place of the formatted value.
    words: Option<Box<str>>,
}

impl Cell {
    /// The same value, which people are shown as these words.
    pub fn shown_as(mut self, words: impl AsRef<str>) -> Self {
        self.words = Some(sanitised(words.as_ref()).into());
        self
    }

    /// People are shown a dash if the cell is empty.
    pub fn or_dash(self) -> Self {
        match self.value {
            Value::Empty => self.shown_as("-"),
            _ => self,
        }
    }

    pub fn strong_if(self, is_strong: bool) -> Self {
        self.in_tone(if is_strong { Tone::Strong } else { Tone::Plain })
    }

    pub fn in_tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    /// The cell in words, of which a bar has none.
    pub fn shown(&self) -> String {
        match (&self.words, &self.value) {
            (Some(text), _) | (None, Value::Text(text)) => text.to_string(),
            (None, &Value::Number(number)) => self.format.show(number),
            (None, Value::Empty | Value::Bar(_) | Value::Shares(_)) => String::new(),
        }
    }
}

impl From<Value> for Cell {
    fn from(value: Value) -> Self {
        Self {
            value,
            ..Self::default()
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Value::Text(sanitised(text).into()).into()
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        flag.to_string().into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Value::Number(number).into()
    }
}

impl From<u32> for Cell {
    fn from(number: u32) -> Self {
        f64::from(number).into()
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Format::Count.of(count as f64)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::default, Into::into)
    }
}
