//! A date as it is written, before it is known whether the day or the month comes first.

use jiff::civil::Date;
use strum::{IntoStaticStr, VariantArray};

use super::scanner::{Digits, Scanner};

/// Digits of a year that is written in full.
const YEAR_DIGITS: usize = 4;
/// A year of two digits is in this century.
const CENTURY: i16 = 2000;
/// A leap year, for a date that has no year of its own.
const ANY_YEAR: i16 = 2024;
const LEAST_LETTERS: usize = 3;
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio janeiro januari stycznia",
    "february februar février fevrier febrero febbraio fevereiro februari lutego",
    "march märz maerz mrz mars marzo março maart mrt marca",
    "april avril abril aprile kwietnia",
    "may mai mayo maggio maio mei maja",
    "june juni juin junio giugno junho czerwca",
    "july juli juillet julio luglio julho lipca",
    "august août aout agosto augustus sierpnia",
    "september septembre septiembre settembre setembro września",
    "october oktober octobre octubre ottobre outubro października",
    "november novembre noviembre novembro listopada",
    "december dezember décembre decembre diciembre dicembre dezembro grudnia",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[expect(clippy::enum_variant_names, reason = "they are the words of a flag")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    /// For a year of two digits.
    YearFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// The fields are the day and the month.
    Sure,
    /// With dots, which nobody writes with the month first.
    Dotted,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Year {
    Full,
    Short,
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WrittenDate {
    year: i16,
    fields: [i8; 2],
    form: Form,
    written: Year,
}

impl From<Date> for WrittenDate {
    fn from(date: Date) -> Self {
        Self {
            year: date.year(),
            fields: [date.day(), date.month()],
            form: Form::Sure,
            written: Year::Full,
        }
    }
}

fn month(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    let starts = |names: &&str| names.split(' ').any(|name| name.starts_with(&word));
    let index = MONTHS.iter().position(starts)?;
    (word.chars().count() >= LEAST_LETTERS).then_some(index as u32 + 1)
}

fn year(digits: Digits) -> Option<i16> {
    match digits.count {
        YEAR_DIGITS => digits.value.try_into().ok(),
        2 => Some(CENTURY + digits.value as i16),
        _ => None,
    }
}

impl WrittenDate {
    fn sure(year: i16, month: u32, day: u32) -> Option<Self> {
        let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?);
        date.ok().map(Self::from)
    }

    fn yearless(month: u32, day: u32) -> Option<Self> {
        Self::sure(ANY_YEAR, month, day).map(|date| Self {
            written: Year::Missing,
            ..date
        })
    }

    pub fn is_yearless(self) -> bool {
        self.written == Year::Missing
    }

    pub fn in_year(self, year: i16) -> Self {
        Self {
            year,
            written: Year::Full,
            ..self
        }
    }

    /// As in `20260414`.
    pub fn compact(digits: u32) -> Option<Self> {
        let year = i16::try_from(digits / 10_000).ok()?;
        Self::sure(year, digits / 100 % 100, digits % 100).filter(|_| (1970..2100).contains(&year))
    }

    fn in_figures(first: Digits, text: &mut Scanner) -> Option<Self> {
        let mark = text.one_of("-/.年")?;
        text.skip(" ");
        let second = text.digits()?;
        let has_second_mark = text
            .one_of("-/.月")
            .is_some_and(|next| next == mark || mark == '年');
        let is_apart = text.is_before(" ");
        text.skip(" ");
        let mut ahead = *text;
        let third = ahead.digits()?;
        // In `14.09. 09:00`, the third number is the hour.
        let (year, written) = if is_apart
            && third.count < YEAR_DIGITS
            && first.count < YEAR_DIGITS
            && ahead.is_before(":")
        {
            (ANY_YEAR, Year::Missing)
        } else if !has_second_mark {
            return None;
        } else {
            *text = ahead;
            if first.count == YEAR_DIGITS {
                text.one_of("日.");
                return Self::sure(year(first)?, second.value, third.value);
            }
            (
                year(third)?,
                if third.count < YEAR_DIGITS {
                    Year::Short
                } else {
                    Year::Full
                },
            )
        };
        let date = Self {
            year,
            written,
            fields: [first.value.try_into().ok()?, second.value.try_into().ok()?],
            form: if mark == '.' {
                Form::Dotted
            } else {
                Form::Open
            },
        };
        date.likeliest().map(|_| date)
    }

    /// As in `14-Apr-26`, `14th April 2026` and `14 de abril de 2026`.
    fn before_a_name(first: Digits, text: &mut Scanner) -> Option<Self> {
        let joint = |text: &mut Scanner| {
            text.skip(" -/.,");
            text.word_of(&["de", "of"]);
            text.skip(" ");
        };
        text.word_of(&["st", "nd", "rd", "th"]);
        joint(text);
        let month = month(text.word())?;
        joint(text);
        let mut ahead = *text;
        let last = ahead.digits()?;
        if last.count < YEAR_DIGITS && ahead.0.starts_with(':') && ahead.0.matches(':').count() <= 2
        {
            return Self::yearless(month, first.value);
        }
        *text = ahead;
        match first.count {
            YEAR_DIGITS => Self::sure(year(first)?, month, last.value),
            _ => Self::sure(year(last)?, month, first.value),
        }
    }

    /// As in `Apr 14, 2026`. The year may also end the text, after the time.
    fn after_a_name(text: &mut Scanner) -> Option<Self> {
        let month = month(text.word())?;
        text.skip(" -/.");
        let day = text.digits()?;
        text.word_of(&["st", "nd", "rd", "th"]);
        text.skip(" -/,");
        let mut ahead = *text;
        let next = ahead.digits()?;
        if next.count < YEAR_DIGITS && ahead.one_of(":").is_some() {
            let year =
                text.attempt(|text| year(text.last_digits().filter(|it| it.count == YEAR_DIGITS)?));
            return year.map_or_else(
                || Self::yearless(month, day.value),
                |year| Self::sure(year, month, day.value),
            );
        }
        *text = ahead;
        Self::sure(year(next)?, month, day.value)
    }

    pub(super) fn scan(text: &mut Scanner) -> Option<Self> {
        text.attempt(|text| {
            let Some(first) = text.digits() else {
                return Self::after_a_name(text);
            };
            if first.count == 2 * YEAR_DIGITS && text.is_before("T _") {
                return Self::compact(first.value);
            }
            text.attempt(|text| Self::in_figures(first, text))
                .or_else(|| Self::before_a_name(first, text))
        })
    }

    pub fn read(self, order: DateOrder) -> Option<Date> {
        let [first, second] = self.fields;
        match (self.form, order) {
            (Form::Sure, _) | (_, DateOrder::DayFirst) => Date::new(self.year, second, first),
            (_, DateOrder::MonthFirst) => Date::new(self.year, first, second),
            (_, DateOrder::YearFirst) => {
                let is_short = self.written == Year::Short;
                let day = (self.year - CENTURY).try_into().ok().filter(|_| is_short)?;
                Date::new(CENTURY + i16::from(first), second, day)
            }
        }
        .ok()
    }

    pub fn likeliest(self) -> Option<Date> {
        self.read(DateOrder::DayFirst)
            .or(self.read(DateOrder::MonthFirst))
    }

    pub fn is_dotted(self) -> bool {
        self.form == Form::Dotted
    }
}
