//! What every method reports about a line.

use serde::Serialize;

use super::flow::Flow;
use super::interval::gap_between;
use super::leverage::{self, Suspect};
use super::losses::{self, CrewPerformance, FeedPerformance, Shares, StopPerformance};
use super::products::ProductPerformance;
use super::{Basis, Creep, Doubt, Method, Termination, Totals, products};
use crate::line::{Allocation, BufferId, HOUR, Line, Period, TimeUnit};

/// A station that waits for its operator less than this is not held back by them.
const LEAST_UNATTENDED: f64 = 0.05;

/// The steady state of a line. Rates and times are in the line's unit of time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Performance {
    /// The method that gave these figures; never [`Method::Auto`].
    pub method: Method,
    pub(crate) time_unit: Option<TimeUnit>,
    /// Good parts leaving the line in a unit of time.
    pub throughput: f64,
    /// Half the width of the throughput's 95% interval, for a simulation.
    pub half_width: Option<f64>,
    pub(crate) eq14_throughput: Option<f64>,
    /// The mean number of parts in the line.
    pub wip: f64,
    /// The mean time that a good part spends from the first station to the exit. On a series, that is
    /// the sum of the mean times at each station.
    pub cycle_time: f64,
    /// The share of arrivals that are lost.
    pub loss_probability: f64,
    /// The mean, over stations with a buffer, of the share of incoming parts that find it full.
    pub blocking: f64,
    /// The name of the station whose cycle, made 2% shorter, buys most throughput.
    pub bottleneck: String,
    /// The stations that cannot be told from it.
    #[serde(rename = "bottleneck_ties")]
    pub(crate) ties: Vec<Tie>,
    /// What tried the shorter cycles. `None` where blocking and starving alone point to the
    /// station.
    pub(crate) bottleneck_method: Option<Method>,
    /// False if the method stopped short of its tolerance, or a simulation had not settled, failed its
    /// audit or missed its precision. The figures cannot then be trusted.
    pub converged: bool,
    /// Sweeps of a decomposition; 0 for the other methods.
    pub iterations: u32,
    /// The figures of each station, in line order.
    pub stations: Vec<StationPerformance>,
    pub(crate) feeds: Vec<FeedPerformance>,
    pub(crate) crews: Vec<CrewPerformance>,
    /// Swaps by hand that free a full loop, in a unit of time.
    pub(crate) gridlocks: f64,
    pub(crate) products: Vec<ProductPerformance>,
    /// The line's hours in a week, and the good parts made in one. `None` without shifts.
    pub(crate) weekly_hours: Option<f64>,
    pub(crate) weekly_output: Option<f64>,
    /// The crew of operators that holds the line back, if one does.
    pub(crate) limiting_crew: Option<String>,
    /// The positions of the unlimited buffers, and of those among them whose queue grows for good.
    pub(crate) unlimited: Vec<usize>,
    pub(crate) growing: Vec<usize>,
    /// Parts counted by a simulation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) parts: Option<u64>,
    #[serde(rename = "wip_drift", skip_serializing_if = "Option::is_none")]
    pub(crate) creep: Option<Creep>,
    /// What `converged` is the public face of.
    #[serde(skip)]
    pub(crate) termination: Termination,
    /// Why a simulation has not converged.
    #[serde(skip)]
    pub(crate) doubt: Option<Doubt>,
    #[serde(skip)]
    pub(crate) allocation: Allocation,
    #[serde(skip)]
    pub(crate) bottleneck_index: usize,
    #[serde(skip)]
    pub(crate) suspects: Vec<Suspect>,
    /// The noise in a simulation's other figures.
    #[serde(skip)]
    pub(crate) noise: Noise,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Tie {
    pub name: String,
    #[serde(skip)]
    pub station: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Noise {
    /// Half widths of 95% intervals.
    pub wip: f64,
    pub cycle_time: f64,
    /// Each replication's error of throughput, as a share of it.
    pub residuals: Vec<f64>,
    /// The share by which slow rhythms can put the throughput off, which the residuals do not show.
    pub blur: f64,
}

/// The steady state of one station. The five shares of a machine's time sum to 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StationPerformance {
    /// The station's name.
    pub name: String,
    /// The places in front of it.
    pub buffer: u32,
    /// The mean number of parts waiting for it or held by its machines.
    pub mean_parts: f64,
    /// The mean time that a part spends there.
    pub mean_time: f64,
    /// The share of time at work.
    pub working: f64,
    /// The share of time under repair, or waiting for a crew.
    pub down: f64,
    /// The share of time holding a finished part that cannot leave.
    pub blocked: f64,
    /// The share of time with no part.
    pub starved: f64,
    /// The share of time waiting for an operator, the walk included.
    pub unattended: f64,
    /// The share of incoming parts that find the station full.
    pub found_full: f64,
    /// `down` by reason.
    pub(crate) stops: Vec<StopPerformance>,
    /// The share of time with 0, 1, 2... parts at the station.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) queue_length_distribution: Option<Vec<f64>>,
}

