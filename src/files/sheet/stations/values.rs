//! Cells as quantities, with the units and the decimal mark that the sheet gives them.

use super::shares;
use crate::files::sheet::hints::Hints;
use crate::files::sheet::table::{Column, Table, is_close};
use crate::files::tables::Doubt;
use crate::files::tables::Notes;
use crate::files::tables::cells::{
    Cell, Grid, Kind, Moment, Row, quantity, seconds_of_day_fraction, spelled_seconds,
};
use crate::files::tables::decimals::{self, is_in_doubt, offer_marks};
use crate::files::tables::question::flag;
use crate::files::tables::question::{Asked, Question, listed};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::Unit;
use crate::line::money;
use crate::line::quantity::{Decimal, Quantity, split_number};
use crate::line::text::excerpt;
use crate::line::{HOUR, Key, MINUTE};

/// Columns that a question gives a flag for.
const MOST_OFFERED: usize = 8;
/// People type no longer decimal, such as 0.0125.
const TYPED_CHARACTERS: usize = 6;
/// People pick a shorter unit for a time that is under this share of a minute or an hour.
const TINY: f64 = 0.05;

pub struct Values<'a> {
    pub grid: &'a Grid,
    pub notes: &'a mut Notes,
    title_unit: Option<Unit>,
    decimal: Decimal,
    reads_struck: bool,
    /// The first column seen whose times have a unit, and those with times that have none.
    with_unit: Option<String>,
    without_unit: Vec<Column>,
    /// Columns whose clock times have had their note.
    noted_clocks: Vec<u32>,
}

/// Whether a number makes whole seconds as a share of a day, and a tiny, odd time in its own unit.
fn may_be_days(cell: Cell, value: f64, unit: Unit, column: &Column) -> bool {
    let seconds = unit.seconds().unwrap_or(1.0);
    let is_round = |seconds: f64| is_close((10.0 * seconds).round(), 10.0 * seconds);
    let is_odd = match unit {
        Unit::Clock(_) | Unit::Time(1.0) => true,
        Unit::Time(MINUTE | HOUR) => value < TINY && !is_round(value * seconds),
        _ => false,
    };
    seconds_of_day_fraction(cell.text).is_some()
        && cell.text.len() > TYPED_CHARACTERS
        && is_odd
        && column.profile.largest_bare() < 1.0
        && column.is_some(|key| key.is_size() || key.is_of_stop())
        && !column.is_mapped
}

