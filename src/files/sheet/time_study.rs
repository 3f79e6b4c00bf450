//! A column of measured times for each station.

use super::grid::Row;
use super::heading::{Unit, words};
use super::layout::{Column, no_time_column};
use super::mistake::Mistake;
use super::reader::Reader;
use super::record::Record;
use super::vocabulary::Meaning::{self, Of};
use crate::line::Key;
use crate::line::limits::STATIONS;
use crate::line::text::excerpt;

/// Rows that are enough to tell whether a column holds times.
const SAMPLED_ROWS: usize = 200;
/// Stations that a note lists.
const MOST_LISTED: usize = 12;

/// `Glue (s)` and `glue_s` are the station Glue in seconds, but `Press S` is a name.
fn station_column(column: &Column) -> Column {
    let mut column = column.clone();
    let suffix = column
        .heading
        .label
        .rsplit_once('_')
        .and_then(|(name, unit)| Some((name.to_owned(), Unit::parse(unit)?)));
    if let Some((name, unit)) = suffix.filter(|_| column.heading.unit.is_none()) {
        column.heading.label = name;
        column.heading.unit = Some(unit);
    }
    column.heading.key = Some(Of(Key::Samples));
    column.heading.aside = None;
    column
}

fn counts_the_rows(column: &Column, rows: &[Row]) -> bool {
    let number = |row: &Row| row.get(column.at.column)?.text.parse::<u64>().ok();
    let first = number(&rows[0]).filter(|&first| first <= 1 && rows.len() > 1);
    first.is_some_and(|first| {
        (first..)
            .zip(rows)
            .all(|(count, row)| number(row) == Some(count))
    })
}

pub fn read(reader: &mut Reader) -> Result<Vec<Record>, Mistake> {
    let rows = reader.rows()?;
    let columns = &reader.layout.columns;
    let mut stations = Vec::new();
    for (index, column) in columns.iter().enumerate() {
        let mut cells = rows
            .iter()
            .filter_map(|row| row.get(column.at.column))
            .take(SAMPLED_ROWS)
            .peekable();
        let is_empty = cells.peek().is_none();
        let has_times = cells.any(|cell| reader.parse(cell).is_ok());
        let is_bookkeeping = match column.heading.key {
            Some(Meaning::Run | Meaning::Order | Meaning::Unit | Meaning::Ignore) => true,
            Some(Of(Key::Mean)) => columns.len() > 1,
            _ => words(&column.text) == ["id"] || (index == 0 && counts_the_rows(column, &rows)),
        };
        if is_bookkeeping || (!has_times && !is_empty && index > 0 && !stations.is_empty()) {
            reader.leave_out(column, "");
        } else if is_empty {
            return Err(
                column.mistake("no times stand under this station; add some, or remove the column")
            );
        } else if !has_times || column.heading.key == Some(Of(Key::Name)) {
            return Err(no_time_column(columns));
        } else {
            stations.push(station_column(column));
        }
    }
    STATIONS
        .check(stations.len() as u64)
        .map_err(Mistake::anywhere)?;
    let mut records = Vec::new();
    for column in &stations {
        let mut record = Record::new(&column.heading.label, column.at);
        for cell in rows.iter().filter_map(|row| row.get(column.at.column)) {
            let added = reader
                .time(cell, column, None)
                .and_then(|time| record.add_sample(time));
            added.map_err(|reason| Mistake {
                at: Some(cell.at),
                about: excerpt(&record.name),
                reason,
            })?;
        }
        records.push(record);
    }
    if records.is_empty() {
        return Err(no_time_column(columns));
    }
    let names: Vec<String> = records
        .iter()
        .take(MOST_LISTED)
        .map(|record| format!("`{}`", excerpt(&record.name)))
        .collect();
    let more = if records.len() > names.len() {
        " and more"
    } else {
        ""
    };
    reader.note(format!(
        "read as a time study of the stations {}{more}, in that order; --column ignore=HEADER \
         leaves one out",
        names.join(", ")
    ));
    Ok(records)
}
