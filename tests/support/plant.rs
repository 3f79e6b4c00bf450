//! A random plant, simulated with none of the product's code, and the logs that it would keep.

use std::fmt::Write;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Exp1, LogNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

pub const SHIFTS: &str = "Mon-Fri 06:00-22:00";
const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;
const SHIFT_DAY: f64 = 16.0 * HOUR;
/// 06:00 on Monday, 2026-05-04.
const FIRST_MORNING: f64 = 1_777_874_400.0;
/// A log of stops shows only waits that are this long.
const LOGGED_WAIT: f64 = 600.0;

pub struct Stop {
    pub name: &'static str,
    pub mtbf: f64,
    pub mttr: f64,
    /// Exponential at 1, and otherwise lognormal.
    pub cv: f64,
    /// From this second of running time it comes three times as often.
    pub triples_at: Option<f64>,
}

impl Stop {
    fn rate(&self, now: f64) -> f64 {
        let has_tripled = self.triples_at.is_some_and(|at| at <= now);
        self.mtbf.recip() * if has_tripled { 3.0 } else { 1.0 }
    }
}

pub struct Station {
    pub name: String,
    pub mean: f64,
    pub cv: f64,
    pub machines: usize,
    pub buffer: usize,
    pub stops: Vec<Stop>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Starved,
    Running,
    Blocked,
    Down(usize),
}

struct Machine {
    station: usize,
    name: String,
    state: State,
    until: f64,
    work_left: f64,
    visit: Visit,
    changes: Vec<(f64, State)>,
}

#[derive(Clone, Copy, Default)]
struct Visit {
    part: u64,
    station: usize,
    start: f64,
    finished: f64,
    left: f64,
}

pub struct Plant {
    pub stations: Vec<Station>,
    /// Seconds of running time.
    time: f64,
    machines: Vec<Machine>,
    visits: Vec<Visit>,
    made: u64,
}

fn draw(mean: f64, cv: f64, random: &mut Random) -> f64 {
    match cv {
        0.0 => mean,
        1.0 => mean * Distribution::<f64>::sample(&Exp1, random),
        _ => LogNormal::from_mean_cv(mean, cv).unwrap().sample(random),
    }
}

/// `repair_cvs` are those to choose from.
pub fn random_stations(seed: u64, repair_cvs: &[f64]) -> Vec<Station> {
    let random = &mut Random::seed_from_u64(seed);
    let count = random.random_range(3..=6);
    let station = |index: usize| {
        let machines = *[1, 1, 1, 2].choose(random).unwrap();
        let mut stop = |name, mtbf: std::ops::Range<f64>, mttr: std::ops::Range<f64>| Stop {
            name,
            mtbf: random.random_range(mtbf),
            mttr: random.random_range(mttr),
            cv: *repair_cvs.choose(random).unwrap(),
            triples_at: None,
        };
        let stops = vec![
            stop("Jam", 0.6 * HOUR..1.5 * HOUR, 100.0..240.0),
            stop("Drive fault", 3.0 * HOUR..6.0 * HOUR, 500.0..1200.0),
        ];
        Station {
            name: format!("Op {}0", index + 1),
            mean: (random.random_range(26.0..34.0_f64) * 10.0).round() / 10.0 * machines as f64,
            cv: *[0.0, 0.0, 0.05, 0.1].choose(random).unwrap(),
            machines,
            buffer: if index == 0 {
                0
            } else {
                *[0, 1, 2, 4, 8, 15].choose(random).unwrap()
            },
            stops,
        }
    };
    (0..count).map(station).collect()
}

impl Plant {
    fn enter(&mut self, machine: usize, state: State, now: f64, until: f64) {
        let machine = &mut self.machines[machine];
        (machine.state, machine.until) = (state, until);
        machine.changes.pop_if(|(since, _)| *since == now);
        if machine
            .changes
            .last()
            .is_none_or(|(_, last)| *last != state)
        {
            machine.changes.push((now, state));
        }
    }

    /// Until the part is finished, or the next stop comes.
    fn work(&mut self, index: usize, now: f64, random: &mut Random) {
        let machine = &mut self.machines[index];
        let rate: f64 = self.stations[machine.station]
            .stops
            .iter()
            .map(|stop| stop.rate(now))
            .sum();
        let spell = draw(rate.recip(), 1.0, random).min(machine.work_left);
        machine.work_left -= spell;
        self.enter(index, State::Running, now, now + spell);
    }

    fn fail(&mut self, index: usize, now: f64, random: &mut Random) {
        let stops = &self.stations[self.machines[index].station].stops;
        let kinds: Vec<usize> = (0..stops.len()).collect();
        let kind = *kinds
            .choose_weighted(random, |&kind| stops[kind].rate(now))
            .unwrap();
        let length = draw(stops[kind].mttr, stops[kind].cv, random);
        self.enter(index, State::Down(kind), now, now + length);
    }

    fn first_in(&self, station: usize, state: State) -> Option<usize> {
        let is_wanted = |&index: &usize| {
            self.machines[index].station == station && self.machines[index].state == state
        };
        let since = |index: usize| self.machines[index].changes.last().unwrap().0;
        (0..self.machines.len())
            .filter(is_wanted)
            .min_by(|&a, &b| since(a).total_cmp(&since(b)))
    }

