//! Cells as quantities, with the units and the decimal mark that the sheet gives them.

use super::super::cells::{Cell, Grid, Kind, Moment, Row};
use super::super::hints::Hints;
use super::super::question::{Asked, Notes, Question, listed};
use super::super::table::{Column, Table};
use super::super::words::Meaning::{self, Of};
use super::super::words::{Unit, words};
use crate::line::quantity::{Decimal, Quantity, could_be_grouped, split_number};
use crate::line::text::excerpt;
use crate::line::{HOUR, Key, MINUTE};

/// Cells that are enough to show the decimal mark.
const SAMPLED_CELLS: usize = 50_000;
/// Columns that a question gives a flag for.
const MOST_OFFERED: usize = 8;

pub struct Values<'a> {
    pub grid: &'a Grid,
    pub notes: &'a mut Notes,
    title_unit: Option<Unit>,
    decimal: Decimal,
    /// The first column seen whose times have a unit, and those with times that have none.
    with_unit: Option<String>,
    without_unit: Vec<Column>,
    /// Columns whose clock times have had their note.
    noted_clocks: Vec<u32>,
}

/// The decimal mark, where the values that can only be read one way agree on it. Only the columns
/// that are read as values count: `1.1` may be the number of a step.
fn decimal_of(columns: &[Column], rows: &[Row]) -> Decimal {
    let used: Vec<&Column> = columns
        .iter()
        .filter(|column| column.is_some(Meaning::is_value))
        .collect();
    let cells = rows
        .iter()
        .flat_map(|&row| used.iter().filter_map(move |column| column.cell(row)));
    let texts = cells
        .filter(|cell| cell.kind == Kind::Text)
        .take(SAMPLED_CELLS);
    let numbers: Vec<&str> = texts.map(|cell| split_number(cell.text).0).collect();
    let shows = |mark: char| {
        numbers.iter().any(|digits| {
            digits.matches(mark).count() == 1
                && digits
                    .rsplit_once(mark)
                    .is_some_and(|(_, end)| end.parse::<u64>().is_ok())
                && !could_be_grouped(digits, |c| c == mark)
        })
    };
    match (shows('.'), shows(',')) {
        (true, false) => Decimal::Point,
        (false, true) => Decimal::Comma,
        _ => Decimal::Unknown,
    }
}

/// What is wrong with one cell.
pub fn fault(cell: Cell, column: &Column, reason: impl Into<String>) -> Question {
    Question::at(cell.at, column.name(), reason)
}

impl<'a> Values<'a> {
    pub fn new(
        grid: &'a Grid,
        table: &Table,
        rows: &[Row],
        hints: &Hints,
        notes: &'a mut Notes,
    ) -> Self {
        Self {
            grid,
            notes,
            title_unit: table.title_unit,
            decimal: hints
                .decimal
                .unwrap_or_else(|| decimal_of(&table.columns, rows)),
            with_unit: None,
            without_unit: Vec::new(),
            noted_clocks: Vec::new(),
        }
    }

    pub fn parse(&mut self, cell: Cell, column: &Column) -> Asked<Quantity> {
        let text = cell.text;
        if cell.kind == Kind::Unsaved || text.starts_with('=') {
            let reason =
                "this formula has no saved value; open the file in a spreadsheet and save it again";
            return Err(fault(cell, column, reason)
                .offer_cell(self.grid)
                .offer(column.flag("ignore"), "to leave the column out"));
        }
        if text.starts_with('#') {
            return Err(fault(
                cell,
                column,
                format!("`{}` is a formula's error; mend the formula", excerpt(text)),
            ));
        }
        let (digits, unit) = split_number(text);
        let mut decimal = if cell.kind == Kind::Text {
            self.decimal
        } else {
            Decimal::Point
        };
        if decimal == Decimal::Unknown && digits.contains([',', '.']) {
            let is_in_doubt = |mark| {
                digits.matches([',', '.']).count() == 1 && could_be_grouped(digits, |c| c == mark)
            };
            let has_semicolons = self.grid.separator == Some(b';');
            if has_semicolons && is_in_doubt(',') {
                decimal = Decimal::Comma;
                self.notes.add("commas are read as decimal marks, since semicolons part the cells; --decimal point reads them as thousands");
            } else if is_in_doubt(',') || (has_semicolons && is_in_doubt('.')) {
                let [small, large] = if digits.contains(',') {
                    ["comma", "point"]
                } else {
                    ["point", "comma"]
                };
                let ask = fault(cell, column, format!("`{digits}` can be read two ways"));
                return Err(ask
                    .offer(
                        format!("--decimal {small}"),
                        &format!(
                            "for {}",
                            digits
                                .replace(',', ".")
                                .trim_end_matches('0')
                                .trim_end_matches('.')
                        ),
                    )
                    .offer(
                        format!("--decimal {large}"),
                        &format!("for {}", digits.replace([',', '.'], "")),
                    ));
            }
        }
        Quantity::parse(text, decimal).or_else(|reason| match Moment::parse(text) {
            Some(moment) if moment.has_date() => Err(fault(
                cell,
                column,
                format!(
                    "`{}` is a date, as a spreadsheet may make of a number; type the number again",
                    excerpt(text)
                ),
            )),
            _ if !column.is_some(Meaning::is_timed)
                && !column.is_some(Meaning::is_share)
                && !unit.contains(char::is_numeric)
                && !Unit::is_physical(unit) =>
            {
                Quantity::parse(digits, decimal).map_err(|_| fault(cell, column, reason))
            }
            _ => Err(fault(cell, column, reason)),
        })
    }

