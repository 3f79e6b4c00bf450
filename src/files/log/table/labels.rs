//! Which columns say whose row it is and what happened: the machine, the state, the reason, the part.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::column::{Column, Shape};
use super::roles::Columns;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::headings::*;
use crate::files::log::words::{Class, Edge, Sureness, Text, Verdict};
use crate::files::sheet::cells::Row;
use crate::files::sheet::words::{Idea, identity};

/// The share of its cells that shows what a column is, where a few may be odd.
const MOST: f64 = 0.6;
/// The commonest values of a column, which are looked up.
const LOOKED_UP: usize = 60;
/// The stations that a part passes, on average, in a log that follows parts.
const LEAST_STATIONS_PASSED: f64 = 1.5;
/// Ranks count a share in so many steps.
const STEPS: f64 = 20.0;

fn is_a_label(column: &Column) -> bool {
    column.shape <= Shape::Length
}

/// The lower, the surer a heading is to name stations.
fn rank_as_machine(column: &Column) -> Option<usize> {
    let kinds = [
        column.says(&[Idea::Station]),
        column.says(&[Idea::Step, Idea::Task]),
        column.says(&[Idea::Machine]),
        column.text.has(&MACHINES),
    ];
    let is_other = column.text.has(&NO_MACHINES) || column.says(&[Idea::People, Idea::Order]);
    let rank = kinds.into_iter().position(|is_kind| is_kind);
    rank.filter(|_| is_a_label(column) && !is_other && column.unit.is_none())
}

/// `stations` holds the identity of each name that a row may have.
pub fn assign_machine(columns: &mut Columns, stations: &HashSet<String>) {
    columns.give(Role::Machine, |column| {
        let share = column.share(|text| stations.contains(&identity(text)));
        let rank = rank_as_machine(column);
        let is_likely =
            share >= MOST || (share > 0.0 && (rank.is_some() || column.shape == Shape::Text));
        is_likely.then_some((Reverse((share * STEPS) as u32), rank.unwrap_or(usize::MAX)))
    });
}

fn assign_machine_by_heading(columns: &mut Columns) {
    let has_parts = columns.has(Role::Part);
    columns.give(Role::Machine, |column| {
        let rank = rank_as_machine(column)?;
        // In a log of stops, an operation or a task is what was done about one.
        let is_doubtful = rank == 1 && !has_parts;
        Some((is_doubtful, column.shape, rank, column.says(&[Idea::Id])))
    });
    columns.give(Role::Line, |column| {
        let is_plain = column.wording.knows_only(&[
            Idea::Line,
            Idea::Name,
            Idea::Id,
            Idea::Work,
            Idea::Output,
        ]);
        let is_row_number = column.values.len() == column.filled && column.filled > 2;
        (is_a_label(column) && column.says(&[Idea::Line]) && is_plain && !is_row_number)
            .then_some(())
    });
}

fn assign_member(columns: &mut Columns) {
    let is_named = columns
        .get(Role::Machine)
        .map(|machine| machine.values.len());
    columns.give(Role::Member, |column| {
        let is_finer = is_named.is_some_and(|count| column.values.len() > count);
        rank_as_machine(column).filter(|&rank| rank >= 2 && is_finer)
    });
}

fn verdicts<'a>(column: &'a Column, hints: &'a LogHints) -> impl Iterator<Item = Verdict> {
    let values = column.values.iter().take(LOOKED_UP);
    values.filter_map(|(text, _)| {
        let told = hints.class_of(text).map(|class| Verdict {
            class,
            sureness: Sureness::Told,
        });
        // A figure of any column may equal a code.
        let is_coded = column.shape == Shape::Text || is_headed_as_label(column);
        told.filter(|_| is_coded).or_else(|| Verdict::of(text))
    })
}

fn is_headed_as_label(column: &Column) -> bool {
    [&STATES, &REASONS, &ALARMS, &CLASSES]
        .iter()
        .any(|list| column.text.has(list))
}

/// How many rows have a value, and in how many different pairs with the row's other cells.
struct Passage {
    rows: usize,
    pairs: usize,
    parts: usize,
}

fn passage(column: &Column, beside: [Option<&Column>; 2], sample: &[Row]) -> Passage {
    let text =
        |row: &Row<'_>, column: Option<&Column>| Some(row.get(column?.at.column)?.text.to_owned());
    let pairs: HashSet<_> = (sample.iter())
        .filter_map(|row| {
            Some((
                text(row, Some(column))?,
                beside.map(|other| text(row, other)),
            ))
        })
        .collect();
    let edges = if beside[1].is_some() { 2 } else { 1 };
    Passage {
        rows: column.filled,
        pairs: pairs.len(),
        parts: column.values.len() * edges,
    }
}

