//! One station's stops, from any two of its availability, its time between stops and their length,
//! and from a row for each kind.

use super::record::Record;
use super::values::Values;
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::table::Column;
use crate::files::tables::Notes;
use crate::files::tables::cells::Cell;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::line::Key;
use crate::line::quantity::Quantity;

impl Record {
    fn availability(&self) -> Option<f64> {
        self.values.get(&Of(Key::Availability))?.share().ok()
    }

    /// Takes out what describes a stop, as a record of its own. `None` for a row with no stop.
    pub fn take_stop(&mut self, reason: &str) -> Option<Self> {
        let mut stop = Self::new(reason, self.at);
        (stop.values, self.values) = std::mem::take(&mut self.values)
            .into_iter()
            .partition(|(meaning, _)| meaning.is_of_stop());
        stop.texts
            .extend(self.texts.remove_entry(&Meaning::Lengths));
        if stop.values.is_empty() {
            return None;
        }
        stop.texts.extend(self.texts.remove_entry(&Of(Key::Crew)));
        Some(stop)
    }

    /// As `settle_stops`, for a record that is one kind of stop.
    pub fn settle_as_stop(
        &mut self,
        repair: Option<Quantity>,
        columns: Chosen,
        notes: &mut Notes,
    ) -> Asked<bool> {
        if self.texts.contains_key(&Meaning::Lengths) {
            self.values
                .retain(|meaning, _| !matches!(meaning, Of(Key::Mttr | Key::RepairScv)));
            return Ok(false);
        }
        let is_used = self.settle_stops(repair, columns, notes)?;
        if let Some((up, &mttr)) = self.availability().zip(self.values.get(&Of(Key::Mttr))) {
            self.values.remove(&Of(Key::Availability));
            self.values
                .insert(Of(Key::Mtbf), mttr.map(|mttr| mttr * up / (1.0 - up)));
        }
        Ok(is_used)
    }

    /// `repair` is the user's time for stations that give none. Says whether it was used.
    pub fn settle_stops(
        &mut self,
        repair: Option<Quantity>,
        columns: Chosen,
        notes: &mut Notes,
    ) -> Asked<bool> {
        // Sheets fill the cells of a station that never fails with zeros.
        let size = |key| self.values.get(&Of(key)).map(|it| it.size());
        let never_fails =
            size(Key::Mtbf) == Some(0.0) || size(Key::Mtbf).is_none() && size(Key::Mttr).is_some();
        if never_fails
            && size(Key::Mttr).is_none_or(|it| it == 0.0)
            && self.availability().is_none_or(|it| it == 1.0)
        {
            self.values
                .retain(|meaning, _| !meaning.is_of_stop() || *meaning == Meaning::Every);
            notes.add("a station whose MTBF and MTTR are 0 is taken never to fail");
        }
        let up = self.availability();
        let mtbf = self.values.get(&Of(Key::Mtbf)).copied();
        let mttr = self.values.get(&Of(Key::Mttr)).copied();
        let mut is_used = false;
        match (up, mtbf, mttr) {
            (Some(1.0), None, None) => drop(self.values.remove(&Of(Key::Availability))),
            (Some(up), Some(mtbf), None) if 0.0 < up && up < 1.0 => {
                self.values
                    .insert(Of(Key::Mttr), mtbf.map(|mtbf| mtbf * (1.0 - up) / up));
                self.values.remove(&Of(Key::Availability));
            }
            (Some(_), _, None) | (_, Some(_), None) => {
                let Some(repair) = repair else {
                    let meanings = [Of(Key::Availability), Meaning::Downtime, Of(Key::Mtbf)];
                    let column = meanings
                        .into_iter()
                        .find_map(|meaning| columns.get(meaning));
                    let reason = "no repair time (mttr) goes with this, and the length of a stop \
                        decides how much buffer it needs; how long is one?";
                    return Err(self.ask(column, reason).offer(
                        "--mttr 10min",
                        "with the usual length, or add an `MTTR (min)` column",
                    ));
                };
                self.values.insert(Of(Key::Mttr), repair);
                is_used = true;
            }
            _ => {}
        }
        self.prefer(Of(Key::Mtbf), &[Of(Key::Availability)], notes);
        Ok(is_used)
    }
}

/// A cell of measured lengths, as a line file lists them.
pub fn lengths(values: &mut Values, cell: Cell, column: &Column) -> Asked<String> {
    let each = cell
        .text
        .split(';')
        .map(str::trim)
        .filter(|text| !text.is_empty())
        .map(|text| {
            Ok(match values.time(Cell { text, ..cell }, column, None)? {
                Quantity::Seconds(seconds) => format!("\"{seconds} s\""),
                other => other.size().to_string(),
            })
        });
    Ok(format!("[{}]", each.collect::<Asked<Vec<_>>>()?.join(", ")))
}

/// One station from a row for each of its stops, each with its reason. The rest must agree.
pub fn gathered(rows: Vec<(&str, Record)>) -> Asked<Record> {
    let mut station = Record::new(&rows[0].1.name, rows[0].1.at);
    for (reason, mut row) in rows {
        let crew = row.texts.get(&Of(Key::Crew)).cloned();
        let mut stop = row.take_stop(reason);
        // A crew's size goes with the crew that its own row names.
        if let Some(stop) = stop.as_mut().filter(|_| crew.is_some()) {
            stop.values
                .extend(row.values.remove_entry(&Meaning::CrewSize));
        }
        station.stops.extend(stop);
        let values = row
            .values
            .iter()
            .find(|&(&key, value)| station.values.entry(key).or_insert(*value) != value);
        let texts = row
            .texts
            .iter()
            .find(|&(&key, text)| station.texts.entry(key).or_insert(text.clone()) != text);
        if let Some(key) = values.map(|(key, _)| key).or(texts.map(|(key, _)| key)) {
            let reason = format!(
                "the rows of this station's stops differ in {}; make them agree, or give it once",
                key.name()
            );
            return Err(row.ask(None, reason));
        }
        station.law = station.law.or(row.law);
        if station.samples.is_empty() {
            station.samples = row.samples;
        }
    }
    Ok(station)
}
