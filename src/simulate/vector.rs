//! Arithmetic on eight replications at once.
//!
//! A [`Vector`] is how they are kept, and a [`Wide`] how they are worked on. Code that uses the second is generic
//! over the instruction set, and is run by [`with_best_instructions`]. It must be `#[inline(always)]` throughout, or
//! it stays compiled for the oldest set. Nothing is fused, so every processor gives the same bits.

use std::ops::{Add, AddAssign, Mul, Sub};

pub use fearless_simd::Simd;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8, mask64x8, u64x8};

/// One AVX-512 vector of f64.
pub const WIDTH: usize = 8;

/// The later of two times, in one instruction. `f64::max` takes several, to look for what is no number.
#[inline(always)]
pub fn later(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

#[inline(always)]
pub fn earlier(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Vector(pub [f64; WIDTH]);

impl Vector {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    pub fn on<S: Simd>(&self, simd: S) -> Wide<S> {
        Wide(f64x8::load_array_ref(simd, &self.0))
    }

    /// The number that stands in the bits of `mask`, in one element.
    #[inline(always)]
    pub fn stamp(&self, element: usize, mask: u64) -> usize {
        (self.0[element].to_bits() & mask) as usize
    }
}

impl<S: Simd> AddAssign<Wide<S>> for Vector {
    #[inline(always)]
    fn add_assign(&mut self, more: Wide<S>) {
        *self = (more + &*self).stored();
    }
}

/// A vector in the processor's registers.
#[derive(Clone, Copy)]
pub struct Wide<S: Simd>(f64x8<S>);

/// Some elements of a vector.
#[derive(Clone, Copy)]
pub struct Elements<S: Simd>(mask64x8<S>);

/// A vector, or one number for every element.
pub trait Operand<S: Simd> {
    fn wide(self, simd: S) -> f64x8<S>;
}

impl<S: Simd> Operand<S> for Wide<S> {
    #[inline(always)]
    fn wide(self, _: S) -> f64x8<S> {
        self.0
    }
}

impl<S: Simd> Operand<S> for &Vector {
    #[inline(always)]
    fn wide(self, simd: S) -> f64x8<S> {
        self.on(simd).0
    }
}

impl<S: Simd> Operand<S> for f64 {
    #[inline(always)]
    fn wide(self, simd: S) -> f64x8<S> {
        f64x8::splat(simd, self)
    }
}

impl<S: Simd> Wide<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(value.wide(simd))
    }

    #[inline(always)]
    pub fn from_fn(simd: S, each: impl FnMut(usize) -> f64) -> Self {
        Self(f64x8::from_fn(simd, each))
    }

    #[inline(always)]
    pub fn widened(simd: S, values: &[f32]) -> Self {
        let (low, high) = f32x8::from_slice(simd, values).widen();
        Self(low.combine(high))
    }

    #[inline(always)]
    pub fn narrowed(self) -> [f32; WIDTH] {
        let (low, high) = self.0.split();
        low.narrow(high).to_array()
    }

    #[inline(always)]
    pub fn stored(self) -> Vector {
        Vector(self.0.to_array())
    }

    #[inline(always)]
    pub fn simd(self) -> S {
        self.0.simd
    }

    #[inline(always)]
    pub fn max(self, other: impl Operand<S>) -> Self {
        Self(self.0.max(other.wide(self.simd())))
    }

    #[inline(always)]
    pub fn min(self, other: impl Operand<S>) -> Self {
        Self(self.0.min(other.wide(self.simd())))
    }

    #[inline(always)]
    pub fn below(self, other: impl Operand<S>) -> Elements<S> {
        Elements(self.0.simd_lt(other.wide(self.simd())))
    }

    #[inline(always)]
    pub fn above(self, other: impl Operand<S>) -> Elements<S> {
        Elements(self.0.simd_gt(other.wide(self.simd())))
    }

    #[inline(always)]
    fn bits(self) -> u64x8<S> {
        self.0.to_bits()
    }

    /// With the bits of `mask` taken from another vector.
    #[inline(always)]
    pub fn stamped(self, from: impl Operand<S>, mask: u64) -> Self {
        let from = from.wide(self.simd()).to_bits();
        Self(f64x8::from_bits(
            self.bits() ^ ((self.bits() ^ from) & mask),
        ))
    }

    #[inline(always)]
    pub fn unstamped(self, mask: u64) -> Self {
        Self(f64x8::from_bits(self.bits() & !mask))
    }

    /// The elements that have the same bits of `mask` as another vector has.
    #[inline(always)]
    pub fn stamped_as(self, other: impl Operand<S>, mask: u64) -> Elements<S> {
        Elements(((self.bits() ^ other.wide(self.simd()).to_bits()) & mask).simd_eq(0))
    }

    /// The elements that have this number in the bits of `mask`.
    #[inline(always)]
    pub fn has_stamp(self, number: usize, mask: u64) -> Elements<S> {
        Elements((self.bits() & mask).simd_eq(number as u64))
    }
}

impl<S: Simd> Elements<S> {
    #[inline(always)]
    pub fn none(simd: S) -> Self {
        Self(mask64x8::splat(simd, false))
    }

    /// A value in these elements, and 0 in the others.
    #[inline(always)]
    pub fn of(self, value: impl Operand<S>) -> Wide<S> {
        let bits = self.0.to_vector();
        Wide(f64x8::from_bits(
            bits.cast_unsigned() & value.wide(bits.simd).to_bits(),
        ))
    }

    #[inline(always)]
    pub fn choose(self, value: impl Operand<S>, otherwise: impl Operand<S>) -> Wide<S> {
        let simd = self.0.to_vector().simd;
        Wide(self.0.select(value.wide(simd), otherwise.wide(simd)))
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    pub fn but(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.any_true()
    }

    /// Their places.
    #[inline(always)]
    pub fn each(self) -> Places {
        Places(self.0.to_bitmask())
    }
}

/// A bit for each of some elements.
#[derive(Clone, Copy)]
pub struct Places(u64);

impl Iterator for Places {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let place = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % WIDTH);
        self.0 &= self.0.wrapping_sub(1);
        place
    }
}

macro_rules! wide_operator {
    ($trait:ident, $method:ident, $operator:tt) => {
        impl<S: Simd, Other: Operand<S>> $trait<Other> for Wide<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self(self.0 $operator other.wide(self.simd()))
            }
        }
    };
}
wide_operator!(Add, add, +);
wide_operator!(Sub, sub, -);
wide_operator!(Mul, mul, *);

/// Runs code that is generic over the instruction set, with the widest vectors that this processor has. Each set
/// is a copy of that code, so the ones between the oldest and AVX2 are left out.
macro_rules! with_best_instructions {
    ($simd:ident => $kernel:expr) => {{
        use fearless_simd::Level;
#[cfg(target_arch = "x86_64")] { use fearless_simd::Simd;
            let level = Level::new();
            if let Some($simd) = level.as_avx512() {
                $simd.vectorize(#[inline(always)] || $kernel)
            } else if let Some($simd) = level.as_avx2() {
                $simd.vectorize(#[inline(always)] || $kernel)
            } else if let Some($simd) = level.as_sse2() {
                $simd.vectorize(#[inline(always)] || $kernel)
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(Level::new(), $simd => $kernel)
    }};
}
pub(crate) use with_best_instructions;
