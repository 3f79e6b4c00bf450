//! From typed text to the document.

use toml_edit::Value;

use super::layout::{cut_off_by_feed, is_new_crew};
use super::showing::PER_UNIT_OF_TIME;
use super::{Cell, Field};
use crate::files::typed::{list, number_or_text};
use crate::files::{Document, Draft, Section};
use crate::line::quantity::{Decimal, Quantity, could_be_grouped, number};
use crate::line::text::excerpt;
use crate::line::{Breakdowns, Key, Kind, SHAPING_KEYS, TimeUnit, money};
use crate::report::numbers::figure;
use crate::report::terms;

/// Significant digits of the mean and the scv that stand in for a list of times.
const MEAN_DIGITS: i32 = 6;
const SCV_DIGITS: i32 = 4;

/// A bare MTBF of fewer cycles is more likely a slip than a fact.
const FEW_CYCLES_TO_FAILURE: f64 = 30.0;

/// The key that a text belongs under, and what is left of the text.
fn route(usual: Key, text: &str) -> (Key, &str) {
    match (usual, Quantity::parse(text, Decimal::Unknown)) {
        (Key::Mean, _) if text.ends_with(PER_UNIT_OF_TIME) => {
            (Key::Rate, text.trim_end_matches(PER_UNIT_OF_TIME))
        }
        (Key::Mean, Ok(Quantity::PerSecond(_))) => (Key::Rate, text),
        (Key::Mtbf, Ok(Quantity::Percent(_))) => (Key::Availability, text),
        (Key::Scv, Ok(Quantity::Percent(_))) => (Key::Cv, text),
        (Key::Scv, Ok(Quantity::Seconds(_))) => (Key::Sd, text),
        (Key::Scv, _) => {
            let named = |key: Key| {
                Some((
                    key,
                    text.strip_prefix(key.name())?
                        .trim_start_matches([' ', '=']),
                ))
            };
            Field::Key(usual)
                .keys()
                .find_map(named)
                .unwrap_or((usual, text))
        }
        _ => (usual, text),
    }
}

impl Cell {
    /// Writes the text, and whatever else must change for the line to stay whole.
    pub fn write(self, text: &str, document: &Document, draft: &mut Draft) -> Result<(), String> {
        if !(self.write_upgrade(text, document, draft)?
            || self.write_layout(text, &document.study().line, draft)?)
        {
            self.write_value(text, document, draft);
        }
        Ok(())
    }

    fn write_value(self, text: &str, document: &Document, draft: &mut Draft) {
        let section = self.section;
        let Some(usual) = self.key() else { return };
        let is_of_stop = matches!(section, Section::Stop { .. });
        let (key, text) = if is_of_stop {
            (usual, text)
        } else {
            route(usual, text)
        };
        self.leave_list(usual, text, document, draft);
        let mut remove = |key| draft.remove(section, key);
        if text.is_empty() {
            return match key {
                Key::Mean if section == Section::Arrivals => draft.remove_table(section),
                Key::Mtbf | Key::Mttr if !is_of_stop => {
                    Breakdowns::KEYS.into_iter().for_each(remove)
                }
                _ => self.field.keys().for_each(remove),
            };
        }
        let value = match key.kind() {
            Kind::Times => {
                SHAPING_KEYS.into_iter().for_each(&mut remove);
                list(text)
            }
            Kind::Flag => text
                .to_lowercase()
                .parse::<bool>()
                .map_or(text.into(), Value::from),
            Kind::Text | Kind::Word(_) | Kind::Route => text.into(),
            // Every throughput on the screen is by the hour.
            Kind::Rate
                if self.bare_target(text).is_some() && document.study().line.unit.is_some() =>
            {
                format!("{text}/h").into()
            }
            Kind::Count if key.is_money() => {
                money::parse(text).map_or(text.into(), |sum| (sum as i64).into())
            }
            // A count has no decimals, so the comma in 1,000 can only group digits.
            Kind::Count if could_be_grouped(text, |c| c == ',') => {
                number_or_text(&text.replace(',', ""))
            }
            Kind::Count | Kind::Number | Kind::Ratio | Kind::Share | Kind::Time | Kind::Rate => {
                number_or_text(text)
            }
        };
        draft.set(section, key, value);
        if section == Section::Arrivals && self.time(document).is_none() {
            draft.set(section, Key::Scv, 1.into());
        }
    }

    /// What the user should know of how this text is read into `document`.
    pub fn reading(self, text: &str, document: &Document) -> Option<String> {
        let line = &document.study().line;
        if self.section == Section::Arrivals && line.arrivals.is_none() {
            return Some(
                "Parts now arrive at random. Set their variability to 0 for a steady feed".into(),
            );
        }
        if let (Section::Feed(feeder), Some(Key::Fed)) = (self.section, self.key())
            && let Some(above) = cut_off_by_feed(line, feeder).filter(|_| !text.is_empty())
        {
            let [feeder, above] = [feeder, above].map(|index| excerpt(&line.stations[index].name));
            return Some(format!(
                "{feeder} is now a feeder and never starved, and {above}'s parts go past it"
            ));
        }
        if self.key() == Some(Key::Crew) && is_new_crew(line, text) {
            return Some(format!(
                "{} is a new crew, of one member. c sets its size",
                excerpt(text)
            ));
        }
        if let Some(reading) = self.unlikely_reading(text, document) {
            return Some(reading);
        }
        let per = line.unit.map(|_| TimeUnit::Hour);
        Some(format!(
            "Note: {}",
            terms::bare_target(self.bare_target(text)?, per)
        ))
    }

    /// A bare number that may well have been meant in another unit.
    fn unlikely_reading(self, text: &str, document: &Document) -> Option<String> {
        let line = &document.study().line;
        let bare = number(text, Decimal::Unknown).ok()?;
        let (Section::Station(station) | Section::Stop { station, .. }) = self.section else {
            return None;
        };
        let cycles = bare / line.stations[station].cycle.mean();
        let is_short = match self.key()? {
            Key::Mtbf => cycles < FEW_CYCLES_TO_FAILURE,
            Key::Mttr => cycles < 1.0,
            _ => false,
        };
        let unit = line.unit.filter(|_| is_short)?.symbol();
        Some(format!(
            "Note: the {} is read as {text} {unit}. If another unit was meant, \
             type it too, as in {text} min or {text} h",
            self.field.label()
        ))
    }

    fn bare_target(self, text: &str) -> Option<f64> {
        number(text, Decimal::Unknown)
            .ok()
            .filter(|_| self.key() == Some(Key::Target))
    }

    /// Puts a mean and an scv in the place of a list of times, if this edit ends the list.
    fn leave_list(self, key: Key, text: &str, document: &Document, draft: &mut Draft) {
        let section = self.section;
        let has = |key| document.value(section, key).is_some();
        let ends_list = match key {
            Key::Mean | Key::Scv => has(Key::Samples) || has(Key::Triangular),
            Key::Samples | Key::Triangular => text.is_empty() && has(key),
            _ => false,
        };
        if let Some(time) = self.time(document).filter(|_| ends_list) {
            let unit = document.study().line.unit.map_or("", TimeUnit::symbol);
            let mean = format!("{} {unit}", figure(time.mean(), MEAN_DIGITS));
            draft.set(section, Key::Mean, number_or_text(mean.trim()));
            draft.set(
                section,
                Key::Scv,
                number_or_text(&figure(time.scv(), SCV_DIGITS)),
            );
        }
    }
}
