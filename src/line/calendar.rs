//! A line's shifts, days and weeks on its own hours, and a quota as it is read on them.

use super::money::Sum;
use super::period::{Demand, Period, Quota};
use super::quantity::{
    Decimal, Quantity, Scale, counts_things, narrowed, number, rate_period, split_number,
};
use super::text::{excerpt, plain, rounded};
use super::{DAY, HOUR, Invalid, Key, Line, Named, Values, WEEK, limits};

const EXAMPLE: &str = "write one such as 900/day, 450/shift, 4500/week or 450/8 h";
/// A period that ends within this share of a reading has not ended before it, whatever rounding did.
const ROUNDING: f64 = 1e-10;

/// The length that follows the slash in `450/8 h` or `60/h`.
fn length(text: &str, scale: Scale) -> Result<f64, String> {
    let seconds = rate_period(&format!("/{text}")).map(Quantity::Seconds);
    let given = seconds.map_or_else(|| Quantity::parse(text, Decimal::Unknown), Ok);
    let given = given.map_err(|_| format!("`{}` is no period; {EXAMPLE}", excerpt(text.trim())))?;
    if rate_period(&format!("/{}", split_number(text).1)) == Some(DAY) {
        return Err("several days may be working days or 24 hours each; give their working hours, as in 1800/32 h".into());
    }
    Key::Mean
        .checked(scale.time(given)?)
        .map_err(|it| it.reason)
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

    /// The `[demand]` table.
    pub(crate) fn read_demand(&self, values: &Values, scale: Scale) -> Result<Demand, Invalid> {
        let refused = |reason| Invalid::new(Key::Quota, reason);
        let text = values
            .text(Key::Quota)
            .ok_or_else(|| refused(format!("no quota is given; {EXAMPLE}")))?;
        Ok(Demand {
            service: values.number(Key::Service)?,
            ..self.read_quota(text, scale).map_err(refused)?
        })
    }

    /// A quota as it is typed, with the usual service.
    pub(crate) fn read_quota(&self, text: &str, scale: Scale) -> Result<Demand, String> {
        // Results write `1,000 a day` and `450 in 8 h`, so those are read too.
        let lower = [" a ", " an ", " in "]
            .iter()
            .fold(narrowed(text).to_lowercase(), |text, word| {
                text.replacen(word, "/", 1)
            });
        let (digits, rest) = split_number(&lower);
        let digits = &Sum {
            digits: digits.into(),
            multiplier: None,
        }
        .ungrouped();
        let parts = rest.split_once('/').or_else(|| rest.split_once("per "));
        let Some((_, per)) =
            parts.filter(|(counted, _)| !digits.is_empty() && counts_things(counted))
        else {
            return Err(format!(
                "`{}` is no count in a period; {EXAMPLE}",
                excerpt(text)
            ));
        };
        let quota = number(digits, Decimal::Unknown)?;
        if quota <= 0.0 {
            return Err(format!("a quota must be above 0; {EXAMPLE}"));
        }
        limits::QUOTA.check(quota as u64)?;
        let named = Quota::parse(&format!("{digits}{rest}")).transpose()?;
        let period = match named {
            Some(Quota { period, .. }) if !self.has_shifts() => {
                return Err(format!(
                    "the line has no `shifts`, so a {} has no length; give it those (H in the app), or give the hours that it runs, as in {digits}/16 h",
                    period.name()
                ));
            }
            Some(named) => quota / self.rate_for(named)?,
            None => length(per, scale)?,
        };
        Ok(Demand {
            quota,
            period: named
                .and_then(|it| self.time_in(it.period))
                .unwrap_or(period),
            named: named.map(|it| it.period),
            service: Values::default()
                .number(Key::Service)
                .map_err(|it| it.reason)?,
        })
    }
}

/// Periods that follow each other on the line's hours. A break in one shift makes it shorter than the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Periods {
    /// The line's hours at the start of each period of the first round, in order.
    starts: Vec<f64>,
    round: f64,
}

impl Periods {
    pub fn of(line: &Line, demand: Demand) -> Self {
        let Some((period, unit)) = demand.named.zip(line.unit) else {
            return Self {
                starts: vec![0.0],
                round: demand.period,
            };
        };
        let mut starts = Vec::from_iter(line.timetable.each_shift().iter().map(|it| it.start));
        starts.sort_unstable_by(f64::total_cmp);
        starts.dedup_by_key(|start| {
            (*start
                / match period {
                    Period::Shift => 1.0,
                    Period::Day => DAY,
                    Period::Week => WEEK,
                }) as u64
        });
        let reading = |moment: f64| line.hours.seconds_in(0.0..moment) / unit.seconds();
        Self {
            starts: starts.into_iter().map(reading).collect(),
            round: reading(WEEK),
        }
    }

    /// After so many, their lengths repeat.
    pub fn in_a_round(&self) -> usize {
        self.starts.len()
    }

    pub fn stretched(&self, factor: f64) -> Self {
        Self {
            starts: self.starts.iter().map(|start| start * factor).collect(),
            round: self.round * factor,
        }
    }

    /// The number of the period that holds a reading of the line's hours, and the reading at which that one ends.
    /// A period includes its end, since the line's hours stand still there until the next begins.
    pub fn at(&self, reading: f64) -> (u64, f64) {
        let early = (reading * (1.0 - ROUNDING)).max(0.0);
        let rounds = (early / self.round).floor();
        let begun = self
            .starts
            .partition_point(|&start| start < early - rounds * self.round);
        let next = self
            .starts
            .get(begun)
            .copied()
            .unwrap_or(self.round + self.starts[0]);
        (
            (rounds as u64)
                .saturating_mul(self.starts.len() as u64)
                .saturating_add(begun as u64),
            rounds * self.round + next,
        )
    }
}
