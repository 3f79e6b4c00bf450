//! A line as chains of stations, and whether the recursion can run it.

use std::ops::Range;

use super::inspector::ScrapMask;
use crate::line::{Allocation, BufferId, Feature, PerBuffer, Supply};
use crate::model::{CompiledOperation, CompiledStation, Model, StationId};

/// Each place is a vector in the history, so past this many it outgrows the cache.
pub const MOST_PLACES: u64 = 20_000;
/// Where fewer of the parts are good, the last stations see too few for their shares of time to be
/// summed part by part.
const LEAST_YIELD: f64 = 0.02;
/// A run is a whole number of rounds, so pack sizes with little in common would make the shortest too long.
const LONGEST_ROUND: u64 = 4096;
/// Each part that a cycle takes from the arrivals has its own rows of times.
const MOST_ARRIVALS_IN_A_CYCLE: u32 = 64;

/// Stations that pass parts on one by one. Only the first may take several, and only the last make several.
pub struct Chain {
    /// Its stations' places in [`Chains::stations`].
    pub nodes: Range<usize>,
    pub makes: u32,
    /// The chains that its first station takes from.
    pub suppliers: Vec<usize>,
    /// The chain that takes its parts, and how many in a cycle. `None` for the last.
    pub taker: Option<(usize, u32)>,
}

pub struct Chains {
    /// Chain by chain, each before the one that it supplies.
    pub stations: Vec<StationId>,
    /// For each station, its place among those.
    pub node_of: Vec<usize>,
    pub all: Vec<Chain>,
    /// The stations that a part passes from the first station on, which are those that its card does.
    pub main_way: Vec<StationId>,
    /// The steps after which every buffer holds what it did before them, scrap aside.
    pub round: u64,
}

/// The one buffer that a station's good parts enter. `None` for the way out.
pub fn target(station: &CompiledStation) -> Option<BufferId> {
    station.targets().next()
}

pub fn yield_of<'a>(stations: impl IntoIterator<Item = &'a CompiledStation>) -> f64 {
    stations.into_iter().map(|it| 1.0 - it.scrap).product()
}

/// Whether the elements of a vector can keep in step through a station. They all scrap the same finishes,
/// so which product finishes must make no difference to that.
fn keeps_in_step(model: &Model, station: &CompiledStation) -> bool {
    let is_alike = |it: &CompiledOperation| {
        matches!(it.route.ways[..], [only] if only.to == target(station))
            && it.scrap == station.operations[0].scrap
    };
    let scraps_from_a_mix =
        model.has(Feature::Products) && station.makes > 1 && station.scrap > 0.0;
    station.operations.iter().all(is_alike)
        && !scraps_from_a_mix
        && station.crews().next().is_none()
        && station.machines <= ScrapMask::MOST_MACHINES
}

fn greatest_divisor(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        greatest_divisor(b, a % b)
    }
}

/// The cycles of the station that has most, in the shortest stretch in which each makes a whole number.
fn round(model: &Model) -> Option<u64> {
    let mut cycles = vec![0; model.stations.len()];
    for &at in model.flow_order.iter().rev() {
        let station = &model.stations[at];
        let makes = u64::from(station.makes);
        let buffer = target(station).map(|to| &model.buffers[to]);
        let wanted = buffer.map_or(makes, |it| cycles[it.taker] * u64::from(it.takes));
        let shared = greatest_divisor(wanted, makes);
        if shared < makes {
            cycles.iter_mut().for_each(|it| *it *= makes / shared);
        }
        cycles[at] = wanted / shared;
        if cycles[at] > LONGEST_ROUND
            || (shared < makes && cycles.iter().any(|&it| it > LONGEST_ROUND))
        {
            return None;
        }
    }
    cycles.into_iter().max()
}

impl Chains {
    /// `None` for a line that the recursion cannot run, whatever its buffers.
    pub fn of(model: &Model) -> Option<Self> {
        let (stations, buffers) = (&model.stations, &model.buffers);
        let is_one_way = stations.iter().all(|it| keeps_in_step(model, it))
            && stations.iter().filter(|it| target(it).is_none()).count() == 1
            && buffers
                .values()
                .all(|it| it.senders.len() == usize::from(it.supply == Supply::Routes));
        let on_machines: u64 = buffers
            .values()
            .map(|it| u64::from(it.room_on_machines))
            .sum();
        let is_small = (model.is_series || on_machines <= MOST_PLACES)
            && (model.arrivals.is_none()
                || buffers[stations[0].buffer()].takes <= MOST_ARRIVALS_IN_A_CYCLE)
            && !model.has(Feature::Unlimited);
        if !is_one_way || !is_small || yield_of(stations) < LEAST_YIELD {
            return None;
        }
        let onward = |&at: &StationId| {
            let to = target(&stations[at])?;
            Some(buffers[to].taker).filter(|&taker| stations[taker].buffer() == to)
        };
        let mut own = Self {
            stations: Vec::new(),
            node_of: vec![0; stations.len()],
            all: Vec::new(),
            main_way: std::iter::successors(Some(StationId::at(0)), onward).collect(),
            round: round(model)?,
        };
        own.cut(model);
        (own.stations.iter().enumerate()).for_each(|(node, &station)| own.node_of[station] = node);
        own.follows_parts(model).then_some(own)
    }

