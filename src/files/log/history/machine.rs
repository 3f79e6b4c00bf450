//! One machine's stops and time, from its rows in every log of stops and states.

use super::calendar::{Calendar, Cover};
use super::events::{EVERYONE, Events};
use crate::files::log::tally::Fate;
use crate::files::log::time::{Interval, LEAST_NIGHT, Spans, Spell};
use crate::files::log::words::Class;
use crate::line::MINUTE;
use crate::report::fit::LogKind;

/// What two times since 1970 may differ by as floats.
const ROUNDING: f64 = 1e-4;
/// A length in tenths of a minute is within so many seconds.
const COARSELY_ROUNDED: f64 = 6.0;
/// Rows of the last minute that a row may repeat.
const MOST_COMPARED: usize = 50;

/// What holds for all of one log's rows.
#[derive(Clone, Copy)]
pub struct Habits {
    /// Its starts are rounded to the minute and its lengths are not, so rows may seem to overlap.
    pub is_coarse: bool,
    pub shows_waits: bool,
    /// A stop of no length is a short one, rounded down.
    pub keeps_empty: bool,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub log: usize,
    pub spell: &'a Spell,
}

/// One stop, under its first row.
pub struct Halt<'a> {
    pub row: Row<'a>,
    /// On a clock that runs only while the machine is scheduled.
    pub during: Interval,
}

#[derive(Default)]
pub struct Machine<'a> {
    pub halts: Vec<Halt<'a>>,
    /// The time that logs of states cover, and of that the time at work, or up where they show no waits.
    pub stated: f64,
    pub worked: f64,
    pub up: f64,
    /// The running time that only logs of stops cover, and the stops in it.
    pub listed: f64,
    pub listed_down: f64,
    /// In universal time.
    pub stopped: Spans,
    pub covered: Spans,
    /// Of that, the time in which it was meant to run, and of that the time in which no row has it
    /// stopped or waiting. Both are `None` where only a number of hours is known.
    pub scheduled: Option<Spans>,
    pub unhindered: Option<Spans>,
    pub fates: Vec<(Row<'a>, Fate)>,
}

pub struct Records<'a> {
    pub logs: &'a [Events],
    pub habits: Vec<Habits>,
    pub calendar: &'a Calendar,
}

