//! One station's stops, from any two of its availability, its time between stops and their length.

use super::record::Record;
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::question::{Asked, Notes};
use crate::files::sheet::words::Meaning::{self, Of};
use crate::line::Key;
use crate::line::quantity::Quantity;

impl Record {
    fn availability(&self) -> Option<f64> {
        self.values.get(&Of(Key::Availability))?.share().ok()
    }

    /// `repair` is the user's time for stations that give none. Says whether it was used.
    pub fn settle_stops(
        &mut self,
        repair: Option<Quantity>,
        columns: Chosen,
        notes: &mut Notes,
    ) -> Asked<bool> {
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
