//! The unit of a log's durations, where the log does not give one.

use crate::files::log::hints::Role;
use crate::files::log::rows::{Entries, Length, LogEntry};
use crate::files::log::table::Log;
use crate::files::tables::Notes;
use crate::files::tables::cells::seconds_of_day_fraction;
use crate::files::tables::question::{Asked, Question};
use crate::line::{DAY, HOUR, MINUTE};

const UNITS: [f64; 5] = [1e-3, 1.0, MINUTE, HOUR, DAY];
/// A duration may be rounded to this share of itself, beside a minute.
const LOOSELY_ROUNDED: f64 = 0.05;
/// The share of the rows that must bear a unit out.
const MOST: f64 = 0.6;

/// Whether a duration is the time between two moments, as far as either is rounded.
pub fn agrees(length: f64, between: f64) -> bool {
    (length - between).abs() <= MINUTE + LOOSELY_ROUNDED * length
}

/// Each duration with the time to its row's end, or in a log of states to the next row's start.
fn witnessed(log: &Log, entries: &Entries) -> Vec<[f64; 2]> {
    let size = |entry: &LogEntry| entry.length.map(Length::size).filter(|&size| size > 0.0);
    if log.columns.has(Role::End) || !log.columns.has(Role::State) {
        let pair = |entry: &LogEntry| {
            Some([
                size(entry)?,
                entry.on_the_wall().filter(|&time| time > 0.0)?,
            ])
        };
        return entries.all.iter().filter_map(pair).collect();
    }
    let start = |entry: &LogEntry| entry.start.map_or(0.0, |stamp| stamp.seconds);
    let mut rows: Vec<&LogEntry> = entries.all.iter().collect();
    rows.sort_unstable_by(|a, b| a.name.cmp(&b.name).then(start(a).total_cmp(&start(b))));
    let pairs = rows.windows(2).filter(|pair| pair[0].name == pair[1].name);
    pairs
        .filter_map(|pair| Some([size(pair[0])?, start(pair[1]) - start(pair[0])]))
        .collect()
}

/// Leaves every duration in seconds, or drops those that the ends make needless.
pub fn settle_lengths(log: &Log, entries: &mut Entries, notes: &mut Notes) -> Asked<()> {
    let is_bare = |entry: &&LogEntry| matches!(entry.length, Some(Length::Bare(size) | Length::TwoFields(size)) if size != 0.0);
    let Some((column, &first)) = log
        .columns
        .get(Role::Duration)
        .zip(entries.all.iter().find(is_bare))
    else {
        return Ok(());
    };
    let pairs = witnessed(log, entries);
    let agreeing = |unit: f64| {
        pairs
            .iter()
            .filter(|[size, time]| agrees(size * unit, *time))
            .count()
    };
    let error = |unit: f64| {
        pairs
            .iter()
            .map(|[size, time]| (size * unit - time).abs().min(*time))
            .sum::<f64>()
    };
    let nearest = UNITS
        .into_iter()
        .min_by(|a, b| error(*a).total_cmp(&error(*b)));
    let unit = nearest.filter(|&unit| agreeing(unit) as f64 > MOST * pairs.len() as f64);
    let has = |role| log.columns.has(role);
    let is_needless =
        has(Role::Start) && (has(Role::End) || has(Role::State) && !has(Role::Reason));
    if unit.is_none() && !is_needless {
        let (reason, units) = match first.length {
            Some(Length::TwoFields(_)) => (
                "is this hours and minutes, or minutes and seconds?",
                ["h:mm", "m:ss"],
            ),
            _ if column.share(|text| seconds_of_day_fraction(text).is_some()) > MOST => (
                "these look like shares of a day, as times do that have lost their format",
                ["d", "h"],
            ),
            _ => ("the durations have no unit", ["min", "s"]),
        };
        let offer = |ask: Question, unit| ask.offer(column.flag(&format!("duration ({unit})")), "");
        return Err(units
            .into_iter()
            .fold(column.ask_at(first.row, reason), offer));
    }
    if unit.is_none() {
        notes.add(format!(
            "{} is left out, since it has no unit and the times do not give one",
            column.name()
        ));
    }
    for entry in &mut entries.all {
        if let Some(Length::Bare(size) | Length::TwoFields(size)) = entry.length {
            entry.length = unit.map(|unit| Length::Seconds(size * unit));
        }
    }
    Ok(())
}
