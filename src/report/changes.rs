//! How one line differs from another, in words.

use std::fmt;

use super::layout_inputs::{FEED_COLUMNS, feed_number};
use super::operation_inputs::{typed_breaks, typed_route};
use crate::line::text::{plain, rounded, sanitised};
use crate::line::{CardKind, Crew, Named, Recipe, SHAPING_KEYS, Serves, Timetable, UNLIMITED};
use crate::line::{Key, Kind, Line, Next, Station, Time, TimeUnit, as_percent};

/// Enough to tell apart any two values that were typed.
const DIGITS: usize = 5;
/// What a figure may lose by being written to a file, as a share of it.
const SAME_WITHIN: f64 = 1e-5;

/// What differs at one station, or in something else of the line, such as its crews.
pub struct Difference {
    pub place: String,
    pub what: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.place, self.what)
    }
}

struct Fact {
    label: String,
    value: String,
    /// The value before it was rounded.
    figure: Option<f64>,
}

impl PartialEq for Fact {
    fn eq(&self, other: &Self) -> bool {
        let figures = self.figure.zip(other.figure);
        let is_near = figures.is_some_and(|(one, other)| (one - other).abs() < SAME_WITHIN * one);
        self.label == other.label && (is_near || self.value == other.value)
    }
}

fn fact(label: impl Into<String>, value: impl ToString) -> Fact {
    Fact {
        label: label.into(),
        value: value.to_string(),
        figure: None,
    }
}

fn figure(line: &Line, label: &str, key: Key, value: f64) -> Fact {
    Fact {
        figure: (key.kind() != Kind::Count).then_some(value),
        ..fact(label, number(line, key, value))
    }
}

fn number(line: &Line, key: Key, number: f64) -> String {
    match (key.kind(), line.unit) {
        (Kind::Time, Some(unit)) => TimeUnit::spell(number * unit.seconds(), DIGITS),
        (Kind::Share, _) => as_percent(number),
        (Kind::Count, _) => plain(number),
        _ => plain(rounded(number, DIGITS)),
    }
}

fn of_time(line: &Line, label: &str, time: &Time) -> Vec<Fact> {
    let skewness = time
        .given_skewness()
        .map(|it| number(line, Key::Skewness, it));
    let mut facts = vec![
        figure(line, label, Key::Mean, time.mean()),
        figure(line, Key::Scv.name(), Key::Scv, time.scv()),
    ];
    // A fixed time has no shape of its own to speak of.
    let is_usual = Time::phase(time.mean(), time.scv()).is_ok_and(|it| it.shape() == time.shape());
    facts.push(fact(
        "shape",
        if is_usual { "phase" } else { time.shape_name() },
    ));
    facts.extend(skewness.map(|it| fact(Key::Skewness.name(), it)));
    facts
}

/// `whose` starts each label.
fn of_hours(whose: &str, timetable: &Timetable) -> impl Iterator<Item = Fact> + use<> {
    let shifts = timetable
        .shifts
        .as_ref()
        .map(|it| fact(format!("{whose}{}", Key::Shifts.name()), it));
    let breaks = typed_breaks(timetable).map(|it| {
        fact(
            format!("{whose}{}", Key::Breaks.name()),
            it.replace("none", "[]"),
        )
    });
    shifts.into_iter().chain(breaks)
}

fn of_recipe(line: &Line, recipe: &Recipe) -> Vec<Fact> {
    let mut facts = Vec::from_iter(
        recipe
            .cycle
            .iter()
            .flat_map(|cycle| of_time(line, "cycle", cycle)),
    );
    // What it takes over from the station is told of the station.
    facts.truncate(
        if recipe
            .written
            .keys()
            .any(|key| SHAPING_KEYS.contains(&key) || key.kind() == Kind::Times)
        {
            usize::MAX
        } else {
            1
        },
    );
    let numbers = [
        (Key::Scrap, recipe.scrap),
        (Key::Load, recipe.load),
        (Key::Unload, recipe.unload),
    ];
    facts.extend(
        numbers
            .into_iter()
            .filter_map(|(key, value)| Some(figure(line, key.name(), key, value?))),
    );
    facts.extend(typed_route(recipe).map(|route| fact(Key::Next.name(), route)));
    facts.extend(recipe.skips.then(|| fact(Key::Skip.name(), true)));
    let name = &line.mix.products[recipe.product].name;
    facts
        .iter_mut()
        .for_each(|it| it.label = format!("{name} {}", it.label));
    facts
}

