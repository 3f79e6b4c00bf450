//! The rows of each station, in line order.

use std::collections::{HashMap, HashSet};

use crate::files::sheet::columns::Chosen;
use crate::files::sheet::hints::Repeats;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Grid, Row};
use crate::files::tables::question::{Asked, Question, flag, listed};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{identity, numbered};
use crate::line::Key;
use crate::line::limits::{MACHINES, STATIONS};
use crate::line::text::excerpt;
use crate::ordering::Order;

pub struct Group<'a> {
    pub name: &'a str,
    pub rows: Vec<Row<'a>>,
}

impl Group<'_> {
    fn ask(&self, row: Row, reason: String) -> Question {
        Question::at(row.first().at, excerpt(self.name), reason)
    }
}

/// Asks what a station's second row is.
fn ask_of_repeat(group: &Group, row: Row, columns: Chosen, rows: &[Row], grid: &Grid) -> Question {
    let first = group.rows[0];
    let headings = listed(
        columns
            .0
            .iter()
            .filter(|column| column.meaning.is_some())
            .map(|column| column.handle.as_str()),
    );
    let reason = format!(
        "this station is at {} too, and {headings} do not say why; rename one, or say what its \
            rows are",
        grid.locate(first.first().at)
    );
    let ask = group
        .ask(row, reason)
        .offer("--repeats tasks", "to sum them")
        .offer("--repeats machines", "for parallel machines")
        .offer("--repeats times", "for measured times")
        .offer("--repeats stations", "for different stations");
    let ask = if columns.has(Of(Key::Mtbf)) {
        ask.offer("--repeats stops", "for its kinds of stop")
    } else {
        ask
    };
    // A column of a few values that differ between the two rows may name lines or products.
    let mut unused = columns.0.iter().filter(|column| {
        column.meaning.is_none()
            && column.profile.is_wordy()
            && 2 * column.profile.distinct <= rows.len()
    });
    let parting = unused.find_map(|column| {
        let own = column.cell(first)?.text;
        (column.cell(row)?.text != own)
            .then(|| format!("{} {}", column.flag("line"), flag("line", own)))
    });
    match parting {
        Some(flags) => ask.offer(flags, "for one of several lines"),
        None => ask,
    }
}

fn check_machines(group: &Group, columns: Chosen) -> Asked<()> {
    let mut machines = HashSet::new();
    for &row in &group.rows {
        MACHINES
            .check(group.rows.len() as u64)
            .map_err(|reason| group.ask(row, reason))?;
        if let Some(machine) = columns
            .cell(Meaning::Machine, row)
            .filter(|machine| !machines.insert(machine.text))
        {
            let ask = group.ask(
                row,
                format!(
                    "machine `{}` is listed twice; remove or rename one",
                    excerpt(machine.text)
                ),
            );
            return Err(ask
                .offer("--repeats tasks", "if the rows are tasks")
                .offer("--repeats times", "if they are measured times"));
        }
    }
    Ok(())
}

/// A line's stations have machines of their own. In a job shop's routing, steps share them.
fn doubt_shared_machines(groups: &[Group], columns: Chosen, notes: &mut Notes) {
    let Some(column) = columns.get(Meaning::Machine).filter(|it| !it.is_mapped) else {
        return;
    };
    let mut stations = HashMap::<&str, HashSet<usize>>::new();
    for (at, group) in groups.iter().enumerate() {
        for machine in group.rows.iter().filter_map(|&row| column.cell(row)) {
            stations.entry(machine.text).or_default().insert(at);
        }
    }
    // Machines that are numbered within their station repeat too, and are no more than the largest has.
    let most = groups.iter().map(|it| it.rows.len()).max().unwrap_or(0);
    if stations.len() > most && stations.values().any(|it| it.len() > 1) {
        let doubt = column.doubt(
            "has one machine at several stations, \
             which are read as if each had its own",
            "machine",
        );
        notes.doubt(doubt.or(column.flag("name"), "if the machines are the stations"));
    }
}

/// Sorts the stations by a column that numbers them. Tasks are listed in their own order, so there
/// the stations' names may give it.
fn sort(groups: &mut [Group], columns: Chosen, repeats: Option<Repeats>, notes: &mut Notes) {
    let stem = numbered(groups[0].name).map(|(stem, _)| stem.to_owned());
    let by_name = |group: &Group| {
        numbered(group.name)
            .filter(|(own, _)| Some(*own) == stem.as_deref())
            .map(|(_, number)| number)
    };
    let by_column = |group: &Group| {
        let numbers = group
            .rows
            .iter()
            .map(|&row| columns.cell(Meaning::Order, row)?.text.parse::<u64>().ok());
        numbers.flatten().min()
    };
    let is_numbered =
        repeats == Some(Repeats::Tasks) && groups.iter().all(|group| by_name(group).is_some());
    let order = |group: &Group| {
        if is_numbered {
            by_name(group)
        } else {
            by_column(group)
        }
    };
    let distinct: HashSet<u64> = groups.iter().filter_map(order).collect();
    if distinct.len() == groups.len() && !groups.is_sorted_by_key(order) {
        groups.order_by_key(order);
        notes.add(
            "the stations are taken in their numbered order, which is not the order of the rows",
        );
    }
}

pub fn grouped<'a>(
    grid: &Grid,
    columns: Chosen,
    rows: &[Row<'a>],
    repeats: Option<Repeats>,
    notes: &mut Notes,
) -> Asked<Vec<Group<'a>>> {
    let may_share = repeats.is_some_and(|repeats| repeats != Repeats::Stations);
    let mut groups: Vec<Group> = Vec::new();
    let mut by_identity = HashMap::new();
    // A log names a few stations many times, and `identity` is slow.
    let mut by_text = HashMap::new();
    let mut above = None;
    for &row in rows {
        // Where every row is a station, even a dash is its name.
        let name = columns
            .get(Of(Key::Name))
            .and_then(|column| row.at(column.at.column));
        let name = name.filter(|name| !name.is_placeholder() || repeats == Some(Repeats::Stations));
        let name = name.map_or("", |name| name.text);
        let place = match (name, above) {
            // A merged cell that is saved as CSV has its text in its first row only.
            ("", Some(above)) if may_share => {
                if columns.has(Of(Key::Name)) {
                    notes.add("a row with no station is taken to belong to the station above it");
                }
                above
            }
            _ if name.is_empty() || repeats == Some(Repeats::Stations) => groups.len(),
            _ => *by_text
                .entry(name)
                .or_insert_with(|| *by_identity.entry(identity(name)).or_insert(groups.len())),
        };
        if place == groups.len() {
            groups.push(Group {
                name,
                rows: Vec::new(),
            });
            STATIONS
                .check(groups.len() as u64)
                .map_err(|reason| groups[place].ask(row, reason))?;
        } else if !may_share {
            return Err(ask_of_repeat(&groups[place], row, columns, rows, grid));
        }
        groups[place].rows.push(row);
        above = Some(place).filter(|_| {
            !groups[place].name.is_empty()
                || !columns.has(Of(Key::Name))
                    && repeats == Some(Repeats::Times)
                    && !columns.has(Of(Key::Samples))
        });
    }
    if repeats == Some(Repeats::Machines) {
        groups
            .iter()
            .try_for_each(|group| check_machines(group, columns))?;
        doubt_shared_machines(&groups, columns, notes);
    }
    sort(&mut groups, columns, repeats, notes);
    Ok(groups)
}
