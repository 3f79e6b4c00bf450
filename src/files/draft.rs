//! Edits to a line file that keep its comments, order and units.

use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike, Value};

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
        let key = key.name();
        let Some(table) = self.table(section) else {
            return;
        };
        let above = table
            .key(key)
            .map(|key| prefix(key.leaf_decor()))
            .unwrap_or_default();
        let next = table
            .iter()
            .map(|(name, _)| name)
            .skip_while(|name| *name != key)
            .nth(1)
            .map(String::from);
        table.remove(key);
        // A comment above a key often speaks of those below it too.
        if let Some(mut next) = next
            .and_then(|next| table.key_mut(&next))
            .filter(|_| above.contains('#'))
        {
            let joined = above + &prefix(next.leaf_decor());
            next.leaf_decor_mut().set_prefix(joined);
        }
    }

    pub fn remove_arrivals(&mut self) {
        let removed = self.0.remove(line::Table::Arrivals.name());
        let above = removed
            .as_ref()
            .and_then(Item::as_table)
            .map(|table| prefix(table.decor()))
            .unwrap_or_default();
        self.rearrange(|stations| {
            if let Some(first) = stations.first_mut().filter(|_| above.contains('#')) {
                let joined = above + &prefix(first.decor());
                first.decor_mut().set_prefix(joined);
            }
        });
    }

    /// Adds, removes or reorders stations. A comment directly above a station moves with it; one
    /// that a blank line sets apart from the first station speaks of the file, and stays.
    pub fn rearrange(&mut self, change: impl FnOnce(&mut Vec<Table>)) {
        let Some(item) = self.0.get_mut(line::Table::Station.name()) else {
            return;
        };
        let was_inline = item.is_array();
        let Ok(tables) = std::mem::take(item).into_array_of_tables() else {
            return;
        };
        let mut stations: Vec<Table> = tables.into_iter().collect();
        let positions: Vec<_> = stations.iter().map(Table::position).collect();
        let mut heading = String::new();
        if let Some(first) = stations.first_mut() {
            heading = prefix(first.decor());
            let own = heading
                .rfind("\n\n")
                .map_or(usize::from(heading.starts_with('\n')), |blank| blank + 2);
            first
                .decor_mut()
                .set_prefix(format!("\n{}", heading.split_off(own)));
        }
        change(&mut stations);
        for (index, station) in stations.iter_mut().enumerate() {
            station.set_position(positions.get(index).or(positions.last()).copied().flatten());
            if index == 0 {
                let own = prefix(station.decor());
                station
                    .decor_mut()
                    .set_prefix(heading.clone() + own.strip_prefix('\n').unwrap_or(&own));
            }
        }
        *item = Item::ArrayOfTables(stations.into_iter().collect::<ArrayOfTables>());
        if was_inline && let Some(mut key) = self.0.key_mut(line::Table::Station.name()) {
            let above = prefix(key.leaf_decor());
            key.leaf_decor_mut().clear();
            if let Some(first) = self.0[line::Table::Station.name()]
                .as_array_of_tables_mut()
                .and_then(|all| all.get_mut(0))
            {
                first.decor_mut().set_prefix(format!("\n{above}"));
            }
        }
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
