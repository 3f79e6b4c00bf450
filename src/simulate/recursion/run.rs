//! One allocation's clocks and sums, and the recursion itself.

use std::ops::Range;
use std::sync::Arc;

use super::arrivals::Arrivals;
use super::block::Block;
use super::chains::{Chains, target};
use super::dial::Dial;
use super::exits::Exits;
use super::input::{Holding, Input, times_full};
use super::inspector::ScrapMask;
use super::node::Node;
use super::products::Products;
use super::recipes::{Drawn, Recipes};
use super::setups::{Setups, has_memory};
use crate::line::{Allocation, BufferId, Supply};
use crate::model::{Clock, LINE_CLOCK, Model, StationId};
use crate::simulate::common::Lots;
use crate::simulate::streams::{Purpose, Streams, derived_seed};
use crate::simulate::vector::{Simd, Vector, Wide};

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
    pub exits: Option<Box<Exits>>,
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
            exits: Exits::of(model),
            passes: vec![0; chains.all.len()],
        }
    }

    /// One pass down a chain of any line.
    #[inline(always)]
    pub fn pass_down<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        simd: S,
        nodes: Range<usize>,
        block: &Block,
        pass: usize,
    ) {
        if nodes.start == self.first {
            self.admit_arrivals::<S, HOURS>(simd, block, pass);
        }
        for (row, at) in nodes.enumerate() {
            let scrap = if block.have_scrap {
                block.scrap[row * block.stride() + pass]
            } else {
                ScrapMask::default()
            };
            let finish = self.cycle::<S, SUMS, HOURS>(simd, at, block, row, pass);
            let node = &mut self.nodes[at];
            let mut departure = finish.unstamped(node.stamps);
            if scrap.is_scrap() {
                node.scrapped += 1;
                // The cycles that are in work at the start end just before it.
                departure = departure.max(0.0);
            } else if node.makes_several {
                (node.finish, node.sending) = (finish.stored(), Some(scrap));
                return;
            } else {
                departure = self.send::<S, SUMS, HOURS>(at, finish, 0);
            }
            self.release::<S, SUMS, HOURS>(at, finish, departure, scrap);
            if scrap.is_scrap() {
                if let Some(cards) = self.nodes[at].cards {
                    self.inputs[cards].take_back(&mut self.history, departure);
                }
                return;
            }
        }
    }

    /// Some of the several parts leave that a node has made.
    #[inline(always)]
    pub fn send_several<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        simd: S,
        at: usize,
        parts: Range<u32>,
        is_last: bool,
    ) {
        let finish = self.nodes[at].finish.on(simd);
        let mut departure = finish;
        for nth in parts {
            departure = self.send::<S, SUMS, HOURS>(at, finish, nth as usize);
        }
        if let Some(scrap) = self.nodes[at].sending.take_if(|_| is_last) {
            self.release::<S, SUMS, HOURS>(at, finish, departure, scrap);
        }
    }

    #[inline(always)]
    fn admit_arrivals<S: Simd, const HOURS: bool>(&mut self, simd: S, block: &Block, pass: usize) {
        let Some(source) = &mut self.source else {
            return;
        };
        let (input, mut cell) = (&mut self.inputs[self.first], block.arrival_rows() + pass);
        for _ in 0..input.takes {
            let room_at = source
                .at_room
                .reading::<S, HOURS>(self.history[input.next].on(simd));
            let reading = source.arrivals.admit(
                #[inline(always)]
                |row| &block.times[cell + row * block.stride()],
                room_at,
            );
            input.enter(
                &mut self.history,
                source.at_arrival.moment::<S, HOURS>(reading),
            );
            cell += source.arrivals.rows() * block.stride();
        }
    }

    /// A node starts a cycle. Gives the next finish of any of its machines, with that one's number.
    #[inline(always)]
    fn cycle<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        simd: S,
        at: usize,
        block: &Block,
        row: usize,
        pass: usize,
    ) -> Wide<S> {
        let (node, history) = (&mut self.nodes[at], &self.history[..]);
        let machine = node.release.on(simd);
        let free = machine.unstamped(node.mask);
        let mut start = self.inputs[at].ready::<S, SUMS, HOURS>(history, free);
        for &other in &node.other_inputs {
            start = self.inputs[other].ready::<S, SUMS, HOURS>(history, start);
        }
        start = node.dials.at_start.opening::<S, HOURS>(start);
        let input = &mut self.inputs[at];
        if SUMS {
            let idle_since = if HOURS { node.released.on(simd) } else { free };
            node.starved += node.dials.at_start.reading_as_open::<S, HOURS>(start) - idle_since;
            if input.holding != Holding::Parts {
                input.entries =
                    (input.at_entry.reading::<S, HOURS>(start) * f64::from(input.takes)).stored();
            }
        }
        let mut part = Wide::splat(simd, 0.0);
        if let Some(own) = &mut node.parts
            && let Some(products) = &mut self.products
        {
            part = own.take(products, input, at == self.first, machine, node.mask);
        }
        let pass = if pass >= node.lag {
            pass - node.lag
        } else {
            pass + block.length - node.lag
        };
        let cell = row * block.stride() + pass;
        let (mut time, running) = match node.recipes.as_deref_mut() {
            None => (block.times[cell].on(simd), &block.times[cell]),
            Some(recipes) => {
                let drawn = Drawn {
                    times: &block.times[pass..],
                    stride: block.stride(),
                    strikes: &block.strikes[cell],
                };
                (recipes.time::<S, SUMS>(part, drawn), &recipes.running)
            }
        };
        if let Some(setups) = &mut node.setups
            && let Some(stopped) = setups.stopped(part, running, &node.release, node.mask)
        {
            time = time + stopped;
        }
        let mut due = node
            .dials
            .at_start
            .end_of::<S, HOURS>(start, time)
            .stamped(machine, node.mask);
        if node.stamps != node.mask {
            let late = free.below(start).but(time.above(0.0));
            due = due.stamped(
                late.of(f64::from_bits(node.stamps)),
                node.stamps & !node.mask,
            );
        }
        node.machines.next_finish(due)
    }

    /// The nth part of a node's finished cycle goes on. Gives the time that it leaves.
    #[inline(always)]
    fn send<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        at: usize,
        finish: Wide<S>,
        nth: usize,
    ) -> Wide<S> {
        let node = &mut self.nodes[at];
        let (since, mut place) = (finish.unstamped(node.stamps), 0);
        let mut departure = since;
        if let Some(to) = node.onward.or(node.cards) {
            place = self.inputs[to].next;
            departure = self.inputs[to].enter(&mut self.history, since);
            if SUMS {
                node.found_full += times_full(since, departure);
            }
        }
        if node.onward.is_none()
            && let Some(exits) = &mut self.exits
        {
            exits.pass(since);
        }
        if let Some(own) = &node.parts
            && let Some(products) = &mut self.products
        {
            let part = own.made(finish, node.mask, nth);
            match node.onward {
                Some(_) => products.waiting[place] = part.stored(),
                None if SUMS => products.leave::<S, HOURS>(part, departure),
                None => {}
            }
        }
        departure
    }

    /// A machine's last part has left, and the parts of a cycle give up their room.
    #[inline(always)]
    fn release<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        at: usize,
        finish: Wide<S>,
        departure: Wide<S>,
        scrap: ScrapMask,
    ) {
        let node = &mut self.nodes[at];
        let machine = node
            .machines
            .next_release(departure.stamped(finish, node.mask), scrap);
        node.release = machine.stored();
        let release = machine.unstamped(node.mask);
        let mut on_line = release;
        if SUMS {
            let released = node.dials.at_release.reading::<S, HOURS>(release);
            node.blocked += released
                - node
                    .dials
                    .at_finish
                    .reading::<S, HOURS>(finish.unstamped(node.stamps));
            on_line = node.dials.line_at_release.reading::<S, HOURS>(release);
            if HOURS {
                node.released = released.stored();
            }
        }
        self.inputs[at].free::<S, SUMS>(&mut self.history, release, on_line);
        for &other in &node.other_inputs {
            self.inputs[other].free::<S, SUMS>(&mut self.history, release, on_line);
        }
    }
}
