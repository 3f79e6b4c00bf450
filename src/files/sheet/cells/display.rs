//! A workbook's number as its format shows it, so that every kind of file gives the same text.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

use super::address::Address;
use super::grid::{Grid, Kind};
use crate::line::text::plain;
use crate::line::{DAY, HOUR, MINUTE};

/// A date within this many days of the epoch is a duration.
const MOST_DAYS: f64 = 31.0;
/// A time that is stored in days is good to a microsecond, and a date to a millisecond.
const TICKS_OF_A_DURATION: f64 = 1e6;
const TICKS_OF_A_DATE: f64 = 1e3;
/// Stands for a formula that has no saved value.
const UNSAVED: &str = "=?";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Epoch {
    #[default]
    Of1900,
    Of1904,
}

impl Epoch {
    fn day_zero(self) -> Date {
        match self {
            Self::Of1900 => date(1899, 12, 30),
            Self::Of1904 => date(1904, 1, 1),
        }
    }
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
    /// A number of days, shown as a time. Elapsed hours go past 24.
    Clock {
        has_seconds: bool,
        is_elapsed: bool,
    },
    Date,
}

/// How a cell looks, as far as that bears on what it means.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub display: Display,
    pub is_struck: bool,
}

/// What a format's code shows of its number, and the text that it adds.
struct Code {
    symbols: String,
    label: String,
}

impl Code {
    /// Only the first section counts, which is for numbers above 0.
    fn parse(code: &str) -> Self {
        let mut symbols = String::new();
        let mut label = String::new();
        let mut rest = code.chars();
        while let Some(c) = rest.next() {
            match c {
                ';' => break,
                '"' => label.extend(rest.by_ref().take_while(|&c| c != '"')),
                '\\' => label.extend(rest.next()),
                '_' | '*' => drop(rest.next()),
                '[' => {
                    let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    if inside.chars().all(|c| "hmsHMS".contains(c)) {
                        symbols = format!("{symbols}[{inside}]");
                    }
                }
                // After the digits, a letter is text even without its quotes.
                _ if symbols.starts_with(['0', '#', '?']) && !"0#?.,%E+-".contains(c) => {
                    label.push(c);
                }
                _ => symbols.push(c),
            }
        }
        Self {
            symbols: symbols.to_lowercase().replace("general", ""),
            label,
        }
    }
}

impl Display {
    pub fn of_code(code: &str) -> Self {
        let Code { symbols, label } = Code::parse(code);
        if symbols.contains('%') {
            Self::Percent
        } else if symbols.contains(['y', 'd']) {
            Self::Date
        } else if symbols.contains(['h', 's', '[']) {
            Self::Clock {
                has_seconds: symbols.contains('s') || !symbols.contains('h'),
                is_elapsed: symbols.contains('['),
            }
        } else if symbols.contains('m') {
            Self::Date
        } else {
            Self::labelled(&label)
        }
    }

    pub fn labelled(label: &str) -> Self {
        let label = label.trim();
        if label.contains(|c: char| c.is_alphabetic() || "%°℃€$£¥".contains(c)) {
            Self::Labelled(label.into())
        } else {
            Self::Plain
        }
    }

    /// The formats that Excel knows by number.
    pub fn built_in(number: u32) -> Self {
        match number {
            9 | 10 => Self::Percent,
            14..=17 | 22 | 27..=31 | 36 | 50..=58 => Self::Date,
            18 | 20 | 32 | 34 => Self::of_code("h:mm"),
            19 | 21 | 33 | 35 | 45 | 47 => Self::of_code("h:mm:ss"),
            46 => Self::of_code("[h]:mm:ss"),
            _ => Self::Plain,
        }
    }
}

/// A duration, as h:mm where that is how it is shown and nothing is lost by it.
fn clock(days: f64, has_seconds: bool) -> (String, Kind) {
    let total = (days * DAY * TICKS_OF_A_DURATION).round() / TICKS_OF_A_DURATION;
    if total < 0.0 {
        return (format!("{total} s"), Kind::Number);
    }
    let hours = (total / HOUR).floor();
    let minutes = (total % HOUR / MINUTE).floor();
    let seconds = (total % MINUTE * TICKS_OF_A_DURATION).round() / TICKS_OF_A_DURATION;
    if !has_seconds && seconds == 0.0 {
        return (format!("{hours}:{minutes:02}"), Kind::HoursAndMinutes);
    }
    let zero = if seconds < 10.0 { "0" } else { "" };
    (
        format!("{hours}:{minutes:02}:{zero}{seconds}"),
        Kind::Number,
    )
}

fn dated(days: f64, epoch: Epoch) -> Option<String> {
    let since = SignedDuration::from_millis((days * DAY * TICKS_OF_A_DATE).round() as i64);
    let moment = epoch.day_zero().at(0, 0, 0, 0).checked_add(since).ok()?;
    Some(if days.fract() == 0.0 {
        moment.date().to_string()
    } else {
        format!("{} {}", moment.date(), moment.time())
    })
}

impl Style {
    pub fn put_number(&self, grid: &mut Grid, at: Address, number: f64, epoch: Epoch) {
        let (text, kind) = match &self.display {
            Display::Plain => (number.to_string(), Kind::Number),
            Display::Unknown => (number.to_string(), Kind::Unformatted),
            Display::Percent => (format!("{}%", plain(100.0 * number)), Kind::Number),
            Display::Labelled(label) => (format!("{number} {label}"), Kind::Number),
            &Display::Clock {
                has_seconds,
                is_elapsed,
            } if is_elapsed || number < MOST_DAYS => clock(number, has_seconds),
            Display::Date if number < MOST_DAYS => clock(number, true),
            Display::Date | Display::Clock { .. } => {
                (dated(number, epoch).unwrap_or("#DATE".into()), Kind::Text)
            }
        };
        grid.push(at, &text, kind, self.is_struck);
    }

    pub fn put_text(&self, grid: &mut Grid, at: Address, text: &str) {
        grid.push(at, text, Kind::Text, self.is_struck);
    }

    pub fn put_unsaved_formula(&self, grid: &mut Grid, at: Address) {
        grid.push(at, UNSAVED, Kind::Unsaved, self.is_struck);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_reads_as_its_format_shows_it() {
        for (code, number, wanted) in [
            ("General", 1.25, "1.25"),
            ("#,##0.00_);[Red](#,##0.00)", 1234.5, "1234.5"),
            ("0.00E+00", 120.0, "120"),
            ("0.0%", 0.955, "95.5%"),
            ("0\"%\"", 95.0, "95 %"),
            ("0.0 \"min\"", 1.5, "1.5 min"),
            ("0.0\\ \\m\\i\\n", 1.5, "1.5 min"),
            ("0 s", 42.0, "42 s"),
            ("General\" h\"", 2.0, "2 h"),
            ("h:mm", 42.0 / 1440.0, "0:42"),
            ("h:mm", 42.0 / 86400.0, "0:00:42"),
            ("[h]:mm", 50.0, "1200:00"),
            ("mm:ss.0", 62.5 / 86400.0, "0:01:02.5"),
            ("[$-F400]h:mm:ss\\ AM/PM", 0.75, "18:00:00"),
            ("yyyy\\-mm\\-dd", 46_126.0, "2026-04-14"),
            ("h:mm", 46_126.25, "2026-04-14 06:00:00"),
        ] {
            let style = Style {
                display: Display::of_code(code),
                is_struck: false,
            };
            let mut grid = Grid::default();
            style.put_number(&mut grid, Address::default(), number, Epoch::Of1900);
            assert_eq!(grid.rows().next().unwrap().first().text, wanted, "{code}");
        }
    }
}