impl Performance {
    pub(crate) fn new(flow: &Flow, line: &Line, allocation: &Allocation, method: Method) -> Self {
        let totals = flow.totals(line);
        let stays = flow.stays(line);
        let stations: Vec<_> = (flow.stations.iter().zip(&line.stations).enumerate())
            .map(|(index, (own, station))| {
                let Shares {
                    working,
                    down,
                    blocked,
                    starved,
                    unattended,
                    stops,
                } = Shares::of(line, flow, index);
                StationPerformance {
                    name: station.name.clone(),
                    buffer: allocation[line.buffer_before(index)],
                    mean_parts: own.mean_parts,
                    mean_time: stays[line.buffer_before(index)],
                    working,
                    down,
                    blocked,
                    starved,
                    unattended,
                    found_full: own.found_full,
                    stops,
                    queue_length_distribution: None,
                }
            })
            .collect();
        let feeds = (line
            .layout
            .feed_buffers()
            .zip(&line.layout.feeders)
            .zip(flow.feeds()))
        .map(|((id, &feeder), feed)| FeedPerformance {
            from: line.stations[feeder].name.clone(),
            station: line.stations[line.station_after(id)].name.clone(),
            buffer: allocation[id],
            mean_parts: feed.parts,
            mean_time: stays[id],
            found_full: feed.share_found_full(),
            id,
        });
        let suspects = leverage::suspects(line, flow);
        let bottleneck_index = suspects[0].station;
        let figures = Self {
            products: products::of(line, flow, totals.cycle_time),
            weekly_hours: line.has_shifts().then(|| line.hours.seconds() / HOUR),
            weekly_output: line
                .time_in(Period::Week)
                .map(|time| time * flow.throughput),
            limiting_crew: None,
            unlimited: line.unlimited_buffers().map(BufferId::position).collect(),
            growing: Vec::new(),
            method,
            time_unit: line.unit,
            throughput: flow.throughput,
            half_width: None,
            eq14_throughput: None,
            wip: totals.wip,
            cycle_time: totals.cycle_time,
            loss_probability: match &flow.traffic {
                _ if line.arrivals.is_none() => 0.0,
                Some(traffic) => traffic.lost / traffic.arrived,
                None => flow.stations[0].found_full,
            },
            blocking: totals.blocking,
            bottleneck: stations[bottleneck_index].name.clone(),
            converged: totals.termination.is_converged(),
            termination: totals.termination,
            doubt: None,
            creep: None,
            allocation: allocation.clone(),
            iterations: 0,
            feeds: feeds.collect(),
            crews: losses::crews(
                line,
                flow,
                stations.iter().map(|station| &station.stops[..]),
            ),
            gridlocks: flow
                .traffic
                .as_ref()
                .map_or(0.0, |traffic| traffic.gridlocks),
            stations,
            parts: None,
            bottleneck_index,
            ties: Vec::new(),
            bottleneck_method: None,
            suspects,
            noise: Noise::default(),
        };
        Self {
            limiting_crew: figures.find_limiting_crew(line),
            ..figures
        }
    }

