//! Dates and times of day, in the ways that programs and people write them.

use super::date::{DateOrder, WrittenDate};
use super::scanner::Scanner;
use crate::line::quantity::narrowed;
use crate::line::{DAY, HOUR, MINUTE};

const NOON: f64 = 12.0 * HOUR;
/// No longer text is a moment.
const MOST_BYTES: usize = 64;
/// No place is further from UTC.
const MOST_OFFSET: f64 = 15.0 * HOUR;
/// Names of zones that mean one thing, with their hours east of UTC.
const ZONES: [(&str, f64); 21] = [
    ("z", 0.0),
    ("utc", 0.0),
    ("gmt", 0.0),
    ("wet", 0.0),
    ("west", 1.0),
    ("bst", 1.0),
    ("cet", 1.0),
    ("mez", 1.0),
    ("cest", 2.0),
    ("mesz", 2.0),
    ("eet", 2.0),
    ("eest", 3.0),
    ("jst", 9.0),
    ("edt", -4.0),
    ("est", -5.0),
    ("cdt", -5.0),
    ("cst", -6.0),
    ("mdt", -6.0),
    ("mst", -7.0),
    ("pdt", -7.0),
    ("pst", -8.0),
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag \
    mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi \
    dimanche lunes martes miércoles jueves viernes sábado domingo";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub date: Option<WrittenDate>,
    /// Seconds since midnight, as written.
    pub time: Option<f64>,
    /// Seconds east of UTC.
    pub offset: Option<f64>,
}

/// After a date, dots, dashes or nothing may part the fields too.
fn clock(text: &mut Scanner, is_dated: bool) -> Option<f64> {
    let hours = text.digits()?;
    let sixtieth = |value: u32| (value <= 60).then_some(f64::from(value));
    let mut mark = ':';
    let mut seconds = match hours.count {
        4 | 6 if is_dated => {
            let all = hours.value * if hours.count == 4 { 100 } else { 1 };
            HOUR * f64::from(all / 10_000)
                + MINUTE * sixtieth(all / 100 % 100)?
                + sixtieth(all % 100)?
        }
        _ => {
            mark = text.one_of(if is_dated { ":.-h时時" } else { ":h" })?;
            HOUR * f64::from(hours.value) + MINUTE * sixtieth(text.digits()?.value)?
        }
    };
    let third = text.attempt(|text| {
        text.one_of(":.-分")
            .filter(|&next| next == mark || next == '分')?;
        sixtieth(text.digits()?.value)
    });
    if third.is_some() || hours.count == 6 {
        seconds += third.unwrap_or(0.0) + text.one_of(".,:").map_or(0.0, |_| text.fraction());
    }
    text.one_of("分秒");
    Some(seconds)
}

/// As in `07:00:40`, `5:25 PM` and `下午 5:25`.
fn time_of_day(text: &mut Scanner, is_dated: bool) -> Option<f64> {
    text.attempt(|text| {
        let before = text.word_of(&["上午", "下午", "午前", "午後"]);
        text.skip(" ");
        let seconds = clock(text, is_dated)?;
        text.skip(" ");
        let dotted = |text: &mut Scanner| {
            let half = text.word_of(&["a", "p"])?;
            text.skip(".");
            text.word_of(&["m"])?;
            text.skip(".");
            Some(half)
        };
        let after = text.word_of(&["am", "pm"]).or_else(|| text.attempt(dotted));
        text.word_of(&["h", "hrs", "uhr"]);
        Some(match before.or(after) {
            Some(half) => seconds % NOON + NOON * (half % 2) as f64,
            None => seconds,
        })
    })
}

