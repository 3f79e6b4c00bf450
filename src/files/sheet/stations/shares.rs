//! A bare number in a column of shares, which may be a fraction or a percentage.

use crate::files::sheet::table::Column;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Cell, Kind};
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Unit, words};
use crate::line::Key;
use crate::line::quantity::Quantity;

/// Few stations lose a larger share of their parts or their time.
const MOST_AS_A_FRACTION: f64 = 0.25;

fn check_unit(cell: Cell, column: &Column) -> Asked<()> {
    let is_plain = |aside: &String| {
        ["fraction", "ratio", "share", "0-1", "-"].contains(&aside.to_lowercase().as_str())
    };
    let counts_parts = column.heading.unit != Some(Unit::Percent)
        && words(&column.text)
            .iter()
            .any(|word| ["pcs", "pieces", "parts", "units"].contains(&word.as_str()));
    if !counts_parts && column.heading.aside.as_ref().is_none_or(is_plain) {
        return Ok(());
    }
    let reason = format!(
        "the heading's unit is no share; convert the column to percentages, as in `{} (%)`",
        column.key()
    );
    Err(column
        .fault(cell, reason)
        .offer(column.flag("ignore"), "to leave it out"))
}

pub fn of_bare(value: f64, cell: Cell, column: &Column, notes: &mut Notes) -> Asked<Quantity> {
    check_unit(cell, column)?;
    let name = column.name();
    let says_percent = column.heading.unit == Some(Unit::Percent);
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
            return Err(column.fault(cell, reason));
        }
        (false, true) => {
            notes.add(format!(
                "{name} has values above 1, so it is read as percentages"
            ));
            true
        }
        (true, false) if is_near_whole => {
            notes.add(format!(
                "{name} has no value above 1, so it is read as fractions: 0.95 is 95%"
            ));
            false
        }
        (true, false) if cell.kind == Kind::Unformatted && 0.0 < value && value < 1.0 => {
            let reason = format!(
                "{value} can be read two ways, as {value}% or as {}%; save the workbook as xlsx, \
                    which tells which",
                100.0 * value
            );
            return Err(column.fault(cell, reason));
        }
        (true, false) => {
            notes.add(format!(
                "{name} is read as percentages, so 0.5 is 0.5%; for fractions, take \
                the % out of the heading"
            ));
            if !column.is_mapped
                && (f64::MIN_POSITIVE..=MOST_AS_A_FRACTION).contains(&column.profile.largest_bare())
            {
                let doubt = column.doubt(
                    "is read as percentages, though its values are as small as fractions",
                    &format!("{} (%)", column.key()),
                );
                notes.doubt(doubt.or(
                    column.flag(&format!("{} (fraction)", column.key())),
                    "if 0.02 is 2%",
                ));
            }
            true
        }
    };
    Ok(match is_percent {
        true => Quantity::Percent(value),
        false if is_ratio => Quantity::Bare(value),
        false => Quantity::Percent(100.0 * value),
    })
}
