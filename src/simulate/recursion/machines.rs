//! The machines of one station, in all elements at once.
//!
//! Where it matters which machine is which, its number stands in the lowest bits of its time. It then goes
//! through every sort unseen, and settles a tie.

use super::inspector::ScrapMask;
use crate::simulate::vector::{Simd, Vector, Wide};

/// The cycles that are in work at the start end so far apart, before any other can.
const NO_TIME: f64 = 1e-290;

pub struct Machines {
    /// When the parts on all but one of them finish, in order, and then never.
    in_work: Box<[Vector]>,
    /// A ring, with a time for each finish ahead. It is 0 unless that is scrap, and has changed places with a good
    /// part that left later.
    exchanged: Box<[Vector]>,
    finishes: usize,
}

impl Machines {
    /// `numbers` are those of all but the one that starts first, in the order that they start.
    pub fn new(numbers: impl ExactSizeIterator<Item = u64>, mask: u64) -> Self {
        let others = numbers.len();
        let finish = |(nth, number): (usize, u64)| {
            let time = -NO_TIME * (others - nth) as f64;
            Vector::splat(f64::from_bits(time.to_bits() & !mask | number & mask))
        };
        Self {
            in_work: (numbers
                .enumerate()
                .map(finish)
                .chain([Vector::splat(f64::INFINITY)]))
            .collect(),
            exchanged: vec![
                Vector::default();
                if others > 0 {
                    (others + 1).next_power_of_two()
                } else {
                    0
                }
            ]
            .into(),
            finishes: 0,
        }
    }

    /// Machines that nothing tells apart.
    pub fn alike(count: u32) -> Self {
        Self::new((1..count).map(|_| 0), 0)
    }

    /// When the parts finish that are on all but one of them.
    pub fn in_work(&self) -> &[Vector] {
        &self.in_work[..self.in_work.len() - 1]
    }

    /// Takes on a part that is due at this time, and gives the next finish of any.
    #[inline(always)]
    pub fn next_finish<S: Simd>(&mut self, due: Wide<S>) -> Wide<S> {
        if self.in_work.len() < 2 {
            return due;
        }
        let mut own = self.in_work[0].on(due.simd());
        let finish = due.min(own);
        for slot in 1..self.in_work.len() {
            let later = self.in_work[slot].on(due.simd());
            self.in_work[slot - 1] = later.min(own.max(due)).stored();
            own = later;
        }
        finish
    }

    /// When the next machine comes free, given when the part just finished leaves. Scrap does not wait, so it can
    /// free a machine before a good part that finished sooner. The two then change places.
    #[inline(always)]
    pub fn next_release<S: Simd>(&mut self, departure: Wide<S>, scrap: ScrapMask) -> Wide<S> {
        let Some(last) = self
            .exchanged
            .len()
            .checked_sub(1)
            .filter(|_| scrap.has_scrap())
        else {
            return departure;
        };
        let own = std::mem::take(&mut self.exchanged[self.finishes & last]);
        let mut release = departure.max(&own);
        let mut ahead = scrap.0 >> 1;
        self.finishes += 1;
        while ahead != 0 {
            let nth = ahead.trailing_zeros() as usize;
            let exchanged = &mut self.exchanged[(self.finishes + nth) & last];
            let its = exchanged.on(release.simd()).max(&self.in_work[nth]);
            *exchanged = its.below(release).of(release).max(&*exchanged).stored();
            release = release.min(its);
            ahead &= ahead - 1;
        }
        release
    }
}
