//! The days that logs cover, and the part of them that is wanted.

use jiff::ToSpan;
use jiff::civil::Date;

use super::events::Events;
use crate::files::log::refusal::Refusal;
use crate::files::log::rows::epoch;
use crate::files::log::time::{Clock, Dating, Interval, Spans};
use crate::files::tables::question::{Question, flag};
use crate::line::DAY;
use crate::report::fit::LogKind;

/// Logs that span more days have a mistyped date, and are not followed over time.
const MOST_DAYS: i32 = 20_000;
/// A row is cut so many seconds before midnight, which belongs to the next day.
const INSTANT: f64 = 1e-3;

fn midnight(date: Date, clock: &Clock) -> f64 {
    clock.universal(date.duration_since(epoch()).as_secs_f64(), false)
}

fn date(time: f64, clock: &Clock) -> Date {
    epoch().saturating_add(((clock.wall(time) / DAY).floor().clamp(-1e6, 1e6) as i64).days())
}

fn is_dated(events: &Events) -> bool {
    matches!(events.dating, Dating::Full | Dating::DatesOnly)
}

/// The days from the first row to the last. There are none unless every log has dates.
#[derive(Default)]
pub struct Days {
    pub dates: Vec<Date>,
    /// In universal time, with one more to end the last day.
    midnights: Vec<f64>,
}

impl Days {
    pub fn of(logs: &[Events], clock: &Clock) -> Self {
        let first = date(
            logs.iter()
                .map(|it| it.span().start)
                .fold(f64::MAX, f64::min),
            clock,
        );
        let last = date(
            logs.iter().map(|it| it.span().end).fold(f64::MIN, f64::max),
            clock,
        );
        let count = (last - first).get_days() + 1;
        if !logs.iter().all(is_dated) || !(1..MOST_DAYS).contains(&count) {
            return Self::default();
        }
        let mut dates = Vec::from_iter(first.series(1.day()).take(count as usize + 1));
        let midnights = dates.iter().map(|&it| midnight(it, clock)).collect();
        dates.pop();
        Self { dates, midnights }
    }

    pub fn at(&self, time: f64) -> Option<u16> {
        let day = self
            .midnights
            .partition_point(|&it| it <= time)
            .checked_sub(1)?;
        (day < self.dates.len()).then_some(day as u16)
    }

    /// The time that some spans have in each day.
    pub fn share_out(&self, spans: &Spans) -> Vec<f64> {
        self.midnights
            .windows(2)
            .map(|it| spans.within(it[0]..it[1]))
            .collect()
    }
}

/// The first and the last day that are wanted.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Window {
    pub from: Option<Date>,
    pub to: Option<Date>,
}

impl Window {
    /// A stop or a state that passes an end is cut there. A visit belongs to the day that it ends on.
    pub fn apply(self, events: &mut Events, clock: &Clock) -> Result<(), Refusal> {
        if self == Self::default() {
            return Ok(());
        }
        if !is_dated(events) {
            let ask = Question::anywhere(
                "the log has no dates, so --from, --to and --test-last cannot pick any; drop them",
            );
            return Err(events
                .log
                .refuse(ask.offer(flag("skip-row", "ROWS"), "to leave some rows out")));
        }
        let wanted: Interval = self.from.map_or(f64::MIN, |it| midnight(it, clock))
            ..self
                .to
                .map_or(f64::MAX, |it| midnight(it.saturating_add(1.day()), clock));
        let (span, is_cut) = (
            events.span(),
            events.kind != LogKind::Parts && events.is_placed(),
        );
        events.spells.retain_mut(|spell| {
            let is_wanted = wanted.contains(if events.kind == LogKind::Parts {
                &spell.end
            } else {
                &spell.start
            }) || is_cut && spell.start < wanted.start && wanted.start < spell.end;
            if is_cut {
                (spell.start, spell.end) = (
                    spell.start.max(wanted.start),
                    spell.end.min(wanted.end - INSTANT).max(spell.start),
                );
            }
            is_wanted
        });
        if !events.spells.is_empty() {
            return Ok(());
        }
        let [first, last] = [span.start, span.end].map(|it| clock.date(it));
        let ask = Question::anywhere(format!(
            "no row lies in the days that are asked for, since the log runs from {first} to {last}"
        ));
        Err(events.log.refuse(ask.offer(
            format!("{} {}", flag("from", &first), flag("to", &last)),
            "with the days that are wanted",
        )))
    }
}
