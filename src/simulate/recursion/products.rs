//! The product of each part, and when it entered the line.
//!
//! A part is one number in each element: that time on the line's clock, with the product in its lowest bits.

use std::array::from_fn;

use super::dial::Dial;
use super::input::Input;
use crate::line::limits;
use crate::simulate::common::Lots;
use crate::simulate::vector::{Simd, Vector, WIDTH, Wide};

pub const PRODUCT_MASK: u64 = limits::PRODUCTS.most.next_power_of_two() - 1;

/// Parts whose products are drawn at once.
const AHEAD: usize = 32;

/// The parts on the machines of one station.
pub struct OnMachines {
    /// The parts that their cycles will make: the first on each machine, then the second.
    /// One stands for all, unless each keeps its own product.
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

    /// A cycle takes its parts, which at the first station are new. Gives the first, whose product the cycle is for.
    #[inline(always)]
    pub fn take<S: Simd>(
        &mut self,
        products: &mut Products,
        input: &Input,
        are_new: bool,
        machines: Wide<S>,
        mask: u64,
    ) -> Wide<S> {
        let simd = machines.simd();
        if input.takes == 1 {
            let part = if are_new {
                products.start(input.entries.on(simd))
            } else {
                products.waiting[input.oldest].on(simd)
            };
            self.load(machines, mask, 0, part);
            return part;
        }
        let (share, zero) = (f64::from(input.takes).recip(), Wide::splat(simd, 0.0));
        let (mut place, mut first, mut entered) = (input.oldest, zero, zero);
        for nth in 0..input.takes as usize {
            let part = if are_new {
                products.start(input.entries.on(simd) * share)
            } else {
                products.waiting[place].on(simd)
            };
            (place, first, entered) = (
                input.after(place),
                if nth == 0 { part } else { first },
                entered + part.unstamped(PRODUCT_MASK),
            );
            // Unless each keeps its own, what the cycle makes is of the first's product, and as old as they are on average.
            let made = if self.kept > 1 {
                part
            } else {
                (entered * share).stamped(first, PRODUCT_MASK)
            };
            self.load(machines, mask, nth.min(self.kept - 1), made);
        }
        first
    }

    /// `machines` has each element's machine in the bits of `mask`.
    #[inline(always)]
    fn load<S: Simd>(&mut self, machines: Wide<S>, mask: u64, nth: usize, part: Wide<S>) {
        if mask == 0 {
            self.parts[nth] = part.stored();
            return;
        }
        for (number, own) in self.parts[nth * self.machines..][..self.machines]
            .iter_mut()
            .enumerate()
        {
            // A choice between the two would be made a masked store, which is slow on some processors.
            let others = machines.has_stamp(number, mask).choose(0.0, &*own);
            *own = others
                .max(machines.has_stamp(number, mask).of(part))
                .stored();
        }
    }

    #[inline(always)]
    pub fn made<S: Simd>(&self, machines: Wide<S>, mask: u64, nth: usize) -> Wide<S> {
        let parts = &self.parts[nth.min(self.kept - 1) * self.machines..][..self.machines];
        let mut part = parts[0].on(machines.simd());
        for (number, own) in parts.iter().enumerate().skip(1) {
            part = machines.has_stamp(number, mask).choose(own, part);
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
    /// The products of the next parts to start, and how many of those have.
    ahead: [Vector; AHEAD],
    started: usize,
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
            ahead: [Vector::default(); AHEAD],
            started: AHEAD,
            waiting: vec![Vector::default(); places].into(),
            output: vec![Output::default(); products].into(),
            at_exit,
        }
    }

    #[inline(never)]
    fn draw_ahead(&mut self) {
        for (element, lots) in self.lots.iter_mut().enumerate() {
            lots.draw_for(self.ahead.iter_mut(), |part, product| {
                part.0[element] = f64::from_bits(product.position() as u64)
            });
        }
        self.started = 0;
    }

    /// A new part, which came into the line when its clock read `entered`.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, entered: Wide<S>) -> Wide<S> {
        if self.started == AHEAD {
            self.draw_ahead();
        }
        self.started += 1;
        entered.stamped(&self.ahead[self.started - 1], PRODUCT_MASK)
    }

    #[inline(always)]
    pub fn leave<S: Simd, const HOURS: bool>(&mut self, part: Wide<S>, time: Wide<S>) {
        let lead_time = self.at_exit.reading::<S, HOURS>(time) - part.unstamped(PRODUCT_MASK);
        if self.output.len() > WIDTH {
            return self.leave_one_by_one(&part.stored(), &lead_time.stored());
        }
        for (product, own) in self.output.iter_mut().enumerate() {
            own.good += part.has_stamp(product, PRODUCT_MASK).of(1.0);
            own.lead_times += part.has_stamp(product, PRODUCT_MASK).of(lead_time);
        }
    }

    #[inline(never)]
    fn leave_one_by_one(&mut self, part: &Vector, lead_time: &Vector) {
        for element in 0..WIDTH {
            let own = &mut self.output[part.stamp(element, PRODUCT_MASK)];
            own.good.0[element] += 1.0;
            own.lead_times.0[element] += lead_time.0[element];
        }
    }
}