    pub fn run(stations: Vec<Station>, hours: f64, seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(!seed);
        let machines = stations.iter().enumerate().flat_map(|(index, station)| {
            (0..station.machines).map(move |nth| Machine {
                station: index,
                name: match station.machines {
                    1 => station.name.clone(),
                    _ => format!("{}{}", station.name, ["A", "B"][nth]),
                },
                state: State::Starved,
                until: f64::MAX,
                work_left: 0.0,
                visit: Visit::default(),
                changes: vec![(0.0, State::Starved)],
            })
        });
        let machines = machines.collect();
        let mut plant = Self {
            stations,
            time: hours * HOUR,
            machines,
            visits: Vec::new(),
            made: 0,
        };
        let count = plant.stations.len();
        let mut queues = vec![std::collections::VecDeque::new(); count + 1];
        let mut started = 0;
        let mut now = 0.0;
        while now < plant.time {
            let mut has_moved = true;
            while std::mem::take(&mut has_moved) {
                for station in (0..count).rev() {
                    let has_room = station + 1 == count
                        || queues[station + 1].len() < plant.stations[station + 1].buffer
                        || plant.first_in(station + 1, State::Starved).is_some();
                    if let Some(index) =
                        plant.first_in(station, State::Blocked).filter(|_| has_room)
                    {
                        let visit = Visit {
                            left: now,
                            ..plant.machines[index].visit
                        };
                        plant.visits.push(visit);
                        queues[station + 1].push_back(visit.part);
                        plant.enter(index, State::Starved, now, f64::MAX);
                        has_moved = true;
                    }
                    if let Some(index) = plant.first_in(station, State::Starved)
                        && let Some(part) = if station == 0 {
                            Some(started)
                        } else {
                            queues[station].pop_front()
                        }
                    {
                        started += u64::from(station == 0);
                        let Station { mean, cv, .. } = plant.stations[station];
                        plant.machines[index].work_left = draw(mean, cv, random);
                        plant.machines[index].visit = Visit {
                            part,
                            station,
                            start: now,
                            ..Visit::default()
                        };
                        plant.work(index, now, random);
                        has_moved = true;
                    }
                }
            }
            let machines = plant.machines.iter().enumerate();
            let (index, next) = machines
                .min_by(|a, b| a.1.until.total_cmp(&b.1.until))
                .unwrap();
            now = next.until;
            match next.state {
                State::Running if next.work_left > 0.0 => plant.fail(index, now, random),
                State::Running => {
                    plant.machines[index].visit.finished = now;
                    plant.enter(index, State::Blocked, now, f64::MAX);
                }
                _ => plant.work(index, now, random),
            }
        }
        plant.made = queues[count].len() as u64;
        plant
    }

    /// Parts a second.
    pub fn throughput(&self) -> f64 {
        self.made as f64 / self.time
    }

    /// The line file, with no stops.
    pub fn line(&self) -> String {
        let station = |station: &Station| {
            let Station {
                name,
                mean,
                cv,
                machines,
                buffer,
                ..
            } = station;
            format!(
                "\n[[station]]\nname = \"{name}\"\nmean = {mean}\ncv = {cv}\ndistribution = \"lognormal\"\n\
                 machines = {machines}\nbuffer = {buffer}\n"
            )
        };
        format!(
            "time_unit = \"s\"\n{}",
            self.stations.iter().map(station).collect::<String>()
        )
    }

    /// What logs of stops and states need to be told of the parallel machines.
    pub fn machine_flags(&self) -> Vec<String> {
        let flag = |machine: &Machine| {
            format!(
                "--machine={}={}",
                machine.name, self.stations[machine.station].name
            )
        };
        self.machines.iter().map(flag).collect()
    }

    /// A moment of running time on a calendar of `SHIFTS`, to the second.
    fn on_the_wall(time: f64) -> String {
        let day = (time / SHIFT_DAY).floor();
        let seconds = FIRST_MORNING + (day + 2.0 * (day / 5.0).floor()) * DAY + time % SHIFT_DAY;
        let moment = jiff::Timestamp::from_second(seconds as i64).unwrap();
        moment.strftime("%Y-%m-%d %H:%M:%S").to_string()
    }

    pub fn stop_log(&self) -> String {
        let mut log = String::from("Machine,Start,End,Reason\n");
        for machine in &self.machines {
            for pair in machine
                .changes
                .windows(2)
                .filter(|pair| pair[1].0 < self.time)
            {
                let [(start, state), (end, _)] = [pair[0], pair[1]];
                let reason = match state {
                    State::Down(kind) => self.stations[machine.station].stops[kind].name,
                    State::Starved if end - start > LOGGED_WAIT => "No parts",
                    State::Blocked if end - start > LOGGED_WAIT => "Outfeed full",
                    _ => continue,
                };
                let [start, end] = [start, end].map(Self::on_the_wall);
                writeln!(log, "{},{start},{end},{reason}", machine.name).unwrap();
            }
        }
        log
    }

    /// The nights are in it, and nothing says so.
    pub fn state_log(&self) -> String {
        let mut log = String::from("time,machine,state,alarm\n");
        for machine in &self.machines {
            for &(time, state) in machine.changes.iter().filter(|(time, _)| *time < self.time) {
                let (state, alarm) = match state {
                    State::Starved => ("starved", ""),
                    State::Running => ("running", ""),
                    State::Blocked => ("blocked", ""),
                    State::Down(kind) => ("down", self.stations[machine.station].stops[kind].name),
                };
                writeln!(
                    log,
                    "{},{},{state},{alarm}",
                    Self::on_the_wall(time),
                    machine.name
                )
                .unwrap();
            }
        }
        log
    }

    /// A visit ends when its work does, or else only when the part leaves.
    pub fn part_log(&self, ends_on_leaving: bool) -> String {
        let mut log = String::from("Serial,Station,Start,End\n");
        for visit in &self.visits {
            let end = if ends_on_leaving {
                visit.left
            } else {
                visit.finished
            };
            let [start, end] = [visit.start, end].map(Self::on_the_wall);
            writeln!(
                log,
                "P{},{},{start},{end}",
                visit.part, self.stations[visit.station].name
            )
            .unwrap();
        }
        log
    }
}