fn assign_part(columns: &mut Columns, sample: &[Row], hints: &LogHints) {
    let others = columns.clone();
    let machine = others.get(Role::Machine).or_else(|| {
        let named = others
            .free()
            .filter(|column| rank_as_machine(column) < Some(3));
        named
            .filter(|column| rank_as_machine(column).is_some())
            .min_by_key(|column| rank_as_machine(column))
    });
    let tells_of_stops = others.0.iter().any(|column| {
        let is_an_end = column.role == Some(Role::End) && !column.says(&[Idea::End]);
        let is_full = column.filled as f64 >= MOST * sample.len() as f64;
        let has_stops = || {
            verdicts(column, hints).any(|verdict| {
                verdict.class != Class::Running && verdict.sureness > Sureness::Loose
            })
        };
        let is_free_text =
            column.role.is_none() && column.shape == Shape::Text && is_headed_as_label(column);
        is_full
            && (column.says(&[Idea::Stop]) && !is_an_end
                || column.text.has(&REASONS)
                || (is_free_text && has_stops()))
    });
    columns.give(Role::Part, |column| {
        let is_named = column.says(&[Idea::Part]) || column.text.has(&PARTS);
        let is_other = column.text.has(&QUANTITIES)
            && !column.says(&[Idea::Id])
            && column.shape == Shape::Number
            || column.says(&[Idea::People, Idea::Time, Idea::Physical])
            || is_headed_as_label(column) && !is_named;
        let Passage { rows, pairs, parts } =
            passage(column, [machine, others.get(Role::Event)], sample);
        let is_once_each = pairs as f64 >= MOST * rows as f64;
        let is_passed_on = pairs as f64 >= LEAST_STATIONS_PASSED * parts as f64;
        let is_machine = machine.is_some_and(|machine| machine.at == column.at);
        let is_part = is_once_each
            && !tells_of_stops
            && (is_named || (is_passed_on && pairs == rows && parts > 2));
        (is_a_label(column) && is_part && !is_other && !is_machine).then_some((
            !is_passed_on,
            !is_named,
            Reverse(parts),
        ))
    });
}

fn assign_event(columns: &mut Columns) {
    if columns.has_lengths() {
        return;
    }
    columns.give(Role::Event, |column| {
        let share = |edges: &[Edge]| {
            let is_edge = |text: &str| Edge::of(text).is_some_and(|edge| edges.contains(&edge));
            if column.values.len() <= LOOKED_UP {
                column.share(is_edge)
            } else {
                0.0
            }
        };
        let begins = share(&[Edge::Begin]);
        let ends = share(&[Edge::Finish, Edge::Halt]);
        let is_even = begins.min(ends) >= MOST * begins.max(ends) / 2.0;
        (column.shape == Shape::Text && begins + ends >= MOST && is_even)
            .then_some(column.values.len())
    });
}

/// A stream of several signals has its states under one of them.
fn assign_signal(columns: &mut Columns, sample: &[Row], hints: &LogHints) -> Option<String> {
    let state = columns.get(Role::State)?.at.column;
    // The signal with most states that are known, running among them.
    let signal_of = |column: &Column| {
        let mut values: BTreeMap<&str, HashSet<&str>> = BTreeMap::new();
        for row in sample {
            if let Some((signal, value)) = row.get(column.at.column).zip(row.get(state)) {
                values.entry(signal.text).or_default().insert(value.text);
            }
        }
        let known = |values: &HashSet<&str>| {
            let class = |text: &&str| hints.class_of(text).or(Some(Verdict::of(text)?.class));
            let classes: Vec<Class> = values.iter().filter_map(class).collect();
            classes.contains(&Class::Running).then_some(classes.len())
        };
        let best = values
            .iter()
            .filter_map(|(signal, values)| Some((known(values)?, *signal)));
        let (_, signal) = best.max().filter(|_| values.len() > 1)?;
        Some(signal.to_owned())
    };
    columns.give(Role::Signal, |column| {
        let is_named = column.heading.is_empty() || column.text.is_only(&SIGNALS, &SIGNALS);
        let is_key = column.filled == sample.len() && column.shape == Shape::Text;
        (is_named && is_key && column.values.len() <= LOOKED_UP).then(|| signal_of(column))?
    });
    signal_of(columns.get(Role::Signal)?)
}

