//! Times made ready to be drawn.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::sync::{Arc, Mutex, PoisonError};

use rand::{Rng, RngExt};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::pool::{Pool, TAIL_ODDS};
use crate::line::{Shape, Time};

/// The last bits of a third moment, which differ with the mean by rounding alone.
const ROUNDED_BITS: u32 = 12;

#[derive(Clone)]
pub struct Sampler {
    /// `None` for a fixed time.
    pub(super) pool: Option<Arc<Pool>>,
    pub(super) scale: f64,
}

impl PartialEq for Sampler {
    fn eq(&self, other: &Self) -> bool {
        self.pool.as_ref().map(Arc::as_ptr) == other.pool.as_ref().map(Arc::as_ptr)
            && self.scale == other.scale
    }
}

impl Sampler {
    pub fn with_mean_of_one(self) -> Self {
        Self {
            scale: self.pool.as_ref().map_or(1.0, |pool| pool.mean.recip()),
            ..self
        }
    }

    #[inline(always)]
    pub fn draw(&self, random: &mut Scalar) -> f64 {
        let Some(pool) = &self.pool else {
            return self.scale;
        };
        let bits = random.next_u64();
        self.scale
            * if bits.is_multiple_of(TAIL_ODDS) && pool.has_tail() {
                pool.in_tail(random.random())
            } else {
                pool.list().one(bits)
            }
    }
}

/// What times have in common that differ only in their mean.
#[derive(PartialEq, Eq, Hash)]
struct Form {
    shape: Discriminant<Shape>,
    scv: u64,
    third_moment: u64,
}

/// The pools of one line. Each is built once, and shared by all its stations, replications and
/// allocations.
#[derive(Clone, Default)]
pub struct Samplers(Arc<Mutex<HashMap<Form, Arc<Pool>>>>);

impl Samplers {
    pub fn of(&self, time: &Time) -> Sampler {
        if *time.shape() == Shape::Constant {
            return Sampler {
                pool: None,
                scale: time.mean(),
            };
        }
        let form = Form {
            shape: discriminant(time.shape()),
            scv: time.scv().to_bits(),
            third_moment: (time.moments().m3 / time.mean().powi(3)).to_bits() >> ROUNDED_BITS,
        };
        let mut pools = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let pool = pools.entry(form).or_insert_with(|| Pool::of(time).into());
        Sampler {
            scale: time.mean() / pool.mean,
            pool: Some(Arc::clone(pool)),
        }
    }
}
