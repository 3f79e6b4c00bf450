//! One value of the study: where it is, and how it is shown.

use toml_edit::Value;

use super::{COLUMNS, Field, UPGRADE_COLUMNS};
use crate::files::typed::typed;
use crate::files::{Document, Section, settings};
use crate::line::text::{plain, rounded};
use crate::line::{Buffer, Key, Kind, Line, Named, Next, Table, Time, TimeUnit};
use crate::optimize::Options;
use crate::report::numbers::{figure, show_time};

/// Between a station and one of its stops.
pub const THEN_STOP: &str = " / ";
/// What marks a rate in a cell for times, on a line with no unit.
pub const PER_UNIT_OF_TIME: &str = "/t";

/// One value of the study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub section: Section,
    pub field: Field,
}

/// A bare number gains its unit, and one under a rival key whatever tells it apart.
fn as_typed(key: Key, value: &Value, unit: Option<TimeUnit>) -> String {
    let text = typed(value);
    match (key.kind(), text.parse::<f64>(), unit.map(TimeUnit::symbol)) {
        _ if matches!(key, Key::Cv | Key::Sd) => format!("{} {text}", key.name()),
        (Kind::Share, Ok(share), _) => format!("{}%", plain(100.0 * share)),
        (Kind::Rate, Ok(rate), Some(unit)) => format!("{rate}/{unit}"),
        (Kind::Rate, Ok(rate), None) if key == Key::Rate => format!("{rate}{PER_UNIT_OF_TIME}"),
        (Kind::Time, Ok(time), Some(unit)) => format!("{time} {unit}"),
        _ => text,
    }
}

fn counted_list(document: &Document, list: &Value) -> String {
    format!("n={}", document.length_of(list).unwrap_or_default())
}

impl Cell {
    pub fn new(section: Section, key: Key) -> Self {
        Self {
            section,
            field: Field::Key(key),
        }
    }

    /// Row 0 is the arrivals.
    pub fn of_table(row: usize, column: usize) -> Self {
        Self {
            section: row
                .checked_sub(1)
                .map_or(Section::Arrivals, Section::Station),
            field: COLUMNS[column],
        }
    }

    /// `None` where the line has no such option.
    pub fn of_upgrade(line: &Line, row: usize, column: usize) -> Option<Self> {
        (row < line.upgrades.len()).then_some(Self {
            section: Section::Upgrade(row),
            field: UPGRADE_COLUMNS[column],
        })
    }

    pub fn key(self) -> Option<Key> {
        self.field.key()
    }

