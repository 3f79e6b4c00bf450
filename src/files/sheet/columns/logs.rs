//! Logs, whose rows are events and not stations. One of parts, with a start and an end for each, is
//! a time study; the others are named for what they are.

use std::collections::HashSet;

use super::super::cells::Row;
use super::super::question::{Asked, Question};
use super::super::table::{Column, SAMPLED_ROWS};
use super::super::words::Meaning::{self, Of};
use super::super::words::{Idea, Tier, Wording};
use super::chosen::Chosen;
use crate::line::Key;

/// Cells of a column of text that are searched for words of stops.
const SAMPLED_CELLS: usize = 20;

fn is_moment(column: &Column) -> bool {
    column.profile.is_dated() || (column.profile.is_clocked() && !column.is_some(Meaning::is_value))
}

/// A column that says in so many words that it holds cycle times.
fn is_a_cycle(column: &Column) -> bool {
    let is_plain = column.tier() != Tier::Vague
        && column.says(&[
            Idea::Cycle,
            Idea::Takt,
            Idea::Work,
            Idea::StandardMinutes,
            Idea::Output,
            Idea::Part,
            Idea::Step,
            Idea::Task,
        ]);
    column.is_some(Meaning::is_size) && (column.is_mapped || is_plain || !column.is(Of(Key::Mean)))
}

/// The column that shows the rows to be stops or states.
fn sign_of_stops<'a>(columns: &'a [Column], rows: &[Row]) -> Option<&'a Column> {
    let tells_of_stops = |column: &Column| {
        let cells = rows
            .iter()
            .take(SAMPLED_CELLS)
            .filter_map(|&row| column.cell(row));
        column.profile.is_wordy()
            && !column.is(Of(Key::Name))
            && cells
                .map(|cell| Wording::of(cell.text))
                .any(|text| text.has(Idea::Stop))
    };
    let is_a_parameter = |column: &Column| {
        column.says(&[Idea::Mtbf, Idea::Mttr, Idea::Between, Idea::Mean, Idea::Per])
            || column.is(Meaning::Downtime)
    };
    // A part's status is `OK` or `done`; a stop has one of several reasons.
    let has_parts = columns
        .iter()
        .any(|column| column.is(Meaning::Run) && column.profile.repeats());
    let live = || {
        columns
            .iter()
            .filter(|column| !column.is_mapped || column.is(Meaning::Reason))
    };
    live()
        .find(|column| column.is(Meaning::Reason) && !has_parts)
        .or_else(|| live().find(|column| column.says(&[Idea::Stop]) && !is_a_parameter(column)))
        .or_else(|| live().find(|column| tells_of_stops(column)))
}

/// Whether a column's values are parts that each visit several stations, and each only once.
fn follows_parts(column: &Column, name: &Column, rows: &[Row]) -> bool {
    let mut visits = HashSet::new();
    let rows = &rows[..rows.len().min(SAMPLED_ROWS)];
    let mut pairs = rows
        .iter()
        .filter_map(|&row| Some((column.cell(row)?.text, name.cell(row)?.text)));
    column.at != name.at
        && !is_moment(column)
        && column.profile.repeats()
        && column.profile.distinct > 1
        && 2 * column.profile.distinct <= rows.len()
        && pairs.all(|pair| visits.insert(pair))
}

fn log_of_stops(sign: &Column) -> Question {
    sign.ask(
        "this sheet is a log of stops or states, with a row for each event, and not a station \
         table: it gives no cycle times. Use a sheet with a row for each station and its cycle \
         time, and put what the log shows in `MTBF` and `MTTR` columns",
    )
}

/// Takes two columns of moments for the start and the end, where their headings do not say.
fn find_ends(columns: &mut [Column]) {
    let chosen = Chosen(columns);
    let is_usable = |meaning| {
        chosen.get(meaning).is_some_and(|column| {
            column.is_mapped || is_moment(column) || column.profile.is_numeric()
        })
    };
    if is_usable(Meaning::Start) && is_usable(Meaning::End) {
        return;
    }
    let has_time_of_day =
        |column: &Column| column.profile.is_clocked() || column.profile.has_times_of_day();
    let moments: Vec<usize> = (0..columns.len())
        .filter(|&index| {
            is_moment(&columns[index])
                && has_time_of_day(&columns[index])
                && !(columns[index].is_mapped && columns[index].is(Meaning::Ignore))
        })
        .collect();
    if let [start, end] = moments[..] {
        columns[start].take_as(Meaning::Start, "the first of two columns of moments");
        columns[end].take_as(Meaning::End, "the second of two columns of moments");
    }
}

