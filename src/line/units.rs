//! Units of time, and how figures are written in them.

use serde::Serialize;

use super::text::figure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum TimeUnit {
    #[serde(rename = "s")]
    Second,
    #[serde(rename = "min")]
    Minute,
    #[serde(rename = "h")]
    Hour,
}

impl TimeUnit {
    pub const NAMED: [(&'static str, Self); 3] = [
        ("s", Self::Second),
        ("min", Self::Minute),
        ("h", Self::Hour),
    ];

    pub fn seconds(self) -> f64 {
        match self {
            Self::Second => 1.0,
            Self::Minute => 60.0,
            Self::Hour => 3600.0,
        }
    }

    pub fn symbol(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// People count parts by the hour, whatever the unit of the file.
    pub fn rate_for_people(unit: Option<Self>, rate: f64) -> f64 {
        unit.map_or(rate, |unit| rate * 3600.0 / unit.seconds())
    }

    pub fn rate_label(unit: Option<Self>) -> &'static str {
        if unit.is_some() {
            "parts/h"
        } else {
            "parts/time"
        }
    }

    /// A rate as a bare figure, in the unit of [`Self::rate_label`].
    pub fn rate_figure(unit: Option<Self>, rate: f64) -> String {
        let rate = Self::rate_for_people(unit, rate);
        figure(rate, if unit.is_some() && rate < 1e3 { 4 } else { 5 })
    }

    /// A gain or a half width, in the same unit, for which two digits are enough.
    pub fn rate_difference(unit: Option<Self>, difference: f64) -> String {
        figure(Self::rate_for_people(unit, difference), 2)
    }

    pub fn show_rate(unit: Option<Self>, rate: f64) -> String {
        format!(
            "{} {}",
            Self::rate_figure(unit, rate),
            Self::rate_label(unit)
        )
    }

    /// A time in the unit that suits its size.
    pub fn show_time(unit: Option<Self>, time: f64) -> String {
        let Some(unit) = unit else {
            return figure(time, 4);
        };
        let seconds = time * unit.seconds();
        let suited = match seconds.abs() {
            ..120.0 => Self::Second,
            120.0..7200.0 => Self::Minute,
            _ => Self::Hour,
        };
        format!(
            "{} {}",
            figure(seconds / suited.seconds(), 3),
            suited.symbol()
        )
    }
}
