//! From the events of some logs to one history, with what the reader has to say of them.

use super::calendar::{Calendar, Cover};
use super::days::{Days, Window};
use super::events::Events;
use super::reading::Logs;
use super::{doubts, stoppages, strays, visits};
use crate::files::log::hints::LogHints;
use crate::files::log::refusal::Refusal;
use crate::files::log::rows::Roster;
use crate::files::log::time::{Clock, Dating, Spans, Spell};
use crate::files::log::words::{Class, Verdict};
use crate::files::tables::{Confidence, Doubt, Notes, confirming};
use crate::fit::{Day, History, Outline};
use crate::line::text::excerpt;
use crate::line::{Key, Line, Shifts};
use crate::report::fit::{LogKind, LogSummary, hours_text};

/// Reasons of one class that a note lists.
const MOST_LISTED: usize = 30;

pub struct Reading {
    pub history: History,
    /// The line's, or without one those that the logs name.
    pub stations: Vec<String>,
    pub logs: Vec<LogSummary>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub confidence: Confidence,
    /// Where there is no line.
    pub outline: Option<Outline>,
    /// When the line ran, if the same in every week.
    pub shifts: Option<Shifts>,
}

fn note_classes(
    LogSummary {
        kind,
        classes: classed,
        ..
    }: &LogSummary,
    notes: &mut Notes,
) {
    let each = classed.chunk_by(|a, b| a.class == b.class).map(|same| {
        let texts = same
            .iter()
            .take(MOST_LISTED)
            .map(|it| format!("`{}`", excerpt(&it.text)));
        let more = match same.len().saturating_sub(MOST_LISTED) {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        format!(
            "as {} {}{more}",
            same[0].class,
            texts.collect::<Vec<_>>().join(", ")
        )
    });
    if classed.is_empty() && *kind == LogKind::Stops {
        notes.add(
            "no row has a reason, so each is a stop, and any waits or breaks among them count too",
        );
    }
    if !classed.is_empty() {
        notes.add(format!(
            "classed {}; --class \"TEXT=CLASS\" changes one",
            each.collect::<Vec<_>>().join("; ")
        ));
    }
}

/// What a log shows that the line cannot hold.
fn note_waits(
    events: &Events,
    line: &Line,
    roster: &Roster,
    calendar: &Calendar,
    notes: &mut Notes,
) {
    if events.kind == LogKind::States
        && events.of_class(Class::Waiting).next().is_none()
        && line.stations.len() > 1
    {
        notes
            .add("no state is a wait, so running is taken to hold the waits for material and room");
    }
    let is_starved: Vec<bool> = (events.labels.iter())
        .map(|label| Verdict::is_for_material(label.name(Class::Waiting)))
        .collect();
    let first = events.of_class(Class::Waiting).filter(|spell| {
        is_starved[spell.label as usize] && roster.machines.get(spell.name as usize) == Some(&0)
    });
    let length = |spell: &Spell| {
        if events.is_placed() {
            calendar.open.within(spell.interval())
        } else {
            spell.length()
        }
    };
    let waited: f64 = first.map(length).sum();
    if waited > 0.0 && !line.has_buffer(line.buffer_before(0)) {
        notes.add(format!(
            "`{}` waited {} for material, and in the model the first station never does; --class \
             \"TEXT=stop\" would count that",
            excerpt(&line.stations[0].name),
            hours_text(waited)
        ));
    }
}

fn summary(events: &Events, clock: &Clock) -> LogSummary {
    let span = events.span();
    let shown = |time| match events.dating {
        Dating::Full => Some(clock.moment(time)),
        Dating::DatesOnly => Some(clock.date(time)),
        Dating::Undated | Dating::LengthsOnly => None,
    };
    LogSummary {
        file: events.log.label.clone(),
        kind: events.kind,
        rows: events.spells.len() as u64,
        from: shown(span.start),
        to: shown(span.end),
        classes: events.classed(),
    }
}

/// The time that the line ran on each day. Hours that are only given as a number are shared among
/// the days with rows.
fn running_days(days: &Days, logs: &[Events], calendar: &Calendar) -> Vec<Day> {
    let (mut covered, mut hours) = (Spans::default(), None);
    for cover in &calendar.covers {
        match cover {
            Cover::Stretches(own) => covered = covered.and(own),
            Cover::Hours(seconds) => hours = Some(*seconds),
        }
    }
    let mut running = days.share_out(&covered.shared_with(&calendar.open));
    if let Some(seconds) = hours.filter(|_| covered.total() == 0.0) {
        let starts = logs
            .iter()
            .flat_map(|it| &it.spells)
            .filter_map(|it| days.at(it.start));
        starts.for_each(|day| running[usize::from(day)] = 1.0);
        let count: f64 = running.iter().sum();
        running.iter_mut().for_each(|day| *day *= seconds / count);
    }
    days.dates
        .iter()
        .zip(running)
        .map(|(&date, running)| Day { date, running })
        .collect()
}

pub fn tidied(logs: Logs, line: Option<&Line>, hints: &LogHints) -> Result<Reading, Refusal> {
    let Logs {
        all: mut logs,
        clock,
        mut roster,
        mut notes,
        mut general,
    } = logs;
    let window = Window {
        from: hints.from,
        to: hints.to,
    };
    let lengths = |logs: &[Events]| {
        logs.iter()
            .map(|it| it.span().end - it.span().start)
            .fold(0.0, f64::max)
    };
    let whole = lengths(&logs);
    logs.iter_mut()
        .try_for_each(|events| window.apply(events, &clock))?;
    doubts::doubt_hours(hints, lengths(&logs) / whole, &mut general);
    if line.is_none() {
        strays::drop_all(&mut logs, &roster, &mut general);
    }
    for (events, notes) in logs.iter().zip(&mut notes) {
        doubts::doubt_rows(events, roster.machines.len(), hints, notes);
    }
    let calendar = Calendar::of(&logs, &clock, hints, &mut notes)?;
    let summaries = Vec::from_iter(logs.iter().map(|events| summary(events, &clock)));
    let days = Days::of(&logs, &clock);
    let mut history = History {
        days: running_days(&days, &logs, &calendar),
        ..History::default()
    };
    visits::add(&mut logs, &calendar.open, &roster, &days, &mut history);
    let outline = line
        .is_none()
        .then(|| Outline::of(&history.scans, roster.stations.len()));
    if let Some(outline) = &outline {
        roster.sizes = outline.machines(roster.stations.len());
    }
    let tidied = stoppages::tidy(&logs, &calendar, &roster, &days, &mut history, &mut general)?;
    for (log, row, fate) in tidied.fates {
        logs[log].tally.add(fate, row);
    }
    visits::mark(&mut history.scans, &calendar.open, &tidied.known);
    history.count_scans();

    let (mut all_notes, mut confidence) = (Vec::new(), Confidence::default());
    for ((events, mut notes), summary) in logs.iter().zip(notes).zip(&summaries) {
        note_classes(summary, &mut notes);
        line.into_iter()
            .for_each(|line| note_waits(events, line, &roster, &calendar, &mut notes));
        doubts::doubt_unscheduled(events, &mut notes);
        let label = Some(&events.log.label).filter(|_| logs.len() > 1);
        let own = notes.all.into_iter().chain(events.tally.notes());
        all_notes
            .extend(own.map(|note| label.map_or(String::new(), |it| format!("{it}: ")) + &note));
        confidence.add(notes.confidence, label);
    }
    for warning in &calendar.warnings {
        general.doubt(
            Doubt::new("running time", warning, confirming("running time")).on(Some(Key::Mtbf)),
        );
    }
    all_notes.extend(general.all);
    confidence.add(general.confidence, None);
    Ok(Reading {
        history,
        stations: roster.stations,
        logs: summaries,
        notes: all_notes,
        warnings: calendar.warnings,
        confidence,
        outline,
        shifts: calendar.shifts,
    })
}
