//! Whether a table's rows or its columns are its stations.

use std::collections::BTreeSet;

use super::column::Column;
use super::header::is_unit;
use crate::files::tables::Content;
use crate::files::tables::cells::{Cell, Row};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Heading, Idea, Wording, numbered};
use crate::line::Key;

/// What a second row of the header may say over the stations' names.
const HEADS_NAMES: [Meaning; 5] = [
    Of(Key::Name),
    Meaning::Machine,
    Meaning::Task,
    Meaning::Order,
    Meaning::Line,
];

/// Whether a column's values are those of runs, as `Run 1` and `Run 2` are.
pub fn labels_runs(column: &Column, rows: &[Row]) -> bool {
    let first = rows.iter().find_map(|&row| column.cell(row));
    let stem = first.and_then(|cell| numbered(cell.text));
    stem.is_some_and(|(stem, _)| {
        Wording::of(stem).is_only(&[Idea::Run, Idea::Cycle, Idea::Part, Idea::Period, Idea::Id])
    })
}

pub fn gives_a_time(column: &Column) -> bool {
    column
        .suggests()
        .is_some_and(|key| key.is_size() || key.is_corner() || key == Meaning::Parameter)
        || (column.suggests() == Some(Of(Key::Distribution)) && column.profile.is_numeric())
}

pub fn names_stations(column: &Column) -> bool {
    matches!(
        column.suggests(),
        Some(Of(Key::Name) | Meaning::Machine | Meaning::Task)
    )
}

/// Whether a row of words is a station that has no figures yet, as `Saw, TBD` is, and no part of
/// the header.
pub fn awaits_figures(columns: &[Column], row: Row) -> bool {
    let cells = || {
        let typed = |column: &Column| column.cell(row).filter(|cell| !cell.is_copy);
        columns
            .iter()
            .filter_map(move |column| Some((column, typed(column)?)))
    };
    let is_name = |(column, cell): (&Column, Cell)| {
        let own = Heading::parse(cell.text);
        let is_heading = own.is_sure()
            && !cell.text.contains(char::is_numeric)
            && own.key.is_some_and(|key| HEADS_NAMES.contains(&key));
        let is_first_words = column.at == columns[0].at && column.profile.is_wordy();
        (names_stations(column) || is_first_words && !column.text.is_empty())
            && !is_heading
            && !is_unit(cell.text)
            && !cell.is_placeholder()
    };
    let heads_values = |(column, cell): (&Column, Cell)| {
        let own = Heading::parse(cell.text);
        let has_unit = (own.unit.is_some() || is_unit(cell.text))
            && !cell.text.contains(char::is_numeric)
            && !cell.is_placeholder();
        !column.profile.is_wordy()
            && !names_stations(column)
            && Content::of(cell) == Content::Text
            && (has_unit || own.is_sure() && own.key.is_some_and(Meaning::is_value))
    };
    columns
        .iter()
        .any(|column| column.heading.key.is_some_and(Meaning::is_value) && !column.text.is_empty())
        && cells().any(is_name)
        && !cells().any(heads_values)
}

pub fn is_time_study(columns: &[Column], rows: &[Row]) -> bool {
    let has = |meaning| {
        columns
            .iter()
            .any(|column| column.suggests() == Some(meaning))
    };
    let mapped = || {
        columns
            .iter()
            .filter(|column| column.is_mapped)
            .filter_map(Column::suggests)
    };
    if columns.iter().any(names_stations)
        || mapped().any(|key| key.is_value() && key != Of(Key::Samples))
    {
        return false;
    }
    let is_moment = |column: &&Column| {
        matches!(column.suggests(), Some(Meaning::Start | Meaning::End))
            && (column.profile.is_dated() || column.profile.is_clocked())
    };
    if columns.iter().filter(is_moment).count() > 1 {
        return false;
    }
    let is_label = |column: &&Column| {
        column.profile.is_wordy()
            && column
                .suggests()
                .is_none_or(|key| matches!(key, Meaning::Line | Meaning::Operators))
            && !labels_runs(column, rows)
    };
    let has_labels = columns
        .iter()
        .take_while(|column| !gives_a_time(column))
        .any(|column| is_label(&column));
    let sure = columns
        .iter()
        .filter(|column| column.heading.is_sure())
        .filter_map(Column::suggests);
    let values: BTreeSet<Meaning> = sure.filter(|key| key.is_value()).collect();
    let times = columns.iter().filter(|column| gives_a_time(column));
    let unknown = columns.iter().filter(|column| {
        column.profile.is_numeric() && !column.profile.numbers_things() && !column.heading.is_sure()
    });
    let is_vague = times.clone().all(|column| {
        column
            .heading
            .wording
            .is_only(&[Idea::Time, Idea::Mean, Idea::Least, Idea::Greatest])
            || column.heading.wording.is_only(&[Idea::Cycle])
    });
    let has_one_time = times.clone().count() == 1;
    match () {
        () if times.clone().count() == 0 => {
            !(columns.iter().any(|column| {
                column.heading.is_sure() && column.heading.key == Some(Of(Key::Name))
            }))
        }
        () if has(Of(Key::Samples)) && mapped().count() == 0 => false,
        () if has(Meaning::Run) || mapped().any(|key| key == Of(Key::Samples)) => true,
        () if values.len() > 1 && values.len() >= unknown.clone().count() => false,
        () if has_labels => is_vague && unknown.count() > 1 && has(Meaning::Operators),
        () => !(has_one_time && has(Meaning::Order) && unknown.count() == 0 && !is_vague),
    }
}
