//! Numbers, times, rates and shares as people type them: `45s`, `1,5 min`, `70/h`, `96 %`,
//! `0:01:30`.

use std::borrow::Cow;

use super::text::excerpt;
use super::{DAY, HOUR, MINUTE, TimeUnit};

/// Which mark separates decimals, where that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Bare(f64),
    Seconds(f64),
    PerSecond(f64),
    Percent(f64),
}

/// Seconds in the unit of time that a word names.
pub fn unit_seconds(word: &str) -> Option<f64> {
    Some(
        match word.trim().trim_end_matches('.').to_lowercase().as_str() {
            "ms" | "msec" | "millisecond" | "milliseconds" => 1e-3,
            "s" | "sec" | "secs" | "second" | "seconds" | "sek" | "sekunden" | "seg"
            | "secondes" | "seconde" | "segundo" | "segundos" | "secondi" | "sekunde"
            | "sekund" | "sekundy" | "sekunder" | "sekundach" | "sekundách" | "seconden" | "sn"
            | "saniye" | "с" | "сек" | "秒" | "초" => 1.0,
            "m" | "min" | "mins" | "minute" | "minutes" | "minuten" | "minutos" | "minuto"
            | "mn" | "minuti" | "minut" | "minuty" | "minuter" | "minutach" | "minutách" | "dk"
            | "dak" | "dakika" | "мин" | "分" | "分钟" | "分鐘" | "분" => MINUTE,
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunde" | "stunden" | "horas"
            | "heures" | "heure" | "hora" | "ora" | "ore" | "uur" | "uren" | "godz" | "godzinę"
            | "godziny" | "hod" | "hodinu" | "tim" | "timme" | "timmar" | "saat" | "ч" | "час"
            | "小时" | "小時" | "時" => HOUR,
            "d" | "day" | "days" => DAY,
            _ => return None,
        },
    )
}

/// Seconds in the period of a rate's unit, such as `/h`, `parts per minute` or `uph`.
pub fn rate_period(unit: &str) -> Option<f64> {
    let unit = unit.trim().to_lowercase();
    if matches!(unit.as_str(), "pph" | "uph" | "jph") {
        return Some(HOUR);
    }
    if unit == "bpm" {
        return Some(MINUTE);
    }
    let (counted, period) = unit.rsplit_once('/').or_else(|| unit.rsplit_once("per "))?;
    unit_seconds(period).filter(|_| counts_things(counted))
}

/// Whether the words between a rate's number and its period only say what is counted, as `parts` does.
pub(super) fn counts_things(words: &str) -> bool {
    const MULTIPLES: [&str; 8] = [
        "k",
        "thousand",
        "thousands",
        "hundred",
        "million",
        "millions",
        "mio",
        "dozen",
    ];
    let is_multiple = |word: &str| MULTIPLES.contains(&word) || word == "per";
    unit_seconds(words).is_none()
        && !words.contains(|c: char| c.is_ascii_digit() || c == '/')
        && !words.split_whitespace().any(is_multiple)
}

/// Whether a text is a rate by the day, such as `900/day`. That day has 24 running hours.
pub fn is_daily_rate(text: &str) -> bool {
    rate_period(split_number(&narrowed(text)).1) == Some(DAY)
}

/// Seconds in a time's unit, which may say what it is per: `s`, `min/part`.
pub fn time_unit_seconds(unit: &str) -> Option<f64> {
    match unit.split_once('/').or_else(|| unit.split_once(" per ")) {
        Some((time, thing))
            if unit_seconds(thing).is_none() && !thing.contains(|c: char| c.is_ascii_digit()) =>
        {
            unit_seconds(time)
        }
        Some(_) => None,
        None => unit_seconds(unit),
    }
}

fn is_group_mark(c: char) -> bool {
    matches!(c, ' ' | '\'' | '\u{2019}' | '\u{a0}' | '\u{202f}')
}

