//! Parts on the move: into an input, through a cycle, and on to the next.
//!
//! `FULL` is false where the line has no feeds, packs, conveyors or pallets, so that a line pays
//! nothing to look for them.

use rand::RngExt;

use super::parts::{Bound, Doing, Held, NOBODY};
use super::run::Run;
use crate::evaluate::simulation::tally::SAME_INSTANT;
use crate::line::Choice;

impl Run {
    #[inline(always)]
    fn feed_count<const FULL: bool>(&self, station: usize) -> usize {
        if FULL {
            self.nodes[station].feeds.len()
        } else {
            0
        }
    }

    /// A part or an empty pallet takes its place. No cycle starts yet.
    #[inline(always)]
    pub(super) fn enter<const FULL: bool>(&mut self, index: usize, is_empty_pallet: bool) {
        let input = &mut self.inputs[index];
        input.used += 1;
        input.offered += 1;
        if FULL && input.ride > 0.0 {
            input.riding.push_back(self.now + input.ride);
        } else {
            input.ready += 1;
        }
        if !(FULL && is_empty_pallet) {
            input.stays -= self.now;
        }
        if FULL
            && index == 0
            && let Some(stock) = &mut self.pallets
        {
            stock.is_empty.push_back(is_empty_pallet);
            stock.empty += u32::from(is_empty_pallet);
        }
    }

    /// A part that is sent back to its own station neither waits for room nor rides.
    fn keep_place(&mut self, index: usize) {
        let input = &mut self.inputs[index];
        input.used += 1;
        input.offered += 1;
        input.ready += 1;
        input.stays -= self.now;
        if index == 0
            && let Some(stock) = &mut self.pallets
        {
            stock.is_empty.insert(input.ready as usize - 1, false);
        }
    }

    /// Whether a cycle can have its parts from an input. Parts that will be there once they have
    /// ridden get an event, which only an idle machine needs.
    #[inline(always)]
    fn can_take<const FULL: bool>(&mut self, index: usize) -> bool {
        let input = &mut self.inputs[index];
        if input.ready >= input.takes::<FULL>() {
            return true;
        }
        if FULL && input.ride > 0.0 {
            while input.riding.front().is_some_and(|&there| there <= self.now) {
                input.riding.pop_front();
                input.ready += 1;
            }
            let Some(missing) = input.takes::<FULL>().checked_sub(input.ready + 1) else {
                return true;
            };
            if let Some(&there) = input.riding.get(missing as usize) {
                self.calendar.set(self.machines.len() + index, there);
            }
        }
        input.is_endless && input.used + input.takes::<FULL>() <= input.room + input.ready
    }

    #[inline(always)]
    fn take<const FULL: bool>(&mut self, index: usize) {
        let input = &mut self.inputs[index];
        if input.ready >= input.takes::<FULL>() {
            input.ready -= input.takes::<FULL>();
        } else {
            let new = input.takes::<FULL>() - std::mem::take(&mut input.ready);
            input.used += new;
            input.stays -= self.now * f64::from(new);
        }
        if FULL
            && index == 0
            && let Some(stock) = &mut self.pallets
            && stock.is_empty.pop_front() == Some(true)
        {
            stock.empty -= 1;
            input.stays -= self.now;
        }
    }

    #[inline(always)]
    fn can_start<const FULL: bool>(&mut self, station: usize) -> bool {
        if self.nodes[station].longest_idle == NOBODY || !self.can_take::<FULL>(station) {
            return false;
        }
        for feed in 0..self.feed_count::<FULL>(station) {
            if !self.can_take::<FULL>(self.nodes[station].feeds[feed] as usize) {
                return false;
            }
        }
        true
    }

    /// Starts every cycle that has a machine and its parts.
    #[inline(always)]
    pub(super) fn start_cycles<const FULL: bool>(&mut self, station: usize) {
        while self.can_start::<FULL>(station) {
            self.take::<FULL>(station);
            for feed in 0..self.feed_count::<FULL>(station) {
                self.take::<FULL>(self.nodes[station].feeds[feed] as usize);
            }
            let index = self.nodes[station].longest_idle as usize;
            let idle = self.counted_since(self.machines[index].since);
            let node = &mut self.nodes[station];
            let machine = &mut self.machines[index];
            node.longest_idle = machine.next_idle;
            node.starved += idle;
            machine.doing = Doing::Working;
            let mut time = node.times.next_time();
            node.drawn += time;
            node.started += 1;
            machine.cycles += 1;
            if let Some(stops) = &mut node.stops
                && !stops.lets_pass(time, machine.cycles, machine.next_due)
            {
                let plan = stops.plan(time, machine.cycles - 1, &mut self.calls[index]);
                time = plan.first;
                node.drawn += plan.repairs_after_failures;
                machine.next_due = stops.next_due(machine.cycles);
                if !self.calls[index].is_empty() {
                    machine.doing = Doing::WorkingUntilCall;
                }
            }
            self.calendar.set(index, self.now + time);
        }
    }