    /// A clock time of two fields, given in seconds as if it were m:ss.
    fn clock(
        &mut self,
        cell: Cell,
        column: &Column,
        unit: Option<Unit>,
        seconds: f64,
    ) -> Asked<Quantity> {
        let key = column.meaning.map_or("", Meaning::name);
        let is_held_as_hours = cell.kind == Kind::HoursAndMinutes;
        let is_hours = match unit {
            Some(Unit::Clock(first)) => return Ok(Quantity::Seconds(seconds * first / MINUTE)),
            Some(Unit::Time(MINUTE)) if is_held_as_hours => {
                let ask = fault(
                    cell,
                    column,
                    format!(
                        "the workbook holds `{}` as hours and minutes, but the heading speaks of minutes; which is meant?",
                        cell.text
                    ),
                );
                return Err(ask
                    .offer(column.flag(&format!("{key} (m:ss)")), "")
                    .offer(column.flag(&format!("{key} (h:mm)")), ""));
            }
            Some(Unit::Time(unit)) => unit == HOUR,
            _ => is_held_as_hours,
        };
        let (form, other, factor) = if is_hours {
            ("h:mm", "m:ss", MINUTE)
        } else {
            ("m:ss", "h:mm", 1.0)
        };
        if !self.noted_clocks.contains(&column.at.column) {
            self.noted_clocks.push(column.at.column);
            self.notes.add(format!(
                "clock times in {} are read as {form}; {} reads them the other way",
                column.name(),
                column.flag(&format!("{key} ({other})"))
            ));
        }
        Ok(Quantity::Seconds(seconds * factor))
    }

    /// A time or a rate, with the unit of its cell, or else of its row, its column or the title.
    pub fn time(&mut self, cell: Cell, column: &Column, row_unit: Option<Unit>) -> Asked<Quantity> {
        let own = row_unit.or(column.heading.unit);
        let is_rate = column.is(Of(Key::Rate));
        let unit = own.or(self.title_unit.filter(|_| !is_rate));
        let quantity = match (self.parse(cell, column)?, unit) {
            (Quantity::Seconds(seconds), _) if cell.text.matches(':').count() == 1 => {
                self.clock(cell, column, own, seconds)?
            }
            (Quantity::Bare(_), _) if own.is_none() && column.heading.aside.is_some() => {
                let key = column.meaning.map_or("", Meaning::name);
                let example = if is_rate { "parts/h" } else { "min" };
                let ask = fault(
                    cell,
                    column,
                    "the heading's unit is not known; convert the column to s, min or h",
                );
                return Err(ask.offer(
                    column.flag(&format!("{key} ({example})")),
                    "if it is in such a unit",
                ));
            }
            (Quantity::Bare(value), Some(Unit::Rate(period))) => {
                Quantity::PerSecond(value / period)
            }
            (Quantity::Bare(_), Some(Unit::Percent)) => return self.share(cell, column),
            (Quantity::Bare(_), Some(Unit::PerPeriod)) => {
                let ask = fault(
                    cell,
                    column,
                    "this counts parts in a day or a shift; how many hours are worked in one?",
                );
                return Err(ask.offer(column.flag("rate (parts/8 h)"), "with the right hours"));
            }
            (Quantity::Bare(value), Some(unit)) => {
                if own.is_none() && (column.is(Of(Key::Mtbf)) || column.is(Of(Key::Mttr))) {
                    self.notes.add(format!(
                        "{} takes its unit from the title; put one in its heading if it differs",
                        column.name()
                    ));
                }
                let power = if column.is(Meaning::Variance) { 2 } else { 1 };
                Quantity::Seconds(value * unit.seconds().unwrap_or(1.0).powi(power))
            }
            (quantity, _) => quantity,
        };
        self.count_unit(quantity, column);
        Ok(quantity)
    }

    /// Keeps track of which columns have units.
    pub fn count_unit(&mut self, quantity: Quantity, column: &Column) {
        match quantity {
            Quantity::Bare(value)
                if value != 0.0 && self.without_unit.iter().all(|known| known.at != column.at) =>
            {
                self.without_unit.push(column.clone())
            }
            Quantity::Seconds(_) | Quantity::PerSecond(_) if self.with_unit.is_none() => {
                self.with_unit = Some(column.name())
            }
            _ => {}
        }
    }

