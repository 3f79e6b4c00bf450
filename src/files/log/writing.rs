//! A fit, written into a line file that keeps all else.

use toml_edit::{ArrayOfTables, InlineTable, Item, Table, Value};

use super::options;
use crate::files::blocks::comments_in;
use crate::files::purchase::Pruned;
use crate::files::typed::spelled;
use crate::files::{Document, Draft, Fault, disk};
use crate::fit::{Estimate, Fit, StationFit, StopFit, crew_of, is_changeover};
use crate::line::text::{counted, joined, rounded};
use crate::line::{
    self, Breakdowns, Family, Key, Line, MOST_UNCERTAINTY, Named, Section, as_percent,
};
use crate::report::fit::{LogSummary, interval_text, reason_name};

/// Far finer than a log can tell.
const TIME_DIGITS: usize = 4;
const CYCLE_DIGITS: usize = 5;
const SCV_DIGITS: usize = 3;
const LEAST_UNCERTAINTY: f64 = 1e-4;
/// Starts each part of `source` that a fit writes.
const FITTED_TO: &str = "fitted to ";
/// Starts each comment that a fit writes, so that the next one can tell them from the user's.
const MARK: &str = "# fit:";

fn scv(scv: f64) -> Value {
    match rounded(scv, SCV_DIGITS) {
        // A smaller one is the clock's rounding.
        ..1e-6 => 0.into(),
        scv => scv.into(),
    }
}

/// The share that gives a range as wide as an estimate's interval. `None` where it is as good as exact.
fn uncertainty(estimate: Estimate) -> Option<Value> {
    let share = ((estimate.high / estimate.low).sqrt() - 1.0).min(MOST_UNCERTAINTY);
    (share >= LEAST_UNCERTAINTY).then(|| as_percent(rounded(share, 2)).into())
}

fn remarked(value: Value, remark: &str) -> Item {
    Item::Value(value.decorated(" ", format!("  {MARK} {remark}")))
}

fn stop_table(stop: &StopFit, crew: Option<String>) -> Table {
    let mut table = Table::new();
    table[Key::StopName.name()] = toml_edit::value(reason_name(&stop.reason));
    let seen = format!(
        "{}, 95% within {}",
        counted(stop.count, "stop"),
        interval_text(stop.mtbf)
    );
    table[Key::Mtbf.name()] = remarked(spelled(stop.mtbf.value, TIME_DIGITS), &seen);
    table[Key::Mttr.name()] = remarked(
        spelled(stop.mttr.value, TIME_DIGITS),
        &format!("95% within {}", interval_text(stop.mttr)),
    );
    table[Key::RepairScv.name()] = if stop.is_scv_measured {
        Item::Value(scv(stop.scv))
    } else {
        remarked(scv(stop.scv), "assumed, for want of stops")
    };
    let shares = [(Key::Mtbf, stop.mtbf), (Key::Mttr, stop.mttr)]
        .into_iter()
        .filter_map(|(key, it)| Some((key.name(), uncertainty(it)?)));
    table[Key::Uncertainty.name()] = toml_edit::value(InlineTable::from_iter(shares));
    if let Some(crew) = crew {
        table[Key::Crew.name()] = toml_edit::value(crew);
    }
    table
}

fn text_of(stops: Item) -> String {
    let mut alone = toml_edit::DocumentMut::new();
    alone[line::Table::Stop.name()] = stops;
    alone.to_string()
}

/// The user's own comments in the stops that go, as lines.
fn kept_comments(stops: Item, spared: &[Table]) -> String {
    let text = text_of(stops);
    let staying = text_of(ArrayOfTables::from_iter(spared.iter().cloned()).into());
    let goes = |comment: &&str| comments_in(&staying).all(|other| other != *comment);
    let own = comments_in(&text).filter(|comment| !comment.starts_with(MARK));
    own.filter(goes)
        .flat_map(|comment| [comment, "\n"])
        .collect()
}

/// Whether a station's distribution can take any mean and spread.
fn keeps_family(document: &Document, section: Section) -> bool {
    let word = document
        .value(section, Key::Distribution)
        .and_then(Value::as_str);
    let family = word.and_then(|word| Family::from_word(word).ok());
    matches!(
        family,
        Some(Family::Gamma | Family::Lognormal | Family::Weibull)
    )
}

