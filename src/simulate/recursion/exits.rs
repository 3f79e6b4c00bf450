//! A turnstile for each element of a vector. All pass the same count of parts, so only the ends of periods differ.

use fearless_simd::Simd;

use crate::model::Model;
use crate::simulate::common::Turnstile;
use crate::simulate::vector::{Places, Vector, WIDTH, Wide};

pub struct Exits {
    pub turnstiles: Vec<Turnstile>,
    /// The good parts since the start, and those of them that each turnstile has been told of.
    passed: u64,
    told: [u64; WIDTH],
    period_ends: Vector,
}

impl Exits {
    /// `None` unless the model is to count periods.
    pub fn of(model: &Model) -> Option<Box<Self>> {
        Some(Box::new(Self {
            turnstiles: vec![Turnstile::of(model)?; WIDTH],
            passed: 0,
            told: [0; WIDTH],
            period_ends: Vector::splat(f64::NEG_INFINITY),
        }))
    }

    pub fn forget(&mut self) {
        self.turnstiles.iter_mut().for_each(Turnstile::forget);
        self.period_ends = Vector::splat(f64::NEG_INFINITY);
    }

    /// One good part leaves in each element.
    #[inline(always)]
    pub fn pass<S: Simd>(&mut self, departure: Wide<S>) {
        let ended = departure.above(&self.period_ends);
        if ended.any() {
            self.turn(ended.each(), departure.stored());
        }
        self.passed += 1;
    }

    #[cold]
    fn turn(&mut self, elements: Places, departure: Vector) {
        for element in elements {
            let own = &mut self.turnstiles[element];
            own.add((self.passed - self.told[element]) as u32);
            own.pass(departure.0[element]);
            (self.told[element], self.period_ends.0[element]) = (self.passed + 1, own.until);
        }
    }
}
