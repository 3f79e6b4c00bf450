//! Which columns say whose row it is: the line, the station, and the machine at it.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::column::Guess;
use super::column::{Column, MOST, Shape};
use super::roles::Columns;
use crate::files::log::hints::{IGNORE, LogHints, Role};
use crate::files::log::words::headings::{ACTIVITIES, MACHINES, NO_MACHINES};
use crate::files::log::words::headings::{PLAIN, RUNS, SITES};
use crate::files::log::words::{Verdict, names};
use crate::files::tables::cells::Row;
use crate::files::tables::words::{Idea, identity};
use crate::files::tables::words::{Text, Wording};

/// Ranks count a share in so many steps.
const STEPS: f64 = 20.0;
const LEAST_IN_A_RUN: usize = 12;
/// Pairs of a text and a station that are compared by their codes, which is slow.
const MOST_COMPARED: usize = 10_000;

/// The lower, the surer a heading is to name stations.
pub fn rank_as_machine(column: &Column) -> Option<usize> {
    let kinds = [
        column.says(&[Idea::Station]),
        column.says(&[Idea::Step, Idea::Task]) || column.text.has(&ACTIVITIES),
        column.says(&[Idea::Machine]),
        column.text.has(&MACHINES),
    ];
    let is_other = column.text.has(&NO_MACHINES) || column.says(&[Idea::People, Idea::Order]);
    let rank = kinds.into_iter().position(|is_kind| is_kind);
    rank.filter(|_| column.is_a_label() && !is_other && column.unit.is_none())
}

/// `stations` holds the identity of each name that a row may have.
pub fn assign_by_names(columns: &mut Columns, stations: &HashSet<String>, hints: &LogHints) {
    let listed = Vec::from_iter(stations.iter().cloned());
    let is_like_one = |text: &str| {
        names::by_code(text, &listed).is_some()
            || hints
                .machine
                .iter()
                .any(|it| it.station != IGNORE && it.fits_pattern(text))
    };
    columns.give(Role::Machine, |column| {
        let is_short_list =
            column.shape == Shape::Text && column.values.len() * listed.len() <= MOST_COMPARED;
        let share = column
            .share(|text| stations.contains(&identity(text)) || is_short_list && is_like_one(text));
        let rank = rank_as_machine(column);
        let is_likely =
            share >= MOST || (share > 0.0 && (rank.is_some() || column.shape == Shape::Text));
        is_likely.then_some((Reverse((share * STEPS) as u32), rank.unwrap_or(usize::MAX)))
    });
}

pub fn assign_by_heading(columns: &mut Columns, hints: &LogHints) {
    if columns.owners().next().is_some() {
        return;
    }
    let has_parts = columns.has(Role::Part);
    let is_told_whose = hints.machine.iter().any(|hint| hint.logged.is_none());
    let was_named = columns.has(Role::Machine);
    columns.give(Role::Machine, |column| {
        let rank = rank_as_machine(column)?;
        // In a log of stops, an operation or a task is what was done about one.
        let is_doubtful = rank == 1 && !has_parts;
        // One name in every row is likelier the line's or the hall's.
        let is_constant = column.values.len() == 1;
        (!(is_constant && is_told_whose)).then_some((
            is_doubtful,
            is_constant,
            column.shape,
            rank,
            column.says(&[Idea::Id]),
            column.values.len(),
        ))
    });
    let named = columns.get(Role::Machine).map_or(0, |it| it.values.len());
    let is_rival = |it: &&Column| {
        let is_coarser = rank_as_machine(it).is_some() && (2..named).contains(&it.values.len());
        is_coarser || named == 1 && it.shape == Shape::Text && !it.is_known() && it.values.len() > 1
    };
    let rival = columns.free().find(is_rival).filter(|_| !was_named);
    columns.doubt(
        Role::Machine,
        rival.map(|it| Guess::Rival(it.handle.clone())),
    );
    columns.give(Role::Line, |column| {
        let is_plain = column.wording.knows_only(&[
            Idea::Line,
            Idea::Name,
            Idea::Id,
            Idea::Work,
            Idea::Output,
        ]);
        let is_row_number = column.values.len() == column.filled && column.filled > 2;
        (column.is_a_label() && column.says(&[Idea::Line]) && is_plain && !is_row_number)
            .then_some(())
    });
}

pub fn assign_member(columns: &mut Columns) {
    let is_named = columns
        .get(Role::Machine)
        .map(|machine| machine.values.len());
    columns.give(Role::Member, |column| {
        let is_finer = is_named.is_some_and(|count| column.values.len() > count);
        rank_as_machine(column).filter(|&rank| rank >= 2 && is_finer)
    });
}

/// A run's number stands in many rows. In a time study, each row has its own.
pub fn assign_run(columns: &mut Columns) {
    columns.give(Role::Run, |column| {
        let is_named = column.text.has(&RUNS)
            && column.text.words().all(|word| {
                let text = Text::of(word);
                text.has(&RUNS)
                    || text.has(&PLAIN)
                    || Wording::of(word).is_only(&[Idea::Id, Idea::Name])
            });
        (is_named
            && column.is_a_label()
            && column.share(|text| Verdict::of(text).is_some()) == 0.0
            && LEAST_IN_A_RUN * column.values.len() <= column.filled)
            .then_some(())
    });
}

/// Where one machine's name comes with two plants or halls, each of those has a line of its own.
pub fn assign_site(columns: &mut Columns, sample: &[Row]) {
    let Some(machine) = columns.get(Role::Machine).cloned() else {
        return;
    };
    columns.give(Role::Line, |column| {
        let pair = |row: &Row| {
            Some(
                [
                    row.get(machine.at.column)?.text,
                    row.get(column.at.column)?.text,
                ]
                .map(identity),
            )
        };
        let is_shared = || {
            let pairs = HashSet::<_>::from_iter(sample.iter().filter_map(pair));
            pairs.len() > HashSet::<_>::from_iter(pairs.iter().map(|it| &it[0])).len()
        };
        (column.text.is_only(&SITES, &PLAIN) && column.is_a_label() && is_shared()).then_some(())
    });
}
