//! Each row as a stretch of universal time.

use super::clock::Clock;
use super::spans::Interval;
use crate::files::log::hints::Role;
use crate::files::log::rows::{Entries, Entry, Length, Stamp};
use crate::files::log::table::{Column, Log};
use crate::files::log::tally::Fate;
use crate::files::sheet::cells::Address;
use crate::files::sheet::question::{Asked, Notes, Question, flag};
use crate::line::{DAY, HOUR, MINUTE};

/// An end before its start has passed midnight if that makes a shorter row.
const LONGEST_OVER_MIDNIGHT: f64 = 12.0 * HOUR;
/// The steps of the clocks that logs are kept by.
const TICKS: [f64; 5] = [MINUTE, 1.0, 0.1, 0.01, 0.001];
/// What a time since 1970 may be off by as a float.
const ROUNDING: f64 = 1e-5;
const UNITS: [f64; 5] = [1e-3, 1.0, MINUTE, HOUR, DAY];
/// The ends give a duration's unit if they put it within this factor of one.
const NEAR_A_UNIT: f64 = 1.5;
/// If this share of the rows ends before it starts, the two columns are the other way round.
const MOST: f64 = 0.8;
/// A duration may be rounded to this share of itself, beside a minute.
const LOOSELY_ROUNDED: f64 = 0.05;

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

fn on_the_wall(entry: &Entry) -> Option<f64> {
    let universal = |stamp: Stamp| stamp.seconds - stamp.offset().unwrap_or(0.0);
    Some(universal(entry.end?) - universal(entry.start?))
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
            .filter_map(on_the_wall)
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

/// Seconds in a duration that has no unit. `None` where it is not needed and cannot be told.
fn unit_of(log: &Log, entries: &Entries, notes: &mut Notes) -> Asked<Option<f64>> {
    let open = |entry: &Entry| match entry.length? {
        Length::Bare(size) | Length::TwoFields(size) => Some(size).filter(|&size| size > 0.0),
        Length::Seconds(_) => None,
    };
    let first = entries.all.iter().find(|entry| open(entry).is_some());
    let Some((column, first)) = log.columns.get(Role::Duration).zip(first) else {
        return Ok(Some(1.0));
    };
    let ratios = entries
        .all
        .iter()
        .filter_map(|entry| Some(on_the_wall(entry)? / open(entry)?));
    let mut ratios: Vec<f64> = ratios.filter(|&ratio| ratio > 0.0).collect();
    ratios.sort_unstable_by(f64::total_cmp);
    if let Some(ratio) = ratios.get(ratios.len() / 2) {
        let unit = UNITS
            .into_iter()
            .find(|unit| (ratio / unit).ln().abs() < NEAR_A_UNIT.ln());
        if unit.is_none() {
            notes.add(format!(
                "{} is left out, since it has no unit and the ends do not give one",
                column.name()
            ));
        }
        return Ok(unit);
    }
    if log.columns.has(Role::State)
        && log.columns.has(Role::Start)
        && !log.columns.has(Role::Reason)
    {
        notes.add(format!(
            "{} has no unit, so each state lasts until the next",
            column.name()
        ));
        return Ok(None);
    }
    let (reason, units) = match first.length {
        Some(Length::TwoFields(_)) => (
            "is this hours and minutes, or minutes and seconds?",
            ["h:mm", "m:ss"],
        ),
        _ => ("the durations have no unit", ["min", "s"]),
    };
    let offer = |ask: Question, unit| ask.offer(column.flag(&format!("duration ({unit})")), "");
    Err(units
        .into_iter()
        .fold(column.ask_at(first.row, reason), offer))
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
    let start = |entry: &Entry| entry.start.map_or(0.0, |stamp| stamp.seconds);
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
            let ends_early = on_the_wall(entry).is_some_and(|length| length < 0.0);
            *reached = if is_later[index] || ends_early {
                second
            } else {
                first
            };
        }
    }
    is_later
}

