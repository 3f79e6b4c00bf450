//! A log's rows, each as a few numbers, with every name and reason kept once.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::labels::Label;
use super::stamps::{Length, Stamp};
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::table::{Column, Log, Shape};
use crate::files::log::tally::ROWS;
use crate::files::log::tally::{Fate, Tally};
use crate::files::tables::Span;
use crate::files::tables::cells::{Cell, Grid, Kind, Row};
use crate::files::tables::confirming;
use crate::files::tables::question::{Asked, Question, flag};
use crate::files::tables::words::{Idea, Wording};
use crate::line::limits::{LOG_ROWS, LOG_TEXTS};
use crate::line::text::{excerpt, grouped};

/// Rows that cannot be used are dropped up to this share, or this few. More are a question.
const MOST_DROPPED: f64 = 0.1;
const FEW_DROPPED: u64 = 2;
/// The state's place among a row's labels.
const STATE: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct LogEntry {
    pub start: Option<Stamp>,
    pub end: Option<Stamp>,
    pub length: Option<Length>,
    pub part: u64,
    /// Of a lot, or a counter's reading. 0 where there is none.
    pub quantity: f32,
    pub row: u32,
    pub name: u32,
    pub label: u32,
}

impl LogEntry {
    /// From its start to its end, with no regard to a change of the clocks that it does not show.
    pub fn on_the_wall(&self) -> Option<f64> {
        let universal = |stamp: Stamp| stamp.seconds - stamp.offset().unwrap_or(0.0);
        Some(universal(self.end?) - universal(self.start?))
    }
}

/// Whose row it says it is.
#[derive(Clone, Debug)]
pub struct Name {
    pub line: String,
    pub machine: String,
    pub member: String,
    pub run: String,
    pub first_row: u32,
}

/// Numbers each different list of texts.
#[derive(Default)]
struct Index {
    known: HashMap<String, u32>,
    key: String,
}

impl Index {
    fn of<T>(&mut self, texts: &[&str], all: &mut Vec<T>, new: impl FnOnce() -> T) -> Asked<u32> {
        self.key.clear();
        self.key.extend(texts.iter().flat_map(|text| [text, "\0"]));
        if let Some(&index) = self.known.get(&self.key) {
            return Ok(index);
        }
        LOG_TEXTS
            .check(all.len() as u64 + 1)
            .map_err(Question::anywhere)?;
        self.known.insert(self.key.clone(), all.len() as u32);
        all.push(new());
        Ok(all.len() as u32 - 1)
    }
}

#[derive(Default)]
pub struct Entries {
    pub all: Vec<LogEntry>,
    pub names: Vec<Name>,
    pub labels: Vec<Label>,
    pub tally: Tally,
    name_index: Index,
    label_index: Index,
    date_above: Option<Stamp>,
    /// The first row whose time could not be read.
    unread: Option<Question>,
}

/// The columns that each row is read by.
struct Reader<'a> {
    log: &'a Log,
    /// The machine that its columns are of, in a log that has some for each.
    owner: Option<&'a str>,
    names: [Option<&'a Column>; 4],
    labels: Vec<Option<&'a Column>>,
    /// The date and the time of the start, and then of the end.
    moments: [Option<&'a Column>; 4],
    duration: Option<&'a Column>,
    part: Option<&'a Column>,
    quantity: Option<&'a Column>,
    signal: Option<&'a Column>,
}

fn cell<'a>(row: Row<'a>, column: Option<&Column>) -> Option<Cell<'a>> {
    // What data frames and database dumps write for nothing.
    let is_null = |cell: &Cell| matches!(cell.text, "NaN" | "nan" | "NaT" | "\\N");
    row.get(column?.at.column).filter(|cell| !is_null(cell))
}

fn text<'a>(row: Row<'a>, column: Option<&Column>) -> &'a str {
    cell(row, column).map_or("", |cell| cell.text)
}

impl<'a> Reader<'a> {
    fn of(log: &'a Log, owner: Option<&'a str>) -> Self {
        let get = |role| {
            log.columns
                .all(role)
                .find(|it| it.owner.is_none() || it.owner.as_deref() == owner)
        };
        let labels = [Role::Event, Role::Product, Role::State, Role::Reason]
            .map(get)
            .into_iter();
        Self {
            log,
            owner,
            names: [Role::Line, Role::Machine, Role::Member, Role::Run].map(get),
            labels: labels
                .chain(log.columns.all(Role::Class).map(Some))
                .collect(),
            moments: [Role::Date, Role::Start, Role::EndDate, Role::End].map(get),
            duration: get(Role::Duration),
            part: get(Role::Part),
            quantity: get(Role::Quantity).or(get(Role::Count)),
            signal: get(Role::Signal).filter(|_| log.signal.is_some()),
        }
    }

