//! One replication of one allocation: its state, and what it has counted.

use std::collections::VecDeque;

use super::calendar::Calendar;
use super::meter::Meter;
use super::parts::{Bound, Doing, Input, Machine, NOBODY, Node};
use super::stops::Call;
use crate::evaluate::flow::{FeedTraffic, Traffic};
use crate::evaluate::simulation::draws::{Laws, Stream, derived_seed};
use crate::evaluate::simulation::tally::{StationTally, Tally};
use crate::line::{Allocation, Choice, Line, Time};

#[derive(Clone)]
pub struct Arrivals {
    pub gap: Time,
    pub gaps: Stream,
}

#[derive(Clone)]
pub struct CrewOnDuty {
    pub free: u32,
    /// Machines, in the order that they called.
    pub waiting: VecDeque<u32>,
}

/// The pallets in the first input, or yet to enter it.
#[derive(Clone, Default)]
pub struct PalletStock {
    /// For each that no cycle has taken, in order, whether it is empty.
    pub is_empty: VecDeque<bool>,
    pub empty: u32,
    /// Those that the first input has had no room for since the start.
    pub to_load: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub from: f64,
    pub progress_from: u64,
    pub gridlocks: u64,
    pub arrived: f64,
    pub lost: f64,
}

#[derive(Clone)]
pub struct Run {
    pub now: f64,
    /// A slot for each machine, and then one for each input.
    pub calendar: Calendar,
    pub inputs: Vec<Input>,
    pub nodes: Vec<Node>,
    pub machines: Vec<Machine>,
    /// For each machine, the calls still to come in its cycle.
    pub calls: Vec<VecDeque<Call>>,
    pub crews: Vec<CrewOnDuty>,
    pub pallets: Option<PalletStock>,
    pub arrivals: Option<Arrivals>,
    pub next_arrival: f64,
    /// Machines whose last part has just left.
    pub emptied: Vec<u32>,
    pub metered: Option<usize>,
    /// The meter's count since the start.
    pub progress: u64,
    pub counts: Counts,
    /// The meter will never count again.
    pub has_stalled: bool,
}

impl Run {
    /// No machine has started yet.
    pub fn at_rest(
        line: &Line,
        allocation: &Allocation,
        meter: &Meter,
        laws: &Laws,
        seed: u64,
    ) -> Self {
        let inputs = allocation
            .iter()
            .map(|(buffer, &places)| Input::new(line, buffer, places));
        let mut inputs: Vec<Input> = inputs.collect();
        for input in inputs
            .iter_mut()
            .take(meter.filled)
            .filter(|input| !input.is_endless)
        {
            input.used = input.room;
            input.ready = input.room;
        }
        let node = |(index, inputs): (usize, &Vec<_>)| Node::new(line, index, inputs, laws, seed);
        let mut nodes: Vec<Node> = line.layout.inputs().iter().enumerate().map(node).collect();
        let mut machines = Vec::new();
        // Of finishes at one instant, the last station's goes first and makes room.
        for &station in line.layout.flow_order.iter().rev() {
            let node = &mut nodes[station];
            node.first_machine = machines.len() as u32;
            node.longest_idle = node.first_machine;
            node.latest_idle = node.first_machine + node.machines - 1;
            machines.extend((node.longest_idle..=node.latest_idle).map(|own| Machine {
                station: station as u32,
                doing: Doing::Idle,
                next_idle: if own < node.latest_idle {
                    own + 1
                } else {
                    NOBODY
                },
                holding: 0,
                bound: Bound::Out,
                since: 0.0,
                cycles: 0,
                next_due: 0,
            }));
        }
        let has_conveyor = inputs.iter().any(|input| input.ride > 0.0);
        let on_duty = |free| CrewOnDuty {
            free,
            waiting: VecDeque::new(),
        };
        Self {
            now: 0.0,
            calendar: Calendar::new(machines.len() + if has_conveyor { inputs.len() } else { 0 }),
            inputs,
            nodes,
            calls: vec![VecDeque::new(); machines.len()],
            machines,
            crews: line.crews.iter().map(|crew| on_duty(crew.size)).collect(),
            pallets: line.pallets.as_ref().map(|pallets| PalletStock {
                to_load: allocation.pallets.unwrap_or(pallets.count),
                ..PalletStock::default()
            }),
            arrivals: line.arrivals.as_ref().map(|gap| Arrivals {
                gap: gap.clone(),
                gaps: Stream::new(gap, &[], laws, derived_seed(seed, 0)),
            }),
            next_arrival: if line.arrivals.is_some() {
                0.0
            } else {
                f64::INFINITY
            },
            emptied: Vec::new(),
            metered: meter.station,
            progress: 0,
            counts: Counts::default(),
            has_stalled: false,
        }
    }

