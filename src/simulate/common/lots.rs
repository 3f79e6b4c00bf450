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
    /// The parts that this lot has yet to start, and the lots begun.
    left: u32,
    begun: usize,
    random: Scalar,
    /// For each product but the last, how many more of its lots were drawn than is usual. Then the same for
    /// lots that followed one of their own product. Empty for a sequence.
    pub excess: Vec<f64>,
}

impl Lots {
    pub fn new(mix: &Arc<CompiledMix>, seed: u64) -> Self {
        let is_controlled = mix.is_drawn && mix.lots.len() <= MOST_CONTROLLED;
        Self {
            excess: vec![0.0; if is_controlled { mix.lots.len() } else { 0 }],
            mix: Arc::clone(mix),
            product: ProductId::at(0),
            left: 0,
            begun: 0,
            random: Scalar::seed_from_u64(seed),
        }
    }

    fn draw(&mut self) -> ProductId {
        let so_far = &self.mix.chances_so_far;
        let drawn = self.random.random::<f64>() * so_far[so_far.len() - 1];
        let product = so_far.partition_point(|&it| it <= drawn);
        let chance =
            |it: usize| so_far[it] - it.checked_sub(1).map_or(0.0, |before| so_far[before]);
        if let Some((repeats, each)) = self.excess.split_last_mut() {
            let surprise = |it: usize| f64::from(u8::from(it == product)) - chance(it);
            each.iter_mut()
                .enumerate()
                .for_each(|(it, excess)| *excess += surprise(it));
            *repeats += surprise(self.product.position());
        }
        ProductId::at(product)
    }

    #[inline(always)]
    pub fn next_product(&mut self) -> ProductId {
        if self.left == 0 {
            self.product = match self.begun.checked_rem(self.mix.sequence.len()) {
                Some(nth) => self.mix.sequence[nth],
                None => self.draw(),
            };
            (self.left, self.begun) = (self.mix.lots[self.product], self.begun + 1);
        }
        self.left -= 1;
        self.product
    }
}
