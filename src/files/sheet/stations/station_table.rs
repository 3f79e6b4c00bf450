//! A row for each station, for each machine, for each task or for each measurement.

use super::grouping::{Group, grouped};
use super::record::Record;
use super::values::Values;
use super::visits::Visits;
use super::{cycle, pooling, stops, tasks};
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::hints::{Hints, Repeats};
use crate::files::sheet::table::Column;
use crate::files::tables::Content;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Cell, Row};
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Distribution, DistributionKind, Unit};
use crate::line::limits::BUFFER;
use crate::line::quantity::Quantity;
use crate::line::quantity::split_number;
use crate::line::text::{excerpt, suggestion};
use crate::line::{Family, Key, Kind, Named};
use crate::ordering::Order;

struct Reader<'a, 'b> {
    values: &'b mut Values<'a>,
    columns: Chosen<'b>,
    visits: Option<Visits<'b>>,
    repeats: Option<Repeats>,
    /// A range under the cycle time says when a step begins and ends, and not how it varies.
    is_timeline: bool,
}

/// The two ends of `20-40`.
fn range(cell: Cell<'_>) -> Option<(&str, &str)> {
    cell.text
        .split_once(['-', '\u{2013}'])
        .filter(|_| cell.starts_like_a_number())
}

/// Whether each row's range starts where the one above it ends.
fn is_timeline(columns: Chosen, rows: &[Row]) -> bool {
    let ends = |row: &Row<'_>| {
        let (from, to) = range(columns.cell(Of(Key::Mean), *row)?)?;
        Some([from, to].map(|end| split_number(end.trim()).0.to_owned()))
    };
    rows.len() > 2
        && rows.windows(2).all(|pair| {
            ends(&pair[0])
                .zip(ends(&pair[1]))
                .is_some_and(|(above, own)| above[1] == own[0])
        })
}

/// The key that a value is for, where its unit says more than its column did.
fn by_unit(key: Meaning, quantity: Quantity) -> Result<(Meaning, Quantity), String> {
    let rest = || {
        quantity
            .share()
            .map(|share| Quantity::Percent(100.0 - 100.0 * share))
    };
    Ok(match (key, quantity) {
        (Of(Key::Mean), Quantity::PerSecond(_)) => (Of(Key::Rate), quantity),
        (Of(Key::Rate), Quantity::Seconds(_)) => (Of(Key::Mean), quantity),
        (Of(Key::Mtbf), Quantity::Percent(_)) => (Of(Key::Availability), quantity),
        (Meaning::Every, Quantity::Seconds(_)) => (Of(Key::Mtbf), quantity),
        (Of(Key::Sd), Quantity::Percent(_)) => (Of(Key::Cv), quantity),
        (Meaning::Yield, _) => (Of(Key::Scrap), rest()?),
        (Meaning::Downtime, _) => (Of(Key::Availability), rest()?),
        (Meaning::Variance, _) => (
            Of(Key::Sd),
            quantity.map(|variance| variance.abs().sqrt().copysign(variance)),
        ),
        (Meaning::BufferAfter, _) => (key, BUFFER.check(quantity.count()?).map(|()| quantity)?),
        (_, Quantity::PerSecond(_) | Quantity::Percent(_)) if key.is_corner() => {
            return Err("a time is wanted here; write one such as 45 s".into());
        }
        _ => (key, quantity),
    })
}

impl Reader<'_, '_> {
    fn row_unit(&self, row: Row, column: &Column) -> Option<Unit> {
        let is_ours = column.is_some(|key| key.describes_cycle() || key == Meaning::Parameter)
            && column.heading.unit.is_none();
        Unit::parse(
            self.columns
                .cell(Meaning::Unit, row)
                .filter(|_| is_ours)?
                .text,
        )
    }

