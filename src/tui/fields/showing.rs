//! A cell's value as text.

use toml_edit::Value;

use super::{Cell, Field};
use crate::files::typed::typed;
use crate::files::{Document, Section};
use crate::line::text::{plain, rounded};
use crate::line::{Key, Kind, Named, Next, Time, TimeUnit};
use crate::optimize::Options;
use crate::report::numbers::{figure, show_time};

/// What marks a rate in a cell for times, on a line with no unit.
pub const PER_UNIT_OF_TIME: &str = "/t";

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
