//! Refuses a list of far too many stations before its rows are judged, which would take seconds.

use std::collections::HashSet;

use super::column::Column;
use super::place::Table;
use crate::files::sheet::hints::{Hints, Layout};
use crate::files::tables::cells::{Grid, Row};
use crate::files::tables::question::{Asked, Question};
use crate::files::tables::words::{Meaning, identity};
use crate::line::Key;
use crate::line::limits::STATIONS;
use crate::line::text::excerpt;

/// Twice the limit, so that no likely number of totals among them can matter.
const PLAINLY_TOO_MANY: usize = 2 * STATIONS.most as usize;

/// The column of names, where no other column could part the rows into lines or group them.
fn only_names(table: &Table) -> Option<&Column> {
    let (values, others): (Vec<_>, Vec<_>) = table
        .columns
        .iter()
        .partition(|column| column.suggests().is_some_and(Meaning::is_value));
    match others[..] {
        [name] if !values.is_empty() && name.suggests() == Some(Meaning::Of(Key::Name)) => {
            Some(name)
        }
        _ => None,
    }
}

pub fn check_length(grid: &Grid, table: &Table, hints: &Hints) -> Asked<()> {
    let takes_all =
        table.layout == Layout::Stations && hints.line.is_none() && hints.skipped.is_empty();
    let Some(name) = only_names(table).filter(|_| takes_all) else {
        return Ok(());
    };
    let mut seen = HashSet::new();
    let new_name = |row: Row| {
        let is_live = !grid.hidden_rows.holds(row.index) && row.cells().all(|cell| !cell.is_struck);
        let has_value = row
            .cells()
            .any(|cell| cell.at.column != name.at.column && cell.starts_like_a_number());
        let cell = name.cell(row).filter(|_| is_live && has_value)?;
        seen.insert(identity(cell.text))
            .then(|| (cell.at, excerpt(cell.text)))
    };
    let body = grid
        .rows()
        .skip_while(|row| row.index < *table.body.start());
    let mut names: Vec<_> = body.take(PLAINLY_TOO_MANY).map_while(new_name).collect();
    if names.len() < PLAINLY_TOO_MANY {
        return Ok(());
    }
    let (at, name) = names.swap_remove(STATIONS.most as usize);
    Err(Question::at(at, name, STATIONS.excess(STATIONS.most + 1)))
}