    /// Puts a distribution's parameters under the keys that they stand for.
    fn take_parameters(
        &mut self,
        record: &mut Record,
        law: DistributionKind,
        given: &[(Cell, &Column)],
        row: Row,
    ) -> Asked<()> {
        let mut times = Vec::new();
        for &(cell, column) in given {
            times.push(self.values.time(cell, column, self.row_unit(row, column))?);
        }
        let (cell, column) = given[0];
        let keys =
            cycle::parameters(law, times.len()).map_err(|reason| column.fault(cell, reason))?;
        // Packages differ on where a triangle's likeliest time goes.
        if law == DistributionKind::Triangular {
            times.order_by(|a, b| a.size().total_cmp(&b.size()));
        }
        let names: Vec<&str> = keys.iter().map(|key| key.name()).collect();
        self.values.notes.add(format!(
            "the numbers of each {} time are read as its {}",
            law.name(),
            names.join(", ")
        ));
        record.values.extend(keys.iter().copied().zip(times));
        record.law = Some(law);
        Ok(())
    }

    /// As in `normal`, `TRIA(30, 40, 70)` and `20-40`.
    fn take_distribution(
        &mut self,
        record: &mut Record,
        cell: Cell,
        column: &Column,
        row: Row,
    ) -> Asked<()> {
        if let Some((from, to)) = range(cell).filter(|_| self.is_timeline) {
            let unit = self.row_unit(row, column);
            let from = self.values.time(
                Cell {
                    text: from.trim(),
                    ..cell
                },
                column,
                unit,
            )?;
            let to = self.values.time(
                Cell {
                    text: to.trim(),
                    ..cell
                },
                column,
                unit,
            )?;
            record
                .values
                .insert(Of(Key::Mean), to.map(|to| to - from.size()));
            self.values.notes.add(format!(
                "each range under {} starts where the last \
                 ends, so its length is the station's time",
                column.name()
            ));
            return Ok(());
        }
        let Distribution { law, parameters } = match (Distribution::parse(cell.text), range(cell)) {
            (Some(distribution), _) => distribution,
            (None, Some((least, greatest))) => Distribution {
                law: DistributionKind::Of(Family::Uniform),
                parameters: vec![least, greatest],
            },
            (None, None) => {
                let remedy = suggestion(
                    cell.text,
                    &[Family::names(), vec!["fixed", "triangular"]].concat(),
                );
                return Err(column.fault(
                    cell,
                    format!(
                        "`{}` is not a known distribution; {remedy}",
                        excerpt(cell.text)
                    ),
                ));
            }
        };
        record.law = Some(law);
        let given: Vec<(Cell, &Column)> = parameters
            .into_iter()
            .map(|text| (Cell { text, ..cell }, column))
            .collect();
        if given.is_empty() {
            Ok(())
        } else {
            self.take_parameters(record, law, &given, row)
        }
    }

    fn take(
        &mut self,
        record: &mut Record,
        cell: Cell,
        column: &Column,
        key: Meaning,
        row: Row,
    ) -> Asked<()> {
        if key == Of(Key::Samples) && self.values.leaves_out(cell) {
            return Ok(());
        }
        self.values.refuse_struck(cell, column)?;
        let is_notation = key == Of(Key::Mean) && Content::of(cell) == Content::Notation;
        let quantity = match key.kind() {
            _ if is_notation
                || key == Of(Key::Distribution) && Content::of(cell) != Content::Broken =>
            {
                return self.take_distribution(record, cell, column, row);
            }
            Kind::Time | Kind::Rate | Kind::Times => {
                self.values.time(cell, column, self.row_unit(row, column))?
            }
            Kind::Ratio | Kind::Share => self.values.share(cell, column)?,
            Kind::Count
            | Kind::Number
            | Kind::Text
            | Kind::Flag
            | Kind::Word(_)
            | Kind::Route
            | Kind::Names
            | Kind::Uncertainty
            | Kind::Pairs => self.values.parse(cell, column)?,
        };
        let refuse = |reason| column.fault(cell, reason);
        if key == Of(Key::Samples) {
            return record.add_sample(quantity).map_err(refuse);
        }
        let (key, quantity) = by_unit(key, quantity).map_err(refuse)?;
        record.values.entry(key).or_insert(quantity);
        Ok(())
    }

