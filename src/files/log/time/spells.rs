//! Each row as a stretch of universal time.

use super::clock::Clock;
use super::lengths::{agrees, settle_lengths};
use super::spans::Interval;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::rows::{Entries, Length, LogEntry, Stamp};
use crate::files::log::table::{Column, Log};
use crate::files::log::tally::Fate;
use crate::files::tables::Notes;
use crate::files::tables::cells::Address;
use crate::files::tables::question::{Asked, Question, flag};
use crate::line::{DAY, HOUR, MINUTE};

/// An end before its start has passed midnight if that makes a shorter row.
const LONGEST_OVER_MIDNIGHT: f64 = 12.0 * HOUR;
/// A shorter pause is a break.
pub const LEAST_NIGHT: f64 = 4.0 * HOUR;
/// The steps of the clocks that logs are kept by.
const TICKS: [f64; 5] = [MINUTE, 1.0, 0.1, 0.01, 0.001];
/// What a time since 1970 may be off by as a float.
const ROUNDING: f64 = 1e-5;
/// If this share of the rows ends before it starts, the two columns are the other way round.
const MOST: f64 = 0.8;
/// No log is longer.
const LONGEST: f64 = 1e4 * DAY;

#[derive(Clone, Copy, Debug)]
pub struct Spell {
    pub start: f64,
    /// The start, where it is open.
    pub end: f64,
    pub is_open: bool,
    pub part: u64,
    pub quantity: f32,
    pub row: u32,
    pub name: u32,
    pub label: u32,
}

impl Spell {
    pub fn interval(&self) -> Interval {
        self.start..self.end
    }

    pub fn length(&self) -> f64 {
        self.end - self.start
    }
}

/// The coarsest step that all these times are multiples of.
pub fn tick_of(times: impl Iterator<Item = f64> + Clone) -> f64 {
    let divides = |tick: &f64| {
        times
            .clone()
            .all(|time| (time - (time / tick).round() * tick).abs() < ROUNDING)
    };
    TICKS.into_iter().find(divides).unwrap_or(ROUNDING)
}

/// `Stop time` may be when the machine stopped, and `Start time` when it ran again.
fn turn_round(log: &Log, entries: &mut Entries, notes: &mut Notes) {
    let Some((start, end)) = log.columns.get(Role::Start).zip(log.columns.get(Role::End)) else {
        return;
    };
    let lengths = || {
        entries
            .all
            .iter()
            .filter_map(LogEntry::on_the_wall)
            .filter(|&length| length != 0.0)
    };
    let backward = lengths()
        .filter(|&length| length < 0.0 && length + DAY >= LONGEST_OVER_MIDNIGHT || length < -DAY)
        .count();
    if !start.is_told
        && !end.is_told
        && backward > 1
        && backward as f64 >= MOST * lengths().count() as f64
    {
        notes.add(format!(
            "{} comes before {}, so it is read as the start",
            end.name(),
            start.name()
        ));
        for entry in &mut entries.all {
            std::mem::swap(&mut entry.start, &mut entry.end);
        }
    }
}

fn ask_about(column: &Column, row: u32, reason: &str) -> Question {
    let at = Address { row, ..column.at };
    column
        .ask_at(row, reason)
        .offer(flag("cell", &format!("{at}=VALUE")), "to correct it")
        .offer(
            flag("skip-row", &(row + 1).to_string()),
            "to leave the row out",
        )
}

/// For each entry, whether it starts in the second of two hours that the clock shows alike. Within
/// them, a machine's rows go forward until the clock is put back.
fn second_passes(entries: &Entries, clock: &Clock) -> Vec<bool> {
    let start = |entry: &LogEntry| entry.start.map_or(0.0, |stamp| stamp.seconds);
    let mut order: Vec<usize> = (0..entries.all.len()).collect();
    if entries.all.first().map(start) > entries.all.last().map(start) {
        order.reverse();
    }
    let mut is_later = vec![false; order.len()];
    let mut reached = vec![f64::MIN; entries.names.len()];
    for index in order {
        let entry = &entries.all[index];
        let Some(stamp) = entry.start else { continue };
        let [first, second] = [false, true].map(|is_later| clock.instant(stamp, is_later));
        if first != second {
            let reached = &mut reached[entry.name as usize];
            is_later[index] = first < *reached && *reached - first < 2.0 * HOUR;
            let ends_early = entry.on_the_wall().is_some_and(|length| length < 0.0);
            *reached = if is_later[index] || ends_early {
                second
            } else {
                first
            };
        }
    }
    is_later
}

