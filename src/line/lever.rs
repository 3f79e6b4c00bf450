//! The small changes that a plant can make, one at a time.

use std::sync::Arc;

use super::{BufferId, Family, Key, Line, Named, Parts, Shape, Station, Time, Timetable, Trigger};

pub const SHORTER_CYCLE: f64 = 0.9;
pub const HALF: f64 = 0.5;

/// One kind of stop at a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StopAt {
    pub station: usize,
    /// `None` for the station's own `mtbf`.
    pub stop: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Lever {
    /// A cycle 10% shorter, with the same scv.
    Cycle(usize),
    /// Its standard deviation halved.
    Variability(usize),
    /// A kind of stop half as long.
    Repair(StopAt),
    /// A kind of stop half as frequent.
    Stops(StopAt),
    Scrap(usize),
    Machine(usize),
    Buffer(BufferId),
    Crew(usize),
    /// This many pallets or CONWIP cards in all.
    Cards(u32),
    /// Every changeover of a station half as long.
    Changeover(usize),
    /// Every product's lot twice as large.
    Lots,
    /// A station that works through its breaks.
    Breaks(usize),
}

impl Time {
    /// With the same mean and family, and the standard deviation cut to this share.
    fn steadier(&self, share: f64) -> Option<Self> {
        let mean = self.mean();
        let closer = |time: f64| mean + share * (time - mean);
        match self.shape() {
            Shape::Samples(times) => {
                Self::samples(times.iter().copied().map(closer).collect::<Arc<_>>())
            }
            &Shape::Triangular { low, mode, high } => {
                Self::triangular(closer(low), closer(mode), closer(high))
            }
            _ => {
                let family = Family::from_word(self.shape_name()).ok()?;
                Self::new(family, mean, self.scv() * share * share)
            }
        }
        .ok()
    }
}

impl Station {
    fn repair_mut(&mut self, stop: Option<usize>) -> Option<&mut Time> {
        match stop {
            Some(stop) => Some(&mut self.stops[stop].repair),
            None => Some(&mut self.breakdowns.as_mut()?.repair),
        }
    }

    fn halve_changeovers(&mut self) {
        self.changeover *= HALF;
        for stop in &mut self.stops {
            if let Some(lengths) = &mut stop.changeovers {
                *lengths = lengths.scaled(HALF);
                stop.repair = stop.repair.scaled(HALF);
            }
        }
    }

    fn halve_stops(&mut self, stop: Option<usize>) -> Option<()> {
        let longer = |key: Key, gap: f64| key.checked(gap / HALF).ok();
        match stop.map(|stop| &mut self.stops[stop].trigger) {
            Some(Trigger::Every(cycles)) => {
                *cycles = longer(Key::Every, f64::from(*cycles))? as u32
            }
            Some(Trigger::Changeover) => return None,
            Some(Trigger::Working(mtbf)) => *mtbf = longer(Key::Mtbf, *mtbf)?,
            None => {
                let mtbf = &mut self.breakdowns.as_mut()?.mtbf;
                *mtbf = longer(Key::Mtbf, *mtbf)?;
            }
        }
        Some(())
    }
}

impl Line {
    /// The line after a change to its parts, if that leaves it valid.
    pub(crate) fn changed(&self, change: impl FnOnce(&mut Parts) -> Option<()>) -> Option<Self> {
        let mut parts = self.parts();
        change(&mut parts)?;
        self.reassembled(parts).ok()
    }

