//! One allocation's clocks and sums, and the recursion itself.

use std::ops::Range;
use std::sync::Arc;

use super::arrivals::Arrivals;
use super::block::Block;
use super::chains::{Chains, target};
use super::dial::Dial;
use super::input::{Holding, Input, times_full};
use super::inspector::ScrapMask;
use super::node::Node;
use super::products::{PRODUCT_MASK, Products};
use super::recipes::{Drawn, Recipes};
use super::setups::{Setups, has_memory};
use crate::line::{Allocation, BufferId, Supply};
use crate::model::{Clock, LINE_CLOCK, Model, StationId};
use crate::simulate::common::Lots;
use crate::simulate::streams::{Purpose, Streams, derived_seed};
use crate::simulate::vector::Vector;

/// The arrivals at the first station, whose gaps run in its hours.
pub struct Source {
    pub arrivals: Arrivals,
    at_room: Dial,
    at_arrival: Dial,
}

pub struct Run {
    /// In the order of [`Chains::stations`].
    pub nodes: Vec<Node>,
    /// Each node's own, then the feeds, and then the CONWIP cards.
    pub inputs: Vec<Input>,
    /// The rings of all the inputs, and one place more.
    pub history: Vec<Vector>,
    /// The first station's place among the nodes.
    first: usize,
    pub source: Option<Source>,
    pub products: Option<Box<Products>>,
    /// For each chain, since the start.
    pub passes: Vec<u64>,
}

impl Run {
    /// An empty line, but for the pallets that its first buffer has no room for.
    pub fn new(
        model: &Model,
        chains: &Chains,
        allocation: &Allocation,
        blocks: &[Block],
        clocks: &[Arc<Clock>],
        streams: &Streams,
    ) -> Self {
        let waiting = chains
            .waiting(model, allocation)
            .unwrap_or_else(|| allocation.map(|_, _| 0));
        let dial = |station: StationId| Dial::of(&clocks[model.stations[station].clock.position()]);
        let line_dial = || Dial::of(&clocks[LINE_CLOCK.position()]);
        let mut end = 0;
        let mut ring = |places: u32, waiting: u32, holding| {
            let first = end;
            end += places as usize;
            Input {
                stay: Vector::default(),

                entries: Vector::default(),
                first,
                end,
                next: first + (waiting % places) as usize,
                oldest: first,
                takes: 1,
                holding,
                ride: 0.0,
                at_entry: line_dial(),
                on_ride: Dial::default(),
            }
        };
        let input = |id: BufferId| {
            let buffer = &model.buffers[id];
            let (places, holding) = match buffer.supply {
                Supply::Endless => (0, Holding::Nothing),
                Supply::Pallets => (allocation[id], Holding::Pallets),
                _ => (allocation[id], Holding::Parts),
            };
            Input {
                takes: buffer.takes,
                ride: buffer.ride(places),
                on_ride: dial(buffer.taker),
                ..ring(places + buffer.takes, waiting[id], holding)
            }
        };
        let mut inputs = Vec::from_iter(chains.buffers(model).map(input));
        let (first, first_station) = (chains.node_of[0], StationId::at(0));
        let conwip = chains
            .spare_cards(model, allocation)
            .filter(|_| inputs[first].holding != Holding::Pallets);
        inputs.extend(conwip.map(|cards| ring(cards, cards, Holding::Cards)));
        let cards = model
            .closed_loop
            .as_ref()
            .map(|_| conwip.map_or(first, |_| inputs.len() - 1));
        let mix = model.mix.as_ref().filter(|_| model.has_operations);
        let lags = chains.lags(model, &waiting);
        let recipes = blocks.iter().flat_map(|block| &block.recipes);
        let node = |(&id, recipes): (&StationId, &Option<Arc<_>>)| {
            let (station, lag) = (&model.stations[id], lags[id]);
            let feeds = station.inputs[1..].iter().map(|&it| chains.input_of(it));
            Node {
                lag: lag.unwrap_or(0),
                other_inputs: feeds
                    .chain(cards.filter(|_| conwip.is_some() && id == first_station))
                    .collect(),
                onward: target(station).map(|to| chains.input_of(to)),
                cards: cards.filter(|_| lag.is_some()),
                recipes: recipes.as_ref().map(|it| Box::new(Recipes::new(it))),
                setups: has_memory(station)
                    .then(|| Box::new(Setups::new(station, lag.unwrap_or(0), streams))),
                ..Node::new(model, station, mix.is_some() && lag.is_some(), clocks)
            }
        };
        let seed = streams.seed(first_station, Purpose::Lots);
        Self {
            nodes: chains.stations.iter().zip(recipes).map(node).collect(),
            inputs,
            history: vec![Vector::default(); end + 1],
            first,
            source: model.arrivals.as_ref().map(|gap| Source {
                arrivals: Arrivals::new(gap, streams),
                at_room: dial(first_station),
                at_arrival: dial(first_station),
            }),
            products: mix.map(|mix| {
                let lots = |element| Lots::new(mix, derived_seed(seed, element as u64));
                Box::new(Products::new(lots, mix.lots.len(), end, line_dial()))
            }),
            passes: vec![0; chains.all.len()],
        }
    }