struct Timer<'a> {
    clock: &'a Clock,
    tick: f64,
    has_shifts: bool,
}

impl Timer<'_> {
    /// The seconds from a row's start to its end, which may be negative.
    fn between(
        &self,
        [from, to]: [Stamp; 2],
        start: f64,
        length: Option<f64>,
    ) -> (f64, Option<Fate>) {
        let clock = self.clock;
        let mut between = clock.instant(to, false) - start;
        if between < 0.0 {
            between = clock.instant(to, true) - start;
        }
        // A time of day alone cannot say how many midnights have passed, and a duration can.
        let is_same_day = (from.seconds / DAY).floor() == (to.seconds / DAY).floor();
        let by_duration = length.filter(|_| is_same_day).and_then(|length| {
            let days = ((length - between) / DAY).round();
            (days > 0.0 && (between + days * DAY - length).abs() <= HOUR + MINUTE).then_some(days)
        });
        let is_overnight = (-DAY..LONGEST_OVER_MIDNIGHT - DAY).contains(&between);
        let days = by_duration.or(is_overnight.then_some(1.0));
        if let Some(days) = days {
            between = clock.instant(to.after(days * DAY), false) - start;
        }
        let fate = days.map(|_| Fate::Midnight);
        let is_over_a_change =
            (clock.wall(start + between) - clock.wall(start) - between).abs() > MINUTE;
        match length.filter(|&length| length >= 0.0) {
            Some(length) if self.tick == MINUTE && (length - between).abs() <= MINUTE => {
                (length, fate)
            }
            Some(length) if !agrees(length, between) && !is_over_a_change => {
                // A duration has a change of the clocks right, and may leave out a night.
                let is_an_hour = ((length - between).abs() - HOUR).abs() <= MINUTE;
                let is_net = !self.has_shifts && between - length >= LEAST_NIGHT;
                (
                    if is_an_hour || is_net {
                        length
                    } else {
                        between
                    },
                    Some(Fate::Disagreeing),
                )
            }
            _ => (between, fate),
        }
    }
}

fn ends_early(column: &Column, row: u32, [from, to]: [Stamp; 2]) -> Question {
    let reason =
        "this row ends before it starts, and passing midnight would make it 12 hours or more";
    let ask = ask_about(column, row, reason);
    match Clock::zone_repeating(to.seconds..from.seconds) {
        Some(zone) => ask.offer(flag("zone", zone), "if the clocks went back in it"),
        None => ask,
    }
}

pub fn spells(
    log: &Log,
    entries: &mut Entries,
    clock: &Clock,
    hints: &LogHints,
    notes: &mut Notes,
) -> Asked<Vec<Spell>> {
    turn_round(log, entries, notes);
    settle_lengths(log, entries, notes)?;
    let is_later = second_passes(entries, clock);
    let stamps = entries
        .all
        .iter()
        .flat_map(|entry| [entry.start, entry.end])
        .flatten();
    let timer = Timer {
        clock,
        tick: tick_of(stamps.map(|stamp| stamp.seconds)),
        has_shifts: !hints.shifts.is_empty(),
    };
    let mut spells = Vec::with_capacity(entries.all.len());
    for (entry, is_later) in std::mem::take(&mut entries.all).into_iter().zip(is_later) {
        let mut length = entry.length.map(Length::size);
        let start = match (entry.start, entry.end) {
            (Some(start), _) => clock.instant(start, is_later),
            (None, Some(end)) => clock.instant(end, false) - length.unwrap_or(0.0),
            (None, None) => 0.0,
        };
        if let (Some(from), Some(to), Some(column)) =
            (entry.start, entry.end, log.columns.get(Role::End))
        {
            let (between, fate) = timer.between([from, to], start, length);
            if between < 0.0 {
                return Err(ends_early(column, entry.row, [from, to]));
            }
            fate.into_iter()
                .for_each(|fate| entries.tally.add(fate, entry.row));
            length = Some(between);
        } else if let Some(column) = log.columns.get(Role::Duration)
            && length.is_some_and(|length| !(0.0..LONGEST).contains(&length))
        {
            return Err(ask_about(
                column,
                entry.row,
                "this duration is negative, or longer than any log",
            ));
        }
        spells.push(Spell {
            start,
            end: start + length.unwrap_or(0.0),
            is_open: length.is_none(),
            part: entry.part,
            quantity: entry.quantity,
            row: entry.row,
            name: entry.name,
            label: entry.label,
        });
    }
    Ok(spells)
}
