//! Which column follows parts from station to station, if any does.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::column::{Column, MOST, Shape};
use super::machines::rank_as_machine;
use super::roles::Columns;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::headings::*;
use crate::files::log::words::{Class, Sureness};
use crate::files::tables::cells::Row;
use crate::files::tables::words::Idea;

/// The stations that a part passes, on average, in a log that follows parts.
const LEAST_STATIONS_PASSED: f64 = 1.5;
/// Under no known heading, parts must be this many, and this share of them at each station once.
const LEAST_PARTS: usize = 3;
const NEARLY_ALL: f64 = 0.95;

fn text<'a>(row: &Row<'a>, column: Option<&Column>) -> Option<&'a str> {
    Some(row.get(column?.at.column)?.text)
}

/// A log of stops may name the order in work, and is still no log of parts.
fn tells_of_stops(column: &Column, rows: usize, hints: &LogHints) -> bool {
    let is_an_end = column.role == Some(Role::End) && !column.says(&[Idea::End]);
    let is_label =
        column.role.is_none() && column.shape == Shape::Text && column.is_headed_as_label();
    let has_stops = || {
        let mut verdicts = column.verdicts(hints);
        verdicts
            .any(|verdict| verdict.class != Class::Running && verdict.sureness > Sureness::Loose)
    };
    let is_given_time = hints.hours.is_some() || !hints.shifts.is_empty();
    let may_be_reasons = is_given_time
        && column.text.has(&ALARMS)
        && column.values.len() > 1
        && !column.says(&[Idea::Part, Idea::Product]);
    column.filled as f64 >= MOST * rows as f64
        && (column.says(&[Idea::Stop]) && !is_an_end
            || column.text.has(&REASONS)
            || is_label && (has_stops() || may_be_reasons))
}

fn is_about_other(column: &Column, is_named: bool) -> bool {
    let is_a_size =
        column.shape == Shape::Number && column.text.has(&QUANTITIES) && !column.says(&[Idea::Id]);
    is_a_size
        || column.says(&[
            Idea::People,
            Idea::Time,
            Idea::Physical,
            Idea::Period,
            Idea::Overhead,
        ])
        || column.is_headed_as_label() && !is_named
}

pub fn assign(columns: &mut Columns, sample: &[Row], hints: &LogHints) {
    let others = columns.clone();
    let is_hinted = |role| others.has(role);
    if is_hinted(Role::State)
        || is_hinted(Role::Reason)
        || others
            .0
            .iter()
            .any(|column| tells_of_stops(column, sample.len(), hints))
    {
        return;
    }
    let by_heading = others
        .free()
        .filter_map(|column| Some((rank_as_machine(column)?, column)));
    let by_heading = by_heading.min_by_key(|(rank, column)| (*rank, column.values.len()));
    let machine = others
        .get(Role::Machine)
        .or(by_heading.map(|(_, column)| column));
    let event = others.get(Role::Event);
    let time = others.get(Role::Start).or(others.get(Role::End));
    // A log that lists one station after another shows few parts twice in its first rows.
    let changes = sample
        .windows(2)
        .filter(|pair| text(&pair[0], machine) != text(&pair[1], machine));
    let is_by_station = machine.is_none_or(|machine| changes.count() < machine.values.len());
    columns.give(Role::Part, |column| {
        let is_named = column.says(&[Idea::Part]) || column.text.has(&PARTS);
        let rows = sample
            .iter()
            .filter(|row| text(row, Some(column)).is_some());
        let visit = |row: &Row<'_>| {
            [Some(column), machine, event].map(|column| text(row, column).map(String::from))
        };
        let visits = rows.clone().map(visit).collect::<HashSet<_>>().len() as f64;
        let timed = rows
            .map(|row| (visit(row), text(row, time)))
            .collect::<HashSet<_>>()
            .len() as f64;
        let parts = column.values.len();
        let rows_for_a_visit = if event.is_some() { 2.0 } else { 1.0 };
        let is_passed_on = visits >= LEAST_STATIONS_PASSED * rows_for_a_visit * parts as f64;
        let is_part = if is_named {
            let comes_round = column.text.has(&CARRIERS) && is_passed_on;
            comes_round || visits >= MOST * timed && (is_passed_on || is_by_station)
        } else {
            visits >= NEARLY_ALL * timed && is_passed_on && parts >= LEAST_PARTS
        };
        let is_machine = machine.is_some_and(|machine| machine.at == column.at);
        (column.is_a_label() && is_part && !is_about_other(column, is_named) && !is_machine)
            .then_some((!is_passed_on, !is_named, Reverse(parts)))
    });
}

/// The columns that only a log of parts has.
pub fn assign_beside(columns: &mut Columns) {
    columns.give(Role::Quantity, |column| {
        let is_named = column.text.has(&QUANTITIES) || column.says(&[Idea::Count]);
        (column.shape == Shape::Number && is_named && !column.text.has(&BAD)).then_some(())
    });
    // Beside a start, a plain timestamp is when the visit was completed.
    let has_start = columns
        .get(Role::Start)
        .is_some_and(|start| start.says(&[Idea::Start]));
    if has_start && !columns.has_lengths() && !columns.has(Role::Event) {
        columns.give(Role::End, |column| {
            (column.shape == Shape::Stamp
                && !column.text.has(&SIDELINES)
                && !column.says(&[Idea::Start]))
            .then_some(())
        });
    }
}
