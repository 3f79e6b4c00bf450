//! Logs, whose rows are events and not stations. One of parts, with a start and an end for each, is
//! a time study; the others are named for what they are.

use std::collections::HashSet;

use super::chosen::Chosen;
use crate::files::sheet::table::{Column, SAMPLED_ROWS};
use crate::files::tables::cells::Row;
use crate::files::tables::question::{Asked, Question};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Idea, Tier, Wording};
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
         time; `slackline fit LINE LOG` then gives that line its stops",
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
        columns[start].guess_as(Meaning::Start, "the first of two columns of moments");
        columns[end].guess_as(Meaning::End, "the second of two columns of moments");
    }
}

/// What a table of events has.
struct Log<'a> {
    columns: &'a [Column],
    name: Option<&'a Column>,
    /// The first column of dates or times of day.
    moment: Option<&'a Column>,
    ends: Option<Ends<'a>>,
    duration: Option<&'a Column>,
    /// No column names stations, or one names some more than once.
    has_events: bool,
}

#[derive(Clone, Copy)]
struct Ends<'a> {
    start: &'a Column,
    end: &'a Column,
}

impl<'a> Log<'a> {
    fn of(columns: &'a [Column]) -> Self {
        let chosen = Chosen(columns);
        let name = chosen.get(Of(Key::Name));
        let ends = chosen.get(Meaning::Start).zip(chosen.get(Meaning::End));
        Self {
            columns,
            name,
            moment: columns.iter().find(|column| is_moment(column)),
            ends: ends.map(|(start, end)| Ends { start, end }),
            duration: chosen.get(Of(Key::Mean)),
            has_events: name.is_none_or(|name| name.profile.repeats()),
        }
    }

    /// Offers the flags that would read each row as one part's cycle.
    fn offer_cycles(&self, ask: Question, effect: &str) -> Question {
        match (self.ends, self.duration) {
            (Some(Ends { start, end }), _) => ask.offer(
                format!("{} {}", start.flag("start"), end.flag("end")),
                effect,
            ),
            (None, Some(duration)) => ask.offer(duration.timed_flag("samples"), effect),
            (None, None) => ask,
        }
    }

    /// A station table may have a column on stops too, but no moments and no list of reasons.
    fn refuse_stops(&self, rows: &[Row]) -> Asked<()> {
        let Some(sign) = sign_of_stops(self.columns, rows) else {
            return Ok(());
        };
        let has_reasons = sign.is(Meaning::Reason);
        let is_dated =
            self.moment.is_some() && (self.has_events || has_reasons || self.duration.is_none());
        let lists_stops = has_reasons
            && (self.has_events || (self.duration.is_some() && sign.says(&[Idea::Stop])));
        if self.ends.is_some() || is_dated || lists_stops {
            return Err(self.offer_cycles(
                log_of_stops(sign),
                "only if each row is in truth one part's cycle",
            ));
        }
        Ok(())
    }

    fn ask_for_names(&self, moment: &Column) -> Question {
        let ask = moment.ask(
            "this sheet is a log, with a row for each moment or period, and no \
            column of it names a station; use a sheet with a row for each station and its cycle \
            time",
        );
        let label = self
            .columns
            .iter()
            .find(|column| column.profile.is_wordy() && column.profile.repeats());
        match (label, self.duration) {
            (Some(label), _) => ask.offer(label.flag("name"), "if that names the stations"),
            (None, Some(duration)) => ask.offer(
                format!("--layout times {}", duration.flag("samples")),
                "if those are one station's cycles",
            ),
            (None, None) => ask,
        }
    }

    fn has_parts(&self, name: &Column, rows: &[Row]) -> bool {
        let is_free = |column: &&Column| {
            column
                .meaning
                .is_none_or(|meaning| meaning == Meaning::Order)
        };
        Chosen(self.columns).has(Meaning::Run)
            || self
                .columns
                .iter()
                .filter(is_free)
                .any(|column| follows_parts(column, name, rows))
    }

    /// For a table with moments in it, and no sign of stops.
    fn has_visits(&self, moment: &Column, has_cycle: bool, rows: &[Row]) -> Asked<bool> {
        let name = self.name.ok_or_else(|| self.ask_for_names(moment))?;
        let has_parts = self.has_parts(name, rows);
        let has_other_numbers = self
            .columns
            .iter()
            .any(|column| column.profile.is_numeric() && column.meaning.is_none());
        match (self.ends, self.duration) {
            (Some(_), _) if has_parts => Ok(true),
            (_, Some(_)) if has_parts || !self.has_events => Ok(false),
            (Some(Ends { start: column, .. }), _) | (None, Some(column)) => {
                let ask = column.ask(
                    "this sheet is a log. If it is a log of stops, it is no \
                    station table; is each row one part's cycle?",
                );
                Err(self.offer_cycles(ask, "if so"))
            }
            (None, None) if has_cycle => Ok(false),
            (None, None) if has_parts => Err(moment.ask(
                "this sheet is a log of parts with one \
                moment in each row, which cannot tell a station's cycle from its waiting; give \
                each row a start and an end",
            )),
            (None, None) if has_other_numbers => Ok(false),
            (None, None) => Err(log_of_stops(moment)),
        }
    }
}

/// Says whether the cycle times are those from a start to an end.
pub fn settle(columns: &mut [Column], rows: &[Row]) -> Asked<bool> {
    // Starts and ends are measured, and so count for more than a standard or an ideal time.
    let has_moments = columns.iter().any(is_moment);
    let is_final =
        |column: &Column| column.is_mapped || column.tier() < Tier::Standard || !has_moments;
    if columns
        .iter()
        .any(|column| is_a_cycle(column) && is_final(column))
    {
        return Ok(false);
    }
    let has_cycle = columns.iter().any(is_a_cycle);
    find_ends(columns);
    let log = Log::of(columns);
    if log
        .ends
        .is_some_and(|ends| ends.start.is_mapped && ends.end.is_mapped)
    {
        return Ok(true);
    }
    if has_cycle && !log.has_events {
        return Ok(false);
    }
    log.refuse_stops(rows)?;
    match log.moment.or(log.ends.map(|ends| ends.start)) {
        Some(moment) if log.has_events || log.ends.is_some() => {
            log.has_visits(moment, has_cycle, rows)
        }
        _ => Ok(false),
    }
}
