//! The product of each part, and when it entered the line.
//!
//! A part is one number in each element: that time on the line's clock, with the product in its lowest bits.

use std::array::from_fn;

use super::dial::Dial;
use crate::line::limits;
use crate::simulate::common::Lots;
use crate::simulate::vector::{Vector, WIDTH};

pub const PRODUCT_MASK: u64 = limits::PRODUCTS.most.next_power_of_two() - 1;

/// The parts on the machines of one station.
pub struct OnMachines {
    /// The parts that their cycles will make: the first on each machine, then the second. One stands for all, unless each keeps its own product.
    parts: Box<[Vector]>,
    kept: usize,
    machines: usize,
}

impl OnMachines {
    pub fn new(machines: u32, takes: u32, makes: u32) -> Self {
        let kept = if takes == makes { takes as usize } else { 1 };
        Self {
            parts: vec![Vector::default(); machines as usize * kept].into(),
            kept,
            machines: machines as usize,
        }
    }

    pub fn keeps_each(&self) -> bool {
        self.kept > 1
    }

    /// `machines` has each element's machine in the bits of `mask`.
    #[inline(always)]
    pub fn load(&mut self, machines: Vector, mask: u64, nth: usize, part: Vector) {
        if mask == 0 {
            self.parts[nth] = part;
            return;
        }
        for (number, own) in self.parts[nth * self.machines..][..self.machines]
            .iter_mut()
            .enumerate()
        {
            // The bits that differ are flipped, since a choice between the two would be made a masked store, which is slow.
            *own = own.xor(own.xor(part).and(machines.has_stamp(number, mask)));
        }
    }

    #[inline(always)]
    pub fn made(&self, machines: Vector, mask: u64, nth: usize) -> Vector {
        let (nth, mut part) = (nth.min(self.kept - 1), Vector::default());
        if mask == 0 {
            return self.parts[nth];
        }
        for (number, own) in self.parts[nth * self.machines..][..self.machines]
            .iter()
            .enumerate()
        {
            part = part.or(own.and(machines.has_stamp(number, mask)));
        }
        part
    }
}

#[derive(Clone, Copy, Default)]
pub struct Output {
    pub good: Vector,
    pub lead_times: Vector,
}

/// What one run knows of its products, beside the parts on its machines.
pub struct Products {
    /// For each element.
    pub lots: [Lots; WIDTH],
    /// The part in each place of the history.
    pub waiting: Box<[Vector]>,
    /// For each product.
    pub output: Box<[Output]>,
    pub at_exit: Dial,
}

impl Products {
    pub fn new(
        lots: impl Fn(usize) -> Lots,
        products: usize,
        places: usize,
        at_exit: Dial,
    ) -> Self {
        Self {
            lots: from_fn(lots),
            waiting: vec![Vector::default(); places].into(),
            output: vec![Output::default(); products].into(),
            at_exit,
        }
    }

    /// A new part, which came into the line when its clock read `entered`.
    #[inline(always)]
    pub fn start(&mut self, entered: Vector) -> Vector {
        let products = Vector::from_fn(|element| {
            f64::from_bits(self.lots[element].next_product().position() as u64)
        });
        entered.stamped(products, PRODUCT_MASK)
    }

    #[inline(always)]
    pub fn leave<const HOURS: bool>(&mut self, part: Vector, time: Vector) {
        let lead_time = self.at_exit.reading::<HOURS>(time) - part.unstamped(PRODUCT_MASK);
        for element in 0..WIDTH {
            let own = &mut self.output[part.stamp(element, PRODUCT_MASK)];
            own.good.0[element] += 1.0;
            own.lead_times.0[element] += lead_time.0[element];
        }
    }
}