    fn cut(&mut self, model: &Model) {
        let (stations, buffers) = (&model.stations, &model.buffers);
        let follows = |station: &CompiledStation| {
            let buffer = &buffers[station.buffer()];
            station.inputs.len() == 1
                && buffer.takes == 1
                && buffer.senders.iter().any(|&it| stations[it].makes == 1)
        };
        let next = |at: &StationId| {
            Some(buffers[target(&stations[*at])?].taker).filter(|&taker| follows(&stations[taker]))
        };
        let mut chain_into = buffers.map(|_, _| None);
        for &first in model
            .flow_order
            .iter()
            .filter(|&&it| !follows(&stations[it]))
        {
            let start = self.stations.len();
            self.stations
                .extend(std::iter::successors(Some(first), next));
            let (last, own) = (
                &stations[self.stations[self.stations.len() - 1]],
                self.all.len(),
            );
            let mut suppliers = Vec::new();
            for &input in &stations[first].inputs {
                if let Some(supplier) = chain_into[input] {
                    let chain: &mut Chain = &mut self.all[supplier];
                    chain.taker = Some((own, buffers[input].takes));
                    suppliers.push(supplier);
                }
            }
            if let Some(to) = target(last) {
                chain_into[to] = Some(own);
            }
            self.all.push(Chain {
                nodes: start..self.stations.len(),
                makes: last.makes,
                suppliers,
                taker: None,
            });
        }
    }

    /// Whether products and cards can be followed along the main way. A card that comes back from scrap passes
    /// others, which is a merge. That is known in time only where cards take no room, and no part overtakes.
    fn follows_parts(&self, model: &Model) -> bool {
        let way = || self.main_way.iter().map(|&it| &model.stations[it]);
        let is_whole = way().any(|it| target(it).is_none());
        let cards_keep_order = model.closed_loop.as_ref().is_none_or(|it| {
            is_whole
                && (yield_of(way()) == 1.0
                    || (it.entry.is_none() && way().all(|it| it.machines == 1)))
        });
        cards_keep_order && (is_whole || !model.has(Feature::Products))
    }

    /// The cards that are left once all but one machine of each station on the loop has a part. The order of
    /// passes needs that many parts under way, and at least one card more.
    pub fn spare_cards(&self, model: &Model, allocation: &Allocation) -> Option<u32> {
        let count = allocation
            .cards
            .or(model.closed_loop.as_ref().map(|it| it.count))?;
        let in_work: u32 = self
            .main_way
            .iter()
            .map(|&it| model.stations[it].machines - 1)
            .sum();
        count.checked_sub(in_work).filter(|&spare| spare > 0)
    }

    /// The pallets that wait in each buffer between two passes. `None` where there are too few or too many: each
    /// buffer but the first must have a place free for the part that comes down the line.
    pub fn waiting(&self, model: &Model, allocation: &Allocation) -> Option<PerBuffer<u32>> {
        let mut waiting = allocation.map(|_, _| 0);
        let Some(closed) = &model.closed_loop else {
            return Some(waiting);
        };
        let mut left = self.spare_cards(model, allocation)?;
        if closed.entry.is_none() {
            return (u64::from(left) <= MOST_PLACES).then_some(waiting);
        }
        for buffer in self.main_way.iter().map(|&it| model.stations[it].buffer()) {
            waiting[buffer] =
                left.min(allocation[buffer] + u32::from(Some(buffer) == closed.entry));
            left -= waiting[buffer];
        }
        (left == 0).then_some(waiting)
    }

    /// For each station on the main way, by how many passes it is behind the first.
    pub fn lags(&self, model: &Model, waiting: &PerBuffer<u32>) -> Vec<Option<usize>> {
        let (mut lags, mut lag) = (vec![None; model.stations.len()], 0);
        for (nth, &station) in self.main_way.iter().enumerate() {
            lag += if nth == 0 {
                0
            } else {
                waiting[model.stations[station].buffer()] as usize
            };
            lags[station] = Some(lag);
        }
        lags
    }

    /// The line's buffers in the order of a run's inputs: each node's own, and then the feeds.
    pub fn buffers(&self, model: &Model) -> impl Iterator<Item = BufferId> {
        let own = self.stations.iter().map(|&it| model.stations[it].buffer());
        own.chain(model.buffers.ids().skip(self.stations.len()))
    }

    /// A buffer's place among those.
    pub fn input_of(&self, buffer: BufferId) -> usize {
        self.node_of
            .get(buffer.position())
            .copied()
            .unwrap_or(buffer.position())
    }

    pub fn can_run(&self, model: &Model, allocation: &Allocation) -> bool {
        allocation.total_places() <= MOST_PLACES && self.waiting(model, allocation).is_some()
    }
}
