//! The stations that a sheet describes, and the line file that says the same.

use std::collections::BTreeMap;
use std::fmt::Write;

use toml_edit::InlineTable;

use crate::files::sheet::table::Column;
use crate::files::tables::cells::Address;
use crate::files::tables::question::flag;
use crate::files::tables::question::{Asked, Question};
use crate::files::tables::words::DistributionKind;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::{Fault, Section, Study};
use crate::line::limits::TIME_RANGE;
use crate::line::quantity::Quantity;
use crate::line::text::{excerpt, plain};
use crate::line::{CHANGEOVER_NAME, ON_CHANGEOVER};
use crate::line::{HOUR, Key, MINUTE, Named, Table, Time};

/// So that a list of times fits a screen.
const SAMPLES_PER_LINE: usize = 12;

#[derive(Clone, Debug)]
pub struct Record {
    pub name: String,
    pub at: Address,
    pub values: BTreeMap<Meaning, Quantity>,
    pub law: Option<DistributionKind>,
    /// In seconds, where the sheet has units.
    pub samples: Vec<f64>,
    /// What it gives in words, as written.
    pub texts: BTreeMap<Meaning, String>,
    /// Each is named for its reason.
    pub stops: Vec<Record>,
    /// For a stop that is not on the stations' tab.
    pub tab: Option<String>,
    /// `next`, as a line file has it.
    pub route: Option<String>,
    /// Further keys, as a line file has them.
    pub keys: BTreeMap<Key, String>,
    /// The keys of each product that it treats otherwise, as an inline table.
    pub recipes: Vec<(String, String)>,
    /// `between`, where its changeover depends on the products.
    pub between: Option<String>,
}

pub fn quoted(text: &str) -> String {
    toml_edit::Value::from(text).to_string()
}

/// As a line file has it.
pub fn written(quantity: Quantity) -> String {
    let is_round = |seconds: f64, step: f64| (seconds / step).fract() == 0.0;
    match quantity {
        Quantity::Bare(value) => plain(value),
        Quantity::Seconds(seconds) if seconds >= HOUR && is_round(seconds, HOUR / 4.0) => {
            format!("\"{} h\"", plain(seconds / HOUR))
        }
        Quantity::Seconds(seconds)
            if seconds >= 2.0 * MINUTE && is_round(seconds, MINUTE / 2.0) =>
        {
            format!("\"{} min\"", plain(seconds / MINUTE))
        }
        Quantity::Seconds(seconds) => format!("\"{} s\"", plain(seconds)),
        Quantity::PerSecond(rate) => format!("\"{}/h\"", plain(HOUR * rate)),
        Quantity::Percent(percent) => format!("\"{}%\"", plain(percent)),
    }
}

impl Record {
    pub fn new(name: &str, at: Address) -> Self {
        Self {
            name: name.into(),
            at,
            values: BTreeMap::new(),
            law: None,
            samples: Vec::new(),
            texts: BTreeMap::new(),
            stops: Vec::new(),
            tab: None,
            route: None,
            keys: BTreeMap::new(),
            recipes: Vec::new(),
            between: None,
        }
    }

    /// A question about this station's row, at its cell in a column if one is given.
    pub fn ask(&self, column: Option<&Column>, reason: impl Into<String>) -> Question {
        let at = Address {
            column: column.map_or(self.at.column, |column| column.at.column),
            ..self.at
        };
        Question::at(at, column.map(Column::name).unwrap_or_default(), reason)
            .of_station(&self.name)
            .in_tab(self.tab.as_deref())
    }

    pub fn add_sample(&mut self, sample: Quantity) -> Result<(), String> {
        let time = match sample {
            Quantity::Bare(time) | Quantity::Seconds(time) => time,
            Quantity::PerSecond(rate) => rate.recip(),
            Quantity::Percent(_) => {
                return Err("a time is wanted here; write one such as 45 s".into());
            }
        };
        if !TIME_RANGE.contains(&time) {
            return Err(format!(
                "a time of {time} is not possible; correct it, or empty the cell"
            ));
        }
        self.samples.push(time);
        Ok(())
    }

    fn feed(&self) -> Option<String> {
        let mut keys = vec![format!(
            "{} = {}",
            Key::Fed.name(),
            quoted(self.texts.get(&Meaning::Feeds)?)
        )];
        for (meaning, &value) in &self.values {
            if let Meaning::OfFeed(key) = meaning {
                keys.push(format!("{} = {}", key.name(), written(value)));
            }
        }
        Some(format!(
            "{} = {{ {} }}\n",
            Table::Feed.name(),
            keys.join(", ")
        ))
    }

