//! One TOML table read by the table of keys, with errors that keep their place.

use std::sync::Arc;

use strum::VariantArray;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::fault::{Fault, Read};
use super::folding::{Fold, Folded, Times};
use super::literals::{Item, branches, entries, names, pairs, places, quantity, uncertainty};
use super::syntax;
use crate::line::quantity::{Quantity, Scale, is_daily_rate};
use crate::line::text::{excerpt, suggestion};
use crate::line::{Invalid, Key, Kind, Mix, Quota, Section, Table, Value, Values, money};
use crate::ordering::Order;

#[derive(Clone)]
pub struct Fields<'a> {
    table: &'a DeTable<'a>,
    /// The text that the table's spans are of.
    folded: &'a Folded<'a>,
    offset: usize,
    pub section: Section,
    /// What a message calls the table.
    pub place: String,
}

/// Every name that may stand in a table.
fn names_in(table: Table) -> impl Iterator<Item = &'static str> {
    Key::of(table)
        .map(Key::name)
        .chain(table.children().map(Table::name))
}

/// Where a name belongs that stands in the wrong table.
fn proper_place(name: &str) -> Option<String> {
    if name == Key::Skip.name() {
        return Some(
            "it belongs to a product of a station, as in product = { Small = { skip = true } }"
                .into(),
        );
    }
    if name == Table::Weights.name() {
        return Some(format!("start that table with {}", Table::Weights.header()));
    }
    let homes = [
        Table::Top,
        Table::Goal,
        Table::Station,
        Table::Stop,
        Table::Crew,
        Table::Demand,
        Table::Money,
        Table::Product,
    ];
    Some(
        match homes
            .into_iter()
            .find(|&table| names_in(table).any(|own| own == name))?
        {
            Table::Top => "it belongs at the top of the file, above every table".into(),
            table @ (Table::Station | Table::Stop | Table::Crew | Table::Product) => {
                format!("it belongs under a {}", table.header())
            }
            table => format!("it belongs under {}", table.header()),
        },
    )
}

impl<'a> Fields<'a> {
    pub fn root(table: &'a DeTable<'a>, folded: &'a Folded<'a>) -> Self {
        Self {
            table,
            folded,
            offset: 0,
            section: Section::Top,
            place: String::new(),
        }
    }

    pub fn fault(&self, name: &str, reason: impl Into<String>) -> Fault {
        let offset = self
            .table
            .get(name)
            .map_or(self.offset, |item| item.span().start);
        Fault {
            offset: self.folded.original_offset(offset),
            section: self.section,
            place: self.place.clone(),
            name: name.into(),
            key: Key::of(self.section.table()).find(|key| key.name() == name),
            reason: reason.into(),
        }
    }

    pub fn invalid(&self, invalid: Invalid) -> Fault {
        self.fault(invalid.key.name(), invalid.reason)
    }

    fn refuse_unknown(&self) -> Read<()> {
        let table = self.section.table();
        let known: Vec<&str> = names_in(table).collect();
        let unknown = self
            .table
            .keys()
            .filter(|name| !known.contains(&name.get_ref().as_ref()));
        let Some(first) = unknown.min_by_key(|name| name.span().start) else {
            return Ok(());
        };
        let name = first.get_ref();
        // A weight has the name of what it weighs, so a slip there is no misplaced key.
        let elsewhere = proper_place(name)
            .filter(|_| table != Table::Weights)
            .map(|place| match table {
                // TOML gives a key to the last table above it.
                Table::Stop | Table::Feed if names_in(Table::Station).any(|own| own == name) => {
                    format!(
                        "it belongs to the station, so move it above {}",
                        table.header()
                    )
                }
                Table::Recipe if names_in(Table::Station).any(|own| own == name) => {
                    "it is the same for every product, so give it to the station itself".into()
                }
                Table::Upgrade if names_in(Table::Station).any(|own| own == name) => {
                    format!("an option's changes go in `set`, as in set = {{ {name} = ... }}")
                }
                _ => place,
            });
        let remedy = elsewhere.unwrap_or_else(|| suggestion(name, &known));
        Err(Fault {
            offset: self.folded.original_offset(first.span().start),
            ..self.fault(name, format!("unknown key; {remedy}"))
        })
    }

    /// Every value of the table, each of its key's kind.
    pub fn values(&self, scale: Scale) -> Read<Values> {
        self.refuse_unknown()?;
        let mut values = Values::default();
        for key in Key::of(self.section.table()).filter(|key| self.has(*key)) {
            let mut rivals = key.spec().rivals.iter().filter(|&&rival| self.has(rival));
            if let (Some(one), Some(other)) = (rivals.next(), rivals.next()) {
                let reason = format!(
                    "both `{}` and `{}` are given; keep only one of them",
                    one.name(),
                    other.name()
                );
                return Err(self.fault(other.name(), reason));
            }
            values
                .0
                .extend(self.value(key, scale)?.map(|value| (key, value)));
        }
        Ok(values)
    }

