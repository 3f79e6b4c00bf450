//! The observer that gives an evaluation its figures.

use super::dispatch::Dispatcher;
use super::observer::Observer;
use super::run::Run;
use super::state::{Machine, MachineState, Task};
use crate::figures::flow::{
    CrewTraffic, FeedTraffic, OperationTraffic, ProductTraffic, Traffic, WorkTraffic,
};
use crate::line::{BufferId, Choice, PerBuffer};
use crate::model::{CompiledStation, LINE_CLOCK, Model, ProductId, ResourceId, StationId};
use crate::simulate::tally::{StationTally, Tally};

#[derive(Clone, Copy, Default)]
struct BufferSums {
    /// The times at which parts left, less those at which they came.
    stays: f64,
    offered: u64,
    found_full: u64,
    /// The parts in it as counting began.
    first_level: u32,
}

#[derive(Clone)]
struct StationSums {
    /// Its clock as counting began, and its hours as a multiple of the line's.
    from: f64,
    hours: f64,
    /// The time that its machines have spent in each [`MachineState`], or in each that is a wait.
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
    /// Under the rules of operations: the time in each stop, the time without an operator, and the mean
    /// time at work of the cycles begun.
    stopped: Vec<f64>,
    unattended: f64,
    work_due: f64,
}

impl StationSums {
    fn of(model: &Model, station: &CompiledStation) -> Self {
        let cycle = station.cycle.mean();
        let down: f64 = station.failures().map(|it| it.down_per_work(cycle)).sum();
        let mut cycles = station.operations.iter().filter_map(|it| it.cycle.as_ref());
        let varies = cycles.any(|cycle| cycle.scv() > 0.0) || down > 0.0;
        // An operation tells its excess itself.
        let usual_time = if model.has_operations {
            0.0
        } else {
            cycle * (1.0 + down)
        };
        let ways = station.route.ways.len();
        let is_list = station.route.choice == Choice::Roomiest && ways > 1;
        Self {
            time_in: Default::default(),
            cycles: 0,
            drawn: 0.0,
            started: 0,
            usual_time: varies.then_some(usual_time),
            from: 0.0,
            hours: station.hours,
            stopped: vec![0.0; station.stops.len()],
            unattended: 0.0,
            work_due: 0.0,
            waits: vec![0.0; station.stops.len()],
            sent: vec![0; if is_list { ways } else { 0 }],
        }
    }

    /// Times of its own, as the same shares of the line's time.
    fn on_lines_clock(&self, times: &[f64]) -> Vec<f64> {
        times.iter().map(|time| time / self.hours).collect()
    }

    /// The counted part of the time since a machine came into its state.
    #[inline(always)]
    fn time_since(&self, machine: &Machine, now: f64) -> f64 {
        now - if machine.since > self.from {
            machine.since
        } else {
            self.from
        }
    }
}