    /// All that it gives but its samples, its feed and its stops.
    pub fn lines(&self) -> BTreeMap<Key, String> {
        let mut lines = self.keys.clone();
        if !self.name.is_empty() {
            lines.insert(Key::Name, quoted(&self.name));
        }
        lines.extend(self.route.clone().map(|route| (Key::Next, route)));
        lines.extend(
            self.texts
                .get(&Of(Key::Crew))
                .map(|crew| (Key::Crew, quoted(crew))),
        );
        lines.extend(
            self.texts
                .get(&Meaning::Lengths)
                .map(|list| (Key::RepairSamples, list.clone())),
        );
        let corners = Meaning::CORNERS
            .iter()
            .filter_map(|corner| self.values.get(corner));
        let corners: Vec<String> = corners.map(|&corner| written(corner)).collect();
        if !corners.is_empty() {
            lines.insert(Key::Triangular, format!("[{}]", corners.join(", ")));
        }
        for (meaning, &value) in self
            .values
            .iter()
            .filter(|(meaning, _)| !meaning.is_corner() && !matches!(meaning, Meaning::OfFeed(_)))
        {
            lines.extend(meaning.written_as().map(|key| (key, written(value))));
        }
        let words = match self.law {
            Some(DistributionKind::Of(family)) if self.samples.is_empty() => {
                Some((Key::Distribution, quoted(family.name())))
            }
            _ => None,
        };
        lines.extend(words);
        lines
    }

    fn write(&self, text: &mut String, table: Table, most_samples: usize) {
        let _ = writeln!(text, "\n{}", table.header());
        let is_written = |line: &(Key, String)| line.0 != Key::Name || table != Table::Arrivals;
        let (words, figures): (Vec<_>, Vec<_>) = self
            .lines()
            .into_iter()
            .filter(is_written)
            .partition(|it| it.0 == Key::Distribution);
        for (key, value) in figures.into_iter().chain(words) {
            let _ = writeln!(text, "{} = {value}", key.name());
        }
        if !self.samples.is_empty() {
            text.push_str("samples = [");
            for (index, &sample) in self.samples.iter().take(most_samples).enumerate() {
                let _ = write!(
                    text,
                    "{}{sample},",
                    if index % SAMPLES_PER_LINE == 0 {
                        "\n    "
                    } else {
                        " "
                    }
                );
            }
            text.push_str("\n]\n");
        }
        text.extend(self.feed());
        for (product, keys) in &self.recipes {
            let _ = writeln!(
                text,
                "{}.{} = {keys}",
                Table::Recipe.name(),
                toml_edit::Key::new(product)
            );
        }
        self.stops
            .iter()
            .for_each(|stop| stop.write(text, Table::Stop, most_samples));
        if let Some(between) = &self.between {
            let _ = writeln!(
                text,
                "\n{}\nname = \"{CHANGEOVER_NAME}\"\non = \"{ON_CHANGEOVER}\"\nbetween = {between}",
                Table::Stop.header()
            );
        }
    }
}

pub struct Records {
    pub title: Option<String>,
    pub has_units: bool,
    /// The first is a station, whatever it is called.
    pub are_all_stations: bool,
    pub records: Vec<Record>,
    pub crews: Vec<CrewRecord>,
    /// The keys of `[pallets]`.
    pub pallets: BTreeMap<Key, Quantity>,
    pub upgrades: Vec<UpgradeRecord>,
    /// The line's own, as a line file has them.
    pub shifts: Option<String>,
    pub products: Vec<ProductRecord>,
}

pub struct ProductRecord {
    pub name: String,
    pub share: f64,
    pub lot: Option<Quantity>,
}

pub struct UpgradeRecord {
    pub tab: String,
    pub at: Address,
    /// Those of `[[option]]`, and what it sets.
    pub keys: InlineTable,
    pub set: InlineTable,
}

pub struct CrewRecord {
    pub name: String,
    pub size: Quantity,
    pub walk: Option<Quantity>,
}

impl Records {
    /// A first row named for the arrivals is no station.
    pub fn arrivals(&self) -> usize {
        let is_arrivals =
            |name: &str| ["arrivals", "arrival"].contains(&name.to_lowercase().as_str());
        usize::from(
            self.records.len() > 1 && is_arrivals(&self.records[0].name) && !self.are_all_stations,
        )
    }

    pub fn line_file(&self, most_samples: usize) -> String {
        let mut text = String::from("version = 1\n");
        text.extend(
            self.title
                .iter()
                .map(|title| format!("name = {}\n", quoted(title))),
        );
        text.extend(self.has_units.then_some("time_unit = \"s\"\n"));
        text.extend(
            self.shifts
                .iter()
                .map(|shifts| format!("shifts = {shifts}\n")),
        );
        for ProductRecord { name, share, lot } in &self.products {
            let _ = writeln!(
                text,
                "\n{}\nname = {}\nshare = {}",
                Table::Product.header(),
                quoted(name),
                written(Quantity::Percent(100.0 * share))
            );
            text.extend(lot.map(|lot| format!("lot = {}\n", written(lot))));
        }
        for CrewRecord { name, size, walk } in &self.crews {
            let _ = writeln!(
                text,
                "\n{}\nname = {}\nsize = {}",
                Table::Crew.header(),
                quoted(name),
                written(*size)
            );
            text.extend(walk.map(|walk| format!("walk = {}\n", written(walk))));
        }
        if !self.pallets.is_empty() {
            let _ = writeln!(text, "\n{}", Table::Pallets.header());
            text.extend(
                self.pallets
                    .iter()
                    .map(|(key, &count)| format!("{} = {}\n", key.name(), written(count))),
            );
        }
        for (index, record) in self.records.iter().enumerate() {
            let table = if index < self.arrivals() {
                Table::Arrivals
            } else {
                Table::Station
            };
            record.write(&mut text, table, most_samples);
        }
        for UpgradeRecord { keys, set, .. } in &self.upgrades {
            let _ = writeln!(text, "\n{}", Table::Upgrade.header());
            text.extend(keys.iter().map(|(key, value)| format!("{key} = {value}\n")));
            let _ = writeln!(text, "{} = {set}", Table::Set.name());
        }
        text
    }

