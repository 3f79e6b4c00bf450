//! Each station's stops and running time, summed over its machines.

use std::collections::HashMap;

use super::calendar::Calendar;
use super::days::Days;
use super::events::Events;
use super::machine::{Habits, Machine, Records};
use crate::files::log::hints::Role;
use crate::files::log::rows::Roster;
use crate::files::log::tally::Fate;
use crate::files::log::time::{Spans, tick_of};
use crate::files::log::words::Class;
use crate::files::tables::Notes;
use crate::files::tables::question::flag;
use crate::files::tables::question::{Asked, Question};
use crate::files::tables::words::identity;
use crate::fit::Made;
use crate::fit::{Count, Counted, History, Stoppage, Stoppages};
use crate::line::MINUTE;
use crate::line::text::excerpt;
use crate::report::fit::{LogKind, hours_text};

/// Stops of no length are real ones where others are this many times shorter than the mean.
const FAR_SHORTER: f64 = 10.0;
/// No station that is down for more of its time is on a line that makes anything.
const MOST_DOWN: f64 = 0.95;
/// A counter that runs on falls in fewer than this share of its rows.
const MOST_RESETS: f64 = 0.1;

/// When a station was stopped, and when its logs would have said so, in universal time.
#[derive(Clone, Default)]
pub struct Known {
    pub stopped: Spans,
    pub covered: Spans,
}

pub struct Tidied {
    pub known: Vec<Known>,
    /// The log, the row and what became of it.
    pub fates: Vec<(usize, u32, Fate)>,
}

fn habits(events: &Events) -> Habits {
    let lengths = || {
        events
            .of_class(Class::Stop)
            .map(|stop| stop.length())
            .filter(|&length| length > 0.0)
    };
    let mean = lengths().sum::<f64>() / lengths().count() as f64;
    let starts = events.spells.iter().map(|spell| spell.start);
    Habits {
        is_coarse: events.kind == LogKind::Stops
            && tick_of(starts) == MINUTE
            && tick_of(lengths()) < MINUTE,
        shows_waits: events.of_class(Class::Waiting).next().is_some(),
        keeps_empty: events.kind == LogKind::Stops
            && lengths().any(|length| FAR_SHORTER * length <= mean),
    }
}

/// What a machine's counter shows.
struct Counter {
    parts: f64,
    by_day: Vec<f64>,
}

fn counted(records: &Records, machine: u32, days: &Days) -> Option<Counter> {
    let has_counter = |log: usize| {
        let events = &records.logs[log];
        let has = |role| events.log.columns.has(role);
        events.kind == LogKind::States && (has(Role::Count) || has(Role::Quantity))
    };
    let rows: Vec<_> = records
        .rows(machine)
        .filter(|row| has_counter(row.log))
        .map(|row| row.spell)
        .collect();
    let readings = rows.iter().filter(|spell| spell.quantity > 0.0);
    let read_on = Vec::from_iter(readings.clone().map(|spell| days.at(spell.start)));
    let readings: Vec<f64> = readings.map(|spell| spell.quantity.into()).collect();
    // `share` is that of the machine's time in which the parts were counted.
    let counter = |steps: &mut dyn Iterator<Item = f64>, share: f64| {
        let mut counter = Counter {
            parts: 0.0,
            by_day: vec![0.0; days.dates.len()],
        };
        for (step, day) in steps.zip(&read_on) {
            counter.parts += step / share;
            day.iter()
                .for_each(|&day| counter.by_day[usize::from(day)] += step);
        }
        counter
    };
    let falls = readings.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let runs_on =
        (falls as f64) < MOST_RESETS * readings.len() as f64 && 2 * readings.len() > rows.len() + 1;
    if !runs_on {
        return Some(counter(&mut readings.iter().copied(), 1.0)).filter(|it| it.parts > 0.0);
    }
    let step = |pair: &[f64]| {
        if pair[1] < pair[0] {
            pair[1]
        } else {
            pair[1] - pair[0]
        }
    };
    // The first reading holds what was made before it, so one row's time is not counted.
    let (first, last) = (rows.first()?, rows.last()?);
    let lost = first.length().min(last.length()) / (last.end - first.start);
    Some(counter(&mut readings.windows(2).map(step), 1.0 - lost))
}

#[derive(Default)]
struct Reasons(HashMap<String, u32>);

impl Reasons {
    fn index(&mut self, name: &str, all: &mut Vec<String>) -> u32 {
        *self.0.entry(identity(name)).or_insert_with(|| {
            all.push(name.into());
            all.len() as u32 - 1
        })
    }
}

fn note_machines(name: &str, logged: usize, size: u32, is_pooled: bool, notes: &mut Notes) {
    let name = excerpt(name);
    if is_pooled {
        notes.add(format!("the log has one name for the {size} machines of `{name}`, so each row is taken as a stop of one of them"));
    } else if logged == 1 && size > 1 {
        notes.add(format!(
            "the log has the states of one machine of `{name}`, which stand for all {size}"
        ));
    } else if logged != size as usize && logged > 1 {
        notes.add(format!("the log names {logged} machines of `{name}`, and the line has {size}; the stops are shared among the line's"));
    }
}

