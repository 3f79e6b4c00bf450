//! All that chance decides at one station, in one replication.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::operations::Operations;
use super::routing::{Destination, Routing, way_out};
use super::stops::{Cycle, Folding, Stops};
use super::sums::StationSums;
use super::work::{Routine, Work};
use crate::line::{BufferId, Change, Choice};
use crate::model::{CompiledStation, Model, ProductId};
use crate::simulate::streams::{BLOCK, Purpose, Stream, Streams};

pub struct Draws {
    pub times: Stream,
    /// Before this many cycles have begun, none has a failure that is yet to be drawn.
    pub plain_until: u64,
    /// What goes with each cycle's running, unless it has steps.
    pub routine: Routine,
    /// Of the cycles that are not among `times`, and of the repairs that are not in them.
    excess: f64,
    work_due: f64,
    stops: Option<Box<Stops>>,
    /// Where the rules of operations do not hold.
    routing: Routing,
    for_routing: Scalar,
    /// Where scrap goes, and parts that are finished.
    pub out: Destination,
    own_buffer: BufferId,
    operations: Arc<Operations>,
    /// Draws the cycles of its operations.
    for_cycles: Scalar,
}

/// What becomes of a made part.
pub struct Outcome {
    pub destination: Destination,
    pub is_scrap: bool,
    /// The way of a list that it has chosen.
    pub way: Option<usize>,
}

impl Draws {
    pub fn new(
        model: &Model,
        station: &CompiledStation,
        folding: Folding,
        operations: &Arc<Operations>,
        streams: &Streams,
    ) -> Self {
        // A stop runs in its own hours, and frees whoever works the cycle by hand.
        let folding = if model.has_operations {
            Folding::Never
        } else {
            folding
        };
        let stops = Stops::of(station, folding, streams).map(Box::new);
        let is_apart = model.has_operations || stops.as_deref().is_some_and(Stops::draws_failures);
        let out = way_out(model, station);
        let random = |purpose| Scalar::seed_from_u64(streams.seed(station.id, purpose));
        Self {
            times: streams.cycles(station, if is_apart { &[] } else { &station.stops }),
            plain_until: 0,
            routine: operations
                .all
                .first()
                .map_or(Routine::default(), |it| Routine {
                    load: it.load,
                    unload: it.unload,
                    operator: operations.operator,
                }),
            excess: 0.0,
            work_due: 0.0,
            stops,
            routing: Routing::of(&station.route, station.scrap, out),
            for_routing: random(Purpose::Routing),
            out,
            own_buffer: station.buffer(),
            operations: Arc::clone(operations),
            for_cycles: random(Purpose::Cycles),
        }
    }

    /// The nth machine's next cycle. Nearly every one is just its running, beside the [`Routine`]. Any other
    /// is given to the machine as steps, and then there is no time here. A skip has neither.
    #[inline(always)]
    pub fn next_cycle(
        &mut self,
        machine: usize,
        product: Option<ProductId>,
        work: &mut Work,
    ) -> Option<f64> {
        if (self.times.used < self.plain_until) & (work.cycles + 1 < work.next_due) {
            work.cycles += 1;
            self.times.used += 1;
            return Some(self.times.block[(self.times.used - 1) as usize % BLOCK]);
        }
        self.next_with_care(machine, product, work)
    }

    #[inline(never)]
    fn next_with_care(
        &mut self,
        machine: usize,
        product: Option<ProductId>,
        work: &mut Work,
    ) -> Option<f64> {
        if self.operations.all.len() > 1 || self.stops.as_ref().is_some_and(|it| it.looks_at_each())
        {
            return self.next_operation(machine, product, work);
        }
        let passed = self.plain_until.saturating_sub(self.times.used) as usize;
        let taken_back = self.times.ahead()[..passed].iter().sum();
        let running = self.times.next_time();
        let Some(stops) = self.stops.as_deref_mut() else {
            (self.plain_until, work.next_due) =
                (self.times.used + self.times.ahead().len() as u64, u64::MAX);
            work.cycles += 1;
            return Some(running);
        };
        stops.take_back(taken_back);
        let mut alone = None;
        if self.operations.all.is_empty() {
            self.excess += stops.plan(running, work.cycles, &mut work.steps);
            if let [only] = work.steps[..] {
                work.steps.clear();
                alone = Some(only.time);
            }
        } else {
            let cycle = Cycle {
                machine,
                done: work.cycles,
                change: None,
                routine: self.routine,
                running,
            };
            self.excess += cycle.plan(Some(stops), &mut work.steps);
        }
        work.cycles += 1;
        work.next_due = stops.owed.next_due(work.cycles);
        self.plain_until = self.times.used + stops.let_pass(self.times.ahead()) as u64;
        alone
    }

