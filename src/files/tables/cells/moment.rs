//! Dates and times of day, in the ways that programs and people write them.

use jiff::Timestamp;
use jiff::civil::{Date, date};
use jiff::tz::{Offset, TimeZone};

use super::date::{DateOrder, WrittenDate};
use super::literal::Literal;
use super::scanner::Scanner;
use super::weekday::Weekdays;
use crate::line::quantity::narrowed;
use crate::line::{DAY, HOUR, MINUTE};

const NOON: f64 = 12.0 * HOUR;
/// No longer text is a moment.
const MOST_BYTES: usize = 96;
/// No place is further from UTC.
const MOST_OFFSET: f64 = 15.0 * HOUR;
/// Those of Access, Excel, SQL Server, Java and .NET.
const DAYS_ZERO: [Date; 5] = [
    date(1899, 12, 30),
    date(1899, 12, 31),
    date(1900, 1, 1),
    date(1970, 1, 1),
    date(1, 1, 1),
];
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub date: Option<WrittenDate>,
    /// Seconds since midnight, as written.
    pub time: Option<f64>,
    /// Seconds east of UTC.
    pub offset: Option<f64>,
    pub weekday: Option<Weekdays>,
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

/// As in `Tue,`, `mar.`, `(火)` and `terça-feira,`.
fn weekday(text: &mut Scanner) -> Option<Weekdays> {
    // Most stamps have none, and a long log has millions of them.
    if text
        .0
        .trim_start_matches([' ', 'T'])
        .starts_with(|c: char| c.is_ascii_digit())
    {
        return None;
    }
    text.attempt(|text| {
        text.skip("(");
        let days = Weekdays::named(text.word())?;
        text.0 = text.0.strip_prefix("-feira").unwrap_or(text.0);
        text.skip(".,)");
        Some(days)
    })
}

/// A first word is a weekday if a whole date follows, since `mar.` may be Tuesday as well as March.
fn dated(text: &mut Scanner) -> Option<(WrittenDate, Option<Weekdays>)> {
    let after_weekday = text.attempt(|text| {
        let days = weekday(text)?;
        Some((WrittenDate::scan(text)?, Some(days)))
    });
    after_weekday.or_else(|| Some((WrittenDate::scan(text)?, weekday(text))))
}

/// The offset that a zone such as `Europe/Berlin` has at a moment.
fn offset_in(zone: &str, date: WrittenDate, seconds: f64) -> Option<f64> {
    let zone = zone.trim_matches(['[', ']', ' ']);
    let zone = zone.contains('/').then(|| TimeZone::get(zone).ok())??;
    let day = date
        .likeliest()
        .filter(|&day| date.read(DateOrder::MonthFirst).is_none_or(|it| it == day))?;
    let since = jiff::SignedDuration::try_from_secs_f64(seconds).ok()?;
    let moment = day
        .at(0, 0, 0, 0)
        .checked_add(since)
        .ok()?
        .to_zoned_datetime(zone)
        .ok()?;
    Some(moment.offset().seconds().into())
}