fn assign_reasons(columns: &mut Columns, hints: &LogHints) {
    let is_about_other = |column: &Column| {
        column.says(&[
            Idea::People,
            Idea::Product,
            Idea::Part,
            Idea::Line,
            Idea::Money,
            Idea::Count,
        ]) || column.says(&[Idea::Machine, Idea::Station]) && !column.says(&[Idea::Stop])
    };
    let is_worded =
        |column: &Column| column.share(|text| Text::of(text).words().next().is_some()) >= MOST;
    let is_row_id = |column: &Column| {
        column.values.len() == column.filled
            && column.says(&[Idea::Id])
            && !column.text.has(&REASONS)
    };
    columns.give(Role::Reason, |column| {
        let kinds = [
            column.text.has(&REASONS),
            column.text.has(&ALARMS) && !is_about_other(column) && !is_row_id(column),
            column.shape == Shape::Text
                && !is_about_other(column)
                && !column.text.has(&STATES)
                && verdicts(column, hints).any(|verdict| verdict.sureness >= Sureness::Named),
        ];
        let kind = kinds.into_iter().position(|is_kind| is_kind)?;
        let is_coarse = column.text.has(&CLASSES);
        let is_free_text =
            column.values.len() > LOOKED_UP && 2 * column.values.len() > column.filled;
        let is_code = !is_worded(column) || column.says(&[Idea::Id]);
        let rank = (
            kind == 2,
            is_free_text,
            is_code,
            is_coarse,
            kind,
            Reverse(column.values.len()),
        );
        (is_a_label(column) && column.unit.is_none()).then_some(rank)
    });
    for column in columns.0.iter_mut().filter(|column| column.role.is_none()) {
        let is_headed = [&STATES, &REASONS, &CLASSES]
            .iter()
            .any(|list| column.text.has(list));
        let least = if is_headed && !is_about_other(column) {
            Sureness::Generic
        } else {
            Sureness::Told
        };
        if is_a_label(column) && verdicts(column, hints).any(|verdict| verdict.sureness >= least) {
            column.role = Some(Role::Class);
        }
    }
}

/// Gives the signal that holds the states, in a stream of several.
pub fn assign(columns: &mut Columns, sample: &[Row], hints: &LogHints) -> Option<String> {
    for column in columns
        .0
        .iter_mut()
        .filter(|column| column.is_former_state())
    {
        column.role.get_or_insert(Role::Ignore);
    }
    assign_event(columns);
    if ![Role::State, Role::Reason]
        .iter()
        .any(|&role| columns.has(role))
    {
        assign_part(columns, sample, hints);
    }
    assign_machine_by_heading(columns);
    if columns.has(Role::Part) {
        columns.give(Role::Quantity, |column| {
            let is_named = column.text.has(&QUANTITIES) || column.says(&[Idea::Count]);
            (column.shape == Shape::Number && is_named)
                .then(|| column.text.has(&BAD))
                .filter(|is_bad| !is_bad)
        });
        assign_member(columns);
        return None;
    }
    let finishes =
        |column: &Column| column.share(|text| Edge::of(text) == Some(Edge::Finish)) > 0.0;
    if !columns.get(Role::Event).is_some_and(finishes) {
        columns.change(Role::Event, None);
    }
    let has_lengths = columns.has_lengths();
    if !columns.has(Role::Event) {
        columns.give(Role::State, |column| {
            let running = verdicts(column, hints).filter(|verdict| verdict.class == Class::Running);
            let runs = running.map(|verdict| verdict.sureness).max();
            let is_headed = column.text.has(&STATES);
            let is_known = verdicts(column, hints).count() > 1;
            let is_slow_only = has_lengths && column.text.has(&REASONS);
            let is_state = is_headed || (runs.is_some() && is_known && !is_slow_only);
            (is_a_label(column) && is_state).then_some((
                runs.is_none(),
                !is_known,
                !is_headed,
                column.values.len() == 1,
                Reverse(runs),
            ))
        });
    }
    let signal = assign_signal(columns, sample, hints);
    assign_reasons(columns, hints);
    assign_member(columns);
    if columns.has(Role::State) {
        columns.give(Role::Count, |column| {
            let is_count =
                column.shape == Shape::Number && column.text.has(&COUNTS) && column.unit.is_none();
            (is_count && !column.text.has(&BAD)).then(|| !column.text.has(&GOOD))
        });
    }
    signal
}
