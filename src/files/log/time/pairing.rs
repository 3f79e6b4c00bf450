//! Logs that give a visit or a stop two rows: one as it begins, and one as it ends.

use super::spells::Spell;
use crate::files::log::rows::Entries;
use crate::files::log::tally::Fate;
use crate::files::log::words::Edge;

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
