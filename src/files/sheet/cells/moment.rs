//! Dates and times of day, as far as a sheet needs them: to know one, and to subtract two.

use jiff::civil::Date;

use crate::line::{DAY, HOUR, MINUTE};

/// Digits of a year that is written in full.
const YEAR_DIGITS: usize = 4;
/// A year of two digits is in this century.
const CENTURY: i16 = 2000;
const NOON: f64 = 12.0 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// The date with the day first and with the month first, where each is possible.
    dates: [Option<Date>; 2],
    /// Seconds since midnight, less any offset from UTC.
    time: Option<f64>,
}

fn dates(text: &str) -> Option<[Option<Date>; 2]> {
    let mark = text.chars().find(|c| "-/.".contains(*c))?;
    let mut fields = text.split(mark);
    let [first, second, third] = [fields.next()?, fields.next()?, fields.next()?];
    let date = |year: &str, month: &str, day: &str| {
        let year = match year.len() {
            YEAR_DIGITS => year.parse().ok()?,
            2 => CENTURY + year.parse::<i16>().ok()?,
            _ => return None,
        };
        Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
    };
    let dates = if first.len() == YEAR_DIGITS {
        [date(first, second, third); 2]
    } else {
        [date(third, second, first), date(third, first, second)]
    };
    (fields.next().is_none() && dates != [None; 2]).then_some(dates)
}

fn clock(text: &str) -> Option<f64> {
    let mut fields = text.trim().split(':');
    let mut seconds = 0.0;
    for unit in [HOUR, MINUTE, 1.0] {
        let field = fields.next().unwrap_or("0").replace(',', ".");
        let is_digits = field.starts_with(|c: char| c.is_ascii_digit());
        seconds += unit * field.parse::<f64>().ok().filter(|_| is_digits)?;
    }
    fields.next().is_none().then_some(seconds)
}

/// As in `07:00:40`, `5:25 PM` and `08:05:00+02`.
fn time_of_day(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let text = text.trim_end_matches("utc").trim_end_matches('z');
    if let Some(time) = text.strip_suffix("am") {
        return Some(clock(time)? % NOON);
    }
    if let Some(time) = text.strip_suffix("pm") {
        return Some(clock(time)? % NOON + NOON);
    }
    let Some(sign) = text.find(['+', '-']) else {
        return clock(text);
    };
    let digits = text[sign + 1..].replace(':', "");
    let (hours, minutes) = digits.split_at_checked(2)?;
    let offset = clock(&format!("{hours}:0{minutes}"))?;
    let is_ahead = text[sign..].starts_with('+');
    Some(clock(&text[..sign])? + if is_ahead { -offset } else { offset })
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let (day, time) = text.split_once([' ', 'T']).unwrap_or((text, ""));
        match dates(day.trim_end_matches(',')) {
            Some(dates) if time.is_empty() => Some(Self { dates, time: None }),
            Some(dates) => Some(Self {
                dates,
                time: Some(time_of_day(time)?),
            }),
            None if text.contains(':') => Some(Self {
                dates: [None; 2],
                time: Some(time_of_day(text)?),
            }),
            None => None,
        }
    }

    pub fn has_date(self) -> bool {
        self.dates != [None; 2]
    }

    /// Seconds from this to a later moment. Where day and month can be read either way, the nearer
    /// reading holds; an earlier time of day has passed midnight if that is within half a day.
    pub fn until(self, later: Self) -> Option<f64> {
        let within_day = later.time? - self.time?;
        let pairs = self.dates.into_iter().zip(later.dates);
        let days = pairs
            .filter_map(|(from, to)| Some(from?.duration_until(to?).as_secs_f64()))
            .min_by(|a, b| a.abs().total_cmp(&b.abs()));
        Some(match days {
            Some(days) => days + within_day,
            None if within_day < -NOON => within_day + DAY,
            None => within_day,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Moment;

    #[test]
    fn moments_subtract_in_every_writing() {
        for (from, to, seconds) in [
            ("2025-03-03 07:00:00", "2025-03-03T07:00:40.5Z", 40.5),
            ("2026/04/14 23:59:30", "2026/04/15 00:00:10", 40.0),
            ("01.02.2026 23:59", "02.02.2026 00:01", 120.0),
            ("2/1/26 11:59 PM", "2/2/26 12:01 AM", 120.0),
            (
                "2026-03-29 01:59:00+01:00",
                "2026-03-29 03:01:00 +0200",
                120.0,
            ),
            ("23:59:00", "00:00:30", 90.0),
        ] {
            let [from, to] = [from, to].map(|text| Moment::parse(text).expect(text));
            assert_eq!(from.until(to), Some(seconds));
        }
        for text in ["1.5", "1.2.3", "12-14", "2026-13-40", "1:x", "4 s"] {
            assert_eq!(Moment::parse(text), None, "{text}");
        }
    }
}
