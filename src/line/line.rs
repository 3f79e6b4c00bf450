//! The stations of a line, and where its buffers stand among them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::layout::crew_called;
use super::text::excerpt;
use super::{
    Accounts, Allocation, Bounds, Buffer, BufferId, CardKind, Cards, Crew, Demand, Feature, Feed,
    Hours, Layout, Mix, Next, OptionSet, PerBuffer, Section, Station, Stop, Supply, Time, TimeUnit,
    Timetable, UNLIMITED_ROOM, Uncertainty, Upgrade, limits,
};
use crate::error::{Error, Result};

/// Stations and the routes between them, with or without a stream of arrivals at the first.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub(crate) name: Option<String>,
    pub(crate) unit: Option<TimeUnit>,
    pub(crate) arrivals: Option<Time>,
    pub(crate) stations: Vec<Station>,
    pub(crate) crews: Vec<Crew>,
    pub(crate) cards: Option<Cards>,
    pub(crate) mix: Arc<Mix>,
    pub(crate) timetable: Timetable,
    /// Those that its own timetable gives.
    pub(crate) hours: Hours,
    pub(crate) layout: Arc<Layout>,
    pub(crate) upgrades: Arc<[Upgrade]>,
    /// Those of `upgrades` that the stations have had.
    pub(crate) bought: OptionSet,
    /// Where its figures come from, in the user's words or a fit's.
    pub(crate) source: Option<String>,
    /// For the figures whose station and stop give none.
    pub(crate) uncertainty: Uncertainty,
    pub(crate) demand: Option<Demand>,
    pub(crate) accounts: Option<Accounts>,
}

impl Line {
    /// The places in front of each station today, and then those of each feed.
    pub fn buffers(&self) -> Vec<u32> {
        self.today().listed().to_vec()
    }

    /// The same line with other buffers: one for each station, and then one for each feed.
    pub fn with_buffers(&self, buffers: &[u32]) -> Result<Self> {
        if buffers.len() != self.buffer_count() {
            let first = if self.has_buffer(BufferId(0)) {
                ""
            } else {
                ", with 0 for the never-starved first"
            };
            let (feeds, then) = match self.layout.feeders.len() {
                0 => (String::new(), ""),
                1 => (" and 1 feed".into(), ", and then one for the feed"),
                count => (
                    format!(" and {count} feeds"),
                    ", and then one for each feed",
                ),
            };
            return Err(Error::BadInput(format!(
                "{} buffers for {} stations{feeds}; give one for each station{first}{then}",
                buffers.len(),
                self.stations.len()
            )));
        }
        let allocation: Allocation = buffers.iter().copied().collect();
        for (_, &places) in allocation.iter().filter(|(id, _)| self.has_buffer(*id)) {
            limits::BUFFER
                .check(places.into())
                .map_err(Error::BadInput)?;
        }
        if let Some(buffer) = self.unlimited_buffers().find(|&id| allocation[id] > 0) {
            return Err(Error::BadInput(format!(
                "the buffer of {} is unlimited; write `unlimited` for it, or change `buffer` in the file",
                excerpt(&self.buffer_name(buffer))
            )));
        }
        let line = self.with_allocation(&allocation);
        line.check_room_for_pallets().map_err(Error::BadInput)?;
        Ok(line)
    }

    /// In the order of an allocation.
    fn each_buffer(&self) -> impl Iterator<Item = &Buffer> {
        self.layout.taker.ids().map(|buffer| self.buffer(buffer))
    }

    pub(crate) fn buffer_count(&self) -> usize {
        self.layout.taker.len()
    }

    pub(crate) fn today(&self) -> Allocation {
        Allocation {
            places: self.each_buffer().map(|buffer| buffer.places).collect(),
            cards: self.cards.as_ref().map(|cards| cards.count),
        }
    }

    pub(crate) fn bounds(&self) -> PerBuffer<Bounds> {
        self.each_buffer().map(|buffer| buffer.bounds).collect()
    }

    /// The feed whose buffer this is. `None` for a station's own.
    fn feed_at(&self, buffer: BufferId) -> Option<&Feed> {
        self.stations[self.layout.feeder(buffer)?].feed()
    }

    pub(crate) fn buffer(&self, buffer: BufferId) -> &Buffer {
        let own = &self.stations[self.station_after(buffer)].input;
        self.feed_at(buffer).map_or(own, |feed| &feed.input)
    }

