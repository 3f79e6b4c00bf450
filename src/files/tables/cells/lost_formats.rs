//! Times that have lost their format, and show as the share of a day that a workbook stores.

use std::collections::BTreeMap;

use super::display::{Shown, clock};
use super::grid::{Cell, Grid, Kind, Row};
use super::remark::Remark;
use crate::line::DAY;

/// A number with fewer decimals may well have been typed.
const LEAST_DECIMALS: usize = 4;
/// Seconds by which a stored time may miss a whole second, when it is cut to nine decimals.
const ROUNDING: f64 = 1e-4;

/// The seconds in `0.000486111` or the like, if it is a whole number of them as a share of a day.
pub fn seconds_of_day_fraction(text: &str) -> Option<f64> {
    let decimals = text.strip_prefix("0.").or(text.strip_prefix("0,"))?;
    let seconds = DAY * format!("0.{decimals}").parse::<f64>().ok()?;
    let is_whole = (seconds - seconds.round()).abs() < ROUNDING;
    (decimals.len() >= LEAST_DECIMALS && is_whole && seconds >= 0.5).then_some(seconds.round())
}

/// How many of a column's numbers are shown each way.
#[derive(Default)]
struct Counts {
    clocks: usize,
    /// Those among the clocks that are h:mm.
    without_seconds: usize,
    others: usize,
}

fn lost_seconds(cell: Cell) -> Option<f64> {
    seconds_of_day_fraction(cell.text).filter(|_| cell.kind == Kind::Number)
}

/// Shows such a number as a time, where the other numbers of its column are mostly shown so.
pub fn restore(grid: &mut Grid) {
    let cells = || grid.rows().flat_map(Row::cells);
    if cells().all(|cell| lost_seconds(cell).is_none()) {
        return;
    }
    let mut columns: BTreeMap<u32, Counts> = BTreeMap::new();
    for cell in cells().filter(|&cell| cell.kind != Kind::Text && lost_seconds(cell).is_none()) {
        let counts = columns.entry(cell.at.column).or_default();
        let is_clock = cell.text.contains(':');
        counts.clocks += usize::from(is_clock);
        counts.without_seconds += usize::from(cell.kind == Kind::HoursAndMinutes);
        counts.others += usize::from(!is_clock);
    }
    let restored = Vec::from_iter(cells().filter_map(|cell| {
        let counts = columns.get(&cell.at.column)?;
        let seconds = lost_seconds(cell).filter(|_| counts.clocks > counts.others)?;
        let shown = clock(seconds / DAY, counts.without_seconds < counts.clocks);
        Some((cell.at, shown, cell.is_struck))
    }));
    for (at, Shown { text, kind }, is_struck) in restored {
        grid.push(at, &text, kind, is_struck);
        grid.remark(at, Remark::LostFormat);
    }
    grid.sort();
    grid.note_remarks();
}
