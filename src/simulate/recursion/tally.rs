//! What one element of a run has counted since the start.

use super::chains::{Chains, target};
use super::input::Holding;
use super::node::Node;
use super::run::Run;
use crate::figures::flow::ProductTraffic;
use crate::line::{BufferId, Feature, PerBuffer};
use crate::model::{CompiledStation, Model};
use crate::simulate::common::{StationSums, Sums, way_out};
use crate::simulate::tally::Tally;

/// A station's mean times, for one cycle of its own or of any product.
struct Means {
    running: f64,
    /// For each stop, its time for each unit of running, if it comes by running.
    down_per_work: Vec<f64>,
    machines: f64,
}

/// All that a tally needs of the model.
pub struct Reckoner {
    blank: Sums,
    /// For each node.
    means: Vec<Means>,
    /// For each node, the buffer that its parts or their pallets enter.
    targets: Vec<Option<BufferId>>,
    taker_nodes: PerBuffer<usize>,
    is_series: bool,
    /// The node whose releases time a run, and the good parts that each of its cycles comes to.
    pub meter: usize,
    good_per_count: f64,
    /// Otherwise they would spare little.
    keeps_controls: bool,
}

impl Means {
    fn of(station: &CompiledStation) -> Self {
        let running = station.cycle.mean();
        let stops = station.stops.iter();
        Self {
            running,
            down_per_work: stops
                .map(|it| it.trigger.mtbf().map_or(0.0, |_| it.down_per_work(running)))
                .collect(),
            machines: station.machines.into(),
        }
    }

    /// Only waits are summed as a run goes. The rest of a machine's time is that of its cycles.
    fn fill_in(&self, node: &Node, element: usize, cycles: f64, sums: &mut StationSums) {
        (sums.cycles, sums.starved, sums.blocked) =
            (cycles, node.starved.0[element], node.blocked.0[element]);
        let latest = if node.sending.is_some() {
            &node.finish
        } else {
            &node.release
        };
        let ends = node.machines.in_work().iter().chain([latest]);
        let drawn = ends
            .map(|it| node.dials.at_start.glance(it.0[element]))
            .sum::<f64>()
            - sums.starved
            - sums.blocked;
        let (recipes, setups) = (node.recipes.as_deref(), node.setups.as_deref());
        let running = recipes.map_or(cycles * self.running, |it| it.running_due.0[element]);
        let owed = |stop: usize| setups.map_or(0.0, |it| it.owed[stop].0[element]);
        for (stop, stopped) in sums.work.stopped.iter_mut().enumerate() {
            *stopped = owed(stop) + running * self.down_per_work[stop];
        }
        let down: f64 = self.down_per_work.iter().sum();
        sums.work.work_due = running + recipes.map_or(0.0, |it| it.handling.0[element]);
        sums.excess = drawn - sums.work.work_due - sums.work.stopped.iter().sum::<f64>();
        // What the draws have added is shared out as the means are.
        let share = sums.excess / (1.0 + down);
        sums.work.working = sums.work.work_due + share;
        (sums.work.stopped.iter_mut().zip(&self.down_per_work))
            .for_each(|(stopped, own)| *stopped += share * own);
    }
}

impl Reckoner {
    pub fn new(model: &Model, chains: &Chains, meter: usize, good_per_count: f64) -> Self {
        Self {
            blank: Sums::of(model),
            means: chains
                .stations
                .iter()
                .map(|&it| Means::of(&model.stations[it]))
                .collect(),
            taker_nodes: model.buffers.map(|_, it| chains.node_of[it.taker]),
            is_series: model.is_series,
            targets: (chains.stations.iter().map(|&it| &model.stations[it]))
                .map(|it| target(it).or(way_out(model, it).buffer()))
                .collect(),
            meter,
            good_per_count,
            keeps_controls: !model.is_series
                || model.has(Feature::Breakdowns)
                || model.has(Feature::Stops),
        }
    }

    /// Until the meter's latest release. Without `is_observed` it has only the throughput.
    pub fn tally(&self, chains: &Chains, run: &Run, element: usize, is_observed: bool) -> Tally {
        let mut cycles = Vec::with_capacity(run.nodes.len());
        for (chain, mut left) in chains.all.iter().zip(run.passes.iter().copied()) {
            for node in &run.nodes[chain.nodes.clone()] {
                cycles.push(left as f64);
                left -= node.scrapped;
            }
        }
        let meter = &run.nodes[self.meter];
        let time = meter.dials.line_at_release.glance(meter.release.0[element]);
        let good_parts = cycles[self.meter] * self.good_per_count;
        if !is_observed {
            return Tally {
                good_parts,
                ..Tally::of_time(time)
            };
        }
        let mut sums = self.blank.clone();
        for (at, &station) in chains.stations.iter().enumerate() {
            self.means[at].fill_in(
                &run.nodes[at],
                element,
                cycles[at],
                &mut sums.stations[station],
            );
        }
        for (id, &taker) in self.taker_nodes.iter() {
            let (input, own) = (&run.inputs[chains.input_of(id)], &mut sums.buffers[id]);
            let takes = f64::from(input.takes);
            // Each entry is set against the release of a cycle that began so many cycles earlier.
            own.stays = input.stay.0[element] + time * takes * (self.means[taker].machines - 1.0);
            own.offered = if input.holding == Holding::Nothing {
                0.0
            } else {
                cycles[taker] * takes
            };
            if self.is_series && input.holding == Holding::Nothing {
                own.stays = time * self.means[taker].machines;
            }
        }
        for (node, to) in run.nodes.iter().zip(&self.targets) {
            to.iter()
                .for_each(|&to| sums.buffers[to].found_full = node.found_full.0[element]);
        }
        if let Some(source) = &run.source {
            sums.lost = source.arrivals.lost(element);
            sums.arrived = sums
                .buffers
                .values()
                .next()
                .map_or(0.0, |first| first.offered)
                + sums.lost;
        }
        let mut lots = Vec::new();
        if let Some(products) = &run.products {
            let each = products.output.iter();
            sums.products = each
                .map(|it| ProductTraffic {
                    good: it.good.0[element],
                    lead_times: it.lead_times.0[element],
                })
                .collect();
            lots = products.lots[element].excess();
        }
        let mut tally = Tally {
            good_parts,
            ..sums.tally(time, lots)
        };
        tally.excess.retain(|_| self.keeps_controls);
        tally
    }
}
