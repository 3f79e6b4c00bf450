//! The values that a key allows.

use std::ops::{Bound, RangeBounds};

use super::limits::{Limit, MAX_SCV, TIME_RANGE};

#[derive(Clone, Copy)]
pub enum Range {
    /// Whatever its kind can hold.
    Any,
    Time,
    Scv,
    UpTo(&'static Limit),
    /// The text says why 0 will not do.
    OneTo(&'static Limit, &'static str),
    Between {
        least: Bound<f64>,
        most: Bound<f64>,
        refusal: &'static str,
    },
}

impl Range {
    /// Gives the cause and the remedy for a value outside the range.
    pub fn check(self, value: f64) -> Result<(), String> {
        match self {
            Self::Any => Ok(()),
            Self::Time if TIME_RANGE.contains(&value) => Ok(()),
            Self::Time if value > 0.0 => Err(format!(
                "a time of {value:e} is outside {:e} to {:e}; check the value and its unit",
                TIME_RANGE.start(),
                TIME_RANGE.end()
            )),
            Self::Time => Err(format!(
                "a time of {value} is not possible; use a time above 0"
            )),
            Self::Scv if (0.0..=MAX_SCV).contains(&value) => Ok(()),
            Self::Scv => Err(format!(
                "an scv of {value} is out of range; use 0 (a fixed time) up to {MAX_SCV}"
            )),
            Self::OneTo(_, refusal) if value < 1.0 => Err(refusal.into()),
            Self::UpTo(limit) | Self::OneTo(limit, _) => limit.check(value as u64),
            Self::Between { least, most, .. } if (least, most).contains(&value) => Ok(()),
            Self::Between { refusal, .. } => Err(refusal.into()),
        }
    }
}
