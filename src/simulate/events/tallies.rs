//! The observer that gives an evaluation its figures.

use super::observer::Observer;
use super::run::Run;
use super::state::{Machine, MachineState};
use crate::figures::flow::{FeedTraffic, Traffic};
use crate::line::{BufferId, Choice, PerBuffer};
use crate::model::{CompiledStation, Model, StationId};
use crate::simulate::tally::{StationTally, Tally};

#[derive(Clone, Copy, Default)]
struct BufferSums {
    /// The times at which parts left, less those at which they came.
    stays: f64,
    offered: u64,
    found_full: u64,
}

#[derive(Clone)]
struct StationSums {
    /// The time that its machines have spent in each [`MachineState`] that is a wait.
    time_in: [f64; 5],
    cycles: u64,
    /// The times drawn for its cycles, how many were, and their mean unless they never vary.
    drawn: f64,
    started: u64,
    usual_time: Option<f64>,
    /// For each stop, the time that machines have waited for its resource.
    waits: Vec<f64>,
    /// The parts sent each way, where its route is a list.
    sent: Vec<u64>,
}

impl StationSums {
    fn of(station: &CompiledStation) -> Self {
        let cycle = station.cycle.mean();
        let down: f64 = station.failures().map(|it| it.down_per_work(cycle)).sum();
        let varies = station.cycle.scv() > 0.0 || down > 0.0;
        let ways = station.route.ways.len();
        let is_list = station.route.choice == Choice::Roomiest && ways > 1;
        Self {
            time_in: Default::default(),
            cycles: 0,
            drawn: 0.0,
            started: 0,
            usual_time: varies.then_some(cycle * (1.0 + down)),
            waits: vec![0.0; station.stops.len()],
            sent: vec![0; if is_list { ways } else { 0 }],
        }
    }
}

#[derive(Clone)]
pub struct Tallies {
    from: f64,
    buffers: PerBuffer<BufferSums>,
    stations: Vec<StationSums>,
    gridlocks: u64,
    arrived: f64,
    lost: f64,
    is_series: bool,
}

impl Tallies {
    /// Nothing counted yet. It must be [restarted](Self::restart) on the run that it observes.
    pub fn of(model: &Model) -> Self {
        Self {
            from: 0.0,
            buffers: model.buffers.map(|_, _| BufferSums::default()),
            stations: model.stations.iter().map(StationSums::of).collect(),
            gridlocks: 0,
            arrived: 0.0,
            lost: 0.0,
            is_series: model.is_series,
        }
    }

    /// Forgets the figures so far, and counts from where the run is now.
    pub fn restart(&mut self, run: &Run) {
        self.from = run.now;
        self.buffers = run.buffers.map(|_, buffer| BufferSums {
            stays: -run.now * f64::from(buffer.level()),
            ..BufferSums::default()
        });
        for own in &mut self.stations {
            (own.time_in, own.cycles, own.drawn, own.started) = Default::default();
            own.waits.fill(0.0);
            own.sent.fill(0);
        }
        (self.gridlocks, self.arrived, self.lost) = Default::default();
    }

    /// Adds the stations' figures up to now to a tally that has its time and its good parts.
    pub fn fill_in(mut self, run: &Run, tally: &mut Tally) {
        (run.machines.iter()).for_each(|machine| self.wait_ended(machine, machine.state, run.now));
        let mut inputs = Vec::from_iter(self.buffers.iter().map(|(id, sums)| {
            let lost = if id.position() == 0 { self.lost } else { 0.0 };
            FeedTraffic {
                parts: (sums.stays + run.now * f64::from(run.buffers[id].level())).max(0.0),
                offered: sums.offered as f64 + lost,
                found_full: sums.found_full as f64 + lost,
            }
        }));
        let feeds = inputs.split_off(self.stations.len());
        let stations = || self.stations.iter();
        let station = |(sums, input): (&StationSums, FeedTraffic)| StationTally {
            parts: input.parts,
            blocked: sums.time_in[MachineState::Blocked as usize],
            starved: sums.time_in[MachineState::Starved as usize],
            offered: input.offered,
            found_full: input.found_full,
        };
        let excess = |it: &StationSums| Some(it.drawn - it.started as f64 * it.usual_time?);
        let sent = |it: &StationSums| it.sent.iter().map(|&parts| parts as f64).collect();
        tally.stations = stations().zip(inputs).map(station).collect();
        tally.excess = stations().filter_map(excess).collect();
        tally.traffic = (!self.is_series).then(|| Traffic {
            cycles: stations().map(|it| it.cycles as f64).collect(),
            sent: stations().map(sent).collect(),
            feeds,
            crew_waits: stations().map(|it| it.waits.clone()).collect(),
            gridlocks: self.gridlocks as f64,
            arrived: self.arrived,
            lost: self.lost,
        });
    }
}

impl Observer for Tallies {
    #[inline(always)]
    fn entered(&mut self, buffer: BufferId) {
        self.buffers[buffer].offered += 1;
    }

    #[inline(always)]
    fn level_changed(&mut self, buffer: BufferId, by: f64, now: f64) {
        self.buffers[buffer].stays -= now * by;
    }

    #[inline(always)]
    fn found_full(&mut self, buffer: BufferId) {
        self.buffers[buffer].found_full += 1;
    }

    #[inline(always)]
    fn wait_ended(&mut self, machine: &Machine, state: MachineState, now: f64) {
        let since = machine.since;
        let time = now - if since > self.from { since } else { self.from };
        let own = &mut self.stations[machine.station];
        own.time_in[state as usize] += time;
        if state == MachineState::Waiting
            && let Some(stop) = machine.work.step().stop
        {
            own.waits[stop] += time;
        }
    }

    #[inline(always)]
    fn cycle_started(&mut self, station: StationId, drawn: f64) {
        self.stations[station].drawn += drawn;
        self.stations[station].started += 1;
    }

    #[inline(always)]
    fn cycle_ended(&mut self, station: StationId) {
        self.stations[station].cycles += 1;
    }

    #[inline(always)]
    fn chose_way(&mut self, station: StationId, way: usize) {
        self.stations[station].sent[way] += 1;
    }

    #[inline(always)]
    fn arrived(&mut self, count: f64, lost: f64) {
        self.arrived += count;
        self.lost += lost;
    }

    fn gridlock_cleared(&mut self) {
        self.gridlocks += 1;
    }
}
