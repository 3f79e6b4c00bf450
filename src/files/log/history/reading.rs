//! From the files of some logs to their events.

use std::collections::HashSet;
use std::path::PathBuf;

use super::events::{Events, Rows};
use super::mistyped;
use crate::cancel::Cancel;
use crate::files::disk;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::refusal::Refusal;
use crate::files::log::rows::{Entries, Owner, Roster};
use crate::files::log::table::{Log, check_columns, doubt_guesses};
use crate::files::log::time::separate;
use crate::files::log::time::{Clock, Dating, settle_dates};
use crate::files::tables::question::flag;
use crate::files::tables::question::{Question, listed};
use crate::files::tables::words::identity;
use crate::files::tables::{Notes, Trust};
use crate::line::text::excerpt;
use crate::line::{Line, Named};
use crate::report::fit::LogKind;

/// A text that stands in more rows than this names no one part.
const MOST_VISITS: usize = 50;

/// Logs whose rows are read, classed and on one clock.
#[derive(Clone)]
pub struct Logs {
    pub(super) all: Vec<Events>,
    pub(super) clock: Clock,
    pub(super) roster: Roster,
    /// Of each log, and then those of them all.
    pub(super) notes: Vec<Notes>,
    pub(super) general: Notes,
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
        let sole = sole.and_then(|sole| check_columns(&log.columns, hints).map(|()| sole));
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
        log.notes.all.iter().for_each(|note| notes.add(note));
        notes
            .confidence
            .add(std::mem::take(&mut log.notes.confidence), None);
        doubt_guesses(&log.columns, !self.roster.sizes.is_empty(), hints, notes);
        let names = entries.names.iter().map(|name| &name.machine);
        let reasons = entries
            .labels
            .iter()
            .flat_map(|label| label.cells().map(|said| &said.text));
        self.texts
            .extend(names.chain(reasons).map(|text| identity(text)));
        let mut settle = || {
            entries.finish(&log, hints)?;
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
            let dating = settle_dates(&log, &mut entries, hints, self.has_company, notes)?;
            separate(&log, &mut entries, hints, notes)?;
            Ok((owners, dating))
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
            .filter(|text| {
                !self.texts.contains(&identity(text))
                    && !text.contains('*')
                    && !hints.trust.is_saved()
            })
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

/// `first` holds the first file's bytes, if they have been read. `watch` sees each log's label, and
/// the share of all the logs that is read.
pub fn read(
    paths: &[PathBuf],
    mut first: Option<Vec<u8>>,
    line: Option<&Line>,
    hints: &LogHints,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&str, f64),
) -> Result<Logs, Refusal> {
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
            if *is_unused && index + 1 == paths.len() && hints.trust.is_saved() {
                // What a saved reading leaves out need not be there.
                general
                    .confidence
                    .doubts
                    .extend((hint.role != Role::Ignore).then(|| Trust::of_missing(&hint.header)));
            } else if *is_unused && index + 1 == paths.len() {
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
        let columns = &logs[0].log.columns;
        let part = columns
            .free()
            .filter(|it| {
                it.is_a_label()
                    && it.values.len() > 2
                    && (2..MOST_VISITS).contains(&it.filled.div_ceil(it.values.len()))
            })
            .max_by_key(|it| it.values.len());
        let ask = Question::anywhere(format!(
            "a log of {} gives no cycle times, so it needs a line; name the line file first, as in \
             `slackline fit line.toml {}`",
            logs[0].kind.name(),
            excerpt(&logs[0].log.label)
        ));
        let flags = part.map_or(flag("column", "part=HEADER"), |it| it.flag("part"));
        return Err(logs[0]
            .log
            .refuse(ask.offer(flags, "if the rows are visits of those parts")));
    }
    if hints.hours.is_some() && logs.iter().all(|events| events.kind != LogKind::Stops) {
        general.add("--hours is not needed, since the log itself shows the running time");
    }
    let roster = reader.roster;
    for events in &mut logs {
        mistyped::check(events, &roster, hints).map_err(|question| events.log.refuse(question))?;
    }
    Ok(Logs {
        all: logs,
        clock,
        roster,
        notes,
        general,
    })
}
