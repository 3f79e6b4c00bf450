//! The time of a cycle that depends on its product.

use std::sync::Arc;

use super::products::PRODUCT_MASK;
use crate::model::{CompiledStation, Model};
use crate::simulate::streams::Strike;
use crate::simulate::vector::{Simd, Vector, Wide};

/// Up to so many, trying each product in all elements is quicker than looking up each element's.
const FEW_PRODUCTS: usize = 6;

/// What a station does for one product. Its times are 0 for a skip.
#[derive(Clone, Copy)]
pub struct Recipe {
    /// Of its running.
    pub mean: f64,
    pub handling: f64,
    /// The row of a block that has its running, as a multiple of the mean.
    pub row: usize,
}

/// What a block has drawn for one cycle of a station.
#[derive(Clone, Copy)]
pub struct Drawn<'a> {
    /// From that cycle's place in the first row on, and the step from one row to the next.
    pub times: &'a [Vector],
    pub stride: usize,
    pub strikes: &'a [Strike],
}

/// Whether a station's cycles can be drawn with their repairs in them, before it is known which product each is for.
pub fn is_drawn_whole(model: &Model, station: &CompiledStation) -> bool {
    let own = &station.operations[0];
    let has_recipes = station.operations.len() > 1 || own.load + own.unload > 0.0;
    !(model.has_operations && has_recipes) && station.stops.iter().all(|stop| stop.gap.is_none())
}

pub struct Recipes {
    /// Of the latest cycle, without its handling and its stops.
    pub running: Vector,
    /// The means of the running, and the handling, of all cycles so far.
    pub running_due: Vector,
    pub handling: Vector,
    /// For each product, or one for all.
    all: Arc<[Recipe]>,
    /// Whether they differ in more than their mean.
    is_varied: bool,
}

impl Recipes {
    pub fn new(all: &Arc<[Recipe]>) -> Self {
        Self {
            running: Vector::default(),
            running_due: Vector::default(),
            handling: Vector::default(),
            is_varied: all
                .iter()
                .any(|it| it.row != all[0].row || it.handling > 0.0),
            all: Arc::clone(all),
        }
    }

    /// The time of a cycle, with its handling and its failures.
    #[inline(always)]
    pub fn time<S: Simd, const SUMS: bool>(&mut self, part: Wide<S>, drawn: Drawn) -> Wide<S> {
        let (all, mask) = (
            &*self.all,
            if self.all.len() > 1 { PRODUCT_MASK } else { 0 },
        );
        let mut mean = Wide::splat(part.simd(), all[0].mean);
        if all.len() > FEW_PRODUCTS {
            let part = part.stored();
            mean = Wide::from_fn(
                mean.simd(),
                #[inline(always)]
                |element| all[part.stamp(element, mask)].mean,
            );
        } else {
            for (product, recipe) in all.iter().enumerate().skip(1) {
                mean = part.has_stamp(product, mask).choose(recipe.mean, mean);
            }
        }
        if SUMS {
            self.running_due += mean;
        }
        let mut time = mean * &drawn.times[all[0].row * drawn.stride];
        self.running = time.stored();
        if self.is_varied {
            time = self.varied(&part.stored(), mask, drawn).on(part.simd());
        }
        for strike in drawn.strikes {
            time = time
                + strike
                    .after
                    .on(part.simd())
                    .below(&self.running)
                    .of(&strike.repair);
        }
        time
    }

    #[inline(never)]
    fn varied(&mut self, part: &Vector, mask: u64, drawn: Drawn) -> Vector {
        Vector(std::array::from_fn(|element| {
            let recipe = self.all[part.stamp(element, mask)];
            self.running.0[element] =
                recipe.mean * drawn.times[recipe.row * drawn.stride].0[element];
            self.handling.0[element] += recipe.handling;
            self.running.0[element] + recipe.handling
        }))
    }
}
