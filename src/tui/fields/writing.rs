//! From typed text to the document.

use toml_edit::Value;

use super::cell::{PER_UNIT_OF_TIME, THEN_STOP};
use super::layout::{cut_off_by_feed, is_new_crew, write_layout};
use super::products::write_product;
use super::{Cell, Field};
use crate::files::routes::{folded, station_named};
use crate::files::typed::{breaks, list, number_or_text, uncertainty};
use crate::files::{Document, Draft, Fault, Section, settings};
use crate::line::quantity::{Decimal, Quantity, could_be_grouped, number};
use crate::line::text::excerpt;
use crate::line::{Breakdowns, Key, Kind, Line, SHAPING_KEYS, TimeUnit, money};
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

/// The document with more stations at its end, whose times are still to be written.
pub fn with_rows(document: &Document, names: &[&str]) -> Result<Document, Fault> {
    if names.is_empty() {
        return Ok(document.clone());
    }
    let count = document.study().line.stations.len();
    let time: toml_edit::Value = if document.study().line.unit.is_some() {
        "1 s".into()
    } else {
        1.into()
    };
    document.edited(|draft| {
        draft.insert_named(count, names);
        for at in count..count + names.len() {
            draft.set(Section::Station(at), Key::Mean, time.clone());
            draft.set(Section::Station(at), Key::Scv, 0.into());
            draft.move_route(at - 1, at);
        }
    })
}

/// The document with all of these cells written, as one edit.
pub fn with_cells<'a>(
    document: &Document,
    cells: impl IntoIterator<Item = (Cell, &'a str)>,
) -> Result<Document, Fault> {
    let mut written = Ok(());
    let edited = document.edited(|draft| {
        written = cells
            .into_iter()
            .try_for_each(|(cell, text)| write(cell, text, document, draft));
    });
    written.map_err(|reason| Fault::at(0, reason))?;
    edited
}

/// Writes the text, and whatever else must change for the line to stay whole.
fn write(cell: Cell, text: &str, document: &Document, draft: &mut Draft) -> Result<(), String> {
    if !(write_upgrade(cell, text, document, draft)?
        || write_risk(cell, text, &document.study().line, draft)?
        || write_product(cell, text, &document.study().line, draft)?
        || write_layout(cell, text, &document.study().line, draft)?)
    {
        write_value(cell, text, document, draft);
    }
    Ok(())
}

