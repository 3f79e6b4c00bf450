//! The cells of an option that stand for several keys: where it is, and what it sets.

use super::{Cell, Field};
use crate::files::routes::{folded, station_named};
use crate::files::{Document, Draft, Section, settings};
use crate::line::Key;

/// Between a station and one of its stops.
const THEN_STOP: &str = " / ";

impl Cell {
    pub(super) fn upgrade_text(self, document: &Document) -> Option<String> {
        let line = &document.study().line;
        match (self.section, self.field) {
            (Section::Upgrade(index), Field::Settings) => {
                Some(document.unfold(settings::as_typed(document.settings_of(index)?)))
            }
            (Section::Upgrade(index), Field::Key(Key::UpgradeStation)) => {
                let names = line.subject_names(line.upgrades[index].subject);
                Some(Vec::from_iter(names.into_iter().flatten()).join(THEN_STOP))
            }
            _ => None,
        }
    }

    /// True where nothing is left to write.
    pub(super) fn write_upgrade(
        self,
        text: &str,
        document: &Document,
        draft: &mut Draft,
    ) -> Result<bool, String> {
        let line = &document.study().line;
        let names = Vec::from_iter(line.stations.iter().map(|station| station.name.as_str()));
        match (self.section, self.field) {
            (Section::Upgrade(index), Field::Settings) => {
                draft.set_settings(index, settings::parse(text, &names)?)
            }
            (Section::Upgrade(index), Field::Key(Key::UpgradeStation)) => {
                let station = station_named(text, &names);
                let crew = line
                    .crews
                    .iter()
                    .find(|crew| folded(&crew.name) == folded(text));
                match (crew, text.rsplit_once(THEN_STOP.trim())) {
                    _ if names.contains(&station.as_str()) => {
                        draft.set_subject(index, [Some(&station), None, None])
                    }
                    (Some(crew), _) => draft.set_subject(index, [None, None, Some(&crew.name)]),
                    (None, Some((station, stop))) => draft.set_subject(
                        index,
                        [
                            Some(&station_named(station, &names)),
                            Some(stop.trim()),
                            None,
                        ],
                    ),
                    (None, None) => draft.set_subject(index, [Some(text), None, None]),
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
