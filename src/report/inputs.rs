//! The line as it was given, listed by the table of keys.

use super::confidence::Confidence;
use super::document::{Cell, Document, Face, Format, Table, text};
use super::layout_inputs::{self, FEED_COLUMNS, feed_number, typed_next};
use super::numbers::{figure, show_time};
use super::purchase;
use crate::line::text::{plain, rounded};
use crate::line::{
    Buffer, Editing, Key, Kind, Line, Preset, Shape, Station, Time, TimeUnit, UNLIMITED,
};

/// Significant digits of an input that is no time and no whole number.
const DIGITS: usize = 3;
/// Columns of inputs that fit across a phone, beside the names.
const MOST_ACROSS: usize = 6;
/// The shapes that the variability alone gives.
const USUAL_SHAPES: [&str; 2] = ["fixed", "phase"];
/// What a summary of a sheet always shows beside the times. Other keys show once they are used.
const ALWAYS_SUMMARISED: [Key; 5] = [Key::Machines, Key::Mtbf, Key::Mttr, Key::Scrap, Key::Buffer];
/// The keys that a workbook lists only once they are used.
const LAYOUT_NUMBERS: [Key; 8] = [
    Key::Takes,
    Key::Makes,
    Key::Travel,
    Key::TravelPerPlace,
    Key::MtbfScv,
    Key::Load,
    Key::Unload,
    Key::Changeover,
];

/// A station, or the arrivals.
struct InputRow<'a> {
    name: &'a str,
    time: &'a Time,
    station: Option<&'a Station>,
    has_buffer: bool,
}

impl InputRow<'_> {
    fn number(&self, key: Key) -> Option<f64> {
        match key {
            Key::Mean => Some(self.time.mean()),
            Key::Scv => Some(self.time.scv()),
            // A never-starved station's bound of 0 is not the user's, and would bind once it is moved.
            Key::MaxBuffer if !self.has_buffer => None,
            _ => self.station?.number(key),
        }
    }

    fn is_unlimited(&self) -> bool {
        self.station.is_some_and(|it| it.input.is_unlimited)
    }

    fn corners(&self) -> Option<[f64; 3]> {
        match *self.time.shape() {
            Shape::Triangular { low, mode, high } => Some([low, mode, high]),
            _ => None,
        }
    }
}

fn rows(line: &Line) -> Vec<InputRow<'_>> {
    let arrivals = line.arrivals.iter().map(|time| InputRow {
        name: "Arrivals",
        time,
        station: None,
        has_buffer: false,
    });
    let stations = line.stations.iter().enumerate().map(|(at, it)| InputRow {
        name: &it.name,
        time: &it.cycle,
        station: Some(it),
        has_buffer: line.has_buffer(line.buffer_before(at)),
    });
    arrivals.chain(stations).collect()
}

/// Whether some station has another value than the default.
fn is_used(rows: &[InputRow], key: Key) -> bool {
    let with_key = (rows.iter()).filter(|row| row.has_buffer || !Buffer::KEYS.contains(&key));
    let mut numbers = with_key.filter_map(|row| row.number(key));
    numbers.any(|number| key.spec().default != Some(Preset::Number(number)))
        || (key == Key::Buffer && rows.iter().any(InputRow::is_unlimited))
}

/// The stations for a workbook, which opens again as this line. Times are in the line's unit.
pub(super) fn table(line: &Line) -> Table {
    let rows = rows(line);
    let mut table = Table::over(&rows);
    table.data("station", |it| it.name);
    table.data(Key::Mean.name(), |it| it.time.mean());
    table.data("unit", |_| line.unit.map(TimeUnit::symbol));
    table.data(Key::Scv.name(), |it| it.time.scv());
    table.data("shape", |it| it.time.shape_name());
    for key in Station::listed_keys() {
        match key {
            // A bare `buffer` would not say which side of the station it is on.
            Key::Buffer => table.data("buffer_before", |it| {
                if it.is_unlimited() {
                    Cell::from(UNLIMITED)
                } else {
                    it.number(key).into()
                }
            }),
            _ if LAYOUT_NUMBERS.contains(&key) && !is_used(&rows, key) => continue,
            _ => table.data(key.name(), |it| it.number(key)),
        };
    }
    let any = |has: fn(&Station) -> bool| line.stations.iter().any(has);
    if any(|station| typed_next(station).is_some()) {
        table.data(Key::Next.name(), |it| typed_next(it.station?));
    }
    if any(|station| station.crew.is_some()) {
        table.data(Key::Crew.name(), |it| it.station?.crew.as_ref());
    }
    if any(|station| station.operator.is_some()) {
        table.data(Key::Operator.name(), |it| it.station?.operator.as_ref());
    }
    if any(|station| station.feed().is_some()) {
        table.data("feeds", |it| Some(&it.station?.feed()?.station));
        for (heading, key) in FEED_COLUMNS {
            table.data(heading, |it| feed_number(it.station?.feed()?, key));
        }
    }
    if rows.iter().any(|it| it.corners().is_some()) {
        for (at, corner) in ["least", "likeliest", "greatest"].into_iter().enumerate() {
            table.data(corner, |it| Some(it.corners()?[at]));
        }
    }
    if rows.iter().any(|it| it.time.given_skewness().is_some()) {
        table.data(Key::Skewness.name(), |it| it.time.given_skewness());
    }
    table.finish()
}

