//! Shifts and breaks, as people write them: `Mon-Fri 06:00-14:00, 14:00-22:00`.

use std::fmt;
use std::ops::Range;

use super::text::excerpt;
use super::{DAY, HOUR, MINUTE};

pub const DAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];
pub const WORKING_DAYS: usize = 5;
const EXAMPLE: &str =
    "write the days and the hours, as in \"Mon-Fri 06:00-22:00; Sat 06:00-12:00\"";

/// One shift, on each of the days that it starts.
#[derive(Clone, Debug, PartialEq)]
pub struct Shift {
    pub days: [bool; 7],
    /// Seconds since midnight. The end may be past the next.
    pub hours: Range<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shifts(pub Vec<Shift>);

/// Lower case, with plain dashes and no spaces round them.
fn tidied(text: &str) -> String {
    let text = text.to_lowercase().replace(['\u{2013}', '\u{2014}'], "-");
    Vec::from_iter(text.split('-').map(str::trim)).join("-")
}

/// A break such as `09:30-09:45`, in seconds since midnight. Its end may be past the next.
pub fn parse_break(text: &str) -> Result<Range<f64>, String> {
    // One that seems to last nearly a day has its two times the wrong way round.
    let is_likely = |it: &Range<f64>| it.end <= DAY || it.end - it.start < 20.0 * HOUR;
    hours(&tidied(text)).filter(is_likely).ok_or_else(|| {
        format!(
            "`{}` is no break; write its clock times, the start first, as in \"09:30-09:45\"",
            excerpt(text)
        )
    })
}

/// Seconds since a midnight as a clock shows them. The next midnight is 24:00.
pub fn clock_time(time: f64) -> String {
    let minutes = (if time > DAY { time - DAY } else { time } / MINUTE) as u32;
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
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

fn hours(text: &str) -> Option<Range<f64>> {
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
        let text = tidied(text).replace("24/7", "0-24");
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

    /// Each shift of a week, in seconds since Monday at 00:00. Sunday's may end in the next week.
    pub fn each(&self) -> impl Iterator<Item = Range<f64>> {
        self.0.iter().flat_map(|shift| {
            let midnights = (0..7)
                .filter(|&day| shift.days[day])
                .map(|day| day as f64 * DAY);
            midnights.map(|midnight| midnight + shift.hours.start..midnight + shift.hours.end)
        })
    }
}

impl fmt::Display for Shifts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let shift = |shift: &Shift| {
            let all: Vec<usize> = (0..7).filter(|&day| shift.days[day]).collect();
            let runs = all.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
                [first, .., last] => format!("{}-{}", &DAYS[*first][..3], &DAYS[*last][..3]),
                _ => DAYS[run[0]][..3].into(),
            });
            let days = runs.collect::<Vec<_>>().join(",");
            format!(
                "{days} {}-{}",
                clock_time(shift.hours.start),
                clock_time(shift.hours.end)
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