fn write_station(draft: &mut Draft, document: &Document, index: usize, fit: &StationFit) {
    let line = &document.study().line;
    let section = Section::Station(index);
    if let Some(cycle) = &fit.cycle {
        draft.set(section, Key::Mean, spelled(cycle.mean.value, CYCLE_DIGITS));
        draft.set(section, Key::Scv, scv(cycle.scv));
        draft.set_uncertainty(section, Key::Mean, uncertainty(cycle.mean));
        draft.remove(section, Key::Skewness);
        if !keeps_family(document, section) {
            draft.remove(section, Key::Distribution);
        }
    }
    Breakdowns::KEYS
        .into_iter()
        .for_each(|key| draft.remove(section, key));
    let Some(station) = draft.table(section) else {
        return;
    };
    let name = line::Table::Stop.name();
    let earlier = station.remove(name).unwrap_or_default();
    let spare = |stop: usize| {
        let mut table = earlier.get(stop)?.clone().into_table().ok()?;
        table.set_position(None);
        Some(table)
    };
    let own = &line.stations[index].stops;
    let changeovers = (0..own.len()).filter(|&stop| own[stop].changeovers.is_some());
    let spared = changeovers.chain(options::spared_stops(line, index, fit));
    let spared = Vec::from_iter(spared.filter_map(spare));
    let kept = kept_comments(earlier, &spared);
    let tables = fit
        .stops
        .iter()
        .filter(|stop| !is_changeover(line, index, &stop.reason))
        .map(|stop| stop_table(stop, crew_of(line, index, &stop.reason)));
    let mut tables: ArrayOfTables = tables.chain(spared).collect();
    let last = station
        .iter_mut()
        .filter_map(|(_, item)| item.as_value_mut())
        .last();
    match (tables.get_mut(0), last) {
        _ if kept.is_empty() => {}
        (Some(first), _) => {
            let own = first.decor().prefix().and_then(|prefix| prefix.as_str());
            let above = format!("\n{kept}{}", own.unwrap_or("").trim_start());
            first.decor_mut().set_prefix(above);
        }
        (None, Some(last)) => {
            let beside = last.decor().suffix().and_then(|suffix| suffix.as_str());
            let joined = format!("{}\n{}", beside.unwrap_or(""), kept.trim_end());
            last.decor_mut().set_suffix(joined);
        }
        (None, None) => {}
    }
    if !tables.is_empty() {
        station.insert(name, Item::ArrayOfTables(tables));
    }
}

/// The user's own words stay. So do those of earlier fits, unless this one is of every station.
fn source(line: &Line, fit: &Fit, logs: &[LogSummary]) -> String {
    let own = Vec::from_iter(logs.iter().map(|log| {
        let day = |moment: &Option<String>| Some(moment.as_ref()?.split(' ').next()?.to_owned());
        let days = day(&log.from).zip(day(&log.to)).map(|(from, to)| {
            if from == to {
                format!(" ({from})")
            } else {
                format!(" ({from} to {to})")
            }
        });
        format!(
            "{FITTED_TO}{}{}",
            disk::without_folders(&log.file).replace("; ", ", "),
            days.unwrap_or_default()
        )
    }));
    let is_whole = fit.stations.iter().all(Option::is_some);
    let earlier = line
        .source
        .iter()
        .flat_map(|it| it.split("; "))
        .map(String::from);
    let earlier = earlier.filter(|it| !(own.contains(it) || is_whole && it.starts_with(FITTED_TO)));
    joined(earlier.chain(own.iter().cloned()), "; ")
}

pub struct Written {
    pub document: Document,
    /// What became of the options.
    pub notes: Vec<String>,
}

pub fn with_fit(document: &Document, fit: &Fit, logs: &[LogSummary]) -> Result<Written, Fault> {
    let line = &document.study().line;
    let Pruned { document, gone } =
        document.edited_less_misfits(options::orphans(line, fit), |draft, aside| {
            draft.unfold_stations();
            draft.set(Section::Top, Key::Source, source(line, fit, logs).into());
            for (index, station) in fit.stations.iter().enumerate() {
                station
                    .iter()
                    .for_each(|fit| write_station(draft, document, index, fit));
            }
            options::write(draft, document, fit, aside);
        })?;
    let notes = options::notes(line, fit, gone);
    Ok(Written { document, notes })
}
