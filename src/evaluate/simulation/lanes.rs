//! Arithmetic on eight replications at once. It is plain array code, which the compiler turns into
//! whatever vector instructions [`with_best_instructions`] finds. Nothing is fused, so every
//! machine gives the same bits.

use std::array::from_fn;

use multiversion::multiversion;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// One AVX-512 vector of f64.
pub const LANES: usize = 8;
/// The layout of an f64.
const MANTISSA_BITS: u32 = 52;
const EXPONENT_BIAS: f64 = 1023.0;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn map(mut self, each: impl Fn(f64) -> f64) -> Self {
        for lane in 0..LANES {
            self.0[lane] = each(self.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, each: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..LANES {
            self.0[lane] = each(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    /// 1 where this is less than the other, and 0 elsewhere.
    #[inline(always)]
    pub fn below(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { 1.0 } else { 0.0 })
    }

    #[inline(always)]
    pub fn any_below(self, other: Self) -> bool {
        (0..LANES).fold(false, |any, lane| any | (self.0[lane] < other.0[lane]))
    }
}

macro_rules! lane_operator {
    ($trait:ident, $method:ident, $operator:tt) => {
        impl std::ops::$trait for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, |a, b| a $operator b)
            }
        }
    };
}
lane_operator!(Add, add, +);
lane_operator!(Sub, sub, -);
lane_operator!(Mul, mul, *);

/// The natural logarithm of a positive, normal number, to 1e-9 and without a branch.
#[inline(always)]
pub fn ln(value: f64) -> f64 {
    const ONE: u64 = 1_f64.to_bits();
    const ROOT_HALF: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    const TWO_TO_52: f64 = (1_u64 << MANTISSA_BITS) as f64;
    let shifted = value.to_bits().wrapping_add(ONE - ROOT_HALF);
    let exponent = f64::from_bits((shifted >> MANTISSA_BITS) | TWO_TO_52.to_bits())
        - (TWO_TO_52 + EXPONENT_BIAS);
    let mantissa = f64::from_bits((shifted & ((1 << MANTISSA_BITS) - 1)) + ROOT_HALF);
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    // The series of 2 atanh.
    let series =
        2.0 + square * (2.0 / 3.0 + square * (0.4 + square * (2.0 / 7.0 + square * (2.0 / 9.0))));
    exponent * std::f64::consts::LN_2 + ratio * series
}

/// Eight xoshiro256+ generators side by side.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Uniforms([[u64; LANES]; 4]);

impl Uniforms {
    pub fn new(seed: u64) -> Self {
        let mut seeder = SplitMix64::seed_from_u64(seed);
        Self(from_fn(|_| from_fn(|_| seeder.next_u64())))
    }

    /// Strictly between 0 and 1.
    #[inline(always)]
    pub fn draw(&mut self) -> Lanes {
        let [a, b, c, d] = &mut self.0;
        let mut drawn = Lanes::default();
        for lane in 0..LANES {
            let bits = a[lane].wrapping_add(d[lane]);
            drawn.0[lane] = f64::from_bits((bits >> (u64::BITS - MANTISSA_BITS)) | 1_f64.to_bits())
                - (1.0 - f64::EPSILON / 2.0);
            let shifted = b[lane] << 17;
            c[lane] ^= a[lane];
            d[lane] ^= b[lane];
            b[lane] ^= c[lane];
            a[lane] ^= d[lane];
            c[lane] ^= shifted;
            d[lane] = d[lane].rotate_left(45);
        }
        drawn
    }
}

/// Runs a kernel compiled for the widest vectors that this processor has. The closure and all that
/// it calls must be `#[inline(always)]`, or they stay compiled for the oldest.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn with_best_instructions<Kernel: FnOnce()>(kernel: Kernel) {
    kernel();
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_logarithm_agrees_with_the_standard_one() {
        for value in (1..4000).map(|step| 1e-200 * 1.13_f64.powi(step)) {
            assert!((super::ln(value) - value.ln()).abs() < 1e-9, "{value}");
        }
    }
}
