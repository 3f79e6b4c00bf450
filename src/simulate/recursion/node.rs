//! One station of one run.

use std::sync::Arc;

use super::dial::Dial;
use super::inspector::ScrapMask;
use super::machines::Machines;
use super::products::OnMachines;
use super::recipes::Recipes;
use super::setups::{Setups, has_memory};
use crate::model::{Clock, CompiledStation, LINE_CLOCK, Model};
use crate::simulate::vector::Vector;

/// A station's clocks, with a dial for each kind of moment that they are read at.
#[derive(Default)]
pub struct Dials {
    pub at_start: Dial,
    pub at_finish: Dial,
    pub at_release: Dial,
    pub line_at_release: Dial,
}

pub struct Node {
    /// When a machine last came free, with its number, and what the station's clock then read.
    pub release: Vector,
    pub released: Vector,
    /// When the latest cycle finished, while the several parts that it made are leaving.
    pub finish: Vector,

    pub blocked: Vector,
    pub starved: Vector,
    /// Its parts that found no room.
    pub found_full: Vector,
    pub machines: Machines,
    /// Its cycles that gave no part.
    pub scrapped: u64,
    /// The latest cycle's, while its parts are leaving.
    pub sending: Option<ScrapMask>,
    /// The bits of a time that number its machines. There are none where nothing tells them apart.
    pub mask: u64,
    /// The same and, if it has skips, the bit above. That is set for a part which is skipped as it comes, and so ends
    /// after all that end at that instant.
    pub stamps: u64,
    /// By how many passes it is behind the first station, since parts wait on pallets before it.
    pub lag: usize,
    /// Among the run's inputs: those beside its own, which has the same place as it does, and where its parts go.
    pub other_inputs: Box<[usize]>,
    pub onward: Option<usize>,
    /// Where the cards go of the parts that leave the line here.
    pub cards: Option<usize>,
    pub makes_several: bool,
    pub recipes: Option<Box<Recipes>>,
    pub setups: Option<Box<Setups>>,
    pub parts: Option<OnMachines>,
    pub dials: Dials,
}

impl Node {
    /// `has_products` says that its parts have them.
    pub fn new(
        model: &Model,
        station: &CompiledStation,
        has_products: bool,
        clocks: &[Arc<Clock>],
    ) -> Self {
        let count = u64::from(station.machines);
        let mask = if has_products || has_memory(station) {
            count.next_power_of_two() - 1
        } else {
            0
        };
        // The lowest number ends first at a tie. Under the rules of operations that machine starts last.
        let number = |nth: u32| {
            if model.has_operations {
                count - 1 - u64::from(nth)
            } else {
                nth.into()
            }
        };
        let has_skips = station.operations.iter().any(|it| it.cycle.is_none());
        let dial = || Dial::of(&clocks[station.clock.position()]);
        let takes = model.buffers[station.buffer()].takes;
        Self {
            release: Vector::splat(f64::from_bits(number(0) & mask)),
            released: Vector::default(),
            finish: Vector::default(),

            blocked: Vector::default(),
            starved: Vector::default(),
            found_full: Vector::default(),
            machines: Machines::new((1..station.machines).map(number), mask),
            scrapped: 0,
            sending: None,
            mask,
            stamps: if has_skips && mask > 0 {
                2 * mask + 1
            } else {
                mask
            },
            lag: 0,
            other_inputs: Box::default(),
            onward: None,
            cards: None,
            makes_several: station.makes > 1,
            recipes: None,
            setups: None,
            parts: has_products.then(|| OnMachines::new(station.machines, takes, station.makes)),
            dials: Dials {
                at_start: dial(),
                at_finish: dial(),
                at_release: dial(),
                line_at_release: Dial::of(&clocks[LINE_CLOCK.position()]),
            },
        }
    }
}
