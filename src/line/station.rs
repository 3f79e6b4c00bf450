//! One station: its machines, their breakdowns, and the buffer in front of them.

use strum::Display;

use super::text::excerpt;
use super::{Bounds, Breakdowns, Buffer, Invalid, Key, Moments, Time, Values};
use crate::error::Result;

/// Identical machines side by side, with a buffer in front of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    pub(crate) name: String,
    pub(crate) cycle: Time,
    pub(crate) machines: u32,
    pub(crate) input: Buffer,
    pub(crate) breakdowns: Option<Breakdowns>,
    pub(crate) scrap: f64,
}

/// What a station can have beyond one reliable machine. Not every method models each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display)]
#[strum(serialize_all = "lowercase")]
pub enum Feature {
    #[strum(serialize = "parallel machines")]
    ParallelMachines,
    Breakdowns,
    Scrap,
}

impl Station {
    /// One reliable machine with no buffer. `scv` is the cycle's variance over its squared mean:
    /// 0 for a fixed cycle, 1 for an exponential one.
    pub fn new(name: &str, mean_cycle: f64, scv: f64) -> Result<Self> {
        Ok(Self::from_cycle(name, Time::phase(mean_cycle, scv)?))
    }

    /// Sets the number of identical machines.
    pub fn with_machines(mut self, machines: u32) -> Result<Self> {
        self.machines = Key::Machines.checked(machines.into())? as u32;
        Ok(self)
    }

    /// Makes each machine fail after `mtbf` of work on average, for an exponential time with mean
    /// `mttr`.
    pub fn with_breakdowns(mut self, mtbf: f64, mttr: f64) -> Result<Self> {
        self.breakdowns = Some(Breakdowns::new(mtbf, mttr, 1.0)?);
        Ok(self)
    }

    /// Sets the share of finished parts that leave the line here.
    pub fn with_scrap(mut self, share: f64) -> Result<Self> {
        self.scrap = Key::Scrap.checked(share)?;
        Ok(self)
    }

    pub(crate) fn from_cycle(name: &str, cycle: Time) -> Self {
        Self {
            name: name.into(),
            cycle,
            machines: 1,
            input: Buffer::EMPTY,
            breakdowns: None,
            scrap: 0.0,
        }
    }

    /// `notes` hears of a value that could not be used.
    pub(crate) fn from_values(values: &Values, notes: &mut Vec<String>) -> Result<Self, Invalid> {
        Ok(Self {
            name: values.text(Key::Name).unwrap_or("").into(),
            cycle: Time::from_values(values, notes)?,
            machines: values.number(Key::Machines)? as u32,
            scrap: values.number(Key::Scrap)?,
            breakdowns: Breakdowns::from_values(values)?,
            input: Buffer::from_values(values)?,
        })
    }

    /// The number that the station holds under a key, for a report to list. `None` where it has
    /// none, or holds the same thing under a rival key.
    pub(crate) fn number(&self, key: Key) -> Option<f64> {
        let breakdowns = self.breakdowns.as_ref();
        let Bounds {
            min,
            max,
            slot_size,
        } = self.input.bounds;
        match key {
            Key::Mean => Some(self.cycle.mean()),
            Key::Scv => Some(self.cycle.scv()),
            Key::Machines => Some(self.machines.into()),
            Key::Mtbf => Some(breakdowns?.mtbf),
            Key::Mttr => Some(breakdowns?.repair.mean()),
            Key::RepairScv => Some(breakdowns?.repair.scv()),
            Key::Scrap => Some(self.scrap),
            Key::Buffer => Some(self.input.places.into()),
            Key::MinBuffer => Some(min.into()),
            Key::MaxBuffer => (max != Bounds::FREE.max).then_some(max.into()),
            Key::SlotSize => Some(slot_size.into()),
            Key::Rate | Key::Cv | Key::Sd | Key::Availability => None,
            Key::Name | Key::Samples | Key::Triangular | Key::Distribution | Key::Skewness => None,
            Key::Version | Key::Title | Key::TimeUnit => None,
            Key::Budget | Key::Target | Key::Objective | Key::SpendAll | Key::Keep => None,
            Key::ThroughputWeight | Key::WipWeight | Key::CycleTimeWeight => None,
            Key::BlockingWeight | Key::BudgetWeight => None,
        }
    }

    pub(crate) fn default_name(index: usize) -> String {
        format!("Station {}", index + 1)
    }

    pub(crate) fn describe(index: usize, name: &str) -> String {
        if name.is_empty() || name == Self::default_name(index) {
            format!("station {}", index + 1)
        } else {
            format!("station {} ({})", index + 1, excerpt(name))
        }
    }

    pub(crate) fn features(&self) -> impl Iterator<Item = Feature> {
        // No `..` here, so that a new field cannot slip past the methods.
        let Self {
            name: _,
            cycle: _,
            input: _,
            machines,
            breakdowns,
            scrap,
        } = self;
        [
            (*machines > 1).then_some(Feature::ParallelMachines),
            breakdowns.is_some().then_some(Feature::Breakdowns),
            (*scrap > 0.0).then_some(Feature::Scrap),
        ]
        .into_iter()
        .flatten()
    }

    pub(crate) fn down_per_work(&self) -> f64 {
        self.breakdowns
            .as_ref()
            .map_or(0.0, Breakdowns::down_per_work)
    }

    /// The time that a machine needs for one part, repairs included.
    pub(crate) fn completion(&self) -> Moments {
        // No `..` here, since the line's ceiling and its bottleneck rest on this time.
        let Self {
            name: _,
            input: _,
            machines: _,
            scrap: _,
            cycle,
            breakdowns,
        } = self;
        let cycle = cycle.moments();
        let Some(breakdowns) = breakdowns else {
            return cycle;
        };
        // Repairs are a compound Poisson process in working time.
        let repairs = breakdowns
            .repair
            .moments()
            .with_chance(breakdowns.mtbf.recip());
        let stretch = 1.0 + repairs.m1;
        let stretched = cycle.scaled(stretch);
        Moments {
            m1: stretched.m1,
            m2: stretched.m2 + cycle.m1 * repairs.m2,
            m3: stretched.m3 + 3.0 * cycle.m2 * stretch * repairs.m2 + cycle.m1 * repairs.m3,
        }
    }

    /// Parts finished in a unit of time when never blocked or starved.
    pub(crate) fn capacity(&self) -> f64 {
        f64::from(self.machines) / self.completion().m1
    }
}
