//! What a replication has counted since its start, and the tally that this comes to.

use super::work::Task;
use crate::figures::flow::{
    CrewTraffic, FeedTraffic, OperationTraffic, ProductTraffic, Traffic, WorkTraffic,
};
use crate::line::{Choice, PerBuffer};
use crate::model::{CompiledStation, Model};
use crate::simulate::tally::{StationTally, Tally};

#[derive(Clone, Copy, Default)]
pub struct BufferSums {
    /// The times at which parts left, less those at which they came.
    pub stays: f64,
    /// The parts in it now.
    pub level: f64,
    pub offered: f64,
    pub found_full: f64,
}

/// Its times are summed over its machines, and are on its own clock.
#[derive(Clone, Default)]
pub struct StationSums {
    pub starved: f64,
    pub blocked: f64,
    pub cycles: f64,
    /// By how much the times drawn for its cycles have passed `usual_time`.
    pub excess: f64,
    /// The mean time of a cycle, with the repairs of its random stops.
    pub usual_time: f64,
    /// For each stop, the time that machines have waited for its crew.
    pub waits: Vec<f64>,
    /// The parts sent each way, where its route is a list.
    pub sent: Vec<f64>,
    /// Only under the rules of operations.
    pub work: WorkTraffic,
    /// Its hours, as a multiple of the line's.
    hours: f64,
    varies: bool,
}

impl StationSums {
    pub fn of(station: &CompiledStation) -> Self {
        let cycle = station.cycle.mean();
        let down: f64 = station.failures().map(|it| it.down_per_work(cycle)).sum();
        let mut cycles = station.operations.iter().filter_map(|it| it.cycle.as_ref());
        let ways = station.route.ways.len();
        let is_list = station.route.choice == Choice::Roomiest && ways > 1;
        let for_each_stop = vec![0.0; station.stops.len()];
        Self {
            usual_time: cycle * (1.0 + down),
            waits: for_each_stop.clone(),
            sent: vec![0.0; if is_list { ways } else { 0 }],
            work: WorkTraffic {
                stopped: for_each_stop,
                ..WorkTraffic::default()
            },
            hours: station.hours,
            varies: cycles.any(|cycle| cycle.scv() > 0.0) || down > 0.0,
            ..Self::default()
        }
    }

    /// A part has taken the nth way of a list. Only a list that all products share is counted.
    #[inline(always)]
    pub fn chose(&mut self, way: usize) {
        if let Some(sent) = self.sent.get_mut(way) {
            *sent += 1.0;
        }
    }

    /// A machine has waited so long for a member, before a task.
    #[inline(always)]
    pub fn waited(&mut self, task: Task, time: f64) {
        *match task {
            Task::Stop(stop) => &mut self.waits[stop as usize],
            _ => &mut self.work.unattended,
        } += time;
    }

    /// A machine has been so long at a task.
    #[inline(always)]
    pub fn spent(&mut self, task: Task, time: f64) {
        *match task {
            Task::Stop(stop) => &mut self.work.stopped[stop as usize],
            _ => &mut self.work.working,
        } += time;
    }

    pub fn time_not_at_work(&self) -> f64 {
        let down: f64 = self.waits.iter().chain(&self.work.stopped).sum();
        self.starved + self.blocked + self.work.unattended + down
    }

    /// Times of its own, as the same shares of the line's time.
    fn on_lines_clock(&self, times: &[f64]) -> Vec<f64> {
        times.iter().map(|time| time / self.hours).collect()
    }
}

#[derive(Clone)]
pub struct Sums {
    pub stations: Vec<StationSums>,
    pub buffers: PerBuffer<BufferSums>,
    /// Each on its own clock.
    pub crews: Vec<CrewTraffic>,
    pub products: Vec<ProductTraffic>,
    pub gridlocks: f64,
    pub arrived: f64,
    pub lost: f64,
    /// For each crew, its hours as a multiple of the line's.
    crew_hours: Vec<f64>,
    is_series: bool,
    has_operations: bool,
}

impl Sums {
    /// Nothing counted yet.
    pub fn of(model: &Model) -> Self {
        let products = model.mix.as_ref().map_or(0, |mix| mix.lots.len());
        Self {
            stations: model.stations.iter().map(StationSums::of).collect(),
            buffers: model.buffers.map(|_, _| BufferSums::default()),
            crews: vec![CrewTraffic::default(); model.crews.len()],
            products: vec![ProductTraffic::default(); products],
            gridlocks: 0.0,
            arrived: 0.0,
            lost: 0.0,
            crew_hours: model.crews.iter().map(|crew| crew.hours).collect(),
            is_series: model.is_series,
            has_operations: model.has_operations,
        }
    }

    /// When the line's clock reads `time`, and every wait that is under way has been added up to then.
    /// It has no good parts. `lot_excess` are the control variates of a drawn mix.
    pub fn tally(&self, time: f64, lot_excess: Vec<f64>) -> Tally {
        let mut inputs = Vec::from_iter(self.buffers.iter().map(|(id, sums)| {
            let lost = if id.position() == 0 { self.lost } else { 0.0 };
            FeedTraffic {
                parts: sums.stays + time * sums.level,
                offered: sums.offered + lost,
                found_full: sums.found_full + lost,
            }
        }));
        let feeds = inputs.split_off(self.stations.len());
        let stations = || self.stations.iter();
        let station = |(sums, input): (&StationSums, FeedTraffic)| StationTally {
            parts: input.parts,
            blocked: sums.blocked / sums.hours,
            starved: sums.starved / sums.hours,
            offered: input.offered,
            found_full: input.found_full,
        };
        let varying = stations().filter(|it| it.varies);
        Tally {
            time,
            good_parts: 0.0,
            stations: stations().zip(inputs).map(station).collect(),
            excess: (varying.map(|it| it.excess).chain(lot_excess)).collect(),
            traffic: (!self.is_series).then(|| Traffic {
                cycles: stations().map(|it| it.cycles).collect(),
                sent: stations().map(|it| it.sent.clone()).collect(),
                feeds,
                crew_waits: stations().map(|it| it.on_lines_clock(&it.waits)).collect(),
                operations: self.has_operations.then(|| self.operations()),
                gridlocks: self.gridlocks,
                arrived: self.arrived,
                lost: self.lost,
            }),
        }
    }

    fn operations(&self) -> OperationTraffic {
        let station = |it: &StationSums| WorkTraffic {
            working: it.work.working / it.hours,
            unattended: it.work.unattended / it.hours,
            stopped: it.on_lines_clock(&it.work.stopped),
            work_due: it.work.work_due / it.hours,
        };
        let crew = |(sums, hours): (&CrewTraffic, &f64)| CrewTraffic {
            busy: sums.busy / hours,
            walking: sums.walking / hours,
            ..*sums
        };
        OperationTraffic {
            stations: self.stations.iter().map(station).collect(),
            crews: self.crews.iter().zip(&self.crew_hours).map(crew).collect(),
            products: self.products.clone(),
            gained: self.buffers.values().map(|it| it.level).collect(),
        }
    }
}
