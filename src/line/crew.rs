//! The people who come to stops and tend stations.

use strum::{IntoStaticStr, VariantArray};

use super::{Invalid, Key, Timetable, Values};

/// Which waiting call a free member takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Serves {
    FirstCome,
    /// That of the station latest in the file.
    Downstream,
}

/// Each member does one job at a time, and finishes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Crew {
    pub name: String,
    pub size: u32,
    /// The time from one station to any other.
    pub walk: f64,
    pub serves: Serves,
    pub timetable: Timetable,
}

impl Crew {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let unnamed = "a crew needs a name for stations to call it by; add `name`";
        Ok(Self {
            name: (values.name(Key::CrewName)).ok_or(Invalid::new(Key::CrewName, unnamed))?,
            size: values.number(Key::CrewSize)? as u32,
            walk: values.number(Key::Walk)?,
            serves: values.word(Key::Serves)?,
            timetable: Timetable::from_values(values)?,
        })
    }
}
