//! The links solved in turn, up and down the line, with a balance after each pass.

use super::balance::{Balance, log_mean};
use super::beat::Beat;
use super::corrections::Corrections;
use super::effective::Effective;
use super::geometric;
use super::link::{self, Sides, Waits};
use super::newton::Newton;
use super::relaxation::Relaxation;
use crate::analytic::decomposition::{Decomposition, Fit, Status, Step};
use crate::cancel::{Cancel, Cancelled};
use crate::figures::flow::{Flow, StationFlow};
use crate::figures::{Method, Performance};
use crate::line::{Moments, Series};
use crate::markov::Coxian;

/// Most lines converge well within this many sweeps. The rest go on cautiously.
const BOLD_SWEEPS: u32 = 15;
/// The share of a fixed time that is shown as random, so that its phases have finite rates.
const LEAST_RANDOM: f64 = 1e-4;

/// A station, or the arrivals.
#[derive(Clone)]
struct Node {
    own: Effective,
    machines: u32,
    scrap: f64,
    /// Parts that it makes for each good one at the end of the line.
    visits: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Wait {
    Starving,
    Blocking,
}

#[derive(Clone)]
struct Link {
    sides: Sides,
    waits: Waits,
    /// The time for one part at the station after the buffer, by this link's account.
    period: f64,
}

#[derive(Clone)]
pub struct Pair<'a> {
    series: Series<'a>,
    pub corrections: Corrections,
    nodes: Vec<Node>,
    beat: Option<Beat>,
    /// Link i lies between nodes i and i + 1.
    links: Vec<Link>,
    own_times: Vec<f64>,
    couplings: Vec<f64>,
    balance: Balance,
    status: Status,
    change: f64,
    relaxation: Relaxation,
}

impl<'a> Pair<'a> {
    pub fn new(series: Series<'a>) -> Self {
        let line = series.line;
        let buffers = series.places();
        let source = line.arrivals.iter().map(|gap| Node {
            own: Effective::steady(gap.moments()),
            machines: 1,
            scrap: 0.0,
            visits: 1.0,
        });
        let stations = series.stations().iter();
        let stations = stations.map(|station| Node {
            own: Effective::of(station),
            machines: station.machines,
            scrap: station.scrap,
            visits: 1.0,
        });
        let mut nodes: Vec<Node> = source.chain(stations).collect();
        let mut visits = 1.0;
        for node in nodes.iter_mut().rev() {
            visits /= 1.0 - node.scrap;
            node.visits = visits;
        }
        let link = |(index, &buffer): (usize, &u32)| {
            let upstream_machines =
                (index > 0 || line.arrivals.is_none()).then_some(nodes[index].machines);
            let sides = Sides {
                buffer,
                upstream_machines,
                machines: nodes[index + 1].machines,
            };
            Link {
                sides,
                waits: Waits::default(),
                period: 0.0,
            }
        };
        Self {
            series,
            corrections: Corrections::FITTED,
            links: buffers[line.first_buffer()..]
                .iter()
                .enumerate()
                .map(link)
                .collect(),
            own_times: nodes
                .iter()
                .map(|node| node.visits * node.own.mean())
                .collect(),
            nodes,
            beat: Beat::of(line),
            couplings: Vec::new(),
            balance: Balance::default(),
            status: Status::PREPARED,
            change: 0.0,
            relaxation: Relaxation::default(),
        }
    }

    /// Starts on other buffers from the solution at hand, if they are for as many stations.
    pub fn restarted(mut self, series: Series<'a>) -> Self {
        let buffers = series.places();
        if buffers.len() != self.links.len() + self.series.line.first_buffer() {
            return Self::new(series);
        }
        for (link, &buffer) in self
            .links
            .iter_mut()
            .zip(&buffers[self.series.line.first_buffer()..])
        {
            link.sides.buffer = buffer;
        }
        self.series = series;
        self.relaxation = Relaxation::default();
        self.status = Status::RESTARTED;
        self
    }

    /// A node's time as a link with this buffer sees it.
    fn seen(&self, node: usize, buffer: u32, wait: Wait) -> Effective {
        let Node {
            mut own,
            machines,
            scrap,
            visits,
        } = self.nodes[node];
        own.base = self.corrections.pooled(own.base, machines, buffer);
        if !self.couplings.is_empty() {
            let waits = self.balance.starved[node] + self.balance.blocked[node];
            own = self
                .corrections
                .covered(own, machines, waits / self.own_times[node]);
        }
        let behind = if wait == Wait::Starving {
            node.checked_sub(1)
        } else {
            Some(node)
        };
        let Some(behind) = behind
            .and_then(|link| self.links.get(link))
            .filter(|_| !self.couplings.is_empty())
        else {
            return own;
        };
        let delay = match wait {
            Wait::Starving => behind
                .waits
                .starving
                .with_mean(self.balance.starved[node] / visits),
            Wait::Blocking => {
                let good = 1.0 - scrap;
                behind
                    .waits
                    .blocking
                    .with_mean(self.balance.blocked[node] / visits / good)
                    .with_chance(good)
            }
        };
        self.corrections
            .joined(&own, &delay, buffer, behind.sides.buffer)
    }

