//! Where a sheet's table is, and what kind of table it is.

use super::grid::{Address, Cell, Grid, Row};
use super::heading::{Heading, Unit, words};
use super::hints::Mapping;
use super::mistake::Mistake;
use super::vocabulary::Meaning::Of;
use super::vocabulary::{Meaning, is_listed};
use crate::line::Key;
use crate::line::limits::STATIONS;
use crate::line::text::excerpt;

/// The header is among this many filled rows from the top.
const TITLE_ROWS: usize = 40;
/// Headings that a message lists.
const MOST_LISTED: usize = 12;
/// A header with a cycle time outranks one with this many more known headings.
const WORTH_OF_A_TIME: usize = 10;
/// Cells of a row above the header that are searched for a unit.
const TITLE_CELLS: usize = 20;

#[derive(Clone, Debug)]
pub struct Column {
    pub at: Address,
    /// The heading as written.
    pub text: String,
    pub heading: Heading,
    /// The user said what it holds.
    pub is_mapped: bool,
}

impl Column {
    fn read(cell: Cell, mappings: &[Mapping]) -> Self {
        let mut heading = Heading::parse(cell.text);
        let mapping = mappings
            .iter()
            .find(|mapping| mapping.names(cell.text) || mapping.names(&heading.label));
        if let Some(mapping) = mapping {
            heading = Heading {
                key: Some(mapping.key),
                unit: mapping.unit.or(heading.unit),
                aside: heading.aside.filter(|_| mapping.unit.is_none()),
                ..heading
            };
        }
        Self {
            at: cell.at,
            text: excerpt(cell.text),
            heading,
            is_mapped: mapping.is_some(),
        }
    }

    pub fn is(&self, key: Meaning) -> bool {
        self.heading.key == Some(key)
    }

    pub fn mistake(&self, reason: impl Into<String>) -> Mistake {
        Mistake {
            at: Some(self.at),
            about: format!("`{}`", self.text),
            reason: reason.into(),
        }
    }
}

pub fn no_time_column(columns: &[Column]) -> Mistake {
    let headers: Vec<String> = columns
        .iter()
        .take(MOST_LISTED)
        .map(|column| format!("`{}`", column.text))
        .collect();
    columns[0].mistake(format!(
        "none of {} is known as the cycle time; name that column `Cycle time (s)`, or pass \
         --column \"mean (s)=HEADER\"",
        headers.join(", ")
    ))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// A column of measured times for each station.
    TimeStudy,
    /// A row for each station, machine or measurement.
    Stations,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub shape: Shape,
    pub columns: Vec<Column>,
    /// The last row above the data.
    header_end: u32,
    pub title: Option<String>,
    pub title_unit: Option<Unit>,
}

fn columns_of(row: Row, mappings: &[Mapping]) -> Vec<Column> {
    row.cells()
        .take(2 * STATIONS.most as usize)
        .map(|cell| Column::read(cell, mappings))
        .collect()
}

/// A header of two rows, where a heading stands over several narrower ones: `Cycle time (s)` over
/// `Mean` and `SD`.
fn stacked(upper: Row, lower: Row, mappings: &[Mapping]) -> Option<Vec<Column>> {
    let is_wordy =
        |row: Row| row.cells().len() > 1 && row.cells().all(|cell| !cell.starts_like_a_number());
    let is_spanned = lower
        .cells()
        .any(|cell| upper.get(cell.at.column).is_none());
    if !(lower.index == upper.index + 1
        && is_wordy(upper)
        && is_wordy(lower)
        && is_spanned
        && upper.first().at.column <= lower.first().at.column + 1)
        || is_units_row(lower)
    {
        return None;
    }
    let parents = columns_of(upper, mappings);
    parents
        .iter()
        .find(|parent| parent.heading.key.is_some_and(Meaning::is_value))?;
    let join = |child: Column| {
        let Some(parent) = parents
            .iter()
            .rfind(|parent| parent.at.column <= child.at.column)
        else {
            return child;
        };
        let both = Heading::parse(&format!("{} {}", parent.heading.label, child.heading.label));
        let named = [&both, &child.heading, &parent.heading]
            .into_iter()
            .skip(usize::from(child.is_mapped))
            .find(|heading| heading.key.is_some());
        let heading = Heading {
            unit: child.heading.unit.or(parent.heading.unit),
            ..named.unwrap_or(&child.heading).clone()
        };
        Column { heading, ..child }
    };
    let mut columns: Vec<Column> = columns_of(lower, mappings).into_iter().map(join).collect();
    columns.extend(
        parents
            .iter()
            .filter(|parent| lower.get(parent.at.column).is_none())
            .cloned(),
    );
    columns.sort_by_key(|column| column.at.column);
    Some(columns)
}

