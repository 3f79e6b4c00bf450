//! From the names in a log to the machines of a line.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::entries::{Entries, Name};
use crate::files::log::hints::{IGNORE, LogHints, Role};
use crate::files::log::table::{Column, Log, Shape};
use crate::files::log::tally::Fate;
use crate::files::log::words::Class;
use crate::files::tables::Notes;
use crate::files::tables::pick_line;
use crate::files::tables::question::{Asked, Question, flag, listed};
use crate::files::tables::words::identity;
use crate::line::text::{excerpt, grouped, nearest, suggestion};
use crate::line::{Line, limits};

/// Names that a question gives a flag for.
const MOST_OFFERED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Machine(u32),
    /// A break that is logged once for the whole line.
    Everyone,
    Dropped(Fate),
}

/// The stations, and the machines that the logs name at them.
#[derive(Default)]
pub struct Roster {
    pub stations: Vec<String>,
    /// Each station's machines in the line file. Empty without one.
    pub sizes: Vec<u32>,
    /// Each machine's station.
    pub machines: Vec<usize>,
    known: HashMap<(usize, String), u32>,
    /// The logs so far that have no machine column.
    unnamed_logs: usize,
}

/// A name without its case, its spacing, and the marks that systems put for a space.
fn loosely(name: &str) -> String {
    crate::files::tables::words::words(name).concat()
}

impl Roster {
    pub fn of(line: Option<&Line>) -> Self {
        let stations = || line.into_iter().flat_map(|line| &line.stations);
        Self {
            stations: stations().map(|station| station.name.clone()).collect(),
            sizes: stations().map(|station| station.machines).collect(),
            ..Self::default()
        }
    }

    /// The identity of each name that shows a column to hold machines.
    pub fn names(&self, hints: &LogHints) -> HashSet<String> {
        let told = hints.machine.iter().filter_map(|hint| hint.logged.as_ref());
        self.stations
            .iter()
            .chain(told)
            .map(|name| identity(name))
            .collect()
    }

    fn listed(&self) -> Vec<&str> {
        self.stations.iter().map(String::as_str).collect()
    }

    /// Without a line file, each new name is a new station.
    fn station(&mut self, name: &str) -> Asked<Option<usize>> {
        let forms: [fn(&str) -> String; 3] = [str::to_owned, identity, loosely];
        for form in forms
            .into_iter()
            .take(if self.sizes.is_empty() { 2 } else { 3 })
        {
            let own = form(name);
            let mut same =
                (0..self.stations.len()).filter(|&index| form(&self.stations[index]) == own);
            match (same.next().filter(|_| !own.is_empty()), same.next()) {
                (Some(index), None) => return Ok(Some(index)),
                (Some(_), Some(_)) => {
                    return Err(Question::anywhere(format!(
                        "the line has several stations called `{}`; give each a name of its own",
                        excerpt(name)
                    )));
                }
                (None, _) => {}
            }
        }
        if !self.sizes.is_empty() {
            return Ok(None);
        }
        let count = self.stations.len();
        limits::STATIONS.check(count as u64 + 1).map_err(|_| {
            Question::anywhere(format!(
                "the log names over {} stations; say which column holds them with --column machine=HEADER",
                grouped(limits::STATIONS.most)
            ))
        })?;
        self.stations.push(name.into());
        Ok(Some(count))
    }

    fn told_station(&mut self, name: &str) -> Asked<usize> {
        self.station(name)?.ok_or_else(|| {
            Question::anywhere(format!(
                "--machine names `{}`, which is no station of the line; {}",
                excerpt(name),
                suggestion(name, &self.listed())
            ))
        })
    }

    fn machine(&mut self, station: usize, name: &Name) -> Owner {
        let has_several = self.sizes.get(station) != Some(&1);
        let member = if has_several {
            name.member.as_str()
        } else {
            ""
        };
        let key = (
            station,
            format!("{}\0{}", loosely(&name.machine), identity(member)),
        );
        let next = self.machines.len() as u32;
        let machine = *self.known.entry(key).or_insert(next);
        self.machines.extend((machine == next).then_some(station));
        Owner::Machine(machine)
    }

    /// The station of a log with no machine column. Several such logs take the flags in turn.
    pub fn sole_station(&mut self, log: &Log, hints: &LogHints) -> Asked<Option<usize>> {
        if log.columns.has(Role::Machine) {
            return Ok(None);
        }
        let told: Vec<_> = hints
            .machine
            .iter()
            .filter(|hint| hint.logged.is_none())
            .collect();
        self.unnamed_logs += 1;
        if let Some(hint) = told
            .get(self.unnamed_logs - 1)
            .or(told.first().filter(|_| told.len() == 1))
        {
            return self.told_station(&hint.station).map(Some);
        }
        let ask =
            Question::anywhere("no column names a machine, so nothing says whose rows these are");
        let example = self.stations.first().map_or("NAME", String::as_str);
        let ask = ask.offer(flag("machine", example), "if they are all that station's");
        let could_name = |column: &&Column| {
            let is_open = column.role.is_none_or(|role| role == Role::Line);
            is_open
                && column.shape <= Shape::Number
                && column.filled > 0
                && 2 * column.values.len() <= column.filled
        };
        let columns = log.columns.0.iter().filter(could_name);
        Err(match columns.min_by_key(|column| column.shape) {
            Some(column) => ask.offer(column.flag("machine"), "if that column names them"),
            None => ask,
        })
    }

