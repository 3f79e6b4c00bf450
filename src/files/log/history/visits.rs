//! The visits of logs of parts, on a clock that runs only while the line does.

use std::collections::HashSet;

use super::events::{EVERYONE, Events};
use super::stoppages::Known;
use crate::files::log::rows::Roster;
use crate::files::log::tally::Fate;
use crate::files::log::time::{Spans, tick_of};
use crate::fit::{Logged, Scans, Visit};
use crate::report::fit::LogKind;

/// What two times since 1970 may differ by as floats.
const ROUNDING: f64 = 1e-4;

/// Takes the spells out of the logs of parts.
pub fn scans(logs: &mut [Events], open: &Spans, roster: &Roster) -> Scans {
    let mut scans = Scans::default();
    let has_several = logs
        .iter()
        .filter(|events| events.kind == LogKind::Parts)
        .count()
        > 1;
    let mut earlier_logs = HashSet::new();
    for events in logs
        .iter_mut()
        .filter(|events| events.kind == LogKind::Parts)
    {
        let mut spells = std::mem::take(&mut events.spells);
        scans.tick = scans.tick.max(tick_of(
            spells.iter().flat_map(|spell| [spell.start, spell.end]),
        ));
        spells.retain(|spell| spell.name != EVERYONE);
        spells.sort_unstable_by(|a, b| {
            a.part
                .cmp(&b.part)
                .then(a.start.total_cmp(&b.start))
                .then((a.name, a.row).cmp(&(b.name, b.row)))
        });
        scans.visits.reserve_exact(spells.len());
        let mut last = None;
        for spell in spells {
            let station = roster.machines[spell.name as usize];
            let key = (spell.part, station, spell.start.to_bits());
            let [start, end] = [spell.start, spell.end].map(|time| open.position(time));
            if last.replace(key) == Some(key) || (has_several && !earlier_logs.insert(key)) {
                events.tally.add(Fate::Repeated, spell.row);
                continue;
            }
            if start == end && !open.holds(spell.start) {
                events.tally.add(Fate::Unscheduled, spell.row);
                continue;
            }
            let is_cut = end - start + ROUNDING < spell.length();
            if is_cut {
                events.tally.add(Fate::Cut, spell.row);
            }
            scans.visits.push(Visit {
                part: spell.part,
                start,
                end,
                pieces: spell.quantity,
                station: station as u16,
                is_cut,
                logged: Logged::Nothing,
            });
        }
    }
    let order = |a: &Visit, b: &Visit| {
        a.part
            .cmp(&b.part)
            .then(a.start.total_cmp(&b.start))
            .then(a.end.total_cmp(&b.end))
    };
    scans
        .visits
        .sort_unstable_by(|a, b| order(a, b).then(a.station.cmp(&b.station)));
    scans
}

/// Marks each visit with what the logs of stops and states say of its time.
pub fn mark(scans: &mut Scans, open: &Spans, known: &[Known]) {
    let running = |spans: &Spans| -> Spans {
        spans
            .iter()
            .map(|span| open.position(span.start)..open.position(span.end))
            .collect()
    };
    let on_running_clock = |known: &Known| Known {
        stopped: running(&known.stopped),
        covered: running(&known.covered),
    };
    let known: Vec<Known> = known.iter().map(on_running_clock).collect();
    for visit in &mut scans.visits {
        let Known { stopped, covered } = &known[usize::from(visit.station)];
        if stopped.within(visit.start..visit.end) > ROUNDING {
            visit.logged = Logged::Stop;
        } else if covered.holds(visit.start) {
            visit.logged = Logged::NoStop;
        }
    }
}
