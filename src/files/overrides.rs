//! Keys that a flag changes, as in `--set "Lathe.machines=2"`.

use super::fields::Fields;
use super::purchase::settle;
use super::settings::{self, pieces};
use super::{Document, Fault, syntax};
use crate::line::text::{excerpt, suggestion};
use crate::line::{self, Breakdowns, Edit, Key, Line, Section, Table, Uncertainty, Values};

const EXAMPLE: &str = "write NAME.KEY=VALUE, as in Lathe.machines=2";

/// The tables that a file has one of, and that go by their own names.
const SINGLE: [Section; 6] = [
    Section::Arrivals,
    Section::Pallets,
    Section::Conwip,
    Section::Demand,
    Section::Money,
    Section::Goal,
];

#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    path: String,
    /// Empty to remove the key.
    value: String,
}

impl std::fmt::Display for Override {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}={}", self.path, self.value)
    }
}

/// A key of one table.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    section: Section,
    key: Key,
    /// For `uncertainty.mtbf` and the like, the figure whose share it is.
    share_of: Option<Key>,
}

impl Place {
    fn within(section: Section, name: &str) -> Option<Self> {
        let called = |key: &Key, name: &str| key.name().eq_ignore_ascii_case(name.trim());
        let (name, share_of) = match name.split_once('.') {
            Some((name, of)) => (
                name,
                Some(Uncertainty::KEYS.into_iter().find(|key| called(key, of))?),
            ),
            None => (name, None),
        };
        let labelled = || settings::key_called(name).filter(|key| key.is_in(section.table()));
        let key = Key::of(section.table())
            .find(|key| called(key, name))
            .or_else(labelled)?;
        (share_of.is_none() || key == Key::Uncertainty).then_some(Self {
            section,
            key,
            share_of,
        })
    }
}

/// Every table that a flag can name, under each of its names.
fn named_tables(line: &Line) -> Vec<(String, Section)> {
    let mut all = Vec::from_iter(SINGLE.map(|it| (it.table().name().to_owned(), it)));
    all.push((
        format!("{}.{}", Table::Goal.name(), Table::Weights.name()),
        Section::Weights,
    ));
    for (station, own) in line.stations.iter().enumerate() {
        let name = &own.name;
        all.push((name.clone(), Section::Station(station)));
        all.extend(own.feed().map(|_| {
            (
                format!("{name}.{}", Table::Feed.name()),
                Section::Feed(station),
            )
        }));
        all.extend(own.stops.iter().enumerate().map(|(stop, it)| {
            (
                format!("{name}/{}", it.name),
                Section::Stop { station, stop },
            )
        }));
        all.extend(line.mix.products.iter().enumerate().map(|(product, it)| {
            (
                format!("{name}/{}", it.name),
                Section::Recipe { station, product },
            )
        }));
    }
    all.extend(
        line.mix
            .products
            .iter()
            .enumerate()
            .map(|(at, it)| (it.name.clone(), Section::Product(at))),
    );
    all.extend(
        line.crews
            .iter()
            .enumerate()
            .map(|(at, it)| (it.name.clone(), Section::Crew(at))),
    );
    all.extend(
        line.upgrades
            .iter()
            .enumerate()
            .map(|(at, it)| (it.name.clone(), Section::Upgrade(at))),
    );
    all
}

fn unknown_key(section: Section, name: &str) -> String {
    let known = Vec::from_iter(Key::of(section.table()).map(Key::name));
    let home = SINGLE
        .into_iter()
        .rev()
        .find(|&it| section == Section::Top && Place::within(it, name).is_some());
    let remedy = match home {
        _ if section == Section::Top && Place::within(Section::Station(0), name).is_some() => {
            format!(
                "put its station's name first, as in Lathe.{}",
                excerpt(name)
            )
        }
        Some(home) => format!("write {}.{}", home.table().name(), excerpt(name)),
        None if name.starts_with(Key::Uncertainty.name())
            && known.contains(&Key::Uncertainty.name()) =>
        {
            "use uncertainty.mean, uncertainty.mtbf or uncertainty.mttr".into()
        }
        None => suggestion(name, &known),
    };
    format!("`{}` is no key there; {remedy}", excerpt(name))
}

