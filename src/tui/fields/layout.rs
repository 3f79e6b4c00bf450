//! Edits to routes, feeds, stops, crews and pallets, which reach beyond their own cell.

use super::Cell;
use crate::files::routes::{route, station_named};
use crate::files::typed::number_or_text;
use crate::files::{Draft, Section};
use crate::line::text::{nearest, plain, rounded};
use crate::line::{EXIT, Key, Line, Next, Station, Stop, TimeUnit};

/// A new stop comes after this many cycles' work and lasts so many, until it is edited.
pub(super) const NEW_STOP_EVERY: f64 = 100.0;
pub(super) const NEW_STOP_LASTS: f64 = 2.0;

/// A time of the line's, as it would be typed.
pub(super) fn time(line: &Line, time: f64) -> toml_edit::Value {
    let unit = line.unit.map_or("", TimeUnit::symbol);
    number_or_text(format!("{} {unit}", plain(rounded(time, 4))).trim())
}

/// Adds a stop to a station, and says where it is.
pub fn add_stop(line: &Line, station: usize, draft: &mut Draft) -> Section {
    let own = &line.stations[station];
    let section = Section::Stop {
        station,
        stop: own.stops.len(),
    };
    draft.add_table(section);
    draft.set(section, Key::StopName, "New stop".into());
    draft.set(
        section,
        Key::Mtbf,
        time(line, NEW_STOP_EVERY * own.cycle.mean()),
    );
    draft.set(
        section,
        Key::Mttr,
        time(line, NEW_STOP_LASTS * own.cycle.mean()),
    );
    section
}

/// Adds a crew of one, and says where it is.
pub fn add_crew(line: &Line, name: &str, draft: &mut Draft) -> Section {
    let section = Section::Crew(line.crews.len());
    draft.add_table(section);
    draft.set(section, Key::CrewName, name.into());
    draft.set(section, Key::CrewSize, 1.into());
    section
}

/// Has one station send its parts, by name, where another's go on to with no route.
pub fn name_the_way_on(line: &Line, station: usize, like: usize, draft: &mut Draft) {
    if line.stations[like].next == Next::Onward {
        let name = line.stations.get(like + 1).map_or(EXIT, |next| &next.name);
        draft.set(Section::Station(station), Key::Next, name.into());
    }
}

/// The station above one of the main line, whose parts must go past it once it is a feeder.
pub fn cut_off_by_feed(line: &Line, feeder: usize) -> Option<usize> {
    let is_new = line.stations[feeder].feed().is_none() && line.layout.downstream_of(0)[feeder];
    feeder
        .checked_sub(1)
        .filter(|&above| is_new && line.stations[above].next == Next::Onward)
}

/// Whether a name is neither a crew's nor a slip for one.
pub fn is_new_crew(line: &Line, name: &str) -> bool {
    let crews: Vec<&str> = line.crews.iter().map(|crew| crew.name.as_str()).collect();
    !name.is_empty() && nearest(name, &crews).is_none()
}

/// Makes the changes that a cell's text needs elsewhere. True where nothing is left to write.
pub fn write_layout(
    cell: Cell,
    text: &str,
    line: &Line,
    draft: &mut Draft,
) -> Result<bool, String> {
    let section = cell.section;
    let names: Vec<&str> = line
        .stations
        .iter()
        .map(|station| station.name.as_str())
        .collect();
    let Some(key) = cell.key() else {
        return Ok(true);
    };
    match (section, key) {
        (Section::Feed(_), Key::Fed) | (_, Key::CardCount) if text.is_empty() => {
            draft.remove_table(section);
            return Ok(true);
        }
        (Section::Station(index), Key::Next) if !text.is_empty() => {
            let route = route(text, &names)?;
            draft.remove_table(Section::Feed(index));
            draft.set(section, key, route);
            return Ok(true);
        }
        (Section::Feed(index), Key::Fed) => {
            if let Some(above) = cut_off_by_feed(line, index) {
                draft.move_route(index, above);
                name_the_way_on(line, above, index, draft);
            }
            draft.remove(Section::Station(index), Key::Next);
            draft.set(section, key, station_named(text, &names).into());
            return Ok(true);
        }
        (Section::Station(index), Key::Name) => {
            let new = if text.is_empty() {
                Station::default_name(index)
            } else {
                text.into()
            };
            draft.follow_station_name(line, names[index], &new);
        }
        (Section::Crew(index), Key::CrewName) => {
            draft.follow_crew_name(line, &line.crews[index].name, text)
        }
        (Section::Stop { stop, .. }, Key::StopName) => {
            let default = Stop::default_name(stop);
            draft.follow_stop_name(line, section, if text.is_empty() { &default } else { text })
        }
        (_, Key::Crew | Key::Operator) if is_new_crew(line, text) => {
            add_crew(line, text, draft);
        }
        (Section::Stop { .. }, Key::Mtbf) if !text.is_empty() => draft.remove(section, Key::Every),
        (Section::Stop { .. }, Key::Every) if !text.is_empty() => [Key::Mtbf, Key::MtbfScv]
            .into_iter()
            .for_each(|key| draft.remove(section, key)),
        (Section::Stop { .. }, Key::RepairSamples) if !text.is_empty() => {
            draft.remove(section, Key::Mttr);
            draft.remove(section, Key::RepairScv);
        }
        (Section::Stop { station, stop }, Key::Mttr | Key::RepairScv | Key::RepairSamples) => {
            let repair = &line.stations[station].stops[stop].repair;
            if draft.has(section, Key::RepairSamples) {
                draft.remove(section, Key::RepairSamples);
                draft.set(section, Key::Mttr, time(line, repair.mean()));
                draft.set(section, Key::RepairScv, rounded(repair.scv(), 4).into());
            }
        }
        _ => {}
    }
    Ok(false)
}
