//! The product of each part, and when it entered the line.

use std::collections::VecDeque;

use super::lots::Lots;
use super::routing::Destination;
use super::work::MachineId;
use crate::line::{BufferId, PerBuffer};
use crate::model::{Model, ProductId};
use crate::simulate::streams::{Purpose, Streams};

/// A longer queue is in an unlimited buffer. Its newer half is forgotten, and the rest stand for them.
const MOST_REMEMBERED: usize = 1 << 17;

#[derive(Clone, Copy, Debug, Default)]
pub struct Part {
    /// `None` for one that is not started yet, for scrap, and in a feeder.
    pub product: Option<ProductId>,
    /// On the line's clock.
    pub entered: f64,
}

#[derive(Clone, Copy)]
struct Blocked {
    destination: Destination,
    part: Part,
}

#[derive(Clone, Default)]
struct OnMachine {
    /// The parts that its cycle will make. One stands for all, unless each keeps its own product.
    making: Vec<Part>,
    blocked: VecDeque<Blocked>,
}

/// The parts of a line that has products, or whose parts are timed.
pub struct Parts {
    /// `None` on a line of one kind of part, where each counts as the first product.
    lots: Option<Lots>,
    /// Those of the good parts that have left, where they are kept.
    pub lead_times: Option<Vec<f32>>,
    /// Those that no cycle has taken, the oldest first.
    pub queues: PerBuffer<VecDeque<Part>>,
    machines: Vec<OnMachine>,
    /// Arrivals are in the line as they wait for the first station.
    has_arrivals: bool,
}

impl Parts {
    /// `None` for a line with no products.
    pub fn of(model: &Model, streams: &Streams) -> Option<Self> {
        model.mix.is_some().then(|| Self {
            lead_times: None,
            ..Self::timed(model, streams)
        })
    }

    pub fn timed(model: &Model, streams: &Streams) -> Self {
        let seed = streams.seed(model.stations[0].id, Purpose::Lots);
        let machines = model.stations.iter().map(|it| it.machines as usize).sum();
        Self {
            lots: model.mix.as_ref().map(|mix| Lots::new(mix, seed)),
            lead_times: Some(Vec::new()),
            queues: model.buffers.map(|_, _| VecDeque::new()),
            machines: vec![OnMachine::default(); machines],
            has_arrivals: model.arrivals.is_some(),
        }
    }

    pub fn lot_excess(&self) -> Vec<f64> {
        self.lots.as_ref().map(Lots::excess).unwrap_or_default()
    }

    /// A good part has left, after so long in the line.
    #[inline(always)]
    pub fn left(&mut self, lead_time: f64) {
        if let Some(all) = &mut self.lead_times {
            all.push(lead_time as f32);
        }
    }

    #[inline(always)]
    pub fn enter(&mut self, buffer: BufferId, part: Part) {
        let queue = &mut self.queues[buffer];
        if queue.len() >= MOST_REMEMBERED {
            queue.truncate(MOST_REMEMBERED / 2);
        }
        queue.push_back(part);
    }

    /// Puts a part behind so many others.
    pub fn insert(&mut self, buffer: BufferId, behind: usize, part: Part) {
        let queue = &mut self.queues[buffer];
        queue.insert(behind.min(queue.len()), part);
    }

    /// The next part of a buffer in which so many wait, or a new one if none does.
    #[inline(always)]
    pub fn take(&mut self, buffer: BufferId, waiting: usize) -> Part {
        let queue = &mut self.queues[buffer];
        let part = queue.pop_front().unwrap_or_default();
        if waiting > queue.len() + 1 {
            queue.push_back(part);
        }
        part
    }

    /// The first station gives a new part its product.
    #[inline(always)]
    pub fn started(&mut self, part: Part, now: f64) -> Part {
        match part.product {
            Some(_) => part,
            None => Part {
                product: Some(
                    self.lots
                        .as_mut()
                        .map_or(ProductId::at(0), Lots::next_product),
                ),
                entered: if self.has_arrivals { part.entered } else { now },
            },
        }
    }

    /// Another station that is never starved starts a part. On a line with products that is a feeder's, and has none.
    #[inline(always)]
    pub fn started_elsewhere(&self, part: Part, now: f64) -> Part {
        match (part.product, &self.lots) {
            (None, None) => Part {
                product: Some(ProductId::at(0)),
                entered: now,
            },
            _ => part,
        }
    }

    /// Gives a machine the nth part of its cycle.
    #[inline(always)]
    pub fn load(&mut self, machine: MachineId, nth: u32, part: Part, keeps_each: bool) {
        let making = &mut self.machines[machine].making;
        if nth == 0 {
            making.clear();
        }
        match making.first_mut() {
            // What it makes is of the first part's product, and as old as its parts are on average.
            Some(first) if !keeps_each => {
                first.entered += (part.entered - first.entered) / f64::from(nth + 1)
            }
            _ => making.push(part),
        }
    }

    /// The nth part that a machine makes. The first says which product its cycle is for.
    #[inline(always)]
    pub fn made(&self, machine: MachineId, nth: u32) -> Part {
        let making = &self.machines[machine].making;
        making
            .get(nth as usize)
            .or(making.first())
            .copied()
            .unwrap_or_default()
    }

    #[inline(always)]
    pub fn hold(&mut self, machine: MachineId, destination: Destination, part: Part) {
        self.machines[machine]
            .blocked
            .push_back(Blocked { destination, part });
    }

    /// The first of a machine's blocked parts that is bound for this destination.
    #[inline(always)]
    pub fn let_go(&mut self, machine: MachineId, destination: Destination) -> Part {
        let blocked = &mut self.machines[machine].blocked;
        let first = blocked.iter().position(|it| it.destination == destination);
        first
            .and_then(|at| blocked.remove(at))
            .map(|it| it.part)
            .unwrap_or_default()
    }
}
