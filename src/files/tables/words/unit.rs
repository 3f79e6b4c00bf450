//! The unit of a column, as its heading, a row under that or a title gives it.

use super::idea::Idea;
use super::wording::{Wording, words};
use crate::line::quantity::{rate_period, split_number, time_unit_seconds, unit_seconds};
use crate::line::text::rounded;
use crate::line::{DAY, HOUR, MINUTE};

/// The time measurement unit of MTM is a hundred-thousandth of an hour.
const TMU: f64 = HOUR / 1e5;
const CENTIMINUTE: f64 = MINUTE / 100.0;
const THINGS: &str = "part parts piece pieces pc pcs pce unit units item items job jobs bottles \
    cases cans cartons boxes packs boards p u n 1 stk st stuck teile pz pzs pza pzas piezas uds \
    unidades pcas pecas un und pezzi szt sztuk stuks ks kusu adet шт 件 个 個 台";
const PHYSICAL: &str = "c f k degc degf rh g kg t lb mm cm km m2 m3 l ml bar mbar psi pa kpa mpa v \
    kw kwh w nm db rpm eur usd";

pub fn is_listed(word: &str, spaced_list: &str) -> bool {
    spaced_list.split(' ').any(|listed| listed == word)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// This many seconds.
    Time(f64),
    /// A clock time whose first field is of this many seconds: h:mm or m:ss.
    Clock(f64),
    /// Parts in this many seconds.
    Rate(f64),
    /// Parts in a day, a shift or a week, whose working hours are not known.
    PerPeriod,
    Percent,
}

/// As in `/8 h`, which says how long a working day is.
fn counted_period(text: &str) -> Option<f64> {
    let (things, period) = text.rsplit_once('/')?;
    let (count, unit) = split_number(period);
    let count = count.parse::<f64>().ok().filter(|count| *count > 0.0)?;
    Some(count * unit_seconds(unit).filter(|_| unit_seconds(things).is_none())?)
}

/// The seconds for one part, in a unit such as `min/100 pcs` or `h/1000`.
fn for_many(text: &str) -> Option<f64> {
    let (time, parts) = text.split_once('/').or_else(|| text.split_once(" per "))?;
    let (count, things) = split_number(parts.trim());
    let count = count.parse::<f64>().ok().filter(|count| *count >= 1.0)?;
    Some(
        unit_seconds(time.trim())
            .filter(|_| things.trim().is_empty() || Unit::counts_parts(things))?
            / count,
    )
}

impl Unit {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text
            .trim_matches(|c: char| c.is_whitespace() || "()[]（）".contains(c))
            .to_lowercase();
        let text = ["in ", "en ", "em ", "w ", "v ", "i "]
            .iter()
            .find_map(|word| text.strip_prefix(word))
            .unwrap_or(&text)
            .trim_end_matches("^2")
            .trim_end_matches('²');
        let is_period = |word: &str| {
            let wording = Wording::of(word);
            wording.is_only(&[Idea::Period])
                || is_listed(
                    word.trim(),
                    "shift schicht turno poste équipe zmiana zmianę směna ploeg skift vardiya 班 直",
                )
        };
        let period = text.rsplit_once('/').or_else(|| text.rsplit_once("per "));
        let rate = rate_period(text.strip_prefix('1').unwrap_or(text)).or(counted_period(text));
        Some(match text {
            "%" | "％" | "pct" | "percent" | "percentage" => Self::Percent,
            "h:mm" | "hh:mm" | "h:min" => Self::Clock(HOUR),
            "m:ss" | "mm:ss" | "min:s" | "min:sec" | "min:sek" => Self::Clock(MINUTE),
            "h:mm:ss" | "hh:mm:ss" => Self::Time(1.0),
            "tmu" => Self::Time(TMU),
            "cmin" | "centiminutes" => Self::Time(CENTIMINUTE),
            _ if rate.is_some_and(|period| period != DAY || text.contains("24")) => {
                Self::Rate(rate?)
            }
            _ if period.is_some_and(|(counted, period)| {
                unit_seconds(counted).is_none() && (rate.is_some() || is_period(period))
            }) =>
            {
                Self::PerPeriod
            }
            _ => Self::Time(time_unit_seconds(text).or_else(|| for_many(text))?),
        })
    }

    /// Seconds in a bare number of this unit, if it is one of time.
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Time(seconds) | Self::Clock(seconds @ HOUR) => Some(seconds),
            Self::Clock(_) => Some(1.0),
            Self::Rate(_) | Self::PerPeriod | Self::Percent => None,
        }
    }

    pub fn is_rate(self) -> bool {
        matches!(self, Self::Rate(_) | Self::PerPeriod)
    }

    /// As `--column` takes it.
    pub fn symbol(self) -> String {
        let time = |seconds: f64| match seconds {
            1.0 => "s".into(),
            1e-3 => "ms".into(),
            MINUTE => "min".into(),
            HOUR => "h".into(),
            TMU => "TMU".into(),
            CENTIMINUTE => "cmin".into(),
            _ => format!("{} h", seconds / HOUR),
        };
        match self {
            Self::Time(DAY) => "d".into(),
            Self::Time(seconds) if time(seconds).contains(' ') => {
                format!("h/{}", rounded(HOUR / seconds, 9))
            }
            Self::Time(seconds) => time(seconds),
            Self::Clock(HOUR) => "h:mm".into(),
            Self::Clock(_) => "m:ss".into(),
            Self::Rate(seconds) => format!("parts/{}", time(seconds)),
            Self::PerPeriod => "parts/day".into(),
            Self::Percent => "%".into(),
        }
    }

    /// The unit in a title such as `Time study (seconds)` or `All times in min`, and not in
    /// `Shift of 8 hours`.
    pub fn in_title(title: &str) -> Option<Self> {
        let joints = [" in ", " are ", " en ", " em ", " w ", " v ", " i "];
        let title = joints.iter().fold(title.to_lowercase(), |title, joint| {
            title.replace(joint, "(")
        });
        let pieces = title
            .split(|c| "()[],;:-=\u{2013}\u{2014}（）：，".contains(c))
            .skip(1);
        let is_unit = |piece: &&str| !matches!(piece.trim(), "m" | "d" | "day");
        let mut units = pieces.filter(is_unit).filter_map(unit_seconds);
        units
            .next()
            .filter(|first| units.all(|other| other == *first))
            .map(Self::Time)
    }

    /// Whether a word counts parts, as `pcs` does.
    pub fn counts_parts(text: &str) -> bool {
        words(text)
            .first()
            .is_some_and(|first| is_listed(first, THINGS) || is_listed(first, "uph pph jph"))
    }

    /// Whether a text is a unit of something else than time, such as `°C` or `kg`.
    pub fn is_physical(text: &str) -> bool {
        text.contains(['°', '℃', '€', '$', '£', '¥'])
            || matches!(words(text).as_slice(), [word] if is_listed(word, PHYSICAL))
    }
}
