//! A `[[station]]` with the tables inside it, each under the name that a message gives it.

use super::fault::Read;
use super::fields::Fields;
use crate::line::quantity::Scale;
use crate::line::text::excerpt;
use crate::line::{Key, Mix, Section, Station, Table, Value, limits};

pub struct StationTables<'a> {
    pub own: Fields<'a>,
    pub feed: Option<Fields<'a>>,
    pub stops: Vec<Fields<'a>>,
    pub recipes: Vec<Fields<'a>>,
}

fn name_in(fields: &Fields, key: Key) -> Read<String> {
    Ok(match fields.value(key, Scale::Unitless)? {
        Some(Value::Text(name)) => name,
        _ => String::new(),
    })
}

/// As in `stop 2 (Jam)`.
pub fn numbered(fields: &Fields, name: Key) -> Read<String> {
    let number = fields.section.index().unwrap_or(0) + 1;
    let place = format!("{} {number}", fields.section.table().name());
    Ok(match name_in(fields, name)? {
        name if name.is_empty() => place,
        name => format!("{place} ({})", excerpt(&name)),
    })
}

impl<'a> StationTables<'a> {
    pub fn of(index: usize, mut own: Fields<'a>, mix: &Mix) -> Read<Self> {
        own.place = Station::describe(index, "");
        own.place = Station::describe(index, &name_in(&own, Key::Name)?);
        Self::within(index, own, mix)
    }

    /// For a table that has its name already.
    pub fn within(index: usize, own: Fields<'a>, mix: &Mix) -> Read<Self> {
        let mut feed = own.table(Section::Feed(index))?;
        if let Some(feed) = &mut feed {
            feed.place = format!("{}, {}", own.place, Table::Feed.name());
        }
        let mut stops = own.tables(|stop| Section::Stop {
            station: index,
            stop,
        })?;
        limits::STOPS
            .check(stops.len() as u64)
            .map_err(|reason| own.fault(Table::Stop.name(), reason))?;
        for stop in &mut stops {
            stop.place.clone_from(&own.place);
            stop.place = format!("{}, {}", own.place, numbered(stop, Key::StopName)?);
        }
        let recipes = own.recipes(index, mix)?;
        Ok(Self {
            own,
            feed,
            stops,
            recipes,
        })
    }

    pub fn all(&self) -> impl Iterator<Item = &Fields<'a>> {
        [&self.own]
            .into_iter()
            .chain(&self.feed)
            .chain(&self.stops)
            .chain(&self.recipes)
    }
}
