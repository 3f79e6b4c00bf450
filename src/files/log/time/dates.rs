//! Whether a log writes the day or the month first, and its stamps as seconds since 1970.

use std::collections::{BTreeMap, BTreeSet};

use super::completing;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::rows::{Entries, LogEntry, Stamp, epoch};
use crate::files::log::table::{Column, Encoding, Log};
use crate::files::log::tally::Fate;
use crate::files::tables::Doubt;
use crate::files::tables::Notes;
use crate::files::tables::cells::{DateOrder, WrittenDate};
use crate::files::tables::question::{Asked, Question, flag};
use crate::line::{DAY, HOUR, Named};

/// Dates that are read the wrong way round lie at least this many days apart.
const LEAST_MONTH: f64 = 27.0;
/// A year is taken to come first only if the log is then this many times shorter.
const FAR_SHORTER: f64 = 20.0;

/// What a log says of when its rows were.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dating {
    Full,
    /// Times that follow each other, on no known day.
    Undated,
    DatesOnly,
    LengthsOnly,
}

fn midnight(date: WrittenDate, order: DateOrder) -> Option<f64> {
    Some(date.read(order)?.duration_since(epoch()).as_secs_f64())
}

fn stamps(entry: &LogEntry) -> impl Iterator<Item = Stamp> {
    [entry.start, entry.end].into_iter().flatten()
}

struct Dates<'a> {
    /// Each with the first row that has it.
    all: BTreeMap<WrittenDate, u32>,
    /// The dates of rows that pass from one to another.
    passages: BTreeSet<[WrittenDate; 2]>,
    column: &'a Column,
}

impl Dates<'_> {
    /// `None` if some date cannot be read so.
    fn days(&self, order: DateOrder) -> Option<f64> {
        let all: Vec<f64> = self
            .all
            .keys()
            .map(|&date| midnight(date, order))
            .collect::<Option<_>>()?;
        let first = all.iter().copied().fold(f64::MAX, f64::min);
        Some(
            all.iter()
                .map(|day| (day - first) / DAY)
                .fold(0.0, f64::max),
        )
    }

    fn longest_passage(&self, order: DateOrder) -> f64 {
        let days = |&[from, to]: &[WrittenDate; 2]| {
            Some((midnight(to, order)? - midnight(from, order)?).abs() / DAY)
        };
        self.passages.iter().filter_map(days).fold(0.0, f64::max)
    }

    fn refuse(&self, order: DateOrder) -> Question {
        let unread = self
            .all
            .iter()
            .filter(|(date, _)| date.read(order).is_none());
        let row = unread.map(|(_, &row)| row).min().unwrap_or(0);
        let reason = format!(
            "this date cannot be read {}, as the others are; write them all one way, as in 2026-04-14",
            order.name().replace('-', " ")
        );
        self.column.ask_at(row, reason)
    }

    fn ask(&self) -> Question {
        let differing = self
            .all
            .iter()
            .filter(|(date, _)| date.read(DateOrder::DayFirst) != date.read(DateOrder::MonthFirst));
        let first = differing.min_by_key(|(_, row)| **row);
        let row = first.map_or(0, |(_, &row)| row);
        let ask = self.column.ask_at(
            row,
            "no date in the log shows whether the day or the month comes first",
        );
        [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .fold(ask, |ask, order| {
                let date = first.and_then(|(date, _)| date.read(order));
                let date = date
                    .map(|date| date.strftime("%-d %B %Y").to_string())
                    .unwrap_or_default();
                ask.offer(flag("dates", order.name()), &format!("if this is {date}"))
            })
    }

    /// `is_continuous` says that the log goes on from each of its days into the next.
    fn order(&self, is_continuous: bool, matters: bool, notes: &mut Notes) -> Asked<DateOrder> {
        use DateOrder::*;
        let is_plain = |date: &WrittenDate| date.read(DayFirst) == date.read(MonthFirst);
        let [by_day, by_month, by_year] =
            [DayFirst, MonthFirst, YearFirst].map(|order| self.days(order));
        let shortest = by_day.into_iter().chain(by_month).fold(f64::MAX, f64::min);
        if shortest < f64::MAX && by_year.is_some_and(|days| FAR_SHORTER * days < shortest) {
            let text = "dates are read year first, since they then lie close together";
            notes.add(format!("{text}; --dates overrules that"));
            let doubt = Doubt::new(&self.column.handle, text, flag("dates", YearFirst.name()));
            notes.doubt(
                doubt
                    .or(flag("dates", DayFirst.name()), "if the day is first")
                    .or(flag("dates", MonthFirst.name()), "if the month is"),
            );
            return Ok(YearFirst);
        }
        let (by_day, by_month) = match (by_day, by_month) {
            (Some(by_day), Some(by_month)) if !self.all.keys().all(is_plain) => (by_day, by_month),
            (Some(_), _) => return Ok(DayFirst),
            (None, Some(_)) => return Ok(MonthFirst),
            (None, None) => {
                let unread = |order| {
                    self.all
                        .keys()
                        .filter(|date| date.read(order).is_none())
                        .count()
                };
                return Err(self.refuse(if unread(DayFirst) <= unread(MonthFirst) {
                    DayFirst
                } else {
                    MonthFirst
                }));
            }
        };
        let is_sound = |order, days| {
            self.longest_passage(order) < LEAST_MONTH && !(is_continuous && days >= LEAST_MONTH)
        };
        let (order, why) = match (is_sound(DayFirst, by_day), is_sound(MonthFirst, by_month)) {
            _ if self.all.keys().any(|date| date.is_dotted()) => return Ok(DayFirst),
            (true, false) => (DayFirst, "or the log would leap by a month"),
            (false, true) => (MonthFirst, "or the log would leap by a month"),
            (true, true) if !matters => (
                if by_month < by_day {
                    MonthFirst
                } else {
                    DayFirst
                },
                "and the other way would give the same line",
            ),
            _ => return Err(self.ask()),
        };
        notes.add(format!(
            "dates are read {}, {why}",
            order.name().replace('-', " ")
        ));
        Ok(order)
    }
}

