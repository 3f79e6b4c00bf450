//! Which columns of a station table are used, and for what.

use super::grid::Row;
use super::heading::{Unit, words};
use super::layout::{Column, no_time_column};
use super::mistake::Mistake;
use super::reader::Reader;
use super::vocabulary::Meaning::{self, Of};
use crate::line::Key;

/// Columns that a note lists.
const MOST_LISTED: usize = 20;
/// Rows that are enough to tell what a column holds.
const SAMPLED_ROWS: usize = 2_000;
/// A larger `Qty` is likelier to count parts than machines.
const MOST_MACHINES_BY_QUANTITY: f64 = 20.0;

pub struct Columns(pub Vec<Column>);

impl Columns {
    pub fn get(&self, key: Meaning) -> Option<&Column> {
        self.0.iter().find(|column| column.is(key))
    }

    pub fn has(&self, key: Meaning) -> bool {
        self.get(key).is_some()
    }

    fn drop_where(&mut self, reader: &mut Reader, why: &str, unwanted: impl Fn(Meaning) -> bool) {
        let dropped = self
            .0
            .extract_if(.., |column| column.heading.key.is_some_and(&unwanted));
        dropped.for_each(|column| reader.leave_out(&column, why));
    }

    fn relabel(&mut self, from: Meaning, to: Meaning) {
        self.0
            .iter_mut()
            .filter(|column| column.is(from))
            .for_each(|column| column.heading.key = Some(to));
    }

