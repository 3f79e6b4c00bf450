//! The stops of a machine, and the crews who come to them.

use super::{Invalid, Key, Time, Values};

/// What results call the stops of a station's own `mtbf`.
pub const OWN_STOP_NAME: &str = "Breakdowns";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trigger {
    /// At random, after this much work on average.
    Working(f64),
    /// After so many cycles of one machine.
    Every(u32),
}

impl Trigger {
    /// Stops in a unit of working time, for a machine with this mean cycle.
    pub fn per_work(self, cycle: f64) -> f64 {
        match self {
            Self::Working(mtbf) => mtbf.recip(),
            Self::Every(cycles) => (f64::from(cycles) * cycle).recip(),
        }
    }

    pub fn mtbf(self) -> Option<f64> {
        match self {
            Self::Working(mtbf) => Some(mtbf),
            Self::Every(_) => None,
        }
    }

    pub fn every(self) -> Option<u32> {
        match self {
            Self::Working(_) => None,
            Self::Every(cycles) => Some(cycles),
        }
    }
}

/// One kind of stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub name: String,
    pub trigger: Trigger,
    pub repair: Time,
    pub crew: Option<String>,
}

impl Stop {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let trigger = match (values.optional(Key::Mtbf)?, values.optional(Key::Every)?) {
            (Some(mtbf), None) => Trigger::Working(mtbf),
            (None, Some(cycles)) => Trigger::Every(cycles as u32),
            (Some(_), Some(_)) => {
                let reason = "both `mtbf` and `every` are given; keep only one of them";
                return Err(Invalid::new(Key::Every, reason));
            }
            (None, None) => {
                let reason = "nothing says how often it comes; add `mtbf`, the working time \
                              between stops, or `every`, a number of cycles";
                return Err(Invalid::new(Key::Mtbf, reason));
            }
        };
        Ok(Self {
            name: values.text(Key::StopName).unwrap_or("").into(),
            trigger,
            repair: repair(values, trigger)?,
            crew: values.name(Key::Crew),
        })
    }

    pub fn default_name(index: usize) -> String {
        format!("Stop {}", index + 1)
    }

    /// Time under repair for each unit of time at work.
    pub fn down_per_work(&self, cycle: f64) -> f64 {
        self.repair.mean() * self.trigger.per_work(cycle)
    }

    pub fn mtbf(&self) -> Option<f64> {
        self.trigger.mtbf()
    }

    pub fn every(&self) -> Option<u32> {
        self.trigger.every()
    }
}

fn repair(values: &Values, trigger: Trigger) -> Result<Time, Invalid> {
    if values.has(Key::RepairSamples) {
        if let Some(extra) = values.one_of(&[Key::Mttr, Key::RepairScv]) {
            let name = extra.name();
            let reason = format!("`repair_samples` already gives the lengths; remove `{name}`");
            return Err(Invalid::new(extra, reason));
        }
        return Time::samples(values.times(Key::RepairSamples))
            .map_err(|invalid| invalid.under(Key::RepairSamples));
    }
    let Some(mttr) = values.optional(Key::Mttr)? else {
        let reason = "a stop needs a length; add `mttr`, or measured `repair_samples`";
        return Err(Invalid::new(Key::Mttr, reason));
    };
    let scv = match trigger {
        Trigger::Every(_) if !values.has(Key::RepairScv) => 0.0,
        _ => values.number(Key::RepairScv)?,
    };
    Time::phase(mttr, scv)
}

/// People who serve stops, one each, in the order that the stops began.
#[derive(Clone, Debug, PartialEq)]
pub struct Crew {
    pub name: String,
    pub size: u32,
}

impl Crew {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let unnamed = "a crew needs a name for stations to call it by; add `name`";
        Ok(Self {
            name: (values.name(Key::CrewName)).ok_or(Invalid::new(Key::CrewName, unnamed))?,
            size: values.number(Key::CrewSize)? as u32,
        })
    }
}
