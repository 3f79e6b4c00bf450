//! Edits to a line file that keep its comments, order and units.

use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::blocks::{self, Blocks};
use super::folding::Folds;
use crate::line::{self, Key, Section};

/// A document in the middle of an edit, and so not yet known to be valid.
pub struct Draft(pub(super) DocumentMut, pub(super) Folds);

fn prefix(decor: &toml_edit::Decor) -> String {
    decor
        .prefix()
        .and_then(|prefix| prefix.as_str())
        .unwrap_or("")
        .to_owned()
}

/// A table within another, which is made inline if it is missing.
fn inline_within<'a>(table: &'a mut dyn TableLike, name: &str) -> Option<&'a mut dyn TableLike> {
    if !table.contains_key(name) {
        leave_room(table);
        table.insert(name, Item::Value(InlineTable::new().into()));
    }
    table.get_mut(name)?.as_table_like_mut()
}

/// An inline table keeps the space before its brace on its last value, where a new one is to go.
fn leave_room(table: &mut dyn TableLike) {
    let last = table
        .iter_mut()
        .last()
        .and_then(|(_, item)| item.as_value_mut());
    let is_space =
        |value: &&mut Value| value.decor().suffix().and_then(|suffix| suffix.as_str()) == Some(" ");
    if let Some(last) = last.filter(is_space) {
        last.decor_mut().set_suffix("");
    }
}

impl Draft {
    /// Makes a table that is missing, unless it is one of many.
    pub(super) fn table(&mut self, section: Section) -> Option<&mut dyn TableLike> {
        let Some(parent) = section.parent() else {
            return Some(self.0.as_table_mut());
        };
        if let Section::Recipe { product, .. } = section {
            let called = blocks::product_name(self.0.as_item(), product)?.to_owned();
            let all = inline_within(self.table(parent)?, section.table().name())?;
            return inline_within(all, &called);
        }
        let parent = self.table(parent)?;
        let name = section.table().name();
        if let Some(index) = section.index() {
            return parent.get_mut(name)?.get_mut(index)?.as_table_like_mut();
        }
        if !parent.contains_key(name) {
            let new = match section {
                Section::Feed(_) => Item::Value(InlineTable::new().into()),
                Section::Arrivals => {
                    let stations = parent.get(line::Table::Station.name());
                    let first =
                        stations.and_then(|all| all.as_array_of_tables()?.get(0)?.position());
                    let mut table = Table::new();
                    table.set_position(first.map(|position| position - 1));
                    Item::Table(table)
                }
                _ => Item::Table(Table::new()),
            };
            parent.insert(name, new);
        }
        parent.get_mut(name)?.as_table_like_mut()
    }

    /// Sets a key. One that says the same thing another way gives up its place and its comments.
    pub fn set(&mut self, section: Section, key: Key, mut value: Value) {
        let Some(table) = self.table(section) else {
            return;
        };
        let mut rivals = key.spec().rivals.iter().map(|rival| rival.name());
        let key = key.name();
        // Shares may have been written as a table of their own.
        if table.get(key).is_some_and(Item::is_table) {
            table.remove(key);
        }
        if let Some(rival) = rivals.find(|&rival| rival != key && table.contains_key(rival)) {
            rename(table, rival, key);
        }
        match table.get_mut(key).and_then(Item::as_value_mut) {
            Some(old) => {
                *value.decor_mut() = old.decor().clone();
                *old = value;
            }
            None => {
                leave_room(table);
                table.insert(key, Item::Value(value));
            }
        }
    }

    /// Sets or removes one share of a table's `uncertainty`, and leaves the others.
    pub fn set_uncertainty(&mut self, section: Section, of: Key, share: Option<Value>) {
        let shares = self
            .table(section)
            .and_then(|table| inline_within(table, Key::Uncertainty.name()));
        let Some(shares) = shares else { return };
        shares.remove(of.name());
        if let Some(share) = share {
            shares.insert(of.name(), Item::Value(share));
        }
        shares.fmt();
        if shares.is_empty() {
            self.remove(section, Key::Uncertainty);
        }
    }

