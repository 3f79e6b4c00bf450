//! Which column names the stations, and what it means where a name comes twice.

use std::collections::HashMap;

use super::chosen::{Chosen, relabel};
use crate::files::sheet::hints::Repeats;
use crate::files::sheet::table::{Column, SAMPLED_ROWS};
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Idea, Tier, numbered};
use crate::line::Key;
use crate::ordering::Order;

/// A larger number under `Machine` is likelier a machine's than a count of them.
const MOST_MACHINES: f64 = 20.0;

/// Whether a column tells apart the rows of some station. A row with no name is of the station
/// above.
pub fn varies_within(column: &Column, name: &Column, rows: &[Row]) -> bool {
    let mut seen = HashMap::new();
    let mut station = None;
    rows.iter().take(SAMPLED_ROWS).any(|&row| {
        station = name.cell(row).map(|cell| cell.text).or(station);
        let own = station.zip(column.cell(row));
        own.is_some_and(|(station, cell)| *seen.entry(station).or_insert(cell.text) != cell.text)
    })
}

fn is_shared(name: &Column, rows: &[Row]) -> bool {
    name.profile.repeats() || name.profile.filled() < rows.len().min(SAMPLED_ROWS)
}

/// A column of text with no known heading, best before the numbers. `Stamp` beats `Station 1`.
fn unheaded_name(columns: &[Column], rows: &[Row]) -> Option<usize> {
    let leading = columns
        .iter()
        .take_while(|column| !column.is_some(Meaning::is_value))
        .count();
    let is_code = |column: &Column| {
        rows.iter()
            .filter_map(|&row| column.cell(row))
            .take(1)
            .any(|cell| numbered(cell.text).is_some())
    };
    let is_possible = |&index: &usize| {
        let column = &columns[index];
        column.meaning.is_none()
            && !column.is_aside
            && column.profile.is_wordy()
            && 2 * column.profile.filled() > rows.len().min(SAMPLED_ROWS)
    };
    (0..columns.len()).filter(is_possible).min_by_key(|&index| {
        (
            index >= leading,
            columns[index].profile.repeats(),
            is_code(&columns[index]),
        )
    })
}

/// Leaves one column as the name, and perhaps another as the task.
pub fn settle(columns: &mut [Column], rows: &[Row], notes: &mut Notes) {
    let mut candidates: Vec<usize> = (0..columns.len())
        .filter(|&index| columns[index].is(Of(Key::Name)))
        .collect();
    candidates.order_by_key(|&index| {
        let column = &columns[index];
        let groups_rows = column.tier() == Tier::Foremost && is_shared(column, rows);
        let is_code = column.says(&[Idea::Id]);
        (
            !column.is_mapped,
            !groups_rows,
            column.profile.is_numeric(),
            column.tier(),
            is_code,
            column.heading.rank,
        )
    });
    let Some((&first, others)) = candidates.split_first() else {
        if Chosen(columns).has(Meaning::Machine) {
            relabel(
                columns,
                Meaning::Machine,
                Of(Key::Name),
                "no other column names the stations",
            );
        } else if let Some(index) = unheaded_name(columns, rows) {
            columns[index].guess_as(
                Of(Key::Name),
                "text, and no other column names the stations",
            );
        } else {
            relabel(
                columns,
                Meaning::Task,
                Of(Key::Name),
                "no other column names the stations",
            );
        }
        return;
    };
    let name = columns[first].clone();
    let has_machines = Chosen(columns)
        .get(Meaning::Machine)
        .is_some_and(|machine| varies_within(machine, &name, rows));
    let is_task = |column: &Column| {
        let is_work = column.says(&[Idea::Task, Idea::Step]);
        let is_station = name.is_mapped || name.tier() == Tier::Foremost;
        varies_within(column, &name, rows)
            && !column.says(&[Idea::Station])
            && (name.profile.distinct > 1 || name.is_mapped)
            && (column.says(&[Idea::Task]) || is_station && (is_work || !has_machines))
    };
    let task = others
        .iter()
        .copied()
        .find(|&index| is_task(&columns[index]))
        .filter(|_| !Chosen(columns).has(Meaning::Task));
    for &index in others {
        let column = &mut columns[index];
        if Some(index) == task {
            column.take_as(Meaning::Task, "it tells the rows of one station apart");
        } else {
            let why = format!(
                "{} names the stations; {} picks this",
                name.name(),
                column.flag("name")
            );
            column.leave_out(notes, &why);
        }
    }
    let counts_machines = |column: &&mut Column| {
        let values = &column.profile;
        column.is(Meaning::Machine)
            && !column.is_mapped
            && !column.says(&[Idea::Id, Idea::Name])
            && values.is_whole()
            && values.repeats()
            && values.largest() <= MOST_MACHINES
            && !is_shared(&name, rows)
    };
    if let Some(column) = columns.iter_mut().find(counts_machines) {
        column.guess_as(Of(Key::Machines), "small numbers that repeat");
        notes.add(format!(
            "{} is read as the number of machines; {} leaves it out",
            column.name(),
            column.flag("ignore")
        ));
    }
}

/// Tasks are seldom stations each. A column that puts them in groups may say where they are done.
pub fn check_tasks(columns: &[Column]) -> Asked<()> {
    let Some(name) = Chosen(columns)
        .get(Of(Key::Name))
        .filter(|name| name.says(&[Idea::Task]) && !name.is_mapped)
    else {
        return Ok(());
    };
    let groups_tasks = |column: &&Column| {
        let values = &column.profile;
        let is_unread = match column.meaning {
            _ if column.says(&[Idea::Count]) => false,
            None => column.heading.wording.unknown > 0 || column.says(&[Idea::Station]),
            Some(Meaning::Operators) => values.is_rising() || values.is_wordy(),
            Some(_) => false,
        };
        let are_groups = values.lists_groups() || (values.is_wordy() && values.has_digits);
        is_unread
            && are_groups
            && !column.is_mapped
            && !column.is_aside
            && values.repeats()
            && values.distinct > 1
            && values.filled() >= name.profile.filled()
    };
    match columns.iter().find(groups_tasks) {
        Some(column) => Err(column
            .ask(format!(
                "the rows under {} are tasks; does this say which station does each?",
                name.name()
            ))
            .offer(column.flag("name"), "if so")
            .offer(column.flag("ignore"), "if each task is a station")),
        None => Ok(()),
    }
}

/// What the rows of one station are, where the columns say.
pub fn repeats(columns: &[Column], has_visits: bool) -> Option<Repeats> {
    let chosen = Chosen(columns);
    let name = chosen.get(Of(Key::Name));
    let machine = chosen.get(Meaning::Machine);
    let is_shared = name.is_some_and(|name| name.profile.repeats());
    let has_runs = chosen.has(Meaning::Run) && name.is_some() && (is_shared || machine.is_none());
    let has_dates = is_shared
        && columns.iter().any(|column| column.profile.is_dated())
        && machine.is_none_or(|machine| machine.profile.repeats());
    // A measurement has no spread of its own.
    let are_measurements = (has_runs || has_dates) && !chosen.any(Meaning::is_spread);
    if chosen.has(Meaning::Task) && !has_visits {
        Some(Repeats::Tasks)
    } else if has_visits || chosen.has(Of(Key::Samples)) || are_measurements {
        Some(Repeats::Times)
    } else {
        machine.map(|_| Repeats::Machines)
    }
}
