//! The guesses in a log's rows: what its reasons mean, and what its dropped rows would have said.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::events::Events;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::rows::Label;
use crate::files::log::tally::{Fate, ROWS};
use crate::files::log::words::{Class, Sureness, Verdict};
use crate::files::tables::question::{flag, listed};
use crate::files::tables::words::identity;
use crate::files::tables::{Doubt, Notes, confirming};
use crate::line::text::excerpt;
use crate::line::{Key, Named};
use crate::ordering::Order;
use crate::report::fit::LogKind;
use crate::report::numbers::short_percent;

/// The shares of the lost time that make a doubt of one unknown reason, and of all the lesser ones.
const MUCH: f64 = 0.2;
const MUCH_TOGETHER: f64 = 0.4;
/// So many rows may be dropped, or this share, and one more for each machine that the log's ends cut off.
const FEW: u64 = 2;
const FEW_SHARE: f64 = 0.02;
const OUTSIDE_SHARE: f64 = 0.1;
/// New reasons that get a doubt each.
const MOST_NEW: usize = 20;
/// What befalls rows that may have been meant for the line.
const LOSSES: [Fate; 9] = [
    Fate::NoMachine,
    Fate::NoTime,
    Fate::NoPart,
    Fate::NoState,
    Fate::OtherEvent,
    Fate::NoEnd,
    Fate::NoStart,
    Fate::Overtaken,
    Fate::Disagreeing,
];

fn class_flag(text: &str, class: Class) -> String {
    flag("class", &format!("{text}={}", class.name()))
}

fn of_text(text: &str, class: Class, why: &str) -> Doubt {
    let doubt = Doubt::new(
        text,
        format!("`{}` is classed as {}, {why}", excerpt(text), class.name()),
        class_flag(text, class),
    );
    let others = [
        (Class::Stop, "if the machine cannot work"),
        (Class::Waiting, "if it waits for parts or room"),
        (Class::Unscheduled, "if it is not meant to run"),
        (Class::Running, "if it works"),
    ];
    others
        .iter()
        .filter(|it| it.0 != class)
        .fold(doubt, |doubt, &(other, effect)| {
            doubt.or(class_flag(text, other), effect)
        })
        .on(Some(Key::Mtbf))
}

fn doubt_unknown_reasons(events: &Events, notes: &mut Notes) {
    let mut by_label = vec![0.0; events.labels.len()];
    events
        .of_class(Class::Stop)
        .for_each(|stop| by_label[stop.label as usize] += stop.length());
    let lost: f64 = by_label.iter().sum();
    let mut unknown: BTreeMap<&str, f64> = BTreeMap::new();
    for (label, seconds) in events
        .labels
        .iter()
        .zip(by_label)
        .filter(|it| it.1 > 0.0 && it.0.is_a_stop_by_default())
    {
        *unknown.entry(label.name(Class::Stop)).or_default() += seconds / lost;
    }
    let mut unknown = Vec::from_iter(unknown);
    unknown.order_by(|a, b| b.1.total_cmp(&a.1));
    let (large, lesser) = unknown.split_at(unknown.partition_point(|it| it.1 >= MUCH));
    for (text, share) in large {
        notes.doubt(of_text(
            text,
            Class::Stop,
            &format!(
                "for want of a known word, and holds {} of the lost time",
                whole_percent(*share)
            ),
        ));
    }
    let together: f64 = lesser.iter().map(|it| it.1).sum();
    let column = events
        .log
        .columns
        .get(Role::Reason)
        .or(events.log.columns.get(Role::State));
    if let Some(column) = column.filter(|_| together >= MUCH_TOGETHER) {
        let text = format!(
            "reasons with no known word are classed as stops, and hold {} of the lost time: {}",
            whole_percent(together),
            listed(lesser.iter().map(|it| it.0))
        );
        let doubt =
            Doubt::new(&column.handle, text, confirming(&column.handle)).on(Some(Key::Mtbf));
        notes.doubt(doubt.or(
            class_flag(lesser[0].0, Class::Waiting),
            "with the right class, and the same for any other",
        ));
    }
}

fn whole_percent(share: f64) -> String {
    short_percent((100.0 * share).round() / 100.0)
}