    /// Names the station, the stop, the crew and the product that an option changes, as far as each is
    /// given.
    pub fn set_subject(&mut self, upgrade: usize, names: [Option<&str>; 4]) {
        let keys = [
            Key::UpgradeStation,
            Key::UpgradeStop,
            Key::UpgradeCrew,
            Key::UpgradeProduct,
        ];
        for (key, name) in keys.into_iter().zip(names) {
            match name {
                Some(name) => self.set(Section::Upgrade(upgrade), key, name.into()),
                None => self.remove(Section::Upgrade(upgrade), key),
            }
        }
    }

    /// Gives an option all that it sets.
    pub fn set_settings(&mut self, upgrade: usize, settings: InlineTable) {
        let Some(table) = self.table(Section::Upgrade(upgrade)) else {
            return;
        };
        let name = line::Table::Set.name();
        let mut value = Value::from(settings);
        match table.get_mut(name).and_then(Item::as_value_mut) {
            Some(old) => {
                *value.decor_mut() = old.decor().clone();
                *old = value;
            }
            None => {
                table.remove(name);
                table.insert(name, Item::Value(value));
            }
        }
    }

    pub fn has(&self, section: Section, key: Key) -> bool {
        blocks::item_at(self.0.as_item(), section)
            .is_some_and(|table| table.get(key.name()).is_some())
    }

    pub fn remove(&mut self, section: Section, key: Key) {
        let is_recipe = section.table() == line::Table::Recipe;
        if is_recipe && !self.has(section, key) {
            return;
        }
        if let Some(table) = self.table(section) {
            remove_keeping_comments(table, key.name());
            if is_recipe && table.is_empty() {
                self.remove_recipe(section);
            }
        }
    }

    /// The station's `product` table goes too, if that was its last entry.
    pub fn remove_recipe(&mut self, section: Section) {
        let Section::Recipe { station, product } = section else {
            return;
        };
        let called = blocks::product_name(self.0.as_item(), product)
            .unwrap_or("")
            .to_owned();
        let name = section.table().name();
        if let Some(own) = self.table(Section::Station(station))
            && let Some(all) = own.get_mut(name).and_then(Item::as_table_like_mut)
        {
            remove_keeping_comments(all, &called);
            if all.is_empty() {
                remove_keeping_comments(own, name);
            }
        }
    }

    /// Removes any table but a station's, if it is there.
    pub fn remove_table(&mut self, section: Section) {
        if blocks::item_at(self.0.as_item(), section).is_none() {
            return;
        }
        if let Some(document) =
            blocks::without_table(&self.0.to_string(), section).and_then(|text| text.parse().ok())
        {
            return self.0 = document;
        }
        let name = section.table().name();
        let Some(parent) = section.parent().and_then(|parent| self.table(parent)) else {
            return;
        };
        match (
            section.index(),
            parent.get_mut(name).and_then(Item::as_array_mut),
        ) {
            (Some(index), Some(all)) if all.len() > 1 => drop(all.remove(index)),
            _ => remove_keeping_comments(parent, name),
        }
    }

    /// Adds lines of comment at the end of the file.
    pub(super) fn append_comments(&mut self, comments: &str) {
        let earlier = self.0.trailing().as_str().unwrap_or("");
        self.0.set_trailing(format!("{earlier}\n{comments}"));
    }

    /// A station that is written inline cannot hold tables.
    pub(super) fn unfold_stations(&mut self) {
        self.splice(|blocks| Some(blocks.into_text()));
    }

    /// Adds an empty stop, crew, product or option after the last of its kind. `section` is where it will then be.
    pub fn add_table(&mut self, section: Section) {
        self.unfold_stations();
        let Some(parent) = section.parent().and_then(|parent| self.table(parent)) else {
            return;
        };
        match parent
            .entry(section.table().name())
            .or_insert(ArrayOfTables::new().into())
        {
            Item::ArrayOfTables(all) => all.push(Table::new()),
            Item::Value(Value::Array(all)) => all.push(InlineTable::new()),
            _ => {}
        }
    }

    /// Gives one station's `next` or `feeds` to another, which has neither.
    pub fn move_route(&mut self, from: usize, to: usize) {
        for name in [Key::Next.name(), line::Table::Feed.name()] {
            let route = self
                .table(Section::Station(from))
                .and_then(|from| from.remove(name));
            let route = route.and_then(|route| route.into_value().ok());
            if let Some((route, to)) = route.zip(self.table(Section::Station(to))) {
                to.insert(name, Item::Value(route));
            }
        }
    }

