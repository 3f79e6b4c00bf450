//! From the names in a log to the machines of a line.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::entries::{Entries, Name};
use crate::files::log::hints::MachineHint;
use crate::files::log::hints::{IGNORE, LogHints, Role};
use crate::files::log::table::{Column, Log, Shape};
use crate::files::log::tally::Fate;
use crate::files::log::words::Class;
use crate::files::log::words::names::{self, loosely};
use crate::files::tables::Doubt;
use crate::files::tables::Notes;
use crate::files::tables::pick_line;
use crate::files::tables::question::{Asked, Question, flag, listed};
use crate::files::tables::words::identity;
use crate::line::text::{excerpt, grouped, suggestion};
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
#[derive(Clone, Default)]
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
                "the log names over {} stations",
                grouped(limits::STATIONS.most)
            ))
            .offer(
                flag("column", "machine=HEADER"),
                "for the column that holds them",
            )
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
        if log.columns.has(Role::Machine) || log.columns.owners().next().is_some() {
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
        let of_states = Vec::from_iter(
            log.columns
                .0
                .iter()
                .filter(|it| it.may_hold_states(hints))
                .map(|it| it.flag("state")),
        );
        let ask = match of_states.len() {
            0 | 1 => ask,
            _ => ask.offer(
                of_states.join(" "),
                "if each of those has one machine's states",
            ),
        };
        let columns = log.columns.0.iter().filter(could_name);
        Err(match columns.min_by_key(|column| column.shape) {
            Some(column) => ask.offer(column.flag("machine"), "if that column names them"),
            None => ask,
        })
    }

    /// `taken` are the stations that other names of the log stand for.
    fn ask_for_names(
        &self,
        log: &Log,
        column: &Column,
        unknown: &[&Name],
        taken: &BTreeSet<usize>,
    ) -> Question {
        let mut names: Vec<&str> = unknown.iter().map(|name| name.machine.as_str()).collect();
        let mut seen = HashSet::new();
        names.retain(|name| seen.insert(identity(name)));
        let likest = Vec::from_iter(names.iter().map(|name| names::likest(name, &self.stations)));
        // A station is offered only if that cannot give it the stops of a stranger beside its own.
        let offered = |at: usize| {
            likest[at].filter(|own| {
                let rivals = likest
                    .iter()
                    .flatten()
                    .filter(|it| it.station == own.station && (own.has_more || !it.has_more))
                    .count();
                let room = if own.has_more {
                    1
                } else {
                    self.sizes[own.station] as usize
                };
                rivals + usize::from(taken.contains(&own.station)) <= room
            })
        };
        let (matched, strangers): (Vec<usize>, Vec<usize>) =
            (0..names.len()).partition(|&at| offered(at).is_some());
        let keeps_nothing = taken.is_empty() && matched.is_empty();
        let pair = |&at: &usize| {
            let fate = offered(at).map_or(if keeps_nothing { "STATION" } else { IGNORE }, |it| {
                &self.stations[it.station]
            });
            flag("machine", &format!("{}={fate}", names[at]))
        };
        let mut flags = Vec::from_iter(
            matched
                .iter()
                .chain(strangers.iter().take(MOST_OFFERED))
                .map(pair),
        );
        flags.extend(
            (strangers.len() > MOST_OFFERED).then(|| flag("machine", &format!("*={IGNORE}"))),
        );
        let reason = format!(
            "{} no station of the line, which has {}",
            listed(names.iter().copied()) + if names.len() == 1 { " is" } else { " are" },
            listed(self.listed())
        );
        let ask = column.ask_at(unknown[0].first_row, reason).offer(
            flags.join(" "),
            "with the right station for each name, where `ignore` drops its rows",
        );
        let could_name = |it: &&Column| {
            it.shape <= Shape::Number && it.values.len() > 1 && 2 * it.values.len() <= it.filled
        };
        let other = log
            .columns
            .free()
            .filter(could_name)
            .min_by_key(|it| it.shape)
            .filter(|_| keeps_nothing);
        other.into_iter().fold(ask, |ask, other| {
            ask.offer(other.flag("machine"), "if that column names the machines")
        })
    }

    /// The names that stand for a station by its code, where no other name of the log could.
    fn coded<'a>(&self, names: &'a [Name]) -> HashMap<&'a str, usize> {
        let all = BTreeSet::from_iter(names.iter().map(|name| name.machine.as_str()));
        let is_own = |name: &str| {
            self.stations
                .iter()
                .position(|it| loosely(it) == loosely(name))
        };
        let each = all
            .iter()
            .take(limits::STATIONS.most as usize)
            .filter(|_| !self.sizes.is_empty());
        let found = Vec::from_iter(each.filter_map(|&name| {
            Some((
                name,
                is_own(name).or_else(|| names::by_code(name, &self.stations))?,
            ))
        }));
        found
            .iter()
            .copied()
            .filter(|own| found.iter().filter(|it| it.1 == own.1).count() == 1)
            .collect()
    }

    /// The flag whose `*` fits a name. A station's own name is kept from one that drops rows.
    fn by_pattern<'a>(&self, name: &str, hints: &'a LogHints) -> Option<&'a MachineHint> {
        let is_station = || self.stations.iter().any(|it| loosely(it) == loosely(name));
        let fitting = hints
            .machine
            .iter()
            .filter(|hint| hint.fits_pattern(name) && !is_station());
        fitting.max_by_key(|hint| hint.logged.as_ref().map(String::len))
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
        let (coded, mut taken) = (self.coded(&entries.names), BTreeSet::new());
        for (name, is_all_breaks) in entries.names.iter().zip(is_all_breaks) {
            let is_told = |logged: &String| identity(logged) == identity(&name.machine);
            let told = hints
                .machine
                .iter()
                .rfind(|hint| hint.logged.as_ref().is_some_and(is_told));
            let by_code = coded.get(name.machine.as_str()).copied();
            let is_meant =
                |hint: &&MachineHint| by_code.is_none() || hint.logged.as_deref() != Some("*");
            let told = told.or_else(|| self.by_pattern(&name.machine, hints).filter(is_meant));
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
                None => Ok(self.station(&name.machine)?.or(by_code)),
            };
            if let (Ok(Some(station)), None, None) = (station, told, sole) {
                let (logged, own) = (&name.machine, &self.stations[station]);
                let said = flag("machine", &format!("{logged}={own}"));
                if loosely(logged) != loosely(own) {
                    notes.add(format!(
                        "`{}` is taken for `{}`, whose code it has",
                        excerpt(logged),
                        excerpt(own)
                    ));
                }
                if hints.trust.is_saved() {
                    let text = format!(
                        "the machine `{}` is not in the saved \
                         reading, and is taken for the station `{}`",
                        excerpt(logged),
                        excerpt(own)
                    );
                    notes.doubt(
                        Doubt::new(logged, text, said.clone())
                            .or(
                                flag("machine", &format!("{logged}={IGNORE}")),
                                "to drop its rows",
                            )
                            .at(own),
                    );
                }
                notes.spell_out(said);
            }
            taken.extend(station.ok().flatten());
            owners.push(match station {
                Ok(Some(station)) => self.machine(station, name),
                Ok(None) => {
                    unknown.extend((!is_all_breaks).then_some(name));
                    Owner::Everyone
                }
                Err(owner) => owner,
            });
        }
        let owned = log.columns.0.iter().find(|it| it.owner.is_some());
        let Some(column) = log.columns.get(Role::Machine).or(owned) else {
            return Ok(owners);
        };
        if !unknown.is_empty() {
            return Err(self.ask_for_names(log, column, &unknown, &taken));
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
