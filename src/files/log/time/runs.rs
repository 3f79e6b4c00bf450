//! Several runs of a simulation in one log, each from the same start.

use std::collections::BTreeMap;

use super::spans::Interval;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::rows::{Entries, LogEntry};
use crate::files::log::table::Log;
use crate::files::log::tally::Fate;
use crate::files::tables::Notes;
use crate::files::tables::question::{Asked, flag, listed};
use crate::files::tables::words::identity;
use crate::line::text::excerpt;

const ALL: &str = "all";
/// Runs whose lengths add up to this many times the log's own are laid over each other.
const OVERLAID: f64 = 1.3;

/// Keeps the run that is wanted, or puts each after the last. Stamps must count from one origin.
pub fn separate(
    log: &Log,
    entries: &mut Entries,
    hints: &LogHints,
    notes: &mut Notes,
) -> Asked<()> {
    let Some(column) = log.columns.get(Role::Run) else {
        return Ok(());
    };
    let Entries {
        all, names, tally, ..
    } = entries;
    let run = |entry: &LogEntry| names[entry.name as usize].run.as_str();
    let mut spans: BTreeMap<&str, Interval> = BTreeMap::new();
    for entry in all.iter() {
        for time in [entry.start, entry.end]
            .into_iter()
            .flatten()
            .map(|it| it.seconds)
        {
            let span = spans.entry(run(entry)).or_insert(time..time);
            *span = span.start.min(time)..span.end.max(time);
        }
    }
    let first = spans.values().map(|it| it.start).fold(f64::MAX, f64::min);
    let last = spans.values().map(|it| it.end).fold(f64::MIN, f64::max);
    let are_overlaid =
        spans.values().map(|it| it.end - it.start).sum::<f64>() > OVERLAID * (last - first);
    let ask = |reason: String| {
        let ask = column
            .ask(reason)
            .offer(flag("run", ALL), "to take one after another");
        let one = spans.keys().next().map(|one| flag("run", one));
        one.into_iter()
            .fold(ask, |ask, one| ask.offer(one, "for that one alone"))
            .offer(column.flag("ignore"), "if they are no runs")
    };
    match hints.run.as_deref() {
        Some(wanted) if spans.keys().any(|it| identity(it) == identity(wanted)) => {
            all.retain(|entry| {
                let is_wanted = identity(run(entry)) == identity(wanted);
                if !is_wanted {
                    tally.add(Fate::OtherRun, entry.row);
                }
                is_wanted
            })
        }
        Some(wanted) if !wanted.eq_ignore_ascii_case(ALL) => {
            return Err(ask(format!(
                "--run names `{}`, and the runs are {}",
                excerpt(wanted),
                listed(spans.keys().copied())
            )));
        }
        _ if spans.len() < 2 || !are_overlaid => {}
        None => {
            return Err(ask(format!(
                "the log holds {} runs over the same time, {}; which is wanted?",
                spans.len(),
                listed(spans.keys().copied())
            )));
        }
        Some(_) => {
            let (mut delays, mut reached) = (BTreeMap::new(), first);
            for (number, (&name, span)) in (0_u64..).zip(&spans) {
                delays.insert(name, (number, reached - span.start));
                reached += span.end - span.start;
            }
            for entry in all.iter_mut() {
                let (number, delay) = delays.get(run(entry)).copied().unwrap_or_default();
                // Each run numbers its parts afresh.
                entry.part = entry.part.wrapping_add(number);
                [&mut entry.start, &mut entry.end]
                    .into_iter()
                    .flatten()
                    .for_each(|it| it.seconds += delay);
            }
            notes.add(format!(
                "the {} runs are taken one after another, each from an empty line",
                spans.len()
            ));
        }
    }
    Ok(())
}
