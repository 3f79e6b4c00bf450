//! One station from rows or columns that say overlapping things.

use std::mem::discriminant;

use super::mistake::Mistake;
use super::reader::Reader;
use super::record::Record;
use super::vocabulary::Meaning::{self, Of};
use crate::line::Key;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;

/// A station of identical machines, from a record for each. An empty cell takes the value of the
/// others.
pub fn pool(mut machines: Vec<Record>, reader: &mut Reader) -> Result<Record, Mistake> {
    if machines.len() == 1 {
        return Ok(machines.remove(0));
    }
    let mut station = machines[0].clone();
    let name = excerpt(&station.name);
    let count = |machine: &Record| {
        machine
            .values
            .get(&Of(Key::Machines))
            .map_or(1.0, |count| count.size())
    };
    let keys: std::collections::BTreeSet<Meaning> = machines
        .iter()
        .flat_map(|machine| machine.values.keys().copied())
        .collect();
    for key in keys.into_iter().filter(|&key| key != Of(Key::Machines)) {
        let given: Vec<(&Record, Quantity)> = machines
            .iter()
            .filter_map(|machine| Some((machine, *machine.values.get(&key)?)))
            .collect();
        let first = given[0].1;
        station.values.insert(key, first);
        if given.len() < machines.len() && key.can_be_averaged() {
            reader.note(format!(
                "some machines of {name} give no {}, and take that of the others",
                key.name()
            ));
        }
        let Some((other, _)) = given.iter().find(|(_, value)| *value != first) else {
            continue;
        };
        let is_poolable =
            |value: Quantity| discriminant(&value) == discriminant(&first) && value.size() >= 0.0;
        if !key.can_be_averaged() || !given.iter().all(|(_, value)| is_poolable(*value)) {
            let reason = format!(
                "this station's machines differ in {}, which cannot be averaged; make them agree",
                key.name()
            );
            return Err(Mistake {
                at: Some(other.at),
                about: name,
                reason,
            });
        }
        // The mean of the rates keeps the station's capacity.
        let bend = |value: f64| {
            if key == Of(Key::Mean) {
                value.recip()
            } else {
                value
            }
        };
        let sum: f64 = given
            .iter()
            .map(|(machine, value)| count(machine) * bend(value.size()))
            .sum();
        let mean = bend(sum / given.iter().map(|(machine, _)| count(machine)).sum::<f64>());
        station.values.insert(key, first.map(|_| mean));
        reader.note(format!(
            "the machines of {name} differ in {}; they are modelled as identical, at their average",
            key.name()
        ));
    }
    // Three rows that each say 3 describe three machines, and not nine.
    let rows = machines.len() as f64;
    let total = if machines.iter().all(|machine| count(machine) == rows) {
        rows
    } else {
        machines.iter().map(count).sum()
    };
    station
        .values
        .insert(Of(Key::Machines), Quantity::Bare(total));
    Ok(station)
}

/// Keeps one way of saying each thing.
pub fn reconcile(record: &mut Record, reader: &mut Reader) {
    let values = &mut record.values;
    if let (Some(&mtbf), Some(Ok(up)), None) = (
        values.get(&Of(Key::Mtbf)),
        values.get(&Of(Key::Availability)).map(|up| up.share()),
        values.get(&Of(Key::Mttr)),
    ) && 0.0 < up
        && up < 1.0
    {
        values.insert(Of(Key::Mttr), mtbf.map(|mtbf| mtbf * (1.0 - up) / up));
        values.remove(&Of(Key::Availability));
    }
    for (kept, rivals) in [
        (
            Meaning::Likeliest,
            &[
                Of(Key::Mean),
                Of(Key::Rate),
                Of(Key::Scv),
                Of(Key::Cv),
                Of(Key::Sd),
            ][..],
        ),
        (Of(Key::Mean), &[Of(Key::Rate)]),
        (Of(Key::Sd), &[Of(Key::Scv), Of(Key::Cv)]),
        (Of(Key::Scv), &[Of(Key::Cv)]),
        (Of(Key::Mtbf), &[Of(Key::Availability)]),
    ] {
        for rival in rivals {
            if values.contains_key(&kept) && values.remove(rival).is_some() {
                reader.note(format!(
                    "where a row gives both {0} and {1}, {0} is used",
                    kept.name(),
                    rival.name()
                ));
            }
        }
    }
    // Two families go by the names of special cases.
    let scv = match record.words.get(&Key::Distribution).map(String::as_str) {
        Some("exponential" | "exp") => Some(1.0),
        Some("constant" | "fixed" | "deterministic") => Some(0.0),
        Some("triangular") if values.contains_key(&Meaning::Likeliest) => None,
        _ => return,
    };
    record.words.remove(&Key::Distribution);
    if !values.keys().any(|key| key.is_spread()) {
        values.extend(scv.map(|scv| (Of(Key::Scv), Quantity::Bare(scv))));
    }
}
