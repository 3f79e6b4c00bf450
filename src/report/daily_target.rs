//! A target that was given by the day. The line is taken to run all 24 hours of it.

use super::numbers::show_rate;
use crate::line::text::{plain, rounded};
use crate::line::{DAY, HOUR, Line, TimeUnit};
use crate::optimize::Goal;

/// Enough to give back the number that was typed.
const DIGITS: usize = 9;
/// Two shifts, as an example of a shorter day.
const SHORTER_DAY: f64 = 16.0 * HOUR;

#[derive(Clone, Copy)]
pub struct DailyTarget {
    /// In a unit of the line's time.
    rate: f64,
    unit: TimeUnit,
}

impl DailyTarget {
    pub const HOURS: u32 = (DAY / HOUR) as u32;

    pub fn of(line: &Line, goal: &Goal) -> Option<Self> {
        Some(Self {
            rate: goal.target.filter(|_| goal.is_target_daily)?,
            unit: line.unit?,
        })
    }

    /// As in `900 in 24 running hours`.
    pub fn in_words(self) -> String {
        format!("{} in {} running hours", self.parts(), Self::HOURS)
    }

    pub fn briefly(self) -> String {
        format!("{} in {} h", self.parts(), Self::HOURS)
    }

    fn parts(self) -> String {
        plain(rounded(self.rate * DAY / self.unit.seconds(), DIGITS))
    }

    /// How it is read, and what to write for a shorter day.
    pub fn note(self) -> String {
        let shown = |rate| show_rate(Some(self.unit), rate);
        format!(
            "a day is {} running hours, so the target is {}; for a shorter day give it by the \
             hour, such as {} for {} hours",
            Self::HOURS,
            shown(self.rate),
            shown(self.rate * DAY / SHORTER_DAY),
            SHORTER_DAY / HOUR
        )
    }
}
