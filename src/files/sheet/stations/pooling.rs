//! One station from its machines, which work side by side.

use std::mem::discriminant;

use super::record::Record;
use crate::files::tables::Notes;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::line::Key;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;

/// A station of identical machines, from a record for each. An empty cell takes the value of the
/// others.
pub fn pool(mut machines: Vec<Record>, notes: &mut Notes) -> Asked<Record> {
    if machines.len() == 1 {
        return Ok(machines.remove(0));
    }
    let mut station = machines[0].clone();
    station.samples = machines
        .iter()
        .flat_map(|machine| &machine.samples)
        .copied()
        .collect();
    station.texts = machines
        .iter()
        .rev()
        .flat_map(|machine| machine.texts.clone())
        .collect();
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
            notes.add(format!(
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
            return Err(other.ask(None, reason));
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
        notes.add(format!(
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
