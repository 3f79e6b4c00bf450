//! A shift, a day and a week: the periods in which a plant counts its output, and what it must make in one.

use strum::{IntoStaticStr, VariantArray};

use super::DAY;
use super::quantity::{Decimal, narrowed, number, rate_period, split_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Period {
    Shift,
    Day,
    Week,
}

/// So many parts in a period, as in `450/shift`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quota {
    pub parts: f64,
    pub period: Period,
}

impl Quota {
    /// `None` for a text that counts by no such period.
    pub fn parse(text: &str) -> Option<Result<Self, String>> {
        let text = narrowed(text);
        let (digits, unit) = split_number(&text);
        let unit = unit.trim().to_lowercase();
        let (counted, word) = unit.rsplit_once('/').or_else(|| unit.rsplit_once("per "))?;
        let period = match word.trim() {
            _ if !super::quantity::counts_things(counted) => return None,
            "shift" => Period::Shift,
            "week" | "wk" => Period::Week,
            _ if rate_period(&unit) == Some(DAY) => Period::Day,
            _ => return None,
        };
        Some(
            number(digits, Decimal::Unknown).and_then(|parts| match parts > 0.0 {
                true => Ok(Self { parts, period }),
                false => Err("a rate must be above 0; write one such as 80/h".into()),
            }),
        )
    }
}

/// The `[demand]` table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    /// Good parts in each period.
    pub quota: f64,
    /// A period's mean length in the line's hours, and in its unit of time.
    pub period: f64,
    /// `None` for a period that was given as a length of time.
    pub named: Option<Period>,
    /// The share of periods in which the finished stock must ship the quota.
    pub service: f64,
}

impl Demand {
    /// The throughput that makes the quota on average.
    pub fn rate(self) -> f64 {
        self.quota / self.period
    }
}