    /// Has the line file's reader judge the values. Samples go round it, since there may be
    /// millions, unless an option may build on them.
    pub fn study(&self, columns: &[Column]) -> Asked<Study> {
        let most_samples = if self.upgrades.is_empty() && self.products.is_empty() {
            1
        } else {
            usize::MAX
        };
        let mut study = Study::parse(&self.line_file(most_samples))
            .map_err(|fault| self.trace_back(fault, columns))?;
        let cycles = study
            .line
            .stations
            .iter_mut()
            .map(|station| &mut station.cycle);
        let sampled = study
            .line
            .arrivals
            .iter_mut()
            .chain(cycles)
            .zip(&self.records);
        for (time, record) in sampled.filter(|(_, record)| !record.samples.is_empty()) {
            *time = Time::samples(record.samples.clone())
                .map_err(|invalid| record.ask(None, invalid.reason))?;
        }
        Ok(study)
    }

    fn trace_back(&self, fault: Fault, columns: &[Column]) -> Question {
        if let Section::Upgrade(index) = fault.section {
            let UpgradeRecord { tab, at, .. } = &self.upgrades[index];
            let key = Some(&fault.name).filter(|name| !name.is_empty());
            let key = key.map(|name| format!(", `{}`", excerpt(name)));
            return Question::at(*at, fault.place + &key.unwrap_or_default(), fault.reason)
                .in_tab(Some(tab));
        }
        let index = match fault.section {
            Section::Station(station)
            | Section::Feed(station)
            | Section::Stop { station, .. }
            | Section::Recipe { station, .. } => Some(station + self.arrivals()),
            Section::Arrivals => Some(0),
            Section::Top
            | Section::Crew(_)
            | Section::Product(_)
            | Section::Conwip
            | Section::Demand
            | Section::Money
            | Section::Pallets
            | Section::Upgrade(_)
            | Section::Set(_)
            | Section::Scenario(_)
            | Section::Goal
            | Section::Weights => None,
        };
        let Some(record) = index.and_then(|index| self.records.get(index)) else {
            let place = Some(fault.place)
                .filter(|place| !place.is_empty())
                .map(|place| place + ": ");
            return Question::anywhere(place.unwrap_or_default() + &fault.reason);
        };
        let record = match fault.section {
            Section::Stop { stop, .. } => record.stops.get(stop).unwrap_or(record),
            _ => record,
        };
        let columns = if record.tab.is_some() { &[] } else { columns };
        let own = match (fault.section, fault.key) {
            (Section::Feed(_), Some(Key::Fed)) => Some(Meaning::Feeds),
            (Section::Feed(_), key) => key.map(Meaning::OfFeed),
            (_, key) => key.map(Of),
        };
        // The column of the key at fault, or else one that the key was worked out from.
        let stands_for = |meaning: Meaning| match fault.key {
            Some(Key::Mean | Key::Rate | Key::Triangular) => meaning.is_size(),
            Some(Key::Scv | Key::Sd) => meaning.is_spread(),
            Some(Key::Mtbf | Key::Mttr) => {
                matches!(meaning, Of(Key::Mtbf | Key::Availability | Key::Mttr))
            }
            key => key.is_some() && meaning.written_as() == key,
        };
        let with =
            |test: &dyn Fn(Meaning) -> bool| columns.iter().find(|column| column.is_some(test));
        let column = with(&|meaning| Some(meaning) == own).or(with(&stands_for));
        // The remedy is worded for a line file.
        let reason = fault
            .reason
            .replace("next = \"exit\"", "`exit` in a `Next` column");
        let lacks_mtbf = record
            .values
            .keys()
            .filter(|it| it.is_of_stop())
            .eq([&Of(Key::Mttr)]);
        let ask = record.ask(column, reason);
        match column.filter(|it| it.is(Of(Key::Mttr)) && lacks_mtbf) {
            Some(repairs) => ask
                .offer(
                    flag("column", "mtbf (h)=HEADER"),
                    "for a column of the time between stops",
                )
                .offer(repairs.flag("ignore"), "to read the line without its stops"),
            None => ask,
        }
    }
}