impl<'a> Records<'a> {
    pub fn rows(&self, machine: u32) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        let logs = self
            .logs
            .iter()
            .enumerate()
            .filter(|(_, events)| events.kind != LogKind::Parts);
        logs.flat_map(move |(log, events)| {
            let spells =
                &events.spells[events.spells.partition_point(|spell| spell.name < machine)..];
            let own = &spells[..spells.partition_point(|spell| spell.name == machine)];
            own.iter().map(move |spell| Row { log, spell })
        })
    }

    fn class(&self, row: &Row) -> Class {
        self.logs[row.log].class(row.spell)
    }

    fn is_state(&self, row: &Row) -> bool {
        self.logs[row.log].kind == LogKind::States
    }

    fn reason(&self, row: &Row) -> &str {
        self.logs[row.log].labels[row.spell.label as usize].name(Class::Stop)
    }

    /// `is_pooled` says that the rows are of several machines, whose stops may well overlap.
    fn halts(
        &self,
        machine: &mut Machine<'a>,
        mut stops: Vec<Row<'a>>,
        open: &Spans,
        is_pooled: bool,
    ) {
        // A log of stops has the better reasons, so it goes before a log of states.
        stops.sort_by(|a, b| {
            let by_start = a.spell.start.total_cmp(&b.spell.start);
            by_start.then((self.is_state(a), a.log, a.spell.row).cmp(&(
                self.is_state(b),
                b.log,
                b.spell.row,
            )))
        });
        let mut earlier: Vec<Row> = Vec::new();
        for row in stops {
            let spell = row.spell;
            let habits = self.habits[row.log];
            let during = open.position(spell.start)..open.position(spell.end);
            let length = during.end - during.start;
            earlier.retain(|other| spell.start - other.spell.start < MINUTE);
            earlier.drain(..earlier.len().saturating_sub(MOST_COMPARED));
            let is_repeat = earlier.iter().any(|other| {
                if other.log == row.log || self.is_state(&row) {
                    let is_same = !is_pooled || self.reason(other) == self.reason(&row);
                    return other.spell.interval() == spell.interval() && is_same;
                }
                // Two exports of one stop may round it differently.
                !self.is_state(other)
                    && (other.spell.length() - spell.length()).abs() < COARSELY_ROUNDED
            });
            let dropped = match () {
                () if is_repeat => Some(Fate::Repeated),
                () if length <= 0.0 && !open.holds(spell.start) => Some(Fate::Unscheduled),
                () if length <= 0.0 && !habits.keeps_empty => Some(Fate::NoLength),
                () => None,
            };
            if let Some(fate) = dropped {
                machine.fates.push((row, fate));
                continue;
            }
            earlier.push(row);
            machine
                .fates
                .extend((length + ROUNDING < spell.length()).then_some((row, Fate::Cut)));
            let goes_on = |last: &&mut Halt| {
                let overlap = last.during.end - during.start;
                let is_same = self.is_state(&row) || self.reason(&last.row) == self.reason(&row);
                let slack = if habits.is_coarse { MINUTE } else { ROUNDING };
                overlap >= slack || (overlap.abs() < ROUNDING && is_same)
            };
            match machine
                .halts
                .last_mut()
                .filter(goes_on)
                .filter(|_| !is_pooled)
            {
                Some(last) => {
                    last.during.end = last.during.end.max(during.end);
                    if self.is_state(&last.row) && !self.is_state(&row) {
                        last.row = row;
                    }
                    machine.fates.push((row, Fate::Overlapping));
                }
                None => machine.halts.push(Halt { row, during }),
            }
        }
    }

    /// `fellow_logs` marks those that name any machine of its station, and so would show its stops.
    pub fn machine(&self, machine: u32, fellow_logs: &[bool], is_pooled: bool) -> Machine<'a> {
        let is_placed = |row: &Row| self.logs[row.log].is_placed();
        let of_class = |class| {
            self.rows(machine)
                .filter(move |row| self.class(row) == class)
        };
        let spans = |rows: &mut dyn Iterator<Item = Row>| -> Spans {
            rows.filter(is_placed)
                .map(|row| row.spell.interval())
                .collect()
        };
        let breaks = || of_class(Class::Unscheduled).chain(self.rows(EVERYONE));
        let off = spans(&mut breaks());
        let open = self.calendar.open.without(&off);
        let mut found = Machine::default();
        let (placed, unplaced): (Vec<Row>, Vec<Row>) = of_class(Class::Stop).partition(is_placed);
        let is_pooled = is_pooled && !placed.iter().any(|row| self.is_state(row));
        self.halts(&mut found, placed, &open, is_pooled);
        found.stopped = spans(&mut of_class(Class::Stop));

        let stated = spans(&mut self.rows(machine).filter(|row| self.is_state(row)));
        let waiting = spans(&mut of_class(Class::Waiting).filter(|row| self.is_state(row)));
        let running = |shows_waits: bool| {
            let is_wanted =
                |row: &Row| self.is_state(row) && self.habits[row.log].shows_waits == shows_waits;
            let running = spans(&mut of_class(Class::Running).filter(is_wanted));
            running
                .without(&found.stopped)
                .without(&waiting)
                .shared_with(&open)
                .total()
        };
        found.worked = running(true);
        found.up = running(false);
        found.stated = stated.shared_with(&open).total();

        let mut stretches = Spans::default();
        let mut hours = None;
        let mut span = Spans::default();
        let logs = self.logs.iter().zip(&self.calendar.covers).zip(fellow_logs);
        for ((events, cover), _) in
            logs.filter(|((events, _), is_fellow)| **is_fellow && events.kind == LogKind::Stops)
        {
            match cover {
                Cover::Stretches(cover) => stretches = stretches.and(cover),
                Cover::Hours(seconds) => hours = Some(*seconds),
            }
            if events.is_placed() {
                span = span.and(&[events.span()].into_iter().collect());
            }
        }
        let unplaced_off = breaks()
            .filter(|row| !is_placed(row))
            .map(|row| row.spell.length())
            .sum::<f64>();
        found.listed = match hours {
            // The hours that are given hold the breaks, but seldom the nights.
            Some(seconds) => {
                let short: Spans = off
                    .iter()
                    .filter(|off| off.end - off.start < LEAST_NIGHT)
                    .collect();
                let has_nights = short.total() < off.total();
                let most = if has_nights {
                    span.without(&off).total()
                } else {
                    f64::MAX
                };
                (seconds - short.total()).min(most) - found.stated
            }
            None => stretches.shared_with(&open).without(&stated).total(),
        };
        found.listed = (found.listed - unplaced_off).max(0.0);
        found.covered = span.and(&stretches).and(&stated);
        found.scheduled = hours
            .is_none()
            .then(|| stretches.and(&stated).shared_with(&open));
        let hindered = found.stopped.and(&spans(&mut of_class(Class::Waiting)));
        found.unhindered = found.scheduled.as_ref().map(|it| it.without(&hindered));
        found.halts.extend(unplaced.into_iter().map(|row| Halt {
            row,
            during: 0.0..row.spell.length(),
        }));
        let is_listed = |halt: &&Halt| !is_placed(&halt.row) || !stated.holds(halt.row.spell.start);
        let listed = found.halts.iter().filter(is_listed);
        found.listed_down = listed.map(|halt| halt.during.end - halt.during.start).sum();
        found
    }
}