/// Among stops, a column of several codes may well mark some rows as running.
fn doubt_codes(events: &Events, notes: &mut Notes) {
    let is_unread = |label: &&Label| label.state.is_code() && label.state.verdict.is_none();
    let codes = BTreeSet::from_iter(
        events
            .labels
            .iter()
            .filter(is_unread)
            .map(|it| it.state.text.as_str()),
    );
    if let Some(column) = events
        .log
        .columns
        .get(Role::State)
        .filter(|_| codes.len() > 1)
    {
        let text = format!(
            "nothing gives the meaning of {} under {}, \
             so their rows are classed by their reasons alone",
            listed(codes.iter().copied()),
            column.name()
        );
        let flags = Vec::from_iter(
            codes
                .iter()
                .take(MOST_NEW)
                .map(|code| flag("class", &format!("{code}=CLASS"))),
        );
        notes.doubt(
            Doubt::new(&column.handle, text, confirming(&column.handle)).or(
                flags.join(" "),
                "with stop, running, waiting or unscheduled for each CLASS",
            ),
        );
    }
}

/// Gives a flag for each text that decides a row's class, unless that flag would change another row's.
fn spell_out_classes(events: &Events, hints: &LogHints, notes: &mut Notes) {
    let used = HashSet::<_>::from_iter(events.spells.iter().map(|it| it.label as usize));
    let labels = || {
        (0..events.labels.len())
            .filter(|at| used.contains(at))
            .map(|at| (&events.labels[at], events.classes[at]))
    };
    let deciding = || {
        labels()
            .map(|(label, class)| (label.name(class), class))
            .filter(|it| !it.0.is_empty())
    };
    let told = BTreeMap::from_iter(deciding().map(|(text, class)| (identity(text), (text, class))));
    let mut unsafe_to_tell = HashSet::new();
    for (label, class) in labels() {
        let verdict = |text: &str| {
            told.get(&identity(text)).map(|it| Verdict {
                class: it.1,
                sureness: Sureness::Told,
            })
        };
        let retold = label.with_verdicts(verdict);
        let reread = if events.kind == LogKind::States {
            retold.class_among_states()
        } else {
            Some(retold.class_among_stops())
        };
        if reread != Some(class) || retold.name(class) != label.name(class) {
            unsafe_to_tell.extend(label.cells().map(|it| identity(&it.text)));
        }
    }
    let mut new = 0;
    for (own, &(text, class)) in &told {
        let is_safe = !unsafe_to_tell.contains(own);
        notes.spell_out(if is_safe {
            class_flag(text, class)
        } else {
            confirming(text)
        });
        let is_known = || {
            hints
                .verdict_on(text)
                .is_some_and(|it| it.sureness == Sureness::Told)
                || hints.trust.confirms(text)
        };
        if hints.trust.is_saved() && new < MOST_NEW && !is_known() {
            new += 1;
            notes.doubt(of_text(text, class, "and is not in the saved reading"));
        }
    }
}

/// A stop between two shifts is lost to the fit, and so is a visit.
pub fn doubt_unscheduled(events: &Events, notes: &mut Notes) {
    let few = FEW.max((OUTSIDE_SHARE * events.rows as f64) as u64);
    if let Some(text) = events
        .tally
        .beyond(&[Fate::Unscheduled], few)
        .pop()
        .filter(|_| events.kind != LogKind::States)
    {
        notes.doubt(
            Doubt::new("running time", text, confirming("running time"))
                .or(flag("shifts", "24/7"), "with the line's own shifts"),
        );
    }
}

/// `kept` is the share of the logs' time that `--from` and `--to` leave.
pub fn doubt_hours(hints: &LogHints, kept: f64, notes: &mut Notes) {
    if let Some(hours) = hints
        .hours
        .filter(|_| kept < 1.0 - FEW_SHARE && hints.test_last.is_none())
    {
        let text = format!(
            "--hours {hours} is taken for the running time \
             of the days that are kept, and not of the whole log"
        );
        let doubt = Doubt::new("hours", text, confirming("hours")).on(Some(Key::Mtbf));
        notes.doubt(doubt.or(
            flag("hours", &format!("{:.0}", (hours * kept).max(1.0))),
            "with the hours of those days",
        ));
    }
}

/// `machines` counts those of all the logs.
pub fn doubt_rows(events: &Events, machines: usize, hints: &LogHints, notes: &mut Notes) {
    if events.kind != LogKind::Parts {
        doubt_unknown_reasons(events, notes);
        spell_out_classes(events, hints, notes);
    }
    if events.kind == LogKind::Stops {
        doubt_codes(events, notes);
    }
    let few = (FEW + machines as u64).max((FEW_SHARE * events.rows as f64) as u64);
    let lost = events.tally.beyond(&LOSSES, few);
    if !lost.is_empty() {
        notes.doubt(Doubt::new(ROWS, lost.join(", and "), confirming(ROWS)));
    }
}