fn write_value(cell: Cell, text: &str, document: &Document, draft: &mut Draft) {
    let section = cell.section;
    let Some(usual) = cell.key() else { return };
    let is_of_stop = matches!(section, Section::Stop { .. });
    let (key, text) = if is_of_stop {
        (usual, text)
    } else {
        route(usual, text)
    };
    leave_list(cell, usual, text, document, draft);
    let mut remove = |key| draft.remove(section, key);
    if text.is_empty() {
        return match key {
            Key::Mean if section == Section::Arrivals => draft.remove_table(section),
            Key::Mtbf | Key::Mttr if !is_of_stop => Breakdowns::KEYS.into_iter().for_each(remove),
            _ => cell.field.keys().for_each(remove),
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
        Kind::Text | Kind::Word(_) | Kind::Route | Kind::Pairs | Kind::Uncertainty => text.into(),
        Kind::Names => breaks(text),
        // Every throughput on the screen is by the hour.
        Kind::Rate if bare_target(cell, text).is_some() && document.study().line.unit.is_some() => {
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
    if section == Section::Arrivals && cell.time(document).is_none() {
        draft.set(section, Key::Scv, 1.into());
    }
}

/// What the user should know of how this text is read into `document`.
pub fn note_on(cell: Cell, text: &str, document: &Document) -> Option<String> {
    let line = &document.study().line;
    if cell.section == Section::Arrivals && line.arrivals.is_none() {
        return Some(
            "Parts now arrive at random. Set their variability to 0 for a steady feed".into(),
        );
    }
    if let (Section::Feed(feeder), Some(Key::Fed)) = (cell.section, cell.key())
        && let Some(above) = cut_off_by_feed(line, feeder).filter(|_| !text.is_empty())
    {
        let [feeder, above] = [feeder, above].map(|index| excerpt(&line.stations[index].name));
        return Some(format!(
            "{feeder} is now a feeder and never starved, and {above}'s parts go past it"
        ));
    }
    if cell.key() == Some(Key::Share) && line.mix.products.len() > 1 && !text.is_empty() {
        return Some(
            match line.mix.sequence.is_empty() {
                true => "The other products make up the rest",
                false => "Lots are now drawn at random, and the sequence is gone. u brings it back",
            }
            .into(),
        );
    }
    if matches!(cell.key(), Some(Key::Crew | Key::Operator)) && is_new_crew(line, text) {
        return Some(format!(
            "{} is a new crew, of one member. c sets its size",
            excerpt(text)
        ));
    }
    if let Some(reading) = unlikely_reading(cell, text, document) {
        return Some(reading);
    }
    let per = line.unit.map(|_| TimeUnit::Hour);
    Some(format!(
        "Note: {}",
        terms::bare_target(bare_target(cell, text)?, per)
    ))
}

/// A note on a bare number that may well have been meant in another unit.
fn unlikely_reading(cell: Cell, text: &str, document: &Document) -> Option<String> {
    let line = &document.study().line;
    let bare = number(text, Decimal::Unknown).ok()?;
    let (Section::Station(station) | Section::Stop { station, .. }) = cell.section else {
        return None;
    };
    let cycles = bare / line.stations[station].cycle.mean();
    let is_short = match cell.key()? {
        Key::Mtbf => cycles < FEW_CYCLES_TO_FAILURE,
        Key::Mttr => cycles < 1.0,
        _ => false,
    };
    let unit = line.unit.filter(|_| is_short)?.symbol();
    Some(format!(
        "Note: the {} is read as {text} {unit}. If another unit was meant, \
             type it too, as in {text} min or {text} h",
        cell.field.label()
    ))
}

fn bare_target(cell: Cell, text: &str) -> Option<f64> {
    number(text, Decimal::Unknown)
        .ok()
        .filter(|_| cell.key() == Some(Key::Target))
}

/// Puts a mean and an scv in the place of a list of times, if this edit ends the list.
fn leave_list(cell: Cell, key: Key, text: &str, document: &Document, draft: &mut Draft) {
    let section = cell.section;
    let has = |key| document.value(section, key).is_some();
    let ends_list = match key {
        Key::Mean | Key::Scv => has(Key::Samples) || has(Key::Triangular),
        Key::Samples | Key::Triangular => text.is_empty() && has(key),
        _ => false,
    };
    if let Some(time) = cell.time(document).filter(|_| ends_list) {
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

/// Writes an option's cell that stands for several keys. True where nothing is left to write.
fn write_upgrade(
    cell: Cell,
    text: &str,
    document: &Document,
    draft: &mut Draft,
) -> Result<bool, String> {
    let line = &document.study().line;
    let names = Vec::from_iter(line.stations.iter().map(|station| station.name.as_str()));
    match (cell.section, cell.field) {
        (Section::Upgrade(index), Field::Settings) => {
            draft.set_settings(index, settings::parse(text, &names)?)
        }
        (Section::Upgrade(index), Field::Key(Key::UpgradeStation)) => {
            let station = station_named(text, &names);
            let crew = line
                .crews
                .iter()
                .find(|crew| folded(&crew.name) == folded(text));
            let mut products = line.mix.products.iter().map(|it| it.name.as_str());
            let product = products.find(|name| folded(name) == folded(text));
            match (crew, text.rsplit_once(THEN_STOP.trim())) {
                _ if names.contains(&station.as_str()) => {
                    draft.set_subject(index, [Some(&station), None, None, None])
                }
                (Some(crew), _) => draft.set_subject(index, [None, None, Some(&crew.name), None]),
                _ if product.is_some() => draft.set_subject(index, [None, None, None, product]),
                (None, Some((station, stop))) => draft.set_subject(
                    index,
                    [
                        Some(&station_named(station, &names)),
                        Some(stop.trim()),
                        None,
                        None,
                    ],
                ),
                (None, None) => draft.set_subject(index, [Some(text), None, None, None]),
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Writes an uncertainty, or takes a table away with the key that it cannot do without. True where nothing is left to write.
fn write_risk(cell: Cell, text: &str, line: &Line, draft: &mut Draft) -> Result<bool, String> {
    let products = &line.mix.products;
    match (cell.section, cell.key(), text) {
        (Section::Demand, Some(Key::Quota), "") => {
            draft.remove_table(Section::Demand);
            if draft.has(Section::Goal, Key::TargetService) {
                draft.remove(Section::Goal, Key::TargetService);
            }
        }
        (Section::Money, Some(Key::Margin), "")
            if products.is_empty() || products.iter().any(|it| it.margin.is_none()) =>
        {
            draft.remove_table(Section::Money)
        }
        (section, Some(Key::Uncertainty), _) if !text.is_empty() => {
            draft.set(section, Key::Uncertainty, uncertainty(text)?)
        }
        _ => return Ok(false),
    }
    Ok(true)
}
