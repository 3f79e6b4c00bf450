//! A row for each station, for each machine, or for each measurement.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::columns::Columns;
use super::grid::{Cell, Row};
use super::heading::Unit;
use super::layout::Column;
use super::mistake::Mistake;
use super::pooling::{pool, reconcile};
use super::reader::Reader;
use super::record::Record;
use super::vocabulary::Meaning::{self, Of};
use crate::line::limits::{BUFFER, MACHINES, STATIONS};
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;
use crate::line::{Key, Kind};

/// The share by which a total may differ from the sum of its rounded parts.
const SUM_ROUNDING: f64 = 0.005;

struct Table<'a, 'b> {
    reader: &'b mut Reader<'a>,
    columns: &'b Columns,
    /// The largest bare number in each column of shares.
    largest: HashMap<u32, f64>,
}

fn cell<'a>(columns: &Columns, key: Meaning, row: Row<'a>) -> Option<Cell<'a>> {
    row.get(columns.get(key)?.at.column)
}

impl Table<'_, '_> {
    fn take(
        &mut self,
        record: &mut Record,
        column: &Column,
        key: Meaning,
        found: Cell,
        row: Row,
    ) -> Result<(), String> {
        let row_unit = cell(self.columns, Meaning::Unit, row)
            .filter(|_| key.describes_cycle() && column.heading.unit.is_none());
        let row_unit = row_unit.and_then(|unit| Unit::parse(unit.text));
        let mut keep_text = |text: String| {
            record.words.extend(key.written_as().map(|key| (key, text)));
            Ok(())
        };
        let quantity = match key.kind() {
            Kind::Text | Kind::Flag => return keep_text(found.text.into()),
            Kind::Word(_) => return keep_text(found.text.to_lowercase().replace(['-', ' '], "")),
            Kind::Times => return record.add_sample(self.reader.time(found, column, row_unit)?),
            Kind::Time | Kind::Rate => self.reader.time(found, column, row_unit)?,
            Kind::Ratio | Kind::Share => {
                self.reader
                    .share(found, column, self.largest[&column.at.column])?
            }
            Kind::Count | Kind::Number => self.reader.parse(found)?,
        };
        let (key, quantity) = match (key, quantity) {
            (Of(Key::Mean), Quantity::PerSecond(_)) => (Of(Key::Rate), quantity),
            (Of(Key::Rate), Quantity::Seconds(_)) => (Of(Key::Mean), quantity),
            (Of(Key::Mtbf), Quantity::Percent(_)) => (Of(Key::Availability), quantity),
            (Of(Key::Sd), Quantity::Percent(_)) => (Of(Key::Cv), quantity),
            (Meaning::Yield, _) => (
                Of(Key::Scrap),
                Quantity::Percent(100.0 - 100.0 * quantity.share()?),
            ),
            (Meaning::Variance, _) => (
                Of(Key::Sd),
                quantity.map(|variance| variance.abs().sqrt().copysign(variance)),
            ),
            (Meaning::BufferAfter, _) => (
                key,
                quantity
                    .count()
                    .and_then(|count| BUFFER.check(count))
                    .map(|()| quantity)?,
            ),
            _ => (key, quantity),
        };
        record.values.entry(key).or_insert(quantity);
        Ok(())
    }

    fn read_into(&mut self, record: &mut Record, row: Row) -> Result<(), Mistake> {
        for column in &self.columns.0 {
            if let (Some(key), Some(found)) = (
                column.heading.key.filter(|key| key.is_value()),
                row.get(column.at.column),
            ) {
                self.take(record, column, key, found, row)
                    .map_err(|reason| {
                        let about = format!("{}, `{}`", excerpt(&record.name), column.text);
                        Mistake {
                            at: Some(found.at),
                            about: about.trim_start_matches(", ").into(),
                            reason,
                        }
                    })?;
            }
        }
        Ok(())
    }

    fn station(&mut self, name: &str, rows: &[Row]) -> Result<Record, Mistake> {
        let blank = |row: &Row| Record::new(name, row.first().at);
        let mut records = vec![blank(&rows[0])];
        for (index, row) in rows.iter().enumerate() {
            if index > 0 && !self.columns.has(Of(Key::Samples)) {
                records.push(blank(row));
            }
            let last = records.len() - 1;
            self.read_into(&mut records[last], *row)?;
        }
        let mut record = pool(records, self.reader)?;
        reconcile(&mut record, self.reader);
        Ok(record)
    }
}

