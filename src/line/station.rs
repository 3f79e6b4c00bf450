//! One station: its machines, their breakdowns, and the buffer in front of them.

use strum::Display;

use super::stop::OWN_STOP_NAME;
use super::text::excerpt;
use super::{
    Breakdowns, Buffer, Editing, Feed, Invalid, Key, Kind, Moments, Next, Stop, Table, Time,
    Trigger, Values,
};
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
    pub(crate) takes: u32,
    pub(crate) makes: u32,
    pub(crate) next: Next,
    /// Beside its own breakdowns.
    pub(crate) stops: Vec<Stop>,
    /// For its breakdowns, and each stop that names none.
    pub(crate) crew: Option<String>,
}

/// What a station can have beyond one reliable machine. Not every method models each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display)]
#[strum(serialize_all = "lowercase")]
pub enum Feature {
    #[strum(serialize = "parallel machines")]
    ParallelMachines,
    Breakdowns,
    Scrap,
    #[strum(serialize = "stops of several kinds")]
    Stops,
    #[strum(serialize = "a stop after a number of cycles")]
    ScheduledStops,
    #[strum(serialize = "a crew")]
    Crew,
    #[strum(serialize = "several parts in a cycle")]
    Packs,
    #[strum(serialize = "a conveyor")]
    Conveyor,
    #[strum(serialize = "a route")]
    Route,
    #[strum(serialize = "a feed")]
    Feed,
    Pallets,
}

