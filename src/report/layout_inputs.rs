//! A line's routes, feeds, stops, crews and pallets as they were given.

use super::layout::Listing;
use super::numbers::{figure, show_time};
use super::table::{Cell, Entry, Table};
use crate::line::text::joined;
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

fn typed_next(station: &Station) -> Option<String> {
    match &station.next {
        Next::Named(branches) => Some(branches.typed()),
        Next::Onward | Next::Feed(_) => None,
    }
}

/// Where a station's parts go, if its table says.
pub fn route(line: &Line, station: &Station) -> Option<String> {
    let Some(Feed {
        station: fed,
        takes,
        input,
    }) = station.feed()
    else {
        return typed_next(station);
    };
    let ride = input
        .is_conveyor()
        .then(|| format!(", ride {}", show_time(line.unit, input.ride(input.places))));
    Some(format!(
        "feeds {fed}: {takes} a cycle, buffer {}{}",
        input.places,
        ride.unwrap_or_default()
    ))
}

/// For a workbook's row of a station, or of the arrivals.
pub(super) fn entries(line: &Line, station: Option<&Station>) -> Vec<Entry> {
    let any = |has: fn(&Station) -> bool| line.stations.iter().any(has);
    let mut entries: Vec<Entry> = Vec::new();
    if any(|station| typed_next(station).is_some()) {
        entries.push((
            Key::Next.name(),
            station.and_then(typed_next).as_deref().into(),
        ));
    }
    if any(|station| station.crew.is_some()) {
        entries.push((
            Key::Crew.name(),
            station.and_then(|station| station.crew.as_deref()).into(),
        ));
    }
    if any(|station| station.feed().is_some()) {
        let feed = station.and_then(Station::feed);
        let number = |key| match key {
            Key::Takes => Some(feed?.takes.into()),
            _ => feed?.input.number(key),
        };
        entries.push(("feeds", feed.map(|feed| feed.station.as_str()).into()));
        entries.extend(FEED_COLUMNS.map(|(heading, key)| (heading, Cell::from(number(key)))));
    }
    entries
}

fn each_stop(line: &Line) -> impl Iterator<Item = (&Station, &Stop)> {
    line.stations
        .iter()
        .flat_map(|station| station.stops.iter().map(move |stop| (station, stop)))
}

/// For a workbook, in the line's unit.
pub(super) fn stops(line: &Line) -> Table {
    let row = |(station, stop): (&Station, &Stop)| {
        let lengths = match stop.repair.shape() {
            Shape::Samples(times) => Some(joined(times.iter().map(f64::to_string), "; ")),
            _ => None,
        };
        vec![
            ("station", station.name.as_str().into()),
            ("reason", stop.name.as_str().into()),
            (Key::Mtbf.name(), stop.mtbf().into()),
            (Key::Every.name(), stop.every().map(f64::from).into()),
            (Key::Mttr.name(), stop.repair.mean().into()),
            (Key::RepairScv.name(), stop.repair.scv().into()),
            (Key::Crew.name(), stop.crew.as_deref().into()),
            (Key::RepairSamples.name(), lengths.as_deref().into()),
        ]
    };
    each_stop(line).map(row).collect()
}

pub(super) fn pallets(line: &Line) -> Table {
    let rows = line.pallets.iter().map(|pallets| {
        let choice = pallets.choice.as_ref();
        vec![
            ("pallets", f64::from(pallets.count).into()),
            (
                Key::MinPallets.name(),
                choice.map(|choice| f64::from(*choice.start())).into(),
            ),
            (
                Key::MaxPallets.name(),
                choice.map(|choice| f64::from(*choice.end())).into(),
            ),
        ]
    });
    rows.collect()
}

/// For people.
pub(super) fn listings(line: &Line) -> [Option<Listing>; 4] {
    let routes = line
        .stations
        .iter()
        .filter_map(|station| Some(vec![station.name.clone(), route(line, station)?]));
    let stops = line
        .stations
        .iter()
        .filter(|station| !station.stops.is_empty() || station.crew.is_some());
    let stops = stops.flat_map(|station| {
        station.all_stops().map(|stop| {
            let comes = match stop.trigger {
                Trigger::Working(mtbf) => format!("{} of work", show_time(line.unit, mtbf)),
                Trigger::Every(cycles) => format!("{cycles} cycles"),
            };
            let length = show_time(line.unit, stop.repair.mean());
            let scv = figure(stop.repair.scv(), 2);
            vec![
                station.name.clone(),
                stop.name,
                stop.crew.unwrap_or("-".into()),
                comes,
                length,
                scv,
            ]
        })
    });
    let crews = line
        .crews
        .iter()
        .map(|crew| vec![crew.name.clone(), crew.size.to_string()]);
    let pallets = line.pallets.iter().map(|pallets| {
        let allowed = pallets.allowed();
        [pallets.count, *allowed.start(), *allowed.end()]
            .map(|count| count.to_string())
            .into()
    });
    [
        Listing::new("Routes", 2, &["From", "Parts go to"], routes),
        Listing::new(
            "Stops",
            3,
            &[
                "Stops at",
                "Reason",
                "Crew",
                "Every",
                "Length",
                "Variability",
            ],
            stops,
        ),
        Listing::new("Crews", 1, &["Crew", "Size"], crews),
        Listing::new("Pallets", 0, &["Pallets", "Fewest", "Most"], pallets),
    ]
}