#[derive(Clone)]
pub struct Tallies {
    /// For each crew, the sums so far and its hours as a multiple of the line's.
    crews: Vec<CrewTraffic>,
    crew_hours: Vec<f64>,
    products: Vec<ProductTraffic>,
    /// The excess of the lots that were drawn before counting began.
    earlier_lots: Vec<f64>,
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
            earlier_lots: Vec::new(),
            crews: Vec::new(),
            crew_hours: model.crews.iter().map(|crew| crew.hours).collect(),
            products: vec![
                ProductTraffic::default();
                model.mix.as_ref().map_or(0, |mix| mix.lots.len())
            ],
            buffers: model.buffers.map(|_, _| BufferSums::default()),
            stations: model
                .stations
                .iter()
                .map(|it| StationSums::of(model, it))
                .collect(),
            gridlocks: 0,
            arrived: 0.0,
            lost: 0.0,
            is_series: model.is_series,
        }
    }

    /// Forgets the figures so far, and counts from where the run is now.
    pub fn restart(&mut self, run: &Run) {
        let now = run.time_on(LINE_CLOCK);
        let begun = |crew: &Dispatcher| CrewTraffic {
            busy: -run.time_on(crew.clock) * f64::from(crew.busy()),
            ..CrewTraffic::default()
        };
        self.crews = run.crews.iter().map(begun).collect();
        self.products.fill(ProductTraffic::default());
        self.earlier_lots = run
            .parts
            .iter()
            .flat_map(|parts| parts.lot_excess())
            .copied()
            .collect();
        self.buffers = run.buffers.map(|_, buffer| BufferSums {
            stays: -now * f64::from(buffer.level()),
            first_level: buffer.level(),
            ..BufferSums::default()
        });
        for (own, station) in self.stations.iter_mut().zip(&run.stations) {
            own.from = run.time_on(station.clock);
            (own.unattended, own.work_due) = (0.0, 0.0);
            own.stopped.fill(0.0);
            (own.time_in, own.cycles, own.drawn, own.started) = Default::default();
            own.waits.fill(0.0);
            own.sent.fill(0);
        }
        (self.gridlocks, self.arrived, self.lost) = Default::default();
    }

    /// Adds the stations' figures up to now to a tally that has its time and its good parts.
    pub fn fill_in(mut self, run: &Run, tally: &mut Tally) {
        for machine in &run.machines {
            let now = run.time_on(run.stations[machine.station].clock);
            match run.has_operations {
                true => self.state_ended(machine, now),
                false => self.wait_ended(machine, machine.state, now),
            }
        }
        let now = run.time_on(LINE_CLOCK);
        let mut inputs = Vec::from_iter(self.buffers.iter().map(|(id, sums)| {
            let lost = if id.position() == 0 { self.lost } else { 0.0 };
            FeedTraffic {
                parts: (sums.stays + now * f64::from(run.buffers[id].level())).max(0.0),
                offered: sums.offered as f64 + lost,
                found_full: sums.found_full as f64 + lost,
            }
        }));
        let feeds = inputs.split_off(self.stations.len());
        let stations = || self.stations.iter();
        let station = |(sums, input): (&StationSums, FeedTraffic)| StationTally {
            parts: input.parts,
            blocked: sums.time_in[MachineState::Blocked as usize] / sums.hours,
            starved: sums.time_in[MachineState::Starved as usize] / sums.hours,
            offered: input.offered,
            found_full: input.found_full,
        };
        let excess = |it: &StationSums| Some(it.drawn - it.started as f64 * it.usual_time?);
        let sent = |it: &StationSums| it.sent.iter().map(|&parts| parts as f64).collect();
        tally.stations = stations().zip(inputs).map(station).collect();
        let lots = run
            .parts
            .iter()
            .flat_map(|parts| parts.lot_excess())
            .zip(&self.earlier_lots);
        tally.excess = stations()
            .filter_map(excess)
            .chain(lots.map(|(now, then)| now - then))
            .collect();
        tally.traffic = (!self.is_series).then(|| Traffic {
            cycles: stations().map(|it| it.cycles as f64).collect(),
            sent: stations().map(sent).collect(),
            feeds,
            crew_waits: stations().map(|it| it.on_lines_clock(&it.waits)).collect(),
            operations: run.has_operations.then(|| self.operations(run)),
            gridlocks: self.gridlocks as f64,
            arrived: self.arrived,
            lost: self.lost,
        });
    }

    fn operations(&self, run: &Run) -> OperationTraffic {
        let station = |it: &StationSums| WorkTraffic {
            working: it.time_in[MachineState::Working as usize] / it.hours,
            unattended: it.unattended / it.hours,
            stopped: it.on_lines_clock(&it.stopped),
            work_due: it.work_due / it.hours,
        };
        let crew = |((sums, hours), crew): ((&CrewTraffic, &f64), &Dispatcher)| CrewTraffic {
            busy: (sums.busy + run.time_on(crew.clock) * f64::from(crew.busy())) / hours,
            walking: sums.walking / hours,
            ..*sums
        };
        OperationTraffic {
            stations: self.stations.iter().map(station).collect(),
            crews: self
                .crews
                .iter()
                .zip(&self.crew_hours)
                .zip(&run.crews)
                .map(crew)
                .collect(),
            products: self.products.clone(),
            gained: (self.buffers.iter())
                .map(|(id, sums)| f64::from(run.buffers[id].level()) - f64::from(sums.first_level))
                .collect(),
        }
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
        let own = &mut self.stations[machine.station];
        let time = own.time_since(machine, now);
        own.time_in[state as usize] += time;
        if state == MachineState::Waiting
            && let Task::Stop(stop) = machine.work.step().task
        {
            own.waits[stop as usize] += time;
        }
    }

    #[inline(always)]
    fn state_ended(&mut self, machine: &Machine, now: f64) {
        let own = &mut self.stations[machine.station];
        let time = own.time_since(machine, now);
        *match (machine.state, machine.task) {
            (MachineState::Waiting, Task::Stop(stop)) => &mut own.waits[stop as usize],
            (MachineState::Stopped, Task::Stop(stop)) => &mut own.stopped[stop as usize],
            (MachineState::Waiting, _) => &mut own.unattended,
            (state, _) => &mut own.time_in[state as usize],
        } += time;
    }

    #[inline(always)]
    fn operation_started(&mut self, station: StationId, excess: f64, work: f64) {
        self.stations[station].drawn += excess;
        self.stations[station].work_due += work;
    }

    #[inline(always)]
    fn job_taken(&mut self, crew: ResourceId, waited: f64, walk: f64, now: f64) {
        let own = &mut self.crews[crew];
        own.busy -= now;
        own.walking += walk;
        own.waited += waited + walk;
        own.calls += 1.0;
    }

    #[inline(always)]
    fn job_done(&mut self, crew: ResourceId, now: f64) {
        self.crews[crew].busy += now;
    }

    #[inline(always)]
    fn product_left(&mut self, product: ProductId, lead_time: f64) {
        self.products[product].good += 1.0;
        self.products[product].lead_times += lead_time;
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
        // Only a list that all products share is counted.
        if let Some(sent) = self.stations[station].sent.get_mut(way) {
            *sent += 1;
        }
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
