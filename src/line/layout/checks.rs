//! Layouts that cannot run, refused with the station and the remedy.

use super::names::crew_called;
use super::standstill;
use super::wiring::Layout;
use crate::line::{Crew, EXIT, Flaw, Key, Next, Section, Station, limits};

pub fn check(layout: &Layout, stations: &[Station], crews: &[Crew]) -> Result<(), Flaw> {
    let checks = Checks { layout, stations };
    checks.crews(crews)?;
    checks.exits()?;
    checks.pallets()?;
    checks.standstill()?;
    checks.packs()
}

struct Checks<'a> {
    layout: &'a Layout,
    stations: &'a [Station],
}

impl Checks<'_> {
    fn describe(&self, station: usize) -> String {
        Station::describe(station, &self.stations[station].name)
    }

    /// A fault in where a station's parts go.
    fn of_route(&self, station: usize, reason: String) -> Flaw {
        match self.stations[station].feed() {
            Some(_) => Flaw::new(Section::Feed(station), Key::Fed, reason),
            None => Flaw::new(Section::Station(station), Key::Next, reason),
        }
    }

    fn crews(&self, crews: &[Crew]) -> Result<(), Flaw> {
        for (index, station) in self.stations.iter().enumerate() {
            let own = Section::Station(index);
            let of_stops = station.stops.iter().enumerate().map(|(stop, given)| {
                (
                    Section::Stop {
                        station: index,
                        stop,
                    },
                    &given.crew,
                )
            });
            for (section, name) in [(own, &station.crew)].into_iter().chain(of_stops) {
                if let Some(name) = name {
                    crew_called(crews, name)
                        .map_err(|reason| Flaw::new(section, Key::Crew, reason))?;
                }
            }
            if let Some(name) = &station.operator {
                crew_called(crews, name).map_err(|reason| Flaw::new(own, Key::Operator, reason))?;
            }
            if station.all_stops().any(|stop| stop.crew.is_some()) {
                let cycle = station.cycle.mean();
                let stops: f64 = station
                    .all_stops()
                    .map(|stop| cycle * stop.trigger.per_work(cycle))
                    .sum();
                limits::STOPS_PER_CYCLE
                    .check(stops as u64)
                    .map_err(|reason| Flaw::new(own, Key::Mean, reason))?;
            }
        }
        Ok(())
    }

    fn exits(&self) -> Result<(), Flaw> {
        let count = self.stations.len();
        let can_leave = self.layout.can_leave(self.layout.links());
        // Of the stations that parts go round, the one that sends them back is the likeliest slip.
        let trapped = || (0..count).filter(|&station| !can_leave[station]);
        let sends_back = |&station: &usize| {
            self.layout
                .targets(station)
                .any(|to| self.layout.taker[to] <= station)
        };
        let Some(station) = trapped().find(sends_back).or(trapped().next()) else {
            return Ok(());
        };
        // A feeder or a repair bench that is listed last takes in the parts of the station above it.
        let is_named = |other: &Station| matches!(&other.next, Next::Named(ways) if ways.names().contains(&self.stations[station].name.as_str()));
        let stands_aside =
            self.stations[station].feed().is_some() || self.stations.iter().any(is_named);
        if let Some(above) = station
            .checked_sub(1)
            .filter(|&above| stands_aside && self.stations[above].next == Next::Onward)
        {
            let reason = format!(
                "no exit can be reached from here: its parts go on to {}, the next in the file, and \
                 come round again; if it ends the line, give it next = \"{EXIT}\"",
                self.describe(station)
            );
            return Err(self.of_route(above, reason));
        }
        let reason = format!(
            "no exit can be reached from here, so parts would go round for ever; give the station \
             that ends the line next = \"{EXIT}\""
        );
        Err(self.of_route(station, reason))
    }

    fn pallets(&self) -> Result<(), Flaw> {
        let on_pallets = &self.layout.on_pallets;
        for (index, station) in self.stations.iter().enumerate() {
            let feeds = station.feed().is_some();
            if on_pallets[index] && feeds {
                let reason = "its parts ride on the first station's pallets, which a feed would \
                              never give back; use `next`, or put the main line first in the file";
                return Err(self.of_route(index, reason.into()));
            }
            let mut onto = self.layout.targets(index).map(|to| self.layout.taker[to]);
            if let Some(onto) = onto.find(|&to| on_pallets[to] && !on_pallets[index] && !feeds) {
                let reason = format!(
                    "its parts have no pallets, and those at {} ride on them; make it a feeder \
                     with `feeds`, or lead a route to it from the first station",
                    self.describe(onto)
                );
                return Err(self.of_route(index, reason));
            }
        }
        Ok(())
    }

    fn packs(&self) -> Result<(), Flaw> {
        let loops = &self.layout.loops;
        for (index, station) in self
            .stations
            .iter()
            .enumerate()
            .filter(|(at, _)| loops[*at].is_some())
        {
            let place = if self.layout.on_pallets[index] {
                "on pallets"
            } else {
                "inside a loop"
            };
            let refuse = |section, key: Key| {
                let reason = format!(
                    "`{}` above 1 is not possible {place}, where each part keeps its own place; \
                     use 1, or move the station out of the loop",
                    key.name()
                );
                Err(Flaw::new(section, key, reason))
            };
            let stays_on_loop = self
                .layout
                .targets(index)
                .any(|to| loops[self.layout.taker[to]] == loops[index]);
            if station.takes > 1 {
                return refuse(Section::Station(index), Key::Takes);
            } else if station.makes > 1 {
                return refuse(Section::Station(index), Key::Makes);
            } else if stays_on_loop && station.feed().is_some_and(|feed| feed.takes > 1) {
                return refuse(Section::Feed(index), Key::Takes);
            }
        }
        Ok(())
    }

    fn standstill(&self) -> Result<(), Flaw> {
        let Some(found) = standstill::find(self.layout) else {
            return Ok(());
        };
        let waiting = self.describe(found.waiting);
        let reason = match found.splitter {
            Some(splitter) => format!(
                "the line can stand still for good: {} can be blocked on one way while {waiting} \
                 waits for parts from another; give the feeder a first station of its own",
                self.describe(splitter)
            ),
            None => format!(
                "the line can stand still for good: {waiting} waits for parts that only it can \
                 make; give the feeder a first station of its own"
            ),
        };
        Err(self.of_route(found.feeder, reason))
    }
}
