//! A distribution as a shuffled list of equally likely times, so that a draw is one load, and
//! eight neighbours are a draw for each element. Its rarest times are drawn apart, as they are.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use super::survival::{Corner, polygon};
use crate::line::{Shape, Time};
use crate::simulate::vector::{Simd, WIDTH, Wide};

/// Slices of equal chance, of which each is known by its mean.
const SLICES: usize = 2048;
/// One time in this many is in the tail, where a slice's mean would hide most of the variance.
pub const TAIL_ODDS: u64 = 2048;
const TAIL: f64 = 1.0 / TAIL_ODDS as f64;

/// Times as multiples of about the mean.
pub struct Pool {
    /// It ends with its first few again, so that a vector can start anywhere.
    times: Box<[f32]>,
    /// Empty for measured times, which are all in the list.
    tail: Box<[Corner]>,
    /// Of all that can be drawn. It is 1 but for rounding.
    pub mean: f64,
}

/// The times of a pool that are not in its tail.
#[derive(Clone, Copy)]
pub struct List<'a>(&'a [f32]);

impl List<'_> {
    /// The place that the highest of these random bits pick.
    #[inline(always)]
    fn place(self, bits: u64) -> usize {
        let places = self.0.len() - (WIDTH - 1);
        ((u128::from(bits) * places as u128) >> u64::BITS) as usize
    }

    #[inline(always)]
    pub fn one(self, bits: u64) -> f64 {
        self.0[self.place(bits)].into()
    }

    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, bits: u64) -> Wide<S> {
        let place = self.place(bits);
        Wide::widened(simd, &self.0[place..place + WIDTH])
    }
}

/// The mean of each slice, and the polygon of what is left.
fn sliced(mut corners: &[Corner]) -> (Vec<f64>, Vec<Corner>) {
    let slice = (1.0 - TAIL) / SLICES as f64;
    let mut from = corners[0];
    let mut mean_of = |index: usize| {
        let end = 1.0 - slice * index as f64;
        let mut weight = 0.0;
        while corners[1].chance_above >= end {
            weight += from.weight_to(corners[1]);
            corners = &corners[1..];
            from = corners[0];
        }
        let to = corners[0].towards(corners[1], end);
        weight += from.weight_to(to);
        from = to;
        weight / slice
    };
    let means = (1..=SLICES).map(&mut mean_of).collect();
    (means, [&[from], &corners[1..]].concat())
}

impl Pool {
    pub fn of(time: &Time) -> Self {
        let (mut times, tail): (Vec<f32>, _) = match time.shape() {
            Shape::Samples(times) => {
                // There may be millions, so they are copied once and with room for the elements.
                let count = times.len() * SLICES.div_ceil(times.len());
                let mut all = Vec::with_capacity(count + WIDTH);
                let relative = times.iter().map(|one| (one / time.mean()) as f32);
                all.extend(relative.cycle().take(count));
                (all, Vec::new())
            }
            _ => {
                let (times, tail) = sliced(&polygon(time));
                (times.into_iter().map(|time| time as f32).collect(), tail)
            }
        };
        // One order serves every pool, so that a changed distribution meets the same random numbers.
        times.shuffle(&mut Scalar::seed_from_u64(0));
        let listed = times.iter().map(|&time| f64::from(time)).sum::<f64>() / times.len() as f64;
        let in_tail = tail.first().map_or(0.0, |first| first.chance_above);
        let of_tail: f64 = tail.windows(2).map(|side| side[0].weight_to(side[1])).sum();
        times.extend_from_within(..WIDTH - 1);
        Self {
            times: times.into(),
            tail: tail.into(),
            mean: (1.0 - in_tail) * listed + of_tail,
        }
    }

    pub fn has_tail(&self) -> bool {
        !self.tail.is_empty()
    }

    /// For a loop of draws, which can then keep the list's place and length in registers.
    #[inline(always)]
    pub fn list(&self) -> List<'_> {
        List(&self.times)
    }

    /// The time that this share of the tail is longer than. The share is under 1.
    #[cold]
    pub fn in_tail(&self, share: f64) -> f64 {
        let chance = share * self.tail[0].chance_above;
        let next = self
            .tail
            .partition_point(|corner| corner.chance_above > chance);
        self.tail[next - 1].towards(self.tail[next], chance).time
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Family, Named};

    /// Of all that a pool can give, as a multiple of its mean.
    fn moment(pool: &Pool, power: i32) -> f64 {
        let listed = &pool.times[WIDTH - 1..];
        let sum: f64 = listed.iter().map(|&one| f64::from(one).powi(power)).sum();
        let of_side = |side: &[Corner]| {
            let terms = (0..=power).map(|k| side[0].time.powi(k) * side[1].time.powi(power - k));
            (side[0].chance_above - side[1].chance_above) * terms.sum::<f64>()
                / f64::from(power + 1)
        };
        let body = if pool.has_tail() { 1.0 - TAIL } else { 1.0 };
        (body * sum / listed.len() as f64 + pool.tail.windows(2).map(of_side).sum::<f64>())
            / pool.mean.powi(power)
    }

    #[test]
    fn every_pool_keeps_the_moments_of_its_distribution() {
        let scvs = [
            1e-9, 1e-4, 0.003, 0.07, 0.3, 0.5, 0.9, 1.0, 4.0, 20.0, 1000.0,
        ];
        let of_family = |&family: &Family| scvs.map(|scv| Time::new(family, 40.0, scv).ok());
        let others = [
            Time::phase(2.0, 2.0).unwrap().skewed(40.0).unwrap(),
            Time::triangular(1.0, 2.0, 6.0).unwrap(),
            Time::triangular(1.0, 1.0, 6.0).unwrap(),
            Time::triangular(0.0, 6.0, 6.0).unwrap(),
            Time::samples(vec![1.0, 1.5, 7.0]).unwrap(),
        ];
        let all = Family::ALL.iter().flat_map(of_family).flatten();
        for time in all.chain(others) {
            let pool = Pool::of(&time);
            let third = time.moments().m3 / time.mean().powi(3);
            let errors = [
                (pool.mean - 1.0, 3e-4),
                (moment(&pool, 1) - 1.0, 1e-12),
                ((moment(&pool, 2) - 1.0) / time.scv() - 1.0, 5e-3),
                (moment(&pool, 3) / third - 1.0, 0.02),
            ];
            let is_close = errors.iter().all(|(error, most)| error.abs() < *most);
            assert!(is_close, "{errors:?} for {time:?}");
        }
    }

    #[test]
    fn the_tail_of_an_exponential_is_exponential() {
        let pool = Pool::of(&Time::phase(3.0, 1.0).unwrap());
        for share in [0.99, 0.5, 0.1, 0.01] {
            let wanted = -(share * TAIL).ln();
            assert!((pool.in_tail(share) / wanted - 1.0).abs() < 0.005);
        }
        assert!(pool.in_tail(0.0).is_finite());
    }
}