/// The first so many measured times, each with the position of its row in [`table`].
pub(super) fn samples(line: &Line, most: usize) -> Table {
    let mut samples = Vec::new();
    let rows = rows(line);
    for (position, row) in (1_u32..).zip(&rows) {
        if let Shape::Samples(times) = row.time.shape() {
            let times = times.iter().take(most - samples.len());
            samples.extend(times.map(|&time| (position, row.name, time)));
        }
    }
    let mut table = Table::over(&samples);
    table.data("position", |&(position, ..)| position);
    table.data("station", |&(_, name, _)| name);
    table.data("time", |&(.., time)| time);
    table.finish()
}

/// Text names the less usual keys as a line file does, since its reader may go on to edit one.
fn heading(key: Key, face: Face) -> &'static str {
    match (key, key.spec().editing) {
        (Key::Machines, _) => "Machines",
        (Key::Distribution, _) => "Shape",
        (Key::Buffer, _) => "Buffer before",
        (Key::Mean | Key::Scv | Key::Mtbf | Key::Mttr | Key::Scrap, Editing::Cell(label)) => label,
        _ if face == Face::Text => key.name(),
        (Key::MinBuffer, _) => "Fewest places",
        (Key::MaxBuffer, _) => "Most places",
        (Key::SlotSize, _) => "Price of a place",
        (Key::RepairScv, _) => "Repair variability",
        (Key::MtbfScv, _) => "Gap variability",
        (Key::Changeover, _) => "Changeover",
        (_, Editing::Cell(label)) => label,
        _ => key.name(),
    }
}

/// A row's value for a key, about as it was typed.
fn shown(line: &Line, row: &InputRow, key: Key, face: Face) -> Cell {
    let text = match (row.number(key), key.kind()) {
        _ if key == Key::Distribution => row.time.shape_name().into(),
        _ if key == Key::Buffer && row.is_unlimited() => UNLIMITED.into(),
        (None, _) => return row.station.map(|_| "-").into(),
        (Some(time), Kind::Time) => show_time(line.unit, time),
        (Some(scv), _) if key == Key::Scv && face == Face::Text => figure(scv, 2),
        (Some(share), Kind::Share) if face == Face::Text => Format::Share.show(share),
        (Some(share), Kind::Share) => format!("{}%", plain(100.0 * share)),
        (Some(number), _) if number.fract() == 0.0 => plain(number),
        (Some(number), _) => plain(rounded(number, DIGITS)),
    };
    match face {
        // A figure stays beside its unit.
        Face::Page => text.replace(' ', "\u{a0}").into(),
        Face::Text | Face::Pane => text.into(),
    }
}

/// The stations for people, with a column for each of these keys.
fn for_people(line: &Line, rows: &[InputRow], keys: &[Key], face: Face) -> Table {
    let mut table = Table::over(rows).names(1);
    table.shown("Station", |it| it.name);
    for &key in keys {
        table.shown(heading(key, face), |it| shown(line, it, key, face));
    }
    table.finish()
}

/// Adds the line's inputs to a page, with only the keys that it uses.
pub(super) fn add_section(page: &mut Document, line: &Line) {
    let rows = rows(line);
    let mut keys = vec![Key::Mean, Key::Scv, Key::Distribution];
    keys.extend(Station::listed_keys().filter(|&key| is_used(&rows, key)));
    for some in keys.chunks(keys.len().div_ceil(keys.len().div_ceil(MOST_ACROSS))) {
        page.table(for_people(line, &rows, some, Face::Page));
    }
    page.note(
        "Variability is the variance over the squared mean (SCV): 0 for a fixed time, and 1 for a \
         random one.",
    );
    layout_inputs::add_tables(page, line);
}

/// The line as it was read from a sheet, as text.
pub fn understood(line: &Line, reading: Option<&Confidence>) -> String {
    let rows = rows(line);
    let has_shapes = (rows.iter()).any(|row| !USUAL_SHAPES.contains(&row.time.shape_name()));
    let mut keys = vec![Key::Mean, Key::Scv];
    keys.extend(has_shapes.then_some(Key::Distribution));
    keys.extend(ALWAYS_SUMMARISED);
    let others = Station::listed_keys().filter(|key| !ALWAYS_SUMMARISED.contains(key));
    keys.extend(others.filter(|&key| is_used(&rows, key)));
    let mut document = Document::default();
    reading
        .and_then(Confidence::notice)
        .into_iter()
        .for_each(|it| document.push(it));
    document.table(for_people(line, &rows, &keys, Face::Text));
    layout_inputs::add_tables(&mut document, line);
    document.optional_table("Options", purchase::options(line, None));
    text::render(&document)
}
