//! A shift, a day and a week: the periods in which a plant counts its output.

use strum::{IntoStaticStr, VariantArray};

use super::quantity::{Decimal, Quantity, Scale, narrowed, number, rate_period, split_number};
use super::text::{plain, rounded};
use super::{DAY, HOUR, Line, Named};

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

impl Line {
    /// The seconds of each period of a week that has work in it, with its breaks left in. A shift
    /// belongs to the day on which it starts.
    fn lengths_of(&self, period: Period) -> Vec<f64> {
        let shifts = self.timetable.each_shift();
        let mut lengths = vec![0.0; shifts.len().max(7)];
        for (nth, shift) in shifts.iter().enumerate() {
            lengths[match period {
                Period::Shift => nth,
                Period::Day => (shift.start / DAY) as usize,
                Period::Week => 0,
            }] += shift.end - shift.start;
        }
        lengths.retain(|&length| length > 0.0);
        lengths
    }

    pub(crate) fn has_equal(&self, period: Period) -> bool {
        self.lengths_of(period)
            .windows(2)
            .all(|pair| pair[0] == pair[1])
    }

    /// The line's working time in an average period, in its unit of time. `None` without shifts.
    pub(crate) fn time_in(&self, period: Period) -> Option<f64> {
        let unit = self.unit.filter(|_| self.has_shifts())?;
        Some(self.hours.seconds() / unit.seconds() / self.lengths_of(period).len() as f64)
    }

    /// The throughput that makes a quota. Without shifts, a day has 24 running hours.
    pub(crate) fn rate_for(&self, Quota { parts, period }: Quota) -> Result<f64, String> {
        let name = period.name();
        let Some(time) = self.time_in(period) else {
            let scale = self.unit.map_or(Scale::Unitless, Scale::Declared);
            return match period {
                Period::Day => scale.rate(Quantity::PerSecond(parts / DAY)),
                _ => Err(format!(
                    "the line has no `shifts`, so a {name} has no length; add them at the top of the file, or give a rate such as 60/h"
                )),
            };
        };
        if self.has_equal(period) {
            return Ok(parts / time);
        }
        let lengths = self.lengths_of(period);
        let [shortest, longest] =
            [f64::min, f64::max].map(|pick| lengths.iter().copied().reduce(pick).unwrap_or(0.0));
        let week: f64 = lengths.iter().sum();
        let [of_longest, of_average] =
            [week / longest, lengths.len() as f64].map(|times| plain((parts * times).round()));
        Err(format!(
            "the line's {name}s last from {} to {} h, so which {name} is meant? Write {of_longest}/week for that pace in the longest, or {of_average}/week for so many in an average one",
            plain(rounded(shortest / HOUR, 3)),
            plain(rounded(longest / HOUR, 3))
        ))
    }
}
