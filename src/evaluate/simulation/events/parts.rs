//! The buffers, stations and machines of a line under way.

use std::collections::VecDeque;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::stops::Stops;
use crate::evaluate::simulation::draws::{Laws, Stream, derived_seed};
use crate::line::{BufferId, Choice, Line, Stop, Supply, Way};

/// In place of a machine's index.
pub const NOBODY: u32 = u32::MAX;

/// Where a made part is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Input(u32),
    /// Out of the line, with a pallet to give back to the first input.
    PalletReturn,
    /// To whichever way of its station's list first has room.
    AnyLane,
    Out,
}

/// Parts of one cycle that wait for room.
#[derive(Clone, Copy)]
pub struct Held {
    pub machine: u32,
    pub parts: u32,
    pub bound: Bound,
}

#[derive(Clone, Default)]
pub struct Input {
    pub station: u32,
    pub room: u32,
    pub takes: u32,
    /// The room in use.
    pub used: u32,
    /// Parts that a cycle can take now.
    pub ready: u32,
    pub is_endless: bool,
    pub ride: f64,
    /// When each riding part can be worked on.
    pub riding: VecDeque<f64>,
    pub held: VecDeque<Held>,
    /// The times at which parts left, less those at which they came.
    pub stays: f64,
    pub offered: u64,
    pub found_full: u64,
}

impl Input {
    pub fn new(line: &Line, buffer: BufferId, places: u32) -> Self {
        let places = if line.has_buffer(buffer) { places } else { 0 };
        Self {
            station: line.station_after(buffer) as u32,
            room: line.room(buffer, places),
            takes: line.takes(buffer),
            is_endless: line.layout.supply[buffer].is_endless(),
            ride: line.buffer(buffer).ride(places),
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn takes<const FULL: bool>(&self) -> u32 {
        if FULL { self.takes } else { 1 }
    }
}

#[derive(Clone)]
pub struct Fork {
    pub choice: Choice,
    pub ways: Vec<Bound>,
    /// For each way but the last, the chance of it or an earlier one.
    pub chances_so_far: Vec<f64>,
    /// Parts sent each way of a list.
    pub sent: Vec<u64>,
}

#[derive(Clone)]
pub struct Node {
    /// Where good parts go, if there is no fork.
    pub onward: Bound,
    pub fork: Option<Box<Fork>>,
    /// Where scrap goes.
    pub out: Bound,
    pub scrap: f64,
    pub makes: u32,
    pub feeds: Vec<u32>,
    pub first_machine: u32,
    pub machines: u32,
    /// The idle machines are a list, from the one that has been idle longest.
    pub longest_idle: u32,
    pub latest_idle: u32,
    pub blocked_machines: u32,
    pub on_loop: Option<usize>,
    pub stops: Option<Box<Stops>>,
    pub cycles: u64,
    /// The mean of a cycle with its random stops, unless that time never varies.
    pub usual_time: Option<f64>,
    /// The times drawn for those, and how many were.
    pub drawn: f64,
    pub started: u64,
    /// Machines times the time that they spent so.
    pub starved: f64,
    pub blocked: f64,
    /// For each stop, where the station calls a crew.
    pub crew_waits: Vec<f64>,
    pub dice: Scalar,
    pub times: Stream,
}

impl Node {
    pub fn new(line: &Line, index: usize, inputs: &[BufferId], laws: &Laws, seed: u64) -> Self {
        let station = &line.stations[index];
        let layout = &line.layout;
        let has_pallet =
            layout.on_pallets[index] && layout.supply[line.buffer_before(0)] == Supply::Pallets;
        let out = if has_pallet {
            Bound::PalletReturn
        } else {
            Bound::Out
        };
        let bound = |way: &Way| way.to.map_or(out, |to| Bound::Input(to.position() as u32));
        let route = &layout.routes[index];
        let chances = route.ways.iter().scan(0.0, |so_far, way| {
            *so_far += way.share;
            Some(*so_far)
        });
        let fork = (route.ways.len() > 1).then(|| Fork {
            choice: route.choice,
            ways: route.ways.iter().map(bound).collect(),
            chances_so_far: chances.take(route.ways.len() - 1).collect(),
            sent: vec![0; route.ways.len()],
        });
        let all_stops: Vec<Stop> = station.all_stops().collect();
        let number = index as u64;
        let cycle = station.cycle.mean();
        let failures = || all_stops.iter().filter(|stop| stop.mtbf().is_some());
        let varies = station.cycle.scv() > 0.0 || failures().next().is_some();
        let stops = Stops::of(
            line,
            &all_stops,
            laws,
            derived_seed(derived_seed(!seed, number), 1),
        );
        let in_cycle = if stops.as_ref().is_some_and(Stops::draws_failures) {
            &[]
        } else {
            &all_stops[..]
        };
        Self {
            onward: bound(&route.ways[0]),
            fork: fork.map(Box::new),
            out,
            scrap: station.scrap,
            makes: station.makes,
            feeds: inputs[1..]
                .iter()
                .map(|feed| feed.position() as u32)
                .collect(),
            first_machine: 0,
            machines: station.machines,
            longest_idle: NOBODY,
            latest_idle: NOBODY,
            blocked_machines: 0,
            on_loop: layout.loops[index],
            cycles: 0,
            usual_time: varies.then_some(
                cycle
                    * (1.0
                        + failures()
                            .map(|stop| stop.down_per_work(cycle))
                            .sum::<f64>()),
            ),
            drawn: 0.0,
            started: 0,
            starved: 0.0,
            blocked: 0.0,
            crew_waits: vec![0.0; all_stops.len()],
            dice: Scalar::seed_from_u64(derived_seed(!seed, number)),
            times: Stream::new(
                &station.cycle,
                in_cycle,
                laws,
                derived_seed(seed, number + 1),
            ),
            stops: stops.map(Box::new),
        }
    }

    pub fn machine_range(&self) -> std::ops::Range<usize> {
        self.first_machine as usize..(self.first_machine + self.machines) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doing {
    Idle,
    /// Its next event is the end of its cycle.
    Working,
    /// Its next event is a stop for which a crew must come.
    WorkingUntilCall,
    WaitingForCrew,
    UnderRepair,
    Blocked,
}

#[derive(Clone)]
pub struct Machine {
    pub station: u32,
    pub doing: Doing,
    pub next_idle: u32,
    /// Made parts that have not left.
    pub holding: u32,
    /// Where the last of them is bound.
    pub bound: Bound,
    /// When it became idle or blocked, or called the crew.
    pub since: f64,
    /// Those begun, and the first that may begin with a stop.
    pub cycles: u64,
    pub next_due: u64,
}
