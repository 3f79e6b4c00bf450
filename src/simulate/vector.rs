//! Arithmetic on eight replications at once. It is plain array code, which the compiler turns into
//! whatever vector instructions [`with_best_instructions`] finds. Nothing is fused, so every
//! machine gives the same bits.

use multiversion::multiversion;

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
    pub fn from_fn(mut each: impl FnMut(usize) -> f64) -> Self {
        let mut all = Self::splat(0.0);
        for element in 0..WIDTH {
            all.0[element] = each(element);
        }
        all
    }

    /// All bits set in the elements that have this number in the bits of `mask`, and none in the others.
    #[inline(always)]
    pub fn has_stamp(self, number: usize, mask: u64) -> Self {
        self.map(|own| {
            f64::from_bits(u64::from(own.to_bits() & mask == number as u64).wrapping_neg())
        })
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() & b.to_bits()))
    }

    #[inline(always)]
    pub fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() ^ b.to_bits()))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() | b.to_bits()))
    }

    #[inline(always)]
    pub fn has_any_bit(self) -> bool {
        self.0.iter().fold(0, |all, own| all | own.to_bits()) != 0
    }

    /// Each element has these bits.
    #[inline(always)]
    pub fn of_bits(bits: u64) -> Self {
        Self::splat(f64::from_bits(bits))
    }

    /// With the bits of `mask` taken from another vector.
    #[inline(always)]
    pub fn stamped(self, from: Self, mask: u64) -> Self {
        self.zip(from, |own, its| {
            f64::from_bits(own.to_bits() & !mask | its.to_bits() & mask)
        })
    }

    #[inline(always)]
    pub fn unstamped(self, mask: u64) -> Self {
        self.map(|own| f64::from_bits(own.to_bits() & !mask))
    }

    /// The number that stands in the bits of `mask`, in one element.
    #[inline(always)]
    pub fn stamp(&self, element: usize, mask: u64) -> usize {
        (self.0[element].to_bits() & mask) as usize
    }

    #[inline(always)]
    pub fn widened(values: [f32; WIDTH]) -> Self {
        let mut wide = Self::splat(0.0);
        for (wide, value) in wide.0.iter_mut().zip(values) {
            *wide = value.into();
        }
        wide
    }

    #[inline(always)]
    pub fn narrowed(self) -> [f32; WIDTH] {
        let mut narrow = [0.0; WIDTH];
        for (narrow, value) in narrow.iter_mut().zip(self.0) {
            *narrow = value as f32;
        }
        narrow
    }

    #[inline(always)]
    pub fn map(mut self, each: impl Fn(f64) -> f64) -> Self {
        for element in 0..WIDTH {
            self.0[element] = each(self.0[element]);
        }
        self
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, each: impl Fn(f64, f64) -> f64) -> Self {
        for element in 0..WIDTH {
            self.0[element] = each(self.0[element], other.0[element]);
        }
        self
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, later)
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, earlier)
    }

    /// This where `low` is less than `high`, and 0 elsewhere.
    #[inline(always)]
    pub fn where_below(mut self, low: Self, high: Self) -> Self {
        for element in 0..WIDTH {
            let mask = u64::from(low.0[element] < high.0[element]).wrapping_neg();
            self.0[element] = f64::from_bits(self.0[element].to_bits() & mask);
        }
        self
    }

    /// A bit for each element, from the lowest.
    #[inline(always)]
    pub fn negative_elements(self) -> u32 {
        (0..WIDTH).fold(0, |bits, element| {
            bits | u32::from(self.0[element] < 0.0) << element
        })
    }

    #[inline(always)]
    pub fn any_below(self, other: Self) -> bool {
        (0..WIDTH).fold(false, |any, element| {
            any | (self.0[element] < other.0[element])
        })
    }
}

macro_rules! vector_operator {
    ($trait:ident, $method:ident, $operator:tt) => {
        impl std::ops::$trait for Vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, |a, b| a $operator b)
            }
        }
    };
}
vector_operator!(Add, add, +);
vector_operator!(Sub, sub, -);
vector_operator!(Mul, mul, *);

/// Runs a kernel compiled for the widest vectors that this processor has. The closure and all that
/// it calls must be `#[inline(always)]`, or they stay compiled for the oldest.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn with_best_instructions<Kernel: FnOnce()>(kernel: Kernel) {
    kernel();
}
