//! From the files of some logs to one history.

use std::collections::HashSet;
use std::path::PathBuf;

use super::calendar::Calendar;
use super::events::{Events, Rows};
use super::{mistyped, stoppages, visits};
use crate::cancel::Cancel;
use crate::files::disk;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::refusal::Refusal;
use crate::files::log::rows::{Entries, Owner, Roster};
use crate::files::log::table::{Log, check_columns};
use crate::files::log::time::{Clock, Dating, Spell, settle_dates};
use crate::files::log::words::{Class, Verdict};
use crate::files::tables::Notes;
use crate::files::tables::question::{Question, listed};
use crate::files::tables::words::identity;
use crate::fit::{History, Outline};
use crate::line::text::excerpt;
use crate::line::{Line, Named};
use crate::report::fit::{LogKind, LogSummary, hours_text};

/// Reasons of one class that a note lists.
const MOST_LISTED: usize = 30;

pub struct Reading {
    pub history: History,
    /// The line's, or without one those that the logs name.
    pub stations: Vec<String>,
    pub logs: Vec<LogSummary>,
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
    /// Where there is no line.
    pub outline: Option<Outline>,
}

struct Reader<'a> {
    hints: &'a LogHints,
    roster: Roster,
    has_company: bool,
    cancel: &'a Cancel,
    /// The identities of the machines' names and the reasons in the logs so far.
    texts: HashSet<String>,
}

impl Reader<'_> {
    fn rows(
        &mut self,
        mut log: Log,
        notes: &mut Notes,
        watch: &mut dyn FnMut(f64),
    ) -> Result<Rows, Refusal> {
        let hints = self.hints;
        let sole = self.roster.sole_station(&log, hints);
        let sole = sole.and_then(|sole| check_columns(&log.columns).map(|()| sole));
        let sole = sole.map_err(|question| log.refuse(question))?;
        let mut entries = Entries::default();
        log.read_pieces(hints, |log, grid, done| {
            self.cancel.check()?;
            watch(done);
            entries
                .add_piece(log, grid, hints)
                .map_err(|question| log.refuse(question))
        })?;
        notes.add(format!("read {}", log.columns.in_words()));
        log.notes.iter().for_each(|note| notes.add(note));
        let names = entries.names.iter().map(|name| &name.machine);
        let reasons = entries
            .labels
            .iter()
            .flat_map(|label| label.cells().map(|said| &said.text));
        self.texts
            .extend(names.chain(reasons).map(|text| identity(text)));
        let mut settle = || {
            entries.finish(&log)?;
            let owners = self.roster.owners(&log, &entries, sole, hints, notes)?;
            entries
                .all
                .retain(|entry| match owners[entry.name as usize] {
                    Owner::Dropped(fate) => {
                        entries.tally.add(fate, entry.row);
                        false
                    }
                    Owner::Machine(_) | Owner::Everyone => true,
                });
            Ok((
                owners,
                settle_dates(&log, &mut entries, hints, self.has_company, notes)?,
            ))
        };
        let (owners, dating) = settle().map_err(|question| log.refuse(question))?;
        Ok(Rows {
            log,
            entries,
            owners,
            dating,
        })
    }

    /// A flag that does nothing is most likely a slip.
    fn check_hints(&self, rows: &[Rows], notes: &mut Notes) -> Result<(), Question> {
        let hints = self.hints;
        if hints.line.is_some() && !rows.iter().any(|rows| rows.log.columns.has(Role::Line)) {
            return Err(Question::anywhere(
                "--line is given, but no column names lines; drop it, or say which does with --column line=HEADER",
            ));
        }
        if hints.sheet.is_some() && rows.iter().all(|rows| rows.log.tab.is_none()) {
            return Err(Question::anywhere("only a workbook has tabs; drop --sheet"));
        }
        let sole = hints.machine.iter().find(|hint| hint.logged.is_none());
        if let Some((hint, column)) = sole
            .zip(rows[0].log.columns.get(Role::Machine))
            .filter(|_| !self.roster.has_unnamed_logs())
        {
            let reason = format!(
                "--machine {} is for a log with no machine column, and this one has {}",
                excerpt(&hint.station),
                column.name()
            );
            return Err(Question::anywhere(reason)
                .offer(column.flag("ignore"), "too, if that names no machines"));
        }
        let machines = hints
            .machine
            .iter()
            .filter_map(|hint| hint.logged.as_deref());
        let classes = hints.class.iter().map(|hint| hint.text.as_str());
        let unused: Vec<&str> = machines
            .chain(classes)
            .filter(|text| !self.texts.contains(&identity(text)))
            .collect();
        if !unused.is_empty() {
            notes.add(format!(
                "--machine or --class names {}, which no log has",
                listed(unused)
            ));
        }
        Ok(())
    }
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

