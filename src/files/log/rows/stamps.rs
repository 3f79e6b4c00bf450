//! A cell as a moment, or as a length of time.

use jiff::civil::{Date, date};

use crate::files::log::table::{Column, Encoding, Shape};
use crate::files::tables::cells::{
    Cell, Kind, Moment, WrittenDate, quantity, seconds_of_day_fraction, spelled_seconds,
};
use crate::files::tables::words::Unit;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;
use crate::line::{DAY, HOUR, MINUTE};

const QUARTER_HOUR: f64 = HOUR / 4.0;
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

    fn of_day(seconds: f64) -> Self {
        Self {
            seconds,
            date: None,
            quarters_east: None,
        }
    }

    fn written(text: &str) -> Option<Self> {
        Self::of(Moment::parse(text)?)
    }

    fn of(
        Moment {
            date, time, offset, ..
        }: Moment,
    ) -> Option<Self> {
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
        let serial = || {
            let days = number().filter(|days| Column::SERIAL_DAYS.contains(days))?;
            Self::since_1970(column.epoch.seconds_since_1970(days), None)
        };
        let has_clocks = column.shape == Shape::Clock;
        let of_number = match column.encoding {
            Encoding::Written => {
                return match Moment::parse(text) {
                    // At midnight, such a moment stands for none.
                    Some(moment) if has_clocks && moment.is_on_day_zero() => {
                        moment.time.filter(|&time| time > 0.0).map(Self::of_day)
                    }
                    Some(moment) => Self::of(moment),
                    // A spreadsheet shows a date as its number where a cell has lost its format.
                    None => serial().or_else(|| {
                        let seconds = seconds_of_day_fraction(text);
                        seconds
                            .filter(|it| has_clocks && (0.0..DAY).contains(it))
                            .map(Self::of_day)
                    }),
                };
            }
            Encoding::Ticks(ticks) => number()
                .map(|count| ticks.since_1970(count))
                .filter(|&seconds| seconds > DAY * 365.0)
                .and_then(|seconds| Self::since_1970(seconds, ticks.is_universal.then_some(0))),
            Encoding::Serial => serial(),
            Encoding::Elapsed(unit) => {
                number().and_then(|time| Self::since_1970(time * unit, None))
            }
            Encoding::Compact => text.split_at_checked(8).and_then(|(day, time)| {
                let (time, fraction) = time.split_at_checked(6).unwrap_or((time, ""));
                let point = if fraction.is_empty() { "" } else { "." };
                Self::written(&format!("{day}T{time}{point}{fraction}"))
            }),
            Encoding::DayFraction => number()
                .filter(|share| (0.0..2.0).contains(share))
                .map(|share| Self::of_day(days(share))),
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

impl Length {
    pub fn size(self) -> f64 {
        let (Self::Seconds(size) | Self::Bare(size) | Self::TwoFields(size)) = self;
        size
    }

    pub fn read(cell: Cell, column: &Column) -> Result<Self, String> {
        let text = cell.text;
        let unit = column.unit.and_then(Unit::seconds);
        if let Ok(number) = column.number(text) {
            // Under a heading such as `h:mm`, a share of a day is a time that has lost its format.
            let is_lost = column.heading.contains(':')
                && !column.is_told
                && seconds_of_day_fraction(text).is_some();
            let unit = unit.filter(|_| !is_lost);
            return Ok(unit.map_or(Self::Bare(number), |unit| Self::Seconds(number * unit)));
        }
        let on_day_zero = || Moment::parse(text).filter(|it| it.is_on_day_zero())?.time;
        let has_two_fields = || text.matches(':').count() == 1 && spelled_seconds(text).is_none();
        let read = quantity(text, column.decimal);
        match read.or_else(|reason| on_day_zero().map(Quantity::Seconds).ok_or(reason))? {
            Quantity::Seconds(seconds) if has_two_fields() && on_day_zero().is_none() => {
                Ok(match (column.unit, cell.kind) {
                    (Some(Unit::Clock(HOUR) | Unit::Time(HOUR)), _) => {
                        Self::Seconds(seconds * MINUTE)
                    }
                    (Some(_), _) => Self::Seconds(seconds),
                    (None, Kind::HoursAndMinutes) => Self::Seconds(seconds * MINUTE),
                    (None, _) => Self::TwoFields(seconds),
                })
            }
            Quantity::Seconds(seconds) => Ok(Self::Seconds(seconds)),
            _ => Err(format!(
                "`{}` is no length of time; write one such as 5 min",
                excerpt(text)
            )),
        }
    }
}