impl Feature {
    /// Whether a line that has it is still a plain series, each part passing each station once.
    pub fn keeps_a_series(self) -> bool {
        matches!(
            self,
            Self::ParallelMachines | Self::Breakdowns | Self::Scrap | Self::Stops
        )
    }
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
            takes: 1,
            makes: 1,
            next: Next::Onward,
            stops: Vec::new(),
            crew: None,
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
            takes: values.number(Key::Takes)? as u32,
            makes: values.number(Key::Makes)? as u32,
            next: Next::from_values(values)?,
            stops: Vec::new(),
            crew: values.name(Key::Crew),
        })
    }

    /// The number that the station holds under a key, for a report to list. `None` where it has
    /// none, or holds the same thing under a rival key.
    pub(crate) fn number(&self, key: Key) -> Option<f64> {
        let breakdowns = self.breakdowns.as_ref();

        match key {
            Key::Mean => Some(self.cycle.mean()),
            Key::Scv => Some(self.cycle.scv()),
            Key::Machines => Some(self.machines.into()),
            Key::Mtbf => Some(breakdowns?.mtbf),
            Key::Mttr => Some(breakdowns?.repair.mean()),
            Key::RepairScv => Some(breakdowns?.repair.scv()),
            Key::Scrap => Some(self.scrap),
            Key::Takes => Some(self.takes.into()),
            Key::Makes => Some(self.makes.into()),
            Key::Buffer
            | Key::MinBuffer
            | Key::MaxBuffer
            | Key::SlotSize
            | Key::Travel
            | Key::TravelPerPlace => self.input.number(key),
            Key::Next | Key::Fed | Key::Crew | Key::CrewName | Key::CrewSize => None,
            Key::StopName | Key::Every | Key::RepairSamples => None,
            Key::PalletCount | Key::MinPallets | Key::MaxPallets => None,
            Key::Rate | Key::Cv | Key::Sd | Key::Availability => None,
            Key::Name | Key::Samples | Key::Triangular | Key::Distribution | Key::Skewness => None,
            Key::Version | Key::Title | Key::TimeUnit => None,
            Key::Budget | Key::Target | Key::Objective | Key::SpendAll | Key::Keep => None,
            Key::ThroughputWeight | Key::WipWeight | Key::CycleTimeWeight => None,
            Key::BlockingWeight | Key::BudgetWeight | Key::KeepBuffers => None,
            Key::UpgradeName | Key::Cost | Key::Buy => None,
            Key::UpgradeStation | Key::UpgradeStop | Key::UpgradeCrew => None,
        }
    }

    /// The keys of its numbers beside its time, with one of each set of rivals.
    pub(crate) fn listed_keys() -> impl Iterator<Item = Key> {
        Key::of(Table::Station).filter(|&key| {
            !matches!(key.kind(), Kind::Text | Kind::Route)
                && !key.is_in(Table::Arrivals)
                && !matches!(key.spec().editing, Editing::Under(_))
        })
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

    pub(crate) fn feed(&self) -> Option<&Feed> {
        match &self.next {
            Next::Feed(feed) => Some(feed),
            Next::Onward | Next::Named(_) => None,
        }
    }

    /// Every kind of stop, its own breakdowns first, each with the crew that comes to it.
    pub(crate) fn all_stops(&self) -> impl Iterator<Item = Stop> {
        let own = self.breakdowns.iter().map(|breakdowns| Stop {
            name: OWN_STOP_NAME.into(),
            trigger: Trigger::Working(breakdowns.mtbf),
            repair: breakdowns.repair.clone(),
            crew: None,
        });
        own.chain(self.stops.iter().cloned()).map(|stop| Stop {
            crew: stop.crew.or_else(|| self.crew.clone()),
            ..stop
        })
    }

    /// What it has by itself. A route is the line's to judge, since `next` may name the next station.
    pub(crate) fn features(&self) -> impl Iterator<Item = Feature> {
        // No `..` here, so that a new field cannot slip past the methods.
        let Self {
            name: _,
            cycle: _,
            next: _,
            input,
            machines,
            breakdowns,
            scrap,
            takes,
            makes,
            stops,
            crew,
        } = self;
        let calls_a_crew = (crew.is_some() && (breakdowns.is_some() || !stops.is_empty()))
            || stops.iter().any(|stop| stop.crew.is_some());
        let has_conveyor =
            input.is_conveyor() || self.feed().is_some_and(|feed| feed.input.is_conveyor());
        [
            (*takes > 1 || *makes > 1, Feature::Packs),
            (has_conveyor, Feature::Conveyor),
            (self.feed().is_some(), Feature::Feed),
            (calls_a_crew, Feature::Crew),
            (
                stops.iter().any(|stop| stop.every().is_some()),
                Feature::ScheduledStops,
            ),
            (
                stops.iter().any(|stop| stop.mtbf().is_some()),
                Feature::Stops,
            ),
            (*machines > 1, Feature::ParallelMachines),
            (breakdowns.is_some(), Feature::Breakdowns),
            (*scrap > 0.0, Feature::Scrap),
        ]
        .into_iter()
        .filter_map(|(has, feature)| has.then_some(feature))
    }

    /// The `mtbf` and the repair of each stop that comes at random.
    fn failures(&self) -> impl Iterator<Item = (f64, &Time)> {
        let own = self.breakdowns.iter().map(|own| (own.mtbf, &own.repair));
        own.chain(
            self.stops
                .iter()
                .filter_map(|stop| Some((stop.mtbf()?, &stop.repair))),
        )
    }

    /// Time under repair for each unit of time at work. Waits for a crew are not in it.
    pub(crate) fn down_per_work(&self) -> f64 {
        let own = self
            .breakdowns
            .iter()
            .map(|own| own.repair.mean() / own.mtbf);
        let others = self
            .stops
            .iter()
            .map(|stop| stop.down_per_work(self.cycle.mean()));
        own.chain(others).fold(0.0, |sum, down| sum + down)
    }

    /// The time that a machine needs for one cycle, repairs included.
    pub(crate) fn completion(&self) -> Moments {
        // No `..` here, since the line's ceiling and its bottleneck rest on this time.
        let Self {
            name: _,
            input: _,
            machines: _,
            scrap: _,
            takes: _,
            makes: _,
            next: _,
            crew: _,
            breakdowns: _,
            cycle,
            stops,
        } = self;
        let cycle = cycle.moments();
        // Repairs are a compound Poisson process in working time.
        let repairs = self.failures().fold(Moments::ZERO, |sum, (mtbf, repair)| {
            sum.or(repair.moments().with_chance(mtbf.recip()))
        });
        let stretch = 1.0 + repairs.m1;
        let stretched = cycle.scaled(stretch);
        let with_failures = Moments {
            m1: stretched.m1,
            m2: stretched.m2 + cycle.m1 * repairs.m2,
            m3: stretched.m3 + 3.0 * cycle.m2 * stretch * repairs.m2 + cycle.m1 * repairs.m3,
        };
        let scheduled = |stop: &Stop| {
            Some(
                stop.repair
                    .moments()
                    .with_chance(f64::from(stop.every()?).recip()),
            )
        };
        stops
            .iter()
            .filter_map(scheduled)
            .fold(with_failures, Moments::then)
    }

    /// Cycles in a unit of time when never blocked or starved.
    pub(crate) fn capacity(&self) -> f64 {
        f64::from(self.machines) / self.completion().m1
    }
}
