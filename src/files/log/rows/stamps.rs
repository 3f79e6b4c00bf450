//! A cell as a moment, or as a length of time.

use jiff::civil::{Date, date};

use crate::files::log::table::{Column, Encoding};
use crate::files::sheet::cells::{Cell, Kind, Moment, WrittenDate};
use crate::files::sheet::words::Unit;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;
use crate::line::{DAY, HOUR, MINUTE};

const QUARTER_HOUR: f64 = HOUR / 4.0;
/// From a spreadsheet's day 0 to the start of 1970.
const SERIAL_EPOCH: f64 = 25_569.0;
/// A spreadsheet's date is good to a millisecond.
const TICKS_OF_A_SERIAL: f64 = 1e3;
/// Exports write dates outside these years for "none".
const YEARS: std::ops::RangeInclusive<i16> = 1971..=2199;
const LATEST: f64 = 7e9;

pub fn epoch() -> Date {
    date(1970, 1, 1)
}

#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    /// Since the start of the date, on the clock that was read.
    pub seconds: f64,
    pub date: Option<WrittenDate>,
    quarters_east: Option<i8>,
}

impl Stamp {
    fn since_1970(seconds: f64, quarters_east: Option<i8>) -> Option<Self> {
        (seconds.abs() < LATEST).then(|| Self {
            seconds,
            date: Some(epoch().into()),
            quarters_east,
        })
    }

    fn written(text: &str) -> Option<Self> {
        let Moment { date, time, offset } = Moment::parse(text)?;
        let is_real = |date: WrittenDate| {
            date.likeliest()
                .is_some_and(|it| YEARS.contains(&it.year()))
        };
        let seconds = time.unwrap_or(0.0);
        (date.is_none_or(is_real) && seconds < 2.0 * DAY).then(|| Self {
            seconds,
            date,
            quarters_east: offset.map(|offset| (offset / QUARTER_HOUR).round() as i8),
        })
    }

    pub fn read(text: &str, column: &Column) -> Option<Self> {
        let number = || column.number(text).ok();
        let days = |days: f64| (days * DAY * TICKS_OF_A_SERIAL).round() / TICKS_OF_A_SERIAL;
        let of_number = match column.encoding {
            // A spreadsheet shows a date as its number where a cell has lost its format.
            Encoding::Written => {
                return Self::written(text).or_else(|| {
                    let serial = number().filter(|days| Column::SERIAL_DAYS.contains(days))?;
                    Self::since_1970(days(serial - SERIAL_EPOCH), None)
                });
            }
            Encoding::Unix(tick) => number()
                .filter(|ticks| ticks * tick > DAY * 365.0)
                .and_then(|ticks| Self::since_1970(ticks * tick, Some(0))),
            Encoding::Serial => number()
                .filter(|days| Column::SERIAL_DAYS.contains(days))
                .and_then(|serial| Self::since_1970(days(serial - SERIAL_EPOCH), None)),
            Encoding::Elapsed(unit) => {
                number().and_then(|time| Self::since_1970(time * unit, None))
            }
            Encoding::Compact => text.split_at_checked(8).and_then(|(day, time)| {
                let (time, fraction) = time.split_at_checked(6).unwrap_or((time, ""));
                let point = if fraction.is_empty() { "" } else { "." };
                Self::written(&format!("{day}T{time}{point}{fraction}"))
            }),
            Encoding::DayFraction => {
                number()
                    .filter(|share| (0.0..2.0).contains(share))
                    .map(|share| Self {
                        seconds: days(share),
                        date: None,
                        quarters_east: None,
                    })
            }
            Encoding::DottedClock => Self::written(&text.replace('.', ":")),
            Encoding::ClockDigits(count) => Self::written(&format!("20000101T{text:0>count$}"))
                .map(|stamp| Self {
                    date: None,
                    ..stamp
                }),
        };
        of_number.or_else(|| Self::written(text))
    }

    /// Seconds east of UTC.
    pub fn offset(self) -> Option<f64> {
        self.quarters_east
            .map(|quarters| f64::from(quarters) * QUARTER_HOUR)
    }

    pub fn after(self, seconds: f64) -> Self {
        let seconds = self.seconds + seconds;
        Self { seconds, ..self }
    }

    /// A time of day on another stamp's date.
    pub fn on(self, day: Self) -> Self {
        Self {
            seconds: self.seconds + (day.seconds / DAY).floor() * DAY,
            date: day.date,
            quarters_east: self.quarters_east.or(day.quarters_east),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Length {
    Seconds(f64),
    /// A number with no unit.
    Bare(f64),
    /// Seconds if it is m:ss, and minutes if it is h:mm.
    TwoFields(f64),
}

/// As in `PT1H5M30S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let span: jiff::Span = text.parse().ok()?;
    let relative = jiff::SpanRelativeTo::days_are_24_hours();
    Some(span.to_duration(relative).ok()?.as_secs_f64())
}

impl Length {
    pub fn size(self) -> f64 {
        let (Self::Seconds(size) | Self::Bare(size) | Self::TwoFields(size)) = self;
        size
    }

    pub fn read(cell: Cell, column: &Column) -> Result<Self, String> {
        let text = cell.text;
        let unit = column.unit.and_then(Unit::seconds);
        if let Ok(number) = column.number(text) {
            return Ok(unit.map_or(Self::Bare(number), |unit| Self::Seconds(number * unit)));
        }
        if let Some(seconds) = text.starts_with('P').then(|| iso_seconds(text)).flatten() {
            return Ok(Self::Seconds(seconds));
        }
        // As in `1 day, 2:03:04` and `1.02:03:04`.
        let before_clock = text.split_once(':').map_or("", |(before, _)| before);
        let (days, clock) = match before_clock.rfind([' ', '.']) {
            Some(at) => (
                text.split([' ', '.', 'd'])
                    .next()
                    .and_then(|days| days.parse().ok()),
                &text[at + 1..],
            ),
            None => (Some(0.0), text),
        };
        match (Quantity::parse(clock, column.decimal)?, days) {
            (Quantity::Seconds(seconds), Some(0.0)) if clock.matches(':').count() == 1 => {
                Ok(match (column.unit, cell.kind) {
                    (Some(Unit::Clock(HOUR) | Unit::Time(HOUR)), _) => {
                        Self::Seconds(seconds * MINUTE)
                    }
                    (Some(_), _) => Self::Seconds(seconds),
                    (None, Kind::HoursAndMinutes) => Self::Seconds(seconds * MINUTE),
                    (None, _) => Self::TwoFields(seconds),
                })
            }
            (Quantity::Seconds(seconds), Some::<f64>(days)) => {
                Ok(Self::Seconds(days * DAY + seconds))
            }
            _ => Err(format!(
                "`{}` is no length of time; write one such as 5 min",
                excerpt(text)
            )),
        }
    }
}
