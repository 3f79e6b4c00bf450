//! Logs that give a visit or a stop two rows: one as it begins, and one as it ends. Some
//! give a visit only one.

use std::collections::HashMap;

use super::spells::Spell;
use crate::files::log::hints::{LogHints, Scan};
use crate::files::log::rows::Entries;
use crate::files::log::rows::Label;
use crate::files::log::table::Column;
use crate::files::log::tally::Fate;
use crate::files::log::words::Edge;
use crate::files::tables::Notes;
use crate::files::tables::question::{Asked, flag, listed};
use crate::line::text::excerpt;

/// So many visits, and this share of them, must start with the same text for it to mark a start.
const LEAST_SHOWING: usize = 5;
const NEARLY_ALL: f64 = 0.9;
const MOST_OFFERED: usize = 8;

/// `subject` says which rows belong together. A stop that is raised again goes on, but a part that
/// is scanned in again has begun again.
pub fn paired<Subject: Ord>(
    mut rows: Vec<Spell>,
    entries: &mut Entries,
    keeps_first: bool,
    subject: impl Fn(&Spell) -> Subject,
) -> Vec<Spell> {
    let Entries { labels, tally, .. } = entries;
    let edge = |row: &Spell| {
        labels[row.label as usize]
            .edge
            .map(|edge| edge.min(Edge::Finish))
    };
    rows.sort_unstable_by(|a, b| {
        let by_time = a.start.total_cmp(&b.start).then(edge(a).cmp(&edge(b)));
        subject(a)
            .cmp(&subject(b))
            .then(by_time)
            .then(a.row.cmp(&b.row))
    });
    let mut pairs = Vec::with_capacity(rows.len() / 2);
    for rows in rows.chunk_by(|a, b| subject(a) == subject(b)) {
        let mut open: Option<Spell> = None;
        for same in rows.chunk_by(|a, b| a.start == b.start) {
            // What is open ends before the next begins, within one tick of the clock.
            let mut same: Vec<&[Spell]> = same.chunk_by(|a, b| edge(a) == edge(b)).collect();
            if open.is_some() {
                same.reverse();
            }
            for repeats in same {
                let row = repeats[0];
                repeats[1..]
                    .iter()
                    .for_each(|repeat| tally.add(Fate::Repeated, repeat.row));
                match (edge(&row), open) {
                    (None, _) if labels[row.label as usize].is_a_notice => {
                        tally.add(Fate::Notice, row.row)
                    }
                    (None, _) => tally.add(Fate::OtherEvent, row.row),
                    (Some(Edge::Begin), Some(_)) if keeps_first => {
                        tally.add(Fate::Overlapping, row.row)
                    }
                    (Some(Edge::Begin), _) => {
                        let earlier = open.replace(row);
                        earlier
                            .into_iter()
                            .for_each(|earlier| tally.add(Fate::NoEnd, earlier.row));
                    }
                    (Some(_), None) => tally.add(Fate::NoStart, row.row),
                    (Some(_), Some(begun)) => {
                        open = None;
                        pairs.push(Spell {
                            end: row.start,
                            is_open: false,
                            quantity: if begun.quantity > 0.0 {
                                begun.quantity
                            } else {
                                row.quantity
                            },
                            ..begun
                        });
                    }
                }
            }
        }
        open.into_iter()
            .for_each(|begun| tally.add(Fate::NoEnd, begun.row));
    }
    pairs
}

/// Gives the two texts of an event their meanings by which comes first, where no word does.
pub fn settle_edges(
    column: &Column,
    rows: &[Spell],
    labels: &mut [Label],
    hints: &LogHints,
    notes: &mut Notes,
) -> Asked<()> {
    let has = |edges: &[Edge]| {
        labels
            .iter()
            .any(|it| it.edge.is_some_and(|edge| edges.contains(&edge)))
    };
    if has(&[Edge::Begin]) && has(&[Edge::Finish, Edge::Halt]) {
        return Ok(());
    }
    let event = |row: &Spell| labels[row.label as usize].event.as_str();
    let mut firsts: HashMap<(u32, u64), &Spell> = HashMap::new();
    for row in rows {
        let first = firsts.entry((row.name, row.part)).or_insert(row);
        if row.start < first.start {
            *first = row;
        }
    }
    let texts = Vec::from_iter(
        column
            .values
            .iter()
            .take(MOST_OFFERED)
            .map(|(text, _)| text.as_str()),
    );
    let leads = |text: &str| {
        firsts.values().filter(|row| event(row) == text).count() as f64
            >= NEARLY_ALL * firsts.len() as f64
    };
    let (start, end) = match texts[..] {
        _ if firsts.len() < LEAST_SHOWING || !hints.event.is_empty() => None,
        [one, other] if leads(one) => Some((one, other)),
        [one, other] if leads(other) => Some((other, one)),
        _ => None,
    }
    .ok_or_else(|| {
        let flags = Vec::from_iter(
            texts
                .iter()
                .map(|text| flag("event", &format!("{text}=EDGE"))),
        );
        let ask = column.ask(format!(
            "nothing says which of {} marks a start, and which an end",
            listed(texts.iter().copied())
        ));
        ask.offer(flags.join(" "), "with start, end or ignore for each EDGE")
    })?;
    notes.add(format!(
        "`{}` is read as a start and `{}` as an end, since they come in that order",
        excerpt(start),
        excerpt(end)
    ));
    for (text, word, edge) in [(start, "start", Edge::Begin), (end, "end", Edge::Finish)] {
        notes.spell_out(flag("event", &format!("{text}={word}")));
        labels
            .iter_mut()
            .filter(|it| it.event == text)
            .for_each(|it| it.edge = Some(edge));
    }
    Ok(())
}

/// A visit starts once its machine has finished the part before, and its part the station before. It
/// ends no later than the next of either starts.
pub fn from_one_scan(rows: &mut [Spell], scan: Scan) {
    let direction = if scan == Scan::End { 1.0 } else { -1.0 };
    rows.sort_unstable_by(|a, b| {
        (direction * a.start)
            .total_cmp(&(direction * b.start))
            .then(a.row.cmp(&b.row))
    });
    let (mut machines, mut parts) = (HashMap::new(), HashMap::new());
    for row in rows {
        let time = direction * row.start;
        let of_part = parts.insert(row.part, time).unwrap_or(f64::MIN);
        if let Some(of_machine) = machines.insert(row.name, time) {
            let other = direction * of_part.max(of_machine);
            (row.start, row.end, row.is_open) = (row.start.min(other), row.start.max(other), false);
        }
    }
}
