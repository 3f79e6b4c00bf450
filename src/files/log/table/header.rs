//! Where a log's header is, and its columns.

use super::column::{Column, Shape, shape_of};
use crate::files::log::hints::LogHints;
use crate::files::tables::Span;
use crate::files::tables::cells::{Address, Grid, Row};
use crate::files::tables::words::{Unit, Wording, identity};

/// Filled rows among which the header is looked for, and those that show what the columns hold.
const HEAD_ROWS: usize = 60;
const SAMPLED_ROWS: usize = 2_000;
const MOST_COLUMNS: u32 = 500;

pub struct Head<'a> {
    pub columns: Vec<Column>,
    /// The first row that is past the header.
    pub first_row: u32,
    pub sample: Vec<Row<'a>>,
}

fn is_wordy(row: Row) -> bool {
    let mut cells = row.typed().take(MOST_COLUMNS as usize);
    let figures = cells.clone().filter(|cell| shape_of(*cell) != Shape::Text);
    row.typed().count() >= 2
        && 4 * figures.count() < row.typed().count()
        && cells.all(|cell| shape_of(cell) < Shape::Clock)
}

/// The header is the last row of words above the table's body, or the one with most known words.
fn header_rows<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells().len()).collect();
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let is_units = |row: Row| row.typed().all(|cell| Unit::parse(cell.text).is_some());
    let known = |row: Row| {
        let cells = row.typed().take(MOST_COLUMNS as usize);
        cells
            .filter(|cell| !Wording::of(cell.text).is_unknown())
            .count()
    };
    let head = &rows[..rows.len().min(HEAD_ROWS)];
    let is_event = |row: &Row| row.cells().len() >= usual.max(3) && !is_wordy(*row);
    // A form above the table may be as wide as it, but is not as long.
    let body = head.windows(3).position(|three| three.iter().all(is_event));
    let above = 0..body.unwrap_or(head.len());
    let found = above
        .filter(|&index| is_wordy(head[index]) && !is_units(head[index]))
        .filter(|&index| 2 * head[index].cells().len() >= usual)
        .max_by_key(|&index| match body {
            Some(_) => (
                head[index].cells().len().min(usual),
                known(head[index]),
                index,
            ),
            None => (0, known(head[index]), usize::MAX - index),
        });
    let Some(index) = found else {
        return Vec::new();
    };
    let is_layer = |upper: &Row, lower: &Row| {
        let repeats = |row: &Row| {
            let mut texts: Vec<&str> = row.cells().map(|cell| cell.text).collect();
            texts.sort_unstable();
            texts.windows(2).any(|pair| pair[0] == pair[1])
        };
        upper.index + 1 == lower.index && is_wordy(*upper) && is_wordy(*lower) && repeats(lower)
    };
    let own = head[index];
    let upper = index.checked_sub(1).map(|above| head[above]);
    let lower = head.get(index + 1).copied();
    let upper = upper.filter(|upper| is_layer(upper, &own));
    let lower = lower.filter(|lower| is_units(*lower) || is_layer(&own, lower));
    [upper, Some(own), lower].into_iter().flatten().collect()
}

fn heading(header: &[Row], column: u32) -> String {
    let mut layers: Vec<String> = Vec::new();
    for (layer, row) in header.iter().enumerate() {
        // An upper heading that was merged stands only over its first column in a CSV.
        let is_upper = header
            .get(layer + 1)
            .is_some_and(|lower| lower.at(column).is_some());
        let spread = || {
            row.cells()
                .rev()
                .find(|cell| is_upper && cell.at.column < column)
        };
        let Some(cell) = row.at(column).or_else(spread) else {
            continue;
        };
        let is_bare_unit =
            layer > 0 && Unit::parse(cell.text).is_some() && !cell.text.contains(['(', '[']);
        layers.push(if is_bare_unit {
            format!("({})", cell.text)
        } else {
            cell.text.into()
        });
    }
    layers.dedup();
    layers.join(" ")
}

pub fn find<'a>(grid: &'a Grid, hints: &LogHints) -> Head<'a> {
    let rows: Vec<Row> = grid.rows().take(HEAD_ROWS + SAMPLED_ROWS).collect();
    let header = match &hints.header {
        Some(span) => {
            let is_named = |row: &&Row| Span::any_holds(std::slice::from_ref(span), row.index);
            rows.iter().filter(is_named).copied().collect()
        }
        None => header_rows(&rows),
    };
    let first_row = header.last().map_or(0, |row| row.index + 1);
    let mut sample = rows;
    sample.retain(|row| row.index >= first_row && !Span::any_holds(&hints.skip_row, row.index));
    let last = |row: &Row| row.cells().next_back().map(|cell| cell.at.column);
    let width = sample.iter().chain(&header).filter_map(last).max();
    let column = |column: u32| {
        let row = header.last().or(sample.first()).map_or(0, |row| row.index);
        let at = Address { row, column };
        let mut column = Column::new(at, heading(&header, column), &sample, grid);
        column.decimal = hints.decimal.unwrap_or(column.decimal);
        column
    };
    let mut columns: Vec<Column> = (0..width.map_or(0, |last| last + 1).min(MOST_COLUMNS))
        .map(column)
        .collect();
    let headings: Vec<String> = columns
        .iter()
        .map(|column| identity(&column.heading))
        .collect();
    for (column, own) in columns.iter_mut().zip(&headings) {
        if own.is_empty() || headings.iter().filter(|other| *other == own).count() > 1 {
            column.handle = grid.column_name(column.at.column);
        }
    }
    columns.retain(|column| column.filled > 0 || !column.heading.is_empty());
    Head {
        columns,
        first_row,
        sample,
    }
}