/// Whether the digits stand in threes, as in `12,500`.
pub fn could_be_grouped(digits: &str, is_mark: impl Fn(char) -> bool) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(is_mark);
    let numeric = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| {
        (1..=3).contains(&first.len()) && !first.starts_with('0') && numeric(first)
    }) && groups.all(|group| group.len() == 3 && numeric(group))
}

pub fn number(text: &str, decimal: Decimal) -> Result<f64, String> {
    let text = text.trim();
    let unreadable = || {
        format!(
            "`{}` is not a number; write one such as 12 or 1.5",
            excerpt(text)
        )
    };
    let marks = |mark| text.matches(mark).count();
    let grouped_by = |mark| could_be_grouped(text, |c| c == mark);
    let point = match (marks('.'), marks(',')) {
        (0, 0) if !text.contains(is_group_mark) => '.',
        (1, 0) if decimal == Decimal::Comma && grouped_by('.') => ',',
        (0 | 1, 0) | (0, 2..) => '.',
        (0, 1) if grouped_by(',') && decimal == Decimal::Point => '.',
        (0, 1) if grouped_by(',') && decimal == Decimal::Unknown => {
            let large = text.replace(',', "");
            let small = text.replace(',', ".");
            return Err(format!(
                "`{text}` can be read two ways; write {large} or {small}"
            ));
        }
        (0, 1) | (_, 0) => ',',
        _ if text.rfind('.') > text.rfind(',') => '.',
        _ => ',',
    };
    let is_mark = |c: char| is_group_mark(c) || (matches!(c, '.' | ',') && c != point);
    let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
    let parsed = if whole.contains(is_mark) {
        if !could_be_grouped(whole, is_mark) {
            return Err(unreadable());
        }
        format!("{}.{fraction}", whole.replace(is_mark, "")).parse::<f64>()
    } else if point == ',' {
        text.replace(',', ".").parse()
    } else {
        text.parse()
    };
    parsed
        .ok()
        .filter(|value| value.is_finite())
        .ok_or_else(unreadable)
}

