//! A new name for a station or a crew, wherever the file calls it by the old one.

use toml_edit::{Item, TableLike, Value};

use super::draft::{Draft, rename};
use crate::line::{Key, Line, Section};

fn replace(value: &mut Value, old: &str, new: &str) {
    match value {
        Value::Array(names) => names.iter_mut().for_each(|name| replace(name, old, new)),
        _ if value.as_str() == Some(old) => {
            let decor = value.decor().clone();
            *value = new.into();
            *value.decor_mut() = decor;
        }
        _ => {}
    }
}

fn replace_under(table: Option<&mut dyn TableLike>, key: Key, old: &str, new: &str) {
    let Some(item) = table.and_then(|table| table.get_mut(key.name())) else {
        return;
    };
    match item.as_table_like_mut() {
        Some(shares) => rename(shares, old, new),
        None => Item::as_value_mut(item)
            .into_iter()
            .for_each(|value| replace(value, old, new)),
    }
}

impl Draft {
    /// `line` is what the draft described before this edit.
    pub fn follow_station_name(&mut self, line: &Line, old: &str, new: &str) {
        for (index, station) in line.stations.iter().enumerate() {
            let (section, key) = match station.feed() {
                Some(_) => (Section::Feed(index), Key::Fed),
                None => (Section::Station(index), Key::Next),
            };
            replace_under(self.table(section), key, old, new);
        }
        for upgrade in 0..line.upgrades.len() {
            replace_under(
                self.table(Section::Upgrade(upgrade)),
                Key::UpgradeStation,
                old,
                new,
            );
            replace_under(self.table(Section::Set(upgrade)), Key::Next, old, new);
        }
    }

    pub fn follow_stop_name(&mut self, line: &Line, stop: Section, new: &str) {
        for upgrade in (0..line.upgrades.len()).filter(|&it| line.upgrades[it].subject == stop) {
            self.set(Section::Upgrade(upgrade), Key::UpgradeStop, new.into());
        }
    }

    pub fn follow_crew_name(&mut self, line: &Line, old: &str, new: &str) {
        for (index, station) in line.stations.iter().enumerate() {
            let stops = (0..station.stops.len()).map(|stop| Section::Stop {
                station: index,
                stop,
            });
            for section in stops.chain([Section::Station(index)]) {
                replace_under(self.table(section), Key::Crew, old, new);
            }
        }
        for upgrade in 0..line.upgrades.len() {
            replace_under(
                self.table(Section::Upgrade(upgrade)),
                Key::UpgradeCrew,
                old,
                new,
            );
            replace_under(self.table(Section::Set(upgrade)), Key::Crew, old, new);
        }
    }
}
