//! One station: its machines, their breakdowns, and the buffer in front of them.

use super::stop::OWN_STOP_NAME;
use super::text::excerpt;
use super::{
    Breakdowns, Buffer, Duty, Editing, Feature, Feed, Invalid, Key, Kind, Moments, Next, Operation,
    Recipe, Stop, Table, Time, Timetable, Trigger, Uncertainty, Values, limits,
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
    /// The crew that tends it.
    pub(crate) operator: Option<String>,
    pub(crate) load: f64,
    pub(crate) unload: f64,
    /// The length of the one stop that `changeover` is short for. 0 for none.
    pub(crate) changeover: f64,
    /// In the order of the line's products.
    pub(crate) recipes: Vec<Recipe>,
    pub(crate) timetable: Timetable,
    pub(crate) uncertainty: Uncertainty,
    pub(crate) duty: Duty,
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
            operator: None,
            load: 0.0,
            unload: 0.0,
            changeover: 0.0,
            recipes: Vec::new(),
            timetable: Timetable::default(),
            uncertainty: Uncertainty::default(),
            duty: Duty::default(),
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
            operator: values.name(Key::Operator),
            load: values.number(Key::Load)?,
            unload: values.number(Key::Unload)?,
            changeover: values.optional(Key::Changeover)?.unwrap_or(0.0),
            recipes: Vec::new(),
            timetable: Timetable::from_values(values)?,
            uncertainty: values.uncertainty(),
            duty: Duty::default(),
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
            Key::MtbfScv => Some(breakdowns?.mtbf_scv),
            Key::Load => Some(self.load),
            Key::Unload => Some(self.unload),
            Key::Changeover => Some(self.changeover).filter(|&time| time > 0.0),
            Key::Buffer
            | Key::MinBuffer
            | Key::MaxBuffer
            | Key::SlotSize
            | Key::Travel
            | Key::TravelPerPlace => self.input.number(key),
            Key::Next | Key::Fed | Key::Crew | Key::CrewName | Key::CrewSize => None,
            Key::StopName | Key::Every | Key::RepairSamples => None,
            Key::CardCount | Key::MinCards | Key::MaxCards => None,
            Key::Rate | Key::Cv | Key::Sd | Key::Availability => None,
            Key::Name | Key::Samples | Key::Triangular | Key::Distribution | Key::Skewness => None,
            Key::Version | Key::Title | Key::TimeUnit => None,
            Key::Budget | Key::Target | Key::Objective | Key::SpendAll | Key::Keep => None,
            Key::ThroughputWeight | Key::WipWeight | Key::CycleTimeWeight => None,
            Key::BlockingWeight | Key::BudgetWeight | Key::KeepBuffers => None,
            Key::UpgradeName | Key::Cost | Key::Buy => None,
            Key::UpgradeStation | Key::UpgradeStop | Key::UpgradeCrew => None,
            Key::UpgradeProduct | Key::ProductName | Key::Lot | Key::Share | Key::Sequence => None,
            Key::Skip | Key::On | Key::Between | Key::Shifts | Key::Breaks => None,
            Key::Operator | Key::Walk | Key::Serves => None,
            Key::Source | Key::Uncertainty | Key::Quota | Key::Service | Key::TargetService => None,
            Key::Currency | Key::Margin | Key::WipCost | Key::HoursAYear | Key::Years => None,
        }
    }

    /// The keys of its numbers beside its time, with one of each set of rivals.
    pub(crate) fn listed_keys() -> impl Iterator<Item = Key> {
        Key::of(Table::Station).filter(|&key| {
            !matches!(
                key.kind(),
                Kind::Text | Kind::Route | Kind::Names | Kind::Uncertainty
            ) && !key.is_in(Table::Arrivals)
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

    /// Every kind of stop, its own breakdowns and changeover first, each with the crew that comes to it.
    pub(crate) fn all_stops(&self) -> impl Iterator<Item = Stop> {
        let own = self.breakdowns.iter().map(|breakdowns| Stop {
            name: OWN_STOP_NAME.into(),
            trigger: Trigger::Working(breakdowns.mtbf),
            mtbf_scv: breakdowns.mtbf_scv,
            repair: breakdowns.repair.clone(),
            changeovers: None,
            crew: None,
            uncertainty: Uncertainty::default(),
        });
        own.chain(Stop::changeover(self.changeover))
            .chain(self.stops.iter().cloned())
            .map(|stop| Stop {
                crew: stop.crew.or_else(|| self.crew.clone()),
                ..stop
            })
    }

    /// Where one of its listed stops stands among [`Self::all_stops`].
    pub(crate) fn place_of_stop(&self, stop: usize) -> usize {
        stop + usize::from(self.breakdowns.is_some()) + usize::from(self.changeover > 0.0)
    }

    pub(crate) fn changes_over(&self) -> bool {
        self.changeover > 0.0 || self.stops.iter().any(|stop| stop.changeovers.is_some())
    }

    pub(crate) fn recipe(&self, product: usize) -> Option<&Recipe> {
        let found = self
            .recipes
            .binary_search_by_key(&product, |recipe| recipe.product);
        found.ok().map(|at| &self.recipes[at])
    }

    /// What it does for a product, or with `None` by its own keys.
    pub(crate) fn operation(&self, product: Option<usize>) -> Operation<'_> {
        let recipe = product.and_then(|product| self.recipe(product));
        if recipe.is_some_and(|recipe| recipe.skips) {
            return Operation {
                cycle: None,
                scrap: 0.0,
                load: 0.0,
                unload: 0.0,
            };
        }
        Operation {
            cycle: recipe
                .and_then(|it| it.cycle.as_ref())
                .or(Some(&self.cycle)),
            scrap: recipe.and_then(|it| it.scrap).unwrap_or(self.scrap),
            load: recipe.and_then(|it| it.load).unwrap_or(self.load),
            unload: recipe.and_then(|it| it.unload).unwrap_or(self.unload),
        }
    }

    /// Its own operation and each recipe's, with the share of its cycles that each has.
    pub(crate) fn operations(&self) -> impl Iterator<Item = (f64, Operation<'_>)> {
        let shares = &self.duty.shares;
        let others = (0..shares.len()).filter(|&product| self.recipe(product).is_none());
        let rest = match self.recipes.is_empty() {
            true => 1.0,
            false => others.map(|product| shares[product]).sum(),
        };
        let own = self
            .recipes
            .iter()
            .filter_map(|it| Some((*shares.get(it.product)?, self.operation(Some(it.product)))));
        [(rest, self.operation(None))]
            .into_iter()
            .chain(own)
            .filter(|(share, _)| *share > 0.0)
    }

    /// The mean of a figure over its cycles, skips included.
    pub(crate) fn mean_of(&self, figure: impl Fn(Operation) -> f64) -> f64 {
        self.operations()
            .map(|(share, operation)| share * figure(operation))
            .sum()
    }

    /// The share of its cycles that are no skips.
    pub(crate) fn worked_share(&self) -> f64 {
        self.mean_of(|it| f64::from(u8::from(it.cycle.is_some())))
    }

    /// The share of its parts that are good.
    pub(crate) fn good_share(&self) -> f64 {
        1.0 - self.mean_of(|it| it.scrap)
    }

    /// Its own cycle and each product's.
    pub(crate) fn cycles_mut(&mut self) -> impl Iterator<Item = &mut Time> {
        let of_products = self
            .recipes
            .iter_mut()
            .filter_map(|recipe| recipe.cycle.as_mut());
        [&mut self.cycle].into_iter().chain(of_products)
    }

    /// Cycles in a unit of its own time, with no stops and no waits.
    pub(crate) fn full_speed(&self) -> f64 {
        let time = self.mean_of(|it| it.running() + it.handling());
        f64::from(self.machines) / if time > 0.0 { time } else { self.cycle.mean() }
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
            operator,
            load,
            unload,
            changeover,
            recipes,
            timetable: _,
            uncertainty: _,
            duty,
        } = self;
        let calls_a_crew = (crew.is_some()
            && (breakdowns.is_some() || *changeover > 0.0 || !stops.is_empty()))
            || stops.iter().any(|stop| stop.crew.is_some());
        let has_conveyor =
            input.is_conveyor() || self.feed().is_some_and(|feed| feed.input.is_conveyor());
        let gap_scvs = breakdowns.iter().map(|it| it.mtbf_scv);
        let mut gap_scvs = gap_scvs.chain(stops.iter().map(|it| it.mtbf_scv));
        let is_unlimited =
            input.is_unlimited || self.feed().is_some_and(|feed| feed.input.is_unlimited);
        [
            (!recipes.is_empty(), Feature::Products),
            (self.changes_over(), Feature::Changeovers),
            (duty.hours.is_some(), Feature::Hours),
            (operator.is_some(), Feature::Operator),
            (load + unload > 0.0, Feature::Handling),
            (duty.is_dispatched, Feature::Dispatch),
            (gap_scvs.any(|scv| scv != 1.0), Feature::StopGaps),
            (is_unlimited, Feature::Unlimited),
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

    /// The time that a machine needs for one cycle of its mix, stops included.
    pub(crate) fn completion(&self) -> Moments {
        let each = self
            .operations()
            .map(|(share, it)| self.completion_of(it).with_chance(share));
        let changeovers: f64 = self.duty.changeovers.iter().sum();
        // A station that every product skips must still have a time to be divided by.
        let least = if self.worked_share() > 0.0 {
            0.0
        } else {
            *limits::TIME_RANGE.start()
        };
        each.fold(Moments::ZERO, Moments::or)
            .then(Moments::fixed(changeovers + least))
    }

    /// The same for one operation, which owes no changeover.
    pub(crate) fn completion_of(&self, operation: Operation) -> Moments {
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
            cycle: _,
            stops,
            operator: _,
            load: _,
            unload: _,
            changeover: _,
            recipes: _,
            timetable: _,
            uncertainty: _,
            duty: _,
        } = self;
        let Some(cycle) = operation.cycle.map(Time::moments) else {
            return Moments::ZERO;
        };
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
        stops.iter().filter_map(scheduled).fold(
            with_failures.then(Moments::fixed(operation.handling())),
            Moments::then,
        )
    }

    /// Each of [`Self::all_stops`], with its mean time in one cycle of the mix.
    pub(crate) fn stop_times(&self) -> impl Iterator<Item = (Stop, f64)> {
        let (running, worked) = (self.mean_of(|it| it.running()), self.worked_share());
        self.all_stops().enumerate().map(move |(nth, stop)| {
            let time = match stop.trigger {
                Trigger::Working(mtbf) => running * (stop.repair.mean() * mtbf.recip()),
                Trigger::Every(cycles) => worked * stop.repair.mean() / f64::from(cycles),
                Trigger::Changeover => self.duty.changeovers[nth],
            };
            (stop, time)
        })
    }

    /// The crew of each job that needs one, with that job's mean time in one cycle.
    pub(crate) fn crew_times(&self) -> impl Iterator<Item = (String, f64)> {
        let tending = self
            .operator
            .clone()
            .map(|crew| (crew, self.mean_of(|it| it.operators_time())));
        self.stop_times()
            .filter_map(|(stop, time)| Some((stop.crew?, time)))
            .chain(tending)
    }

    /// The line's time that one machine needs for a cycle, at the least.
    pub(crate) fn time_per_cycle(&self) -> f64 {
        let all = self.completion().m1;
        let Some(hours) = self.duty.hours else {
            return all;
        };
        let by_crews: f64 = self.crew_times().map(|(_, time)| time).sum();
        (all / hours.with_crews).max((all - by_crews) / hours.own)
    }

    /// Cycles in a unit of the line's time when never blocked or starved.
    pub(crate) fn capacity(&self) -> f64 {
        f64::from(self.machines) / self.time_per_cycle()
    }
}
