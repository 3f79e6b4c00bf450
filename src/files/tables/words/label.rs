//! What the first words of a row say of it.

use unicode_normalization::UnicodeNormalization;

use super::idea::Idea::*;
use super::unit::is_listed;
use super::wording::{Wording, words};

pub const PALLET_COUNTS: &str = "pallets palletcount noofpallets numberofpallets palletsinloop \
                                 palletsintheloop palletsinsystem carriers carriercount numberofcarriers";

/// What a summary row may give of the rows above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    Sum,
    Mean,
    Least,
    Greatest,
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// No station is called so: `Total`, `Takt time`.
    Summary {
        is_total: bool,
    },
    /// A station may be, if its time is too short to be a total: `Control de peso total`.
    TotalOfSomething,
    /// A station may be: `Count`, `Max`. Its value tells.
    Perhaps(Statistic),
    /// A figure of the whole line, if it stands apart from the stations: `Shift length`.
    Figure,
    Name,
}

impl Label {
    pub fn of(text: &str) -> Self {
        let wording = Wording::of(text);
        let words = words(text);
        let beside = [
            Time,
            Cycle,
            Line,
            Station,
            Work,
            Step,
            Standard,
            Task,
            Per,
            Part,
            StandardMinutes,
        ];
        let unknown = wording.unknown
            - words
                .iter()
                .filter(|word| ["grand", "sub", "all", "s", "sec"].contains(&word.as_str()))
                .count()
                .min(wording.unknown);
        let says = |ideas: &[_]| {
            unknown == 0
                && wording.has_any(ideas)
                && wording.knows_only(&[ideas, &beside, &[Least]].concat())
        };
        let ends_in_total = words
            .last()
            .is_some_and(|last| Wording::of(last).is_only(&[Total]));
        let is_subtotal = words
            .iter()
            .any(|word| ["subtotal", "zwischensumme"].contains(&word.as_str()));
        match () {
            () if says(&[Total]) || is_subtotal => Self::Summary { is_total: true },
            () if words.len() > 1 && is_listed(&words.concat(), PALLET_COUNTS) => {
                Self::Summary { is_total: false }
            }
            () if ends_in_total => Self::TotalOfSomething,
            () if says(&[Mean, Median, Spread, Variance, Variation, Takt, Demand]) => {
                Self::Summary { is_total: false }
            }
            () if wording.has(Demand) || wording.has(Takt) && wording.has(Time) => {
                Self::Summary { is_total: false }
            }
            () if wording.has(Total) => Self::Perhaps(Statistic::Sum),
            () if wording.has(Mean) => Self::Perhaps(Statistic::Mean),
            () if says(&[Greatest]) || words == ["bottleneck"] => {
                Self::Perhaps(Statistic::Greatest)
            }
            () if says(&[Least]) => Self::Perhaps(Statistic::Least),
            () if says(&[Count, Id]) => Self::Perhaps(Statistic::Count),
            () if wording.has(People) && words.len() == 2 && numbered(text).is_some() => Self::Name,
            () if text.ends_with(':')
                || wording.has_any(&[
                    Time,
                    Cycle,
                    Output,
                    Efficiency,
                    Period,
                    Availability,
                    Ideal,
                    People,
                ])
                || wording.is_only(&[Overhead, Physical, Per, Part, Capacity, Line])
                    && words.len() > 1 =>
            {
                Self::Figure
            }
            () => Self::Name,
        }
    }
}

/// What stays the same however a name is typed.
pub fn identity(name: &str) -> String {
    let name = name.trim_end_matches('.');
    // A log has a name in each of its rows, and a plain one needs no normalising.
    if name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.to_ascii_lowercase();
    }
    name.nfkc()
        .filter(|c| !c.is_whitespace())
        .flat_map(char::to_lowercase)
        .collect()
}

/// `Station 12` as its stem and its number.
pub fn numbered(name: &str) -> Option<(&str, u64)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem.trim_end(), name[stem.len()..].parse().ok()?))
}
