//! The day from which a workbook counts its dates.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

use crate::line::DAY;

/// A date that is stored in days is good to a millisecond.
const TICKS_OF_A_DATE: f64 = 1e3;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Epoch {
    #[default]
    Of1900,
    Of1904,
}

impl Epoch {
    pub fn of(is_1904: bool) -> Self {
        if is_1904 { Self::Of1904 } else { Self::Of1900 }
    }

    pub(super) fn day_zero(self) -> Date {
        match self {
            Self::Of1900 => date(1899, 12, 30),
            Self::Of1904 => date(1904, 1, 1),
        }
    }

    fn since_zero(days: f64) -> SignedDuration {
        SignedDuration::from_millis((days * DAY * TICKS_OF_A_DATE).round() as i64)
    }

    pub fn seconds_since_1970(self, days: f64) -> f64 {
        let zero = self.day_zero().duration_since(date(1970, 1, 1));
        Self::since_zero(days).saturating_add(zero).as_secs_f64()
    }

    /// As in `2026-04-14 06:30:00`.
    pub(super) fn dated(self, days: f64) -> Option<String> {
        let midnight = self.day_zero().at(0, 0, 0, 0);
        let moment = midnight.checked_add(Self::since_zero(days)).ok()?;
        Some(if days.fract() == 0.0 {
            moment.date().to_string()
        } else {
            format!("{} {}", moment.date(), moment.time())
        })
    }
}
