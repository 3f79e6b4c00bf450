//! Stations in a log of parts that are no part of the line that the others make.

use std::collections::{BTreeSet, HashMap};

use super::events::Events;
use crate::files::log::hints::IGNORE;
use crate::files::log::rows::Roster;
use crate::files::log::tally::Fate;
use crate::files::log::time::Spell;
use crate::files::tables::question::flag;
use crate::files::tables::{Doubt, Notes};
use crate::line::text::excerpt;
use crate::report::fit::LogKind;

/// A station by itself is no cell of its own if the busiest has this many times its parts.
const FAR_MORE: usize = 10;

#[derive(Clone, Default)]
struct Seen {
    parts: usize,
    shares_parts: bool,
    takes_time: bool,
    has_stops: bool,
}

/// Drops the visits to each station that shares no part with another and has very few, or where no
/// visit takes any time.
pub fn drop_all(logs: &mut [Events], roster: &Roster, notes: &mut Notes) {
    let station = |spell: &Spell| roster.machines.get(spell.name as usize).copied();
    let mut all = vec![Seen::default(); roster.stations.len()];
    let mut first_seen = HashMap::new();
    for events in logs.iter() {
        for (spell, at) in events
            .spells
            .iter()
            .filter_map(|it| Some((it, station(it)?)))
        {
            all[at].has_stops |= events.kind != LogKind::Parts;
            if events.kind == LogKind::Parts {
                let first = *first_seen.entry(spell.part).or_insert_with(|| {
                    all[at].parts += 1;
                    at
                });
                all[at].takes_time |= spell.length() > 0.0;
                [first, at]
                    .into_iter()
                    .for_each(|it| all[it].shares_parts |= first != at);
            }
        }
    }
    let most = all.iter().map(|it| it.parts).max().unwrap_or(0);
    let has_a_line = all.iter().any(|it| it.takes_time);
    let mut strays = BTreeSet::new();
    for (at, seen) in all.iter().enumerate().filter(|_| has_a_line) {
        let name = &roster.stations[at];
        let said = flag("machine", &format!("{name}={IGNORE}"));
        let text = |why: &str| format!("`{}` is left out of the line, since {why}", excerpt(name));
        if !seen.takes_time && (seen.has_stops || seen.parts > 0 || seen.shares_parts) {
            notes.doubt(Doubt::new(
                name,
                text("no visit to it takes any time"),
                said,
            ));
        } else if !seen.takes_time || !seen.shares_parts && FAR_MORE * seen.parts <= most {
            notes.add(text("no part of the line visits it"));
            notes.spell_out(said);
        } else {
            continue;
        }
        strays.insert(at);
    }
    for events in logs.iter_mut().filter(|_| !strays.is_empty()) {
        events.drop_where(Fate::Stray, |_, spell| {
            station(spell).is_some_and(|at| strays.contains(&at))
        });
    }
}
