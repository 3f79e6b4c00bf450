//! Which rows of a tab are the header of its table. Each that could be is scored by what it makes
//! of the rows under it.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::column::Column;
use super::header::{self, Sample, is_unit};
use super::shape::{awaits_figures, gives_a_time, is_time_study};
use crate::files::sheet::hints::Hints;
use crate::files::tables::Content;
use crate::files::tables::cells::{Cell, Grid, Row};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Heading};
use crate::line::Key;

/// The header is among this many filled rows from the top, and has at most `MOST_LAYERS`.
pub const TITLE_ROWS: usize = 60;
pub const MOST_LAYERS: usize = 4;
/// Rows and columns by which a header is judged against others.
pub const JUDGED_ROWS: usize = 12;
const JUDGED_COLUMNS: usize = 40;

// What speaks for a header, in points. A heading over numbers is worth one.
const FOR_A_MEANING: i32 = 2;
const FOR_A_STATION_TABLE: i32 = 10;
const MOST_FOR_ROWS: usize = 3;
const AGAINST_A_ROW_OF_WORDS: i32 = 3;
const AGAINST_A_CUT_MERGE: i32 = 2;

fn is_value(cell: Cell) -> bool {
    !Content::of(cell).is_wordy() && !cell.is_placeholder()
}

pub fn has_values(row: Row) -> bool {
    row.cells().take(JUDGED_COLUMNS).any(is_value)
}

/// Whether a row could be the last of a header: some word of it stands over a value.
fn could_head(row: Row, below: &[Row]) -> bool {
    let is_date = |cell: Cell| Content::of(cell).is_a_moment();
    let is_over_its_like = |cell: Cell| {
        is_date(cell)
            && below
                .first()
                .and_then(|row| row.get(cell.at.column))
                .is_some_and(is_date)
    };
    if row.cells().take(JUDGED_COLUMNS).any(is_over_its_like) {
        return false;
    }
    let mut words = row
        .cells()
        .take(JUDGED_COLUMNS)
        .filter(|&cell| !is_value(cell) && !cell.is_placeholder());
    words.any(|cell| {
        below
            .iter()
            .take(MOST_LAYERS)
            .any(|row| row.get(cell.at.column).is_some_and(is_value))
    })
}

/// Whether a row could stand over another in a header, and is no title or part of a form.
fn could_be_parent(upper: Row, lower: Row) -> bool {
    let first = upper.first();
    let is_title = upper.typed().count() == 1
        && !lower.cells().all(|cell| is_unit(cell.text))
        && (first.at.column <= lower.first().at.column || Heading::parse(first.text).key.is_none());
    let is_form = upper.cells().any(|cell| Content::of(cell).is_a_moment())
        || upper.typed().zip(upper.typed().skip(1)).any(|(label, _)| {
            label.text.ends_with(':')
                && lower
                    .get(label.at.column)
                    .is_some_and(|under| !under.text.ends_with(':'))
        });
    let is_adjacent =
        upper.index + 1 == lower.index || lower.cells().any(|cell| is_unit(cell.text));
    let is_data = upper
        .cells()
        .any(|cell| is_value(cell) && lower.at(cell.at.column).is_some_and(is_value));
    is_adjacent && !is_title && !is_form && !is_data
}

fn score_columns(columns: &[Column]) -> i32 {
    let mut meanings = BTreeSet::new();
    let mut texts = BTreeSet::new();
    let mut points = 0;
    for column in columns.iter().filter(|column| !column.text.is_empty()) {
        let is_number = column
            .layers
            .iter()
            .filter(|text| !text.is_empty())
            .all(|text| text.starts_with(char::is_numeric) && !text.contains(char::is_alphabetic));
        let holds_values = !column.profile.is_wordy() && !column.profile.is_empty();
        match column.suggests() {
            Some(Of(Key::Samples)) => points += 1,
            _ if is_number => {
                points -= i32::from(holds_values && column.text.parse::<u32>().is_err());
                continue;
            }
            Some(Meaning::Ignore) if !column.profile.is_dated() => {}
            Some(key) if meanings.insert(key) => {
                points += FOR_A_MEANING - i32::from(!column.heading.is_sure());
            }
            _ => {
                points +=
                    i32::from(column.heading.basis == Basis::Phrase && column.suggests().is_none())
            }
        }
        points += i32::from(holds_values && texts.insert(&column.text));
        points += i32::from(holds_values && column.heading.unit.is_some());
    }
    points
}

fn score(columns: &[Column], below: &[Row]) -> i32 {
    let mut points = score_columns(columns);
    let has_sure_time = columns
        .iter()
        .any(|column| gives_a_time(column) && !column.text.is_empty());
    if has_sure_time && !is_time_study(columns, below) {
        points += FOR_A_STATION_TABLE;
    }
    // Data follows a header at once, and goes on.
    let headed = |row: &Row| {
        let columns = columns.iter().filter(|column| !column.text.is_empty());
        columns.filter_map(|column| column.cell(*row)).any(is_value)
    };
    let before_data = below.iter().take_while(|row| !headed(row));
    let wordy_rows = before_data
        .clone()
        .filter(|&&row| row.typed().count() > 1 && !awaits_figures(columns, row))
        .count();
    let data = below
        .iter()
        .skip(before_data.count())
        .take_while(|row| headed(row) || row.typed().count() == 1);
    let data_rows = data.filter(|row| headed(row)).take(MOST_FOR_ROWS).count();
    if data_rows > 0 {
        points += data_rows as i32 - AGAINST_A_ROW_OF_WORDS * wordy_rows as i32;
    }
    points
}

