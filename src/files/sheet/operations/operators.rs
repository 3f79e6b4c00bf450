//! Who tends each station, and for how long.

use std::collections::HashMap;

use super::finding::Operations;
use crate::files::sheet::hints::Repeats;
use crate::files::sheet::stations::{CrewRecord, Record, Values, quoted, written};
use crate::files::sheet::table::Column;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::identity;
use crate::files::tables::{Doubt, confirming};
use crate::line::Key;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;

struct Person {
    name: String,
    walks: Vec<Quantity>,
}

/// Each record's rows. A row with no name belongs to the station above it.
fn rows_by_record<'a>(
    records: &[Record],
    names: Option<&Column>,
    rows: &[Row<'a>],
) -> Vec<Vec<Row<'a>>> {
    let starts =
        HashMap::<_, _>::from_iter(records.iter().enumerate().map(|(at, it)| (it.at.row, at)));
    let named = HashMap::<_, _>::from_iter(
        records
            .iter()
            .enumerate()
            .map(|(at, it)| (identity(&it.name), at)),
    );
    let (mut all, mut above) = (vec![Vec::new(); records.len()], None);
    for &row in rows {
        let by_name = || named.get(&identity(names?.cell(row)?.text));
        above = starts.get(&row.index).or_else(by_name).or(above);
        above.into_iter().for_each(|&at| all[at].push(row));
    }
    all
}

/// The operator's time at one station, which is the sum over its rows where those are tasks.
fn time_in(
    column: &Column,
    rows: &[Row],
    are_tasks: bool,
    values: &mut Values,
) -> Asked<Option<Quantity>> {
    let cells = rows.iter().filter_map(|&row| column.cell(row));
    let times = cells
        .map(|cell| values.time(cell, column, None))
        .collect::<Asked<Vec<_>>>()?;
    if !are_tasks && times.iter().any(|it| *it != times[0]) {
        let text = format!(
            "{} differs among the rows of \
             one station, and their mean is taken",
            column.name()
        );
        values.notes.doubt(
            Doubt::new(&column.handle, text, confirming(&column.handle)).on(Some(Key::Load)),
        );
    }
    let count = if are_tasks { 1.0 } else { times.len() as f64 };
    let size = times.iter().map(|it| it.size()).sum::<f64>() / count;
    Ok(times
        .first()
        .filter(|_| size != 0.0)
        .map(|it| it.map(|_| size)))
}

/// Gives a crew of one for each person. `names` is the column of the stations.
pub fn add(
    own: &Operations,
    records: &mut [Record],
    values: &mut Values,
    names: Option<&Column>,
    rows: &[Row],
    repeats: Option<Repeats>,
) -> Asked<Vec<CrewRecord>> {
    let own = own.chosen();
    if !own.has(Meaning::Operator) && !own.has(Meaning::Load) {
        return Ok(Vec::new());
    }
    let mut people: Vec<Person> = Vec::new();
    let each = rows_by_record(records, names, rows);
    for (record, rows) in records.iter_mut().zip(&each) {
        let are_tasks = repeats == Some(Repeats::Tasks);
        let mut time = |meaning| {
            own.get(meaning)
                .map_or(Ok(None), |column| time_in(column, rows, are_tasks, values))
        };
        let (load, unload, walk) = (
            time(Meaning::Load)?,
            time(Meaning::Unload)?,
            time(Meaning::Walk)?,
        );
        let runs_alone = record.moments().is_some_and(|(mean, _)| mean != 0.0);
        match load.filter(|_| !runs_alone) {
            Some(load) => drop(record.values.insert(
                Of(Key::Mean),
                load.map(|it| it + unload.map_or(0.0, Quantity::size)),
            )),
            None => record.keys.extend(
                [(Key::Load, load), (Key::Unload, unload)]
                    .into_iter()
                    .filter_map(|(key, time)| Some((key, written(time?)))),
            ),
        }
        let is_needed = !own.has(Meaning::Load) || load.or(unload).is_some();
        let mut tending = rows
            .iter()
            .filter_map(|&row| own.cell(Meaning::Operator, row));
        let Some(name) = tending.next().filter(|_| is_needed) else {
            continue;
        };
        if tending.any(|it| identity(it.text) != identity(name.text)) {
            let text = format!(
                "several people are named at `{}`, \
                 and `{}` is read as doing all of its work",
                excerpt(&record.name),
                excerpt(name.text)
            );
            values
                .notes
                .doubt(Doubt::new(&record.name, text, confirming(&record.name)).at(&record.name));
        }
        let at = people
            .iter()
            .position(|it| identity(&it.name) == identity(name.text))
            .unwrap_or_else(|| {
                people.push(Person {
                    name: name.text.into(),
                    walks: Vec::new(),
                });
                people.len() - 1
            });
        people[at].walks.extend(walk);
        record.keys.insert(Key::Operator, quoted(&people[at].name));
    }
    let crew = |Person { name, walks }: Person| {
        let walk = walks.first().map(|it| {
            it.map(|_| walks.iter().map(|it| it.size()).sum::<f64>() / walks.len() as f64)
        });
        if walks.iter().any(|it| *it != walks[0]) {
            values.notes.add(format!(
                "the walks of `{}` differ, and each is taken to be their mean",
                excerpt(&name)
            ));
        }
        CrewRecord {
            name,
            size: Quantity::Bare(1.0),
            walk,
        }
    };
    Ok(people.into_iter().map(crew).collect())
}
