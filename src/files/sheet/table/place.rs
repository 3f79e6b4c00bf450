//! Which rows of a tab are the header of its table, and which way the table runs.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::super::cells::{Cell, Grid, Row};
use super::super::hints::{Hints, Layout};
use super::super::words::Meaning::{self, Of};
use super::super::words::{Basis, Heading, Idea, Unit, Wording};
use super::column::Column;
use super::header::{self, Sample, is_unit};
use super::profile::Content;
use super::shape::{gives_a_time, is_time_study, names_stations};
use crate::line::Key;
use crate::line::limits::STATIONS;

/// The header is among this many filled rows from the top, and has at most `MOST_LAYERS`.
const TITLE_ROWS: usize = 60;
const MOST_LAYERS: usize = 4;
/// Rows and columns by which a header is judged against others.
const JUDGED_ROWS: usize = 12;
const JUDGED_COLUMNS: usize = 40;
/// Rows by which the chosen header's columns are first profiled.
const PROFILED_ROWS: usize = 200;
/// A table with its stations across has a row for each key, so a longer one is upright.
const MOST_ROWS_TO_TURN: usize = 60;
/// Cells of a row above the header that are searched for a unit.
const TITLE_CELLS: usize = 20;

// What speaks for a header, in points. A heading over numbers is worth one.
const FOR_A_MEANING: i32 = 2;
const FOR_A_STATION_TABLE: i32 = 10;
const MOST_FOR_ROWS: usize = 3;
const AGAINST_A_ROW_OF_WORDS: i32 = 3;
const AGAINST_A_CUT_MERGE: i32 = 2;

#[derive(Clone, Debug)]
pub struct Table {
    pub layout: Layout,
    /// `None` for bare values.
    pub header: Option<RangeInclusive<u32>>,
    /// The rows in which its data is looked for.
    pub body: RangeInclusive<u32>,
    pub columns: Vec<Column>,
    pub title: Option<String>,
    /// The last title above the header.
    pub caption: Option<String>,
    pub title_unit: Option<Unit>,
    /// A title calls it a time study.
    pub is_titled_a_study: bool,
}

fn is_value(cell: Cell) -> bool {
    !Content::of(cell).is_wordy() && !cell.is_placeholder()
}

fn has_values(row: Row) -> bool {
    row.cells().take(JUDGED_COLUMNS).any(is_value)
}

/// Whether a row could be the last of a header: some word of it stands over a value.
fn could_head(row: Row, below: &[Row]) -> bool {
    let is_date = |cell: Cell| matches!(Content::of(cell), Content::Date { .. });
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
        && (first.at.column <= lower.first().at.column
            && !lower.cells().all(|cell| is_unit(cell.text))
            || Heading::parse(first.text).key.is_none()
                && !lower.cells().all(|cell| is_unit(cell.text)));
    let is_form = upper
        .cells()
        .any(|cell| matches!(Content::of(cell), Content::Date { .. }))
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

fn score(columns: &[Column], below: &[Row]) -> i32 {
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
    let has_sure_time = columns
        .iter()
        .any(|column| gives_a_time(column) && !column.text.is_empty());
    if has_sure_time && !is_time_study(columns, below) {
        points += FOR_A_STATION_TABLE;
    }
    // Data follows a header at once, and goes on.
    let headed = |row: &Row| {
        let columns = columns.iter().filter(|column| !column.text.is_empty());
        columns
            .filter_map(|column| column.cell(*row))
            .collect::<Vec<_>>()
            .into_iter()
            .any(is_value)
    };
    let before_data = below.iter().take_while(|row| !headed(row));
    let wordy_rows = before_data
        .clone()
        .filter(|row| row.typed().count() > 1)
        .count();
    let data = below
        .iter()
        .skip(before_data.count())
        .take_while(|row| headed(row) || row.typed().count() == 1);
    let data_rows = data.filter(|row| headed(row)).take(MOST_FOR_ROWS).count();
    points + data_rows as i32
        - if data_rows > 0 {
            AGAINST_A_ROW_OF_WORDS * wordy_rows as i32
        } else {
            0
        }
}

/// The rows under a header that are its own: those before the next row of words, if data has begun.
fn rows_under<'a, 'b>(rest: &'b [Row<'a>], most: usize) -> &'b [Row<'a>] {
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
fn from_first_data<'a, 'b>(header: &[Row], rows: &'b [Row<'a>]) -> &'b [Row<'a>] {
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
fn best_header(grid: &Grid, top: &[Row], hints: &Hints) -> Option<RangeInclusive<usize>> {
    let mut best: Option<(i32, RangeInclusive<usize>)> = None;
    let mut has_seen_values = false;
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
            let sample = Sample {
                most_columns: JUDGED_COLUMNS,
                rows: from_first_data(&top[first..=last], below),
            };
            let columns = header::columns(grid, &top[first..=last], sample, &hints.columns);
            // A header holds the whole of a cell that is merged down into it.
            let is_cut = top[first].first().is_copy;
            let points = score(&columns, below) - if is_cut { AGAINST_A_CUT_MERGE } else { 0 };
            if best.as_ref().is_none_or(|(most, _)| points > *most) && points > 0 {
                best = Some((points, first..=last));
            }
        }
    }
    // A sheet of several tables starts at the first.
    let (_, rows) = best?;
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
    Some(last - depth..=last)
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

