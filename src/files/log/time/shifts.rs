//! A week of shifts, on the plant's own clock.

use std::fmt;

use super::spans::Interval;
use crate::line::text::excerpt;
use crate::line::{DAY, HOUR, MINUTE};
use crate::ordering::Order;

const DAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];
const WORKING_DAYS: usize = 5;
/// The first day of 1970 was a Thursday.
const FIRST_WEEKDAY: i64 = 3;
/// A shorter quiet time of day is no night.
const LEAST_NIGHT: f64 = 2.0 * HOUR;
/// Where the usual hour has this many rows, one with a single row is taken for no working hour.
const BUSY_HOUR: usize = 6;
/// A day of the weekend is worked if it has two rows, and this share of an average weekday's.
const LEAST_OF_A_WEEKDAY: f64 = 0.05;
const EXAMPLE: &str =
    "write the days and the hours, as in \"Mon-Fri 06:00-22:00; Sat 06:00-12:00\"";

/// One shift, on each of the days that it starts.
#[derive(Clone, Debug, PartialEq)]
struct Shift {
    days: [bool; 7],
    /// Seconds since midnight. The end may be past the next.
    hours: Interval,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shifts(Vec<Shift>);

fn weekday(day: i64) -> usize {
    (day + FIRST_WEEKDAY).rem_euclid(7) as usize
}

fn days(text: &str) -> Option<Vec<usize>> {
    let day = |word: &str| {
        let starts = |day: &&str| day.to_lowercase().starts_with(word) && word.len() > 1;
        DAYS.iter().position(starts)
    };
    let (first, last) = match text {
        "daily" | "all" => (0, 6),
        "weekdays" => (0, WORKING_DAYS - 1),
        _ => {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            (day(first)?, day(last)?)
        }
    };
    Some(
        (first..=first + (last + 7 - first) % 7)
            .map(|day| day % 7)
            .collect(),
    )
}

fn hours(text: &str) -> Option<Interval> {
    let time = |text: &str| {
        let (hours, minutes) = text.split_once([':', '.']).unwrap_or((text, "0"));
        let [hours, minutes] = [hours.parse::<u8>().ok()?, minutes.parse().ok()?];
        let time = HOUR * f64::from(hours) + MINUTE * f64::from(minutes);
        (minutes < 60 && time <= DAY).then_some(time)
    };
    let (start, end) = text.split_once('-')?;
    let [start, end] = [time(start).filter(|&start| start < DAY)?, time(end)?];
    Some(start..if end <= start { end + DAY } else { end })
}

impl Shifts {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text
            .to_lowercase()
            .replace(['\u{2013}', '\u{2014}'], "-")
            .replace("24/7", "0-24");
        let text = text.split('-').map(str::trim).collect::<Vec<_>>().join("-");
        let mut shifts = Vec::new();
        let mut current = [true; 7];
        let mut is_after_days = false;
        for word in text.split([' ', ',', ';']).filter(|word| !word.is_empty()) {
            if let Some(named) = days(word) {
                if !std::mem::replace(&mut is_after_days, true) {
                    current = [false; 7];
                }
                named.into_iter().for_each(|day| current[day] = true);
            } else {
                let unknown =
                    || format!("`{}` is neither days nor hours; {EXAMPLE}", excerpt(word));
                is_after_days = false;
                shifts.push(Shift {
                    days: current,
                    hours: hours(word).ok_or_else(unknown)?,
                });
            }
        }
        if shifts.is_empty() || is_after_days {
            return Err(format!("the hours are missing; {EXAMPLE}"));
        }
        Ok(Self(shifts))
    }

    pub fn together(all: &[Self]) -> Option<Self> {
        let shifts: Vec<Shift> = all.iter().flat_map(|shifts| shifts.0.clone()).collect();
        (!shifts.is_empty()).then_some(Self(shifts))
    }

