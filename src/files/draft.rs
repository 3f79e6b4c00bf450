//! Edits to a line file that keep its comments, order and units.

use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use super::blocks::{self, Blocks};
use super::fault::Section;
use crate::line::{self, Key};

/// A document in the middle of an edit, and so not yet known to be valid.
pub struct Draft(pub(super) DocumentMut);

fn child<'a>(parent: &'a mut dyn TableLike, key: &str) -> Option<&'a mut dyn TableLike> {
    if !parent.contains_key(key) {
        parent.insert(key, Item::Table(Table::new()));
    }
    parent.get_mut(key)?.as_table_like_mut()
}

fn prefix(decor: &toml_edit::Decor) -> String {
    decor
        .prefix()
        .and_then(|prefix| prefix.as_str())
        .unwrap_or("")
        .to_owned()
}

impl Draft {
    fn table(&mut self, section: Section) -> Option<&mut dyn TableLike> {
        let root = self.0.as_table_mut();
        match section {
            Section::Top => Some(root),
            Section::Arrivals => {
                if !root.contains_key(line::Table::Arrivals.name()) {
                    let first = root
                        .get(line::Table::Station.name())
                        .and_then(|all| all.as_array_of_tables()?.get(0)?.position());
                    let mut table = Table::new();
                    table.set_position(first.map(|position| position - 1));
                    root.insert(line::Table::Arrivals.name(), Item::Table(table));
                }
                child(root, line::Table::Arrivals.name())
            }
            Section::Station(index) => root
                .get_mut(line::Table::Station.name())?
                .get_mut(index)?
                .as_table_like_mut(),
            Section::Goal => child(root, line::Table::Goal.name()),
            Section::Weights => child(
                child(root, line::Table::Goal.name())?,
                line::Table::Weights.name(),
            ),
        }
    }

    /// Sets a key. One that says the same thing another way gives up its place and its comments.
    pub fn set(&mut self, section: Section, key: Key, mut value: Value) {
        let Some(table) = self.table(section) else {
            return;
        };
        let mut rivals = key.spec().rivals.iter().map(|rival| rival.name());
        let key = key.name();
        if let Some(rival) = rivals.find(|&rival| rival != key && table.contains_key(rival)) {
            rename(table, rival, key);
        }
        match table.get_mut(key).and_then(Item::as_value_mut) {
            Some(old) => {
                *value.decor_mut() = old.decor().clone();
                *old = value;
            }
            None => drop(table.insert(key, Item::Value(value))),
        }
    }

    pub fn remove(&mut self, section: Section, key: Key) {
        if let Some(table) = self.table(section) {
            remove_keeping_comments(table, key.name());
        }
    }

    pub fn remove_arrivals(&mut self) {
        match blocks::without_arrivals(&self.0.to_string()).and_then(|text| text.parse().ok()) {
            Some(document) => self.0 = document,
            None => remove_keeping_comments(self.0.as_table_mut(), line::Table::Arrivals.name()),
        }
    }

    fn splice(&mut self, change: impl FnOnce(Blocks) -> Option<String>) {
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
        let mut station = Table::new();
        station[Key::Name.name()] = toml_edit::value(name);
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
        self.splice(|blocks| blocks.with_inserted(index, &station));
    }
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

fn rename(table: &mut dyn TableLike, old: &str, new: &str) {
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