    /// Scrap is drawn, and then the way.
    #[inline(always)]
    fn draw_way(&mut self, station: usize) -> Bound {
        let node = &mut self.nodes[station];
        if node.scrap > 0.0 && node.dice.random::<f64>() < node.scrap {
            return node.out;
        }
        let bound = match &mut node.fork {
            None => node.onward,
            Some(fork) if fork.choice == Choice::Drawn => {
                let drawn: f64 = node.dice.random();
                fork.ways[fork
                    .chances_so_far
                    .iter()
                    .filter(|&&so_far| so_far <= drawn)
                    .count()]
            }
            Some(fork) => {
                // Twice the free room, and one for a way that cannot block.
                let appeal = |way: &Bound| match *way {
                    Bound::Input(to) => {
                        let input = &self.inputs[to as usize];
                        let free = input.room.saturating_sub(input.used);
                        (2 * free).max(u32::from(to as usize == station))
                    }
                    _ => u32::MAX,
                };
                let mut best = 0;
                let mut most = 0;
                for (way, appeal) in fork.ways.iter().map(appeal).enumerate() {
                    best = if appeal > most { way } else { best };
                    most = most.max(appeal);
                }
                fork.sent[best] += u64::from(most > 0);
                if most > 0 {
                    fork.ways[best]
                } else {
                    Bound::AnyLane
                }
            }
        };
        self.progress += u64::from(self.metered.is_none() && bound == node.out);
        bound
    }

    /// The inputs that a blocked part waits for.
    pub(super) fn awaited(&self, station: usize, bound: Bound) -> impl Iterator<Item = usize> {
        let list = self.nodes[station]
            .fork
            .as_ref()
            .filter(|_| bound == Bound::AnyLane);
        let ways = list.into_iter().flat_map(|fork| fork.ways.iter().copied());
        ways.chain([bound]).filter_map(|way| match way {
            Bound::Input(to) => Some(to as usize),
            Bound::PalletReturn => Some(0),
            Bound::AnyLane | Bound::Out => None,
        })
    }

    /// The lanes of a station's list, without a borrow of the run.
    fn lane(&self, station: usize, way: usize) -> Option<usize> {
        match self.nodes[station].fork.as_ref()?.ways.get(way)? {
            Bound::Input(to) => Some(*to as usize),
            _ => None,
        }
    }

    #[inline(always)]
    fn queue_at(&mut self, input: usize, machine: usize, bound: Bound) {
        let held = &mut self.inputs[input].held;
        let machine = machine as u32;
        match held.back_mut() {
            Some(last) if last.machine == machine && last.bound == bound => last.parts += 1,
            _ => held.push_back(Held {
                machine,
                parts: 1,
                bound,
            }),
        }
    }

    /// Sends one made part on, or has it wait. True if it has left.
    #[inline(always)]
    fn send<const FULL: bool>(&mut self, machine: usize, station: usize) -> bool {
        let bound = self.draw_way(station);
        let to = match bound {
            Bound::Out => return true,
            Bound::Input(to) if to as usize == station => {
                self.keep_place(station);
                return true;
            }
            Bound::Input(to) => to as usize,
            Bound::PalletReturn => 0,
            Bound::AnyLane => {
                let mut way = 0;
                while let Some(lane) = self.lane(station, way) {
                    self.queue_at(lane, machine, bound);
                    way += 1;
                }
                self.machines[machine].bound = bound;
                return false;
            }
        };
        let input = &self.inputs[to];
        if input.used >= input.room && to != station {
            self.queue_at(to, machine, bound);
            self.machines[machine].bound = bound;
            return false;
        }
        let taker = input.station as usize;
        self.enter::<FULL>(to, bound == Bound::PalletReturn);
        self.start_cycles::<FULL>(taker);
        true
    }

