//! Columns whose figures are worked out from others', which shows what both are.

use super::chosen::Chosen;
use crate::files::sheet::table::{Column, MEAN_ROUNDING, SAMPLED_ROWS};
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::words::Meaning::Of;
use crate::files::tables::words::{Idea, numbered};
use crate::line::Key;

const LEAST_READINGS: usize = 3;
/// A rating and allowances keep a standard time within this factor of the measured one.
const MOST_RATING: f64 = 2.0;

/// Whether, in two rows or more and in each that it fills, a column is `of` the others' figures.
fn follows(whole: &Column, parts: &[&Column], rows: &[Row], of: fn(&[f64]) -> f64) -> bool {
    let rows = rows.iter().take(SAMPLED_ROWS);
    let mut filled = rows.filter_map(|&row| Some((row, whole.size(row)?)));
    filled.clone().nth(1).is_some()
        && filled.all(|(row, own)| {
            let figures: Vec<f64> = parts.iter().filter_map(|part| part.size(row)).collect();
            (of(&figures) - own).abs() <= MEAN_ROUNDING * own
        })
}

fn is_open(column: &Column) -> bool {
    !column.is_aside && !column.is_mapped && column.profile.is_numeric()
}

/// Beside `Manual` and `Auto` times, a column that adds them up is the cycle.
fn take_sum(columns: &mut [Column], rows: &[Row], notes: &mut Notes) {
    let is_time = |column: &Column| column.is(Of(Key::Mean));
    if columns.iter().any(|column| {
        is_time(column) && (column.is_mapped || column.says(&[Idea::Cycle, Idea::Actual]))
    }) {
        return;
    }
    let found = (2..columns.len()).find_map(|index| {
        let whole = &columns[index];
        let beside = columns[..index].iter().rev();
        let parts: Vec<&Column> = beside.take_while(|column| is_time(column)).collect();
        let unit = parts.first()?.heading.unit;
        let is_sum = parts.len() > 1
            && is_open(whole)
            && !whole.says(&[Idea::Overhead, Idea::Stop])
            && whole.heading.unit.is_none_or(|own| Some(own) == unit)
            && parts.iter().all(|part| part.heading.unit == unit)
            && follows(whole, &parts, rows, |figures| figures.iter().sum());
        is_sum.then_some((index, unit))
    });
    let Some((index, unit)) = found else { return };
    let name = columns[index].name();
    for (at, column) in columns.iter_mut().enumerate() {
        if at == index {
            column.heading.unit = unit;
            column.take_as(Of(Key::Mean), "it adds up the times beside it");
        } else if is_time(column) {
            let why = format!("{name} is used; {} picks this", column.flag("mean"));
            column.leave_out_as_repeat(notes, &why);
        }
    }
}

/// `R1`, `R2` and `R3` are measured times if another column is their mean.
fn take_readings(columns: &mut [Column], rows: &[Row]) {
    let is_reading = |column: &Column| {
        is_open(column) && column.meaning.is_none() && numbered(&column.heading.label).is_some()
    };
    let readings: Vec<&Column> = columns.iter().filter(|column| is_reading(column)).collect();
    let mean = |figures: &[f64]| figures.iter().sum::<f64>() / figures.len() as f64;
    let is_their_mean = |column: &&Column| {
        column.is(Of(Key::Mean)) && !column.is_mapped && follows(column, &readings, rows, mean)
    };
    if readings.len() < LEAST_READINGS || Chosen(columns).has(Of(Key::Samples)) {
        return;
    }
    let Some(mean) = columns.iter().find(is_their_mean).cloned() else {
        return;
    };
    for column in columns.iter_mut().filter(|column| is_reading(column)) {
        column.heading.unit = column.heading.unit.or(mean.heading.unit);
        column.take_as(Of(Key::Samples), format!("{} is their mean", mean.name()));
    }
}

/// Measured times with no unit take that of a time of their size that is worked out from them.
fn lend_unit(columns: &mut [Column], notes: &mut Notes) {
    let is_bare = |column: &Column| {
        column.is(Of(Key::Samples)) && !column.has_time_unit() && !column.profile.is_clocked()
    };
    let Some(typical) = columns
        .iter()
        .find(|column| is_bare(column))
        .map(|first| first.profile.median())
    else {
        return;
    };
    let lender = columns.iter().find_map(|column| {
        let ratio = column.profile.median() / typical;
        let is_alike =
            column.is(Of(Key::Mean)) && (1.0 / MOST_RATING..MOST_RATING).contains(&ratio);
        Some((column.name(), column.heading.unit.filter(|_| is_alike)?))
    });
    let Some((name, unit)) = lender else { return };
    notes.add(format!(
        "the measured times are read in {}, as {name} is",
        unit.symbol()
    ));
    for column in columns.iter_mut().filter(|column| is_bare(column)) {
        column.heading.unit = Some(unit);
    }
}

pub fn settle(columns: &mut [Column], rows: &[Row], notes: &mut Notes) {
    take_sum(columns, rows, notes);
    take_readings(columns, rows);
    lend_unit(columns, notes);
}
