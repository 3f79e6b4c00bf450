//! Version 1 of the line file, from text to a valid line and goal.

use toml::de::{DeTable, DeValue};

use super::fields::{Fault, Fields, Read, quantity};
use super::station_keys::{self, STATION_KEYS, TIME_KEYS};
use crate::error::{Error, Result};
use crate::line::quantity::{Quantity, Scale};
use crate::line::text::{excerpt, harmless};
use crate::line::{Line, Station, limits};
use crate::optimize::{Goal, Weights};

const VERSION: u64 = 1;
const TOP_KEYS: [&str; 6] = [
    "version",
    "name",
    "time_unit",
    "arrivals",
    "station",
    "optimize",
];
const GOAL_KEYS: [&str; 6] = [
    "budget",
    "target",
    "objective",
    "keep",
    "spend_all",
    "weights",
];
const WEIGHT_KEYS: [&str; 5] = ["throughput", "wip", "cycle_time", "blocking", "budget"];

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
        refuse_oversized(text)?;
        let document = DeTable::parse(text).map_err(|error| syntax_fault(text, &error))?;
        let root = Fields::root(document.get_ref());
        match root.number("version", Quantity::count)? {
            None | Some(VERSION) => {}
            Some(0) => return Err(root.fault("version", "versions start at 1; write version = 1")),
            Some(later) => {
                let reason = format!(
                    "version {later} is later than this program's {VERSION}; update slackline"
                );
                return Err(root.fault("version", reason));
            }
        }
        root.allow_only(&TOP_KEYS, proper_table)?;
        let arrivals = root.table("arrivals", "[arrivals]")?;
        let goal = root.table("optimize", "[optimize]")?;
        let mut tables = root.tables("station")?;
        limits::STATIONS
            .check(tables.len() as u64)
            .map_err(|reason| root.fault("station", reason))?;

        let scale = match root.word("time_unit")? {
            Some(unit) => Scale::Declared(unit),
            None if tables
                .iter()
                .chain(&arrivals)
                .chain(&goal)
                .any(spells_a_unit) =>
            {
                Scale::Spelled
            }
            None => Scale::Unitless,
        };
        let mut notes = Vec::new();
        let gap = arrivals.map(|fields| {
            fields.allow_only(&TIME_KEYS, proper_table)?;
            station_keys::read_time(&fields, scale, &mut notes)
        });
        let gap = gap.transpose()?;
        let mut stations = Vec::new();
        for (index, fields) in tables.iter_mut().enumerate() {
            fields.station = Some(index);
            fields.place = Station::describe(index, "");
            let name = fields.text("name")?.unwrap_or("");
            fields.place = Station::describe(index, name);
            fields.allow_only(&[&STATION_KEYS[..], &TIME_KEYS].concat(), proper_table)?;
            if !name.is_empty()
                && stations
                    .iter()
                    .any(|earlier: &Station| earlier.name == name)
            {
                notes.push(format!(
                    "{} has the name of an earlier station",
                    fields.place
                ));
            }
            stations.push(station_keys::read_station(fields, name, scale, &mut notes)?);
        }
        if gap.is_none()
            && stations
                .first()
                .is_some_and(|first| first.input.places > 0 || first.input.bounds.min > 0)
        {
            let first = &tables[0].place;
            notes.push(format!(
                "the buffer of {first} is ignored: without [arrivals] it is never starved"
            ));
        }
        let line =
            Line::assemble(gap, stations).map_err(|error| Fault::at(0, error.to_string()))?;
        let line = Line {
            name: root.text("name")?.map(String::from),
            unit: scale.unit(),
            ..line
        };
        let goal = goal
            .map(|fields| read_goal(&fields, scale))
            .transpose()?
            .unwrap_or_default();
        Ok(Self {
            line,
            goal,
            scale,
            notes,
        })
    }
}

