//! What the first rows of one tab show: its columns' roles, and whether it is a log at all.

use std::collections::HashSet;

use super::column::{Column, Shape};
use super::labels::Signal;
use super::roles::Columns;
use super::{header, labels, machines, moments, wide};
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::headings::MOMENTS;
use crate::files::tables::cells::{DateOrder, Grid, Row};
use crate::files::tables::question::{Asked, Question, flag};
use crate::files::tables::words::{Heading, Idea, Meaning};
use crate::line::text::{excerpt, joined};

/// A tab of one order for each day has no more rows.
const DAYS_IN_A_MONTH: usize = 31;

/// What the first rows of a tab show.
pub struct Survey {
    pub columns: Columns,
    pub first_row: u32,
    pub signal: Option<Signal>,
    pub date_order: Option<DateOrder>,
}

/// Says what a table is, if it is no log.
fn refuse_other(columns: &Columns, sample: &[Row]) -> Asked<()> {
    let has = |role| columns.has(role);
    let is_timed = has(Role::Start) || has(Role::End);
    let is_parameter = |column: &&Column| {
        let heading = Heading::parse(&column.heading);
        let is_cycle = heading.is_sure() && heading.key.is_some_and(Meaning::is_size);
        let is_a_stops = column.says(&[Idea::Stop]) || has(Role::Reason) || is_timed;
        !column.is_told && (column.is_a_parameter() || is_cycle && !is_a_stops)
    };
    let has_events = is_timed
        && (columns.follows_parts()
            || has(Role::State)
            || columns.has_lengths() && (has(Role::End) || has(Role::Reason)));
    if let Some(parameter) = columns.0.iter().find(is_parameter).filter(|_| !has_events) {
        return Err(parameter.ask(
            "this is a station table or a time study, and not a log: its rows have no start and \
             end. `slackline import` reads it; give `fit` a log of stops, states \
             or parts").offer(parameter.flag("ignore"), "if it is a log after all"));
    }
    let lists_stops = has(Role::Duration)
        && (has(Role::Date)
            || has(Role::Reason)
            || columns
                .0
                .iter()
                .any(|it| it.is_told || it.says(&[Idea::Stop])));
    let is_unread =
        |column: &&Column| column.role == Some(Role::Start) && column.shape == Shape::Number;
    if (is_timed || lists_stops) && !columns.0.iter().any(|it| is_unread(&it)) {
        return Ok(());
    }
    let is_start = |column: &&Column| column.says(&[Idea::Start]) && column.filled > 0;
    // A simulator's clock is a bare number that never falls.
    let is_clock = |column: &&Column| {
        let times = sample
            .iter()
            .filter_map(|row| column.number(row.get(column.at.column)?.text).ok());
        column.shape == Shape::Number
            && column.values.len() > 2
            && (column.text.has(&MOMENTS) || times.is_sorted())
    };
    let clocks = columns
        .0
        .iter()
        .filter(is_clock)
        .min_by_key(|it| !it.text.has(&MOMENTS));
    Err(
        match columns
            .0
            .iter()
            .find(is_unread)
            .or(columns.0.iter().find(is_start))
            .or(clocks)
        {
            Some(start) if start.shape == Shape::Number => {
                let end = columns.0.iter().find(|it| {
                    it.shape == Shape::Number && it.says(&[Idea::End]) && it.at > start.at
                });
                let flags = |unit: &str| {
                    let each = [("start", Some(start)), ("end", end)]
                        .into_iter()
                        .filter_map(|(key, column)| Some(column?.flag(&format!("{key} ({unit})"))));
                    joined(each, " ")
                };
                start
                    .ask("these numbers are no dates, and have no unit")
                    .offer(flags("s"), "if they are seconds since the log began")
                    .offer(flags("min"), "if minutes")
                    .offer(flags("h"), "if hours")
            }
            Some(start) => start
                .ask(format!(
                    "`{}` is no date or time that can be \
                     read; write it as in 2026-04-14 06:30:00",
                    excerpt(&start.values[0].0)
                ))
                .offer(
                    flag("column", "start=HEADER"),
                    "if another column has the times",
                ),
            None => Question::anywhere(
                "no log is found, since no column holds times; give it a header row such \
                 as `Machine, Start, End, Reason`, and a row for each stop, state or part",
            )
            .offer(flag("header", "ROW"), "if its header is elsewhere")
            .offer(
                flag("column", "start (s)=HEADER"),
                "for a column of seconds",
            ),
        },
    )
}

/// Gives the signal whose rows hold the states, in a stream of several.
pub fn assign(
    columns: &mut Columns,
    sample: &[Row],
    hints: &LogHints,
    stations: &HashSet<String>,
) -> Option<Signal> {
    columns.apply(hints);
    machines::assign_by_names(columns, stations, hints);
    wide::assign(columns, stations);
    moments::assign(columns, sample);
    let signal = labels::assign(columns, sample, hints);
    machines::assign_site(columns, sample);
    signal
}

impl Survey {
    pub fn of(grid: &Grid, hints: &LogHints, stations: &HashSet<String>) -> Asked<Self> {
        let head = header::find(grid, hints);
        if head.sample.is_empty() {
            return Err(Question::anywhere(
                "the log has no rows; export a period in which the line ran",
            ));
        }
        let mut columns = Columns(head.columns);
        let signal = assign(&mut columns, &head.sample, hints, stations);
        refuse_other(&columns, &head.sample)?;
        Ok(Self {
            date_order: moments::order_by_weekday(&columns, &head.sample),
            columns,
            first_row: head.first_row,
            signal,
        })
    }

    /// Lower for a tab that is likelier to be the log. One of each day's output has times too, and
    /// nothing that tells of stops, states or parts.
    pub fn rank(&self) -> usize {
        let (columns, has) = (&self.columns, |role| self.columns.has(role));
        let says_stop = |role| columns.get(role).is_some_and(|it| it.says(&[Idea::Stop]));
        let may_list_days = !has(Role::Machine)
            && columns
                .get(Role::Part)
                .is_some_and(|it| it.filled <= DAYS_IN_A_MONTH);
        let tells = has(Role::Reason)
            || has(Role::State)
            || columns.follows_parts() && !may_list_days
            || says_stop(Role::Start)
            || says_stop(Role::End) && says_stop(Role::Duration);
        let is_timed = columns.has_lengths() || has(Role::State) || has(Role::Event);
        match is_timed {
            true if tells => 0,
            true if has(Role::Machine) => 1,
            _ => 2,
        }
    }
}