    /// The parts in an input now. Empty pallets are none.
    fn parts_in(&self, input: usize) -> f64 {
        let stock = self.pallets.as_ref().filter(|_| input == 0);
        f64::from(self.inputs[input].used - stock.map_or(0, |stock| stock.empty))
    }

    /// How long a machine has been as it is, of the time that is being counted.
    #[inline(always)]
    pub fn counted_since(&self, since: f64) -> f64 {
        self.now
            - if since > self.counts.from {
                since
            } else {
                self.counts.from
            }
    }

    pub fn start_counting(&mut self) {
        self.counts = Counts {
            from: self.now,
            progress_from: self.progress,
            ..Counts::default()
        };
        for index in 0..self.inputs.len() {
            let stays = -self.now * self.parts_in(index);
            let input = &mut self.inputs[index];
            input.stays = stays;
            input.offered = 0;
            input.found_full = 0;
        }
        for node in &mut self.nodes {
            node.cycles = 0;
            node.drawn = 0.0;
            node.started = 0;
            node.starved = 0.0;
            node.blocked = 0.0;
            node.crew_waits.fill(0.0);
            node.fork.iter_mut().for_each(|fork| fork.sent.fill(0));
        }
    }

    fn input_traffic(&self, index: usize) -> FeedTraffic {
        let input = &self.inputs[index];
        let lost = if index == 0 { self.counts.lost } else { 0.0 };
        FeedTraffic {
            parts: (input.stays + self.now * self.parts_in(index)).max(0.0),
            offered: input.offered as f64 + lost,
            found_full: input.found_full as f64 + lost,
        }
    }

    /// `is_series` leaves out what only a layout needs.
    pub fn tally(&self, meter: &Meter, is_series: bool) -> Tally {
        let station = |(index, node): (usize, &Node)| {
            let FeedTraffic {
                parts,
                offered,
                found_full,
            } = self.input_traffic(index);
            StationTally {
                parts,
                blocked: node.blocked,
                starved: node.starved,
                offered,
                found_full,
            }
        };
        let mut stations: Vec<StationTally> = self.nodes.iter().enumerate().map(station).collect();
        let mut crew_waits: Vec<Vec<f64>> = self
            .nodes
            .iter()
            .map(|node| node.crew_waits.clone())
            .collect();
        for (machine, calls) in self.machines.iter().zip(&self.calls) {
            let station = machine.station as usize;
            let so_far = self.counted_since(machine.since);
            match machine.doing {
                Doing::Idle => stations[station].starved += so_far,
                Doing::Blocked => stations[station].blocked += so_far,
                Doing::WaitingForCrew => crew_waits[station][calls[0].stop] += so_far,
                Doing::Working | Doing::WorkingUntilCall | Doing::UnderRepair => {}
            }
        }
        let sent = |node: &Node| {
            let list = node
                .fork
                .iter()
                .filter(|fork| fork.choice == Choice::Roomiest);
            list.flat_map(|fork| &fork.sent)
                .map(|&parts| parts as f64)
                .collect()
        };
        let counted = self.progress - self.counts.progress_from;
        Tally {
            time: self.now - self.counts.from,
            good_parts: if self.has_stalled {
                f64::NAN
            } else {
                counted as f64 * meter.good_per_count
            },
            stations,
            excess: self
                .nodes
                .iter()
                .filter_map(|node| Some(node.drawn - node.started as f64 * node.usual_time?))
                .collect(),
            traffic: (!is_series).then(|| Traffic {
                cycles: self.nodes.iter().map(|node| node.cycles as f64).collect(),
                sent: self.nodes.iter().map(sent).collect(),
                feeds: (self.nodes.len()..self.inputs.len())
                    .map(|feed| self.input_traffic(feed))
                    .collect(),
                crew_waits,
                gridlocks: self.counts.gridlocks as f64,
                arrived: self.counts.arrived,
                lost: self.counts.lost,
            }),
        }
    }
}