/// The rows under a header that are its own: those before the next row of words, if data has begun.
pub fn rows_under<'a, 'b>(rest: &'b [Row<'a>], most: usize) -> &'b [Row<'a>] {
    let rest = &rest[..rest.len().min(most)];
    let begun = rest
        .iter()
        .position(|&row| has_values(row))
        .unwrap_or(rest.len());
    let is_apart =
        |at: usize| rest[at].index > rest[at - 1].index + 1 || rest[at - 1].typed().count() == 1;
    let end = (begun + 1..rest.len())
        .find(|&at| is_apart(at) && rest[at].typed().count() > 1 && !has_values(rest[at]));
    &rest[..end.unwrap_or(rest.len())]
}

/// Some rows, less those of words that come before the first with a value under the header.
pub fn from_first_data<'a, 'b>(header: &[Row], rows: &'b [Row<'a>]) -> &'b [Row<'a>] {
    let is_headed = |cell: &Cell| {
        header.iter().any(|row| {
            row.get(cell.at.column)
                .is_some_and(|heading| !is_value(heading))
        })
    };
    let is_data = |row: &Row| {
        row.cells()
            .take(JUDGED_COLUMNS)
            .filter(is_headed)
            .any(is_value)
    };
    &rows[rows.iter().take(MOST_LAYERS).position(is_data).unwrap_or(0)..]
}

/// The header's rows, as positions in `top`.
pub fn best_header(grid: &Grid, top: &[Row], hints: &Hints) -> Option<RangeInclusive<usize>> {
    let mut best: Option<(i32, RangeInclusive<usize>)> = None;
    let mut has_seen_values = false;
    // The first rows of headers that a station has already ended.
    let mut ended = BTreeSet::new();
    for last in 0..top.len().min(TITLE_ROWS) {
        let below = rows_under(&top[last + 1..], JUDGED_ROWS);
        let is_wordy = !has_values(top[last]);
        let is_possible = could_head(top[last], below)
            || (is_wordy && !has_seen_values)
            || (last > 0
                && could_head(top[last - 1], below)
                && top[last]
                    .cells()
                    .all(|cell| cell.is_copy || cell.text.parse::<u8>().is_ok()));
        has_seen_values |= !is_wordy;
        let uppers = (0..last)
            .rev()
            .take_while(|&upper| could_be_parent(top[upper], top[upper + 1]));
        for first in std::iter::once(last)
            .chain(uppers)
            .take(MOST_LAYERS)
            .filter(|_| is_possible)
        {
            if ended.contains(&first) {
                continue;
            }
            let sample = Sample {
                most_columns: JUDGED_COLUMNS,
                rows: from_first_data(&top[first..=last], below),
            };
            let columns = header::columns(grid, &top[first..=last], sample, &hints.columns);
            if below
                .first()
                .is_some_and(|&row| awaits_figures(&columns, row))
            {
                ended.insert(first);
            }
            // A header holds the whole of a cell that is merged down into it.
            let is_cut = top[first].first().is_copy;
            let points = score(&columns, below) - if is_cut { AGAINST_A_CUT_MERGE } else { 0 };
            if best.as_ref().is_none_or(|(most, _)| points > *most) && points > 0 {
                best = Some((points, first..=last));
            }
        }
    }
    best.map(|(_, rows)| first_alike(top, rows))
}

/// A sheet of several tables starts at the first, whichever of their headers scored best.
fn first_alike(top: &[Row], rows: RangeInclusive<usize>) -> RangeInclusive<usize> {
    let depth = rows.end() - rows.start();
    let texts = |row: Row<'_>| {
        row.cells()
            .map(|cell| cell.text.to_owned())
            .collect::<Vec<_>>()
    };
    let is_alike = |&last: &usize| {
        texts(top[last]) == texts(top[*rows.end()])
            || (depth == 0
                && heads_stations(top[last])
                && rows_under(&top[last + 1..], JUDGED_ROWS)
                    .iter()
                    .filter(|row| has_values(**row))
                    .count()
                    > 1)
    };
    let last = (depth..*rows.end()).find(is_alike).unwrap_or(*rows.end());
    last - depth..=last
}

/// Whether a row by itself is surely the header of a station table.
pub fn heads_stations(row: Row) -> bool {
    let keys = || {
        row.cells()
            .take(JUDGED_COLUMNS)
            .map(|cell| Heading::parse(cell.text))
            .filter(Heading::is_sure)
            .filter_map(|heading| heading.key)
    };
    row.cells().len() > 1
        && !has_values(row)
        && keys().any(Meaning::is_size)
        && keys().any(|key| key == Of(Key::Name))
}