/// `first` holds the first file's bytes, if they have been read. `watch` sees each log's label, and
/// the share of all the logs that is read.
pub fn read(
    paths: &[PathBuf],
    mut first: Option<Vec<u8>>,
    line: Option<&Line>,
    hints: &LogHints,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&str, f64),
) -> Result<Reading, Refusal> {
    let mut reader = Reader {
        hints,
        roster: Roster::of(line),
        has_company: paths.len() > 1,
        cancel,
        texts: Default::default(),
    };
    let mut notes: Vec<Notes> = paths.iter().map(|_| Notes::default()).collect();
    let mut general = Notes::default();
    let mut all = Vec::new();
    let mut is_unused = vec![true; hints.column.len()];
    for (index, (path, notes)) in paths.iter().zip(&mut notes).enumerate() {
        let label = disk::shown(path);
        let mut watch = |done: f64| watch(&label, (index as f64 + done) / paths.len() as f64);
        watch(0.0);
        let bytes = first.take().map_or_else(|| Log::read_file(path), Ok)?;
        let log = Log::open(label.clone(), bytes, hints, &reader.roster.names(hints))?;
        for (hint, is_unused) in hints.column.iter().zip(&mut is_unused) {
            *is_unused &= log.columns.named_by(hint).is_none();
            if *is_unused && index + 1 == paths.len() {
                return Err(log.refuse(Question::anywhere(format!(
                    "--column names `{}`, which is no header here; use one of {}, or a column's letter",
                    excerpt(&hint.header),
                    listed(log.columns.0.iter().map(|column| column.handle.as_str()))
                ))));
            }
        }
        all.push(reader.rows(log, notes, &mut watch)?);
    }
    reader.check_hints(&all, &mut general)?;

    let dated = all.iter().filter(|rows| rows.dating == Dating::Full);
    let clock = Clock::of(
        &dated.map(|rows| &rows.entries.all[..]).collect::<Vec<_>>(),
        hints,
        &mut general,
    );
    let each = all
        .into_iter()
        .zip(&mut notes)
        .map(|(rows, notes)| Events::of(rows, &clock, hints, notes));
    let mut logs: Vec<Events> = each.collect::<Result<_, _>>()?;
    cancel.check()?;
    if line.is_none() && !logs.iter().any(|events| events.kind == LogKind::Parts) {
        return Err(logs[0].log.refuse(Question::anywhere(format!(
            "a log of {} gives no cycle times, so it needs a line; name the line file first, as in \
             `slackline fit line.toml {}`",
            logs[0].kind.name(),
            excerpt(&logs[0].log.label)
        ))));
    }
    if hints.hours.is_some() && logs.iter().all(|events| events.kind != LogKind::Stops) {
        general.add("--hours is not needed, since the log itself shows the running time");
    }
    let mut roster = reader.roster;
    for events in &mut logs {
        mistyped::check(events, &roster, hints).map_err(|question| events.log.refuse(question))?;
    }
    let calendar = Calendar::of(&logs, &clock, hints, &mut notes)?;
    let mut history = History::default();
    let summary = |events: &Events| {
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
    };
    let summaries: Vec<LogSummary> = logs.iter().map(summary).collect();
    history.scans = visits::scans(&mut logs, &calendar.open, &roster);
    let outline = line
        .is_none()
        .then(|| Outline::of(&history.scans, roster.stations.len()));
    if let Some(outline) = &outline {
        roster.sizes = outline.machines();
    }
    let tidied = stoppages::tidy(&logs, &calendar, &roster, &mut history, &mut general)?;
    for (log, row, fate) in tidied.fates {
        logs[log].tally.add(fate, row);
    }
    visits::mark(&mut history.scans, &calendar.open, &tidied.known);

    let mut all_notes = Vec::new();
    for ((events, mut notes), summary) in logs.iter().zip(notes).zip(&summaries) {
        note_classes(summary, &mut notes);
        line.into_iter()
            .for_each(|line| note_waits(events, line, &roster, &calendar, &mut notes));
        let own = notes.all.into_iter().chain(events.tally.notes());
        all_notes.extend(own.map(|note| match logs.len() {
            1 => note,
            _ => format!("{}: {note}", events.log.label),
        }));
    }
    all_notes.extend(general.all);
    Ok(Reading {
        history,
        stations: roster.stations,
        logs: summaries,
        notes: all_notes,
        doubts: calendar.doubts,
        outline,
    })
}
