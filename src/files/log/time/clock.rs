//! The plant's clock against universal time, with its changes to and from summer time.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::spans::Interval;
use crate::files::log::hints::LogHints;
use crate::files::log::rows::{LogEntry, Stamp};
use crate::files::tables::Notes;
use crate::files::tables::question::flag;
use crate::files::tables::{Doubt, confirming};
use crate::line::{DAY, HOUR, MINUTE};

/// Between them, these change their clocks at the hours at which most plants do.
const USUAL_ZONES: [&str; 5] = [
    "Europe/Berlin",
    "America/New_York",
    "Europe/London",
    "Europe/Helsinki",
    "Australia/Sydney",
];
/// A row that spans the skipped hour is a sign of it only if it starts and ends this near.
const NEAR: f64 = 4.0 * HOUR;
/// Rows out of order by less than this are no sign of an hour that came twice.
const LEAST_STEP_BACK: f64 = 5.0 * MINUTE;

#[derive(Clone, Copy, Debug)]
struct Change {
    at: f64,
    /// Seconds east of UTC.
    before: f64,
    after: f64,
}

impl Change {
    /// The times on the wall that were skipped, or came twice.
    fn hour(self) -> Interval {
        self.at + self.before.min(self.after)..self.at + self.before.max(self.after)
    }

    fn is_back(self) -> bool {
        self.after < self.before
    }
}

#[derive(Clone, Debug, Default)]
pub struct Clock {
    first: f64,
    changes: Vec<Change>,
}

fn timestamp(seconds: f64) -> Timestamp {
    Timestamp::from_second(seconds as i64).unwrap_or_default()
}

fn zone_name(zone: &TimeZone) -> &str {
    zone.iana_name().unwrap_or("this machine's zone")
}

fn doubt_of_zone(zone: &TimeZone, text: String) -> Doubt {
    Doubt::new(
        "zone",
        text,
        zone.iana_name()
            .map_or(confirming("zone"), |name| flag("zone", name)),
    )
}

/// Stamps with no offset, in a log's own order.
#[derive(Clone, Copy)]
struct Walls<'a>(&'a [&'a [LogEntry]]);

impl Walls<'_> {
    fn of(stamp: Option<Stamp>) -> Option<f64> {
        stamp
            .filter(|stamp| stamp.offset().is_none())
            .map(|stamp| stamp.seconds)
    }

    fn all(self) -> impl Iterator<Item = f64> {
        let entries = self.0.iter().copied().flatten();
        entries
            .flat_map(|entry| [entry.start, entry.end])
            .filter_map(Self::of)
    }

    fn rows(self) -> impl Iterator<Item = (Interval, u32)> {
        let entries = self.0.iter().copied().flatten();
        entries.filter_map(|entry| Some((Self::of(entry.start)?..Self::of(entry.end)?, entry.row)))
    }

    fn rule_out(self, change: Change) -> bool {
        let hour = change.hour();
        !change.is_back() && self.all().any(|time| hour.start < time && time < hour.end)
    }

    fn show(self, change: Change) -> bool {
        let hour = change.hour();
        if change.is_back() {
            let steps_back = |entries: &&[LogEntry]| {
                let starts = entries.iter().filter_map(|entry| Self::of(entry.start));
                let starts: Vec<f64> = starts
                    .filter(|start| (start - hour.start).abs() < NEAR)
                    .collect();
                let is_rising = starts.first() < starts.last();
                let mut against = starts.windows(2).filter(|pair| {
                    (pair[0] < pair[1]) != is_rising && (pair[0] - pair[1]).abs() > LEAST_STEP_BACK
                });
                against
                    .next()
                    .is_some_and(|pair| pair.iter().all(|time| hour.contains(time)))
                    && against.next().is_none()
            };
            return self.0.iter().any(steps_back);
        }
        let is_before = |time: f64| (hour.start - NEAR..=hour.start).contains(&time);
        let is_after = |time: f64| (hour.end..hour.end + NEAR).contains(&time);
        match self.rows().next() {
            Some(_) => self
                .rows()
                .any(|(row, _)| is_before(row.start) && is_after(row.end)),
            None => self.all().any(is_before) && self.all().any(is_after),
        }
    }
}