    /// The parts that a cycle takes from a buffer.
    pub(crate) fn takes(&self, buffer: BufferId) -> u32 {
        let own = self.stations[self.station_after(buffer)].takes;
        self.feed_at(buffer).map_or(own, |feed| feed.takes)
    }

    /// The parts that an input holds with so many places, those on its machines included.
    pub(crate) fn room(&self, buffer: BufferId, places: u32) -> u32 {
        let places = if self.buffer(buffer).is_unlimited {
            UNLIMITED_ROOM
        } else {
            places
        };
        places + self.takes(buffer) * self.stations[self.station_after(buffer)].machines
    }

    /// The index of the station that takes its parts from this buffer.
    pub(crate) fn station_after(&self, buffer: BufferId) -> usize {
        self.layout.taker[buffer]
    }

    /// The table of a line file that holds a buffer's keys.
    pub(crate) fn section_of(&self, buffer: BufferId) -> Section {
        self.layout
            .feeder(buffer)
            .map_or(Section::Station(buffer.0), Section::Feed)
    }

    /// What a table calls a buffer.
    pub(crate) fn buffer_name(&self, buffer: BufferId) -> String {
        let taker = &self.stations[self.station_after(buffer)].name;
        match self.layout.feeder(buffer) {
            Some(feeder) => format!("{} > {taker}", self.stations[feeder].name),
            None => taker.clone(),
        }
    }

    /// A station's own buffer.
    pub(crate) fn buffer_before(&self, station: usize) -> BufferId {
        BufferId(station)
    }

    /// False in front of a station that is never starved, where an allocation lists 0.
    pub(crate) fn has_buffer(&self, buffer: BufferId) -> bool {
        self.layout.supply[buffer] != Supply::Endless
    }

    pub(crate) fn with_allocation(&self, allocation: &Allocation) -> Self {
        let mut line = self.clone();
        let has_places = |id| self.has_buffer(id) && !self.buffer(id).is_unlimited;
        for (buffer, &places) in allocation.iter().filter(|(id, _)| has_places(*id)) {
            line.buffer_mut(buffer).places = places;
        }
        if let Some((cards, count)) = line.cards.as_mut().zip(allocation.cards) {
            cards.count = count;
        }
        line
    }

    pub(crate) fn chooses_cards(&self) -> bool {
        self.cards
            .as_ref()
            .is_some_and(|cards| cards.choice.is_some())
    }

    pub(crate) fn cards_of(&self, kind: CardKind) -> Option<&Cards> {
        self.cards.as_ref().filter(|cards| cards.kind == kind)
    }

    /// An allocation's count of cards, if they are of this kind.
    pub(crate) fn count_of(&self, kind: CardKind, allocation: &Allocation) -> Option<u32> {
        self.cards_of(kind).and(allocation.cards)
    }

    /// The most cards that these buffers can use. Pallets must leave a place free for any to move. More
    /// CONWIP cards than there is room for do no harm, so the fewest that are allowed always fit.
    pub(crate) fn most_cards(&self, places: &PerBuffer<u32>) -> u64 {
        let Some(conwip) = self.cards_of(CardKind::Conwip) else {
            return self.room_for_pallets(places).saturating_sub(1);
        };
        let room = places
            .iter()
            .map(|(buffer, &places)| u64::from(self.room(buffer, places)));
        room.sum::<u64>().max((*conwip.allowed().start()).into())
    }

    /// The room of the stations that pallets go round.
    fn room_for_pallets(&self, places: &PerBuffer<u32>) -> u64 {
        let carrying = (0..self.stations.len()).filter(|&station| self.layout.on_pallets[station]);
        let room = |station| self.room(BufferId(station), places[BufferId(station)]);
        carrying.map(room).map(u64::from).sum()
    }

    pub(super) fn check_room_for_pallets(&self) -> Result<(), String> {
        let room = self.room_for_pallets(&self.today());
        match self.cards_of(CardKind::Pallets) {
            Some(Cards { count, .. }) if u64::from(*count) >= room => Err(format!(
                "{count} pallets leave no room on the loop from {}, whose machines and buffers hold \
                 {room}; use fewer than {room}, or add places",
                self.describe(0)
            )),
            _ => Ok(()),
        }
    }

    /// The index of the crew that comes to one of [`Station::all_stops`].
    pub(crate) fn crew_for(&self, stop: &Stop) -> Option<usize> {
        crew_called(&self.crews, stop.crew.as_ref()?).ok()
    }

