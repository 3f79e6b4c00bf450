//! A line's routes, feeds, stops, crews and pallets as they were given.

use super::document::{Cell, Document, Format, Table};
use super::numbers;
use super::numbers::show_time;
use super::operation_inputs::{self, typed_pairs};
use crate::line::text::capitalised;
use crate::line::text::joined;
use crate::line::{CardKind, Cards, Named, ON_CHANGEOVER, UNLIMITED};
use crate::line::{Feed, Key, Line, Next, Shape, Station, Stop, Trigger};

/// The columns of a feed's numbers, in a table of stations.
pub const FEED_COLUMNS: [(&str, Key); 7] = [
    ("feed_takes", Key::Takes),
    ("feed_buffer", Key::Buffer),
    ("feed_min_buffer", Key::MinBuffer),
    ("feed_max_buffer", Key::MaxBuffer),
    ("feed_slot_size", Key::SlotSize),
    ("feed_travel", Key::Travel),
    ("feed_travel_per_place", Key::TravelPerPlace),
];

/// A feed's number for a key of [`FEED_COLUMNS`].
pub(super) fn feed_number(feed: &Feed, key: Key) -> Option<f64> {
    match key {
        Key::Takes => Some(feed.takes.into()),
        _ => feed.input.number(key),
    }
}

/// A station's `next`, as a line file has it.
pub(super) fn typed_next(station: &Station) -> Option<String> {
    match &station.next {
        Next::Named(branches) => Some(branches.typed()),
        Next::Onward | Next::Feed(_) => None,
    }
}

/// Where a station's parts go, if its table says.
pub fn route(line: &Line, station: &Station) -> Option<String> {
    let Some(feed @ Feed { takes, input, .. }) = station.feed() else {
        return typed_next(station);
    };
    let ride = input
        .is_conveyor()
        .then(|| format!(", ride {}", show_time(line.unit, input.ride(input.places))));
    Some(format!(
        "feeds {}: {takes} a cycle, buffer {}{}",
        feed.station,
        if input.is_unlimited {
            UNLIMITED.into()
        } else {
            input.places.to_string()
        },
        ride.unwrap_or_default()
    ))
}

/// A row for each of the stops that `of` gives for each station.
fn stops(line: &Line, of: fn(&Station) -> Vec<Stop>) -> Table {
    let each = line.stations.iter();
    let rows = Vec::from_iter(each.flat_map(|it| of(it).into_iter().map(move |stop| (it, stop))));
    let mut table = Table::over(&rows).names(3);
    let [mtbf, every, mttr] = [Key::Mtbf, Key::Every, Key::Mttr].map(Key::name);
    table.column("station", "Stops at", |(station, _)| &station.name);
    table.column("reason", "Reason", |(_, stop)| &stop.name);
    table.shown("Crew", |(_, stop)| stop.crew.as_deref().unwrap_or("-"));
    table.shown("Every", |(_, stop)| match stop.trigger {
        Trigger::Working(mtbf) => format!("{} of work", show_time(line.unit, mtbf)),
        Trigger::Every(cycles) => format!("{cycles} cycles"),
        Trigger::Changeover => "change of product".into(),
    });
    table.data(mtbf, |(_, stop)| stop.mtbf());
    table.data(every, |(_, stop)| stop.every());
    let time = Format::Time(line.unit);
    table.column(mttr, "Length", |(_, stop)| {
        time.of(stop
            .changeovers
            .as_ref()
            .map_or(stop.repair.mean(), |it| it.usual))
    });
    table.column(Key::RepairScv.name(), "Variability", |(_, stop)| {
        Format::Digits(2).of(stop.repair.scv())
    });
    table.data(Key::Crew.name(), |(_, stop)| stop.crew.as_ref());
    table.data(Key::RepairSamples.name(), |(_, stop)| {
        match stop.repair.shape() {
            Shape::Samples(times) => Some(joined(times.iter().map(f64::to_string), "; ")),
            _ => None,
        }
    });
    if rows.iter().any(|(_, stop)| stop.mtbf_scv != 1.0) {
        table.column(Key::MtbfScv.name(), "Gap variability", |(_, stop)| {
            Format::Digits(2)
                .of(stop.mtbf().map(|_| stop.mtbf_scv))
                .or_dash()
        });
    }
    if rows.iter().any(|(_, stop)| stop.changeovers.is_some()) {
        table.data(Key::On.name(), |(_, stop)| {
            stop.changeovers.as_ref().map(|_| ON_CHANGEOVER)
        });
        table.column(Key::Between.name(), "By pair", |(_, stop)| {
            Some(typed_pairs(stop.changeovers.as_ref()?, |it| {
                show_time(line.unit, it)
            }))
        });
    }
    table.finish()
}

/// The stops that the file lists, for a workbook. A station's own breakdowns are in its row.
pub(super) fn listed_stops(line: &Line) -> Table {
    stops(line, |station| station.stops.clone())
}

/// One row, or none for a line without such cards.
pub(super) fn cards(line: &Line, kind: CardKind) -> Table {
    let rows = Vec::from_iter(line.cards_of(kind).cloned());
    let mut table = Table::over(&rows);
    table.column(kind.key(), &capitalised(numbers::cards(line)), |it| {
        it.count
    });
    // A bound is a value only where a search may choose the count.
    let bound = |it: &Cards, bound: u32| {
        Cell::from(it.choice.as_ref().map(|_| bound)).shown_as(bound.to_string())
    };
    let [min, max] = [Key::MinCards, Key::MaxCards].map(Key::name);
    table.column(min, "Fewest", |it| bound(it, *it.allowed().start()));
    table.column(max, "Most", |it| bound(it, *it.allowed().end()));
    table.finish()
}

/// Adds whichever of routes, stops, crews and pallets the line has.
pub(super) fn add_tables(document: &mut Document, line: &Line) {
    let routed = Vec::from_iter(line.stations.iter().filter(|it| route(line, it).is_some()));
    let mut routes = Table::over(&routed).names(2);
    routes.shown("From", |it| &it.name);
    routes.shown("Parts go to", |it| route(line, it));
    document.optional_table("Routes", routes.finish());
    // The table of stations says all of one that has only its own breakdowns, and no crew.
    let stops = stops(line, |it| match it.stops.is_empty() && it.crew.is_none() {
        true => Vec::new(),
        false => it.all_stops().collect(),
    });
    document.optional_table("Stops", stops);
    let mut crews = Table::over(&line.crews).names(1);
    crews.shown("Crew", |it| &it.name);
    crews.shown("Size", |it| it.size);
    if line.stations.iter().any(|it| it.duty.is_dispatched) {
        crews.shown("Walk", |it| Format::Time(line.unit).of(it.walk));
        crews.shown("Serves", |it| it.serves.name());
    }
    document.optional_table("Crews", crews.finish());
    document.optional_table("Pallets", cards(line, CardKind::Pallets));
    document.optional_table("CONWIP", cards(line, CardKind::Conwip));
    operation_inputs::add_tables(document, line);
}
