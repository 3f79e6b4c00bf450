//! Rows so long that the machine is seen to work and stop again within them, as when a date is mistyped.

use super::events::Events;
use crate::files::log::hints::LogHints;
use crate::files::log::rows::Roster;
use crate::files::log::tally::Fate;
use crate::files::log::time::Spell;
use crate::files::log::words::Class;
use crate::files::tables::Span;
use crate::files::tables::question::{Asked, Question, flag};
use crate::line::{DAY, HOUR};
use crate::report::fit::{LogKind, hours_text};

/// A shorter row is taken as it stands. Rows near its ends may belong to it.
const LEAST_LENGTH: f64 = 8.0 * HOUR;
const MARGIN: f64 = HOUR;
/// Other stops that a stop may hold, unless it lasts so long.
const MOST_STOPS_HELD: usize = 9;
const FAR_TOO_LONG: f64 = 20.0 * DAY;
/// Other parts that may pass while one is at a station.
const MOST_PARTS_PASSING: usize = 100;

/// The rows of its own machine that start well within a long one. `spells` are by machine and start.
fn held<'a>(spells: &'a [Spell], long: &Spell) -> &'a [Spell] {
    if long.length() < LEAST_LENGTH {
        return &[];
    }
    let before =
        |time: f64| spells.partition_point(|other| (other.name, other.start) < (long.name, time));
    &spells[before(long.start + MARGIN)..before(long.end - MARGIN)]
}

/// A visit that was scanned out too late is dropped, and a stop is a question.
pub fn check(events: &mut Events, roster: &Roster, hints: &LogHints) -> Asked<()> {
    let is_kept = |spell: &Spell| Span::any_holds(&hints.keep_row, spell.row);
    if events.kind == LogKind::Parts {
        let is_late = |visit: &&Spell| {
            let passing = held(&events.spells, visit)
                .iter()
                .filter(|other| other.end < visit.end);
            passing.take(MOST_PARTS_PASSING).count() == MOST_PARTS_PASSING && !is_kept(visit)
        };
        let mut late: Vec<u32> = events
            .spells
            .iter()
            .filter(is_late)
            .map(|visit| visit.row)
            .collect();
        late.sort_unstable();
        // In an oven or a store, that is how long all parts stay.
        if MOST_PARTS_PASSING * late.len() < events.spells.len() {
            events.drop_where(Fate::Overtaken, |_, visit| {
                late.binary_search(&visit.row).is_ok()
            });
        }
    }
    if events.kind != LogKind::Stops || !events.is_placed() {
        return Ok(());
    }
    for stop in events.of_class(Class::Stop).filter(|stop| !is_kept(stop)) {
        let station = roster.machines.get(stop.name as usize);
        let is_alone = station.and_then(|&station| roster.sizes.get(station)) == Some(&1);
        let others = held(&events.spells, stop).len();
        if (others > MOST_STOPS_HELD && is_alone) || (others > 0 && stop.length() > FAR_TOO_LONG) {
            let row = (stop.row + 1).to_string();
            let reason = format!(
                "the stop in row {row} lasts {}, and {others} other rows of its machine start within it; is a date mistyped?",
                hours_text(stop.length())
            );
            return Err(Question::anywhere(reason)
                .offer(flag("skip-row", &row), "to leave it out")
                .offer(flag("keep-row", &row), "if it is right"));
        }
    }
    Ok(())
}