/// Counts keys and brackets before parsing, which would take seconds and gigabytes for a file full of them.
fn refuse_oversized(text: &str) -> Read<()> {
    let mut keys = 0;
    let mut depth = 0_usize;
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let mut quote = None;
        for byte in line.bytes() {
            match (byte, quote) {
                (b'"' | b'\'', None) => quote = Some(byte),
                (_, Some(open)) => quote = quote.filter(|_| byte != open),
                (b'#', None) => break,
                (b'[' | b'{', None) => (keys, depth) = (keys + 1, depth + 1),
                (b']' | b'}', None) => depth = depth.saturating_sub(1),
                (b'=', None) => keys += 1,
                _ => {}
            }
            if depth > 64 {
                return Err(Fault::at(
                    offset,
                    "this is nested too deeply; a line file needs no more than two levels".into(),
                ));
            }
        }
        offset += line.len();
    }
    if keys > 100 * limits::STATIONS.most {
        let most = crate::line::text::grouped(limits::STATIONS.most);
        let reason =
            format!("the file has more keys than fit the limit of {most} stations; split the line");
        return Err(Fault::at(0, reason));
    }
    Ok(())
}

fn syntax_fault(text: &str, error: &toml::de::Error) -> Fault {
    let offset = error.span().map_or(0, |span| span.start);
    let start = text
        .get(..offset)
        .and_then(|before| before.rfind('\n'))
        .map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next().unwrap_or("");
    let cause = harmless(error.message().trim());
    let remedy = if cause.contains("duplicate") {
        "keep only one"
    } else {
        "write key = value, with text and units in straight quotes, as in mean = \"45 s\""
    };
    Fault::at(
        offset,
        format!("{cause} in `{}`; {remedy}", excerpt(line.trim())),
    )
}

fn proper_table(key: &str) -> Option<&'static str> {
    match key {
        "weights" => Some("start that table with [optimize.weights]"),
        _ if TOP_KEYS.contains(&key) => {
            Some("it belongs at the top of the file, above every table")
        }
        _ if GOAL_KEYS.contains(&key) => Some("it belongs under [optimize]"),
        _ if STATION_KEYS.contains(&key) || TIME_KEYS.contains(&key) => {
            Some("it belongs under a [[station]]")
        }
        _ => None,
    }
}

fn spells_a_unit(fields: &Fields) -> bool {
    fn spells(value: &DeValue) -> bool {
        match value {
            DeValue::Array(items) => items.iter().any(|item| spells(item.get_ref())),
            DeValue::String(_) | DeValue::Datetime(_) => {
                quantity(value).is_ok_and(Quantity::has_time_unit)
            }
            _ => false,
        }
    }
    let keys = [
        "mean",
        "rate",
        "sd",
        "samples",
        "triangular",
        "mtbf",
        "mttr",
        "target",
    ];
    keys.iter()
        .filter_map(|key| fields.value(key))
        .any(|value| spells(value.get_ref()))
}

fn read_goal(fields: &Fields, scale: Scale) -> Read<Goal> {
    fields.allow_only(&GOAL_KEYS, proper_table)?;
    let usual = Goal::default();
    let weights = fields
        .table("weights", "[optimize.weights]")?
        .map(|fields| read_weights(&fields));
    Ok(Goal {
        budget: fields.number("budget", |budget| {
            budget
                .count()
                .and_then(|n| limits::BUDGET.check(n).map(|()| n))
        })?,
        target: fields.number("target", |target| scale.rate(target))?,
        objective: fields.word("objective")?.unwrap_or(usual.objective),
        keep: fields
            .number("keep", |keep| Goal::checked_keep(keep.count()?))?
            .unwrap_or(usual.keep),
        spend_all: fields.flag("spend_all")?.unwrap_or(usual.spend_all),
        weights: weights.transpose()?.unwrap_or_default(),
    })
}

fn read_weights(fields: &Fields) -> Read<Weights> {
    fields.allow_only(&WEIGHT_KEYS, |_| None)?;
    let weight = |key| {
        let read = |weight: Quantity| match weight.bare()? {
            weight if (0.0..=1e15).contains(&weight) => Ok(weight),
            _ => Err("use a weight from 0 to 1e15; costs are subtracted already".to_owned()),
        };
        fields.number(key, read).map(Option::unwrap_or_default)
    };
    Ok(Weights {
        throughput: weight("throughput")?,
        wip: weight("wip")?,
        cycle_time: weight("cycle_time")?,
        blocking: weight("blocking")?,
        budget: weight("budget")?,
    })
}
