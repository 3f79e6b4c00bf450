//! A fit, written into a line file that keeps all else.

use toml_edit::{ArrayOfTables, InlineTable, Item, Table, Value};

use super::options;
use crate::files::blocks::comments_in;
use crate::files::purchase::Pruned;
use crate::files::typed::by_pair;
use crate::files::typed::spelled;
use crate::files::{Document, Draft, Fault, disk};
use crate::fit::{Changeover, CycleFit};
use crate::fit::{Estimate, Fit, StationFit, StopFit, crew_of, is_changeover};
use crate::line::limits::MAX_SCV;
use crate::line::text::{counted, joined, rounded};
use crate::line::{
    self, Breakdowns, Family, Key, Line, MOST_UNCERTAINTY, Named, Section, as_percent,
};
use crate::line::{DAY, Hours, ON_CHANGEOVER, Shifts};
use crate::report::fit::{LogSummary, interval_text, reason_name};

/// Far finer than a log can tell.
const TIME_DIGITS: usize = 4;
const CYCLE_DIGITS: usize = 5;
const SCV_DIGITS: usize = 3;
/// A product has a spread of its own if so many visits show a cv that differs by this much.
const LEAST_FOR_A_SPREAD: u64 = 30;
const OWN_SPREAD: f64 = 0.05;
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

/// `products` are the log's, which the line must have too.
fn changeover_table(stop: &StopFit, changeover: &Changeover, products: &[String]) -> Table {
    let mut table = Table::new();
    table[Key::StopName.name()] = toml_edit::value(reason_name(&stop.reason));
    table[Key::On.name()] = toml_edit::value(ON_CHANGEOVER);
    let lengths = changeover.lengths;
    table[Key::Mttr.name()] = remarked(
        spelled(lengths.mean(), TIME_DIGITS),
        &format!(
            "over {} of product",
            counted(lengths.count as u64, "change")
        ),
    );
    table[Key::RepairScv.name()] = Item::Value(scv(changeover.scv.min(MAX_SCV)));
    if !changeover.between.is_empty() {
        let pairs = changeover.between.iter().map(|(it, &time)| {
            (
                products[it.from].as_str(),
                products[it.to].as_str(),
                spelled(time, TIME_DIGITS),
            )
        });
        table[Key::Between.name()] = Item::Value(by_pair(pairs));
    }
    let shares = uncertainty(Estimate::of_mean(
        lengths.mean(),
        changeover.scv,
        lengths.count,
        true,
    ))
    .map(|it| (Key::Mttr.name(), it));
    table[Key::Uncertainty.name()] = toml_edit::value(InlineTable::from_iter(shares));
    table
}

fn stop_table(stop: &StopFit) -> Table {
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
    if let Some(gaps) = stop.gap_scv {
        table[Key::MtbfScv.name()] = remarked(scv(gaps), "they come in clusters");
    }
    let shares = [(Key::Mtbf, stop.mtbf), (Key::Mttr, stop.mttr)]
        .into_iter()
        .filter_map(|(key, it)| Some((key.name(), uncertainty(it)?)));
    table[Key::Uncertainty.name()] = toml_edit::value(InlineTable::from_iter(shares));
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

/// A product keeps its station's spread unless its own is plainly another.
fn write_recipe(draft: &mut Draft, section: Section, own: &CycleFit, station: &CycleFit) {
    [Key::Skip, Key::Scv, Key::Cv, Key::Sd]
        .into_iter()
        .for_each(|key| draft.remove(section, key));
    draft.set(section, Key::Mean, spelled(own.mean.value, CYCLE_DIGITS));
    if own.visits >= LEAST_FOR_A_SPREAD && (own.scv.sqrt() - station.scv.sqrt()).abs() > OWN_SPREAD
    {
        draft.set(section, Key::Scv, scv(own.scv));
    }
}

fn write_station(
    draft: &mut Draft,
    document: &Document,
    index: usize,
    fit: &StationFit,
    products: &[String],
) {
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
        for (name, own) in products.iter().zip(&cycle.by_product) {
            if let Some((product, own)) = line.mix.position(name).ok().zip(own.as_ref()) {
                write_recipe(
                    draft,
                    Section::Recipe {
                        station: index,
                        product,
                    },
                    own,
                    cycle,
                );
            }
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
        .filter(|stop| !is_changeover(line, index, stop))
        .map(|stop| {
            let has_products = products.iter().all(|it| line.mix.position(it).is_ok());
            let changeover = stop.changeover.as_ref().filter(|_| has_products);
            let mut table = changeover.map_or_else(
                || stop_table(stop),
                |it| changeover_table(stop, it, products),
            );
            table.extend(crew_of(line, index, &stop.reason).map(|crew| (Key::Crew.name(), crew)));
            table
        });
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

pub fn with_fit(
    document: &Document,
    fit: &Fit,
    logs: &[LogSummary],
    products: &[String],
) -> Result<Written, Fault> {
    let line = &document.study().line;
    let Pruned { document, gone } =
        document.edited_less_misfits(options::orphans(line, fit), |draft, aside| {
            draft.unfold_stations();
            draft.set(Section::Top, Key::Source, source(line, fit, logs).into());
            for (index, station) in fit.stations.iter().enumerate() {
                station
                    .iter()
                    .for_each(|fit| write_station(draft, document, index, fit, products));
            }
            options::write(draft, document, fit, aside);
        })?;
    let notes = options::notes(line, fit, gone);
    Ok(Written { document, notes })
}

/// Gives a line with no hours of its own the shifts that the fit used.
pub fn with_shifts(document: Document, shifts: &Shifts, notes: &mut Vec<String>) -> Document {
    let line = &document.study().line;
    let weekly = Hours::of(shifts.each()).seconds();
    if line.timetables().any(|(_, it)| it.given_key().is_some()) {
        let own = Hours::of(line.timetable.each_shift());
        notes
            .extend((own.spans() != Hours::of(shifts.each()).spans()).then(|| {
                format!("the line keeps its own hours, which are not the log's {shifts}")
            }));
        return document;
    }
    if weekly >= 7.0 * DAY {
        return document;
    }
    match document.edited(|draft| draft.set(Section::Top, Key::Shifts, shifts.to_string().into())) {
        Ok(written) => {
            notes.push(format!(
                "the line gets the shifts {shifts}; add any \
                 `breaks`, since the output of a week counts on them"
            ));
            written
        }
        Err(fault) => {
            notes.push(format!(
                "the line does not get the log's shifts ({})",
                fault.in_words()
            ));
            document
        }
    }
}