    /// A machine's cycle ends. True if it is left blocked.
    #[inline(always)]
    pub(super) fn finish<const FULL: bool>(&mut self, index: usize) -> bool {
        let station = self.machines[index].station as usize;
        self.nodes[station].cycles += 1;
        self.progress += u64::from(self.metered == Some(station));
        let mut holding = 0;
        for _ in 0..if FULL { self.nodes[station].makes } else { 1 } {
            holding += u32::from(!self.send::<FULL>(index, station));
        }
        if holding == 0 {
            self.release::<FULL>(index);
            // A machine that has started again has its new event already.
            if self.machines[index].doing == Doing::Idle {
                self.calendar.clear(index);
            }
            return false;
        }
        self.calendar.clear(index);
        let machine = &mut self.machines[index];
        machine.doing = Doing::Blocked;
        machine.holding = holding;
        machine.since = self.now;
        self.nodes[station].blocked_machines += 1;
        true
    }

    /// Takes one of a machine's parts off the queue of an input.
    #[inline(always)]
    fn withdraw(&mut self, input: usize, machine: usize) {
        let held = &mut self.inputs[input].held;
        if held
            .front()
            .is_some_and(|first| first.machine as usize == machine && first.parts == 1)
        {
            held.pop_front();
            return;
        }
        if let Some(at) = held
            .iter()
            .position(|held| held.machine as usize == machine)
        {
            held[at].parts -= 1;
            if held[at].parts == 0 {
                held.remove(at);
            }
        }
    }

    /// A blocked part enters an input. A machine left empty is listed in `emptied`.
    #[inline(always)]
    pub(super) fn let_in<const FULL: bool>(&mut self, input: usize, index: usize, bound: Bound) {
        let station = self.machines[index].station as usize;
        if bound == Bound::AnyLane {
            let mut way = 0;
            while let Some(lane) = self.lane(station, way) {
                self.withdraw(lane, index);
                if let Some(fork) = self.nodes[station].fork.as_mut().filter(|_| lane == input) {
                    fork.sent[way] += 1;
                }
                way += 1;
            }
        } else {
            self.withdraw(input, index);
        }
        self.enter::<FULL>(input, bound == Bound::PalletReturn);
        let since = self.machines[index].since;
        // Rounding can put a finish just before the one that makes room for it.
        self.inputs[input].found_full += u64::from(since < self.now * SAME_INSTANT);
        self.machines[index].holding -= 1;
        if self.machines[index].holding == 0 {
            self.nodes[station].blocked += self.counted_since(since);
            self.nodes[station].blocked_machines -= 1;
            self.emptied.push(index as u32);
        }
    }

    pub(super) fn load_pallets(&mut self) {
        while let Some(stock) = self.pallets.as_mut().filter(|stock| stock.to_load > 0)
            && self.inputs[0].used < self.inputs[0].room
        {
            stock.to_load -= 1;
            self.enter::<true>(0, true);
        }
    }

    /// A cycle's parts give up their room, to those that have waited longest.
    #[inline(always)]
    fn free_room<const FULL: bool>(&mut self, index: usize) {
        let input = &mut self.inputs[index];
        input.used -= input.takes::<FULL>();
        input.stays += self.now * f64::from(input.takes::<FULL>());
        if FULL && index == 0 && self.pallets.as_ref().is_some_and(|stock| stock.to_load > 0) {
            self.load_pallets();
        }
        while let Some(&Held { machine, bound, .. }) = self.inputs[index].held.front()
            && self.inputs[index].used < self.inputs[index].room
        {
            self.let_in::<FULL>(index, machine as usize, bound);
        }
    }

    /// A machine's last part has left, and the room that this makes passes up the line.
    #[inline(always)]
    pub(super) fn release<const FULL: bool>(&mut self, mut index: usize) {
        loop {
            let machine = &mut self.machines[index];
            let station = machine.station as usize;
            machine.doing = Doing::Idle;
            machine.since = self.now;
            machine.next_idle = NOBODY;
            let node = &mut self.nodes[station];
            if node.longest_idle == NOBODY {
                node.longest_idle = index as u32;
            } else {
                self.machines[node.latest_idle as usize].next_idle = index as u32;
            }
            node.latest_idle = index as u32;
            self.free_room::<FULL>(station);
            for feed in 0..self.feed_count::<FULL>(station) {
                self.free_room::<FULL>(self.nodes[station].feeds[feed] as usize);
            }
            self.start_cycles::<FULL>(station);
            match self.emptied.pop() {
                Some(next) => index = next as usize,
                None => return,
            }
        }
    }
}