/// As in `Z`, `CEST`, `+02` and `UTC-05:00`.
fn offset(text: &mut Scanner) -> Option<f64> {
    text.skip(" (");
    let named = text.word_of(&ZONES.map(|(name, _)| name));
    let signed = text.attempt(|text| {
        let sign = if text.one_of("+-")? == '+' { 1.0 } else { -1.0 };
        let digits = text.digits()?;
        let (hours, minutes) = match text.one_of(":") {
            Some(_) => (digits.value, text.digits()?.value),
            None if digits.count > 2 => (digits.value / 100, digits.value % 100),
            None => (digits.value, 0),
        };
        let size = HOUR * f64::from(hours) + MINUTE * f64::from(minutes);
        (size <= MOST_OFFSET).then_some(sign * size)
    });
    text.skip(")");
    if signed.is_some() {
        // A name beside the figure only repeats it.
        text.word_of(&ZONES.map(|(name, _)| name));
    }
    signed.or(named.map(|index| HOUR * ZONES[index].1))
}

/// The day that a word names or shortens, counted from Monday as 0.
pub fn weekday(word: &str) -> Option<usize> {
    let word = (word.len() >= 2).then(|| word.to_lowercase())?;
    let index = WEEKDAYS.split(' ').position(|day| day.starts_with(&word))?;
    Some(index % 7)
}

fn dated(text: &mut Scanner) -> Option<WrittenDate> {
    WrittenDate::scan(text).or_else(|| {
        text.attempt(|text| {
            weekday(text.word())?;
            text.skip(".,");
            WrittenDate::scan(text)
        })
    })
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > MOST_BYTES {
            return None;
        }
        let text = narrowed(text);
        let mut text = Scanner(&text);
        let mut date = dated(&mut text);
        if date.is_some() {
            text.skip(",_:-T");
            text.word_of(&["at", "um"]);
        }
        let time = time_of_day(&mut text, date.is_some());
        let offset = time.and_then(|_| offset(&mut text));
        if date.is_none() && time.is_some() {
            text.skip(",");
            date = dated(&mut text);
        }
        let is_whole = text.0.is_empty() && (date.is_some() || time.is_some());
        is_whole.then_some(Self { date, time, offset })
    }

    pub fn has_date(self) -> bool {
        self.date.is_some()
    }

    /// Seconds from this to a later moment. Where day and month can be read either way, the nearer
    /// reading holds; an earlier time of day has passed midnight if that is within half a day.
    pub fn until(self, later: Self) -> Option<f64> {
        let universal = |moment: Self| Some(moment.time? - moment.offset.unwrap_or(0.0));
        let within_day = universal(later)? - universal(self)?;
        let between = |order| {
            let days = self
                .date?
                .read(order)?
                .duration_until(later.date?.read(order)?);
            Some(days.as_secs_f64())
        };
        let days = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .filter_map(between)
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
    fn one_moment_reads_alike_in_every_writing() {
        let origin = Moment::parse("2026-04-14 00:00").unwrap();
        for text in [
            "2026-04-14T15:04:05Z",
            "2026-04-14 17:04:05.000000 +0200 CEST",
            "14-APR-26 03.04.05.000000 PM",
            "14APR2026:15:04:05",
            "Tue Apr 14 15:04:05 2026",
            "Tuesday, April 14th, 2026 at 3:04:05\u{202f}pm",
            "Di., 14. April 2026 15:04:05 Uhr",
            "14 de abril de 2026, 3:04:05 p. m.",
            "mar. 14 avr. 2026 15:04:05",
            "2026年4月14日 下午3:04:05",
            "2026. 04. 14. 15:04:05",
            "20260414T150405",
            "2026-04-14-15.04.05,0",
            "15:04:05 14/04/2026",
            "Tue, 14 Apr 2026 10:04:05 GMT-0500",
        ] {
            let moment = Moment::parse(text).expect(text);
            assert!(moment.has_date(), "{text}");
            assert_eq!(origin.until(moment), Some(54_245.0), "{text}");
        }
    }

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
        for text in [
            "1.5",
            "1.2.3",
            "12-14",
            "2026-13-40",
            "1:x",
            "4 s",
            "Marking 10 20",
            "2 min 30",
        ] {
            assert_eq!(Moment::parse(text), None, "{text}");
        }
    }
}