impl Clock {
    fn of_zone(zone: &TimeZone, during: &Interval) -> Self {
        let from = timestamp(during.start - DAY);
        let first = f64::from(zone.to_offset(from).seconds());
        let mut before = first;
        let changes = zone.following(from).map(|change| {
            let after = f64::from(change.offset().seconds());
            Change {
                at: change.timestamp().as_second() as f64,
                before: std::mem::replace(&mut before, after),
                after,
            }
        });
        let changes = changes
            .take_while(|change| change.at < during.end + DAY)
            .collect();
        Self { first, changes }
    }

    /// Each change is taken to lie midway between the stamps that show it.
    fn of_offsets(stamps: impl Iterator<Item = Stamp>) -> Self {
        let mut seen: Vec<[f64; 2]> = stamps
            .filter_map(|stamp| Some([stamp.seconds - stamp.offset()?, stamp.offset()?]))
            .collect();
        seen.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let changes = seen
            .windows(2)
            .filter(|pair| pair[0][1] != pair[1][1])
            .map(|pair| Change {
                at: pair[0][0].midpoint(pair[1][0]),
                before: pair[0][1],
                after: pair[1][1],
            });
        Self {
            first: seen.first().map_or(0.0, |first| first[1]),
            changes: changes.collect(),
        }
    }

    /// The zone whose changes the times on the wall bear out.
    fn of_walls(walls: Walls, during: &Interval, own: &TimeZone, notes: &mut Notes) -> Self {
        let usual = USUAL_ZONES
            .iter()
            .filter_map(|name| TimeZone::get(name).ok());
        let mut doubt = None;
        for (index, zone) in [own.clone()].into_iter().chain(usual).enumerate() {
            let clock = Self::of_zone(&zone, during);
            let changes = || {
                clock.changes.iter().copied().filter(|change| {
                    during.start < change.hour().end && change.hour().start < during.end
                })
            };
            if changes().any(|change| walls.rule_out(change)) {
                continue;
            }
            if let Some(change) = changes().find(|&change| index == 0 || walls.show(change)) {
                notes.add(format!(
                    "the clocks are taken to change on {}, as in {}; --zone NAME gives the plant's \
                     zone, and --zone UTC says that they do not",
                    Self::default().date(change.hour().start),
                    zone_name(&zone)
                ));
                let text = format!(
                    "the clocks are taken to change on {}, as in {}",
                    Self::default().date(change.hour().start),
                    zone_name(&zone)
                );
                // Between two shifts, the change moves nothing that is counted.
                if changes().any(|change| {
                    walls
                        .all()
                        .any(|time| (time - change.hour().start).abs() < NEAR)
                }) {
                    notes.doubt(
                        doubt_of_zone(&zone, text).or(flag("zone", "UTC"), "if they do not change"),
                    );
                }
                return clock;
            }
            let is_across = |row: &Interval| {
                changes()
                    .any(|change| row.start < change.hour().end && change.hour().start < row.end)
            };
            let across = walls
                .rows()
                .find(|(row, _)| row.end - row.start < DAY && is_across(row));
            doubt = doubt.or(across.map(|(_, row)| (row, zone)));
        }
        if let Some((row, zone)) = doubt {
            notes.add(format!(
                "row {} spans an hour in which some countries change their clocks, and is read as \
                 written; {} would allow for that",
                row + 1,
                flag("zone", zone_name(&zone))
            ));
        }
        Self::default()
    }

