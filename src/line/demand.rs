//! The quota that a plant must make in each period, and the periods themselves.

use super::period::{Period, Quota};
use super::quantity::{
    Decimal, Quantity, Scale, counts_things, narrowed, number, rate_period, split_number,
};
use super::text::excerpt;
use super::{DAY, Invalid, Key, Line, Named, Values, WEEK, limits};

const EXAMPLE: &str = "write one such as 900/day, 450/shift, 4500/week or 450/8 h";
/// A period that ends within this share of a reading has not ended before it, whatever rounding did.
const ROUNDING: f64 = 1e-10;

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

impl Demand {
    pub fn from_values(values: &Values, line: &Line, scale: Scale) -> Result<Self, Invalid> {
        let refused = |reason| Invalid::new(Key::Quota, reason);
        let text = values
            .text(Key::Quota)
            .ok_or_else(|| refused(format!("no quota is given; {EXAMPLE}")))?;
        Ok(Self {
            service: values.number(Key::Service)?,
            ..Self::parse(text, line, scale).map_err(refused)?
        })
    }

    /// A quota as it is typed, with the usual service.
    pub fn parse(text: &str, line: &Line, scale: Scale) -> Result<Self, String> {
        let lower = narrowed(text).to_lowercase();
        let (digits, rest) = split_number(&lower);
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
        let named = Quota::parse(text).transpose()?;
        let period = match named {
            Some(Quota { period, .. }) if !line.has_shifts() => {
                return Err(format!(
                    "the line has no `shifts`, so a {} has no length; add them at the top of the file, or give the hours that it runs, as in {digits}/16 h",
                    period.name()
                ));
            }
            Some(named) => quota / line.rate_for(named)?,
            None => length(per, scale)?,
        };
        Ok(Self {
            quota,
            period: named
                .and_then(|it| line.time_in(it.period))
                .unwrap_or(period),
            named: named.map(|it| it.period),
            service: Values::default()
                .number(Key::Service)
                .map_err(|it| it.reason)?,
        })
    }

    /// The throughput that makes the quota on average.
    pub fn rate(self) -> f64 {
        self.quota / self.period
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Study;

    fn line(top: &str) -> Line {
        Study::parse(&format!(
            "time_unit = 'h'\n{top}\nstation = [{{ mean = 0.01, scv = 1 }}]"
        ))
        .unwrap()
        .line
    }

    fn demand(text: &str, line: &Line) -> Result<Demand, String> {
        Demand::parse(text, line, Scale::Declared(line.unit.unwrap()))
    }

    #[test]
    fn a_quota_is_read_in_each_of_its_forms() {
        let line = line("shifts = 'Mon-Fri 06:00-14:00, 14:00-22:00'");
        for (text, quota, hours) in [
            ("900/day", 900.0, 16.0),
            ("450 parts per shift", 450.0, 8.0),
            ("4 500/week", 4500.0, 80.0),
            ("450/8 h", 450.0, 8.0),
            ("60/h", 60.0, 1.0),
            ("90 / 1 h 30 min", 90.0, 1.5),
            ("100/2", 100.0, 2.0),
        ] {
            let read = demand(text, &line).unwrap();
            assert_eq!(
                (read.quota, read.period, read.service),
                (quota, hours, 0.95),
                "{text}"
            );
        }
        for (text, cause) in [
            ("900", "no count in a period"),
            ("0/day", "above 0"),
            ("9k/day", "no count in a period"),
            ("900/fortnight", "is no period"),
            ("900/0 h", "a time of 0"),
            ("900/2 days", "working hours"),
            ("1e12/day", "past the limit"),
        ] {
            assert!(demand(text, &line).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn each_shift_keeps_its_own_length_and_its_own_end() {
        let line = line("shifts = 'Mon-Fri 06:00-14:00, 14:00-22:00'\nbreaks = ['18:00-19:00']");
        let periods = Periods::of(&line, demand("450/shift", &line).unwrap());
        let found = [0.1, 8.0, 8.1, 15.0, 15.1, 75.0, 75.1].map(|hours| periods.at(hours));
        assert_eq!(
            found,
            [
                (1, 8.0),
                (1, 8.0),
                (2, 15.0),
                (2, 15.0),
                (3, 23.0),
                (10, 75.0),
                (11, 83.0)
            ]
        );
    }

    #[test]
    fn a_night_shift_belongs_to_the_day_on_which_it_starts() {
        let line = line("shifts = 'Mon-Sun 14:00-22:00, 22:00-06:00'");
        let periods = Periods::of(&line, demand("900/day", &line).unwrap());
        // The week opens with the last six hours of Sunday's night shift.
        assert_eq!(
            [5.0, 7.0, 21.0].map(|hours| periods.at(hours)),
            [(0, 6.0), (1, 22.0), (1, 22.0)]
        );
    }
}