    /// The state in a row of a stream, if it has the wanted signal. MTConnect puts several on one row.
    fn signalled<'b>(&self, row: Row<'b>, signal: &Column) -> Option<&'b str> {
        let wanted = self.log.signal.as_deref()?;
        if text(row, Some(signal)) == wanted {
            return Some(text(row, self.labels[STATE]));
        }
        let is_paired = self.labels[STATE]?.at.column == signal.at.column + 1;
        let key = row.cells().find(|cell| {
            is_paired && cell.at.column > signal.at.column + 1 && cell.text == wanted
        })?;
        Some(row.get(key.at.column + 1)?.text)
    }

    fn is_no_event(&self, row: Row) -> bool {
        let is_heading = |column: &Column| {
            row.at(column.at.column)
                .is_some_and(|cell| cell.text == column.heading)
        };
        let is_total = |cell: Cell| Wording::of(cell.text).has_any(&[Idea::Total, Idea::Mean]);
        row.typed().count() == 1
            || self
                .log
                .columns
                .0
                .iter()
                .filter(|column| is_heading(column))
                .count()
                > 1
            || row.cells().take(2).any(is_total)
    }
}

impl Entries {
    /// The start and the end.
    fn stamps(&mut self, reader: &Reader, row: Row) -> [Option<Stamp>; 2] {
        let [date, start, end_date, end] = reader
            .moments
            .map(|column| Stamp::read(cell(row, column)?.text, column?));
        let has_time = start.or(end).is_some();
        let is_left_blank = reader.moments[0].is_some() && cell(row, reader.moments[0]).is_none();
        if is_left_blank && has_time && self.date_above.is_some() {
            self.tally.add(Fate::DateAbove, row.index);
        } else {
            self.date_above = date.or(self.date_above.filter(|_| !has_time));
        }
        let date = self
            .date_above
            .filter(|_| date.is_some() || (is_left_blank && has_time));
        let dated = |time: Option<Stamp>, date: Option<Stamp>| match (time?, date) {
            (time, Some(date)) if time.date.is_none() => Some(time.on(date)),
            (time, None) if time.date.is_none() && reader.moments[0].is_some() => None,
            (time, _) => Some(time),
        };
        // Some systems write an open stop's end as no date and midnight.
        let is_blank = reader.moments[2].is_some() && end_date.is_none();
        let end = end.filter(|end| !(is_blank && end.date.is_none() && end.seconds == 0.0));
        let start = match reader.moments {
            [_, None, _, None] => date,
            _ => dated(start, date),
        };
        [
            start,
            dated(
                end,
                end_date
                    .or(start.filter(|start| start.date.is_some()))
                    .or(date),
            ),
        ]
    }

    fn drop_untimed(&mut self, reader: &Reader, row: Row) {
        if reader.is_no_event(row)
            || (cell(row, reader.names[1]).is_none() && reader.names[1].is_some())
        {
            return self.tally.add(Fate::NoEvent, row.index);
        }
        self.tally.add(Fate::NoTime, row.index);
        let mut columns = reader.moments.into_iter().flatten().chain(reader.duration);
        let is_unread = |column: &&Column| Stamp::read(text(row, Some(column)), column).is_none();
        if let Some(column) = columns.find(is_unread).filter(|_| self.unread.is_none()) {
            self.unread = Some(column.ask_at(
                row.index,
                match text(row, Some(column)) {
                    "" => "the cell is empty".into(),
                    text => format!("`{}` is no date or time that can be read", excerpt(text)),
                },
            ));
        }
    }