    pub fn choose(reader: &mut Reader, rows: &[Row]) -> Result<Self, Mistake> {
        let mut columns = Self::one_for_each_key(reader, rows)?;
        if !columns.has(Of(Key::Name)) {
            columns.relabel(Meaning::Machine, Of(Key::Name));
        }
        if columns.has(Meaning::Run)
            && columns.has(Of(Key::Name))
            && !columns
                .0
                .iter()
                .any(|column| column.heading.key.is_some_and(Meaning::is_spread))
            && names_repeat(&columns, rows)
        {
            columns.relabel(Of(Key::Mean), Of(Key::Samples));
        }
        if columns.has(Of(Key::Samples)) {
            let describes_time = |key: Meaning| key.describes_cycle() && key != Of(Key::Samples);
            columns.drop_where(
                reader,
                ", since the measured times are used",
                describes_time,
            );
        }
        if !Meaning::CORNERS.iter().all(|&corner| columns.has(corner)) {
            columns.drop_where(
                reader,
                ": a triangle needs the least, likeliest and greatest time",
                Meaning::is_corner,
            );
        }
        columns.drop_where(reader, "", |key| {
            matches!(key, Meaning::Ignore | Meaning::Run)
        });
        if !columns
            .0
            .iter()
            .any(|column| column.heading.key.is_some_and(Meaning::is_size))
        {
            return Err(no_time_column(&reader.layout.columns));
        }
        columns.settle_buffers(reader, rows)?;
        let meaning = |column: &Column| {
            format!(
                "{} from `{}`",
                column.heading.key.map_or("", Meaning::name),
                column.text
            )
        };
        reader.notes.insert(
            0,
            format!(
                "read {}",
                columns
                    .0
                    .iter()
                    .take(MOST_LISTED)
                    .map(meaning)
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
        );
        Ok(columns)
    }

    fn one_for_each_key(reader: &mut Reader, rows: &[Row]) -> Result<Self, Mistake> {
        let all = &reader.layout.columns;
        let cells = |column: &Column| {
            let at = column.at.column;
            rows.iter()
                .take(SAMPLED_ROWS)
                .filter_map(move |row| row.get(at))
        };
        let is_wordy =
            |column: &Column| cells(column).any(|cell| cell.text.parse::<f64>().is_err());
        let mut ranked: Vec<&Column> = all.iter().collect();
        ranked.sort_by_key(|column| {
            (
                !column.is_mapped,
                column.is(Of(Key::Name)) && !is_wordy(column),
                column.heading.rank,
            )
        });
        let mut chosen = Self(Vec::new());
        for column in ranked {
            let is_given = |key: Meaning| all.iter().any(|other| other.is(key));
            if let Some(why) = doubt(
                column,
                cells(column)
                    .filter_map(|cell| cell.text.parse().ok())
                    .fold(0.0, f64::max),
            ) {
                reader.leave_out(column, why);
                continue;
            }
            let Some(key) = column.heading.key else {
                if let Some(meant) = column.heading.nearly().filter(|&meant| !is_given(meant)) {
                    let key = meant.name();
                    let text = &column.text;
                    return Err(column.mistake(format!(
                        "is this `{key}`? Correct the heading, or \
                        pass --column \"{key}={text}\" or --column \"ignore={text}\""
                    )));
                }
                let names_rows = column.at == all[0].at
                    && is_wordy(column)
                    && !is_given(Of(Key::Name))
                    && !is_given(Meaning::Machine);
                if names_rows {
                    let mut named = column.clone();
                    named.heading.key = Some(Of(Key::Name));
                    chosen.0.push(named);
                } else {
                    reader.leave_out(column, "; to use it, pass --column KEY=HEADER");
                }
                continue;
            };
            match chosen.get(key).filter(|_| key != Of(Key::Samples)) {
                Some(rival)
                    if key.is_value()
                        && rival.is_mapped == column.is_mapped
                        && rival.heading.rank == column.heading.rank =>
                {
                    let reason = format!(
                        "this and `{}` at {} both give {}; remove or rename one",
                        rival.text,
                        reader.grid.locate(rival.at),
                        key.name()
                    );
                    return Err(column.mistake(reason));
                }
                Some(rival) => reader.leave_out(
                    column,
                    &format!(
                        ", since `{}` is used; --column {}=HEADER picks another",
                        rival.text,
                        key.name()
                    ),
                ),
                None if key.is_value()
                    && !key.is_timed()
                    && matches!(column.heading.unit, Some(Unit::Time(_) | Unit::Rate(_))) =>
                {
                    return Err(column.mistake(format!(
                        "{} takes no unit of time; convert the \
                        values and drop the unit, or pass --column \
                        \"ignore={}\"",
                        key.name(),
                        column.text
                    )));
                }
                None => chosen.0.push(column.clone()),
            }
        }
        chosen.0.sort_by_key(|column| column.at.column);
        Ok(chosen)
    }

    /// A bare `Buffer` stands before its station, unless the first row has one and the last has
    /// none.
    fn settle_buffers(&mut self, reader: &mut Reader, rows: &[Row]) -> Result<(), Mistake> {
        let mut buffers = self
            .0
            .iter()
            .filter(|column| column.heading.key.is_some_and(Meaning::is_buffer));
        if let (Some(one), Some(other)) = (buffers.next(), buffers.next()) {
            return Err(other.mistake(format!(
                "this and `{}` both give the buffers; remove one, or pass --column \"ignore={}\"",
                one.text, other.text
            )));
        }
        let Some(column) = self.get(Of(Key::Buffer)) else {
            return Ok(());
        };
        let is_filled = |row: Option<&Row>| row.and_then(|row| row.get(column.at.column)).is_some();
        let is_after = !column.is_mapped && is_filled(rows.first()) && !is_filled(rows.last());
        let (taken, other) = if is_after {
            ("after", "before")
        } else {
            ("before", "after")
        };
        reader.note(format!(
            "`{0}` is read as the buffer {taken} each station; --column \
            \"buffer_{other}={0}\" reads it the other way",
            column.text
        ));
        self.relabel(
            Of(Key::Buffer),
            if is_after {
                Meaning::BufferAfter
            } else {
                Meaning::BufferBefore
            },
        );
        Ok(())
    }
}

/// Why a column cannot be taken for what its heading suggests.
fn doubt(column: &Column, largest: f64) -> Option<&'static str> {
    match words(&column.heading.label).concat().as_str() {
        _ if column.is_mapped => None,
        "partspercycle" | "piecespercycle" | "pcspercycle" | "partscycle" | "cavities"
        | "batchsize"
            if largest > 1.0 =>
        {
            Some(
                ", and EACH CYCLE IS TAKEN TO MAKE ONE PART; divide the cycle times by it if that \
                 is wrong",
            )
        }
        "qty" | "quantity" | "count" | "anzahl" if largest > MOST_MACHINES_BY_QUANTITY => {
            Some(", as it seems to count parts; name it `Machines` if it counts machines")
        }
        _ => None,
    }
}

fn names_repeat(columns: &Columns, rows: &[Row]) -> bool {
    let mut seen = std::collections::HashSet::new();
    let names = rows
        .iter()
        .filter_map(|row| row.get(columns.get(Of(Key::Name))?.at.column));
    names.take(SAMPLED_ROWS).any(|name| !seen.insert(name.text))
}
