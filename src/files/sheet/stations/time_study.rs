//! A column of measured times for each station.

use super::record::Record;
use super::values::Values;
use super::{pooling, tasks};
use crate::files::sheet::hints::{Hints, Repeats};
use crate::files::sheet::table::Column;
use crate::files::tables::cells::Row;
use crate::files::tables::question::{Asked, listed};
use crate::files::tables::words::Meaning::Of;
use crate::line::Key;

fn add_times(record: &mut Record, column: &Column, rows: &[Row], values: &mut Values) -> Asked<()> {
    for cell in rows.iter().filter_map(|&row| column.cell(row)) {
        if values.leaves_out(cell) {
            continue;
        }
        let time = values.time(cell, column, None)?;
        record.add_sample(time).map_err(|reason| {
            column
                .fault(cell, reason)
                .offer_cell(values.grid)
                .offer(column.flag("ignore"), "if this column is no station")
        })?;
    }
    Ok(())
}

pub fn read(
    values: &mut Values,
    columns: &[Column],
    rows: &[Row],
    hints: &Hints,
) -> Asked<Vec<Record>> {
    let stations: Vec<&Column> = columns
        .iter()
        .filter(|column| column.is(Of(Key::Samples)))
        .collect();
    let is_one = |one: &&Column, next: &&Column| {
        let may_share = hints
            .repeats
            .map_or(one.layers.len() > 1, |repeats| repeats != Repeats::Stations);
        may_share && one.heading.label == next.heading.label
    };
    let mut records = Vec::new();
    for group in stations.chunk_by(is_one) {
        let mut parts = Vec::new();
        for column in group {
            let mut record = Record::new(&column.heading.label, column.at);
            add_times(&mut record, column, rows, values)?;
            parts.push(record);
        }
        records.push(match hints.repeats {
            Some(Repeats::Tasks) => tasks::sum(parts, values.has_seen_a_unit(), values.notes)?,
            Some(Repeats::Machines) => pooling::pool(parts, values.notes)?,
            _ => Record {
                samples: parts
                    .iter()
                    .flat_map(|part| &part.samples)
                    .copied()
                    .collect(),
                ..parts.swap_remove(0)
            },
        });
    }
    let names = records.iter().map(|record| record.name.as_str());
    values.notes.add(match records.as_slice() {
        [only] if only.name.is_empty() => "read as the measured times of one station".into(),
        _ => format!(
            "read as a time study of the stations {}, in that order; {} leaves the last out",
            listed(names),
            stations[stations.len() - 1].flag("ignore")
        ),
    });
    Ok(records)
}