/// Says whether the cycle times are those from a start to an end.
pub fn settle(columns: &mut [Column], rows: &[Row]) -> Asked<bool> {
    if columns.iter().any(|column| {
        is_a_cycle(column)
            && (column.is_mapped
                || column.tier() < Tier::Standard
                || !columns.iter().any(is_moment))
    }) {
        return Ok(false);
    }
    let has_cycle = columns.iter().any(is_a_cycle);
    find_ends(columns);
    let chosen = Chosen(columns);
    let ends = chosen.get(Meaning::Start).zip(chosen.get(Meaning::End));
    if ends.is_some_and(|(start, end)| start.is_mapped && end.is_mapped) {
        return Ok(true);
    }
    let name = chosen.get(Of(Key::Name));
    let moment = columns.iter().find(|column| is_moment(column));
    let has_events = name.is_none_or(|name| name.profile.repeats());
    if has_cycle && !has_events {
        return Ok(false);
    }
    let duration = chosen.get(Of(Key::Mean));
    if let Some(sign) = sign_of_stops(columns, rows) {
        let is_listed = sign.is(Meaning::Reason)
            && (has_events || duration.is_none() || sign.says(&[Idea::Stop]));
        if ends.is_some()
            || (moment.is_some() && (has_events || sign.is(Meaning::Reason) || duration.is_none()))
            || (is_listed && duration.is_some() || is_listed && has_events)
        {
            let ask = log_of_stops(sign);
            return Err(match (ends, duration) {
                (Some((start, end)), _) => ask.offer(
                    format!("{} {}", start.flag("start"), end.flag("end")),
                    "only if each row is in truth one part's cycle",
                ),
                (None, Some(duration)) => ask.offer(
                    duration.timed_flag("samples"),
                    "only if each row is in truth one part's cycle",
                ),
                (None, None) => ask,
            });
        }
    }
    let (Some(moment), true) = (
        moment.or(ends.map(|(start, _)| start)),
        has_events || ends.is_some(),
    ) else {
        return Ok(false);
    };
    let Some(name) = name else {
        let ask = moment.ask("this sheet is a log, with a row for each moment or period, and no column of it names a station; use a sheet with a row for each station and its cycle time");
        let label = columns
            .iter()
            .find(|column| column.profile.is_wordy() && column.profile.repeats());
        return Err(match (label, duration) {
            (Some(label), _) => ask.offer(label.flag("name"), "if that names the stations"),
            (None, Some(duration)) => ask.offer(
                format!("--layout times {}", duration.flag("samples")),
                "if those are one station's cycles",
            ),
            (None, None) => ask,
        });
    };
    let is_free = |column: &&Column| {
        column
            .meaning
            .is_none_or(|meaning| meaning == Meaning::Order)
    };
    let has_parts = chosen.has(Meaning::Run)
        || columns
            .iter()
            .filter(is_free)
            .any(|column| follows_parts(column, name, rows));
    let doubt = "this sheet is a log. If it is a log of stops, it is no station table; is each row one part's cycle?";
    match (ends, duration) {
        (_, Some(_)) if has_parts && ends.is_none() => Ok(false),
        (Some(_), _) if has_parts => Ok(true),
        (Some(_), Some(_)) if !has_events => Ok(false),
        (Some((start, end)), _) => Err(start.ask(doubt).offer(format!("{} {}", start.flag("start"), end.flag("end")), "if so")),
        (None, Some(duration)) => Err(duration.ask(doubt).offer(duration.timed_flag("samples"), "if so")),
        (None, None) if has_cycle => Ok(false),
        (None, None) if has_parts => Err(moment.ask("this sheet is a log of parts with one moment in each row, which cannot tell a station's cycle from its waiting; give each row a start and an end")),
        (None, None) if columns.iter().any(|column| column.profile.is_numeric() && column.meaning.is_none()) => Ok(false),
        (None, None) => Err(log_of_stops(moment)),
    }
}