    fn splice(&mut self, change: impl FnOnce(Blocks) -> Option<String>) {
        let stations = self
            .0
            .get_mut(line::Table::Station.name())
            .and_then(Item::as_array_of_tables_mut);
        stations
            .into_iter()
            .flat_map(ArrayOfTables::iter_mut)
            .for_each(blocks::gather);
        let text = Blocks::of(self.0.to_string()).and_then(change);
        if let Some(document) = text.and_then(|text| text.parse().ok()) {
            self.0 = document;
        }
    }

    /// A comment that touches a station moves with it. One that blank lines set apart stays.
    pub fn swap_stations(&mut self, one: usize, other: usize) {
        self.splice(|blocks| blocks.with_swapped(one, other));
    }

    pub fn remove_station(&mut self, index: usize) {
        self.splice(|blocks| blocks.without_station(index));
    }

    /// Adds a station with a name of its own, and those of the model's keys that are wanted.
    pub fn insert_station(
        &mut self,
        index: usize,
        name: &str,
        model: usize,
        is_wanted: impl Fn(&str) -> bool,
    ) {
        let mut station = named_station(name);
        let given = self
            .table(Section::Station(model))
            .into_iter()
            .flat_map(|model| model.iter());
        for (key, item) in given.filter(|(key, _)| *key != Key::Name.name() && is_wanted(key)) {
            station[key] = item.clone();
            if let Some(value) = station[key].as_value_mut() {
                value.decor_mut().clear();
            }
        }
        self.splice(|blocks| blocks.with_inserted(index, [station]));
    }

    /// Adds stations that have only their names.
    pub fn insert_named(&mut self, index: usize, names: &[&str]) {
        self.splice(|blocks| blocks.with_inserted(index, names.iter().copied().map(named_station)));
    }

    /// Adds the stations of another document, with all their keys.
    pub(super) fn insert_stations(&mut self, index: usize, other: &DocumentMut) {
        let mut other = Self(other.clone(), Folds::default());
        other.unfold_stations();
        let all = other
            .0
            .get(line::Table::Station.name())
            .and_then(Item::as_array_of_tables);
        self.splice(|blocks| blocks.with_inserted(index, all.into_iter().flatten().cloned()));
    }
}

fn named_station(name: &str) -> Table {
    let mut station = Table::new();
    station[Key::Name.name()] = toml_edit::value(name);
    station
}

/// A comment above a key often speaks of its neighbours too.
fn remove_keeping_comments(table: &mut dyn TableLike, key: &str) {
    let names: Vec<String> = table
        .get_values()
        .iter()
        .filter(|(path, _)| path.len() == 1)
        .map(|(path, _)| path[0].get().into())
        .collect();
    let above = table
        .key(key)
        .map(|key| prefix(key.leaf_decor()))
        .unwrap_or_default();
    table.remove(key);
    let Some(index) = names
        .iter()
        .position(|name| name == key)
        .filter(|_| above.contains('#'))
    else {
        return;
    };
    if let Some(mut next) = names.get(index + 1).and_then(|next| table.key_mut(next)) {
        let joined = above + &prefix(next.leaf_decor());
        next.leaf_decor_mut().set_prefix(joined);
    } else if let Some(last) = names[..index]
        .last()
        .and_then(|last| table.get_mut(last)?.as_value_mut())
    {
        let beside = last
            .decor()
            .suffix()
            .and_then(|suffix| suffix.as_str())
            .unwrap_or("");
        // In an inline table the comments start on the line before, and a brace follows them.
        let joined = if above.starts_with('\n') {
            format!("{beside}{above}")
        } else {
            format!("{beside}\n{}", above.trim_end())
        };
        last.decor_mut().set_suffix(joined);
    }
}

pub(super) fn rename(table: &mut dyn TableLike, old: &str, new: &str) {
    let tail: Vec<String> = table
        .iter()
        .map(|(key, _)| key.to_owned())
        .skip_while(|key| key != old)
        .collect();
    for name in tail {
        let decor = table
            .key(&name)
            .map(|key| key.leaf_decor().clone())
            .unwrap_or_default();
        let Some(item) = table.remove(&name) else {
            continue;
        };
        let name = if name == old { new } else { &name };
        table.insert(name, item);
        if let Some(mut key) = table.key_mut(name) {
            *key.leaf_decor_mut() = decor;
        }
    }
}
