//! Which columns say what happened: the event, the state, the reason and its class.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::column::{Column, LOOKED_UP, MOST, Shape};
use super::roles::Columns;
use super::{machines, parts};
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::headings::*;
use crate::files::log::words::{Class, Edge, SLOW, Sureness, Text, Verdict};
use crate::files::tables::cells::Row;
use crate::files::tables::words::Idea;
use crate::files::tables::words::identity;

/// A column with more values than this holds free text, and no classes.
const MOST_CLASSES: usize = 12;
/// In a column of reasons that holds states, at least this share of the rows is running.
const LEAST_RUNNING: f64 = 0.2;

fn assign_event(columns: &mut Columns, hints: &LogHints) {
    if columns.has_lengths() {
        return;
    }
    columns.give(Role::Event, |column| {
        let share = |edges: &[Edge]| {
            let is_edge = |text: &str| {
                hints
                    .edge_of(text)
                    .is_some_and(|edge| edges.contains(&edge))
            };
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

/// The signal whose rows hold the states, in a stream of several.
#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    /// The others that could, where nothing says that this one does.
    pub rivals: Vec<String>,
}

/// The signal that is wanted or says how a program runs, wherever in the rows it is named.
fn named_signal(sample: &[Row], from: u32, hints: &LogHints) -> Option<Signal> {
    let is_wanted = |text: &str| match &hints.signal {
        Some(wanted) => identity(wanted) == identity(text),
        None => {
            text.len() < LOOKED_UP
                && text.to_lowercase().contains("exec")
                && Text::of(text).has(&EXECUTIONS)
        }
    };
    let keys = sample
        .iter()
        .flat_map(|row| row.cells())
        .filter(|cell| cell.at.column >= from && (cell.at.column - from).is_multiple_of(2));
    let mut names = BTreeSet::from_iter(keys.map(|cell| cell.text).filter(|text| is_wanted(text)))
        .into_iter()
        .map(String::from);
    let name = names.next().or(hints.signal.clone())?;
    Some(Signal {
        name,
        rivals: names.collect(),
    })
}

/// MTConnect's adapters write a time, and then signals and their values in turn, with no header.
fn assign_stream(columns: &mut Columns, sample: &[Row], hints: &LogHints) {
    if let [time, signal, state, rest @ ..] = &mut columns.0[..]
        && time.heading.is_empty()
        && time.shape == Shape::Stamp
        && signal.shape == Shape::Text
        && named_signal(sample, signal.at.column, hints).is_some()
    {
        signal.role.get_or_insert(Role::Signal);
        state.role.get_or_insert(Role::State);
        for column in rest.iter_mut().filter(|it| !it.is_told) {
            column.role = Some(Role::Ignore);
        }
    }
}

fn assign_signal(columns: &mut Columns, sample: &[Row], hints: &LogHints) -> Option<Signal> {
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
            let class = |text: &&str| Some(hints.verdict_on(text)?.class);
            let classes: Vec<Class> = values.iter().filter_map(class).collect();
            classes.contains(&Class::Running).then_some(classes.len())
        };
        let best = values
            .iter()
            .filter_map(|(signal, values)| Some((known(values)?, *signal)));
        let (_, name) = best.clone().max().filter(|_| values.len() > 1)?;
        let rivals = best.map(|(_, other)| other).filter(|other| *other != name);
        Some(Signal {
            name: name.into(),
            rivals: rivals.map(String::from).collect(),
        })
    };
    columns.give(Role::Signal, |column| {
        let is_named = column.heading.is_empty() || column.text.is_only(&SIGNALS, &SIGNALS);
        let is_key = column.filled == sample.len() && column.shape == Shape::Text;
        (is_named && is_key && column.values.len() <= LOOKED_UP)
            .then(|| Some(signal_of(column)?.name))?
    });
    let column = columns.get(Role::Signal)?;
    named_signal(sample, column.at.column, hints).or_else(|| signal_of(column))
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
                && column
                    .verdicts(hints)
                    .any(|verdict| verdict.sureness >= Sureness::Named),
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
        (column.is_a_label() && column.unit.is_none() && !column.is_a_switch()).then_some(rank)
    });
    for column in columns.0.iter_mut().filter(|column| column.role.is_none()) {
        let is_headed = [&STATES, &REASONS, &CLASSES]
            .iter()
            .any(|list| column.text.has(list));
        let least = if is_headed && !is_about_other(column) {
            Sureness::Generic
        } else if column.values.len() <= MOST_CLASSES
            && !column.says(&[Idea::Remark])
            && !is_about_other(column)
        {
            Sureness::Firm
        } else {
            Sureness::Told
        };
        if column.is_a_label()
            && column
                .verdicts(hints)
                .any(|verdict| verdict.sureness >= least)
        {
            column.role = Some(Role::Class);
        }
    }
}

/// Gives the signal that holds the states, in a stream of several.
pub fn assign(columns: &mut Columns, sample: &[Row], hints: &LogHints) -> Option<Signal> {
    assign_stream(columns, sample, hints);
    for column in columns
        .0
        .iter_mut()
        .filter(|column| column.is_former_state())
    {
        column.role.get_or_insert(Role::Ignore);
    }
    assign_event(columns, hints);
    machines::assign_run(columns);
    parts::assign(columns, sample, hints);
    machines::assign_by_heading(columns, hints);
    if columns.follows_parts() {
        parts::assign_beside(columns, sample);
        machines::assign_member(columns);
        return None;
    }
    let finishes =
        |column: &Column| column.share(|text| hints.edge_of(text) == Some(Edge::Finish)) > 0.0;
    if !columns.get(Role::Event).is_some_and(finishes) {
        columns.change(Role::Event, None);
    }
    let has_lengths = columns.has_lengths();
    if !columns.has(Role::Event) {
        columns.give(Role::State, |column| {
            let running = column
                .verdicts(hints)
                .filter(|verdict| verdict.class == Class::Running);
            let runs = running.map(|verdict| verdict.sureness).max();
            let is_headed = column.text.has(&STATES);
            let is_known = column.verdicts(hints).count() > 1;
            let is_running = |text: &str| {
                Verdict::of(text).is_some_and(|it| it.class == Class::Running)
                    && !Text::of(text).has(&SLOW)
            };
            let is_slow_only = has_lengths
                && column.text.has(&REASONS)
                && column.share(is_running) < LEAST_RUNNING;
            let is_state = is_headed || (runs.is_some() && is_known && !is_slow_only);
            (column.is_a_label() && is_state).then_some((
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
    machines::assign_member(columns);
    if columns.has(Role::State) {
        columns.give(Role::Count, |column| {
            let is_count =
                column.shape == Shape::Number && column.text.has(&COUNTS) && column.unit.is_none();
            (is_count && !column.text.has(&BAD)).then(|| !column.text.has(&GOOD))
        });
    }
    signal
}