    /// Everything that some method may not model, with the station that has it.
    pub(crate) fn features(&self) -> impl Iterator<Item = (usize, Feature)> {
        let of_stations = self
            .stations
            .iter()
            .enumerate()
            .flat_map(|(index, station)| station.features().map(move |feature| (index, feature)));
        let cards = self.cards.as_ref().map(|cards| match cards.kind {
            CardKind::Pallets => (0, Feature::Pallets),
            CardKind::Conwip => (0, Feature::Conwip),
        });
        let turn = self
            .layout
            .first_turn
            .map(|station| (station, Feature::Route));
        let mut all = Vec::from_iter(cards.into_iter().chain(of_stations).chain(turn));
        // Products that no station tells apart change nothing on a series.
        if !self.mix.is_empty() && !all.iter().all(|(_, feature)| feature.keeps_a_series()) {
            all.push((0, Feature::Products));
        }
        all.into_iter()
    }

    /// Whether it is run by the rules of operations.
    pub(crate) fn has_operations(&self) -> bool {
        self.features()
            .any(|(_, feature)| feature.is_of_operations())
    }

    /// The indices of the crews that a station calls, each once.
    pub(crate) fn crews_at(&self, station: &Station) -> impl Iterator<Item = usize> {
        let names = station
            .all_stops()
            .filter_map(|stop| stop.crew)
            .chain(station.operator.clone());
        BTreeSet::from_iter(names.filter_map(|name| crew_called(&self.crews, &name).ok()))
            .into_iter()
    }

    /// The index of the crew that tends a station.
    pub(crate) fn operator_of(&self, station: usize) -> Option<usize> {
        crew_called(&self.crews, self.stations[station].operator.as_ref()?).ok()
    }

    /// The stations that a crew tends.
    pub(crate) fn tended_by(&self, crew: usize) -> impl Iterator<Item = usize> {
        let tends = move |&station: &usize| {
            self.stations[station].operator.as_ref() == Some(&self.crews[crew].name)
        };
        (0..self.stations.len()).filter(tends)
    }

    /// The timetable of the line, and then those of its stations and crews, each with its table.
    pub(crate) fn timetables(&self) -> impl Iterator<Item = (Section, &Timetable)> {
        let of_stations = self
            .stations
            .iter()
            .enumerate()
            .map(|(at, it)| (Section::Station(at), &it.timetable));
        let of_crews = self
            .crews
            .iter()
            .enumerate()
            .map(|(at, it)| (Section::Crew(at), &it.timetable));
        [(Section::Top, &self.timetable)]
            .into_iter()
            .chain(of_stations)
            .chain(of_crews)
    }

    /// Whether the file gives any hours.
    pub(crate) fn has_shifts(&self) -> bool {
        self.timetables().any(|(_, it)| it.given_key().is_some())
    }

    /// The hours of a station or a crew that has this timetable.
    pub(crate) fn hours_of(&self, timetable: &Timetable) -> Hours {
        match timetable.given_key() {
            Some(_) => timetable.within(&self.timetable).hours(),
            None => self.hours.clone(),
        }
    }

    /// How many times the line's own week these hours are.
    pub(crate) fn in_own_hours(&self, hours: &Hours) -> f64 {
        hours.seconds() / self.hours.seconds()
    }

    pub(crate) fn unlimited_buffers(&self) -> impl Iterator<Item = BufferId> {
        self.layout
            .taker
            .ids()
            .filter(|&id| self.buffer(id).is_unlimited)
    }

    /// The parts that its station takes from a buffer in a unit of time, at full speed.
    pub(crate) fn emptying_speed(&self, buffer: BufferId) -> f64 {
        f64::from(self.takes(buffer)) * self.stations[self.station_after(buffer)].full_speed()
    }

    pub(super) fn buffer_mut(&mut self, buffer: BufferId) -> &mut Buffer {
        let feeder = self.layout.feeder(buffer);
        let station = &mut self.stations[feeder.unwrap_or(buffer.0)];
        match &mut station.next {
            Next::Feed(feed) if feeder.is_some() => &mut feed.input,
            _ => &mut station.input,
        }
    }

    /// Whether one cycle of a station can take parts of different products.
    pub(crate) fn may_mix_products_at(&self, index: usize) -> bool {
        let takes = self.stations[index].takes;
        if takes == 1 || self.mix.products.len() < 2 || !self.layout.makes_output()[index] {
            return false;
        }
        // Scrap, overtaking and other packs all move the ends of the lots.
        let keeps_lots =
            |it: &Station| it.machines == 1 && it.good_share() == 1.0 && it.takes == it.makes;
        let is_in_order = self.layout.first_turn.is_none_or(|turn| turn >= index);
        !(is_in_order
            && self.stations[..index].iter().all(keeps_lots)
            && self
                .mix
                .products
                .iter()
                .all(|it| it.lot.is_multiple_of(takes)))
    }