pub fn spells(
    log: &Log,
    entries: &mut Entries,
    clock: &Clock,
    notes: &mut Notes,
) -> Asked<Vec<Spell>> {
    turn_round(log, entries, notes);
    let unit = unit_of(log, entries, notes)?;
    let is_later = second_passes(entries, clock);
    let stamps = entries
        .all
        .iter()
        .flat_map(|entry| [entry.start, entry.end])
        .flatten();
    let tick = tick_of(stamps.map(|stamp| stamp.seconds));
    let mut spells = Vec::with_capacity(entries.all.len());
    for (entry, is_later) in std::mem::take(&mut entries.all).into_iter().zip(is_later) {
        let length = entry.length.and_then(|length| match length {
            Length::Seconds(seconds) => Some(seconds),
            Length::Bare(size) | Length::TwoFields(size) => Some(size * unit?),
        });
        let start = entry.start.map(|stamp| clock.instant(stamp, is_later));
        let end = entry.end.map(|stamp| {
            let first = clock.instant(stamp, false);
            if Some(first) < start {
                clock.instant(stamp, true)
            } else {
                first
            }
        });
        let mut fate = None;
        let (start, end) = match (start, end, log.columns.get(Role::End)) {
            (Some(start), Some(end), Some(column)) => {
                let day = |stamp: Option<Stamp>| stamp.map(|stamp| (stamp.seconds / DAY).floor());
                let mut between = end - start;
                // A time of day alone cannot say how many midnights have passed, and a duration can.
                let days = length
                    .map(|length| ((length - between) / DAY).round())
                    .filter(|&days| {
                        day(entry.start) == day(entry.end)
                            && days > 0.0
                            && length.is_some_and(|length| {
                                (between + days * DAY - length).abs() <= HOUR + MINUTE
                            })
                    });
                let is_overnight =
                    between < 0.0 && between + DAY < LONGEST_OVER_MIDNIGHT && between > -DAY;
                if let Some(days) = days.or(is_overnight.then_some(1.0)) {
                    let later = entry
                        .end
                        .map(|stamp| clock.instant(stamp.after(days * DAY), false));
                    between = later.unwrap_or(end) - start;
                    fate = Some(Fate::Midnight);
                }
                let is_over_a_change =
                    clock.wall(start) - start != clock.wall(start + between) - start - between;
                let chosen = match length.filter(|&length| length >= 0.0) {
                    Some(length) if tick == MINUTE && (length - between).abs() <= MINUTE => length,
                    Some(length)
                        if (length - between).abs() > MINUTE + LOOSELY_ROUNDED * length
                            && !is_over_a_change =>
                    {
                        // An hour's difference is a change of the clocks, which a duration has right.
                        let is_an_hour = ((length - between).abs() - HOUR).abs() <= MINUTE;
                        fate = Some(Fate::Disagreeing);
                        if is_an_hour { length } else { between }
                    }
                    _ => between,
                };
                if chosen < 0.0 {
                    let reason = "this row ends before it starts, and passing midnight would make it 12 hours or more";
                    return Err(ask_about(column, entry.row, reason));
                }
                (start, Some(start + chosen))
            }
            (start, end, _) => {
                let column = log.columns.get(Role::Duration);
                if let Some(column) = column
                    .filter(|_| length.is_some_and(|length| !(0.0..1e4 * DAY).contains(&length)))
                {
                    return Err(ask_about(
                        column,
                        entry.row,
                        "this duration is negative, or longer than any log",
                    ));
                }
                let start = start
                    .or(end.map(|end| end - length.unwrap_or(0.0)))
                    .unwrap_or(0.0);
                (start, length.map(|length| start + length))
            }
        };
        fate.into_iter()
            .for_each(|fate| entries.tally.add(fate, entry.row));
        spells.push(Spell {
            start,
            end: end.unwrap_or(start),
            is_open: end.is_none(),
            part: entry.part,
            quantity: entry.quantity,
            row: entry.row,
            name: entry.name,
            label: entry.label,
        });
    }
    Ok(spells)
}