    /// A cycle that depends on its product, or on its machine's past.
    #[inline(always)]
    fn next_operation(
        &mut self,
        machine: usize,
        product: Option<ProductId>,
        work: &mut Work,
    ) -> Option<f64> {
        let operation = &self.operations.all[usize::from(self.operations.place_of(product))];
        let running = operation.cycle.as_ref()?.draw(&mut self.for_cycles);
        let last = std::mem::replace(&mut work.set_for, product);
        let change = last.zip(product).filter(|(from, to)| from != to);
        let cycle = Cycle {
            machine,
            done: work.cycles,
            change: change.map(|(from, to)| Change {
                from: from.position(),
                to: to.position(),
            }),
            routine: Routine {
                load: operation.load,
                unload: operation.unload,
                ..self.routine
            },
            running,
        };
        let repairs = cycle.plan(self.stops.as_deref_mut(), &mut work.steps);
        work.cycles += 1;
        self.excess += running + repairs - operation.usual_time;
        self.work_due += operation.load + operation.running + operation.unload;
        None
    }

    /// Gives a machine the steps of a cycle that has no stop in it.
    #[inline(always)]
    pub fn plan_routine(&self, running: f64, work: &mut Work) {
        let cycle = Cycle {
            machine: 0,
            done: 0,
            change: None,
            routine: self.routine,
            running,
        };
        cycle.plan(None, &mut work.steps);
    }

    /// Puts in what the cycles begun were to take, and by how much their draws have passed that.
    pub fn record(&self, sums: &mut StationSums) {
        let cycles = self.times.used as f64;
        let work = self
            .operations
            .all
            .first()
            .map_or(0.0, |it| it.load + it.running + it.unload);
        sums.excess = self.excess + (self.times.sum() - cycles * sums.usual_time);
        sums.work.work_due = self.work_due + cycles * work;
    }

    /// Scrap is drawn, and then the way. A list goes by the free room of its buffers.
    #[inline(always)]
    pub fn next_way<const OPERATIONS: bool>(
        &mut self,
        product: Option<ProductId>,
        free_room: impl Fn(BufferId) -> u32,
    ) -> Outcome {
        let nth = if OPERATIONS {
            self.operations.place_of(product)
        } else {
            0
        };
        let routing = if OPERATIONS {
            &self.operations.all[usize::from(nth)].routing
        } else {
            &self.routing
        };
        let is_scrap = routing.scrap > 0.0 && self.for_routing.random::<f64>() < routing.scrap;
        let (destination, way) = match &routing.fork {
            _ if is_scrap => (self.out, None),
            None => (routing.onward, None),
            Some(fork) if fork.choice == Choice::Drawn => {
                let drawn: f64 = self.for_routing.random();
                let passed = fork.chances_so_far.iter().filter(|&&it| it <= drawn);
                (fork.ways[passed.count()], None)
            }
            Some(fork) => {
                // Twice the free room, and one for a way that cannot block.
                let appeal = |way: &Destination| match *way {
                    Destination::Buffer(to) => {
                        (2 * free_room(to)).max(u32::from(to == self.own_buffer))
                    }
                    _ => u32::MAX,
                };
                let (mut best, mut most) = (0, 0);
                for (way, appeal) in fork.ways.iter().map(appeal).enumerate() {
                    best = if appeal > most { way } else { best };
                    most = most.max(appeal);
                }
                match most {
                    0 => (Destination::AnyLane(nth), None),
                    _ => (fork.ways[best], Some(best)),
                }
            }
        };
        Outcome {
            destination,
            is_scrap,
            way,
        }
    }

    /// The ways of the list that a part waits for. None for any other destination.
    fn lanes(&self, destination: Destination) -> &[Destination] {
        let Destination::AnyLane(nth) = destination else {
            return &[];
        };
        let own = self.operations.all.get(usize::from(nth));
        let routing = own.map_or(&self.routing, |it| &it.routing);
        routing.fork.as_ref().map_or(&[], |fork| &fork.ways)
    }

    /// The buffers that a part waits for, which is blocked on its way to this destination.
    pub fn awaited(&self, destination: Destination) -> impl Iterator<Item = BufferId> {
        let lanes = self.lanes(destination).iter().copied();
        lanes.chain([destination]).filter_map(Destination::buffer)
    }

    /// The buffer of the nth way of the list that a part waits for.
    pub fn lane(&self, destination: Destination, way: usize) -> Option<BufferId> {
        match *self.lanes(destination).get(way)? {
            Destination::Buffer(to) => Some(to),
            _ => None,
        }
    }
}
