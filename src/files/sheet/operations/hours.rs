//! When each station runs.

use super::finding::{DAILY_HOURS, Operations, shifts_in};
use crate::files::sheet::stations::{Records, quoted};
use crate::files::sheet::table::Column;
use crate::files::tables::cells::{Cell, Grid, Row};
use crate::files::tables::question::{Asked, Question, flag};
use crate::files::tables::words::{Idea, Meaning, Text};
use crate::files::tables::{Content, Notes};
use crate::line::text::{excerpt, joined};
use crate::line::{DAY, HOUR, Key, clock_time};

/// What a question takes for a shift's start and its length, as an example.
const MORNING: f64 = 6.0 * HOUR;
const SHIFT: f64 = 8.0 * HOUR;

/// A number of shifts or hours does not say which they are, and that decides how much stock waits
/// overnight.
fn ask_when(column: &Column, cells: &[Cell], grid: &Grid) -> Question {
    let counts_hours = Text::of(&column.text).has(&DAILY_HOURS)
        && !column.says(&[Idea::Overhead])
        && column.profile.largest() > 3.0;
    let example = |cell: &Cell| {
        let length = Content::of(*cell).size()? * if counts_hours { HOUR } else { SHIFT };
        let hours = if length >= DAY {
            "00:00-24:00".into()
        } else {
            format!("{}-{}", clock_time(MORNING), clock_time(MORNING + length))
        };
        Some(flag(
            "cell",
            &format!("{}=Mon-Fri {hours}", grid.locate(cell.at)),
        ))
    };
    column
        .ask(
            "the stations run for different times, and the sheet \
             does not say when; write each as in Mon-Fri 06:00-22:00",
        )
        .offer(
            joined(cells.iter().filter_map(example), " "),
            "with the right days and hours",
        )
        .offer(
            column.flag("ignore"),
            "to have them all keep the same hours",
        )
}

fn add_breaks(column: &Column, records: &mut Records, rows: &[Row]) {
    for record in &mut records.records {
        let cell = rows
            .iter()
            .find(|row| row.index == record.at.row)
            .and_then(|&row| column.cell(row));
        let each =
            cell.map(|it| joined(it.text.split([',', ';']).map(|it| quoted(it.trim())), ", "));
        record
            .keys
            .extend(each.map(|each| (Key::Breaks, format!("[{each}]"))));
    }
}

/// The hours that most stations keep are the line's.
pub fn add(
    own: &Operations,
    records: &mut Records,
    grid: &Grid,
    rows: &[Row],
    notes: &mut Notes,
) -> Asked<()> {
    if let Some(column) = own.chosen().get(Meaning::Breaks) {
        add_breaks(column, records, rows);
    }
    let Some(column) = own.chosen().get(Meaning::Hours) else {
        return Ok(());
    };
    let of_station = |at: u32| column.cell(*rows.iter().find(|row| row.index == at)?);
    let each = Vec::from_iter(records.records.iter().map(|it| of_station(it.at.row)));
    let cells = Vec::from_iter(each.iter().flatten().copied());
    if cells
        .iter()
        .all(|cell| Content::of(*cell).size().is_some() && shifts_in(cell.text).is_err())
    {
        if cells.iter().any(|it| it.text != cells[0].text) {
            return Err(ask_when(column, &cells, grid));
        }
        notes.add(format!(
            "{} is the same for every station, so it changes no \
             rate; `shifts` in the line file gives the output of a week",
            column.name()
        ));
        return Ok(());
    }
    let parsed = |cell: &Cell| {
        shifts_in(cell.text)
            .map(|it| it.to_string())
            .map_err(|reason| {
                column.fault(*cell, reason).offer_cell(grid).offer(
                    column.flag("ignore"),
                    "to have all the stations keep the same hours",
                )
            })
    };
    let each = each
        .iter()
        .map(|cell| cell.as_ref().map(parsed).transpose())
        .collect::<Asked<Vec<_>>>()?;
    let count = |shifts: &&String| each.iter().flatten().filter(|it| it == shifts).count();
    let Some(usual) = each.iter().flatten().rev().max_by_key(count) else {
        return Ok(());
    };
    notes.add(format!(
        "the line's hours are {}, which most stations keep",
        excerpt(usual)
    ));
    records.shifts = Some(quoted(usual));
    for (record, shifts) in records.records.iter_mut().zip(&each) {
        record.keys.extend(
            shifts
                .iter()
                .filter(|it| *it != usual)
                .map(|it| (Key::Shifts, quoted(it))),
        );
    }
    Ok(())
}