/// How much some headings look like those of a station table, if they do.
fn station_header(mut columns: Vec<Column>) -> Option<(usize, Vec<Column>)> {
    let is_numbered =
        |column: &Column| column.heading.key.is_none() && column.heading.is_numbered_time();
    let is_named = columns.iter().any(|column| column.is(Of(Key::Name)));
    if is_named && columns.iter().filter(|column| is_numbered(column)).count() >= 3 {
        columns
            .iter_mut()
            .filter(|column| is_numbered(column))
            .for_each(|column| column.heading.key = Some(Of(Key::Samples)));
    }
    let keys = || columns.iter().filter_map(|column| column.heading.key);
    let known = keys()
        .filter(|&key| key.is_value() || matches!(key, Of(Key::Name) | Meaning::Machine))
        .count();
    // `Time`, `Cycle` or `Average` among the names of stations is a time study's own column.
    let is_vague = |column: &Column| {
        !column.is_mapped
            && matches!(
                words(&column.text).concat().as_str(),
                "time" | "cycle" | "average" | "mean" | "avg"
            )
    };
    let stands_alone = known == 1 && (columns.len() == 1 || columns.iter().any(is_vague));
    let has_numbers = columns.iter().any(|column| {
        column.heading.key.is_none() && column.text.starts_with(|c: char| c.is_ascii_digit())
    });
    let has_size = keys().any(Meaning::is_size);
    ((has_size && !stands_alone && (known > 1 || !has_numbers))
        || (known > 1 && keys().any(Meaning::is_value)))
    .then_some((known + WORTH_OF_A_TIME * usize::from(has_size), columns))
}

fn is_units_row(row: Row) -> bool {
    row.cells().any(|cell| Unit::parse(cell.text).is_some())
        && row
            .cells()
            .all(|cell| !cell.starts_like_a_number() || Unit::parse(cell.text).is_some())
}

fn time_study_header<'a>(top: &[Row<'a>]) -> Option<Row<'a>> {
    let is_time = |cell: Cell| {
        cell.starts_like_a_number()
            && !cell
                .text
                .contains(|c: char| c.is_alphabetic() && !"hmins".contains(c))
    };
    let is_data = |row: &Row| {
        2 * row.cells().filter(|&cell| is_time(cell)).count() >= row.cells().len()
            && !is_units_row(*row)
    };
    // A title may hold a date or a number, so the header is the last of the widest rows of words.
    let above_data = top.iter().rposition(is_data)?;
    let wordy = top[..above_data]
        .iter()
        .filter(|row| !is_data(row) && !is_units_row(**row));
    wordy
        .rev()
        .max_by_key(|row| row.cells().len())
        .map(|widest| {
            let next_data = top
                .iter()
                .find(|row| row.index > widest.index && is_data(row))
                .map_or(0, |row| row.index);
            let rivals = top.iter().filter(|row| {
                (widest.index..next_data).contains(&row.index) && !is_units_row(**row)
            });
            *rivals.max_by_key(|row| row.cells().len()).unwrap_or(widest)
        })
}

