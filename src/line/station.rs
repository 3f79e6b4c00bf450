//! One station: its machines, their breakdowns, and the buffer in front of them.

use super::time::{check_scv, check_time};
use super::{Buffer, Invalid, Moments, Time, limits};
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

#[derive(Clone, Debug, PartialEq)]
pub struct Breakdowns {
    /// Mean working time between failures.
    pub mtbf: f64,
    pub repair: Time,
}

impl Breakdowns {
    pub fn new(mtbf: f64, mttr: f64, repair_scv: f64) -> Result<Self, Invalid> {
        check_time("mttr", mttr)?;
        check_time("mtbf", mtbf)?;
        check_scv("repair_scv", repair_scv)?;
        Ok(Self {
            mtbf,
            repair: Time::phase(mttr, repair_scv)?,
        })
    }

    /// Time down for each unit of time at work.
    pub fn down_per_work(&self) -> f64 {
        self.repair.mean() / self.mtbf
    }
}

/// What a station can have beyond one reliable machine. Not every method models each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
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
        self.set_machines(machines.into())?;
        Ok(self)
    }

    /// Makes each machine fail after `mtbf` of work on average, for an exponential time with mean `mttr`.
    pub fn with_breakdowns(mut self, mtbf: f64, mttr: f64) -> Result<Self> {
        self.breakdowns = Some(Breakdowns::new(mtbf, mttr, 1.0)?);
        Ok(self)
    }

    /// Sets the share of finished parts that leave the line here.
    pub fn with_scrap(mut self, share: f64) -> Result<Self> {
        self.set_scrap(share)?;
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

    pub(crate) fn set_machines(&mut self, machines: u64) -> Result<(), Invalid> {
        if machines == 0 {
            return Err(Invalid::new(
                "machines",
                "a station cannot have 0 machines; use 1 or more",
            ));
        }
        limits::MACHINES
            .check(machines)
            .map_err(|reason| Invalid::new("machines", reason))?;
        self.machines = machines as u32;
        Ok(())
    }

    pub(crate) fn set_scrap(&mut self, share: f64) -> Result<(), Invalid> {
        if !(0.0..1.0).contains(&share) {
            return Err(Invalid::new(
                "scrap",
                "scrap must be at least 0 and below 100%; write 2% or 0.02",
            ));
        }
        self.scrap = share;
        Ok(())
    }

    pub(crate) fn default_name(index: usize) -> String {
        format!("Station {}", index + 1)
    }

    pub(crate) fn describe(index: usize, name: &str) -> String {
        if name.is_empty() || name == Self::default_name(index) {
            format!("station {}", index + 1)
        } else {
            format!("station {} ({})", index + 1, super::text::excerpt(name))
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
        let cycle = self.cycle.moments();
        let Some(breakdowns) = &self.breakdowns else {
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