/// Only the columns that are read as values count: `1.1` may be the number of a step.
fn decimal_of(columns: &[Column], rows: &[Row]) -> Decimal {
    let used = || {
        columns
            .iter()
            .filter(|column| column.is_some(Meaning::is_value))
    };
    decimals::shown_by(
        rows.iter()
            .flat_map(|&row| used().filter_map(move |column| column.cell(row))),
    )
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
            reads_struck: hints.hidden_rows,
            with_unit: None,
            without_unit: Vec::new(),
            noted_clocks: Vec::new(),
        }
    }

    /// A workbook's numbers have a point in any language. Text has the sheet's mark.
    fn decimal_in(&mut self, cell: Cell, digits: &str, column: &Column) -> Asked<Decimal> {
        if cell.kind != Kind::Text {
            return Ok(Decimal::Point);
        }
        if self.decimal != Decimal::Unknown || !digits.contains([',', '.']) {
            return Ok(self.decimal);
        }
        let has_semicolons = self.grid.separator == Some(b';');
        if has_semicolons && is_in_doubt(digits, ',') {
            self.notes.add(
                "commas are read as decimal marks, since semicolons part the cells; \
                --decimal point reads them as thousands",
            );
            let text = format!(
                "`{digits}` is read with a decimal comma, and no other number shows the mark"
            );
            self.notes.doubt(
                Doubt::new(digits, text, flag("decimal", "comma"))
                    .or(flag("decimal", "point"), "if it parts thousands"),
            );
            return Ok(Decimal::Comma);
        }
        if is_in_doubt(digits, ',') || (has_semicolons && is_in_doubt(digits, '.')) {
            let ask = column.fault(cell, format!("`{digits}` can be read two ways"));
            return Err(offer_marks(ask, digits));
        }
        Ok(Decimal::Unknown)
    }

    pub fn is_struck(&self, cell: Cell) -> bool {
        cell.is_struck && !self.reads_struck
    }

    pub fn refuse_struck(&self, cell: Cell, column: &Column) -> Asked<()> {
        if !self.is_struck(cell) {
            return Ok(());
        }
        let reason = "this value is struck through, and the rest of its row is not; does it hold?";
        let ask = column.fault(cell, reason).offer("--hidden-rows", "if so");
        Err(ask.offer_cell(self.grid))
    }

    /// Says so, if a measured time is struck through.
    pub fn leaves_out(&mut self, time: Cell) -> bool {
        if self.is_struck(time) {
            let at = self.grid.locate(time.at);
            self.notes.add(format!(
                "the time at {at} is struck through, and left out; --hidden-rows reads it"
            ));
        }
        self.is_struck(time)
    }

    pub fn parse(&mut self, cell: Cell, column: &Column) -> Asked<Quantity> {
        self.refuse_struck(cell, column)?;
        let text = cell.text;
        if cell.kind == Kind::Unsaved || text.starts_with('=') {
            let reason =
                "this formula has no saved value; open the file in a spreadsheet and save it again";
            return Err(column
                .fault(cell, reason)
                .offer_cell(self.grid)
                .offer(column.flag("ignore"), "to leave the column out"));
        }
        if text.starts_with('#') {
            let reason = format!("`{}` is a formula's error; mend the formula", excerpt(text));
            return Err(column.fault(cell, reason));
        }
        let (digits, unit) = split_number(text);
        let decimal = self.decimal_in(cell, digits, column)?;
        quantity(text, decimal).or_else(|reason| {
            if Moment::parse(text).is_some_and(|moment| moment.has_date()) {
                let reason = format!(
                    "`{}` is a date, as a spreadsheet may make of a number; type the number again",
                    excerpt(text)
                );
                return Err(column.fault(cell, reason));
            }
            // A count may say what it counts, as in `3 pcs`.
            let is_count = !column.is_some(|key| key.is_timed() || key.is_share())
                && !unit.contains(char::is_numeric)
                && !Unit::is_physical(unit)
                && unit
                    .split(' ')
                    .all(|word| money::multiplier(word).is_none());
            let count = Quantity::parse(digits, decimal).ok().filter(|_| is_count);
            count.ok_or_else(|| column.fault(cell, reason))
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
        let key = column.key();
        let is_held_as_hours = cell.kind == Kind::HoursAndMinutes;
        let is_hours =
            match unit {
                Some(Unit::Clock(first)) => return Ok(Quantity::Seconds(seconds * first / MINUTE)),
                Some(Unit::Time(MINUTE)) if is_held_as_hours => {
                    let ask = column.fault(cell, format!(
                        "the workbook holds `{}` as hours and minutes, but the heading speaks of \
                            minutes; which is meant?",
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
            if unit.is_none() {
                let doubt = column.doubt(
                    &format!(
                        "has times such as {}, which are read as {form}",
                        excerpt(cell.text)
                    ),
                    &format!("{key} ({form})"),
                );
                self.notes.doubt(doubt.or(
                    column.flag(&format!("{key} ({other})")),
                    "to read them the other way",
                ));
            }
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
            (Quantity::Seconds(seconds), _)
                if cell.text.matches(':').count() == 1 && spelled_seconds(cell.text).is_none() =>
            {
                self.clock(cell, column, own, seconds)?
            }
            (Quantity::Bare(value), Some(unit)) if may_be_days(cell, value, unit, column) => {
                let reason = format!(
                    "`{}` looks like a share of a day, as a time does that has lost its format; is it one?",
                    excerpt(cell.text)
                );
                let flag = |unit: &str| column.flag(&format!("{} ({unit})", column.key()));
                let ask = column.fault(cell, reason).offer(flag("d"), "if so");
                return Err(ask.offer(flag(&unit.symbol()), "if not"));
            }
            (Quantity::Bare(_), _) if own.is_none() && column.heading.aside.is_some() => {
                let key = column.key();
                let example = if is_rate { "parts/h" } else { "min" };
                let ask = column.fault(
                    cell,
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
                let ask = column.fault(
                    cell,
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
                    let key = format!("{} ({})", column.key(), unit.symbol());
                    let doubt = column.doubt("has no unit of its own, and takes the title's", &key);
                    self.notes.doubt(doubt.or(
                        column.flag(&format!("{} (min)", column.key())),
                        "with the right unit",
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
        match self.parse(cell, column)? {
            Quantity::Bare(value) => shares::of_bare(value, cell, column, self.notes),
            quantity => Ok(quantity),
        }
    }

    /// The first column of times that have no unit.
    pub fn without_unit(&self) -> Option<&Column> {
        self.without_unit.first()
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
                    ask.offer(column.timed_flag(column.key()), "with the right unit")
                }))
            }
            _ => Ok(()),
        }
    }

    /// Whether the times have units. Where only some have, the rest are ambiguous.
    pub fn has_units(&mut self) -> Asked<bool> {
        let (Some(with), Some(first)) = (&self.with_unit, self.without_unit.first()) else {
            if self.with_unit.is_none() {
                self.notes.add(
                    "no time has a unit, so the study is unitless; add one to the \
                    heading, as in `Cycle time (s)`",
                );
            }
            return Ok(self.with_unit.is_some());
        };
        let with_unit = |column: &Column| {
            let unit = match column.meaning {
                Some(Of(Key::Rate)) => "parts/h",
                Some(Of(Key::Mtbf | Key::Mttr)) => "min",
                _ => "s",
            };
            column.flag(&format!("{} ({unit})", column.key()))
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
        } else if first.is(Of(Key::Mtbf)) {
            ask.offer(first.flag("every"), "if it counts cycles")
        } else {
            ask
        })
    }
}
