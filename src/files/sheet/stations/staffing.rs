//! The crews and the pallets that a sheet's rows speak of.

use super::record::{CrewRecord, Record, Records};
use crate::files::sheet::columns::Chosen;
use crate::files::tables::Notes;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::identity;
use crate::line::Key;
use crate::line::quantity::Quantity;
use crate::line::text::excerpt;

/// What a cell says where no crew must come.
const NOBODY: [&str; 5] = ["none", "no", "operator", "self", "auto"];

/// `Fitters (2)` is a crew of two.
fn with_size(text: &str) -> (&str, Option<Quantity>) {
    let sized = text
        .strip_suffix(')')
        .and_then(|text| text.rsplit_once('('));
    match sized.and_then(|(name, size)| Some((name.trim(), size.trim().parse::<u32>().ok()?))) {
        Some((name, size)) => (name, Some(Quantity::Bare(size.into()))),
        None => (text, None),
    }
}

/// The crews in the order that they are met, each with its size once that is known.
struct Roster(Vec<(String, Option<Quantity>)>);

impl Roster {
    /// Has a record call its crew by the one spelling.
    fn enlist(&mut self, record: &mut Record, columns: Chosen, notes: &mut Notes) -> Asked<()> {
        let given = record.values.remove(&Meaning::CrewSize);
        let Some(text) = record.texts.remove(&Of(Key::Crew)) else {
            return Ok(());
        };
        let find = |name: &str| {
            self.0
                .iter()
                .position(|(known, _)| identity(known) == identity(name))
        };
        let (name, size) = if find(&text).is_some() {
            (text.as_str(), None)
        } else {
            with_size(&text)
        };
        let size = size.or(given);
        let known = find(name);
        if known.is_none() && size.is_none() && NOBODY.contains(&name.to_lowercase().as_str()) {
            notes.add(format!(
                "`{name}` is read as no crew, so those repairs start at once"
            ));
            return Ok(());
        }
        let index = known.unwrap_or_else(|| {
            self.0.push((name.into(), None));
            self.0.len() - 1
        });
        let (name, known) = &mut self.0[index];
        if size.is_some_and(|size| *known.get_or_insert(size) != size) {
            let reason = format!(
                "the crew {} has another size elsewhere; make them agree",
                excerpt(name)
            );
            return Err(record.ask(
                columns
                    .get(Meaning::CrewSize)
                    .filter(|_| record.tab.is_none()),
                reason,
            ));
        }
        record.texts.insert(Of(Key::Crew), name.clone());
        Ok(())
    }
}

impl Records {
    /// `crews` has those of a tab of crews already.
    pub fn settle_crews(&mut self, columns: Chosen, notes: &mut Notes) -> Asked<()> {
        let mut roster = Roster(
            self.crews
                .drain(..)
                .map(|crew| (crew.name, Some(crew.size)))
                .collect(),
        );
        for record in &mut self.records {
            roster.enlist(record, columns, notes)?;
            record
                .stops
                .iter_mut()
                .try_for_each(|stop| roster.enlist(stop, columns, notes))?;
            if let Some(count) = record.values.remove(&Meaning::Pallets)
                && *self.pallets.entry(Key::CardCount).or_insert(count) != count
            {
                let reason = "the line has one number of pallets; give it once";
                return Err(record.ask(columns.get(Meaning::Pallets), reason));
            }
        }
        for (name, size) in roster.0 {
            if size.is_none() {
                let shown = excerpt(&name);
                notes.add(format!(
                    "the crew {shown} is taken to have one member; write `{shown} (2)` for two, or add \
                     a `Crew size` column"
                ));
            }
            self.crews.push(CrewRecord {
                name,
                size: size.unwrap_or(Quantity::Bare(1.0)),
                walk: None,
            });
        }
        Ok(())
    }
}