/// Fills the history's stations, reasons and counts.
pub fn tidy(
    logs: &[Events],
    calendar: &Calendar,
    roster: &Roster,
    days: &Days,
    history: &mut History,
    notes: &mut Notes,
) -> Asked<Tidied> {
    let records = Records {
        logs,
        habits: logs.iter().map(habits).collect(),
        calendar,
    };
    let mut machines_of = vec![Vec::new(); roster.stations.len()];
    for (machine, &station) in (0..).zip(&roster.machines) {
        machines_of[station].extend(records.rows(machine).next().map(|_| machine));
    }
    let mut reasons = Reasons::default();
    let mut tidied = Tidied {
        known: Vec::new(),
        fates: Vec::new(),
    };
    for (station, own) in machines_of.iter().enumerate() {
        let name = &roster.stations[station];
        let size = roster
            .sizes
            .get(station)
            .copied()
            .unwrap_or(own.len() as u32);
        let mut fellow_logs = vec![false; logs.len()];
        own.iter()
            .flat_map(|&machine| records.rows(machine))
            .for_each(|row| fellow_logs[row.log] = true);
        let is_pooled = own.len() == 1 && size > 1;
        let machines: Vec<Machine> = own
            .iter()
            .map(|&machine| records.machine(machine, &fellow_logs, is_pooled))
            .collect();
        let sum = |of: fn(&Machine) -> f64| machines.iter().map(of).sum::<f64>();
        let to_size = f64::from(size) / own.len() as f64;
        let listed = sum(|machine| machine.listed) * to_size;
        let down = sum(|machine| machine.listed_down);
        if down > MOST_DOWN * listed && sum(|machine| machine.stated) == 0.0 {
            return Err(Question::anywhere(format!(
                "the stops of `{}` last {}, in {} of running time; check --shifts or --hours and the \
                 unit of the durations, and use --class for rows that are no stops",
                excerpt(name),
                hours_text(down),
                hours_text(listed) )).offer(flag("class", "TEXT=running"), "for a reason that is no stop"));
        }
        note_machines(name, own.len(), size, is_pooled && listed > 0.0, notes);
        let halts = machines
            .iter()
            .flat_map(|machine| (0..machine.halts.len()).map(move |at| (machine, at)));
        let stops = halts.map(|(machine, at)| {
            let halt = &machine.halts[at];
            let start = |at: usize| {
                Some(machine.halts[at].row)
                    .filter(|it| logs[it.log].is_placed())
                    .map(|it| it.spell.start)
            };
            let since_last = at
                .checked_sub(1)
                .and_then(start)
                .zip(start(at))
                .filter(|_| !is_pooled);
            let label = &logs[halt.row.log].labels[halt.row.spell.label as usize];
            Stoppage {
                reason: reasons.index(label.name(Class::Stop), &mut history.reasons),
                length: halt.during.end - halt.during.start,
                day: days.at(halt.row.spell.start),
                start: start(at).map(|it| calendar.open.position(it)),
                worked_before: machine
                    .unhindered
                    .as_ref()
                    .zip(since_last)
                    .map(|(spans, (from, to))| spans.within(from..to)),
            }
        });
        let daily = |spans: fn(&Machine) -> Option<Spans>| {
            let each = machines.iter().map(|it| {
                spans(it).map_or_else(
                    || history.days.iter().map(|it| it.running).collect(),
                    |it| days.share_out(&it),
                )
            });
            each.fold(vec![0.0; days.dates.len()], |sum, own| {
                sum.iter().zip(own).map(|(sum, own)| sum + own).collect()
            })
        };
        let (scheduled, unhindered) = (
            daily(|it| it.scheduled.clone()),
            daily(|it| it.unhindered.clone()),
        );
        let stoppages = Stoppages {
            stops: stops.collect(),
            running: sum(|machine| machine.stated) + listed,
            worked: sum(|machine| machine.worked),
            up: sum(|machine| machine.up) + (listed - down).max(0.0),
            by_day: scheduled.iter().map(|it| it * to_size).collect(),
        };
        if stoppages.worked + stoppages.up <= 0.0 && !stoppages.stops.is_empty() {
            return Err(Question::anywhere(format!(
                "`{}` stops but never runs in the log",
                excerpt(name)
            ))
            .offer(
                flag("class", "TEXT=running"),
                "for the state in which it runs",
            )
            .offer(
                flag("machine", &format!("{name}=ignore")),
                "to leave it as the line has it",
            ));
        }
        let within = sum(|machine| machine.stated) / own.len() as f64;
        let count = |by, amount: f64, by_day: &[f64], scale: f64| Count {
            station,
            by,
            made: Made {
                amount: amount * scale,
                within,
            },
            is_last: false,
            by_day: by_day
                .iter()
                .zip(&scheduled)
                .map(|(amount, all)| Made {
                    amount: amount * scale,
                    within: all / own.len() as f64,
                })
                .collect(),
        };
        history.counts.extend(
            (stoppages.worked > 0.0)
                .then(|| count(Counted::WorkingTime, stoppages.worked, &unhindered, to_size)),
        );
        let counters: Option<Vec<Counter>> = own
            .iter()
            .map(|&machine| counted(&records, machine, days))
            .collect();
        if let Some(counters) = counters.filter(|counters| !counters.is_empty()) {
            let by_day = Vec::from_iter(
                (0..scheduled.len())
                    .map(|day| counters.iter().map(|it| it.by_day[day]).sum::<f64>()),
            );
            // One name for several machines has one counter for them all.
            let scale = if is_pooled { 1.0 } else { to_size };
            history.counts.push(count(
                Counted::Counter,
                counters.iter().map(|it| it.parts).sum(),
                &by_day,
                scale,
            ));
        }
        history
            .stations
            .push((stoppages.running > 0.0).then_some(stoppages));
        tidied.known.push(Known {
            stopped: machines
                .iter()
                .flat_map(|machine| machine.stopped.iter())
                .collect(),
            covered: machines
                .iter()
                .flat_map(|machine| machine.covered.iter())
                .collect(),
        });
        let fates = machines.iter().flat_map(|machine| &machine.fates);
        tidied
            .fates
            .extend(fates.map(|(row, fate)| (row.log, row.spell.row, *fate)));
    }
    Ok(tidied)
}
