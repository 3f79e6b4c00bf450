//! The visits of logs of parts, on a clock that runs only while the line does.

use std::collections::{HashMap, HashSet};

use super::days::Days;
use super::events::{EVERYONE, Events};
use super::stoppages::Known;
use crate::files::log::rows::Label;
use crate::files::log::rows::Roster;
use crate::files::log::tally::Fate;
use crate::files::log::time::{Spans, tick_of};
use crate::files::tables::words::identity;
use crate::fit::History;
use crate::fit::{Logged, Scans, Visit};
use crate::line::limits::PRODUCTS;
use crate::report::fit::LogKind;

/// What two times since 1970 may differ by as floats.
const ROUNDING: f64 = 1e-4;

/// In place of a product's number, until the part's other visits give one.
const UNNAMED: u16 = u16::MAX;

/// The number of each label's product. Names past the limit get none.
fn number_products(labels: &[Label], products: &mut Vec<String>) -> Vec<u16> {
    let mut known = HashMap::<_, _>::from_iter(products.iter().map(|it| identity(it)).zip(0..));
    let number = |label: &Label| match known.get(&identity(&label.product)) {
        Some(&number) => number,
        None if label.product.is_empty() || products.len() as u64 > PRODUCTS.most => UNNAMED,
        None => {
            products.push(label.product.clone());
            *known
                .entry(identity(&label.product))
                .or_insert(products.len() as u16 - 1)
        }
    };
    labels.iter().map(number).collect()
}

/// A part is of the first product that its visits name, or else of the first of all. Those that no
/// part is of go.
fn settle_products(visits: &mut [Visit], products: &mut Vec<String>) {
    let mut is_made = vec![false; products.len().max(1)];
    for part in visits.chunk_by_mut(|a, b| a.part == b.part) {
        let product = part
            .iter()
            .map(|it| it.product)
            .find(|&it| it != UNNAMED)
            .unwrap_or(0);
        part.iter_mut().for_each(|it| it.product = product);
        is_made[usize::from(product)] = true;
    }
    let numbers = Vec::from_iter(
        (0..is_made.len()).map(|at| is_made[..at].iter().filter(|it| **it).count() as u16),
    );
    visits
        .iter_mut()
        .for_each(|it| it.product = numbers[usize::from(it.product)]);
    let mut each = is_made.into_iter();
    products.retain(|_| each.next() == Some(true));
}

/// Takes the spells out of the logs of parts, and gives the history their visits and products.
pub fn add(logs: &mut [Events], open: &Spans, roster: &Roster, days: &Days, history: &mut History) {
    let scans = &mut history.scans;
    let has_several = logs
        .iter()
        .filter(|events| events.kind == LogKind::Parts)
        .count()
        > 1;
    let mut earlier_logs = HashSet::new();
    for events in logs
        .iter_mut()
        .filter(|events| events.kind == LogKind::Parts)
    {
        let mut spells = std::mem::take(&mut events.spells);
        scans.tick = scans.tick.max(tick_of(
            spells.iter().flat_map(|spell| [spell.start, spell.end]),
        ));
        spells.retain(|spell| spell.name != EVERYONE);
        spells.sort_unstable_by(|a, b| {
            a.part
                .cmp(&b.part)
                .then(a.start.total_cmp(&b.start))
                .then((a.name, a.row).cmp(&(b.name, b.row)))
        });
        scans.visits.reserve_exact(spells.len());
        let products = number_products(&events.labels, &mut history.products);
        let mut last = None;
        for spell in spells {
            let station = roster.machines[spell.name as usize];
            let key = (spell.part, station, spell.start.to_bits());
            let [start, end] = [spell.start, spell.end].map(|time| open.position(time));
            if last.replace(key) == Some(key) || (has_several && !earlier_logs.insert(key)) {
                events.tally.add(Fate::Repeated, spell.row);
                continue;
            }
            if start == end && !open.holds(spell.start) {
                events.tally.add(Fate::Unscheduled, spell.row);
                continue;
            }
            let is_cut = end - start + ROUNDING < spell.length();
            if is_cut {
                events.tally.add(Fate::Cut, spell.row);
            }
            scans.visits.push(Visit {
                part: spell.part,
                start,
                end,
                pieces: spell.quantity,
                station: station as u16,
                product: products[spell.label as usize],
                day: days.at(spell.end - ROUNDING),
                is_cut,
                logged: Logged::Nothing,
            });
        }
    }
    let order = |a: &Visit, b: &Visit| {
        a.part
            .cmp(&b.part)
            .then(a.start.total_cmp(&b.start))
            .then(a.end.total_cmp(&b.end))
    };
    scans
        .visits
        .sort_unstable_by(|a, b| order(a, b).then(a.station.cmp(&b.station)));
    settle_products(&mut scans.visits, &mut history.products);
}

/// Marks each visit with what the logs of stops and states say of its time.
pub fn mark(scans: &mut Scans, open: &Spans, known: &[Known]) {
    let running = |spans: &Spans| -> Spans {
        spans
            .iter()
            .map(|span| open.position(span.start)..open.position(span.end))
            .collect()
    };
    let on_running_clock = |known: &Known| Known {
        stopped: running(&known.stopped),
        covered: running(&known.covered),
    };
    let known: Vec<Known> = known.iter().map(on_running_clock).collect();
    for visit in &mut scans.visits {
        let Known { stopped, covered } = &known[usize::from(visit.station)];
        if stopped.within(visit.start..visit.end) > ROUNDING {
            visit.logged = Logged::Stop;
        } else if covered.holds(visit.start) {
            visit.logged = Logged::NoStop;
        }
    }
}
