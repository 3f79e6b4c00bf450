//! A line file that can be edited while its comments, order and units stay as the user wrote them.

use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, TableLike, Value};

use super::Study;
use super::fields::Fault;
use super::station_keys::{SIZE_KEYS, SPREAD_KEYS};
use crate::line::Allocation;

/// A table of the line file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Top,
    Arrivals,
    Station(usize),
    Goal,
    Weights,
}

/// The text of a line file and the study that it describes. A document that exists is valid.
#[derive(Clone, Debug)]
pub struct Document {
    toml: DocumentMut,
    text: String,
    study: Study,
}

impl Document {
    pub fn parse(text: String) -> Result<Self, Fault> {
        let study = Study::parse(&text)?;
        let toml = text
            .parse()
            .map_err(|error: toml_edit::TomlError| Fault::at(0, error.message().into()))?;
        Ok(Self { toml, text, study })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    pub fn value(&self, section: Section, key: &str) -> Option<&Value> {
        let root = self.toml.as_item();
        let table = match section {
            Section::Top => root,
            Section::Arrivals => root.get("arrivals")?,
            Section::Station(index) => root.get("station")?.get(index)?,
            Section::Goal => root.get("optimize")?,
            Section::Weights => root.get("optimize")?.get("weights")?,
        };
        table.get(key)?.as_value()
    }

    /// The document after some changes, if it is still valid.
    pub fn edited(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, Fault> {
        let mut draft = Draft(self.toml.clone());
        change(&mut draft);
        Self::parse(draft.0.to_string())
    }

    /// An allocation of the leading buffers leaves the rest as they are.
    pub fn with_allocation(&self, allocation: &Allocation) -> Result<Self, Fault> {
        let line = &self.study.line;
        self.edited(|draft| {
            for (buffer, &places) in allocation.iter() {
                if places != line.buffer(buffer).places {
                    let section = Section::Station(line.station_after(buffer));
                    draft.set(section, "buffer", i64::from(places).into());
                }
            }
        })
    }
}

/// A value as a user would type it.
pub fn typed(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Array(items) => items.iter().map(typed).collect::<Vec<_>>().join("; "),
        other => other.clone().decorated("", "").to_string(),
    }
}

/// A number where the text is one, and otherwise the text.
pub fn number_or_text(text: &str) -> Value {
    match (text.parse::<i64>(), text.parse::<f64>()) {
        (Ok(whole), _) => whole.into(),
        (_, Ok(number)) if number.is_finite() => number.into(),
        _ => text.into(),
    }
}

/// A list of times, split at semicolons, or else at commas with a space, or else between numbers.
pub fn list(text: &str) -> Value {
    let text = text
        .trim()
        .trim_start_matches('[')
        .trim_end_matches(']')
        .replace('"', "");
    let separator = [";", ", "].into_iter().find(|mark| text.contains(mark));
    let mut items: Vec<String> = Vec::new();
    for piece in text.split(separator.unwrap_or(if text.trim().contains(' ') { " " } else { "," }))
    {
        match (piece.trim(), items.last_mut()) {
            ("", _) => {}
            (unit, Some(last)) if separator.is_none() && unit.starts_with(char::is_alphabetic) => {
                *last = format!("{last} {unit}");
            }
            (piece, _) => items.push(piece.into()),
        }
    }
    items
        .iter()
        .map(|item| number_or_text(item))
        .collect::<Array>()
        .into()
}

/// A document in the middle of an edit, and so not yet known to be valid.
pub struct Draft(DocumentMut);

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
                if !root.contains_key("arrivals") {
                    let first = root
                        .get("station")
                        .and_then(|all| all.as_array_of_tables()?.get(0)?.position());
                    let mut table = Table::new();
                    table.set_position(first.map(|position| position - 1));
                    root.insert("arrivals", Item::Table(table));
                }
                child(root, "arrivals")
            }
            Section::Station(index) => root.get_mut("station")?.get_mut(index)?.as_table_like_mut(),
            Section::Goal => child(root, "optimize"),
            Section::Weights => child(child(root, "optimize")?, "weights"),
        }
    }

    /// Sets a key. One that says the same thing another way gives up its place and its comments.
    pub fn set(&mut self, section: Section, key: &str, mut value: Value) {
        let Some(table) = self.table(section) else {
            return;
        };
        let groups = [&SIZE_KEYS[..], &SPREAD_KEYS, &["mtbf", "availability"]];
        let group = groups
            .into_iter()
            .find(|group| group.contains(&key))
            .unwrap_or_default();
        if let Some(rival) = group
            .iter()
            .find(|&&rival| rival != key && table.contains_key(rival))
        {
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

    pub fn remove(&mut self, section: Section, key: &str) {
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
        let removed = self.0.remove("arrivals");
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

    /// Adds, removes or reorders stations. A comment directly above a station moves with it; one that a blank
    /// line sets apart from the first station speaks of the file, and stays.
    pub fn rearrange(&mut self, change: impl FnOnce(&mut Vec<Table>)) {
        let Some(item) = self.0.get_mut("station") else {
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
        if was_inline && let Some(mut key) = self.0.key_mut("station") {
            let above = prefix(key.leaf_decor());
            key.leaf_decor_mut().clear();
            if let Some(first) = self.0["station"]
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

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "# The gearbox line.\n\n# Bought in 2019.\n[[station]]\nname = 'Saw'\nmean = \"45 s\"  # timed\n\
        scv = 1\n\n[[station]]\nname = 'Lathe'\nmean = \"1 min\"\nscv = 1\n\n[optimize]\nbudget = 4\n";

    fn after(change: impl FnOnce(&mut Draft)) -> String {
        Document::parse(FILE.into())
            .unwrap()
            .edited(change)
            .unwrap()
            .text
    }

    #[test]
    fn a_rate_takes_the_place_and_comment_of_a_mean() {
        let text = after(|draft| draft.set(Section::Station(0), "rate", "80/h".into()));
        assert_eq!(text, FILE.replace("mean = \"45 s\"", "rate = \"80/h\""));
    }

    #[test]
    fn a_station_moves_with_its_comment_and_the_heading_stays() {
        let text = after(|draft| draft.rearrange(|stations| stations.swap(0, 1)));
        assert!(
            text.starts_with("# The gearbox line.\n\n[[station]]\nname = 'Lathe'"),
            "{text}"
        );
        assert!(
            text.contains("\n\n# Bought in 2019.\n[[station]]\nname = 'Saw'"),
            "{text}"
        );
        assert_eq!(after(|draft| draft.rearrange(|_| {})), FILE);
    }

    #[test]
    fn a_new_station_goes_before_the_goal() {
        let text = after(|draft| draft.rearrange(|stations| stations.push(stations[1].clone())));
        assert!(
            text.ends_with("scv = 1\n\n[optimize]\nbudget = 4\n")
                && text.matches("Lathe").count() == 2,
            "{text}"
        );
    }

    #[test]
    fn inline_tables_can_be_edited_too() {
        let text = "# Two.\nstation = [{ mean = 1, scv = 1 }, { mean = 2, scv = 1 }]\noptimize = { budget = 3 }\n";
        let edited = Document::parse(text.into()).unwrap().edited(|draft| {
            draft.set(Section::Station(1), "buffer", 5.into());
            draft.set(Section::Weights, "wip", 2.into());
            draft.rearrange(|stations| stations.insert(0, stations[1].clone()));
        });
        let edited = edited.unwrap();
        assert_eq!(
            (edited.study.line.buffers(), edited.study.goal.weights.wip),
            (vec![0, 0, 5], 2.0)
        );
        assert!(edited.text.contains("# Two."));
    }

    #[test]
    fn lists_split_as_people_type_them() {
        for text in [
            "30 s; 1,5 min",
            "30 s, 1,5 min",
            "30 s 1,5 min",
            "[\"30 s\", \"1,5 min\"]",
        ] {
            assert_eq!(typed(&list(text)), "30 s; 1,5 min");
        }
        assert_eq!(typed(&list("3,4.5,6")), "3; 4.5; 6");
    }
}
