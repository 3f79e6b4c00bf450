//! Tables of numbers that only look like time studies: logs, and station tables in unknown words.

use crate::files::sheet::table::{Column, Table, labels_runs};
use crate::files::tables::cells::{Cell, Row};
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Heading, Idea, Wording, numbered};
use crate::line::Key;

/// Stations of one line seldom differ in their times by more than this factor.
const MOST_UNALIKE: f64 = 5.0;
/// Rows of a table whose stations run across.
const MOST_KEYS: usize = 30;
/// What a log says of each hour or day.
const OF_A_PERIOD: &[Idea] = &[
    Idea::Period,
    Idea::Start,
    Idea::End,
    Idea::Efficiency,
    Idea::Output,
    Idea::Count,
    Idea::Part,
    Idea::Stop,
    Idea::Scrap,
    Idea::Availability,
    Idea::Ideal,
    Idea::Actual,
];

fn are_alike(stations: &[&Column]) -> bool {
    let medians = || stations.iter().map(|column| column.profile.median());
    medians().fold(0.0, f64::max) <= MOST_UNALIKE * medians().fold(f64::INFINITY, f64::min)
        || stations.iter().all(|column| column.has_time_unit())
}

/// The columns before the first of times that nothing accounts for.
fn unexplained_labels(columns: &[Column]) -> Vec<&Column> {
    let leading = columns
        .iter()
        .take_while(|column| !column.is(Of(Key::Samples)));
    let is_unexplained = |column: &&Column| {
        let values = &column.profile;
        let is_known = column.is_mapped
            || column
                .suggests()
                .is_some_and(|key| !matches!(key, Meaning::Order | Of(Key::Distribution)));
        !(column.is_aside
            || is_known
            || values.is_empty()
            || values.is_clocked()
            || values.is_physical())
    };
    leading.filter(is_unexplained).collect()
}

/// Whether one row alone is labelled as the cycle time, so that the others are something else.
fn has_a_cycle_row(columns: &[Column], rows: &[Row]) -> bool {
    let is_cycle = |cell: &Cell| {
        let heading = Heading::parse(cell.text);
        heading.is_sure() && heading.wording.has(Idea::Cycle) && heading.unit.is_some()
    };
    let mut wordy = columns.iter().filter(|column| column.profile.is_wordy());
    wordy.any(|column| {
        let cells = rows
            .iter()
            .take(MOST_KEYS)
            .filter_map(|&row| column.cell(row));
        cells.filter(is_cycle).count() == 1
    })
}

/// Whether the numbers under unknown headings could as well be a station table's.
pub fn could_be_stations(table: &Table, rows: &[Row]) -> bool {
    let columns = &table.columns;
    let stations: Vec<&Column> = columns
        .iter()
        .filter(|column| column.is(Of(Key::Samples)))
        .collect();
    let is_unknown_text = |column: &Column| {
        !column.is_aside && column.profile.is_wordy() && column.suggests().is_none()
    };
    let labels = unexplained_labels(columns);
    let has_names = labels
        .iter()
        .any(|column| is_unknown_text(column) && !column.profile.repeats());
    if stations.iter().all(|column| column.text.is_empty()) {
        return stations.len() > 1 || has_names;
    }
    let is_run = |column: &Column| {
        column.suggests() == Some(Meaning::Run)
            || labels_runs(column, rows)
            || column.profile.is_dated()
    };
    if columns.iter().any(is_run) {
        return false;
    }
    let is_numbered = |column: &&Column| {
        numbered(&column.heading.label).is_some() && !column.heading.is_numbered_time()
    };
    let is_series = stations.len() > 1 && stations.iter().all(is_numbered);
    let has_groups = labels
        .iter()
        .any(|column| column.profile.is_numeric() && column.profile.repeats());
    if has_groups
        || has_a_cycle_row(columns, rows)
        || (has_names && !is_series)
        || (rows.len() == 1 && !labels.is_empty())
    {
        return true;
    }
    let names_cycles = stations
        .iter()
        .all(|column| column.says(&[Idea::Cycle, Idea::Time, Idea::Station]));
    if table.is_titled_a_study || is_series || (names_cycles && stations.len() > 1) {
        return false;
    }
    if stations.len() == 1 {
        let names_rows =
            |column: &Column| is_unknown_text(column) && column.profile.distinct == rows.len();
        return !labels.is_empty() || columns.iter().any(names_rows);
    }
    let has_zeros = stations
        .iter()
        .any(|column| column.profile.sizes().any(|size| size == 0.0));
    !are_alike(&stations)
        && (has_zeros || !labels.is_empty() || columns.iter().any(is_unknown_text))
}

/// Rows of hours or days, over which the columns count parts or time, are no measured cycles.
pub fn refuse_a_log(columns: &[Column]) -> Asked<()> {
    let is_period = |column: &&Column| {
        let holds_durations = column.has_time_unit() && !column.profile.is_rising();
        column.profile.is_dated() || (column.says(&[Idea::Period, Idea::Date]) && !holds_durations)
    };
    let Some(period) = columns.iter().find(is_period) else {
        return Ok(());
    };
    let is_a_measure = |column: &&Column| {
        let wording = Wording::of(&column.text);
        wording.has_any(OF_A_PERIOD)
            || (wording.has(Idea::Time)
                && !wording.has_any(&[Idea::Cycle, Idea::Station])
                && wording.unknown == 0)
    };
    let numeric = columns
        .iter()
        .filter(|column| column.at != period.at && column.profile.is_numeric());
    let measures = numeric.clone().filter(is_a_measure).count();
    let stations = numeric
        .filter(|column| column.is(Of(Key::Samples)) && !is_a_measure(column))
        .count();
    if stations > 0 && measures <= stations {
        return Ok(());
    }
    let reason = "this sheet is a log, with a row for each moment or period, and it names no \
        station; use a sheet with a row for each station and its cycle time";
    Err(period.ask(reason).offer(
        "--layout times",
        "if each column holds one station's measured times",
    ))
}
