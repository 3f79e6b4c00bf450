//! A table being read: its cells as quantities, and what the user should be told of the reading.

use super::grid::{Cell, Grid, Kind, Row};
use super::heading::{Unit, words};
use super::layout::{Column, Layout};
use super::mistake::Mistake;
use super::vocabulary::Meaning::{self, Of};
use crate::line::Key;
use crate::line::quantity::{Decimal, Quantity, could_be_grouped, split_number};
use crate::line::text::excerpt;
use crate::line::{HOUR, MINUTE};

/// Notes in all, rows left out that are noted, and columns that a message lists.
const MOST_NOTES: usize = 60;
const MOST_ROWS_NOTED: usize = 20;
const MOST_LISTED: usize = 8;

pub struct Reader<'a> {
    pub grid: &'a Grid,
    pub layout: &'a Layout,
    decimal: Decimal,
    pub notes: Vec<String>,
    /// The first column seen whose times have a unit, and those with times that have none.
    with_unit: Option<String>,
    without_unit: Vec<Column>,
    has_noted_clock: bool,
}

impl<'a> Reader<'a> {
    pub fn new(grid: &'a Grid, layout: &'a Layout) -> Self {
        Self {
            grid,
            layout,
            decimal: grid.decimal(),
            notes: Vec::new(),
            with_unit: None,
            without_unit: Vec::new(),
            has_noted_clock: false,
        }
    }

    pub fn note(&mut self, note: String) {
        // A sheet with a fault in every row must not bury the answer.
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub fn leave_out(&mut self, column: &Column, why: &str) {
        self.note(format!("column `{}` is left out{why}", column.text));
    }

    /// The rows of data, each known to fit under the header.
    pub fn rows(&mut self) -> Result<Vec<Row<'a>>, Mistake> {
        let grid = self.grid;
        let layout = self.layout;
        let mut passed = Vec::new();
        let rows: Vec<Row> = layout.rows(grid, |row| {
            passed.push((row.first().at, excerpt(row.first().text)))
        });
        for (at, text) in passed.into_iter().take(MOST_ROWS_NOTED) {
            let at = grid.locate(at);
            self.note(if text == layout.columns[0].text {
                format!(
                    "the header comes again at {at}, and the rows under it are taken as more of \
                     the same line"
                )
            } else {
                format!("the row of `{text}` at {at} is left out, as a summary or a remark")
            });
        }
        let is_headed = |cell: &Cell| {
            layout
                .columns
                .binary_search_by_key(&cell.at.column, |column| column.at.column)
                .is_ok()
        };
        if let Some(stray) = rows
            .iter()
            .flat_map(|row| row.cells())
            .find(|cell| !is_headed(cell))
        {
            let is_beyond = layout
                .columns
                .last()
                .is_some_and(|last| stray.at.column > last.at.column);
            if is_beyond && grid.separator == Some(b',') {
                let reason = "this row has more cells than the header; quote any value with a \
                    comma in it, or give the column a heading";
                return Err(Mistake {
                    at: Some(stray.at),
                    about: format!("`{}`", excerpt(stray.text)),
                    reason: reason.into(),
                });
            }
            self.note(format!(
                "cells with no heading are left out, the first at {}",
                grid.locate(stray.at)
            ));
        }
        if rows.is_empty() {
            return Err(layout.columns[0]
                .mistake("there are no rows under this header; add a row for each station"));
        }
        Ok(rows)
    }

    pub fn parse(&self, cell: Cell) -> Result<Quantity, String> {
        if cell.text.starts_with('#') {
            return Err(format!(
                "`{}` is a formula's error; mend the formula, or type the value",
                excerpt(cell.text)
            ));
        }
        let digits = split_number(cell.text).0;
        let is_in_doubt = self.decimal == Decimal::Unknown && self.grid.separator == Some(b';');
        if is_in_doubt && digits.matches('.').count() == 1 && could_be_grouped(digits, |c| c == '.')
        {
            return Err(format!(
                "`{digits}` can be read two ways; write {} or {}",
                digits.replace('.', ""),
                digits.replace('.', ",") + "0"
            ));
        }
        Quantity::parse(
            cell.text,
            if cell.kind == Kind::Text {
                self.decimal
            } else {
                Decimal::Point
            },
        )
    }

