//! The stops of a machine: failures, stops by count, and changeovers.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::text::choose;
use super::{Between, Invalid, Key, Mix, ON_CHANGEOVER, Time, Uncertainty, Values};

/// What results call the stops of a station's own `mtbf`.
pub const OWN_STOP_NAME: &str = "Breakdowns";
/// What they call the stop that a station's `changeover` stands for.
pub const CHANGEOVER_NAME: &str = "Changeover";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trigger {
    /// At random, after this much work on average.
    Working(f64),
    /// After so many cycles of one machine.
    Every(u32),
    /// Before a cycle for another product than the machine's last.
    Changeover,
}

impl Trigger {
    /// Stops in a unit of working time, for a machine with this mean cycle. Changeovers follow the
    /// mix, and are not counted here.
    pub fn per_work(self, cycle: f64) -> f64 {
        match self {
            Self::Working(mtbf) => mtbf.recip(),
            Self::Every(cycles) => (f64::from(cycles) * cycle).recip(),
            Self::Changeover => 0.0,
        }
    }

    pub fn mtbf(self) -> Option<f64> {
        match self {
            Self::Working(mtbf) => Some(mtbf),
            Self::Every(_) | Self::Changeover => None,
        }
    }

    pub fn every(self) -> Option<u32> {
        match self {
            Self::Working(_) | Self::Changeover => None,
            Self::Every(cycles) => Some(cycles),
        }
    }
}

/// From one product to another, by their places among the line's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    pub from: usize,
    pub to: usize,
}

/// The mean lengths of one kind of changeover. A length of 0 is no stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Changeovers {
    /// For a pair that is not listed.
    pub usual: f64,
    pub between: Arc<[Between]>,
}

impl Changeovers {
    /// The listed pairs of different products.
    pub fn by_pair(&self, mix: &Mix) -> BTreeMap<Change, f64> {
        let pair = |it: &Between| {
            let change = Change {
                from: mix.position(&it.from).ok()?,
                to: mix.position(&it.to).ok()?,
            };
            (change.from != change.to).then_some((change, it.time))
        };
        self.between.iter().filter_map(pair).collect()
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let scaled = |it: &Between| Between {
            time: factor * it.time,
            ..it.clone()
        };
        Self {
            usual: factor * self.usual,
            between: self.between.iter().map(scaled).collect(),
        }
    }
}

/// One kind of stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub name: String,
    pub trigger: Trigger,
    /// The scv of the working time between stops that have an `mtbf`.
    pub mtbf_scv: f64,
    /// For a changeover it gives the shape, which is scaled to each pair's mean.
    pub repair: Time,
    pub changeovers: Option<Changeovers>,
    pub crew: Option<String>,
    pub uncertainty: Uncertainty,
}

impl Stop {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        if values.uncertainty().mean.is_some() {
            let reason = "a stop has no `mean`; give the uncertainty of its `mtbf` and its `mttr`";
            return Err(Invalid::new(Key::Uncertainty, reason));
        }
        if values.has(Key::On) {
            return Self::changeover_from(values);
        }
        if values.has(Key::Between) {
            let reason =
                format!("only a changeover has lengths by pair; add on = \"{ON_CHANGEOVER}\"");
            return Err(Invalid::new(Key::Between, reason));
        }
        let trigger = match (values.optional(Key::Mtbf)?, values.optional(Key::Every)?) {
            (None, Some(_)) if values.has(Key::MtbfScv) => {
                let reason = "a stop after so many cycles has no `mtbf` to vary; remove `mtbf_scv`";
                return Err(Invalid::new(Key::MtbfScv, reason));
            }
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
            mtbf_scv: values.number(Key::MtbfScv)?,
            repair: repair(values, trigger)?,
            changeovers: None,
            crew: values.name(Key::Crew),
            uncertainty: values.uncertainty(),
        })
    }

    fn changeover_from(values: &Values) -> Result<Self, Invalid> {
        choose(values.text(Key::On).unwrap_or(""), &[(ON_CHANGEOVER, ())])
            .map_err(|reason| Invalid::new(Key::On, reason))?;
        if let Some(extra) = values.one_of(&[Key::Mtbf, Key::Every, Key::MtbfScv]) {
            let reason = format!(
                "a changeover comes when the product changes; remove `{}`, or `on`",
                extra.name()
            );
            return Err(Invalid::new(extra, reason));
        }
        let is_free = match values.unchecked(Key::Mttr) {
            Some(mttr) => mttr == 0.0,
            None => values.has(Key::Between) && !values.has(Key::RepairSamples),
        };
        let repair = match is_free {
            true => Time::phase(1.0, repair_scv(values, Trigger::Changeover)?)?,
            false => repair(values, Trigger::Changeover)?,
        };
        Ok(Self {
            name: values.text(Key::StopName).unwrap_or("").into(),
            trigger: Trigger::Changeover,
            mtbf_scv: 1.0,
            changeovers: Some(Changeovers {
                usual: if is_free { 0.0 } else { repair.mean() },
                between: values.pairs(Key::Between),
            }),
            repair,
            crew: values.name(Key::Crew),
            uncertainty: values.uncertainty(),
        })
    }

    /// The stop that a station's `changeover` is short for. A time of 0 is none.
    pub(super) fn changeover(time: f64) -> Option<Self> {
        let unit = (time > 0.0).then(|| Time::phase(1.0, 0.0))?.ok()?;
        Some(Self {
            name: CHANGEOVER_NAME.into(),
            trigger: Trigger::Changeover,
            mtbf_scv: 1.0,
            repair: unit.with_mean(time),
            changeovers: Some(Changeovers {
                usual: time,
                between: Arc::default(),
            }),
            crew: None,
            uncertainty: Uncertainty::default(),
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
    Time::phase(mttr, repair_scv(values, trigger)?)
}

/// Only a failure's length is random unless the file says so.
fn repair_scv(values: &Values, trigger: Trigger) -> Result<f64, Invalid> {
    match trigger {
        Trigger::Every(_) | Trigger::Changeover if !values.has(Key::RepairScv) => Ok(0.0),
        _ => values.number(Key::RepairScv),
    }
}
