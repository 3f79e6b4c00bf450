//! The pallets, where a sheet gives them as a form's entries above or under its table.

use super::record::Records;
use crate::files::sheet::hints::Hints;
use crate::files::tables::Content;
use crate::files::tables::Notes;
use crate::files::tables::Span;
use crate::files::tables::cells::{Cell, Grid, Row};
use crate::files::tables::question::flag;
use crate::files::tables::words::Meaning::Of;
use crate::files::tables::words::{Heading, PALLET_COUNTS, Unit, is_listed, words};
use crate::line::Key;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;

/// Rows that are searched on each side of the table.
const MOST_ROWS: usize = 40;
const CARRIERS: &str = "pallet pallets carrier carriers";
const RETURNS: &str = "palletreturn palletreturntime emptypalletreturntime carrierreturntime";

/// A label that speaks of pallets, and the figure on its right.
struct FormEntry<'a> {
    label: Cell<'a>,
    figure: Quantity,
}

fn entries(row: Row<'_>) -> impl Iterator<Item = FormEntry<'_>> {
    row.typed()
        .zip(row.typed().skip(1))
        .filter_map(|(label, value)| {
            let is_ours = words(label.text)
                .iter()
                .any(|word| is_listed(word, CARRIERS));
            match Content::of(value) {
                Content::Figure(figure) if is_ours => Some(FormEntry { label, figure }),
                _ => None,
            }
        })
}

impl Records {
    /// What the entry was read as, if anything.
    fn take_entry(&mut self, entry: &FormEntry) -> Option<&'static str> {
        let heading = Heading::parse(entry.label.text);
        let words = words(&heading.label);
        // A bare `Pallets` may as well be a day's output.
        if words.len() > 1
            && is_listed(&words.concat(), PALLET_COUNTS)
            && !self.pallets.contains_key(&Key::CardCount)
        {
            self.pallets.insert(Key::CardCount, entry.figure);
            return Some("the pallets that go round the line");
        }

        let ride = match entry.figure {
            Quantity::Bare(time) => Quantity::Seconds(time * heading.unit.and_then(Unit::seconds)?),
            other => other,
        };
        let first = &mut self.records.first_mut()?.values;
        (is_listed(&words.concat(), RETURNS)
            && self.has_units
            && !first.contains_key(&Of(Key::Travel)))
        .then(|| {
            first.insert(Of(Key::Travel), ride);
            "the ride of an empty pallet to the first station"
        })
    }

    /// `data` are the table's own rows.
    pub fn take_pallet_form(
        &mut self,
        grid: &Grid,
        data: &[Row],
        hints: &Hints,
        notes: &mut Notes,
    ) {
        let Some((first, last)) = data.first().zip(data.last()).filter(|_| !grid.is_turned) else {
            return;
        };
        let above = grid
            .rows()
            .take_while(|row| row.index < first.index)
            .take(MOST_ROWS);
        let under = grid
            .rows()
            .skip_while(|row| row.index <= last.index)
            .take(MOST_ROWS);
        let is_wanted = |row: &Row| {
            !Span::any_holds(&hints.skipped, row.index)
                && (hints.hidden_rows || !grid.hidden_rows.holds(row.index))
        };

        for entry in above.chain(under).filter(is_wanted).flat_map(entries) {
            let (label, at) = (excerpt(entry.label.text), grid.locate(entry.label.at));
            let row = grid.row_name(at.row);
            let note = match self.take_entry(&entry) {
                Some(what) => {
                    notes
                        .all
                        .retain(|note| !note.starts_with(&format!("row {row}, ")));
                    format!(
                        "`{label}` at {at} is read as {what}; {} leaves it out",
                        flag("skip-row", &row)
                    )
                }
                None => format!(
                    "`{label}` at {at} is not read; on a pallet loop, the entries `Number of pallets` \
                     and `Pallet return time (s)` are"
                ),
            };
            notes.add(note);
        }
    }
}
