//! Which columns say whose row it is: the line, the station, and the machine at it.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::column::{Column, MOST, Shape};
use super::roles::Columns;
use crate::files::log::hints::Role;
use crate::files::log::words::headings::{ACTIVITIES, MACHINES, NO_MACHINES};
use crate::files::tables::words::{Idea, identity};

/// Ranks count a share in so many steps.
const STEPS: f64 = 20.0;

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
pub fn assign_by_names(columns: &mut Columns, stations: &HashSet<String>) {
    columns.give(Role::Machine, |column| {
        let share = column.share(|text| stations.contains(&identity(text)));
        let rank = rank_as_machine(column);
        let is_likely =
            share >= MOST || (share > 0.0 && (rank.is_some() || column.shape == Shape::Text));
        is_likely.then_some((Reverse((share * STEPS) as u32), rank.unwrap_or(usize::MAX)))
    });
}

pub fn assign_by_heading(columns: &mut Columns) {
    let has_parts = columns.has(Role::Part);
    columns.give(Role::Machine, |column| {
        let rank = rank_as_machine(column)?;
        // In a log of stops, an operation or a task is what was done about one.
        let is_doubtful = rank == 1 && !has_parts;
        Some((
            is_doubtful,
            column.shape,
            rank,
            column.says(&[Idea::Id]),
            column.values.len(),
        ))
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