/// What stays the same however a name is typed.
fn identity(name: &str) -> String {
    name.trim_end_matches('.')
        .nfkc()
        .filter(|c| !c.is_whitespace())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The rows of each station, in line order.
fn grouped<'a>(
    reader: &mut Reader,
    columns: &Columns,
    rows: &[Row<'a>],
) -> Result<Vec<(&'a str, Vec<Row<'a>>)>, Mistake> {
    let may_repeat = columns.has(Meaning::Machine) || columns.has(Of(Key::Samples));
    let mut groups: Vec<(&str, Vec<Row>)> = Vec::new();
    let mut places = HashMap::new();
    let mut machines = HashSet::new();
    for &row in rows {
        let name = cell(columns, Of(Key::Name), row).map_or("", |name| name.text);
        let place = match name {
            // A merged cell has its text in its first row only.
            "" if may_repeat && groups.last().is_some_and(|(above, _)| !above.is_empty()) => {
                reader.note(
                    "a row with no station is taken to belong to the station above it".into(),
                );
                groups.len() - 1
            }
            "" => groups.len(),
            _ => *places.entry(identity(name)).or_insert(groups.len()),
        };
        let mistake = |reason: String| Mistake {
            at: Some(row.first().at),
            about: excerpt(name),
            reason,
        };
        if place == groups.len() {
            groups.push((name, Vec::new()));
            STATIONS.check(groups.len() as u64).map_err(mistake)?;
        } else if !may_repeat {
            let first = reader.grid.locate(groups[place].1[0].first().at);
            return Err(mistake(format!(
                "this station is at {first} too; rename one, or add a Machine column if they are \
                 parallel machines, or a Run column if they are measured times"
            )));
        }
        groups[place].1.push(row);
        if let Some(machine) =
            cell(columns, Meaning::Machine, row).filter(|_| !columns.has(Of(Key::Samples)))
        {
            MACHINES
                .check(groups[place].1.len() as u64)
                .map_err(mistake)?;
            if !machines.insert((place, machine.text)) {
                return Err(mistake(format!(
                    "machine `{}` is listed twice; remove or rename one",
                    excerpt(machine.text)
                )));
            }
        }
    }
    let order = |group: &(&str, Vec<Row>)| {
        cell(columns, Meaning::Order, group.1[0])?
            .text
            .parse::<u64>()
            .ok()
    };
    if groups.iter().all(|group| order(group).is_some()) && !groups.is_sorted_by_key(order) {
        groups.sort_by_key(order);
        reader.note(
            "the stations are taken in their numbered order, which is not the order of the rows"
                .into(),
        );
    }
    Ok(groups)
}

/// A last row with no name, whose time is the sum of the others.
fn ends_in_a_total(records: &[Record]) -> bool {
    let time = |record: &Record| {
        record
            .values
            .get(&Of(Key::Mean))
            .map_or(f64::NAN, |mean| mean.size())
    };
    records.split_last().is_some_and(|(last, others)| {
        last.name.is_empty()
            && !others.is_empty()
            && others.iter().all(|other| !other.name.is_empty())
            && (others.iter().map(time).sum::<f64>() / time(last) - 1.0).abs() < SUM_ROUNDING
    })
}

/// The stations, and the columns that they were read from.
pub fn read(reader: &mut Reader) -> Result<(Vec<Record>, Columns), Mistake> {
    let rows = reader.rows()?;
    let columns = Columns::choose(reader, &rows)?;
    let groups = grouped(reader, &columns, &rows)?;
    let largest_in = |column: &Column| {
        let numbers = rows
            .iter()
            .filter_map(|row| reader.parse(row.get(column.at.column)?).ok()?.bare().ok());
        (column.at.column, numbers.fold(0.0, f64::max))
    };
    let largest = columns
        .0
        .iter()
        .filter(|column| column.heading.key.is_some_and(Meaning::is_share))
        .map(largest_in)
        .collect();
    let mut table = Table {
        reader,
        columns: &columns,
        largest,
    };
    let mut records = groups
        .iter()
        .map(|(name, rows)| table.station(name, rows))
        .collect::<Result<Vec<_>, _>>()?;
    if ends_in_a_total(&records) {
        records.pop();
        reader
            .note("the last row is left out: it has no name, and is the sum of the others".into());
    }
    if let Some(unnamed) = records
        .iter()
        .find(|record| record.name.is_empty() && columns.has(Of(Key::Name)))
    {
        reader.note(format!(
            "the row at {} has no name, and is read as a station",
            reader.grid.locate(unnamed.at)
        ));
    }
    let is_doubtful = |record: &&Record| {
        let name = identity(&record.name);
        name.starts_with("total")
            || ["bottleneck", "target", "capacity", "line", "buffer"].contains(&name.as_str())
    };
    for record in records.iter().filter(is_doubtful) {
        reader.note(format!(
            "`{}` at {} is read as a station; delete the row if it is none",
            excerpt(&record.name),
            reader.grid.locate(record.at)
        ));
    }
    let mut carried = None;
    for record in &mut records {
        let before = std::mem::replace(&mut carried, record.values.remove(&Meaning::BufferAfter));
        record
            .values
            .extend(before.map(|places| (Meaning::BufferBefore, places)));
    }
    if carried.is_some_and(|places| places.size() > 0.0) {
        reader.note(
            "the buffer after the last station is ignored: that station is never blocked".into(),
        );
    }
    let gives_spread =
        |key: Meaning| key.is_spread() || matches!(key, Of(Key::Samples) | Meaning::Likeliest);
    if !columns
        .0
        .iter()
        .any(|column| column.heading.key.is_some_and(gives_spread))
    {
        records
            .iter_mut()
            .for_each(|record| record.values.extend([(Of(Key::Scv), Quantity::Bare(0.0))]));
        reader.note(
            "there is no variability column, so the cycles are fixed; add `Std dev` or `CV` if \
             they vary"
                .into(),
        );
    }
    Ok((records, columns))
}