    /// For logs whose rows have dates and times of day.
    pub fn of(logs: &[&[LogEntry]], hints: &LogHints, notes: &mut Notes) -> Self {
        let stamps = || {
            logs.iter()
                .copied()
                .flatten()
                .flat_map(|entry| [entry.start, entry.end])
                .flatten()
        };
        let times = || stamps().map(|stamp| stamp.seconds);
        let during = times().fold(f64::MAX, f64::min)..times().fold(f64::MIN, f64::max);
        if during.start > during.end {
            return Self::default();
        }
        if let Some(zone) = &hints.zone {
            return Self::of_zone(zone, &during);
        }
        if stamps().any(|stamp| stamp.offset().is_some_and(|offset| offset != 0.0)) {
            // Unix times beside local ones say nothing of the plant's offset.
            let is_local = |entries: &&&[LogEntry]| {
                entries.iter().any(|entry| {
                    entry
                        .start
                        .and_then(Stamp::offset)
                        .is_some_and(|offset| offset != 0.0)
                })
            };
            let local = logs.iter().filter(is_local).copied().flatten();
            return Self::of_offsets(local.flat_map(|entry| [entry.start, entry.end]).flatten());
        }
        // The tests must read alike wherever they run.
        let own = if cfg!(test) {
            TimeZone::UTC
        } else {
            TimeZone::try_system().unwrap_or(TimeZone::UTC)
        };
        if stamps().all(|stamp| stamp.offset().is_none()) {
            return Self::of_walls(Walls(logs), &during, &own, notes);
        }
        if !hints.shifts.is_empty() || stamps().any(|stamp| stamp.offset().is_none()) {
            notes.add(format!(
                "the log's times are universal, and the plant's clock is taken to be that of {}; \
                 --zone NAME gives another",
                zone_name(&own)
            ));
            let text = format!(
                "the log's times are universal, and the plant's clock is taken to be that of {}",
                zone_name(&own)
            );
            notes.doubt(doubt_of_zone(&own, text).or(
                flag("zone", "NAME"),
                "for the plant's own, such as Europe/Berlin",
            ));
        }
        Self::of_zone(&own, &during)
    }

    /// A zone in which all of this time on the wall came twice.
    pub fn zone_repeating(walls: Interval) -> Option<&'static str> {
        let repeats = |name: &&str| {
            let changes = TimeZone::get(name).map(|zone| Self::of_zone(&zone, &walls).changes);
            let holds = |change: &Change| {
                change.is_back()
                    && change.hour().contains(&walls.start)
                    && change.hour().contains(&walls.end)
            };
            changes.is_ok_and(|changes| changes.iter().any(holds))
        };
        USUAL_ZONES.into_iter().find(repeats)
    }

    fn offset_after(&self, changes: usize) -> f64 {
        self.changes[..changes]
            .last()
            .map_or(self.first, |change| change.after)
    }

    /// A time on the wall that came twice is the first, unless `is_later`.
    pub fn universal(&self, wall: f64, is_later: bool) -> f64 {
        let has_passed = |change: &Change| {
            let hour = change.hour();
            wall >= if is_later && change.is_back() {
                hour.start
            } else {
                hour.end
            }
        };
        wall - self.offset_after(self.changes.partition_point(has_passed))
    }

    pub fn instant(&self, stamp: Stamp, is_later: bool) -> f64 {
        match stamp.offset() {
            Some(offset) => stamp.seconds - offset,
            None => self.universal(stamp.seconds, is_later),
        }
    }

    pub fn wall(&self, instant: f64) -> f64 {
        instant + self.offset_after(self.changes.partition_point(|change| change.at <= instant))
    }

    fn shown(&self, instant: f64, format: &str) -> String {
        timestamp(self.wall(instant)).strftime(format).to_string()
    }

    pub fn date(&self, instant: f64) -> String {
        self.shown(instant, "%Y-%m-%d")
    }

    pub fn moment(&self, instant: f64) -> String {
        self.shown(instant, "%Y-%m-%d %H:%M")
    }
}