    /// One pass down a chain of any line.
    #[inline(always)]
    pub fn pass_down<const SUMS: bool, const HOURS: bool>(
        &mut self,
        nodes: Range<usize>,
        block: &Block,
        pass: usize,
    ) {
        if nodes.start == self.first {
            self.admit_arrivals::<HOURS>(block, pass);
        }
        for (row, at) in nodes.enumerate() {
            let scrap = if block.have_scrap {
                block.scrap[row * block.stride() + pass]
            } else {
                ScrapMask::default()
            };
            let finish = self.cycle::<SUMS, HOURS>(at, block, row, pass);
            let node = &mut self.nodes[at];
            let mut departure = finish.unstamped(node.mask | node.late);
            if scrap.is_scrap() {
                node.scrapped += 1;
            } else if node.makes_several {
                (node.finish, node.sending) = (finish, Some(scrap));
                return;
            } else {
                departure = self.send::<SUMS, HOURS>(at, finish, 0);
            }
            self.release::<SUMS, HOURS>(at, finish, departure, scrap);
            if scrap.is_scrap() {
                if let Some(cards) = self.nodes[at].cards {
                    self.inputs[cards]
                        .take_back(&mut self.history, &departure.max(Vector::default()));
                }
                return;
            }
        }
    }

    /// Some of the several parts leave that a node has made.
    #[inline(always)]
    pub fn send_several<const SUMS: bool, const HOURS: bool>(
        &mut self,
        at: usize,
        parts: Range<u32>,
        is_last: bool,
    ) {
        let finish = self.nodes[at].finish;
        let mut departure = finish;
        for nth in parts {
            departure = self.send::<SUMS, HOURS>(at, finish, nth as usize);
        }
        if let Some(scrap) = self.nodes[at].sending.take_if(|_| is_last) {
            self.release::<SUMS, HOURS>(at, finish, departure, scrap);
        }
    }

    #[inline(always)]
    fn admit_arrivals<const HOURS: bool>(&mut self, block: &Block, pass: usize) {
        let Some(source) = &mut self.source else {
            return;
        };
        let (input, mut cell) = (&mut self.inputs[self.first], block.arrival_rows() + pass);
        for _ in 0..input.takes {
            let room_at = self.history[input.next];
            let reading = source.arrivals.admit(
                #[inline(always)]
                |row| block.times[cell + row * block.stride()],
                source.at_room.reading::<HOURS>(room_at),
            );
            input.enter(
                &mut self.history,
                source.at_arrival.moment::<HOURS>(reading),
            );
            cell += source.arrivals.rows() * block.stride();
        }
    }