/// .NET writes `/Date(1776179045000+0200)/` in JSON. The count is universal, whatever follows it.
fn of_json(text: &str) -> Option<Moment> {
    let inside = text
        .trim_matches(['/', '\\'])
        .strip_prefix("Date(")?
        .strip_suffix(')')?;
    let (count, zone) = inside.split_at(inside.find(['+', '-']).unwrap_or(inside.len()));
    let east = offset(&mut Scanner(zone)).unwrap_or(0.0);
    let instant = Timestamp::from_millisecond(count.parse().ok()?).ok()?;
    let wall = Offset::from_seconds(east as i32).ok()?.to_datetime(instant);
    Some(Moment {
        date: Some(wall.date().into()),
        time: Some(wall.duration_since(wall.start_of_day()).as_secs_f64()),
        offset: Some(east),
        weekday: None,
    })
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > MOST_BYTES {
            return None;
        }
        match Literal::parse(text) {
            Some(Literal::Duration(_)) => None,
            Some(Literal::PlcMoment(value)) => {
                let century = if value.find('-') == Some(2) { "20" } else { "" };
                Self::scan(&format!("{century}{}", value.replace('_', "")))
            }
            Some(Literal::Moment(value)) => Self::scan(value),
            None => Self::scan(&narrowed(text))
                .or_else(|| of_json(text))
                .or_else(|| Self::before_a_zone(text)),
        }
    }

    /// As in `Tue Apr 14 17:04:05 2026 CEST`, where the year stands between the time and its zone.
    fn before_a_zone(text: &str) -> Option<Self> {
        let (rest, zone) = text.rsplit_once(' ')?;
        let mut zone = Scanner(zone);
        let offset = Some(offset(&mut zone).filter(|_| zone.0.is_empty())?);
        let moment = Self::scan(rest).filter(|it| it.time.is_some() && it.offset.is_none())?;
        Some(Self { offset, ..moment })
    }

    fn scan(text: &str) -> Option<Self> {
        let mut text = Scanner(text);
        let mut day = dated(&mut text);
        if day.is_some() {
            text.skip(",_:-T");
            text.word_of(&["at", "um", "à"]);
        }
        let time = time_of_day(&mut text, day.is_some());
        let mut offset = time.and_then(|_| offset(&mut text));
        if day.is_none() && time.is_some() {
            text.skip(",");
            day = dated(&mut text);
        }
        let (date, weekday) = (day.map(|day| day.0), day.and_then(|day| day.1));
        // JavaScript and Java repeat the offset as a name in brackets.
        let is_repeated = offset.is_some() && text.is_before("([") && text.0.ends_with([')', ']']);
        if !text.0.is_empty() && !is_repeated {
            let in_zone = offset_in(text.0, date?, time?)?;
            offset = offset.or(Some(in_zone));
        }
        (date.is_some() || time.is_some()).then_some(Self {
            date,
            time,
            offset,
            weekday,
        })
    }

    /// Whether its date is one that databases give to a bare time, as in `1899-12-30 06:30:00`.
    pub fn is_on_day_zero(self) -> bool {
        let day = self.date.and_then(WrittenDate::likeliest);
        self.time.is_some() && day.is_some_and(|day| DAYS_ZERO.contains(&day))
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
            "mar. 14/04/2026 15:04:05",
            "mar 14-04-26 15:04:05",
            "martedì 14 aprile 2026 15:04:05",
            "terça-feira, 14 de abril de 2026 15:04:05",
            "2026/04/14(火) 15:04:05",
            "DT#2026-04-14-15:04:05",
            "dt#26-4-14-15:4:5.000",
            "DATE_AND_TIME#2026-04-14-15:04:05",
            "LDT#2026-04-14-15:04:05.000_000_000",
            "DTL#2026-04-14-15:04:05",
            "14-APR-26 05.04.05.000000000 PM EUROPE/BERLIN",
            "14-APR-26 05.04.05.000000 PM +02:00",
            "Apr 14 2026  3:04:05:000PM",
            "2026-04-14 17:04:05.0000000 +02:00",
            "2026-04-14 17:04:05+02",
            "Tue Apr 14 17:04:05 2026 CEST",
            "Tue Apr 14 17:04:05 CEST 2026",
            "Tue Apr 14 2026 17:04:05 GMT+0200 (Central European Summer Time)",
            "2026-04-14T17:04:05+02:00[Europe/Berlin]",
            "/Date(1776179045000)/",
            "\\/Date(1776179045000+0200)\\/",
            "TIMESTAMP '2026-04-14 15:04:05'",
            "{ts '2026-04-14 15:04:05'}",
            "#4/14/2026 3:04:05 PM#",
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
            ("TOD#23:59:00", "LTIME_OF_DAY#0:0:30.5", 90.5),
            ("Mar 14 2026 06:00", "Mar. 15, 2026 06:00", 86_400.0),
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
            "T#5m30s",
            "D#5",
            "2026-04-14 06:00 Nowhere/Atlantis",
        ] {
            assert_eq!(Moment::parse(text), None, "{text}");
        }
    }
}