    /// Whether it has a table within it of this kind, even an empty list of them.
    pub fn holds(&self, table: Table) -> bool {
        self.table.contains_key(table.name())
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// The same text, read as another table and under another name.
    pub fn read_as(self, section: Section, place: String) -> Self {
        Self {
            section,
            place,
            ..self
        }
    }

    fn has(&self, key: Key) -> bool {
        self.table.contains_key(key.name())
    }

    pub fn value(&self, key: Key, scale: Scale) -> Read<Option<Value>> {
        let Some(spanned) = self.table.get(key.name()) else {
            return Ok(None);
        };
        let item = spanned.get_ref();
        let text = || {
            item.as_str()
                .ok_or("text is wanted here; put it in quotes".to_owned())
        };
        let number = |read: &dyn Fn(Quantity) -> Result<f64, String>| {
            quantity(item).and_then(read).map(Value::Number)
        };
        let value = match key.kind() {
            Kind::Word(words) if item.is_bool() => {
                Err(format!("write one of \"{}\"", words.join("\", \"")))
            }
            Kind::Text | Kind::Word(_) => text().map(|text| Value::Text(text.into())),
            Kind::Flag => item
                .as_bool()
                .map(Value::Flag)
                .ok_or("write true or false".into()),
            Kind::Count if key.is_money() && item.is_str() => {
                (text().and_then(money::parse_stored)).map(|sum| Value::Number(sum as f64))
            }
            Kind::Count if key.is_places() => places(key, item, scale),
            Kind::Count => number(&|given| Ok(given.count()? as f64)),
            Kind::Number => number(&Quantity::bare),
            Kind::Ratio => number(&Quantity::ratio),
            Kind::Share => number(&Quantity::share),
            Kind::Time => number(&|given| scale.time(given)),
            // The line's hours say what a shift or a day is.
            Kind::Rate if key == Key::Target && item.as_str().and_then(Quota::parse).is_some() => {
                text().map(|text| Value::Text(text.into()))
            }
            Kind::Rate => number(&|given| scale.rate(given)),
            Kind::Times => Ok(Value::Times(self.times(key, spanned, scale)?)),
            Kind::Route => branches(item).map(Value::Route),
            Kind::Names => names(key, item).map(Value::Names),
            Kind::Pairs => pairs(item, scale).map(Value::Pairs),
            Kind::Uncertainty => uncertainty(item).map(Value::Uncertainty),
        };
        value
            .map(Some)
            .map_err(|reason| self.fault(key.name(), reason))
    }

    /// Shows each item of a list, folded or not, with its offset in the file.
    fn each_item(&self, list: &Item, mut see: impl FnMut(&DeValue, usize) -> Read<()>) -> Read<()> {
        let fold = self.folded.list_at(list.span().start);
        for piece in fold.into_iter().flat_map(Fold::pieces) {
            syntax::each_item(self.folded.original, piece, &mut see)?;
        }
        let mut items = list.get_ref().as_array().into_iter().flatten();
        items.try_for_each(|item| {
            see(
                item.get_ref(),
                self.folded.original_offset(item.span().start),
            )
        })
    }

    fn times(&self, key: Key, list: &Item, scale: Scale) -> Read<Arc<[f64]>> {
        if !list.get_ref().is_array() {
            let reason = "a list is wanted here; write one such as [30, 40, 70]";
            return Err(self.fault(key.name(), reason));
        }
        let fold = self.folded.list_at(list.span().start);
        let known = fold.and_then(|fold| fold.times.borrow().clone());
        if let Some(known) = known.filter(|known| known.scale == scale) {
            return Ok(known.values);
        }
        let range = key.spec().range;
        let checked = |time| {
            range
                .check(time)
                .map(|()| time)
                .map_err(|reason| reason + ", or remove it")
        };
        let mut times = Vec::with_capacity(fold.map_or(0, Fold::items));
        self.each_item(list, |item, offset| {
            let time = quantity(item).and_then(|given| scale.time(given));
            let time = time.and_then(checked).map_err(|reason| Fault {
                offset,
                ..self.fault(key.name(), format!("item {}: {reason}", times.len() + 1))
            })?;
            times.push(time);
            Ok(())
        })?;
        let times = Arc::from(times);
        if let Some(fold) = fold {
            let values = Arc::clone(&times);
            fold.times.replace(Some(Times { scale, values }));
        }
        Ok(times)
    }

    /// A note for each sum of money that may be meant in thousands.
    pub fn doubts_of_money(&self) -> impl Iterator<Item = String> {
        let keys = Key::of(self.section.table()).filter(|key| key.is_money());
        keys.filter_map(|key| {
            let doubt = match self.table.get(key.name())?.get_ref() {
                DeValue::Float(float) => money::doubt(float.as_str()),
                other => money::doubt(other.as_str()?),
            };
            Some(format!("{}, `{}`: {}", self.place, key.name(), doubt?))
        })
    }

    fn is_daily(&self, key: Key) -> bool {
        let text = self
            .table
            .get(key.name())
            .and_then(|item| item.get_ref().as_str());
        text.is_some_and(is_daily_rate)
    }

    pub fn note_of_daily_rate(&self) -> Option<String> {
        self.is_daily(Key::Rate).then(|| {
            format!(
                "{}: a `rate` by the day is spread over 24 running hours; for a shorter day, \
                 give it by the hour",
                self.place
            )
        })
    }

    /// Whether any time or rate here is written with a unit.
    pub fn spells_a_unit(&self) -> bool {
        let has_unit = |value: &DeValue| {
            matches!(value, DeValue::String(_) | DeValue::Datetime(_))
                && quantity(value).is_ok_and(Quantity::has_time_unit)
        };
        let spells = |item: &'a Item<'a>| {
            let within = |value: &'a DeValue<'a>| {
                value
                    .as_table()
                    .into_iter()
                    .flat_map(|table| table.values())
                    .map(Spanned::get_ref)
            };
            let mut spells =
                has_unit(item.get_ref()) || within(item.get_ref()).flat_map(within).any(has_unit);
            // A fault in a list is told when the list is read.
            let _ = self.each_item(item, |value, _| {
                spells = spells || has_unit(value);
                Ok(())
            });
            spells
        };
        let timed = Key::VARIANTS
            .iter()
            .filter(|key| key.kind().has_time_unit() || key.is_places());
        timed
            .filter_map(|key| self.table.get(key.name()))
            .any(spells)
    }

    fn nested(&self, item: &'a Item<'a>, section: Section) -> Option<Self> {
        Some(Self {
            table: item.get_ref().as_table()?,
            folded: self.folded,
            offset: item.span().start,
            section,
            place: section.table().header().into(),
        })
    }

    /// A table within this one.
    pub fn table(&self, section: Section) -> Read<Option<Self>> {
        let table = section.table();
        let wrong = || {
            let reason = match table {
                Table::Feed => {
                    "this must be a table; write feeds = { station = \"Assemble\" }".into()
                }
                Table::Set => "this must be a table; write set = { machines = 2 }".into(),
                _ => format!("this must be a table; start it with {}", table.header()),
            };
            self.fault(table.name(), reason)
        };
        let item = self.table.get(table.name());
        item.map(|item| self.nested(item, section).ok_or_else(wrong))
            .transpose()
    }

    /// Any table of the file that this is the top of.
    pub fn find(&self, section: Section, mix: &Mix) -> Read<Option<Self>> {
        let Some(parent) = section.parent() else {
            return Ok(Some(self.clone()));
        };
        let Some(parent) = self.find(parent, mix)? else {
            return Ok(None);
        };
        Ok(match (section, section.index()) {
            (Section::Recipe { station, .. }, _) => parent
                .recipes(station, mix)?
                .into_iter()
                .find(|it| it.section == section),
            (_, Some(index)) => parent.tables(|_| section)?.into_iter().nth(index),
            (_, None) => parent.table(section)?,
        })
    }

    /// The entries of a station's `product` table, in the order of the line's products.
    pub fn recipes(&self, station: usize, mix: &Mix) -> Read<Vec<Self>> {
        let name = Table::Recipe.name();
        let Some(all) = self.table.get(name) else {
            return Ok(Vec::new());
        };
        let wrong = "each product's keys go in a table under its name; write product = { Large = { mean = 55 } }";
        let all = all
            .get_ref()
            .as_table()
            .ok_or_else(|| self.fault(name, wrong))?;
        let mut recipes = Vec::new();
        for (called, item) in entries(all) {
            let fault = |reason: String| Fault {
                offset: self.folded.original_offset(called.span().start),
                ..self.fault(name, reason)
            };
            let product = mix.position(called.get_ref()).map_err(fault)?;
            let recipe = self
                .nested(item, Section::Recipe { station, product })
                .ok_or_else(|| fault(wrong.into()))?;
            let place = format!("{}, product {}", self.place, excerpt(called.get_ref()));
            recipes.push((product, Self { place, ..recipe }));
        }
        recipes.order_by_key(|(product, _)| *product);
        Ok(recipes.into_iter().map(|(_, recipe)| recipe).collect())
    }

    /// The tables of a kind that comes many times. `section` makes each one's from its index.
    pub fn tables(&self, section: impl Fn(usize) -> Section) -> Read<Vec<Self>> {
        let table = section(0).table();
        let name = table.name();
        let wrong = || {
            let reason = format!(
                "start each {name} with {}, in double brackets",
                table.header()
            );
            self.fault(name, reason)
        };
        let Some(list) = self.table.get(name) else {
            return Ok(Vec::new());
        };
        let items = list
            .get_ref()
            .as_array()
            .ok_or_else(wrong)?
            .iter()
            .enumerate();
        items
            .map(|(index, item)| self.nested(item, section(index)).ok_or_else(wrong))
            .collect()
    }
}