    /// A cell merged over a station's tasks holds for them together, so its copies are passed over.
    fn read_row(&mut self, record: &mut Record, row: Row, takes_copies: bool) -> Asked<()> {
        let mut parameters = Vec::new();
        for column in self.columns.0 {
            match (
                column.meaning,
                column
                    .cell(row)
                    .filter(|cell| takes_copies || !cell.is_copy),
            ) {
                (Some(Meaning::Parameter), Some(cell)) => parameters.push((cell, column)),
                (Some(Meaning::Lengths), Some(cell)) => drop(
                    record
                        .texts
                        .insert(Meaning::Lengths, stops::lengths(self.values, cell, column)?),
                ),
                (Some(key), Some(cell)) if key.is_worded() => {
                    self.values.refuse_struck(cell, column)?;
                    record.texts.entry(key).or_insert(cell.text.into());
                }
                (Some(key), Some(cell)) if key.is_value() => {
                    self.take(record, cell, column, key, row)?
                }
                _ => {}
            }
        }
        if let Some(law) = record.law.filter(|_| !parameters.is_empty()) {
            self.take_parameters(record, law, &parameters, row)?;
        }
        if let Some(time) = self
            .visits
            .as_ref()
            .map(|visits| visits.time(row, self.values))
            .transpose()?
            .flatten()
        {
            record
                .add_sample(time)
                .map_err(|reason| record.ask(None, reason))?;
        }
        Ok(())
    }

    fn record(&mut self, name: &str, rows: &[Row], takes_copies: bool) -> Asked<Record> {
        let mut record = Record::new(name, rows[0].first().at);
        for &row in rows {
            self.read_row(&mut record, row, takes_copies)
                .map_err(|ask| ask.of_station(name))?;
        }
        record
            .settle_cycle(self.values.notes)
            .map_err(|reason| record.ask(self.columns.get(Meaning::Least), reason))?;
        if let Some(column) = self.columns.get(Meaning::PerCycle)
            && let Some(cell) = column.cell(rows[0])
        {
            let parts = self.values.parse(cell, column)?.bare().ok();
            let parts = parts.filter(|&parts| parts > 0.0).ok_or_else(|| {
                let reason = "a number of parts above 0 is wanted here; write one such as 4";
                column.fault(cell, reason).of_station(name)
            })?;
            record.share_among(parts);
            self.values.notes.add(format!(
                "the times are divided by {}, as if the parts of a cycle were made one by one",
                column.name()
            ));
        }
        Ok(record)
    }

    /// The rows of each of a station's tasks: one, unless the task was timed several times.
    fn by_task<'c>(&self, rows: &[Row<'c>]) -> Vec<Vec<Row<'c>>> {
        let has_runs = self.columns.has(Meaning::Run) && self.columns.has(Of(Key::Samples));
        let mut names: Vec<&str> = Vec::new();
        let mut tasks: Vec<Vec<Row>> = Vec::new();
        for &row in rows {
            let task = self
                .columns
                .cell(Meaning::Task, row)
                .map_or(names.last().copied().unwrap_or(""), |cell| cell.text);
            let known = if has_runs {
                names.iter().position(|name| *name == task)
            } else {
                None
            };
            match known {
                Some(index) => tasks[index].push(row),
                None => {
                    names.push(task);
                    tasks.push(vec![row]);
                }
            }
        }
        tasks
    }

    /// Measured times come from several machines, each of which works in parallel.
    fn count_machines(&mut self, record: &mut Record, rows: &[Row]) {
        let ids = rows
            .iter()
            .filter_map(|&row| self.columns.cell(Meaning::Machine, row));
        let count = ids
            .map(|cell| cell.text)
            .collect::<std::collections::HashSet<_>>()
            .len();
        if count > 1 && !record.values.contains_key(&Of(Key::Machines)) {
            record
                .values
                .insert(Of(Key::Machines), Quantity::Bare(count as f64));
            self.values.notes.add(
                "the different machines that a station's times come from are \
                taken to work in parallel",
            );
        }
    }

    fn station(&mut self, Group { name, rows }: &Group) -> Asked<Record> {
        match self.repeats {
            Some(Repeats::Tasks) => {
                let tasks = self.by_task(rows).into_iter().enumerate();
                let tasks = tasks
                    .map(|(index, rows)| self.record(name, &rows, index == 0))
                    .collect::<Asked<_>>()?;
                tasks::sum(tasks, self.values.has_seen_a_unit(), self.values.notes)
            }
            Some(Repeats::Machines) => {
                let machines = rows
                    .chunks(1)
                    .map(|row| self.record(name, row, true))
                    .collect::<Asked<_>>()?;
                pooling::pool(machines, self.values.notes)
            }
            Some(Repeats::Stops) => {
                let each = rows.chunks(1).map(|row| {
                    let reason = self
                        .columns
                        .cell(Meaning::Reason, row[0])
                        .map_or("", |cell| cell.text);
                    Ok((reason, self.record(name, row, true)?))
                });
                stops::gathered(each.collect::<Asked<_>>()?)
            }
            Some(Repeats::Times | Repeats::Stations) | None => {
                let mut record = self.record(name, rows, true)?;
                self.count_machines(&mut record, rows);
                Ok(record)
            }
        }
    }
}