    /// The whole hours and the days in which things happened, from each row's start and end on the
    /// plant's clock. A stray row adds neither.
    pub fn guessed(rows: &[Interval]) -> Self {
        let hour_of = |time: f64| (time / HOUR).floor().rem_euclid(24.0) as usize;
        let mut by_hour = [0; 24];
        for row in rows {
            let [first, last] = [row.start, row.end].map(hour_of);
            by_hour[first] += 1;
            by_hour[last] += usize::from(last != first);
        }
        let is_busy = rows.len() >= BUSY_HOUR * by_hour.iter().filter(|&&rows| rows > 0).count();
        let times = rows.iter().flat_map(|row| [row.start, row.end]);
        let times = times.filter(|&time| !is_busy || by_hour[hour_of(time)] > 1);
        let mut of_day: Vec<f64> = times.map(|time| time.rem_euclid(DAY)).collect();
        of_day.sort_unstable_by(f64::total_cmp);
        of_day.extend(of_day.first().map(|first| first + DAY));
        let gaps = of_day
            .windows(2)
            .map(|pair| (pair[0] / HOUR).ceil() * HOUR..(pair[1] / HOUR).floor() * HOUR);
        let night = gaps.max_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)));
        let hours = match night.filter(|night| night.end - night.start >= LEAST_NIGHT) {
            Some(night) => night.end % DAY..night.end % DAY + DAY - (night.end - night.start),
            None => 0.0..DAY,
        };
        // A stop that is left open over a weekend ends on a day that need not be worked.
        let mut by_day = [0_u32; 7];
        for row in rows {
            by_day[weekday(((row.start - hours.start) / DAY).floor() as i64)] += 1;
        }
        let usual = f64::from(by_day[..WORKING_DAYS].iter().sum::<u32>()) / WORKING_DAYS as f64;
        let is_worked = |rows: u32| rows > 1 && f64::from(rows) >= LEAST_OF_A_WEEKDAY * usual;
        let days = std::array::from_fn(|day| day < WORKING_DAYS || is_worked(by_day[day]));
        Self(vec![Shift { days, hours }])
    }

    /// Whether a time on the plant's clock is within a shift, or at an end of one.
    pub fn covers(&self, time: f64) -> bool {
        let near = self.during(time..time);
        near.iter()
            .any(|shift| (shift.start..=shift.end).contains(&time))
    }

    /// Each shift that touches a stretch of the plant's clock, in order.
    pub fn during(&self, stretch: Interval) -> Vec<Interval> {
        let [first, last] = [stretch.start, stretch.end].map(|time| (time / DAY).floor() as i64);
        let of_day = |day: i64| {
            let shifts = self.0.iter().filter(move |shift| shift.days[weekday(day)]);
            shifts.map(move |shift| {
                day as f64 * DAY + shift.hours.start..day as f64 * DAY + shift.hours.end
            })
        };
        let mut all: Vec<Interval> = (first - 1..=last).flat_map(of_day).collect();
        all.order_by(|a, b| a.start.total_cmp(&b.start));
        all
    }
}

impl fmt::Display for Shifts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let time = |time: f64| {
            let minutes = (if time > DAY { time - DAY } else { time } / MINUTE) as u32;
            format!("{:02}:{:02}", minutes / 60, minutes % 60)
        };
        let shift = |shift: &Shift| {
            let all: Vec<usize> = (0..7).filter(|&day| shift.days[day]).collect();
            let runs = all.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
                [first, .., last] => format!("{}-{}", &DAYS[*first][..3], &DAYS[*last][..3]),
                _ => DAYS[run[0]][..3].into(),
            });
            let days = runs.collect::<Vec<_>>().join(",");
            format!(
                "{days} {}-{}",
                time(shift.hours.start),
                time(shift.hours.end)
            )
        };
        write!(
            out,
            "{}",
            self.0.iter().map(shift).collect::<Vec<_>>().join("; ")
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_day_or_hour_is_suggested_on_the_strength_of_one_row() {
        const MONDAY: f64 = 4.0 * DAY;
        let row = |day: u32, hour: f64| {
            let start = MONDAY + f64::from(day) * DAY + hour * HOUR;
            start..start + 5.0 * MINUTE
        };
        let day = |day| (12..44).map(move |half| row(day, f64::from(half) / 2.0));
        for (more, wanted) in [
            (vec![row(5, 9.0)], "Mon-Fri 06:00-22:00"),
            (
                vec![row(4, 21.8).start..row(6, 7.0).end],
                "Mon-Fri 06:00-22:00",
            ),
            (vec![row(2, 3.0), row(3, 23.5)], "Mon-Fri 06:00-22:00"),
            (day(5).take(4).collect(), "Mon-Sat 06:00-22:00"),
            (vec![row(1, 5.2), row(3, 5.5)], "Mon-Fri 05:00-22:00"),
        ] {
            let rows = Vec::from_iter((0..5).flat_map(day).chain(more));
            assert_eq!(Shifts::guessed(&rows).to_string(), wanted);
        }
    }

    #[test]
    fn a_week_is_read_as_people_write_it() {
        for (text, wanted) in [
            ("Mon-Fri 06:00-22:00", "Mon-Fri 06:00-22:00"),
            (
                "mo - th 6-14, 14:30 \u{2013} 22; Friday 6-12",
                "Mon-Thu 06:00-14:00; Mon-Thu 14:30-22:00; Fri 06:00-12:00",
            ),
            ("Sun-Thu 22:00-06:00", "Mon-Thu,Sun 22:00-06:00"),
            ("Mon,Wed 8-16", "Mon,Wed 08:00-16:00"),
            ("24/7", "Mon-Sun 00:00-24:00"),
        ] {
            assert_eq!(Shifts::parse(text).unwrap().to_string(), wanted);
        }
        for text in [
            "",
            "Mon-Fri",
            "Mon-Fri 6",
            "Mon 25-26",
            "Mon 6-14 Tue",
            "T 6-14",
        ] {
            assert!(Shifts::parse(text).is_err(), "{text}");
        }
    }
}
