//! The `pair` decomposition: one two-sided queue for each buffer, for any line.

mod balance;
mod effective;
mod link;
mod newton;
mod relaxation;

use super::decomposition::{Decomposition, Fit, Status, Step};
use super::flow::{Flow, StationFlow};
use super::{Method, Performance};
use crate::cancel::{Cancel, Cancelled};
use crate::line::{Moments, Series};
use crate::markov::Coxian;
use balance::{Balance, log_mean};
use effective::Effective;
use link::{Layout, Waits};
use newton::Newton;
use relaxation::Relaxation;

// These four stand for the ties between successive parts that the links ignore. They were fitted to simulations
// of 640 random lines, none of them a reference line. Each acts through `depth`, from 0 for no buffer towards 1.

/// How quickly several machines come to look like one random machine over a few parts.
const POOLING: f64 = 1.8;
/// A long cycle shortens the wait that follows it, which hides some of the station's own variance.
const HIDING: f64 = 1.7;
/// The share of that hiding which a deep buffer on the near side undoes. The far side undoes the rest.
const NEAR_SHARE: f64 = 0.35;
/// Waits come in runs, which a deep buffer feels as longer waits.
const BUNCHING: f64 = 0.25;

fn depth(buffer: u32) -> f64 {
    f64::from(buffer) / (f64::from(buffer) + 2.0)
}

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
    layout: Layout,
    waits: Waits,
    /// The time for one part at the station after the buffer, by this link's account.
    period: f64,
}

#[derive(Clone)]
pub struct Pair<'a> {
    series: Series<'a>,
    nodes: Vec<Node>,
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
            let layout = Layout {
                buffer,
                upstream_machines,
                machines: nodes[index + 1].machines,
            };
            Link {
                layout,
                waits: Waits::default(),
                period: 0.0,
            }
        };
        Self {
            series,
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
            link.layout.buffer = buffer;
        }
        self.series = series;
        self.relaxation = Relaxation::default();
        self.status = Status {
            step: Step::Starting,
            ..Status::PREPARED
        };
        self
    }

    /// Starts from the solution at hand, with one station's cycle cut to this share.
    pub fn hastened(&self, station: usize, share: f64) -> Self {
        let mut faster = self.clone().restarted(self.series);
        let node = self.node_of(station);
        let own = &mut faster.nodes[node].own;
        *own = Effective {
            base: own.base.scaled(share),
            ..own.with_chance(share)
        };
        faster.own_times[node] *= share;
        faster
    }

    /// Sweeps until the throughput is good enough to compare small changes, which comes well before convergence.
    pub fn refine(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        while self.status.residual > 2e-5 && self.status.sweeps < 60 {
            self.step(cancel)?;
        }
        Ok(())
    }

    /// A node's time as a link with this buffer sees it.
    fn seen(&self, node: usize, buffer: u32, wait: Wait) -> Effective {
        let Node {
            mut own,
            machines,
            scrap,
            visits,
        } = self.nodes[node];
        if machines > 1 {
            let pooled = POOLING * f64::from(machines - 1) / f64::from(buffer + machines);
            own.base = with_variance(
                own.base,
                own.base.scv().powf((1.0 + pooled).recip()) * own.base.m1.powi(2),
            );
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
        let near = depth(buffer);
        let far = depth(behind.layout.buffer);
        let bunching = (BUNCHING * near).exp();
        let frequency = (delay.base.m1.powi(2) / delay.base.m2.max(1e-300)).min(1.0);
        let hidden = HIDING * frequency * (1.0 - NEAR_SHARE * near - (1.0 - NEAR_SHARE) * far);
        let variance = own.base.variance() * (-hidden).exp() + delay.base.variance() * bunching;
        let bunched = delay.scaled(bunching).with_chance(bunching.recip());
        Effective {
            base: with_variance(own.base.then(delay.base), variance),
            ..own.then(&bunched)
        }
    }

    fn solve(&mut self, index: usize) {
        let layout = self.links[index].layout;
        let upstream = self.seen(index, layout.buffer, Wait::Starving);
        let downstream = self.seen(index + 1, layout.buffer, Wait::Blocking);
        let waits = link::solve(
            layout,
            upstream.until_good(self.nodes[index].scrap),
            downstream,
        );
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
        let lead = |index: usize| match self.balance.blocked.get(index) {
            Some(blocked) => blocked - self.balance.starved[index + 1],
            None => {
                self.nodes[index + 1].visits
                    * (self.links[index].waits.blocked - self.links[index].waits.starved)
            }
        };
        let newton = Newton::new(
            &self.own_times,
            &self.couplings,
            (0..self.links.len()).map(lead),
        );
        // Most lines converge well before this.
        if self.status.sweeps >= 15 {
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
            link.waits.fill.clamp(0.0, 1.0) * f64::from(link.layout.buffer)
        });
        StationFlow {
            mean_parts: waiting + f64::from(self.nodes[node].machines) * (1.0 - starved),
            blocked: self.balance.blocked[node] / period,
            starved,
            found_full: link.map_or(0.0, |link| match link.layout.upstream_machines {
                Some(_) => link.waits.found_full.clamp(0.0, 1.0),
                None => self.balance.blocked[0] / period,
            }),
        }
    }

    fn node_of(&self, station: usize) -> usize {
        station + 1 - self.series.line.first_buffer()
    }
}

/// The same mean and skewness.
fn with_variance(time: Moments, variance: f64) -> Moments {
    let growth = if time.variance() > 0.0 {
        variance / time.variance()
    } else {
        1.0
    };
    Moments::from_central(
        time.m1,
        variance,
        time.third_central() * growth * growth.sqrt(),
    )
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
            self.status.judge(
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
            throughput: self.balance.period.recip(),
            stations,
            termination: self.status.termination(),
        }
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
        let levels = (machines + link.map_or(0, |link| link.layout.buffer)) as usize;
        let wanted = ((flow.mean_parts / (1.0 - empty)).max(1.0) - 1.0).min((levels - 1) as f64);
        let from_nearer_end = wanted.min((levels - 1) as f64 - wanted);
        let mut low = 1e-12_f64;
        let mut high = 40.0;
        for _ in 0..40 {
            let decay = (low * high).sqrt();
            let mean = decay.exp_m1().recip() - levels as f64 / (levels as f64 * decay).exp_m1();
            if mean > from_nearer_end {
                low = decay
            } else {
                high = decay
            }
        }
        let ratio = (-low).exp();
        let first = (1.0 - empty) * (-low).exp_m1() / (-low * levels as f64).exp_m1();
        let next = |&share: &f64| Some(if share > 1e-200 { share * ratio } else { 0.0 });
        let mut shares: Vec<f64> = std::iter::successors(Some(first), next)
            .take(levels)
            .collect();
        if from_nearer_end < wanted {
            shares.reverse();
        }
        shares.insert(0, empty);
        shares
    }

    fn fit(&self, station: usize) -> Fit {
        let time = self.seen(self.node_of(station), 0, Wait::Blocking);
        let time = time.base.then(time.stops);
        let random = (2.0 * time.variance())
            .sqrt()
            .max(1e-4 * time.m1)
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