/// With no column for a spread, a time that has none is fixed. Under such a column, it is missing.
fn fix_cycles(records: &mut [Record], columns: Chosen, notes: &mut Notes) {
    if columns.any(Meaning::is_spread) {
        return;
    }
    let some_vary = records.iter().any(Record::has_spread);
    for record in records
        .iter_mut()
        .filter(|record| !record.has_spread() && record.law.is_none())
    {
        record.values.insert(Of(Key::Scv), Quantity::Bare(0.0));
        notes.add(if some_vary {
            format!(
                "{} has no variability, so its cycle is fixed",
                excerpt(&record.name)
            )
        } else {
            "there is no variability column, so the cycles are fixed; add `Std dev` or `CV` if \
                they vary"
                .into()
        });
    }
}

/// A record for each row of a tab of stops, under its station's name.
pub fn rows_of_stops(values: &mut Values, columns: Chosen, rows: &[Row]) -> Asked<Vec<Record>> {
    let mut reader = Reader {
        values,
        columns,
        visits: None,
        repeats: None,
        is_timeline: false,
    };
    let mut name = "";
    let mut records = Vec::new();
    for row in rows.chunks(1) {
        name = columns
            .cell(Of(Key::Name), row[0])
            .map_or(name, |cell| cell.text);
        records.push(reader.record(name, row, true)?);
    }
    Ok(records)
}

pub fn read(
    values: &mut Values,
    columns: Chosen,
    rows: &[Row],
    repeats: Option<Repeats>,
    hints: &Hints,
) -> Asked<Vec<Record>> {
    let mut groups = grouped(values.grid, columns, rows, repeats, values.notes)?;
    let visits = Visits::of(columns);
    if let Some(visits) = &visits {
        visits.order(&mut groups);
        values.notes.add(
            "each row's time from start to end is read as one cycle, and the \
             stations are taken in the order that parts reach them",
        );
    }
    let mut reader = Reader {
        values,
        columns,
        visits,
        repeats,
        is_timeline: is_timeline(columns, rows),
    };
    let mut records = groups
        .iter()
        .map(|group| reader.station(group))
        .collect::<Asked<Vec<_>>>()?;
    let notes = &mut *values.notes;
    let mut uses_repair = false;
    for record in &mut records {
        uses_repair |= record.settle_stops(hints.mttr, columns, notes)?;
        for stop in &mut record.stops {
            uses_repair |= stop.settle_as_stop(hints.mttr, columns, notes)?;
        }
        if record.name.is_empty() && columns.has(Of(Key::Name)) {
            notes.add(format!(
                "the row at {} has no name, and is read as a station",
                values.grid.locate(record.at)
            ));
        }
    }
    if hints.mttr.is_some() && !uses_repair {
        notes.add("--mttr is not used, since no station lacks a repair time");
    }

    fix_cycles(&mut records, columns, notes);
    values.check_repair(hints.mttr.filter(|_| uses_repair))?;
    Ok(records)
}
