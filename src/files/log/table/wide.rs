//! Logs that give each machine columns of its own: one of states, or a start and an end.

use std::collections::HashSet;

use super::column::{Column, LOOKED_UP, Shape};
use super::machines::rank_as_machine;
use super::roles::Columns;
use crate::files::log::hints::Role;
use crate::files::log::words::headings::{
    ALARMS, ENDS, MOMENTS, QUEUES, SIDELINES, STARTS, STATES,
};
use crate::files::tables::words::{Idea, List, Text, Unit, Wording, identity};

/// A heading without the words that say what is told of its machine.
fn stem(column: &Column, lists: &[&List], ideas: &[Idea]) -> String {
    let is_told = |piece: &&str| {
        lists.iter().any(|list| Text::of(piece).is_only(list, list))
            && !piece.contains(char::is_numeric)
            || Wording::of(piece).is_only(ideas)
            || piece.starts_with(['(', '[']) && Unit::parse(piece).is_some()
    };
    let pieces = column.heading.split_inclusive([' ', '_', '.', ':']);
    let kept = String::from_iter(
        pieces.filter(|piece| !is_told(&piece.trim_end_matches([' ', '_', '.', ':']))),
    );
    kept.trim_matches([' ', '_', '.', ':', '-']).into()
}

/// `stations` holds the identity of each name that a machine may have.
fn assign_states(columns: &mut Columns, stations: &HashSet<String>) {
    let name = |column: &Column| match stem(column, &[&STATES, &ALARMS], &[]) {
        stem if stem.is_empty() || stations.contains(&identity(&column.handle)) => {
            column.handle.clone()
        }
        stem => stem,
    };
    let is_station = |column: &Column| {
        stations.contains(&identity(&name(column)))
            || stations.contains(&identity(&name(column).replace('_', " ")))
    };
    let is_own = |column: &Column| match column.role {
        Some(role) => role == Role::State,
        None => {
            column.shape <= Shape::Number
                && column.unit.is_none()
                && (1..=LOOKED_UP).contains(&column.values.len())
                && is_station(column)
        }
    };
    let own = Vec::from_iter(columns.0.iter().filter(|it| is_own(it)));
    if own.len() > 1 || own.iter().any(|it| is_station(it)) {
        for column in columns.0.iter_mut().filter(|it| is_own(it)) {
            (column.owner, column.role) = (Some(name(column)), Some(Role::State));
        }
    }
}

fn assign_visits(columns: &mut Columns) {
    let side = |column: &Column| {
        let is_other = column.text.has(&SIDELINES)
            || column.text.has(&QUEUES)
            || column.says(&[Idea::Actual, Idea::Stop, Idea::Repair, Idea::Overhead]);
        let name = stem(
            column,
            &[&STARTS, &ENDS, &MOMENTS],
            &[Idea::Start, Idea::End, Idea::Time],
        );
        let role = match column.role {
            _ if is_other
                || name.is_empty()
                || [Shape::Text, Shape::Date].contains(&column.shape) =>
            {
                return None;
            }
            Some(role) => role,
            None if column.says(&[Idea::End]) || column.text.has(&ENDS) => Role::End,
            None if column.says(&[Idea::Start]) || column.text.has(&STARTS) => Role::Start,
            None => return None,
        };
        Some((name, role))
    };
    let sides = Vec::from_iter(columns.0.iter().map(side));
    let has = |name: &String, role| {
        sides
            .iter()
            .flatten()
            .filter(|it| it.0 == *name && it.1 == role)
            .count()
            == 1
    };
    let is_paired = |side: &&(String, Role)| has(&side.0, Role::Start) && has(&side.0, Role::End);
    if sides.iter().flatten().filter(is_paired).count() < 4 {
        return;
    }
    let unit = columns
        .all(Role::Start)
        .chain(columns.all(Role::End))
        .find_map(|it| it.unit);
    for (column, side) in columns.0.iter_mut().zip(&sides) {
        if let Some((name, role)) = side.as_ref().filter(is_paired) {
            (column.owner, column.role, column.unit) =
                (Some(name.clone()), Some(*role), column.unit.or(unit));
        }
    }
}

pub fn assign(columns: &mut Columns, stations: &HashSet<String>) {
    if columns.has(Role::Machine) {
        return;
    }
    if columns
        .free()
        .all(|it| rank_as_machine(it).is_none() || it.values.len() > LOOKED_UP)
    {
        assign_visits(columns);
    }
    if !columns.follows_parts() {
        assign_states(columns, stations);
    }
}
