//! The routes and feeds that a sheet gives, and the buffers that it places by them.

use std::collections::HashMap;

use toml_edit::Value;

use super::codes::Directory;
use super::record::{Record, Records};
use crate::files::routes::names_in;
use crate::files::sheet::columns::Chosen;
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of, OfFeed};
use crate::line::text::excerpt;
use crate::line::{Buffer, EXIT, Key};

/// The stations that a route names, by their places. The exit and unknown names are left out.
fn targets(route: &Value, places: &HashMap<&str, usize>) -> Vec<usize> {
    names_in(route)
        .into_iter()
        .filter_map(|name| places.get(name).copied())
        .collect()
}

impl Record {
    pub(super) fn fed(&self) -> Option<&str> {
        self.texts.get(&Meaning::Feeds).map(String::as_str)
    }

    fn has_route(&self) -> bool {
        self.texts.contains_key(&Of(Key::Next)) || self.fed().is_some()
    }

    /// Gives the station's feed what its own column says.
    fn give_to_feed(&mut self, from: Meaning, key: Key) -> bool {
        let value = self.values.remove(&from);
        self.values.extend(value.map(|value| (OfFeed(key), value)));
        value.is_some()
    }
}

/// Where all but one station say where their parts go, that one ends the line.
fn end_the_line(stations: &[Record], routes: &mut [Option<Value>], notes: &mut Notes) {
    let open: Vec<usize> = (0..stations.len())
        .filter(|&at| !stations[at].has_route())
        .collect();
    let has_exit = routes
        .iter()
        .flatten()
        .any(|route| names_in(route).contains(&EXIT));

    if let [last] = open[..]
        && last + 1 < stations.len()
        && !has_exit
    {
        routes[last] = Some(EXIT.into());
        let name = excerpt(&stations[last].name);
        notes.add(format!(
            "{name} alone has no next station, so it ends the line"
        ));
    }
}

/// For each station, those that its parts can go to next. A feed is none of them.
fn resolve(
    stations: &mut [Record],
    directory: &Directory,
    columns: Chosen,
    notes: &mut Notes,
) -> Asked<Vec<Vec<usize>>> {
    let mut routes = Vec::new();
    for record in stations.iter_mut() {
        for meaning in [Meaning::Feeds, Meaning::ReworkAt] {
            if let Some(name) = record.texts.get_mut(&meaning) {
                *name = directory.station(name);
            }
        }
        let next = record
            .texts
            .get(&Of(Key::Next))
            .map(|text| directory.route(text))
            .transpose();
        let next = next.map_err(|reason| record.ask(columns.get(Of(Key::Next)), reason))?;
        // A feeder's row may name the station that it feeds in both columns.
        routes.push(next.filter(|next| record.fed().is_none() || next.as_str() != record.fed()));
    }
    end_the_line(stations, &mut routes, notes);
    super::rework::add_to_routes(stations, &mut routes, columns, notes)?;

    let places = stations
        .iter()
        .map(|record| record.name.as_str())
        .zip(0..)
        .collect();
    let onward = |(index, route): (usize, &Option<Value>)| match route {
        Some(route) => targets(route, &places),
        None => Vec::from_iter(
            Some(index + 1)
                .filter(|&next| next < stations.len() && stations[index].fed().is_none()),
        ),
    };
    let onward = routes.iter().enumerate().map(onward).collect();
    for (record, route) in stations.iter_mut().zip(routes) {
        record.route = route.map(|route| route.to_string());
    }
    Ok(onward)
}

/// A feeder's row between two of the main line would take that line's parts into its feed.
fn check_main_line(stations: &[Record], is_led_to: &[bool], columns: Chosen) -> Asked<()> {
    for (before, feeder) in stations.iter().zip(&stations[1..]) {
        let fed = stations
            .iter()
            .position(|record| Some(record.name.as_str()) == feeder.fed());
        if let Some(fed) = fed.filter(|&fed| fed > 0 && !is_led_to[fed] && !before.has_route()) {
            let reason = format!(
                "nothing leads to {0} but its feed; do this station's parts go to {0}, or on to {1}? \
                 Say so in a `Next` column",
                excerpt(&stations[fed].name),
                excerpt(&feeder.name)
            );
            return Err(before.ask(columns.get(Of(Key::Next)), reason));
        }
    }
    Ok(())
}

