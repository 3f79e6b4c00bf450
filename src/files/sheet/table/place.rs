//! A tab's table: its titles, its header and its columns, and which way it runs.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::column::Column;
use super::header::{self, Sample};
use super::header_search::{
    JUDGED_ROWS, MOST_LAYERS, TITLE_ROWS, best_header, from_first_data, has_values, rows_under,
};
use super::shape::{gives_a_time, is_time_study, names_stations};
use crate::files::sheet::hints::{Hints, Layout};
use crate::files::tables::Content;
use crate::files::tables::cells::{Cell, Grid, Row};
use crate::files::tables::words::{Heading, Idea, Meaning, Unit, Wording};
use crate::line::limits::STATIONS;

/// Rows by which the chosen header's columns are first profiled.
const PROFILED_ROWS: usize = 200;
/// A table with its stations across has a row for each key, so a longer one is upright.
const MOST_ROWS_TO_TURN: usize = 60;
/// Cells of a row above the header that are searched for a unit.
const TITLE_CELLS: usize = 20;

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

/// How likely a table is to be the one that is wanted, from least to most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Other { has_names: bool },
    TimeStudy,
    StationTable { is_sure: bool, has_names: bool },
}

impl Rank {
    pub const BEST: Self = Self::StationTable {
        is_sure: true,
        has_names: true,
    };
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
            let is_label = label.has_any(&[Idea::Overhead, Idea::Takt]) && label.unknown == 0;
            !is_entry && !is_label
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
        // A title may share the header's row, over a column that is empty but for a total.
        let corner = columns
            .first()
            .filter(|first| rows.first().is_none_or(|&row| first.cell(row).is_none()))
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

    pub fn in_grid(grid: &Grid, hints: &Hints) -> Option<Self> {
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
    pub fn rank(&self) -> Rank {
        let columns = &self.columns;
        let is_sure = self.has_sure_time();
        let is_log = columns.iter().any(|column| column.profile.is_dated());
        let has_names = columns.iter().any(names_stations);
        let is_study =
            self.layout.is_time_study() && self.header.is_some() && !columns[0].profile.is_wordy();
        if self.is_station_table() && !is_log {
            Rank::StationTable {
                is_sure,
                has_names: is_sure && has_names,
            }
        } else if is_study {
            Rank::TimeStudy
        } else {
            Rank::Other { has_names }
        }
    }

    /// The share of its headings that are plainly headings, and not names that sound like them.
    fn clarity(&self) -> f64 {
        let headed = self
            .columns
            .iter()
            .filter(|column| !column.text.is_empty() && !column.profile.is_empty());
        let is_plain = |column: &&Column| column.heading.unit.is_some() || column.heading.is_sure();
        headed.clone().filter(is_plain).count() as f64 / headed.count().max(1) as f64
    }

    fn has_sure_time(&self) -> bool {
        self.is_station_table()
            && self
                .columns
                .iter()
                .any(|column| gives_a_time(column) && column.heading.is_sure())
    }

    /// Whether it names stations and gives them some figure, though perhaps no cycle time.
    fn describes_stations(&self) -> bool {
        let is_figure = |column: &Column| {
            column.heading.is_sure()
                && column.heading.unit.is_some()
                && column.suggests().is_some_and(Meaning::is_value)
        };
        self.columns.iter().any(names_stations) && self.columns.iter().any(is_figure)
    }

    /// Whether a table that runs across makes more sense than the same cells upright.
    fn is_clearer_than(&self, upright: &Self) -> bool {
        (self.has_sure_time() && !upright.is_station_table())
            || (self.describes_stations()
                && !upright.describes_stations()
                && !upright.has_sure_time())
            || self.clarity() > upright.clarity()
    }

    /// Whether it makes sense as a table whose headings run down the side.
    fn reads_across(&self) -> bool {
        let headed = || self.columns.iter().filter(|column| !column.text.is_empty());
        let filled = || headed().filter(|column| !column.profile.is_empty());
        let known = filled()
            .filter(|column| !column.heading.wording.is_unknown() || column.heading.unit.is_some())
            .count();
        // The rows of a time study's runs and of its summaries read as headings too.
        let has_runs = headed().any(|column| {
            column.heading.is_numbered_time() || column.text.starts_with(char::is_numeric)
        });

        // Names that each come twice or more are stations, with a row for each product or task.
        let mostly_repeats = 2 * HashSet::<_>::from_iter(filled().map(|it| &it.text)).len()
            <= filled().count() + 1
            && filled().count() > 3;
        let unheaded = self
            .columns
            .iter()
            .filter(|column| column.text.is_empty() && column.profile.is_numeric());
        (self.is_station_table() || self.describes_stations())
            && !has_runs
            && !mostly_repeats
            && unheaded.count() < 2
            && 2 * known >= filled().count()
    }
}

/// The table of a tab that has been turned, with the titles of the tab as it stands.
fn with_titles(mut table: Table, grid: &Grid) -> Table {
    let titles: Vec<Row> = grid
        .rows()
        .take_while(|row| row.typed().count() == 1)
        .collect();
    table.title = titles.first().map(|row| row.first().text.into());
    table.title_unit = Unit::in_title(&title_text(&titles));
    for column in &mut table.columns {
        column.is_aside |= titles.iter().any(|title| title.index == column.at.column);
    }
    table
}

/// The table on a tab, with the tab turned if its stations run across.
pub fn find(grid: Grid, hints: &Hints) -> Option<(Grid, Table)> {
    if let Some(layout) = hints.layout {
        if !layout.is_across() {
            return Table::in_grid(&grid, hints).map(|table| (grid, table));
        }
        let turned = grid.turned();
        return Table::in_grid(&turned, hints).map(|table| (turned, with_titles(table, &grid)));
    }
    let upright = Table::in_grid(&grid, hints);
    let is_settled = |column: &Column| {
        column.profile.has_times_of_day() || (column.is_mapped && gives_a_time(column))
    };
    let may_turn = hints.header.is_none()
        && grid.rows().nth(MOST_ROWS_TO_TURN).is_none()
        && !upright
            .iter()
            .flat_map(|table| &table.columns)
            .any(is_settled);
    if may_turn {
        let turned = grid.turned();
        let is_clearer = |table: &Table| {
            upright
                .as_ref()
                .is_none_or(|upright| table.is_clearer_than(upright))
        };
        let across = Table::in_grid(&turned, hints).filter(Table::reads_across);
        if let Some(table) = across.map(|it| with_titles(it, &grid)).filter(is_clearer) {
            return Some((turned, table));
        }
    }
    upright.map(|table| (grid, table))
}