/// The text of the rows above a header, less the entries of a form, whose units are their own.
fn title_text(titles: &[Row]) -> String {
    let is_figure =
        |cell: Option<Cell>| cell.is_some_and(|cell| Content::of(cell).size().is_some());
    let cells = titles.iter().flat_map(|row| {
        row.typed().take(TITLE_CELLS).filter(move |cell| {
            let column = cell.at.column;
            let is_entry = is_figure(row.get(column + 1))
                || is_figure(column.checked_sub(1).and_then(|left| row.get(left)));
            let label = Heading::parse(cell.text).wording;
            !is_entry && !(label.has_any(&[Idea::Overhead, Idea::Takt]) && label.unknown == 0)
        })
    });
    cells.map(|cell| cell.text).collect::<Vec<_>>().join(": ")
}

impl Table {
    /// The table under these rows of a grid.
    pub(super) fn under(grid: &Grid, header: Option<RangeInclusive<u32>>, hints: &Hints) -> Self {
        let start = header.as_ref().map_or(0, |rows| *rows.start());
        let first = header
            .as_ref()
            .map_or(0, |rows| rows.end().saturating_add(1));
        let titles: Vec<Row> = grid
            .rows()
            .take_while(|row| row.index < start)
            .take(TITLE_ROWS)
            .collect();
        let layers: Vec<Row> = grid
            .rows()
            .skip_while(|row| row.index < start)
            .take_while(|row| row.index < first)
            .take(MOST_LAYERS)
            .collect();
        let below: Vec<Row> = grid
            .rows()
            .filter(|row| row.index >= first)
            .take(PROFILED_ROWS)
            .collect();
        let rows = from_first_data(&layers, rows_under(&below, PROFILED_ROWS));
        let sample = Sample {
            most_columns: 2 * STATIONS.most as usize,
            rows,
        };
        let columns = header::columns(grid, &layers, sample, &hints.columns);
        let is_study = hints
            .layout
            .map_or_else(|| is_time_study(&columns, rows), Layout::is_time_study);
        let title = |row: &Row| row.first().text.trim_start_matches(['#', ' ']).to_owned();
        // A title may share the header's row, over an empty column.
        let corner = columns
            .first()
            .filter(|first| first.profile.is_empty())
            .map_or("", |first| &first.text);
        let text = format!("{}: {corner}", title_text(&titles));
        let wording = Wording::of(titles.first().map_or(corner, |row| row.first().text));
        Self {
            layout: match (is_study, grid.is_turned) {
                (false, false) => Layout::Stations,
                (false, true) => Layout::StationsAcross,
                (true, false) => Layout::Times,
                (true, true) => Layout::TimesAcross,
            },
            header,
            body: first..=u32::MAX,
            title: titles.first().map(title).filter(|_| !grid.is_turned),
            caption: titles.last().map(|row| {
                row.typed()
                    .map(|cell| cell.text)
                    .take(2)
                    .collect::<Vec<_>>()
                    .join(" ")
            }),
            title_unit: Unit::in_title(text.trim_start_matches(": ")),
            is_titled_a_study: wording.has_any(&[Idea::Time, Idea::Run, Idea::Actual, Idea::Cycle]),
            columns,
        }
    }

