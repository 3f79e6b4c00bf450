//! One value of the study: where it is, and how it is shown.

use toml_edit::Value;

use super::{COLUMNS, Field, UPGRADE_COLUMNS};
use crate::files::typed::{NO_BREAKS, typed};
use crate::files::{Document, Section, settings};
use crate::line::text::{plain, rounded};
use crate::line::{Buffer, CardKind, Key, Kind, Line, Named, Next, Table, Time, TimeUnit};
use crate::optimize::Options;
use crate::report::numbers::{figure, short_percent, show_time};
use crate::report::operation_inputs::{typed_pairs, typed_route};

/// Between a station and one of its stops.
pub const THEN_STOP: &str = " / ";
/// What a product's Time says where it passes through.
pub const SKIP: &str = "skip";
/// Enough to give back a time that was typed.
const TYPED_DIGITS: usize = 9;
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
            (Section::Demand, Key::Service) | (Section::Goal, Key::TargetService)
                if line.demand.is_none() && self.given(document).is_none() =>
            {
                Some("That is a share of the periods that make a quota. Give a Quota first")
            }
            (Section::Money, key) if key != Key::Margin && line.accounts.is_none() => {
                Some("The line has no money yet. Give a Margin first")
            }
            (Section::Conwip, Key::MinCards | Key::MaxCards)
                if line.cards_of(CardKind::Conwip).is_none() =>
            {
                Some("The line has no CONWIP. Give it a Count first")
            }
            (Section::Station(_), Key::Changeover) | (Section::Stop { .. }, Key::On)
                if line.mix.is_empty() =>
            {
                Some("A changeover needs products. X adds them")
            }
            (Section::Station(index), Key::MtbfScv)
                if line.stations[index].breakdowns.is_none() =>
            {
                Some("It has no breakdowns of its own to vary. Give it an MTBF first")
            }
            (Section::Pallets, Key::MinCards | Key::MaxCards)
                if line.cards_of(CardKind::Pallets).is_none() =>
            {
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
        if matches!(self.section, Section::Recipe { .. }) && self.key() == Some(Key::Mean) {
            return "This product's time here, or skip. Empty: the station's usual time";
        }
        if self == Self::new(Section::Conwip, Key::CardCount) {
            return "Most parts that the line may hold: none starts until one has left. Empty: no cap";
        }
        self.absence(document).unwrap_or(self.field.help())
    }

    /// The cycle or the gap of this cell's row.
    pub(super) fn time(self, document: &Document) -> Option<&Time> {
        let line = &document.study().line;
        match self.section {
            Section::Arrivals => line.arrivals.as_ref(),
            Section::Station(index) => line.stations.get(index).map(|station| &station.cycle),
            Section::Recipe { station, product } => {
                line.stations.get(station)?.operation(Some(product)).cycle
            }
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

    /// The text of a cell of products or hours, where the file's own value will not do.
    fn operation_text(self, document: &Document, options: Options) -> Option<String> {
        let line = &document.study().line;
        match (self.section, self.key()?) {
            (Section::Stop { station, stop }, Key::Between) => {
                let time = |time| {
                    line.unit.map_or(plain(time), |unit| {
                        TimeUnit::spell(time * unit.seconds(), TYPED_DIGITS)
                    })
                };
                Some(typed_pairs(
                    line.stations[station].stops[stop].changeovers.as_ref()?,
                    time,
                ))
            }
            (Section::Stop { station, stop }, Key::Mttr) => line.stations[station].stops[stop]
                .changeovers
                .as_ref()
                .filter(|it| it.usual == 0.0)
                .map(|_| "0".into()),
            (_, Key::Breaks) => document
                .value(self.section, Key::Breaks)?
                .as_array()
                .filter(|all| all.is_empty())
                .map(|_| NO_BREAKS.into()),
            (Section::Product(index), Key::Share) if self.is_inherited(document) => {
                Some(short_percent(line.mix.shares[index]))
            }
            (Section::Recipe { station, product }, key) => match line.stations[station]
                .recipe(product)
            {
                Some(recipe) if recipe.skips && key == Key::Mean => Some(SKIP.into()),
                Some(recipe) if recipe.next.is_some() && key == Key::Next => typed_route(recipe),
                _ if self.is_inherited(document) && !matches!(key, Key::Mean | Key::Scv) => {
                    Some(Self::new(Section::Station(station), key).text(document, options))
                }
                _ if self.is_inherited(document)
                    && self.time(document) == Some(&line.stations[station].cycle) =>
                {
                    Some(Self::new(Section::Station(station), key).text(document, options))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether its value follows from others: a product's from its station's, or a share from the sequence.
    pub fn is_inherited(self, document: &Document) -> bool {
        let line = &document.study().line;
        let is_own = match (self.section, self.key()) {
            (Section::Recipe { station, product }, Some(key)) => {
                line.stations[station].recipe(product).is_some_and(|it| {
                    (key == Key::Mean
                        && (it.skips || it.written.one_of(key.spec().rivals).is_some()))
                        || (key == Key::Next && it.next.is_some())
                })
            }
            (Section::Product(_), Some(Key::Share)) => false,
            _ => true,
        };
        !is_own && self.given(document).is_none()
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
        if self.key() == Some(Key::Uncertainty) {
            let shares = match self.section {
                Section::Station(index) => line.stations[index].uncertainty,
                Section::Stop { station, stop } => line.stations[station].stops[stop].uncertainty,
                _ => line.uncertainty,
            };
            return shares.typed();
        }
        if let Some(text) = self
            .upgrade_text(document)
            .or_else(|| self.operation_text(document, options))
        {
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
            (
                Section::Station(_),
                Some(Key::RepairScv | Key::Scrap | Key::Load | Key::Unload),
                None,
            )
            | (_, Some(Key::Travel | Key::TravelPerPlace), None) => "-".into(),
            _ => Some(self.text(document, options))
                .filter(|text| !text.is_empty())
                .unwrap_or("-".into()),
        }
    }
}
