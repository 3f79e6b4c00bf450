//! What a log's stamps leave out: the year, or the half of the day.

use std::collections::BTreeSet;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::files::log::hints::{Dial, LogHints, Role};
use crate::files::log::rows::{Entries, LogEntry, Stamp};
use crate::files::log::table::{Column, Encoding, Log};
use crate::files::tables::cells::DateOrder;
use crate::files::tables::question::flag;
use crate::files::tables::{Doubt, Notes};
use crate::line::{DAY, HOUR, Shifts};

const NOON: f64 = 12.0 * HOUR;
/// On a clock of twelve hours, earlier times are those of the afternoon, unless a shift starts sooner.
const USUAL_MORNING: f64 = 6.0 * HOUR;
/// A row that is so much earlier than the one above it is out of order.
const STEP_BACK: f64 = 4.0 * HOUR;

fn stamps(entries: &mut Entries) -> impl Iterator<Item = &mut Stamp> {
    entries
        .all
        .iter_mut()
        .flat_map(|entry| [&mut entry.start, &mut entry.end])
        .flatten()
}

/// `matters` says that the weekdays count, or that other logs must line up with this one.
pub fn add_years(
    column: &Column,
    entries: &mut Entries,
    hints: &LogHints,
    matters: bool,
    notes: &mut Notes,
) {
    let dates =
        BTreeSet::from_iter(stamps(entries).filter_map(|it| it.date.filter(|it| it.is_yearless())));
    let months = |order| {
        dates
            .iter()
            .map(|it| Some(it.read(order)?.month()))
            .collect::<Option<BTreeSet<_>>>()
    };
    // The order of day and month is settled later. Until then, the one that spans fewer months will do.
    let orders = hints
        .dates
        .map_or(vec![DateOrder::DayFirst, DateOrder::MonthFirst], |it| {
            vec![it]
        });
    let Some((order, months)) = orders
        .into_iter()
        .filter_map(|it| Some((it, months(it)?)))
        .min_by_key(|it| it.1.len())
    else {
        return;
    };
    let month = |stamp: &Stamp| {
        Some(
            stamp
                .date
                .filter(|it| it.is_yearless())?
                .read(order)?
                .month(),
        )
    };
    let seen: [bool; 12] = std::array::from_fn(|at| months.contains(&(at as i8 + 1)));
    // The log starts after its longest run of empty months, so it may pass into a new year.
    let quiet_before = |&first: &usize| {
        (1..12)
            .take_while(|back| !seen[(first + 12 - back) % 12])
            .count()
    };
    let Some(first) = (0..12)
        .rev()
        .filter(|&it| seen[it])
        .max_by_key(quiet_before)
    else {
        return;
    };
    let (first, today) = (
        first as i8 + 1,
        TimeZone::UTC.to_datetime(Timestamp::now()).date(),
    );
    let year = hints
        .year
        .unwrap_or(today.year() - i16::from(first > today.month()));
    for stamp in stamps(entries) {
        if let Some(month) = month(stamp) {
            stamp.date = stamp
                .date
                .map(|date| date.in_year(year + i16::from(month < first)));
        }
    }
    if hints.year.is_none() {
        let text = format!(
            "the dates under {} have no year, and are taken to start in {year}",
            column.name()
        );
        notes.add(format!("{text}; --year gives another"));
        if matters {
            notes.doubt(
                Doubt::new(&column.handle, text, flag("year", &year.to_string()))
                    .or(flag("year", &(year - 1).to_string()), "with the right year"),
            );
        }
    }
}

/// Rows that are far earlier in their day than the row above.
fn steps_back(entries: &[LogEntry], time: impl Fn(f64) -> f64) -> usize {
    let steps_back = |pair: &&[LogEntry]| {
        let both = pair[0].start.zip(pair[1].start);
        both.is_some_and(|(above, own)| {
            above.date == own.date && time(own.seconds) + STEP_BACK < time(above.seconds)
        })
    };
    entries.windows(2).filter(steps_back).count()
}

/// Moves the afternoons of a clock of twelve hours to where they belong.
pub fn add_afternoons(log: &Log, entries: &mut Entries, hints: &LogHints, notes: &mut Notes) {
    let is_bare = |column: &&Column| {
        let has_half = |text: &str| {
            text.rsplit_once(':')
                .is_some_and(|(_, end)| end.contains(['m', 'M']))
                || text.contains('午')
        };
        matches!(column.encoding, Encoding::Written | Encoding::DottedClock)
            && column.share(has_half) == 0.0
    };
    let Some(column) = log.columns.get(Role::Start).filter(is_bare) else {
        return;
    };
    let fits_dial = stamps(entries)
        .all(|it| it.offset().is_none() && (HOUR..NOON + HOUR).contains(&it.seconds));
    if !fits_dial || hints.clock == Some(Dial::TwentyFour) {
        return;
    }
    let shifts = Shifts::together(&hints.shifts);
    let hours = || shifts.iter().flat_map(|it| &it.0).map(|shift| &shift.hours);
    let morning = hours()
        .map(|it| it.start)
        .reduce(f64::min)
        .filter(|it| (HOUR..NOON).contains(it))
        .map_or(USUAL_MORNING, |start| {
            (start - HOUR / 2.0).min(USUAL_MORNING + HOUR)
        });
    let of_day = |time: f64| if time < morning { time + NOON } else { time };
    let is_on_shift =
        |time: f64| hours().any(|it| it.contains(&time) || it.contains(&(time + DAY)));
    let [as_written, as_moved] = [
        steps_back(&entries.all, |it| it),
        steps_back(&entries.all, of_day),
    ];
    let suits_shifts =
        stamps(entries).any(|it| !is_on_shift(it.seconds) && is_on_shift(of_day(it.seconds)));
    if hints.clock.is_none() && as_moved >= as_written && !suits_shifts {
        return;
    }
    stamps(entries).for_each(|stamp| stamp.seconds = of_day(stamp.seconds));
    let text = format!(
        "the times under {} are read on a clock of twelve hours, so that 1:15 is in the afternoon",
        column.name()
    );
    notes.add(format!("{text}; --clock 24 reads them as written"));
    notes.spell_out(flag("clock", "12"));
    if hints.clock.is_none() && (as_moved > 0 || as_written < 2) {
        notes.doubt(
            Doubt::new(&column.handle, text, flag("clock", "12"))
                .or(flag("clock", "24"), "to read them as written"),
        );
    }
}