    pub fn share(&mut self, cell: Cell, column: &Column) -> Asked<Quantity> {
        let quantity = self.parse(cell, column)?;
        let Quantity::Bare(value) = quantity else {
            return Ok(quantity);
        };
        let name = column.name();
        let key = column.meaning.map_or("", Meaning::name);
        let says_percent = column.heading.unit == Some(Unit::Percent);
        let is_plain = |aside: &String| {
            ["fraction", "ratio", "share", "0-1", "-"].contains(&aside.to_lowercase().as_str())
        };
        let counts_parts = words(&column.text)
            .iter()
            .any(|word| ["pcs", "pieces", "parts", "units"].contains(&word.as_str()));
        if (counts_parts && !says_percent)
            || column
                .heading
                .aside
                .as_ref()
                .is_some_and(|aside| !is_plain(aside))
        {
            let ask = fault(
                cell,
                column,
                format!(
                    "the heading's unit is no share; convert the column to percentages, as in `{key} (%)`"
                ),
            );
            return Err(ask.offer(column.flag("ignore"), "to leave it out"));
        }
        let is_ratio = column.is_some(Meaning::is_ratio);
        let is_near_whole = column.is(Of(Key::Availability)) || column.is(Meaning::Yield);
        let is_percent = match (says_percent, column.profile.largest_bare() > 1.0) {
            (true, true) => true,
            (false, false) => false,
            (false, true) if is_ratio => false,
            (false, true) if is_near_whole && value <= 1.0 => {
                let reason = format!(
                    "{value} stands among percentages, and can be read two ways; write {value}% or {}%",
                    100.0 * value
                );
                return Err(fault(cell, column, reason));
            }
            (false, true) => {
                self.notes.add(format!(
                    "{name} has values above 1, so it is read as percentages"
                ));
                true
            }
            (true, false) if is_near_whole => {
                self.notes.add(format!(
                    "{name} has no value above 1, so it is read as fractions: 0.95 is 95%"
                ));
                false
            }
            (true, false) if cell.kind == Kind::Unformatted && 0.0 < value && value < 1.0 => {
                let reason = format!(
                    "{value} can be read two ways, as {value}% or as {}%; save the workbook as xlsx, which tells which",
                    100.0 * value
                );
                return Err(fault(cell, column, reason));
            }
            (true, false) => {
                self.notes.add(format!("{name} is read as percentages, so 0.5 is 0.5%; for fractions, take the % out of the heading"));
                true
            }
        };
        Ok(match is_percent {
            true => Quantity::Percent(value),
            false if is_ratio => quantity,
            false => Quantity::Percent(100.0 * value),
        })
    }

    pub fn has_seen_a_unit(&self) -> bool {
        self.with_unit.is_some()
    }

    /// The user's repair time must have a unit if, and only if, the sheet's times have.
    pub fn check_repair(&self, repair: Option<Quantity>) -> Asked<()> {
        match repair {
            Some(Quantity::Bare(time)) if self.has_seen_a_unit() => Err(Question::anywhere(
                "--mttr has no unit, and the sheet's times have",
            )
            .offer(format!("--mttr {time}min"), "with the right unit")),
            Some(Quantity::Seconds(_)) if !self.has_seen_a_unit() => {
                let ask = Question::anywhere(
                    "--mttr has a unit, and the sheet's times have none; what is theirs?",
                );
                Err(self.without_unit.iter().take(1).fold(ask, |ask, column| {
                    ask.offer(
                        column.timed_flag(column.meaning.map_or("", Meaning::name)),
                        "with the right unit",
                    )
                }))
            }
            _ => Ok(()),
        }
    }

    /// Whether the times have units. Where only some have, the rest are ambiguous.
    pub fn has_units(&mut self) -> Asked<bool> {
        let (Some(with), Some(first)) = (&self.with_unit, self.without_unit.first()) else {
            if self.with_unit.is_none() {
                self.notes.add("no time has a unit, so the study is unitless; add one to the heading, as in `Cycle time (s)`");
            }
            return Ok(self.with_unit.is_some());
        };
        let with_unit = |column: &Column| {
            let unit = match column.meaning {
                Some(Of(Key::Rate)) => "parts/h",
                Some(Of(Key::Mtbf | Key::Mttr)) => "min",
                _ => "s",
            };
            column.flag(&format!(
                "{} ({unit})",
                column.meaning.map_or("", Meaning::name)
            ))
        };
        let flags: Vec<String> = self
            .without_unit
            .iter()
            .take(MOST_OFFERED)
            .map(with_unit)
            .collect();
        let names = listed(
            self.without_unit
                .iter()
                .map(|column| column.handle.as_str()),
        );
        let ask = first
            .ask(format!(
                "times in {names} have no unit, but some in {with} have; what is theirs?"
            ))
            .offer(flags.join(" "), "with the right unit");
        Err(if first.is(Of(Key::Samples)) {
            ask.offer(first.flag("ignore"), "if it is no station")
        } else {
            ask
        })
    }
}