impl Layout {
    pub fn find(grid: &Grid, mappings: &[Mapping]) -> Option<Self> {
        let top: Vec<Row> = grid.rows().take(TITLE_ROWS).collect();
        let singles = top
            .iter()
            .rev()
            .filter_map(|&row| Some((row, station_header(columns_of(row, mappings))?)));
        let doubles = top.windows(2).filter_map(|rows| {
            Some((
                rows[1],
                station_header(stacked(rows[0], rows[1], mappings)?)?,
            ))
        });
        let headers = singles.chain(doubles);
        let (shape, header, mut columns) = match headers.max_by_key(|(_, (known, _))| *known) {
            Some((row, (_, columns))) => (Shape::Stations, row, columns),
            None => time_study_header(&top)
                .map(|row| (Shape::TimeStudy, row, columns_of(row, mappings)))?,
        };
        let units = top
            .iter()
            .find(|row| row.index > header.index)
            .filter(|row| is_units_row(**row));
        for column in &mut columns {
            let under = units.and_then(|units| Unit::parse(units.get(column.at.column)?.text));
            column.heading.unit = column.heading.unit.or(under);
        }
        let titles = || top.iter().take_while(|row| row.index < header.index);
        let joined = |row: &Row| {
            row.cells()
                .take(TITLE_CELLS)
                .map(|cell| cell.text)
                .collect::<Vec<_>>()
                .join(": ")
        };
        Some(Self {
            shape,
            columns,
            header_end: units.unwrap_or(&header).index,
            title: titles()
                .next()
                .map(|row| row.first().text.trim_start_matches(['#', ' ']).into()),
            title_unit: Unit::in_title(&titles().map(joined).collect::<Vec<_>>().join(": ")),
        })
    }

    pub fn is_station_table(&self) -> bool {
        self.shape == Shape::Stations
            && self
                .columns
                .iter()
                .any(|column| column.heading.key.is_some_and(Meaning::is_size))
    }

    /// The rows of data. `passed` hears of totals, footnotes and repeated headers, which are left
    /// out.
    pub fn rows<'a>(&self, grid: &'a Grid, mut passed: impl FnMut(Row)) -> Vec<Row<'a>> {
        // Where each row is a station, one past the limit is enough to refuse the sheet.
        let rows_may_share = self.shape == Shape::TimeStudy
            || self.columns.iter().any(|column| {
                column.is(Meaning::Machine)
                    || column.is(Meaning::Run)
                    || column.is(Of(Key::Samples))
            });
        let most = if rows_may_share {
            usize::MAX
        } else {
            STATIONS.most as usize + 1
        };
        let counts_runs = |column: &&Column| {
            column.is(Meaning::Run) || (column.is(Meaning::Order) && self.shape == Shape::TimeStudy)
        };
        let runs = self
            .columns
            .iter()
            .find(counts_runs)
            .map(|column| column.at.column);
        let mut last = self.header_end;
        let mut are_numbered = None;
        grid.rows()
            .filter(|row| row.index > self.header_end)
            .filter(move |&row| {
                let is_apart = row.index > std::mem::replace(&mut last, row.index) + 1;
                if row.cells().all(|cell| cell.is_placeholder()) {
                    return false;
                }
                let first = row.first();
                let repeats_header = || {
                    row.cells()
                        .map(|cell| excerpt(cell.text))
                        .eq(self.columns.iter().map(|column| column.text.clone()))
                };
                let is_footnote = || {
                    row.cells().len() == 1
                        && (is_apart
                            || first.text.starts_with(['*', '#'])
                            || first.text.contains(':')
                            || words(first.text).is_empty()
                            || words(first.text).len() > 3
                            || first.text.contains(" in "))
                };
                // Where the runs are numbered, a word in their place labels a summary.
                let run = runs.and_then(|column| row.get(column));
                let is_numbered =
                    *are_numbered.get_or_insert(run.is_some_and(|run| run.starts_like_a_number()));
                let sums_runs = run.is_some_and(|run| {
                    !run.starts_like_a_number() && (is_numbered || is_summary(run.text))
                });
                let is_data = !sums_runs
                    && (first.starts_like_a_number()
                        || !(is_summary(first.text) || is_footnote() || repeats_header()));
                if !is_data {
                    passed(row);
                }
                is_data
            })
            .take(most)
            .collect()
    }
}

fn is_summary(label: &str) -> bool {
    const SUMMARIES: &str = "total totals subtotal sum summe gesamt somme suma totale overall \
        average avg mean mittelwert median \
        min max minimum maximum count sd std stdev stddev deviation variance 合计";
    const BESIDE: &str =
        "grand sub line time times cycle ct all stations standard dev of the s sec";
    let words = words(label);
    label == "Σ"
        || words
            .last()
            .is_some_and(|word| is_listed(word, "total demand"))
        || words.iter().any(|word| is_listed(word, "subtotal takt"))
        || (words.iter().any(|word| is_listed(word, SUMMARIES))
            && words
                .iter()
                .all(|word| is_listed(word, SUMMARIES) || is_listed(word, BESIDE)))
}