fn of_crew(line: &Line, crew: &Crew) -> impl Iterator<Item = Fact> {
    let label = |key: Key| format!("{} {}", crew.name, key.name());
    let walk = (crew.walk > 0.0).then(|| figure(line, &label(Key::Walk), Key::Walk, crew.walk));
    let serves =
        (crew.serves != Serves::FirstCome).then(|| fact(label(Key::Serves), crew.serves.name()));
    [fact(&crew.name, crew.size)]
        .into_iter()
        .chain(walk)
        .chain(serves)
        .chain(of_hours(&format!("{} ", crew.name), &crew.timetable))
}

fn of_products(line: &Line) -> Vec<Fact> {
    let mut facts = Vec::from_iter(
        line.mix
            .sequence_names()
            .map(|names| fact(Key::Sequence.name(), names.join(" "))),
    );
    for product in &line.mix.products {
        let label = |key: Key| format!("{} {}", product.name, key.name());
        facts.push(fact(label(Key::Lot), product.lot));
        facts.extend(
            product
                .share
                .map(|share| figure(line, &label(Key::Share), Key::Share, share)),
        );
    }
    facts
}

fn of_station(line: &Line, station: &Station) -> Vec<Fact> {
    let mut facts = of_time(line, "cycle", &station.cycle);
    let numbered = |label: &str, key, value: Option<f64>| Some(figure(line, label, key, value?));
    facts.extend(
        Station::listed_keys().filter_map(|key| numbered(key.name(), key, station.number(key))),
    );
    if station.input.is_unlimited {
        facts
            .iter_mut()
            .filter(|it| it.label == Key::Buffer.name())
            .for_each(|it| it.value = UNLIMITED.into());
    }
    facts.extend(station.crew.iter().map(|crew| fact(Key::Crew.name(), crew)));
    facts.extend(
        station
            .operator
            .iter()
            .map(|crew| fact(Key::Operator.name(), crew)),
    );
    facts.extend(of_hours("", &station.timetable));
    facts.extend(
        station
            .recipes
            .iter()
            .flat_map(|recipe| of_recipe(line, recipe)),
    );
    match &station.next {
        Next::Onward => {}
        Next::Named(branches) => facts.push(fact(Key::Next.name(), branches.typed())),
        Next::Feed(feed) => {
            facts.push(fact("feeds", &feed.station));
            facts.extend(feed.input.is_unlimited.then(|| fact("feed", UNLIMITED)));
            let numbers = FEED_COLUMNS.map(|(it, key)| numbered(it, key, feed_number(feed, key)));
            facts.extend(numbers.into_iter().flatten());
        }
    }
    for stop in &station.stops {
        let label = |key: Key| format!("{} {}", stop.name, key.name());
        let numbers = [
            (Key::Mtbf, stop.mtbf()),
            (Key::Every, stop.every().map(f64::from)),
            (Key::MtbfScv, Some(stop.mtbf_scv).filter(|&scv| scv != 1.0)),
            (
                Key::Mttr,
                Some(
                    stop.changeovers
                        .as_ref()
                        .map_or(stop.repair.mean(), |it| it.usual),
                ),
            ),
            (Key::RepairScv, Some(stop.repair.scv())),
        ];
        facts.extend(
            numbers
                .into_iter()
                .filter_map(|(key, value)| numbered(&label(key), key, value)),
        );
        facts.extend(stop.crew.iter().map(|crew| fact(label(Key::Crew), crew)));
        let pairs = stop.changeovers.iter().flat_map(|it| it.between.iter());
        facts.extend(pairs.map(|it| {
            figure(
                line,
                &format!("{} from {} to {}", stop.name, it.from, it.to),
                Key::Mttr,
                it.time,
            )
        }));
    }
    facts
}

