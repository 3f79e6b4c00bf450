//! A new name for a station, a crew or a product, wherever the file calls it by the old one.

use toml_edit::{Array, Item, TableLike, Value};

use super::draft::{Draft, rename};
use crate::line::Table;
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
            for recipe in &station.recipes {
                replace_under(
                    self.table(Section::Recipe {
                        station: index,
                        product: recipe.product,
                    }),
                    Key::Next,
                    old,
                    new,
                );
            }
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
            replace_under(self.table(Section::Station(index)), Key::Operator, old, new);
        }
        for upgrade in 0..line.upgrades.len() {
            replace_under(
                self.table(Section::Upgrade(upgrade)),
                Key::UpgradeCrew,
                old,
                new,
            );
            for key in [Key::Crew, Key::Operator] {
                replace_under(self.table(Section::Set(upgrade)), key, old, new);
            }
        }
    }

    /// With `None` the product is struck out of the sequence, the stations and their changeovers.
    pub fn follow_product_name(&mut self, line: &Line, product: usize, new: Option<&str>) {
        let old = &line.mix.products[product].name;
        let follow = |table: Option<&mut dyn TableLike>| match (table, new) {
            (Some(table), Some(new)) => rename(table, old, new),
            (Some(table), None) => drop(table.remove(old)),
            (None, _) => {}
        };
        let within = |table: Option<&mut dyn TableLike>, name: &str, each: &dyn Fn(&mut Item)| {
            table
                .and_then(|it| it.get_mut(name))
                .into_iter()
                .for_each(each)
        };
        let follow_keys = |item: &mut Item| follow(item.as_table_like_mut());
        let follow_pairs = |item: &mut Item| {
            follow_keys(item);
            item.as_table_like_mut()
                .into_iter()
                .flat_map(|from| from.iter_mut())
                .for_each(|(_, onward)| follow_keys(onward));
        };
        for (station, own) in line.stations.iter().enumerate() {
            match new {
                Some(_) => within(
                    self.table(Section::Station(station)),
                    Table::Recipe.name(),
                    &follow_keys,
                ),
                None => self.remove_recipe(Section::Recipe { station, product }),
            }
            for stop in 0..own.stops.len() {
                within(
                    self.table(Section::Stop { station, stop }),
                    Key::Between.name(),
                    &follow_pairs,
                );
            }
        }
        for upgrade in 0..line.upgrades.len() {
            within(
                self.table(Section::Set(upgrade)),
                Table::Recipe.name(),
                &follow_keys,
            );
            within(
                self.table(Section::Set(upgrade)),
                Key::Between.name(),
                &follow_pairs,
            );
            new.iter().for_each(|new| {
                replace_under(
                    self.table(Section::Upgrade(upgrade)),
                    Key::UpgradeProduct,
                    old,
                    new,
                )
            });
        }
        match (new, line.mix.sequence_names()) {
            (Some(new), _) => replace_under(self.table(Section::Top), Key::Sequence, old, new),
            (None, Some(names)) if line.mix.products.len() > 1 => self.set(
                Section::Top,
                Key::Sequence,
                Array::from_iter(names.iter().filter(|it| *it != old)).into(),
            ),
            (None, _) => self.remove(Section::Top, Key::Sequence),
        }
    }
}
