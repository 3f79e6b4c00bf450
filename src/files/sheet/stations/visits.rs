//! A time study given as the start and the end of each part at each station.

use std::collections::HashMap;
use std::ops::Range;

use super::grouping::Group;
use super::values::Values;
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::table::Column;
use crate::files::tables::cells::{Cell, Moment, Row, Ticks};
use crate::files::tables::question::Asked;
use crate::files::tables::words::{Meaning, Unit};
use crate::line::HOUR;
use crate::line::quantity::Quantity;
use crate::line::text::rounded;

/// Digits that survive subtracting two Unix times.
const DIGITS: usize = 6;
/// A spreadsheet's count of days, from the year 2000 to 2100.
const SERIAL_DATES: Range<f64> = 36_526.0..73_051.0;
/// In days. Nobody means so short a cycle by counts of seconds or minutes that are so large.
const LONGEST_SERIAL_CYCLE: f64 = 0.05;

pub struct Visits<'a> {
    start: &'a Column,
    end: &'a Column,
    part: Option<&'a Column>,
    /// The moments are dates that have lost their format.
    are_serial: bool,
}

fn are_serial_dates(start: &Column, end: &Column) -> bool {
    let counts_days = |column: &Column| {
        !column.has_time_unit()
            && SERIAL_DATES.contains(&column.profile.largest_bare())
            && column
                .profile
                .sizes()
                .all(|size| SERIAL_DATES.contains(&size))
    };
    counts_days(start)
        && counts_days(end)
        && !start.profile.is_whole()
        && (end.profile.median() - start.profile.median()).abs() < LONGEST_SERIAL_CYCLE
}

impl<'a> Visits<'a> {
    pub fn of(columns: Chosen<'a>) -> Option<Self> {
        let (start, end) = (columns.get(Meaning::Start)?, columns.get(Meaning::End)?);
        Some(Self {
            start,
            end,
            are_serial: are_serial_dates(start, end),
            part: columns.get(Meaning::Run),
        })
    }

    fn between(&self, from: Cell, to: Cell, values: &mut Values) -> Asked<Quantity> {
        let column = self.end;
        values.refuse_struck(from, self.start)?;
        values.refuse_struck(to, column)?;
        if let Some((from, to)) = Moment::parse(from.text).zip(Moment::parse(to.text)) {
            return from.until(to).map(Quantity::Seconds).ok_or_else(|| {
                column.ask("a date alone is too coarse for a cycle; give the time of day too")
            });
        }
        let first = values.parse(from, column)?.size();
        if self.are_serial {
            let note = "the starts and ends are read as a spreadsheet's dates, which count days";
            values.notes.add(note);
            let seconds = 24.0 * HOUR * (values.parse(to, column)?.size() - first);
            // Such a date is good to a millisecond.
            return Ok(Quantity::Seconds((seconds * 1e3).round() / 1e3));
        }
        let unit = column.heading.unit.and_then(Unit::seconds);
        if let Some(ticks) = Ticks::fitting(unit, |fits| fits(first)).filter(|it| it.tick <= 1.0) {
            if !ticks.is_unix() {
                let note = format!("the starts and ends are read as {}", ticks.name);
                values.notes.add(note);
            }
            let last = values.parse(to, column)?.size();
            return Ok(Quantity::Seconds(match ticks.is_unix() {
                true => ticks.tick * (last - first),
                false => ticks.since_1970(last) - ticks.since_1970(first),
            }));
        }
        let first = values.time(from, column, None)?.size();
        Ok(values.time(to, column, None)?.map(|last| last - first))
    }

    /// The time of one row's visit. `None` where it has not ended.
    pub fn time(&self, row: Row, values: &mut Values) -> Asked<Option<Quantity>> {
        let (Some(from), Some(to)) = (self.start.cell(row), self.end.cell(row)) else {
            values
                .notes
                .add("a row that lacks its start or its end is left out");
            return Ok(None);
        };
        let time = self
            .between(from, to, values)?
            .map(|time| rounded(time, DIGITS));
        if time.size() <= 0.0 {
            let skip = format!("--skip-row {}", values.grid.row_name(row.index));
            return Err(self
                .end
                .fault(to, "this end is not after its start; correct one of them")
                .offer(skip, "to leave the row out"));
        }
        values.count_unit(time, self.end);
        Ok(Some(time))
    }

    /// Puts the stations in the order in which parts visit them, whatever the order of the rows.
    pub fn order(&self, groups: &mut [Group]) {
        let origin = groups
            .first()
            .and_then(|group| Moment::parse(self.start.cell(*group.rows.first()?)?.text));
        let start = |row: Row| {
            let text = self.start.cell(row)?.text;
            match origin {
                Some(origin) => origin.until(Moment::parse(text)?),
                None => text.replace(',', ".").parse().ok(),
            }
        };
        let part = |row: Row<'_>| {
            self.part
                .and_then(|part| part.cell(row))
                .map_or(String::new(), |cell| cell.text.into())
        };
        let mut entered: HashMap<String, f64> = HashMap::new();
        for &row in groups.iter().flat_map(|group| &group.rows) {
            if let Some(start) = start(row) {
                let first = entered.entry(part(row)).or_insert(start);
                *first = first.min(start);
            }
        }
        // How long after entering the line its parts reach a station, at the soonest or in the
        // middle.
        groups.sort_by_cached_key(|group| {
            let mut delays: Vec<f64> = group
                .rows
                .iter()
                .filter_map(|&row| Some(start(row)? - entered.get(&part(row))?))
                .collect();
            delays.sort_unstable_by(f64::total_cmp);
            let at = if self.part.is_some() {
                delays.len() / 2
            } else {
                0
            };
            delays.get(at).map(|delay| delay.to_bits())
        });
    }
}
