//! Who tends each station, and for how long.

use super::finding::Operations;
use crate::files::sheet::stations::{CrewRecord, Record, Values, quoted, written};
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::identity;
use crate::line::Key;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;

struct Person {
    name: String,
    walks: Vec<Quantity>,
}

/// Gives a crew of one for each person.
pub fn add(
    own: &Operations,
    records: &mut [Record],
    values: &mut Values,
    rows: &[Row],
) -> Asked<Vec<CrewRecord>> {
    let own = own.chosen();
    let mut people: Vec<Person> = Vec::new();
    let starts = Vec::from_iter(records.iter().map(|it| it.at.row));
    for record in records
        .iter_mut()
        .filter(|_| own.has(Meaning::Operator) || own.has(Meaning::Load))
    {
        let Some(&row) = rows.iter().find(|row| row.index == record.at.row) else {
            continue;
        };
        let mut time = |meaning| {
            let cell = own.get(meaning).zip(own.cell(meaning, row));
            let time = cell
                .map(|(column, cell)| values.time(cell, column, None))
                .transpose()?;
            Asked::Ok(time.filter(|it| it.size() != 0.0))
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
        let Some(name) = own.cell(Meaning::Operator, row).filter(|_| is_needed) else {
            continue;
        };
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
    let is_further =
        |row: &&Row| !starts.contains(&row.index) && own.cell(Meaning::Load, **row).is_some();
    if let Some((column, cell)) = rows
        .iter()
        .find(is_further)
        .and_then(|&row| own.get(Meaning::Load).zip(own.cell(Meaning::Load, row)))
    {
        let ask = column.fault(
            cell,
            "this station has several rows, and an operator's \
             time is read only from its first; give their sum there",
        );
        return Err(ask.offer(
            own.get(Meaning::Operator).unwrap_or(column).flag("ignore"),
            "to read the line without its operators",
        ));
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