/// Splits `1,5 min` into `1,5` and `min`.
pub fn split_number(text: &str) -> (&str, &str) {
    let text = text.trim();
    let digit_follows = |at: usize| {
        text[at + 1..]
            .trim_start_matches(['-', '+'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let in_number = |(at, c): (usize, char)| match c {
        '0'..='9' | '.' | ',' => true,
        '-' | '+' => at == 0 || text[..at].ends_with(['e', 'E']),
        'e' | 'E' => at > 0 && digit_follows(at),
        _ => is_group_mark(c),
    };
    let end = text
        .char_indices()
        .find(|&found| !in_number(found))
        .map_or(text.len(), |(at, _)| at);
    (text[..end].trim_end(), &text[end..])
}

fn clock(text: &str, decimal: Decimal) -> Result<f64, String> {
    let fields: Result<Vec<f64>, _> = text
        .split(':')
        .map(|field| number(field, decimal))
        .collect();
    let sixtieth = |value: f64| (0.0..60.0).contains(&value);
    match fields.as_deref() {
        _ if text.starts_with('-') => Err(format!(
            "`{}` is negative; use a time above 0",
            excerpt(text)
        )),
        Ok(&[minutes, seconds]) if sixtieth(seconds) => Ok(MINUTE * minutes + seconds),
        Ok(&[hours, minutes, seconds]) if sixtieth(minutes) && sixtieth(seconds) => {
            Ok(HOUR * hours + MINUTE * minutes + seconds)
        }
        _ => Err(format!(
            "`{}` is not a clock time; write h:mm:ss, or a time such as 90 s",
            excerpt(text)
        )),
    }
}

/// Times in several units, such as `1 h 30 min`.
fn compound_seconds(mut text: &str, decimal: Decimal) -> Option<f64> {
    let mut seconds = 0.0;
    while !text.is_empty() {
        let (digits, rest) = split_number(text);
        let (unit, rest) = rest.split_at(
            rest.find(|c: char| c.is_ascii_digit())
                .unwrap_or(rest.len()),
        );
        seconds += number(digits, decimal).ok().filter(|part| *part >= 0.0)? * unit_seconds(unit)?;
        text = rest;
    }
    Some(seconds)
}

/// East Asian keyboards type wide forms of the ASCII characters.
pub fn narrowed(text: &str) -> Cow<'_, str> {
    let narrow = |c: char| {
        ('！'..='～')
            .contains(&c)
            .then(|| char::from((u32::from(c) - 0xfee0) as u8))
    };
    if text.is_ascii() || text.chars().all(|c| narrow(c).is_none()) {
        return text.into();
    }
    text.chars().map(|c| narrow(c).unwrap_or(c)).collect()
}

impl Quantity {
    pub fn parse(text: &str, decimal: Decimal) -> Result<Self, String> {
        let text = &*narrowed(text.trim());
        if text.contains(':') {
            return clock(text, decimal).map(Self::Seconds);
        }
        let (digits, unit) = split_number(text);
        let value = number(if digits.is_empty() { text } else { digits }, decimal)?;
        if unit.is_empty() {
            Ok(Self::Bare(value))
        } else if unit == "%" {
            Ok(Self::Percent(value))
        } else if let Some(seconds) = time_unit_seconds(unit) {
            Ok(Self::Seconds(value * seconds))
        } else if let Some(period) = rate_period(unit) {
            Ok(Self::PerSecond(value / period))
        } else {
            compound_seconds(text, decimal)
                .map(Self::Seconds)
                .ok_or_else(|| {
                    format!(
                        "`{}` is not a unit; use s, min or h, as in 45 s or 80/h",
                        excerpt(unit)
                    )
                })
        }
    }

    /// The number, whatever its unit.
    pub fn size(self) -> f64 {
        let (Self::Bare(size) | Self::Seconds(size) | Self::PerSecond(size) | Self::Percent(size)) =
            self;
        size
    }

    /// Another number in the same unit.
    pub fn map(mut self, change: impl FnOnce(f64) -> f64) -> Self {
        let (Self::Bare(size) | Self::Seconds(size) | Self::PerSecond(size) | Self::Percent(size)) =
            &mut self;
        *size = change(*size);
        self
    }

    pub fn has_time_unit(self) -> bool {
        matches!(self, Self::Seconds(_) | Self::PerSecond(_))
    }

    pub fn bare(self) -> Result<f64, String> {
        match self {
            Self::Bare(value) => Ok(value),
            _ => Err("this value takes no unit; write a plain number".into()),
        }
    }

    /// A plain number, or a percentage as a fraction.
    pub fn ratio(self) -> Result<f64, String> {
        match self {
            Self::Percent(value) => Ok(value / 100.0),
            _ => self.bare(),
        }
    }

    pub fn share(self) -> Result<f64, String> {
        match self.ratio()? {
            share if (0.0..=1.0).contains(&share) => Ok(share),
            share if self == Self::Bare(share) && (1.0..=100.0).contains(&share) => Err(format!(
                "{share} is more than the whole; write {share}% or {}",
                share / 100.0
            )),
            _ => Err("a share lies between 0 and 100%; write one such as 96% or 0.96".into()),
        }
    }

    pub fn count(self) -> Result<u64, String> {
        match self.bare()? {
            value if value >= 0.0 && value.fract() == 0.0 => Ok(value as u64),
            value => Err(format!(
                "{value} is not a count; use a whole number, 0 or more"
            )),
        }
    }
}

/// How a study reads times and rates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Unitless,
    /// Bare numbers are in this unit.
    Declared(TimeUnit),
    /// Values carry their own units, so a bare number has no meaning. Results are in seconds.
    Spelled,
}

impl Scale {
    pub fn unit(self) -> Option<TimeUnit> {
        match self {
            Self::Unitless => None,
            Self::Declared(unit) => Some(unit),
            Self::Spelled => Some(TimeUnit::Second),
        }
    }

    fn unit_seconds(self) -> Result<f64, String> {
        let unitless =
            "this value has a unit but the line has none; drop the unit, or set time_unit";
        self.unit()
            .map(TimeUnit::seconds)
            .ok_or_else(|| unitless.into())
    }

    fn bare(self, value: f64, example_unit: &str) -> Result<f64, String> {
        if self == Self::Spelled && value != 0.0 {
            return Err(format!(
                "{value} has no unit but other values do; write \"{value}{example_unit}\", or set \
                 time_unit"
            ));
        }
        Ok(value)
    }

    pub fn time(self, quantity: Quantity) -> Result<f64, String> {
        match quantity {
            Quantity::Bare(value) => self.bare(value, " s"),
            Quantity::Seconds(seconds) => Ok(seconds / self.unit_seconds()?),
            _ => Err("a time is wanted here; write one such as 45 s".into()),
        }
    }

    pub fn rate(self, quantity: Quantity) -> Result<f64, String> {
        let rate = match quantity {
            Quantity::Bare(value) => self.bare(value, "/h")?,
            Quantity::PerSecond(rate) => rate * self.unit_seconds()?,
            _ => return Err("a rate is wanted here; write one such as 80/h".into()),
        };
        if rate > 0.0 {
            Ok(rate)
        } else {
            Err("a rate must be above 0; write one such as 80/h".into())
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn reads_what_people_type() {
        for (text, wanted) in [
            ("45s", Quantity::Seconds(45.0)),
            ("1,5 min", Quantity::Seconds(90.0)),
            ("1h 30min", Quantity::Seconds(5400.0)),
            ("0:01:30", Quantity::Seconds(90.0)),
            ("1:30", Quantity::Seconds(90.0)),
            ("2 Min/part", Quantity::Seconds(120.0)),
            ("96\u{a0}%", Quantity::Percent(96.0)),
            ("1800 parts per hour", Quantity::PerSecond(0.5)),
            ("30/min", Quantity::PerSecond(0.5)),
            ("1.234,5", Quantity::Bare(1234.5)),
            ("1,234.5", Quantity::Bare(1234.5)),
            ("1 234", Quantity::Bare(1234.0)),
            ("0,125", Quantity::Bare(0.125)),
            ("1e-3", Quantity::Bare(0.001)),
            ("４２．５秒", Quantity::Seconds(42.5)),
        ] {
            assert_eq!(
                Quantity::parse(text, Decimal::Unknown),
                Ok(wanted),
                "{text}"
            );
        }
    }

    #[test]
    fn a_comma_before_three_digits_needs_a_known_decimal_mark() {
        assert!(
            number("1,500", Decimal::Unknown)
                .unwrap_err()
                .contains("1500 or 1.500")
        );
        assert_eq!(number("1,500", Decimal::Point), Ok(1500.0));
        assert_eq!(number("1,500", Decimal::Comma), Ok(1.5));
        assert_eq!(number("1.500", Decimal::Comma), Ok(1500.0));
    }

    #[test]
    fn refuses_what_is_no_quantity() {
        for text in [
            "", "nan", "inf", "1e999", "4 5", "1,2,3", "1.2.3", "5 kg", "1:75", "40-50", "-0:30",
            "s",
        ] {
            assert!(Quantity::parse(text, Decimal::Unknown).is_err(), "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn no_text_panics_or_reads_as_nan(text in "[0-9.,:eE+ %/hms\u{a0}分-]{0,12}|\\PC{0,12}") {
            for decimal in [Decimal::Point, Decimal::Comma, Decimal::Unknown] {
                if let Ok(Quantity::Bare(value) | Quantity::Seconds(value)) = Quantity::parse(&text, decimal) {
                    prop_assert!(!value.is_nan());
                }
            }
        }
    }
}
