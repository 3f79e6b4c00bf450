//! The machines of one station, in all elements at once.
//!
//! Every element scraps the same finishes, so the elements keep in step however long their times are.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::model::CompiledStation;
use crate::simulate::vector::Vector;

/// A bit for each of a station's next finishes, from the lowest. It is set for scrap.
#[derive(Clone, Copy, Default)]
pub struct ScrapMask(u64);

impl ScrapMask {
    /// One for each bit. Each machine costs a step of an insertion sort too.
    pub const MOST_MACHINES: u32 = u64::BITS;

    #[inline(always)]
    pub fn is_scrap(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub fn has_scrap(self) -> bool {
        self.0 != 0
    }
}

/// Draws a station's scrap, as many finishes ahead as it has machines.
#[derive(Clone)]
pub struct Inspector {
    threshold: u64,
    furthest: u32,
    scrap: ScrapMask,
    random: Scalar,
}

impl Inspector {
    pub fn of(station: &CompiledStation, seed: u64) -> Option<Self> {
        (station.scrap > 0.0).then(|| Self {
            threshold: (station.scrap * u64::MAX as f64) as u64,
            furthest: station.machines - 1,
            scrap: ScrapMask::default(),
            random: Scalar::seed_from_u64(seed),
        })
    }

    #[inline(always)]
    pub fn next_mask(&mut self) -> ScrapMask {
        let is_scrap = self.random.next_u64() < self.threshold;
        self.scrap = ScrapMask(self.scrap.0 >> 1 | u64::from(is_scrap) << self.furthest);
        self.scrap
    }
}

#[derive(Clone)]
pub struct Machines {
    /// When the parts on all but one of them finish, in order, and then never.
    in_work: Box<[Vector]>,
    /// With scrap on several machines, when each of the last few good parts left.
    passed: Box<[Vector]>,
    passed_count: usize,
}

impl Machines {
    pub fn of(station: &CompiledStation) -> Self {
        Self::new(station.machines, station.scrap > 0.0)
    }

    pub fn new(count: u32, has_scrap: bool) -> Self {
        let count = count as usize;
        let remembered = if count > 1 && has_scrap {
            count.next_power_of_two()
        } else {
            0
        };
        let mut in_work = vec![Vector::default(); count];
        in_work[count - 1] = Vector::splat(f64::INFINITY);
        Self {
            in_work: in_work.into(),
            passed: vec![Vector::default(); remembered].into(),
            passed_count: 0,
        }
    }

    pub fn others(&self) -> usize {
        self.in_work.len() - 1
    }

    /// Takes on a part that is due at this time, and gives the next finish of any.
    #[inline(always)]
    pub fn next_finish(&mut self, due: Vector) -> Vector {
        if self.in_work.len() < 2 {
            return due;
        }
        // No slot may keep its own value, or the compiler makes a masked store of it, which is slow.
        let mut own = self.in_work[0];
        let finish = due.min(own);
        for slot in 1..self.in_work.len() {
            let later = self.in_work[slot];
            self.in_work[slot - 1] = later.min(own.max(due));
            own = later;
        }
        finish
    }

    /// When the next machine comes free, given when the part just finished leaves. Scrap does not wait,
    /// so it can free a machine before good parts that finished sooner.
    #[inline(always)]
    pub fn next_release(&mut self, departure: Vector, scrap: ScrapMask) -> Vector {
        let Some(mask) = self.passed.len().checked_sub(1) else {
            return departure;
        };
        if !scrap.is_scrap() {
            self.passed_count += 1;
            self.passed[self.passed_count & mask] = departure;
        }
        if !scrap.has_scrap() {
            return departure;
        }
        // Each further scrap in work may take the turn of one more good part.
        let mut good = self.passed_count;
        let mut release = departure.max(self.passed[good & mask]);
        let mut ahead = scrap.0 >> 1;
        while ahead != 0 {
            good = good.wrapping_sub(1);
            let scrapped = self.in_work[ahead.trailing_zeros() as usize];
            release = release.min(scrapped.max(self.passed[good & mask]));
            ahead &= ahead - 1;
        }
        release
    }
}