/// With no dates, a machine's row that is far earlier in the day than its last begins a new day.
fn count_days(entries: &mut Entries) {
    let time = |entry: &LogEntry| stamps(entry).next().map_or(0.0, |stamp| stamp.seconds);
    let falling = entries
        .all
        .windows(2)
        .filter(|pair| time(&pair[1]) < time(&pair[0]));
    if 2 * falling.count() > entries.all.len() {
        entries.all.reverse();
    }
    let mut last = vec![f64::MIN; entries.names.len()];
    let mut day = vec![0.0; entries.names.len()];
    for entry in &mut entries.all {
        let name = entry.name as usize;
        if time(entry) < std::mem::replace(&mut last[name], time(entry)) - HOUR {
            day[name] += DAY;
            entries.tally.add(Fate::NextDay, entry.row);
        }
        for stamp in [&mut entry.start, &mut entry.end].into_iter().flatten() {
            stamp.seconds += day[name];
        }
    }
}

/// Leaves each stamp's `seconds` counted from the start of 1970, on the clock that was read.
/// `has_company` says that other logs are read with this one.
pub fn settle_dates(
    log: &Log,
    entries: &mut Entries,
    hints: &LogHints,
    has_company: bool,
    notes: &mut Notes,
) -> Asked<Dating> {
    let get = |role| log.columns.get(role);
    let time = get(Role::Start).or(get(Role::End));
    let Some(column) = get(Role::Date).or(time) else {
        return Ok(Dating::LengthsOnly);
    };
    let matters = has_company || !hints.shifts.is_empty();
    completing::add_years(column, entries, hints, matters, notes);
    completing::add_afternoons(log, entries, hints, notes);
    let mut dates = Dates {
        all: BTreeMap::new(),
        passages: BTreeSet::new(),
        column,
    };
    let mut last = None;
    for entry in &entries.all {
        let both = [entry.start, entry.end].map(|stamp| stamp?.date);
        if last.replace(both) != Some(both) {
            for date in both.into_iter().flatten() {
                dates.all.entry(date).or_insert(entry.row);
            }
            dates
                .passages
                .extend(both[0].zip(both[1]).map(<[_; 2]>::from));
        }
    }
    if dates.all.is_empty() {
        count_days(entries);
        return Ok(Dating::Undated);
    }
    let is_continuous =
        !log.columns.has_lengths() && log.columns.has(Role::State) || log.columns.follows_parts();
    let order = match hints.dates.or(log.date_order) {
        Some(order) => dates
            .days(order)
            .map(|_| order)
            .ok_or_else(|| dates.refuse(order))?,
        None => dates.order(is_continuous, matters, notes)?,
    };
    // An order that no date of this log shows must not be taken for the next.
    if matters
        && dates
            .all
            .keys()
            .any(|date| date.read(DateOrder::DayFirst) != date.read(DateOrder::MonthFirst))
    {
        notes.spell_out(flag("dates", order.name()));
    }
    entries.all.retain_mut(|entry| {
        let all = [&mut entry.start, &mut entry.end].into_iter().flatten();
        let days = all.map(|stamp| {
            stamp
                .date
                .and_then(|date| midnight(date, order))
                .map(|day| stamp.seconds += day)
        });
        let is_dated = days.fold(true, |all, day| all & day.is_some());
        if !is_dated {
            entries.tally.add(Fate::NoTime, entry.row);
        }
        is_dated
    });
    Ok(match time.map(|time| time.encoding) {
        None => Dating::DatesOnly,
        Some(Encoding::Elapsed(_)) => Dating::Undated,
        Some(_) => Dating::Full,
    })
}