    /// Operators are the limit if they have next to no time to spare, or if the station that waits least
    /// for parts and room waits longer for them.
    fn find_limiting_crew(&self, line: &Line) -> Option<String> {
        let tending = (0..self.crews.len()).filter(|&crew| line.tended_by(crew).next().is_some());
        let busiest = tending.max_by(|&a, &b| self.crews[a].busy.total_cmp(&self.crews[b].busy))?;
        let own = &self.stations[self.bottleneck_index];
        let waits_most = own.unattended >= LEAST_UNATTENDED.max(own.blocked + own.starved);
        let crew = match self.crews[busiest].is_fully_busy() {
            true => busiest,
            false => line
                .operator_of(self.bottleneck_index)
                .filter(|_| waits_most)?,
        };
        Some(self.crews[crew].name.clone())
    }

    /// Replaces the throughput, and all that follows from it.
    pub(crate) fn set_throughput(&mut self, throughput: f64) {
        let factor = if self.throughput > 0.0 {
            throughput / self.throughput
        } else {
            0.0
        };
        let of_products = self.products.iter_mut().map(|it| &mut it.throughput);
        of_products
            .chain(&mut self.weekly_output)
            .for_each(|rate| *rate *= factor);
        self.throughput = throughput;
    }

    /// The stations, the likeliest to limit the line first.
    pub(crate) fn by_promise(&self) -> impl Iterator<Item = usize> {
        self.suspects.iter().map(|suspect| suspect.station)
    }

    pub(crate) fn basis(&self) -> Basis {
        Basis {
            method: self.method,
            termination: self.termination,
        }
    }

    /// The half width of this throughput's ratio to another's, as a share of that ratio. Two runs on
    /// the same random numbers err alike, so it can be far under that of either.
    pub(crate) fn noise_against(&self, other: &Self) -> f64 {
        let own = &self.noise.residuals;
        if own.len() > 1 && own.len() == other.noise.residuals.len() {
            let blur = self.noise.blur.hypot(other.noise.blur);
            return gap_between(own, &other.noise.residuals).hypot(blur);
        }
        let share = |of: &Self| of.half_width.unwrap_or(0.0) / of.throughput;
        share(self).hypot(share(other))
    }

    /// Of a simulation that runs until its half width is this share of the throughput.
    pub(crate) fn share_done(&self, precision: f64) -> f64 {
        (precision * self.throughput / self.half_width.unwrap_or(0.0))
            .powi(2)
            .min(1.0)
    }

    /// The same figures, known to rest on a run that ended so.
    pub(crate) fn ended(self, termination: Termination) -> Self {
        let termination = self.termination.and(termination);
        Self {
            termination,
            converged: termination.is_converged(),
            ..self
        }
    }

    /// A simulation's figures once it is known whether they can be trusted. Only noise can put sound
    /// ones above the ceiling, so they are held to it.
    pub(crate) fn judged(mut self, doubt: Option<Doubt>, line: &Line) -> Self {
        let Some(found) = doubt.filter(|_| self.converged) else {
            let ceiling = line.ceiling();
            if ceiling > 0.0 && self.throughput > ceiling && line.is_ceiling_proved() {
                self.set_throughput(ceiling);
            }
            return self;
        };
        Self {
            doubt,
            ..self.ended(found.termination())
        }
    }

    /// Whether its interval is as narrow as this share of the throughput.
    pub(crate) fn is_within(&self, precision: f64) -> bool {
        self.half_width.unwrap_or(0.0) <= precision * self.throughput
    }

    pub(crate) fn totals(&self) -> Totals {
        let Self {
            throughput,
            wip,
            cycle_time,
            blocking,
            termination,
            ..
        } = *self;
        Totals {
            throughput,
            wip,
            cycle_time,
            blocking,
            chance: 0.0,
            termination,
        }
    }
}
