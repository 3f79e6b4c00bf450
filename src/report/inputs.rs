//! The line as it was given, listed by the table of keys.

use super::numbers::{figure, percent, show_time};
use super::table::{Cell, Entry, Table};
use super::text::{Align, columns, listed, words};
use super::{layout_inputs, purchase};
use crate::line::text::{plain, rounded};
use crate::line::{Buffer, Editing, Key, Kind, Line, Preset, Shape, Station, Time, TimeUnit};

/// Significant digits of an input that is no time and no whole number.
const DIGITS: usize = 3;

/// What a summary of a sheet always shows beside the times. Other keys show once they are used.
const ALWAYS_SUMMARISED: [(Key, &str); 5] = [
    (Key::Machines, "Machines"),
    (Key::Mtbf, "MTBF"),
    (Key::Mttr, "MTTR"),
    (Key::Scrap, "Scrap"),
    (Key::Buffer, "Buffer before"),
];

const LAYOUT_NUMBERS: [Key; 4] = [Key::Takes, Key::Makes, Key::Travel, Key::TravelPerPlace];

/// A station, or the arrivals.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub name: &'a str,
    pub time: &'a Time,
    pub station: Option<&'a Station>,
    has_buffer: bool,
}

impl Row<'_> {
    /// A never-starved station's bound of 0 is not the user's, and would bind once it is moved.
    pub fn number(self, key: Key) -> Option<f64> {
        self.station?
            .number(key)
            .filter(|_| self.has_buffer || key != Key::MaxBuffer)
    }
}

pub(super) fn rows(line: &Line) -> impl Iterator<Item = Row<'_>> {
    let arrivals = line.arrivals.iter().map(|time| Row {
        name: "Arrivals",
        time,
        station: None,
        has_buffer: false,
    });
    arrivals.chain(
        line.stations
            .iter()
            .enumerate()
            .map(|(index, station)| Row {
                has_buffer: line.has_buffer(line.buffer_before(index)),
                name: &station.name,
                time: &station.cycle,
                station: Some(station),
            }),
    )
}

/// A station's numbers beside its time, with those of layouts only once they are used.
pub(super) fn further_keys(line: &Line) -> impl Iterator<Item = Key> {
    Station::listed_keys().filter(|&key| !LAYOUT_NUMBERS.contains(&key) || is_used(line, key))
}

/// A bare `buffer` would not say which side of the station it is on.
pub(super) fn heading(key: Key) -> &'static str {
    if key == Key::Buffer {
        "buffer_before"
    } else {
        key.name()
    }
}

pub(super) fn plain_heading(key: Key) -> &'static str {
    match (key, key.spec().editing) {
        (Key::Machines, _) => "Machines",
        (Key::Buffer, _) => "Places before",
        (Key::MinBuffer, _) => "Fewest places",
        (Key::MaxBuffer, _) => "Most places",
        (Key::SlotSize, _) => "Price of a place",
        (Key::RepairScv, _) => "Repair variability",
        (_, Editing::Cell(label)) => label,
        _ => key.name(),
    }
}

/// A key's number, about as it was typed.
pub(super) fn shown(line: &Line, key: Key, number: f64) -> String {
    match key.kind() {
        Kind::Time => show_time(line.unit, number),
        Kind::Share => format!("{}%", plain(100.0 * number)),
        _ if number.fract() == 0.0 => plain(number),
        _ => plain(rounded(number, DIGITS)),
    }
}

fn corners(time: &Time) -> Option<[f64; 3]> {
    match *time.shape() {
        Shape::Triangular { low, mode, high } => Some([low, mode, high]),
        _ => None,
    }
}

/// The first so many measured times, each with its row in [`table`], if there are any.
pub(super) fn samples(line: &Line, most: usize) -> Option<Table> {
    let entries = (1_u32..).zip(rows(line)).flat_map(|(position, row)| {
        let times: &[f64] = match row.time.shape() {
            Shape::Samples(times) => times,
            _ => &[],
        };
        times.iter().map(move |&time| {
            vec![
                ("position", f64::from(position).into()),
                ("station", row.name.into()),
                ("time", time.into()),
            ]
        })
    });
    Some(entries.take(most).collect::<Table>()).filter(|table| !table.rows.is_empty())
}

/// For a workbook, in the line's unit.
pub(super) fn table(line: &Line) -> Table {
    let has_triangle = rows(line).any(|row| corners(row.time).is_some());
    let has_skewness = rows(line).any(|row| row.time.given_skewness().is_some());
    let entries = |row: Row| {
        let mut entries: Vec<Entry> = vec![
            ("station", row.name.into()),
            (Key::Mean.name(), row.time.mean().into()),
            ("unit", line.unit.map(TimeUnit::symbol).into()),
            (Key::Scv.name(), row.time.scv().into()),
            ("shape", row.time.shape_name().into()),
        ];
        let number = |key| Cell::from(row.number(key));
        entries.extend(further_keys(line).map(|key| (heading(key), number(key))));
        entries.extend(layout_inputs::entries(line, row.station));
        if has_triangle {
            let corner = |index: usize| Cell::from(corners(row.time).map(|all| all[index]));
            entries.extend([
                ("least", corner(0)),
                ("likeliest", corner(1)),
                ("greatest", corner(2)),
            ]);
        }
        if has_skewness {
            entries.push((Key::Skewness.name(), row.time.given_skewness().into()));
        }
        entries
    };
    rows(line).map(entries).collect()
}

/// Whether some station has another value than the default.
pub(super) fn is_used(line: &Line, key: Key) -> bool {
    let with_key = rows(line).filter(|row| row.has_buffer || !Buffer::KEYS.contains(&key));
    let mut numbers = with_key.filter_map(|row| row.number(key));
    numbers.any(|number| key.spec().default != Some(Preset::Number(number)))
}

/// Those that the variability alone gives.
const USUAL_SHAPES: [&str; 2] = ["fixed", "phase"];

/// The line as it was read from a sheet.
pub fn understood(line: &Line) -> String {
    let is_always = |key| ALWAYS_SUMMARISED.iter().any(|&(always, _)| always == key);
    let used = further_keys(line).filter(|&key| !is_always(key) && is_used(line, key));
    let mut keys = ALWAYS_SUMMARISED.to_vec();
    keys.extend(used.map(|key| (key, key.name())));
    let has_shapes = rows(line).any(|row| !USUAL_SHAPES.contains(&row.time.shape_name()));
    let mut headings = vec!["Station", "Time", "Variability"];
    headings.extend(has_shapes.then_some("Shape"));
    headings.extend(keys.iter().map(|&(_, heading)| heading));
    let mut table = vec![words(&headings)];
    for row @ Row {
        name,
        time,
        station,
        ..
    } in rows(line)
    {
        let mean = show_time(line.unit, time.mean());
        let mut cells = words(&[name, &mean, &figure(time.scv(), 2)]);
        cells.extend(has_shapes.then(|| time.shape_name().into()));
        if station.is_some() {
            cells.extend(keys.iter().map(|&(key, _)| match row.number(key) {
                None => "-".into(),
                Some(share) if key.kind() == Kind::Share => percent(share),
                Some(number) => shown(line, key, number),
            }));
        }
        table.push(cells);
    }
    columns(&table, Align::Figures(1))
        + &listed(layout_inputs::listings(line))
        + &listed([purchase::options(line, None)])
}