fn differing(before: &[Fact], after: &[Fact]) -> Vec<String> {
    let value = |facts: &'_ [Fact], label: &str| {
        let found = facts.iter().find(|fact| fact.label == label);
        found.map_or("none".to_owned(), |fact| fact.value.clone())
    };
    let is_gone = |old: &&Fact| after.iter().all(|new| new.label != old.label);
    let changed = after.iter().filter(|new| !before.contains(new));
    let each = changed.chain(before.iter().filter(is_gone));
    each.map(|Fact { label, .. }| {
        format!(
            "{label} {} -> {}",
            value(before, label),
            value(after, label)
        )
    })
    .collect()
}

/// For each station, the earlier one that it is: that of its name, or else one in its place whose name
/// is gone.
fn counterparts(before: &Line, after: &Line) -> Vec<Option<usize>> {
    let mut is_taken = vec![false; before.stations.len()];
    let mut take =
        |index: Option<usize>| index.filter(|&at| !std::mem::replace(&mut is_taken[at], true));
    let mut found: Vec<Option<usize>> = Vec::new();
    for (index, station) in after.stations.iter().enumerate() {
        let is_named = |&at: &usize| {
            before
                .stations
                .get(at)
                .is_some_and(|it| it.name == station.name)
        };
        found.push(take(
            [index]
                .into_iter()
                .chain(0..before.stations.len())
                .find(is_named),
        ));
    }
    for (index, earlier) in found.iter_mut().enumerate().take(before.stations.len()) {
        *earlier = earlier.or_else(|| take(Some(index)));
    }
    found
}

/// All that is no station's.
fn beside_stations(line: &Line) -> [(&'static str, Vec<Fact>); 6] {
    let arrivals = line
        .arrivals
        .iter()
        .flat_map(|gap| of_time(line, "gap", gap));
    let cards = |kind| {
        let Some(cards) = line.cards_of(kind) else {
            return Vec::new();
        };
        let choice = cards
            .choice
            .iter()
            .map(|it| fact("choice", format!("{} to {}", it.start(), it.end())));
        Vec::from_iter([fact("count", cards.count)].into_iter().chain(choice))
    };
    let crews = line.crews.iter().flat_map(|crew| of_crew(line, crew));
    [
        ("Arrivals", arrivals.collect()),
        ("Pallets", cards(CardKind::Pallets)),
        ("CONWIP", cards(CardKind::Conwip)),
        ("Crews", crews.collect()),
        ("Products", of_products(line)),
        ("Hours", of_hours("", &line.timetable).collect()),
    ]
}

/// What differs at each station, then in their order, and then in the rest of the line.
pub fn between(before: &Line, after: &Line) -> Vec<Difference> {
    let mut all = Vec::new();
    let mut add = |place: &str, what: Vec<String>| {
        all.extend((!what.is_empty()).then(|| Difference {
            place: sanitised(place),
            what: sanitised(&what.join(", ")),
        }))
    };
    let earlier = counterparts(before, after);
    for (station, earlier) in after.stations.iter().zip(&earlier) {
        let Some(old) = earlier.map(|index| &before.stations[index]) else {
            let cycle = number(after, Key::Mean, station.cycle.mean());
            add(&station.name, vec![format!("new, with a cycle of {cycle}")]);
            continue;
        };
        // The app asks at every frame, and on a long line nearly all are unchanged.
        if old == station && before.unit == after.unit {
            continue;
        }
        let mut what = differing(&of_station(before, old), &of_station(after, station));
        what.extend((old.name != station.name).then(|| format!("in place of {}", old.name)));
        add(&station.name, what);
    }
    for (index, old) in before.stations.iter().enumerate() {
        add(
            &old.name,
            Vec::from_iter((!earlier.contains(&Some(index))).then(|| "removed".into())),
        );
    }
    if !earlier.iter().flatten().is_sorted() {
        let names = Vec::from_iter(after.stations.iter().map(|station| station.name.as_str()));
        add("Order", vec![format!("now {}", names.join(", "))]);
    }
    for ((place, old), (_, new)) in beside_stations(before).iter().zip(&beside_stations(after)) {
        add(place, differing(old, new));
    }
    all
}
