//! Which column follows parts from station to station, if any does.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::column::Guess;
use super::column::{Column, MOST, Shape};
use super::machines::rank_as_machine;
use super::roles::Columns;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::headings::*;
use crate::files::log::words::{Class, Sureness};
use crate::files::tables::cells::Moment;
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
    let counts = column.text.has(&QUANTITIES)
        || column.text.has(&GOOD)
        || column.says(&[Idea::Output, Idea::Scrap]);
    let is_a_size = column.shape == Shape::Number && counts && !column.says(&[Idea::Id]);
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

/// Whether the parts that a column names often start at one station before they have left another.
fn is_in_two_places<'a>(column: &Column, all: &Columns, sample: &[Row<'a>]) -> bool {
    let moment = |row: &Row, role| Moment::parse(text(row, all.get(role))?);
    let mut last_ends = HashMap::new();
    let is_early = |row: &&Row<'a>| {
        let ended = last_ends
            .insert(text(row, Some(column)), moment(row, Role::End))
            .flatten();
        ended
            .zip(moment(row, Role::Start))
            .and_then(|(ended, start)| ended.until(start))
            .is_some_and(|wait| wait < 0.0)
    };
    sample.iter().filter(is_early).count() as f64 > (1.0 - NEARLY_ALL) * sample.len() as f64
}

pub fn assign(columns: &mut Columns, sample: &[Row], hints: &LogHints) {
    let others = columns.clone();
    let is_hinted = |role| others.has(role);
    if others.owners().next().is_some()
        || is_hinted(Role::State)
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
    let run = others.get(Role::Run);
    // Notices between the starts and the ends say nothing of where parts go.
    let is_edge = |row: &&Row| {
        event.is_none_or(|event| {
            event.is_told || text(row, Some(event)).is_some_and(|it| hints.edge_of(it).is_some())
        })
    };
    let sample = &Vec::from_iter(sample.iter().filter(is_edge).copied());
    // A log that lists one station after another shows few parts twice in its first rows.
    let changes = sample
        .windows(2)
        .filter(|pair| text(&pair[0], machine) != text(&pair[1], machine));
    let is_by_station = machine.is_none_or(|machine| changes.count() < machine.values.len());
    let rank = |column: &Column| {
        let is_named = column.says(&[Idea::Part]) || column.text.has(&PARTS);
        let rows = sample
            .iter()
            .filter(|row| text(row, Some(column)).is_some());
        let visit = |row: &Row<'_>| {
            [Some(column), machine, event, run].map(|column| text(row, column).map(String::from))
        };
        let parts = rows
            .clone()
            .map(|row| [Some(column), run].map(|it| text(row, it)))
            .collect::<HashSet<_>>()
            .len();
        let visits = rows.clone().map(visit).collect::<HashSet<_>>().len() as f64;
        let timed = rows
            .map(|row| (visit(row), text(row, time)))
            .collect::<HashSet<_>>()
            .len() as f64;
        let rows_for_a_visit = if event.is_some() { 2.0 } else { 1.0 };
        let is_passed_on = visits >= LEAST_STATIONS_PASSED * rows_for_a_visit * parts as f64;
        let is_part = if is_named {
            let comes_round = column.text.has(&CARRIERS) && is_passed_on;
            // A trace of process mining follows one thing, however often that comes back.
            let is_a_trace = event.is_some() && column.text.has(&TRACES);
            comes_round || is_a_trace || visits >= MOST * timed && (is_passed_on || is_by_station)
        } else {
            visits >= NEARLY_ALL * timed && is_passed_on && parts >= LEAST_PARTS
        };
        let is_machine = machine.is_some_and(|machine| machine.at == column.at);
        (column.is_a_label() && is_part && !is_about_other(column, is_named) && !is_machine).then(
            || {
                (
                    !is_passed_on,
                    is_in_two_places(column, &others, sample),
                    !is_named,
                    Reverse(parts),
                )
            },
        )
    };
    columns.give(Role::Part, rank);
    let Some(part) = columns.get(Role::Part) else {
        return;
    };
    let Some((_, _, is_unnamed, _)) = rank(part) else {
        return;
    };
    // A pallet's number beside a serial number comes round, and is no rival to it.
    let is_rival = |other: &&Column| {
        let pairs = HashSet::<_>::from_iter(
            sample
                .iter()
                .map(|row| [part, other].map(|it| text(row, Some(it)))),
        );
        let differs =
            pairs.len() as f64 > part.values.len().max(other.values.len()) as f64 / NEARLY_ALL;
        differs && rank(other).is_some_and(|(is_kept_back, ..)| !is_kept_back)
    };
    let rival = columns
        .free()
        .find(is_rival)
        .map(|it| Guess::Rival(it.handle.clone()));
    columns.doubt(Role::Part, rival.or(is_unnamed.then_some(Guess::ByValues)));
}

/// The columns that only a log of parts has.
pub fn assign_beside(columns: &mut Columns, sample: &[Row]) {
    let part = columns.get(Role::Part).cloned();
    columns.give(Role::Product, |column| {
        let pairs = HashSet::<_>::from_iter(
            sample
                .iter()
                .map(|row| [part.as_ref(), Some(column)].map(|it| text(row, it))),
        );
        let parts = part.as_ref().map_or(sample.len(), |it| it.values.len());
        let is_named = column.says(&[Idea::Product]) || column.text.has(&PRODUCTS);
        let is_of_parts =
            NEARLY_ALL * pairs.len() as f64 <= parts as f64 && column.values.len() < parts;
        (is_named && is_of_parts && column.is_a_label() && !column.text.has(&QUANTITIES)).then(
            || {
                (
                    column.shape,
                    !column.says(&[Idea::Product]),
                    column.values.len(),
                )
            },
        )
    });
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
