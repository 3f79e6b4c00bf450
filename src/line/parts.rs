//! A line put together from its parts, and refused if they do not fit.

use std::sync::Arc;

use super::layout::Routed;
use super::workload::duty_of;
use super::{
    Allocation, Buffer, CardKind, Cards, Crew, Flaw, Key, Line, Mix, Next, OptionSet, Product,
    Section, Station, Stop, Supply, Time, TimeUnit, Timetable, Uncertainty, layout, limits,
    operation_checks,
};
use crate::error::Result;

#[derive(Default)]
pub struct Parts {
    pub arrivals: Option<Time>,
    pub stations: Vec<Station>,
    pub crews: Vec<Crew>,
    pub cards: Option<Cards>,
    pub products: Vec<Product>,
    pub sequence: Option<Vec<String>>,
    pub timetable: Timetable,
    pub unit: Option<TimeUnit>,
}

impl Line {
    /// A line whose first station is never starved. That station's buffer counts as 0.
    pub fn new(stations: Vec<Station>) -> Result<Self> {
        Ok(Self::assemble(Parts {
            stations,
            ..Parts::default()
        })?)
    }

    /// A line fed by arrivals with the given mean gap and squared coefficient of variation.
    /// An arrival that finds the first station full is lost.
    pub fn with_arrivals(mean_gap: f64, scv: f64, stations: Vec<Station>) -> Result<Self> {
        let arrivals = Some(Time::phase(mean_gap, scv)?);
        Ok(Self::assemble(Parts {
            arrivals,
            stations,
            ..Parts::default()
        })?)
    }

    pub(crate) fn assemble(parts: Parts) -> Result<Self, Flaw> {
        let Parts {
            arrivals,
            mut stations,
            crews,
            cards,
            products,
            sequence,
            timetable,
            unit,
        } = parts;
        let of_line = |reason: String| Flaw::new(Section::Top, None, reason);
        if stations.is_empty() {
            return Err(of_line(
                "the line has no stations; add at least one [[station]]".into(),
            ));
        }
        limits::STATIONS
            .check(stations.len() as u64)
            .map_err(of_line)?;
        stations.iter_mut().enumerate().for_each(name_the_unnamed);
        let mix = Mix::of(products, sequence.as_deref())?;
        let pallets = cards.as_ref().filter(|it| it.kind == CardKind::Pallets);
        let first = match (&arrivals, pallets) {
            (None, None) => Supply::Endless,
            (Some(_), None) => Supply::Arrivals,
            (None, Some(_)) => Supply::Pallets,
            (Some(_), Some(_)) => {
                let reason = format!(
                    "{} starts a part whenever it has a pallet, so it cannot have [arrivals] too; \
                     remove one of the two",
                    Station::describe(0, &stations[0].name)
                );
                return Err(Flaw::new(Section::Pallets, None, reason));
            }
        };
        let Routed { layout, visits } = Routed::of(&stations, first, &mix)?;
        layout::check(&layout, &stations, &crews)?;
        for (station, &supply) in stations.iter_mut().zip(layout.supply.values()) {
            if supply == Supply::Endless {
                station.input = Buffer::NONE;
            }
        }
        let mut line = Self {
            name: None,
            unit,
            arrivals,
            stations,
            crews,
            cards,
            mix: Arc::new(mix),
            hours: timetable.hours(),
            timetable,
            layout: Arc::new(layout),
            upgrades: Arc::default(),
            bought: OptionSet::EMPTY,
            source: None,
            uncertainty: Uncertainty::default(),
            demand: None,
            accounts: None,
        };
        operation_checks::check(&line)?;
        for (index, visits) in visits.iter().enumerate() {
            line.stations[index].duty = duty_of(&line, &line.stations[index], visits);
        }
        operation_checks::check_work(&line)?;
        for id in line.layout.taker.ids() {
            let counted = line.buffer(id).counted(line.emptying_speed(id));
            *line.buffer_mut(id) =
                counted.map_err(|it| Flaw::new(line.section_of(id), it.key, it.reason))?;
        }
        line.check_room_for_pallets()
            .map_err(|reason| Flaw::new(Section::Pallets, Key::CardCount, reason))?;
        line.check_yield()?;
        Ok(line)
    }