    /// A time or a rate, with the unit of its cell, or else of its row, its column or the title.
    pub fn time(
        &mut self,
        cell: Cell,
        column: &Column,
        row_unit: Option<Unit>,
    ) -> Result<Quantity, String> {
        let own = row_unit.or(column.heading.unit);
        let quantity = match (
            self.parse(cell)?,
            own.or(self.layout.title_unit.filter(|_| !column.is(Of(Key::Rate)))),
        ) {
            (Quantity::Seconds(seconds), _) if cell.kind == Kind::HoursAndMinutes => {
                if own == Some(Unit::Time(1.0)) {
                    return Err(format!(
                        "the cell holds hours and minutes, {} min, but its heading speaks of \
                         seconds; type it as h:mm:ss",
                        seconds / MINUTE
                    ));
                }
                self.note(format!(
                    "clock times in `{}` are read as h:mm, as the workbook holds them",
                    column.text
                ));
                Quantity::Seconds(seconds)
            }
            (Quantity::Seconds(seconds), _) if cell.text.matches(':').count() == 1 => {
                let (form, factor) = if own == Some(Unit::Time(HOUR)) {
                    ("h:mm", MINUTE)
                } else {
                    ("m:ss", 1.0)
                };
                if factor > 1.0 || !std::mem::replace(&mut self.has_noted_clock, true) {
                    self.note(format!(
                        "clock times in `{}` are read as {form}; write h:mm:ss to be sure",
                        column.text
                    ));
                }
                Quantity::Seconds(seconds * factor)
            }
            (Quantity::Bare(_), _) if own.is_none() && column.heading.aside.is_some() => {
                let unit = if column.is(Of(Key::Rate)) {
                    "parts/h"
                } else {
                    "min"
                };
                return Err(format!(
                    "the heading's unit is not known; convert the column to s, min or h, as in \
                     `{} ({unit})`",
                    excerpt(&column.heading.label)
                ));
            }
            (Quantity::Bare(value), Some(Unit::Time(seconds)))
                if own.is_none() && (column.is(Of(Key::Mtbf)) || column.is(Of(Key::Mttr))) =>
            {
                self.note(format!(
                    "`{}` takes its unit from the title; put one in its heading if it differs",
                    column.text
                ));
                Quantity::Seconds(value * seconds)
            }
            (Quantity::Bare(value), Some(Unit::Time(seconds))) if column.is(Meaning::Variance) => {
                Quantity::Seconds(value * seconds * seconds)
            }
            (Quantity::Bare(value), Some(Unit::Time(seconds))) => {
                Quantity::Seconds(value * seconds)
            }
            (Quantity::Bare(value), Some(Unit::Rate(period))) => {
                Quantity::PerSecond(value / period)
            }
            (Quantity::Bare(value), Some(Unit::Percent)) => Quantity::Percent(value),
            (quantity, _) => quantity,
        };
        match quantity {
            Quantity::Bare(value)
                if value != 0.0 && self.without_unit.iter().all(|known| known.at != column.at) =>
            {
                self.without_unit.push(column.clone())
            }
            Quantity::Seconds(_) | Quantity::PerSecond(_) if self.with_unit.is_none() => {
                self.with_unit = Some(column.text.clone())
            }
            _ => {}
        }
        Ok(quantity)
    }

    /// `largest` is the column's largest bare number.
    pub fn share(&mut self, cell: Cell, column: &Column, largest: f64) -> Result<Quantity, String> {
        let quantity = self.parse(cell)?;
        let Quantity::Bare(value) = quantity else {
            return Ok(quantity);
        };
        let name = &column.text;
        let says_percent = column.heading.unit == Some(Unit::Percent);
        let is_plain = |aside: &String| {
            ["fraction", "ratio", "share", "0-1", "-"].contains(&aside.to_lowercase().as_str())
        };
        let counts_parts = words(name)
            .iter()
            .any(|word| ["pcs", "pieces", "parts", "units"].contains(&word.as_str()));
        if (counts_parts && !says_percent)
            || column
                .heading
                .aside
                .as_ref()
                .is_some_and(|aside| !is_plain(aside))
        {
            return Err(format!(
                "the heading's unit is no share; convert the column to percentages, as in `{} (%)`",
                column.heading.key.map_or("", Meaning::name)
            ));
        }
        let is_ratio = column.heading.key.is_some_and(Meaning::is_ratio);
        let is_near_whole = column.is(Of(Key::Availability)) || column.is(Meaning::Yield);
        let is_percent = match (says_percent, largest > 1.0) {
            _ if cell.kind == Kind::Percentage => false,
            (true, true) => true,
            (false, false) => false,
            (false, true) if is_ratio => false,
            (false, true) if is_near_whole && value <= 1.0 => {
                return Err(format!(
                    "{value} stands among percentages, and can be read two ways; write {value}% \
                     or {}%",
                    100.0 * value
                ));
            }
            (false, true) => {
                self.note(format!(
                    "`{name}` has values above 1, so it is read as percentages"
                ));
                true
            }
            (true, false) if is_near_whole => {
                self.note(format!(
                    "`{name}` has no value above 1, so it is read as fractions: 0.95 is 95%"
                ));
                false
            }
            (true, false) if cell.kind == Kind::Unformatted && 0.0 < value && value < 1.0 => {
                return Err(format!(
                    "{value} can be read two ways, as {value}% or as {}%; save the workbook as \
                     xlsx, which tells which",
                    100.0 * value
                ));
            }
            (true, false) => {
                self.note(format!(
                    "`{name}` is read as percentages, so 0.5 is 0.5%; for \
                    fractions, take the % out of the heading"
                ));
                true
            }
        };
        Ok(match is_percent {
            true => Quantity::Percent(value),
            false if is_ratio => quantity,
            false => Quantity::Percent(100.0 * value),
        })
    }

    /// Whether the times have units. Where only some have, the rest are ambiguous.
    pub fn has_units(&mut self) -> Result<bool, Mistake> {
        let (Some(with), Some(first)) = (&self.with_unit, self.without_unit.first()) else {
            if self.with_unit.is_none() {
                self.note(
                    "no time has a unit, so the study is unitless; add one to the heading, \
                    as in `Cycle time (s)`"
                        .into(),
                );
            }
            return Ok(self.with_unit.is_some());
        };
        let names: Vec<String> = self
            .without_unit
            .iter()
            .take(MOST_LISTED)
            .map(|column| format!("`{}`", column.text))
            .collect();
        let example = format!(
            "{} ({})",
            first.text,
            if first.is(Of(Key::Rate)) {
                "parts/h"
            } else {
                "min"
            }
        );
        Err(first.mistake(format!(
            "times in {} have no unit, but some in `{with}` have; put the \
            unit in the heading, as in `{example}`",
            names.join(" and ")
        )))
    }
}
