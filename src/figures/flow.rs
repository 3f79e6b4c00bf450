//! What a method works out, and the totals that follow from it.

use super::Termination;
use crate::line::{Choice, Line, PerBuffer};

/// What a method works out for one station.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StationFlow {
    pub mean_parts: f64,
    pub blocked: f64,
    pub starved: f64,
    pub found_full: f64,
}

/// The parts in one input, those offered to it, and those that found it full.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FeedTraffic {
    pub parts: f64,
    pub offered: f64,
    pub found_full: f64,
}

impl FeedTraffic {
    pub fn share_found_full(&self) -> f64 {
        if self.offered > 0.0 {
            self.found_full / self.offered
        } else {
            0.0
        }
    }
}

/// Where a station's machines are, beside blocked, starved or waiting for a repair.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WorkTraffic {
    pub working: f64,
    pub unattended: f64,
    /// For each stop.
    pub stopped: Vec<f64>,
    /// What `working` should be, by the cycles begun and their means.
    pub work_due: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CrewTraffic {
    /// The members who have a job, and those of them who are walking to it.
    pub busy: f64,
    pub walking: f64,
    pub calls: f64,
    /// The time from each call until its job began.
    pub waited: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ProductTraffic {
    pub good: f64,
    pub lead_times: f64,
}

/// What a run counts under the rules of operations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OperationTraffic {
    pub stations: Vec<WorkTraffic>,
    pub crews: Vec<CrewTraffic>,
    pub products: Vec<ProductTraffic>,
    /// For each buffer, the parts by which it grew.
    pub gained: Vec<f64>,
}

impl OperationTraffic {
    fn figures(&mut self) -> impl Iterator<Item = &mut f64> {
        let Self {
            stations,
            crews,
            products,
            gained,
        } = self;
        let of_stations = stations.iter_mut().flat_map(|it| {
            it.stopped
                .iter_mut()
                .chain([&mut it.working, &mut it.unattended, &mut it.work_due])
        });
        let of_crews = crews
            .iter_mut()
            .flat_map(|it| [&mut it.busy, &mut it.walking, &mut it.calls, &mut it.waited]);
        let of_products = products
            .iter_mut()
            .flat_map(|it| [&mut it.good, &mut it.lead_times]);
        of_stations.chain(of_crews).chain(of_products).chain(gained)
    }
}

/// What goes on in a layout that does not follow from its throughput. These are sums over a run's
/// time, and in a [`Flow`] rates and means.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traffic {
    /// For each station.
    pub cycles: Vec<f64>,
    /// For each station, the parts sent each way if its route is a list.
    pub sent: Vec<Vec<f64>>,
    pub feeds: Vec<FeedTraffic>,
    /// For each stop of each station, the machines that wait for a crew.
    pub crew_waits: Vec<Vec<f64>>,
    pub gridlocks: f64,
    pub arrived: f64,
    pub lost: f64,
    pub operations: Option<OperationTraffic>,
}

impl Traffic {
    fn figures(&mut self) -> impl Iterator<Item = &mut f64> {
        let Self {
            cycles,
            sent,
            feeds,
            crew_waits,
            gridlocks,
            arrived,
            lost,
            operations,
        } = self;
        let of_feeds = feeds
            .iter_mut()
            .flat_map(|feed| [&mut feed.parts, &mut feed.offered, &mut feed.found_full]);
        let of_stations = sent.iter_mut().chain(crew_waits).flatten();
        cycles
            .iter_mut()
            .chain(of_stations)
            .chain(of_feeds)
            .chain([gridlocks, arrived, lost])
            .chain(operations.iter_mut().flat_map(OperationTraffic::figures))
    }

    /// Adds so many times another's figures.
    pub fn add(&mut self, other: &Self, times: f64) {
        self.figures()
            .zip(other.clone().figures())
            .for_each(|(sum, one)| *sum += times * *one);
    }

    pub fn per(mut self, time: f64) -> Self {
        self.figures().for_each(|sum| *sum /= time);
        self
    }
}

/// What a method works out for a line, or for its first few stations.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub throughput: f64,
    pub stations: Vec<StationFlow>,
    /// `None` for a series.
    pub traffic: Option<Traffic>,
    pub termination: Termination,
}