    fn ask_for_names(&self, column: &Column, unknown: &[&Name]) -> Question {
        let mut names: Vec<&str> = unknown.iter().map(|name| name.machine.as_str()).collect();
        let mut seen = HashSet::new();
        names.retain(|name| seen.insert(identity(name)));
        let stations = self.listed();
        let guess = |name: &&str| {
            let within = stations
                .iter()
                .filter(|station| loosely(name).contains(&loosely(station)));
            let station = within.max_by_key(|station| station.len()).copied();
            let station = station
                .or_else(|| nearest(name, &stations))
                .unwrap_or(IGNORE);
            flag("machine", &format!("{name}={station}"))
        };
        let flags: Vec<String> = names.iter().take(MOST_OFFERED).map(guess).collect();
        let reason = format!(
            "{} no station of the line, which has {}",
            listed(names.iter().copied()) + if names.len() == 1 { " is" } else { " are" },
            listed(stations.iter().copied())
        );
        column.ask_at(unknown[0].first_row, reason).offer(
            flags.join(" "),
            "with the right station for each name, where `ignore` drops its rows",
        )
    }

    /// Each of a log's names in turn.
    pub fn owners(
        &mut self,
        log: &Log,
        entries: &Entries,
        sole: Option<usize>,
        hints: &LogHints,
        notes: &mut Notes,
    ) -> Asked<Vec<Owner>> {
        let wanted_line = wanted_line(log, entries, hints, notes)?;
        let mut is_all_breaks = vec![true; entries.names.len()];
        let classes: Vec<Class> = entries
            .labels
            .iter()
            .map(|label| label.class_among_stops())
            .collect();
        for entry in &entries.all {
            is_all_breaks[entry.name as usize] &=
                classes[entry.label as usize] == Class::Unscheduled;
        }
        let mut unknown = Vec::new();
        let mut owners = Vec::new();
        for (name, is_all_breaks) in entries.names.iter().zip(is_all_breaks) {
            let is_told = |logged: &String| identity(logged) == identity(&name.machine);
            let told = hints
                .machine
                .iter()
                .rfind(|hint| hint.logged.as_ref().is_some_and(is_told));
            let is_other_line = wanted_line
                .as_ref()
                .is_some_and(|line| *line != identity(&name.line));
            let station = match told {
                _ if is_other_line => Err(Owner::Dropped(Fate::OtherLine)),
                Some(hint) if hint.station.eq_ignore_ascii_case(IGNORE) => {
                    Err(Owner::Dropped(Fate::Ignored))
                }
                Some(hint) => Ok(Some(self.told_station(&hint.station)?)),
                None if sole.is_some() => Ok(sole),
                None if name.machine.is_empty() && is_all_breaks => Err(Owner::Everyone),
                None if name.machine.is_empty() => Err(Owner::Dropped(Fate::NoMachine)),
                None if unknown.len() > limits::STATIONS.most as usize => Ok(None),
                None => Ok(self.station(&name.machine)?),
            };
            owners.push(match station {
                Ok(Some(station)) => self.machine(station, name),
                Ok(None) => {
                    unknown.extend((!is_all_breaks).then_some(name));
                    Owner::Everyone
                }
                Err(owner) => owner,
            });
        }
        let Some(column) = log.columns.get(Role::Machine) else {
            return Ok(owners);
        };
        if !unknown.is_empty() {
            return Err(self.ask_for_names(column, &unknown));
        }
        let nobody = Owner::Dropped(Fate::NoMachine);
        let mut unnamed = entries
            .all
            .iter()
            .filter(|entry| owners[entry.name as usize] == nobody);
        let count = unnamed.clone().count() as u64;
        match unnamed.next().filter(|_| entries.is_too_many(count)) {
            Some(first) => Err(column
                .ask_at(
                    first.row,
                    format!("{} rows name no machine; fill them in", grouped(count)),
                )
                .offer(flag("machine", &format!("={IGNORE}")), "to drop them")),
            None => Ok(owners),
        }
    }

    /// Whether a `--machine Station` found a log to go with.
    pub fn has_unnamed_logs(&self) -> bool {
        self.unnamed_logs > 0
    }
}

/// The identity of the one line whose rows are wanted, in a log of several.
fn wanted_line(
    log: &Log,
    entries: &Entries,
    hints: &LogHints,
    notes: &mut Notes,
) -> Asked<Option<String>> {
    let Some(column) = log.columns.get(Role::Line) else {
        return Ok(None);
    };
    let mut seen = BTreeSet::new();
    let lines = entries.names.iter().map(|name| name.line.clone());
    let lines: Vec<String> = lines
        .filter(|line| !line.is_empty() && seen.insert(identity(line)))
        .collect();
    if lines.is_empty() || (lines.len() == 1 && hints.line.is_none()) {
        return Ok(None);
    }
    let names = listed(lines.iter().map(String::as_str));
    let ask = column.ask(format!(
        "the log holds {} lines, {names}; which is wanted?",
        lines.len()
    ));
    let picked = pick_line(&lines, ask, hints.line.as_deref(), notes)?;
    Ok(picked.map(|index| identity(&lines[index])))
}