    /// A node starts a cycle. Gives the next finish of any of its machines, with that one's number.
    #[inline(always)]
    fn cycle<const SUMS: bool, const HOURS: bool>(
        &mut self,
        at: usize,
        block: &Block,
        row: usize,
        pass: usize,
    ) -> Vector {
        let (node, history) = (&mut self.nodes[at], &self.history[..]);
        let free = node.release.unstamped(node.mask);
        let mut start = self.inputs[at].ready::<SUMS, HOURS>(history, free);
        for &other in &node.other_inputs {
            start = self.inputs[other].ready::<SUMS, HOURS>(history, start);
        }
        start = node.dials.at_start.opening::<HOURS>(start);
        let input = &mut self.inputs[at];
        let mut part = Vector::default();
        if SUMS {
            node.starved = node.starved
                + (node.dials.at_start.reading_as_open::<HOURS>(start) - node.released);
            if input.holding != Holding::Parts {
                input.entries =
                    input.at_entry.reading::<HOURS>(start) * Vector::splat(input.takes.into());
            }
        }
        if let Some((own, products)) = node.parts.as_mut().zip(self.products.as_deref_mut()) {
            // What a cycle makes is of its first part's product, and as old as its parts are on average.
            let entered = input.entries * Vector::splat(f64::from(input.takes).recip());
            let (mut place, mut sum) = (input.oldest, Vector::default());
            for nth in 0..input.takes as usize {
                let taken = if at == self.first {
                    products.start(entered)
                } else {
                    products.waiting[place]
                };
                part = if nth == 0 { taken } else { part };
                if own.keeps_each() {
                    own.load(node.release, node.mask, nth, taken);
                } else if input.takes > 1 {
                    sum = sum + taken.unstamped(PRODUCT_MASK);
                }
                place = input.after(place);
            }
            if !own.keeps_each() {
                let mean = (sum * Vector::splat(f64::from(input.takes).recip()))
                    .stamped(part, PRODUCT_MASK);
                own.load(
                    node.release,
                    node.mask,
                    0,
                    if input.takes > 1 { mean } else { part },
                );
            }
        }
        let pass = if pass >= node.lag {
            pass - node.lag
        } else {
            pass + block.length - node.lag
        };
        let cell = row * block.stride() + pass;
        let (mut time, running) = match node.recipes.as_deref_mut() {
            None => (block.times[cell], &block.times[cell]),
            Some(recipes) => {
                let drawn = Drawn {
                    times: &block.times[pass..],
                    stride: block.stride(),
                    strikes: &block.strikes[cell],
                };
                (recipes.time::<SUMS>(part, drawn), &recipes.running)
            }
        };
        if let Some(setups) = &mut node.setups
            && let Some(&stopped) = setups.stopped(part, running, &node.release, node.mask)
        {
            time = time + stopped;
        }
        let mut due = node
            .dials
            .at_start
            .end_of::<HOURS>(start, time)
            .stamped(node.release, node.mask);
        if node.late != 0 {
            let is_late = Vector::of_bits(node.late)
                .where_below(free, start)
                .where_below(time, Vector::splat(f64::MIN_POSITIVE));
            due = due.stamped(is_late, node.late);
        }
        node.machines.next_finish(due)
    }

    /// The nth part of a node's finished cycle goes on. Gives the time that it leaves.
    #[inline(always)]
    fn send<const SUMS: bool, const HOURS: bool>(
        &mut self,
        at: usize,
        finish: Vector,
        nth: usize,
    ) -> Vector {
        let node = &mut self.nodes[at];
        let mut departure = finish.unstamped(node.mask | node.late);
        let mut place = 0;
        if let Some(to) = node.onward.or(node.cards) {
            place = self.inputs[to].next;
            let since = departure;
            departure = self.inputs[to].enter(&mut self.history, since);
            if SUMS {
                node.found_full = node.found_full + times_full(since, departure);
            }
        }
        if let Some((own, products)) = node.parts.as_ref().zip(self.products.as_deref_mut()) {
            match node.onward {
                Some(_) => products.waiting[place] = own.made(finish, node.mask, nth),
                None if SUMS => {
                    products.leave::<HOURS>(own.made(finish, node.mask, nth), departure)
                }
                None => {}
            }
        }
        departure
    }

    /// A machine's last part has left, and the parts of a cycle give up their room.
    #[inline(always)]
    fn release<const SUMS: bool, const HOURS: bool>(
        &mut self,
        at: usize,
        finish: Vector,
        departure: Vector,
        scrap: ScrapMask,
    ) {
        let node = &mut self.nodes[at];
        let stamps = node.mask | node.late;
        node.release = node.machines.next_release(
            departure.max(Vector::default()).stamped(finish, node.mask),
            scrap,
        );
        let release = node.release.unstamped(node.mask);
        let mut on_line = release;
        if SUMS {
            node.released = node.dials.at_release.reading::<HOURS>(release);
            node.blocked = node.blocked
                + (node.released
                    - node
                        .dials
                        .at_finish
                        .reading::<HOURS>(finish.unstamped(stamps)));
            on_line = node.dials.line_at_release.reading::<HOURS>(release);
        }
        self.inputs[at].free::<SUMS>(&mut self.history, release, on_line);
        for &other in &node.other_inputs {
            self.inputs[other].free::<SUMS>(&mut self.history, release, on_line);
        }
    }
}