/// The figures that a search compares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub throughput: f64,
    pub wip: f64,
    pub cycle_time: f64,
    pub blocking: f64,
    /// A smooth stand-in for the chance of the quota, where a race counted periods. Otherwise 0.
    pub chance: f64,
    pub termination: Termination,
}

impl Totals {
    /// Of a run that counted only its good parts. The other figures are 0, and mean nothing.
    pub fn of_throughput(throughput: f64) -> Self {
        let termination = match throughput {
            _ if throughput.is_nan() => Termination::Stalled,
            _ if throughput > 0.0 => Termination::Converged,
            _ => Termination::Degenerate,
        };
        Self {
            throughput,
            wip: 0.0,
            cycle_time: 0.0,
            blocking: 0.0,
            chance: 0.0,
            termination,
        }
    }
}

impl Flow {
    /// The rate of parts entering each input.
    pub fn entering(&self, line: &Line) -> PerBuffer<f64> {
        if let Some(traffic) = &self.traffic {
            return (line.layout.taker)
                .map(|buffer, &taker| traffic.cycles[taker] * f64::from(line.takes(buffer)));
        }
        let mut rates = vec![0.0; self.stations.len()];
        let mut rate = self.throughput;
        for (entering, station) in rates.iter_mut().zip(&line.stations).rev() {
            rate /= 1.0 - station.scrap;
            *entering = rate;
        }
        rates.into_iter().collect()
    }

    pub fn operations(&self) -> Option<&OperationTraffic> {
        self.traffic.as_ref()?.operations.as_ref()
    }

    pub fn feeds(&self) -> impl Iterator<Item = &FeedTraffic> {
        self.traffic.iter().flat_map(|traffic| &traffic.feeds)
    }

    fn mean_parts(&self) -> impl Iterator<Item = f64> {
        let own = self.stations.iter().map(|flow| flow.mean_parts);
        own.chain(self.feeds().map(|feed| feed.parts))
    }

    /// The time that a part keeps its room in each input, by Little's law. 0 on a way that none take.
    pub fn stays(&self, line: &Line) -> PerBuffer<f64> {
        let entering = self.entering(line);
        let is_unused = |rate: f64| rate == 0.0 && self.traffic.is_some();
        let stay = |(parts, &rate): (f64, &f64)| if is_unused(rate) { 0.0 } else { parts / rate };
        self.mean_parts().zip(entering.values()).map(stay).collect()
    }

    fn cycle_time(&self, line: &Line) -> f64 {
        if let Some(products) = self
            .operations()
            .map(|it| &it.products)
            .filter(|it| !it.is_empty())
        {
            return products.iter().map(|it| it.lead_times).sum::<f64>()
                / products.iter().map(|it| it.good).sum::<f64>();
        }
        let stays = self.stays(line);
        let Some(traffic) = &self.traffic else {
            return stays.values().sum();
        };
        let chance = |station: usize, way: usize| {
            let route = &line.layout.routes[station];
            let sent: f64 = traffic.sent[station].iter().sum();
            let share = match route.choice {
                Choice::Roomiest if sent > 0.0 => traffic.sent[station][way] / sent,
                Choice::Roomiest | Choice::Drawn => route.ways[way].share,
            };
            share * (1.0 - line.stations[station].scrap)
        };
        line.layout.time_through(chance, &stays).unwrap_or(f64::NAN)
    }

    pub fn totals(&self, line: &Line) -> Totals {
        let own = self.stations.iter().map(|flow| flow.found_full);
        let found_full = own.chain(self.feeds().map(FeedTraffic::share_found_full));
        let buffered = (line.layout.taker.ids().zip(found_full))
            .filter(|&(buffer, _)| line.has_buffer(buffer));
        let (buffers, blocking) = buffered.fold((0_u32, 0.0), |(count, sum), (_, share)| {
            (count + 1, sum + share)
        });
        let cycle_time = self.cycle_time(line);
        let soundness = if self.throughput > 0.0 && cycle_time.is_finite() {
            Termination::Converged
        } else {
            Termination::Degenerate
        };
        Totals {
            throughput: self.throughput,
            wip: self.mean_parts().sum(),
            cycle_time,
            blocking: blocking / f64::from(buffers.max(1)),
            chance: 0.0,
            termination: self.termination.and(soundness),
        }
    }
}