/// Each buffer after a station is the one before the next, or its feed's.
fn shift_buffers(
    stations: &mut [Record],
    onward: &[Vec<usize>],
    columns: Chosen,
    notes: &mut Notes,
) -> Asked<()> {
    for (index, onward) in onward.iter().enumerate() {
        let record = &mut stations[index];
        if record.fed().is_some() && !record.values.contains_key(&OfFeed(Key::Buffer)) {
            record.give_to_feed(Meaning::BufferAfter, Key::Buffer);
        }
        let Some(places) = record.values.remove(&Meaning::BufferAfter) else {
            continue;
        };
        let doubt = match onward[..] {
            [] if places.size() > 0.0 => {
                notes.add(
                    "the buffer after the last station is ignored: that station is never blocked",
                );
                continue;
            }
            [] => continue,
            [next]
                if *stations[next]
                    .values
                    .entry(Meaning::BufferBefore)
                    .or_insert(places)
                    == places =>
            {
                continue;
            }
            [_] => "another station's parts go to the same buffer, and give it other places",
            _ => "parts go several ways from here, and each has a buffer of its own",
        };
        let reason =
            format!("{doubt}; list the buffers before the stations, under `Buffer before`");
        return Err(stations[index].ask(columns.get(Meaning::BufferAfter), reason));
    }
    Ok(())
}

/// With no column of their own, a feed's numbers stand in the feeder's.
fn find_numbers_of_feeds(
    stations: &mut [Record],
    is_led_to: &[bool],
    columns: Chosen,
    notes: &mut Notes,
) {
    for (record, &is_led_to) in stations
        .iter_mut()
        .zip(is_led_to)
        .filter(|(record, _)| record.fed().is_some())
    {
        let of_buffer = Buffer::KEYS.into_iter().filter(|_| !is_led_to);
        for key in of_buffer
            .chain([Key::Takes])
            .filter(|&key| !columns.has(OfFeed(key)))
        {
            let own = if key == Key::Buffer {
                Meaning::BufferBefore
            } else {
                Of(key)
            };
            let is_told =
                key == Key::Takes && columns.get(own).is_some_and(|column| column.is_mapped);
            if !is_told
                && !record.values.contains_key(&OfFeed(key))
                && record.give_to_feed(own, key)
            {
                notes.add(format!(
                    "on a feeder's row, {} is read as its feed's; a column `{}` keeps the two apart",
                    key.name(),
                    OfFeed(key).name()
                ));
            }
        }
    }
}

impl Records {
    pub fn settle_routes(&mut self, columns: Chosen, rows: &[Row], notes: &mut Notes) -> Asked<()> {
        let arrivals = self.arrivals();
        let stations = &mut self.records[arrivals..];
        let directory = Directory::of(stations, columns, rows);
        directory.check_predecessors(
            stations,
            columns,
            rows.get(arrivals..).unwrap_or_default(),
        )?;
        let mut onward = resolve(stations, &directory, columns, notes)?;
        if arrivals > 0 {
            onward.iter_mut().flatten().for_each(|next| *next += 1);
            onward.insert(0, vec![1]);
        }
        let stations = &mut self.records[..];
        let mut is_led_to = vec![false; stations.len()];
        onward
            .iter()
            .flatten()
            .for_each(|&next| is_led_to[next] = true);
        check_main_line(stations, &is_led_to, columns)?;
        shift_buffers(stations, &onward, columns, notes)?;
        find_numbers_of_feeds(stations, &is_led_to, columns, notes);
        for record in stations {
            if let Some(parts) = record.values.remove(&Meaning::Batch) {
                record
                    .values
                    .extend([Key::Takes, Key::Makes].map(|key| (Of(key), parts)));
            }
        }
        Ok(())
    }
}
