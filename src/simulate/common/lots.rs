//! The order in which products are started.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::model::{CompiledMix, ProductId};

/// The draws of up to so many products serve as control variates.
const MOST_CONTROLLED: usize = 16;

/// Gives each new part its product.
pub struct Lots {
    mix: Arc<CompiledMix>,
    product: ProductId,
    /// The parts that this lot has yet to start, and the next lot's place in the sequence.
    left: u32,
    next: usize,
    random: Scalar,
    /// For each product, the lots that were drawn. Then how many more followed one of their own product than is usual.
    drawn: Vec<u64>,
    repeats: f64,
}

impl Lots {
    pub fn new(mix: &Arc<CompiledMix>, seed: u64) -> Self {
        Self {
            drawn: vec![0; mix.lots.len()],
            repeats: 0.0,
            mix: Arc::clone(mix),
            product: ProductId::at(0),
            left: 0,
            next: 0,
            random: Scalar::seed_from_u64(seed),
        }
    }

    fn chance_of(&self, product: usize) -> f64 {
        let so_far = &self.mix.chances_so_far;
        so_far[product] - product.checked_sub(1).map_or(0.0, |before| so_far[before])
    }

    #[inline(always)]
    fn draw(&mut self) -> ProductId {
        let so_far = &self.mix.chances_so_far;
        let drawn = self.random.random::<f64>() * so_far[so_far.len() - 1];
        let product = so_far.partition_point(|&it| it <= drawn);
        let last = self.product.position();
        self.repeats += f64::from(u8::from(product == last)) - self.chance_of(last);
        self.drawn[product] += 1;
        ProductId::at(product)
    }

    /// Sums over the lots drawn so far, each of which is 0 on average. There are none for a sequence.
    pub fn excess(&self) -> Vec<f64> {
        if !self.mix.is_drawn || self.drawn.len() > MOST_CONTROLLED {
            return Vec::new();
        }
        let all = self.drawn.iter().sum::<u64>() as f64;
        let each = (1..self.drawn.len()).map(|it| self.drawn[it] as f64 - all * self.chance_of(it));
        each.chain([self.repeats]).collect()
    }

    #[inline(never)]
    fn begin_lot(&mut self) {
        self.product = match self.mix.sequence.get(self.next) {
            Some(&product) => product,
            None => self.draw(),
        };
        self.next = if self.next + 1 < self.mix.sequence.len() {
            self.next + 1
        } else {
            0
        };
        self.left = self.mix.lots[self.product];
    }

    #[inline(always)]
    pub fn next_product(&mut self) -> ProductId {
        if self.left == 0 {
            self.begin_lot();
        }
        self.left -= 1;
        self.product
    }
}
