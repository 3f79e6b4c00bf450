//! Version 1 of the line file, from text to a valid line and goal.

use super::fault::{Fault, Read, Section};
use super::fields::Fields;
use super::{pasted, syntax};
use crate::error::{Error, Result};
use crate::line::quantity::Scale;
use crate::line::{Invalid, Key, Line, Station, Table, Time, Value, Values, limits};
use crate::optimize::{Goal, Weights};

const VERSION: u64 = 1;

/// What a line file holds: a line and a goal for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Study {
    pub(crate) line: Line,
    pub(crate) goal: Goal,
    pub(crate) scale: Scale,
    /// What was read in a way that the user should know of.
    pub(crate) notes: Vec<String>,
}

impl Study {
    /// Reads the text of a line file.
    pub fn from_toml(text: &str) -> Result<Self> {
        let tidied = pasted::tidied(text);
        let text = tidied.as_deref().unwrap_or(text);
        Self::parse(text).map_err(|fault| Error::BadInput(fault.locate("line file", text)))
    }

    /// The line, with today's buffers.
    pub fn line(&self) -> &Line {
        &self.line
    }

    /// The file's `[optimize]` table.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    pub(crate) fn parse(text: &str) -> Read<Self> {
        let document = syntax::parse(text)?;
        let root = Fields::root(&document);
        check_version(&root)?;
        let top = root.values(Scale::Unitless)?;
        let arrivals = root.table(Section::Arrivals)?;
        let goal = root.table(Section::Goal)?;
        let mut tables = root.tables(Section::Station)?;
        limits::STATIONS
            .check(tables.len() as u64)
            .map_err(|reason| root.fault(Table::Station.name(), reason))?;
        let scale = if top.has(Key::TimeUnit) {
            Scale::Declared(
                top.word(Key::TimeUnit)
                    .map_err(|invalid| root.invalid(invalid))?,
            )
        } else if tables
            .iter()
            .chain(&arrivals)
            .chain(&goal)
            .any(Fields::spells_a_unit)
        {
            Scale::Spelled
        } else {
            Scale::Unitless
        };
        let mut reader = Reader {
            scale,
            notes: Vec::new(),
        };
        let gap = arrivals
            .map(|fields| reader.build(&fields, Time::from_values))
            .transpose()?;
        let stations = reader.stations(&mut tables)?;
        let has_places = |first: &Station| first.input.places > 0 || first.input.bounds.min > 0;
        if gap.is_none() && stations.first().is_some_and(has_places) {
            let first = &tables[0].place;
            reader.notes.push(format!(
                "the buffer of {first} is ignored: without [arrivals] it is never starved"
            ));
        }
        let mut line =
            Line::assemble(gap, stations).map_err(|error| Fault::at(0, error.to_string()))?;
        line.name = top.text(Key::Title).map(String::from);
        line.unit = scale.unit();
        let goal = goal
            .map(|fields| reader.goal(&fields))
            .transpose()?
            .unwrap_or_default();
        Ok(Self {
            line,
            goal,
            scale,
            notes: reader.notes,
        })
    }
}

/// This comes before any other check, since a later version may have keys that are unknown here.
fn check_version(root: &Fields) -> Read<()> {
    let Some(Value::Number(version)) = root.value(Key::Version, Scale::Unitless)? else {
        return Ok(());
    };
    let reason = match version as u64 {
        VERSION => return Ok(()),
        0 => "versions start at 1; write version = 1".into(),
        later => {
            format!("version {later} is later than this program's {VERSION}; update slackline")
        }
    };
    Err(root.fault(Key::Version.name(), reason))
}

struct Reader {
    scale: Scale,
    notes: Vec<String>,
}

impl Reader {
    /// Has the model build something from a table, and says where its faults and notes belong.
    fn build<T>(
        &mut self,
        fields: &Fields,
        build: impl FnOnce(&Values, &mut Vec<String>) -> Result<T, Invalid>,
    ) -> Read<T> {
        let mut notes = Vec::new();
        let built = build(&fields.values(self.scale)?, &mut notes);
        self.notes
            .extend(notes.iter().map(|note| format!("{}: {note}", fields.place)));
        built.map_err(|invalid| fields.invalid(invalid))
    }

    fn stations(&mut self, tables: &mut [Fields]) -> Read<Vec<Station>> {
        let mut stations: Vec<Station> = Vec::new();
        for (index, fields) in tables.iter_mut().enumerate() {
            fields.place = Station::describe(index, "");
            if let Some(Value::Text(name)) = fields.value(Key::Name, self.scale)? {
                fields.place = Station::describe(index, &name);
                if !name.is_empty() && stations.iter().any(|earlier| earlier.name == name) {
                    self.notes.push(format!(
                        "{} has the name of an earlier station",
                        fields.place
                    ));
                }
            }
            stations.push(self.build(fields, Station::from_values)?);
        }
        Ok(stations)
    }

    fn goal(&mut self, fields: &Fields) -> Read<Goal> {
        let mut goal = self.build(fields, |values, _| Goal::from_values(values))?;
        if let Some(weights) = fields.table(Section::Weights)? {
            goal.weights = self.build(&weights, |values, _| Weights::from_values(values))?;
        }
        Ok(goal)
    }
}