    /// Those of one station, and of the buffers that it takes from.
    pub(crate) fn levers_at(&self, index: usize) -> Vec<Lever> {
        let station = &self.stations[index];
        let mut levers = vec![Lever::Cycle(index)];
        let varies = station
            .operations()
            .any(|(_, it)| it.cycle.is_some_and(|cycle| cycle.scv() > 0.0));
        levers.extend(varies.then_some(Lever::Variability(index)));
        let own = station.breakdowns.iter().map(|_| None);
        let listed = (0..station.stops.len()).filter(|&it| station.stops[it].changeovers.is_none());
        for stop in own.chain(listed.map(Some)) {
            let at = StopAt {
                station: index,
                stop,
            };
            levers.extend([Lever::Repair(at), Lever::Stops(at)]);
        }
        levers.extend(station.changes_over().then_some(Lever::Changeover(index)));
        let unbroken = Timetable {
            breaks: Some(Vec::new()),
            ..station.timetable.clone()
        };
        let has_breaks = self.hours_of(&unbroken) != self.hours_of(&station.timetable);
        levers.extend(has_breaks.then_some(Lever::Breaks(index)));
        levers.extend((station.good_share() < 1.0).then_some(Lever::Scrap(index)));
        levers.push(Lever::Machine(index));
        let has_room = |&id: &BufferId| {
            self.station_after(id) == index
                && self.has_buffer(id)
                && self.buffer(id).places < self.buffer(id).bounds.max
        };
        levers.extend(self.layout.taker.ids().filter(has_room).map(Lever::Buffer));
        levers
    }

    /// Those that belong to no one station, but for the count of cards.
    pub(crate) fn levers_of_line(&self) -> impl Iterator<Item = Lever> + use<> {
        let feels_lots = self.mix.products.len() > 1 && self.has_operations();
        (0..self.crews.len())
            .map(Lever::Crew)
            .chain(feels_lots.then_some(Lever::Lots))
    }

    pub(crate) fn station_of(&self, lever: Lever) -> Option<usize> {
        match lever {
            Lever::Cycle(station)
            | Lever::Variability(station)
            | Lever::Scrap(station)
            | Lever::Changeover(station)
            | Lever::Breaks(station)
            | Lever::Machine(station) => Some(station),
            Lever::Repair(at) | Lever::Stops(at) => Some(at.station),
            Lever::Buffer(buffer) => Some(self.station_after(buffer)),
            Lever::Crew(_) | Lever::Cards(_) | Lever::Lots => None,
        }
    }

    /// `None` where that would pass a limit.
    pub(crate) fn with_lever(&self, lever: Lever) -> Option<Self> {
        let one_more = |key: Key, count: &mut u32| {
            *count = key.checked(f64::from(*count) + 1.0).ok()? as u32;
            Some(())
        };
        let shorter = |time: &mut Time, share: f64| {
            Key::Mean.checked(time.mean() * share).ok()?;
            *time = time.scaled(share);
            Some(())
        };
        if let Lever::Buffer(buffer) = lever {
            let mut allocation = self.today();
            one_more(Key::Buffer, &mut allocation[buffer])?;
            return Some(self.with_allocation(&allocation));
        }
        self.changed(
            |Parts {
                 stations,
                 crews,
                 cards,
                 products,
                 ..
             }| match lever {
                Lever::Cycle(station) => stations[station]
                    .cycles_mut()
                    .try_for_each(|cycle| shorter(cycle, SHORTER_CYCLE)),
                Lever::Variability(station) => {
                    stations[station].cycles_mut().try_for_each(|cycle| {
                        if cycle.scv() > 0.0 {
                            *cycle = cycle.steadier(HALF)?;
                        }
                        Some(())
                    })
                }
                Lever::Changeover(station) => {
                    stations[station].halve_changeovers();
                    Some(())
                }
                Lever::Breaks(station) => {
                    stations[station].timetable.breaks = Some(Vec::new());
                    Some(())
                }
                Lever::Lots => products.iter_mut().try_for_each(|product| {
                    product.lot = Key::Lot.checked(f64::from(product.lot) / HALF).ok()? as u32;
                    Some(())
                }),
                Lever::Repair(at) => shorter(stations[at.station].repair_mut(at.stop)?, HALF),
                Lever::Stops(at) => stations[at.station].halve_stops(at.stop),
                Lever::Scrap(station) => {
                    let Station { scrap, recipes, .. } = &mut stations[station];
                    let of_products = recipes.iter_mut().filter_map(|it| it.scrap.as_mut());
                    of_products.chain([scrap]).for_each(|scrap| *scrap *= HALF);
                    Some(())
                }
                Lever::Machine(station) => one_more(Key::Machines, &mut stations[station].machines),
                Lever::Crew(crew) => one_more(Key::CrewSize, &mut crews[crew].size),
                Lever::Cards(count) => cards.as_mut().map(|cards| cards.count = count),
                Lever::Buffer(_) => None,
            },
        )
    }
}