    fn add(&mut self, reader: &Reader, row: Row, hints: &LogHints) -> Asked<()> {
        let is_own =
            |column: &&Column| column.owner.is_some() && column.owner.as_deref() == reader.owner;
        if reader.owner.is_some()
            && reader
                .log
                .columns
                .0
                .iter()
                .filter(is_own)
                .all(|it| cell(row, Some(it)).is_none())
        {
            return Ok(());
        }
        let [start, end] = self.stamps(reader, row);
        let length = reader.duration.zip(cell(row, reader.duration));
        let length = length.map(|(column, cell)| (column, cell, Length::read(cell, column)));
        let is_timed = reader.moments.iter().any(Option::is_some);
        let has_length = length.as_ref().is_some_and(|(.., length)| length.is_ok());
        let is_placed = match reader.moments[1] {
            Some(_) => start.is_some() || (end.is_some() && has_length),
            None => start.or(end).is_some(),
        };
        if (is_timed && !is_placed) || (!is_timed && (!has_length || reader.is_no_event(row))) {
            self.drop_untimed(reader, row);
            return Ok(());
        }
        let signalled = reader.signal.map(|signal| reader.signalled(row, signal));
        if signalled == Some(None) {
            self.tally.add(Fate::OtherSignal, row.index);
            return Ok(());
        }
        // `Ongoing` is no length, but `1,234` may be one of two.
        let length = match length {
            Some((column, cell, Err(reason)))
                if end.is_none() && (cell.starts_like_a_number() || cell.kind == Kind::Unsaved) =>
            {
                let ask = column.ask_at(row.index, reason);
                return Err(if cell.text.contains(',') {
                    ask.offer(flag("decimal", "comma"), "")
                        .offer(flag("decimal", "point"), "")
                } else {
                    ask.offer(
                        flag("skip-row", &(row.index + 1).to_string()),
                        "to leave it out",
                    )
                });
            }
            Some((.., Err(_))) if end.is_some() => {
                self.tally.add(Fate::Unmeasured, row.index);
                None
            }
            length => length.and_then(|(.., length)| length.ok()),
        };
        let is_open = reader.moments[3].is_some() && end.is_none();
        let length = length.filter(|length| !(is_open && length.size() == 0.0));
        let part = text(row, reader.part);
        if reader.part.is_some() && part.is_empty() {
            self.tally.add(Fate::NoPart, row.index);
            return Ok(());
        }
        let mut names = reader.names.map(|column| text(row, column));
        names[1] = reader.owner.unwrap_or(names[1]);
        let mut labels = Vec::from_iter(reader.labels.iter().map(|&column| text(row, column)));
        labels[STATE] = signalled.flatten().unwrap_or(labels[STATE]);
        let quantity = reader
            .quantity
            .and_then(|column| column.number(text(row, Some(column))).ok());
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        LOG_ROWS
            .check(self.all.len() as u64 + 1)
            .map_err(Question::anywhere)?;
        self.all.push(LogEntry {
            start,
            end,
            length,
            part: match reader.part {
                // A row that has all of a part's visits needs no name for it.
                None if reader.owner.is_some() && reader.log.columns.follows_parts() => {
                    hasher.hash_one(row.index)
                }
                _ => hasher.hash_one(part),
            },
            quantity: quantity.unwrap_or(0.0).clamp(0.0, f32::MAX.into()) as f32,
            row: row.index,
            name: self.name_index.of(&names, &mut self.names, || Name {
                line: names[0].into(),
                machine: names[1].into(),
                member: names[2].into(),
                run: names[3].into(),
                first_row: row.index,
            })?,
            label: (self.label_index)
                .of(&labels, &mut self.labels, || Label::of(&labels, hints))?,
        });
        Ok(())
    }

    pub fn add_piece(&mut self, log: &Log, grid: &Grid, hints: &LogHints) -> Asked<()> {
        let mut readers = Vec::from_iter(
            log.columns
                .owners()
                .map(|owner| Reader::of(log, Some(owner))),
        );
        if readers.is_empty() {
            readers.push(Reader::of(log, None));
        }
        for row in grid.rows().filter(|row| row.index >= log.first_row) {
            if Span::any_holds(&hints.skip_row, row.index) {
                self.tally.add(Fate::Skipped, row.index);
            } else if !hints.hidden_rows && row.is_mostly_struck() {
                self.tally.add(Fate::Struck, row.index);
            } else {
                if grid.hidden_rows.holds(row.index) {
                    self.tally.add(Fate::Hidden, row.index);
                }
                readers
                    .iter()
                    .try_for_each(|reader| self.add(reader, row, hints))?;
            }
        }
        Ok(())
    }

    pub fn is_too_many(&self, dropped: u64) -> bool {
        let rows = self.all.len() as f64;
        dropped > FEW_DROPPED && dropped as f64 > MOST_DROPPED * rows
    }

    /// Refuses a log that has lost too many rows to be trusted.
    pub fn finish(&mut self, log: &Log, hints: &LogHints) -> Asked<()> {
        let dropped = self.tally.count(Fate::NoTime);
        match self.unread.take() {
            Some(question)
                if self.is_too_many(dropped) && !hints.trust.confirms(ROWS)
                    || self.all.is_empty() =>
            {
                let question = question.and(&format!(
                    ", and {} rows in all have no time; write each as \
                     in 2026-04-14 06:30:00, or leave them out with --skip-row",
                    grouped(dropped)
                ));
                let other = log.columns.free().find(|it| it.shape >= Shape::Clock);
                let question = other.into_iter().fold(question, |ask, other| {
                    ask.offer(other.flag("start"), "if that has the times")
                });
                return Err(match self.all.is_empty() {
                    true => question,
                    false => question.offer(confirming(ROWS), "to drop them all"),
                });
            }
            _ if self.all.is_empty() => {
                return Err(Question::anywhere("the log has no rows that can be used")
                    .offer(flag("header", "ROW"), "if its header is elsewhere"));
            }
            _ => {}
        }
        // A column of ends that is all but unreadable is no run of open stops.
        let end = log
            .columns
            .get(Role::End)
            .filter(|end| end.shape == Shape::Text && end.filled > 0);
        match end.filter(|_| {
            self.all
                .iter()
                .all(|entry| entry.end.is_none() && entry.length.is_none())
        }) {
            Some(end) => Err(end
                .ask(format!(
                    "`{}` is no date or time that can be read; write it as in 2026-04-14 06:30:00",
                    excerpt(&end.values[0].0)
                ))
                .offer(
                    end.flag("ignore"),
                    "if another column gives the end or the length",
                )),
            None => Ok(()),
        }
    }
}
