//! The stops that depend on a machine's past, which is different in each element.

use std::array::from_fn;

use super::products::PRODUCT_MASK;
use crate::line::Change;
use crate::model::CompiledStation;
use crate::simulate::common::OwedStops;
use crate::simulate::streams::{Purpose, Streams, derived_seed};
use crate::simulate::vector::{Elements, Places, Simd, Vector, WIDTH, Wide};

/// Counts up to this are exact as an `f64`, and no run reaches it.
const NEVER: u64 = 1 << 50;

/// One machine.
#[derive(Clone, Copy)]
struct Setup {
    /// The cycles that it can begin before the one that is next due to be looked at.
    cycles_left: Vector,
    /// The product of its last cycle, in the bits of a part that have that.
    product: Vector,
    /// Counted from 1.
    next_due: [u64; WIDTH],
}

pub struct Setups {
    /// The time of the stops of the latest cycle that had any.
    stopped: Vector,
    /// For each stop, the time of all that cycles have owed.
    pub owed: Box<[Vector]>,
    machines: Box<[Setup]>,
    stops: [OwedStops; WIDTH],
    /// The bits of a part whose change is a changeover. There are none where the station has no such stop.
    changes: u64,
    has_countdowns: bool,
    /// The parts that wait on pallets at the start. They are not counted, so that every station counts from the same part.
    uncounted: usize,
}

/// Whether it matters which of a station's machines has a cycle.
pub fn has_memory(station: &CompiledStation) -> bool {
    station
        .stops
        .iter()
        .any(|stop| stop.trigger.mtbf().is_none() || stop.gap.is_some())
}

impl Setups {
    pub fn new(station: &CompiledStation, uncounted: usize, streams: &Streams) -> Self {
        let seed = streams.seed(station.id, Purpose::Stops);
        let stops: [_; WIDTH] = from_fn(|element| {
            OwedStops::of(
                station,
                streams.samplers,
                derived_seed(seed, element as u64),
            )
        });
        let setup = Setup {
            cycles_left: Vector::default(),
            product: Vector::default(),
            next_due: [1; WIDTH],
        };
        Self {
            stopped: Vector::default(),

            owed: vec![Vector::default(); station.stops.len()].into(),
            machines: vec![setup; station.machines as usize].into(),
            changes: if stops[0].has_changeovers() {
                PRODUCT_MASK
            } else {
                0
            },
            has_countdowns: !stops[0].countdowns.is_empty(),
            stops,
            uncounted,
        }
    }

    /// The time of the stops in a cycle that has so much `running`, which is none for a skip. `machines` has each
    /// element's machine in the bits of `mask`.
    #[inline(always)]
    pub fn stopped<S: Simd>(
        &mut self,
        part: Wide<S>,
        running: &Vector,
        machines: &Vector,
        mask: u64,
    ) -> Option<&Vector> {
        if self.uncounted > 0 {
            self.uncounted -= 1;
            return None;
        }
        let simd = part.simd();
        let (worked, mut owing) = (running.on(simd).above(0.0), Elements::none(simd));
        for (number, setup) in self.machines.iter_mut().enumerate() {
            let own = machines.on(simd).has_stamp(number, mask).and(worked);
            let left = setup.cycles_left.on(simd) - own.of(1.0);
            setup.cycles_left = left.stored();
            owing = owing
                .or(left.below(0.0))
                .or(own.but(part.stamped_as(&setup.product, self.changes)));
        }
        if !(owing.any() | self.has_countdowns) {
            return None;
        }
        self.stopped = Vector::default();
        self.add_owed(owing.each(), &part.stored(), machines, mask);
        if self.has_countdowns {
            self.count_down(running, machines, mask);
        }
        Some(&self.stopped)
    }

    #[inline(never)]
    fn add_owed(&mut self, owing: Places, part: &Vector, machines: &Vector, mask: u64) {
        for element in owing {
            let (stops, setup) = (
                &mut self.stops[element],
                &mut self.machines[machines.stamp(element, mask)],
            );
            let (from, to) = (
                setup.product.stamp(element, self.changes),
                part.stamp(element, self.changes),
            );
            let cycles = setup.next_due[element] - (setup.cycles_left.0[element] + 1.0) as u64;
            let change = (from != to && cycles > 1).then_some(Change { from, to });
            stops.draw(cycles - 1, change, |stop, length| {
                self.owed[stop].0[element] += length;
                self.stopped.0[element] += length;
            });
            setup.next_due[element] = stops.next_due(cycles).min(NEVER);
            setup.cycles_left.0[element] = (setup.next_due[element] - cycles - 1) as f64;
            setup.product.0[element] = part.0[element];
        }
    }

    #[inline(never)]
    fn count_down(&mut self, running: &Vector, machines: &Vector, mask: u64) {
        for (element, stops) in self.stops.iter_mut().enumerate() {
            let machine = machines.stamp(element, mask);
            for countdown in &mut stops.countdowns {
                countdown.left[machine] -= running.0[element];
                while countdown.left[machine] < 0.0 {
                    self.stopped.0[element] += countdown.strike(machine).1;
                }
            }
        }
    }
}
