//! A time study given as the start and the end of each part at each station.

use std::collections::HashMap;

use super::grouping::Group;
use super::values::Values;
use crate::files::sheet::cells::{Cell, Moment, Row};
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::question::Asked;
use crate::files::sheet::table::Column;
use crate::files::sheet::words::Meaning;
use crate::line::quantity::Quantity;
use crate::line::text::rounded;

/// Digits that survive subtracting two Unix times.
const DIGITS: usize = 6;
/// Counts since 1970 pass this in seconds in 2001, and in milliseconds a thousand times.
const LEAST_UNIX_TIME: f64 = 1e9;
const LEAST_UNIX_MILLISECONDS: f64 = 1e12;

pub struct Visits<'a> {
    start: &'a Column,
    end: &'a Column,
    part: Option<&'a Column>,
}

impl<'a> Visits<'a> {
    pub fn of(columns: Chosen<'a>) -> Option<Self> {
        Some(Self {
            start: columns.get(Meaning::Start)?,
            end: columns.get(Meaning::End)?,
            part: columns.get(Meaning::Run),
        })
    }

    fn between(from: Cell, to: Cell, column: &Column, values: &mut Values) -> Asked<Quantity> {
        if let Some((from, to)) = Moment::parse(from.text).zip(Moment::parse(to.text)) {
            return from.until(to).map(Quantity::Seconds).ok_or_else(|| {
                column.ask("a date alone is too coarse for a cycle; give the time of day too")
            });
        }
        let first = values.parse(from, column)?.size();
        if first >= LEAST_UNIX_TIME {
            let tick = if first >= LEAST_UNIX_MILLISECONDS {
                1e-3
            } else {
                1.0
            };
            return Ok(Quantity::Seconds(
                tick * (values.parse(to, column)?.size() - first),
            ));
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
        let time = Self::between(from, to, self.end, values)?.map(|time| rounded(time, DIGITS));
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
            delays.sort_by(f64::total_cmp);
            let at = if self.part.is_some() {
                delays.len() / 2
            } else {
                0
            };
            delays.get(at).map(|delay| delay.to_bits())
        });
    }
}
