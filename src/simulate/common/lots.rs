//! The order in which products are started.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::model::{CompiledMix, ProductId};

/// The draws of up to so many products serve as control variates.
const MOST_CONTROLLED: usize = 16;

/// How far the lots have come.
#[derive(Clone)]
struct Progress {
    product: ProductId,
    /// The parts that this lot has yet to start, and the next lot's place in the sequence.
    left: u32,
    next: usize,
    random: Scalar,
    /// The lots drawn that followed one of their own product.
    repeats: u64,
}

/// Gives each new part its product.
pub struct Lots {
    mix: Arc<CompiledMix>,
    progress: Progress,
    /// For each product, the lots that were drawn.
    drawn: Vec<u64>,
}

impl Progress {
    #[inline(always)]
    fn next_product(&mut self, mix: &CompiledMix, drawn: &mut [u64]) -> ProductId {
        if self.left == 0 {
            if let Some(&product) = mix.sequence.get(self.next) {
                (self.product, self.next) = (
                    product,
                    if self.next + 1 < mix.sequence.len() {
                        self.next + 1
                    } else {
                        0
                    },
                );
            } else {
                let so_far = &mix.chances_so_far;
                let chance = self.random.random::<f64>() * so_far[so_far.len() - 1];
                let product = so_far.partition_point(|&it| it <= chance);
                self.repeats += u64::from(product == self.product.position());
                drawn[product] += 1;
                self.product = ProductId::at(product);
            }
            self.left = mix.lots[self.product];
        }
        self.left -= 1;
        self.product
    }
}

impl Lots {
    pub fn new(mix: &Arc<CompiledMix>, seed: u64) -> Self {
        let random = Scalar::seed_from_u64(seed);
        Self {
            mix: Arc::clone(mix),
            progress: Progress {
                product: ProductId::at(0),
                left: 0,
                next: 0,
                random,
                repeats: 0,
            },
            drawn: vec![0; mix.lots.len()],
        }
    }

    #[inline(always)]
    pub fn next_product(&mut self) -> ProductId {
        self.progress.next_product(&self.mix, &mut self.drawn)
    }

    /// Gives each of many parts its product in turn.
    #[inline(always)]
    pub fn draw_for<Part>(
        &mut self,
        parts: impl Iterator<Item = Part>,
        give: impl Fn(Part, ProductId),
    ) {
        // A copy stays in registers.
        let mut progress = self.progress.clone();
        for part in parts {
            give(part, progress.next_product(&self.mix, &mut self.drawn));
        }
        self.progress = progress;
    }

    /// By how many the lots of each product but one have passed their mean, and then those that followed one of
    /// their own product. There are none for a sequence.
    pub fn excess(&self) -> Vec<f64> {
        if !self.mix.is_drawn || self.drawn.len() > MOST_CONTROLLED {
            return Vec::new();
        }
        let so_far = &self.mix.chances_so_far;
        let chance =
            |it: usize| so_far[it] - it.checked_sub(1).map_or(0.0, |before| so_far[before]);
        let all = self.drawn.iter().sum::<u64>() as f64;
        // Every lot but the latest has had its chance to be followed by its like, and so has the start.
        let chances = (0..self.drawn.len())
            .map(|it| self.drawn[it] as f64 * chance(it))
            .sum::<f64>();
        let usual_repeats = chances - chance(self.progress.product.position()) + chance(0);
        let each = (1..self.drawn.len()).map(|it| self.drawn[it] as f64 - all * chance(it));
        each.chain([self.progress.repeats as f64 - usual_repeats])
            .collect()
    }
}