    pub(super) fn parts(&self) -> Parts {
        Parts {
            arrivals: self.arrivals.clone(),
            stations: self.stations.clone(),
            crews: self.crews.clone(),
            cards: self.cards.clone(),
            products: self.mix.products.clone(),
            sequence: self.mix.sequence_names(),
            timetable: self.timetable.clone(),
            unit: self.unit,
        }
    }

    /// A line of other parts, with this one's name, quota and money. It has no options.
    pub(super) fn reassembled(&self, parts: Parts) -> Result<Self, Flaw> {
        Ok(Self {
            name: self.name.clone(),
            source: self.source.clone(),
            uncertainty: self.uncertainty,
            demand: self.demand,
            accounts: self.accounts.clone(),
            ..Self::assemble(parts)?
        })
    }

    /// Whether it is plain from the routes alone that good parts are common. The linear program would take most of the time of
    /// an edit to a long line.
    fn yields_plenty(&self) -> bool {
        let is_plain = |it: &Station| it.takes == 1 && it.makes == 1 && it.feed().is_none();
        let is_open = self.crews.is_empty() && self.cards.is_none() && self.mix.is_empty();
        if !(is_open && self.layout.has_fixed_visits() && self.stations.iter().all(is_plain)) {
            return false;
        }
        let most = limits::CYCLES_PER_PART.most as f64;
        let rates = self
            .stations
            .iter()
            .map(Station::capacity)
            .chain(self.arrivals.iter().map(|gap| gap.mean().recip()));
        let are_alike =
            rates.clone().fold(0.0, f64::max) < most * rates.fold(f64::INFINITY, f64::min);
        let busiest = self
            .layout
            .most_visits_for_a_good_part(|station| self.stations[station].good_share());
        are_alike && busiest.is_some_and(|visits| (0.0..most.sqrt()).contains(&visits))
    }

    /// A layout is simulated until good parts leave, so they must not be too rare.
    fn check_yield(&self) -> Result<(), Flaw> {
        if self.is_series() || self.yields_plenty() {
            return Ok(());
        }
        let rates = self.rates_at_ceiling();
        let busiest = rates.busiest();
        let flaw = |reason: String| Flaw::new(Section::Station(busiest), None, reason);
        if rates.throughput > 0.0 {
            let cycles = rates.cycles[busiest] / rates.throughput;
            return limits::CYCLES_PER_PART.check(cycles as u64).map_err(flaw);
        }
        let reason = "next to no good parts can leave the line; check the scrap, the shares, \
                      `takes` and the units of the times";
        Err(flaw(reason.into()))
    }

    /// A series cut off after the stations that an allocation reaches.
    pub(crate) fn covered_by(&self, allocation: &Allocation) -> Self {
        if allocation.len() == self.buffer_count() {
            return self.clone();
        }
        let mut stations = self.stations[..allocation.len()].to_vec();
        stations
            .iter_mut()
            .for_each(|station| station.next = Next::Onward);
        let layout = Routed::of(
            &stations,
            self.layout.supply[self.buffer_before(0)],
            &self.mix,
        )
        .map(|it| it.layout);
        Self {
            layout: layout.map_or_else(|_| Arc::clone(&self.layout), Arc::new),
            stations,
            ..self.clone()
        }
    }
}

fn name_the_unnamed((index, station): (usize, &mut Station)) {
    if station.name.is_empty() {
        station.name = Station::default_name(index);
    }
    let unnamed = station
        .stops
        .iter_mut()
        .enumerate()
        .filter(|(_, stop)| stop.name.is_empty());
    unnamed.for_each(|(index, stop)| stop.name = Stop::default_name(index));
}