    fn solve(&mut self, index: usize) {
        let sides = self.links[index].sides;
        let upstream = self.seen(index, sides.buffer, Wait::Starving);
        let downstream = self.seen(index + 1, sides.buffer, Wait::Blocking);
        let mut waits = link::solve(
            sides,
            upstream.until_good(self.nodes[index].scrap),
            downstream,
        );
        if let Some(beat) = self.beat.filter(|_| index == 0 && sides.buffer == 0) {
            waits = beat.mend(waits, &downstream, &self.links[0].waits, self.status.sweeps);
        }
        let link = &mut self.links[index];
        let period = downstream.mean() + waits.starved;
        let moved = |now: f64, then: f64| (now / period - then / link.period).abs();
        let change =
            moved(waits.starved, link.waits.starved).max(moved(waits.blocked, link.waits.blocked));
        self.change = self.change.max(if change.is_nan() { 1.0 } else { change });
        link.waits = waits;
        link.period = period;
    }

    fn rebalance(&mut self) {
        let coupling = |(link, node): (&Link, &Node)| {
            node.visits * log_mean(link.waits.starved, link.waits.blocked)
        };
        self.couplings.clear();
        self.couplings
            .extend(self.links.iter().zip(&self.nodes[1..]).map(coupling));
        let excess = |index: usize| match self.balance.blocked.get(index) {
            Some(blocked) => blocked - self.balance.starved[index + 1],
            None => {
                self.nodes[index + 1].visits
                    * (self.links[index].waits.blocked - self.links[index].waits.starved)
            }
        };
        let newton = Newton::new(
            &self.own_times,
            &self.couplings,
            (0..self.links.len()).map(excess),
        );

        if self.status.sweeps >= BOLD_SWEEPS {
            if self.status.step == Step::ReviseService {
                self.relaxation.step(newton, &mut self.balance);
            }
        } else if !newton.reach(&mut self.balance) {
            self.balance.solve(&self.own_times, &self.couplings);
        }
    }

    fn station_flow(&self, node: usize) -> StationFlow {
        let period = self.balance.period;
        let starved = self.balance.starved[node] / period;
        let link = node.checked_sub(1).map(|before| &self.links[before]);
        let waiting = link.map_or(0.0, |link| {
            link.waits.fill.clamp(0.0, 1.0) * f64::from(link.sides.buffer)
        });
        StationFlow {
            mean_parts: waiting + f64::from(self.nodes[node].machines) * (1.0 - starved),
            blocked: self.balance.blocked[node] / period,
            starved,
            found_full: link.map_or(0.0, |link| match link.sides.upstream_machines {
                Some(_) => link.waits.found_full.clamp(0.0, 1.0),
                None => self.balance.blocked[0] / period,
            }),
        }
    }

    fn node_of(&self, station: usize) -> usize {
        station + 1 - self.series.line.first_buffer()
    }
}

impl Decomposition for Pair<'_> {
    fn method(&self) -> Method {
        Method::Pair
    }

    fn step(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        self.status.advance();
        let count = self.links.len();
        self.change = 0.0;
        for turn in 0..count {
            cancel.check()?;
            self.solve(if self.status.step == Step::ReviseArrivals {
                turn
            } else {
                count - 1 - turn
            });
        }
        self.rebalance();
        if self.status.step == Step::ReviseService {
            let periods = self
                .links
                .iter()
                .zip(&self.nodes[1..])
                .map(|(link, node)| link.period * node.visits);
            self.status.record(
                self.change,
                periods.chain([self.balance.period]).map(f64::recip),
            );
        }
        Ok(())
    }

    fn status(&self) -> Status {
        self.status
    }

    fn flow(&self) -> Flow {
        let stations = (self.node_of(0)..self.nodes.len())
            .map(|node| self.station_flow(node))
            .collect();
        Flow {
            traffic: None,
            throughput: self.balance.period.recip(),
            stations,
            termination: self.status.termination(),
        }
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Decomposition + '_> {
        let mut faster = self.clone().restarted(self.series);
        let node = self.node_of(station);
        let own = &mut faster.nodes[node].own;
        *own = Effective {
            base: own.base.scaled(share),
            ..own.with_chance(share)
        };
        faster.own_times[node] *= share;
        if let Some(beat) = faster.beat.as_mut().filter(|_| station == 0) {
            beat.cycle *= share;
        }
        Box::new(faster)
    }

    fn performance(&self) -> Performance {
        Performance {
            iterations: self.status.sweeps,
            ..Performance::new(
                &self.flow(),
                self.series.line,
                self.series.allocation,
                Method::Pair,
            )
        }
    }

    /// The links give only means, so this is the geometric shape that has the station's mean.
    fn distribution(&self, station: usize) -> Vec<f64> {
        let node = self.node_of(station);
        let machines = self.nodes[node].machines;
        let link = node.checked_sub(1).map(|before| &self.links[before]);
        let flow = self.station_flow(node);
        let empty = flow.starved.powi(machines as i32);
        let levels = (machines + link.map_or(0, |link| link.sides.buffer)) as usize;
        geometric::shares(empty, flow.mean_parts, levels)
    }

    fn fit(&self, station: usize) -> Fit {
        let time = self.seen(self.node_of(station), 0, Wait::Blocking);
        let time = time.base.then(time.stops);
        let random = (2.0 * time.variance())
            .sqrt()
            .max(LEAST_RANDOM * time.m1)
            .min(time.m1);
        let phases = Coxian::fit_short_tailed(Moments::from_central(
            random,
            time.variance(),
            time.third_central(),
        ));
        Fit {
            fixed: time.m1 - random,
            phases,
        }
    }
}