    fn in_grid(grid: &Grid, hints: &Hints) -> Option<Self> {
        if let Some(rows) = &hints.header {
            return Some(Self::under(grid, Some(rows.0.clone()), hints))
                .filter(|table| !table.columns.is_empty());
        }
        let top: Vec<Row> = grid.rows().take(TITLE_ROWS + JUDGED_ROWS).collect();
        let header = best_header(grid, &top, hints)
            .map(|rows| top[*rows.start()].index..=top[*rows.end()].index);
        let table = Self::under(grid, header, hints);
        (top.iter().any(|&row| has_values(row))
            || table
                .columns
                .iter()
                .any(|column| column.heading.is_sure() && table.columns.len() > 1))
        .then_some(table)
    }

    pub fn is_station_table(&self) -> bool {
        !self.layout.is_time_study() && self.columns.iter().any(gives_a_time)
    }

    /// Of a workbook's tables, the one that ranks highest is read.
    pub fn rank(&self) -> u8 {
        let is_sure = self
            .columns
            .iter()
            .any(|column| gives_a_time(column) && column.heading.is_sure());
        let is_log = self.columns.iter().any(|column| column.profile.is_dated());
        let has_names = self.columns.iter().any(names_stations);
        match () {
            () if self.is_station_table() && is_sure && !is_log => 4 + u8::from(has_names),
            () if self.is_station_table() && !is_log => 3,
            () if self.layout.is_time_study()
                && self.header.is_some()
                && !self.columns[0].profile.is_wordy() =>
            {
                2
            }
            () => u8::from(has_names),
        }
    }

    /// Whether it makes sense as a table whose headings run down the side.
    fn reads_across(&self) -> bool {
        let headed = || self.columns.iter().filter(|column| !column.text.is_empty());
        let known = headed()
            .filter(|column| !column.heading.wording.is_unknown())
            .count();
        // The rows of a time study's runs and of its summaries read as headings too.
        let has_runs = headed().any(|column| {
            column.heading.is_numbered_time() || column.text.starts_with(char::is_numeric)
        });
        let has_time =
            headed().any(|column| gives_a_time(column) && column.heading.basis != Basis::Unit);
        let unheaded = self
            .columns
            .iter()
            .filter(|column| column.text.is_empty() && column.profile.is_numeric());
        self.is_station_table()
            && has_time
            && !has_runs
            && unheaded.count() < 2
            && 2 * known >= headed().count()
    }
}

/// The table on a tab, with the tab turned if its stations run across.
pub fn find(grid: Grid, hints: &Hints) -> Option<(Grid, Table)> {
    if let Some(layout) = hints.layout {
        let grid = if layout.is_across() {
            grid.turned()
        } else {
            grid
        };
        return Table::in_grid(&grid, hints).map(|table| (grid, table));
    }
    let upright = Table::in_grid(&grid, hints);
    let is_settled = upright.as_ref().is_some_and(|table| {
        table.is_station_table()
            && table.columns.iter().any(|column| {
                gives_a_time(column) && (column.heading.is_sure() || column.is_mapped)
            })
    });
    let is_log = upright
        .iter()
        .flat_map(|table| &table.columns)
        .any(|column| column.profile.has_times_of_day());
    if !is_settled
        && !is_log
        && hints.header.is_none()
        && grid.rows().nth(MOST_ROWS_TO_TURN).is_none()
    {
        let turned = grid.turned();
        if let Some(mut table) = Table::in_grid(&turned, hints).filter(Table::reads_across) {
            let titles: Vec<Row> = grid
                .rows()
                .take_while(|row| row.typed().count() == 1)
                .collect();
            table.title = titles.first().map(|row| row.first().text.into());
            table.title_unit = Unit::in_title(&title_text(&titles));
            // The titles are no columns of the table.
            table
                .columns
                .iter_mut()
                .filter(|column| titles.iter().any(|title| title.index == column.at.column))
                .for_each(|column| column.is_aside = true);
            return Some((turned, table));
        }
    }
    upright.map(|table| (grid, table))
}