impl Override {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (path, value) = text
            .split_once('=')
            .filter(|it| !it.0.trim().is_empty())
            .ok_or(EXAMPLE)?;
        Ok(Self {
            path: path.trim().into(),
            value: value.trim().into(),
        })
    }

    pub fn of(path: String, value: String) -> Self {
        Self { path, value }
    }

    /// One for each of the values that commas part.
    pub fn each(&self) -> impl Iterator<Item = Self> {
        pieces(&self.value, |cut, _| cut == ',')
            .into_iter()
            .filter(|value| !value.trim().is_empty())
            .map(|value| Self {
                path: self.path.clone(),
                value: value.trim().into(),
            })
    }

    /// A name may hold dots, so every table whose name starts the path is tried. Capitals count
    /// only where they part two names.
    fn place(&self, tables: &[(String, Section)]) -> Result<Place, String> {
        let path = self.path.as_str();
        let after = |name: &str| {
            let (start, rest) = path.split_at_checked(name.len())?;
            rest.strip_prefix('.')
                .filter(|_| start.to_lowercase() == name.to_lowercase())
        };
        let mut named = Vec::from_iter(
            tables
                .iter()
                .filter_map(|(name, section)| Some((name, *section, after(name)?))),
        );
        if named.iter().any(|(name, ..)| path.starts_with(*name)) {
            named.retain(|(name, ..)| path.starts_with(*name));
        }
        let top = path.trim_start_matches('.');
        let mut places = named
            .iter()
            .filter_map(|&(_, section, key)| Place::within(section, key))
            .chain(Place::within(Section::Top, top));
        match (
            places.next(),
            places.next(),
            named.iter().max_by_key(|(name, ..)| name.len()),
        ) {
            (Some(only), None, _) => Ok(only),
            (Some(_), Some(_), longest) => Err(format!(
                "two things are called `{}`; rename one of them",
                excerpt(longest.map_or(path, |it| it.0))
            )),
            (None, _, Some(&(_, section, key))) => Err(unknown_key(section, key)),
            (None, _, None) => Err(
                match top
                    .rsplit_once('.')
                    .filter(|_| !top.starts_with(Key::Uncertainty.name()))
                {
                    Some((name, _)) => {
                        let names = Vec::from_iter(
                            tables
                                .iter()
                                .map(|it| it.0.as_str())
                                .skip(SINGLE.len() + 1)
                                .chain(SINGLE.map(|it| it.table().name())),
                        );
                        format!(
                            "nothing is called `{}`; {}",
                            excerpt(name),
                            suggestion(name, &names)
                        )
                    }
                    None => unknown_key(Section::Top, top),
                },
            ),
        }
    }
}

impl Document {
    /// What each table that is changed gives, beside the keys that it gets.
    fn edits_at(&self, places: impl Iterator<Item = Place>) -> Result<Vec<Edit>, Fault> {
        let (study, folded) = (self.study(), syntax::fold(self.text())?);
        let parsed = syntax::parse(&folded)?;
        let root = Fields::root(&parsed, &folded);
        let mut edits: Vec<Edit> = Vec::new();
        for Place { section, key, .. } in places {
            if edits.iter().all(|it| it.section != section) {
                let given = root
                    .find(section, &study.line.mix)?
                    .map(|it| it.values(study.scale))
                    .transpose()?;
                edits.push(Edit {
                    section,
                    given: given.unwrap_or_default(),
                    set: Values::default(),
                });
            }
            // Which keys give way depends on the new key, and not on its value.
            edits
                .iter_mut()
                .filter(|it| it.section == section)
                .for_each(|it| drop(it.set.0.insert(key, line::Value::Flag(true))));
        }
        Ok(edits)
    }

    /// With all of them made as one edit, since a key may be valid only with another. A refusal
    /// starts with the one at fault.
    pub fn overridden(&self, all: &[Override]) -> Result<Self, String> {
        let line = &self.study().line;
        let (tables, stations) = (
            named_tables(line),
            Vec::from_iter(line.stations.iter().map(|it| it.name.as_str())),
        );
        let mut changes = Vec::new();
        for one in all {
            let refused = |reason| format!("`{}`: {reason}", excerpt(&one.to_string()));
            let place = one.place(&tables).map_err(refused)?;
            let value = (!one.value.is_empty()).then(|| {
                settings::value(
                    Some(place.key).filter(|_| place.share_of.is_none()),
                    &one.value,
                    &stations,
                )
            });
            changes.push((one, place, value.transpose().map_err(refused)?));
        }
        let refused = |fault: Fault| {
            let at_fault = changes
                .iter()
                .max_by_key(|(_, it, _)| (it.section == fault.section, Some(it.key) == fault.key));
            format!(
                "`{}`: {}",
                at_fault.map_or(String::new(), |it| excerpt(&it.0.to_string())),
                fault.in_words()
            )
        };
        let edits = self
            .edits_at(changes.iter().filter(|it| it.2.is_some()).map(|it| it.1))
            .map_err(refused)?;
        let edited = self.edited(|draft| {
            for (
                one,
                Place {
                    section,
                    key,
                    share_of,
                },
                value,
            ) in changes.iter().cloned()
            {
                match (share_of, value) {
                    (Some(of), share) => draft.set_uncertainty(section, of, share),
                    (None, Some(value)) => draft.set(section, key, value),
                    (None, None) if key == Key::Mtbf && section.table() == Table::Station => {
                        Breakdowns::KEYS
                            .into_iter()
                            .for_each(|key| draft.remove(section, key))
                    }
                    (None, None) if draft.has(section, key) => draft.remove(section, key),
                    (None, None) => {}
                }
                match (section, key) {
                    (Section::Station(at), Key::Name) => {
                        draft.follow_station_name(line, &line.stations[at].name, &one.value)
                    }
                    (Section::Demand, Key::Quota) if one.value.is_empty() => {
                        draft.remove_table(section)
                    }
                    _ => {}
                }
            }
            edits.iter().for_each(|edit| settle(line, edit, draft));
        });
        edited.map_err(refused)
    }
}