    /// Whether each part passes each station once, in file order, and waits for nothing but room.
    pub(crate) fn is_series(&self) -> bool {
        self.features().all(|(_, feature)| feature.keeps_a_series())
    }

    /// With one station's cycle cut to this share.
    pub(crate) fn with_shorter_cycle(&self, station: usize, share: f64) -> Self {
        let mut line = self.clone();
        line.stations[station]
            .cycles_mut()
            .for_each(|cycle| *cycle = cycle.scaled(share));
        line
    }

    /// The index of the first station of a series that has a buffer.
    pub(crate) fn first_buffer(&self) -> usize {
        usize::from(!self.has_buffer(BufferId(0)))
    }

    /// Units of the budget that these buffers use.
    pub(crate) fn cost(&self, allocation: &PerBuffer<u32>) -> u64 {
        let cost = |(buffer, &places): (&Buffer, &u32)| buffer.bounds.cost(places);
        self.each_buffer().zip(allocation.values()).map(cost).sum()
    }

    pub(crate) fn cost_today(&self) -> u64 {
        self.cost(&self.today())
    }

    /// The cheapest buffers that keep to the minimums and hold the fewest pallets allowed, as far as
    /// the maximums let them.
    pub(crate) fn least_places(&self, bounds: &PerBuffer<Bounds>) -> PerBuffer<u32> {
        let mut places = bounds.map(|_, bounds| bounds.min);
        let Some(pallets) = self.cards_of(CardKind::Pallets) else {
            return places;
        };
        let wanted = u64::from(*pallets.allowed().start()) + 1;
        let mut missing = wanted.saturating_sub(self.room_for_pallets(&places));
        let carrying = (0..self.stations.len()).filter(|&station| self.layout.on_pallets[station]);
        let mut open: Vec<BufferId> = carrying.map(BufferId).collect();
        while missing > 0 {
            open.retain(|&buffer| places[buffer] < bounds[buffer].max);
            let Some(cheapest) = open.iter().map(|&buffer| bounds[buffer].slot_size).min() else {
                break;
            };
            let cheap = open
                .iter()
                .filter(|&&buffer| bounds[buffer].slot_size == cheapest);
            for &buffer in cheap.take(missing as usize) {
                places[buffer] += 1;
                missing -= 1;
            }
        }
        places
    }

    /// The price of the cheapest place that a search can add or take away.
    pub(crate) fn cheapest_place(&self) -> u64 {
        let bounds = self.each_buffer().map(|buffer| buffer.bounds);
        let movable = bounds.filter(|bounds| bounds.min < bounds.max);
        movable.map(|bounds| bounds.cost(1)).min().unwrap_or(1)
    }

    /// Whether the two differ at most in their names, their options, their quota and their money.
    pub(crate) fn runs_like(&self, other: &Self) -> bool {
        self.unit == other.unit
            && self.arrivals == other.arrivals
            && self.stations == other.stations
            && self.crews == other.crews
            && self.cards == other.cards
            && self.mix == other.mix
            && self.timetable == other.timetable
    }

    /// Whether the two [run alike](Self::runs_like) but for the prices of their places.
    pub(crate) fn is_same_plant(&self, other: &Self) -> bool {
        let unpriced = |line: &Self| {
            let mut line = line.clone();
            for station in &mut line.stations {
                station.input.bounds.slot_size = 1;
                if let Next::Feed(feed) = &mut station.next {
                    feed.input.bounds.slot_size = 1;
                }
            }
            line
        };
        let is_repriced =
            || self.stations.len() == other.stations.len() && self.bounds() != other.bounds();
        self.runs_like(other) || (is_repriced() && unpriced(self).runs_like(&unpriced(other)))
    }

    /// Whether an answer for one holds for the other.
    pub(crate) fn asks_like(&self, other: &Self) -> bool {
        self.runs_like(other)
            && self.upgrades == other.upgrades
            && self.uncertainty == other.uncertainty
            && self.demand == other.demand
            && self.accounts == other.accounts
    }

    pub(crate) fn has_breakdowns(&self) -> bool {
        self.stations
            .iter()
            .any(|station| station.breakdowns.is_some() || !station.stops.is_empty())
    }

    /// How a message refers to a station.
    pub(crate) fn describe(&self, index: usize) -> String {
        Station::describe(index, &self.stations[index].name)
    }
}