    /// Why there is no such value here.
    pub fn absence(self, document: &Document) -> Option<&'static str> {
        let line = &document.study().line;
        match (self.section, self.key()?) {
            (Section::Arrivals, Key::Mean) => None,
            (Section::Arrivals, _) if line.arrivals.is_none() => {
                Some("The line is never starved. Give the arrivals a Time to change that")
            }
            (Section::Arrivals, key) if !key.is_in(Table::Arrivals) => {
                Some("Arrivals have only a time and its spread. x removes them")
            }
            (Section::Station(index), key)
                if Buffer::KEYS.contains(&key) && !line.has_buffer(line.buffer_before(index)) =>
            {
                Some(match index {
                    0 => "Without arrivals the first station is never starved, and has no buffer",
                    _ => "Nothing leads here, so it is never starved. m shows its feed's buffer",
                })
            }
            (Section::Pallets, Key::MinPallets | Key::MaxPallets) if line.pallets.is_none() => {
                Some("The line has no pallets. Give them a Count first")
            }
            _ => None,
        }
    }

    pub fn hint(self, document: &Document) -> &'static str {
        if self == Self::new(Section::Arrivals, Key::Mean) {
            return "Time between arrivals, or their rate: 50 s, 70/h. Empty: never starved";
        }
        if matches!(self.section, Section::Stop { .. }) && self.key() == Some(Key::Mtbf) {
            return "Working time between stops of this kind, in place of Every: 40 min";
        }
        if matches!(self.section, Section::Feed(_)) && self.key() == Some(Key::Buffer) {
            return "Places today between this feeder and the station that it feeds";
        }
        self.absence(document).unwrap_or(self.field.help())
    }

    /// The cycle or the gap of this cell's row.
    pub(super) fn time(self, document: &Document) -> Option<&Time> {
        let line = &document.study().line;
        match self.section {
            Section::Arrivals => line.arrivals.as_ref(),
            Section::Station(index) => line.stations.get(index).map(|station| &station.cycle),
            _ => None,
        }
    }

    fn given(self, document: &Document) -> Option<(Key, &Value)> {
        self.field
            .keys()
            .find_map(|key| Some((key, document.value(self.section, key)?)))
    }

    /// The text of an option's cell that stands for several keys.
    fn upgrade_text(self, document: &Document) -> Option<String> {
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

    /// The value as it would be typed, so that typing it again changes nothing.
    pub fn text(self, document: &Document, options: Options) -> String {
        let line = &document.study().line;
        if let (Section::Station(index), Some(Key::Next)) = (self.section, self.key()) {
            return match &line.stations[index].next {
                Next::Named(branches) => branches.typed(),
                Next::Onward | Next::Feed(_) => String::new(),
            };
        }
        if let Some(text) = self.upgrade_text(document) {
            return text;
        }
        if let Some((key, value)) = self.given(document) {
            return match document.in_full(value) {
                Some(value) => as_typed(key, &value, line.unit),
                None => counted_list(document, value),
            };
        }
        match (self.field, self.section, self.time(document)) {
            (Field::Method, ..) => options.settings.method.name().into(),
            (Field::Search, ..) => options.search.name().into(),
            (Field::Key(Key::Mean), _, Some(time)) => show_time(line.unit, time.mean()),
            (Field::Key(Key::Scv), _, Some(time)) => figure(time.scv(), 2),
            (Field::Key(Key::Name), Section::Station(index), _) => {
                line.stations[index].name.clone()
            }
            (
                Field::Key(key @ (Key::Mttr | Key::RepairScv)),
                Section::Stop { station, stop },
                _,
            ) => {
                let repair = &line.stations[station].stops[stop].repair;
                if key == Key::Mttr {
                    show_time(line.unit, repair.mean())
                } else {
                    plain(rounded(repair.scv(), 2))
                }
            }
            (Field::Key(_) | Field::Settings, ..) => self.field.default_text(),
        }
    }

    /// The value as a table shows it.
    pub fn shown(self, document: &Document, options: Options) -> String {
        let is_absent = self.absence(document).is_some();
        let feed = |index: usize| document.study().line.stations[index].feed();
        match (self.section, self.key(), self.given(document)) {
            (Section::Arrivals, Some(Key::Name), _) => "Arrivals".into(),
            (Section::Arrivals, ..) if is_absent => String::new(),
            _ if is_absent => "-".into(),
            (Section::Arrivals, Some(Key::Mean), None) if self.time(document).is_none() => {
                "none".into()
            }
            (Section::Station(index), Some(Key::Next), _) if feed(index).is_some() => {
                format!("feeds {}", feed(index).map_or("", |feed| &feed.station))
            }
            (.., Some((Key::Samples | Key::RepairSamples, times))) => counted_list(document, times),
            (.., Some((Key::Cv | Key::Sd, _))) => {
                figure(self.time(document).map_or(0.0, Time::scv), 2)
            }
            (Section::Station(_), Some(Key::RepairScv | Key::Scrap), None)
            | (_, Some(Key::Travel | Key::TravelPerPlace), None) => "-".into(),
            _ => Some(self.text(document, options))
                .filter(|text| !text.is_empty())
                .unwrap_or("-".into()),
        }
    }
}
