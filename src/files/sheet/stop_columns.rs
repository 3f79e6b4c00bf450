//! Kinds of stop that each have a pair of columns, such as `Jam MTBF` and `Jam MTTR`.

use super::columns::Chosen;
use super::hints::Hints;
use super::stations::{self, Record, Values};
use super::table::Column;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{is_listed, words};
use crate::line::Key;
use crate::line::text::excerpt;

const FREQUENCIES: &str = "mtbf mttf every";
const LENGTHS: &str = "mttr duration time length";

pub struct StopColumns {
    reason: String,
    /// How often it comes, and how long it lasts.
    columns: [Column; 2],
}

/// The rest of a heading that starts or ends with one of these words.
fn reason_beside(column: &Column, listed: &str) -> Option<String> {
    let mut pieces: Vec<&str> = column
        .heading
        .label
        .split([' ', '_', '-', ':'])
        .filter(|piece| !piece.is_empty())
        .collect();
    let is_ours = |at: &usize| is_listed(&pieces[*at].to_lowercase(), listed);
    let at = [pieces.len().checked_sub(1)?, 0]
        .into_iter()
        .find(is_ours)?;
    pieces.remove(at);

    let is_open = !column.is_aside && !column.is_mapped && column.profile.is_numeric();
    (is_open && !pieces.is_empty()).then(|| pieces.join(" "))
}

fn pair(frequency: &Column, columns: &[Column]) -> Option<StopColumns> {
    let reason = reason_beside(frequency, FREQUENCIES)?;
    let is_its_length = |column: &&Column| {
        reason_beside(column, LENGTHS).is_some_and(|other| words(&other) == words(&reason))
    };
    let mut pair = [
        frequency.clone(),
        columns.iter().find(is_its_length)?.clone(),
    ];

    let counts_cycles = reason_beside(frequency, "every").is_some() && !frequency.has_time_unit();
    let meanings = [
        if counts_cycles {
            Meaning::Every
        } else {
            Of(Key::Mtbf)
        },
        Of(Key::Mttr),
    ];
    for (column, meaning) in pair.iter_mut().zip(meanings) {
        column.take_as(meaning, format!("it is of the stop `{}`", excerpt(&reason)));
    }
    Some(StopColumns {
        reason,
        columns: pair,
    })
}

/// Takes the pairs out of a table, unless its one pair is simply the stations' breakdowns.
pub fn set_apart(columns: &mut Vec<Column>) -> Vec<StopColumns> {
    let kinds: Vec<StopColumns> = columns
        .iter()
        .filter_map(|column| pair(column, columns))
        .collect();
    let frequencies = columns
        .iter()
        .filter(|column| column.heading.key == Some(Of(Key::Mtbf)));
    let is_told = frequencies.clone().any(|column| column.is_mapped);
    let is_plain = frequencies.count() < 2
        && kinds
            .iter()
            .all(|kind| kind.columns[0].heading.key == Some(Of(Key::Mtbf)));
    if is_told || is_plain {
        return Vec::new();
    }
    columns.retain(|column| {
        kinds
            .iter()
            .flat_map(|kind| &kind.columns)
            .all(|own| own.at != column.at)
    });
    kinds
}

impl StopColumns {
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn add_to(
        &self,
        stations: &mut [Record],
        values: &mut Values,
        rows: &[Row],
        hints: &Hints,
    ) -> Asked<()> {
        let columns = Chosen(&self.columns);
        let [frequency, length] = self.columns.each_ref().map(Column::name);
        values.notes.add(format!(
            "{frequency} and {length} give the stop `{}`",
            excerpt(&self.reason)
        ));

        for (mut record, row) in stations::rows_of_stops(values, columns, rows)?
            .into_iter()
            .zip(rows)
        {
            let Some(mut stop) = record.take_stop(&self.reason) else {
                continue;
            };
            let Some(station) = stations
                .iter_mut()
                .find(|station| station.at.row == row.index)
            else {
                let reason = "this station has several rows; give its stops in the first of them";
                return Err(stop.ask(Some(&self.columns[0]), reason));
            };
            stop.settle_as_stop(hints.mttr, columns, values.notes)
                .map_err(|ask| ask.of_station(&station.name))?;
            station.stops.push(stop);
        }
        Ok(())
    }
}
