//! Runs of levels joined end to end. Doubling a run takes one join, so a buffer costs its
//! logarithm.

use nalgebra::{ArrayStorage, SMatrix};
use strum::EnumCount;

use super::block::{Passage, visits};
use super::matrix::{Row, Square};
use super::{Block, LossBoundary};

/// What is added up while the queue is inside a span.
#[derive(Clone, Copy, EnumCount)]
pub enum Sum {
    Time,
    Arrivals,
    /// Time and arrivals again, each times the parts waiting.
    WaitingByTime,
    WaitingByArrival,
    /// Time times the share of the machines that stand idle on each side.
    Starved,
    Blocked,
    FoundFull,
}

pub type Sums<const K: usize> = SMatrix<f64, K, { Sum::COUNT }>;

/// What one level means for the stations beside it.
#[derive(Clone, Copy, Default)]
pub struct Occupancy {
    pub starved: f64,
    pub blocked: f64,
    pub is_full: bool,
}

/// The same sums as nalgebra's product, whose inner loop is a call unless it lands in this codegen unit.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "a zip has such a call too")]
fn product<const K: usize, const C: usize>(
    left: &Square<K>,
    right: &SMatrix<f64, K, C>,
) -> SMatrix<f64, K, C> {
    let (left, right) = (&left.data.0, &right.data.0);
    let mut columns = [[0.0; K]; C];
    for column in 0..C {
        for term in 0..K {
            for row in 0..K {
                columns[column][row] += left[term][row] * right[column][term];
            }
        }
    }
    SMatrix::from_data(ArrayStorage(columns))
}

#[derive(Clone, Copy)]
struct Way<const K: usize> {
    through: Square<K>,
    back: Square<K>,
    sums: Sums<K>,
}

impl<const K: usize> Way<K> {
    /// Enters `near` by this way, where `far` lies beyond and `returning` is the way back into
    /// `near`.
    #[inline(always)]
    fn then(&self, far: &Self, returning: &Self) -> Self {
        let bounce = product(&far.back, &returning.back);
        let leaks = far.through.column_sum() + product(&far.back, &returning.through.column_sum());
        let crossings = product(&self.through, &visits(bounce, leaks));
        let returns = product(&crossings, &far.back);
        Self {
            through: product(&crossings, &far.through),
            back: self.back + product(&returns, &returning.through),
            sums: self.sums + product(&crossings, &far.sums) + product(&returns, &returning.sums),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Span<const K: usize> {
    rising: Way<K>,
    falling: Way<K>,
}

/// The steady state of a whole queue, in proportion: divide by one of the sums.
#[derive(Clone, Copy)]
pub struct Cycle<const K: usize> {
    /// Over the levels between the ends.
    pub sums: Sums<1>,
    /// Departures that leave the queue empty, by the arrival phase then.
    pub emptying: Row<K>,
    /// Arrivals that reach the top level, by the service phase then.
    pub filling: Row<K>,
}

impl<const K: usize> Span<K> {
    pub fn level(block: &Block<K>, occupancy: Occupancy) -> Self {
        let way = |passage: &Passage<K>, arrivals: &Square<K>| {
            let time = passage.time;
            let arrivals = arrivals.column_sum();
            let mut sums = Sums::zeros();
            sums.set_column(Sum::Time as usize, &time);
            sums.set_column(Sum::Arrivals as usize, &arrivals);
            sums.set_column(Sum::Starved as usize, &(time * occupancy.starved));
            sums.set_column(Sum::Blocked as usize, &(time * occupancy.blocked));
            sums.set_column(
                Sum::FoundFull as usize,
                &(arrivals * f64::from(occupancy.is_full)),
            );
            Way {
                through: passage.through,
                back: passage.back,
                sums,
            }
        };
        Self {
            rising: way(&block.rising, &block.rising.through),
            falling: way(&block.falling, &block.falling.back),
        }
    }

    /// The top level of a queue that loses arrivals. They count as having found it full, and not as
    /// arrivals.
    pub fn loss_boundary(boundary: &LossBoundary<K>) -> Self {
        let mut sums = Sums::zeros();
        sums.set_column(Sum::Time as usize, &boundary.time);
        sums.set_column(Sum::FoundFull as usize, &boundary.lost);
        let rising = Way {
            through: Square::zeros(),
            back: boundary.back,
            sums,
        };
        Self {
            rising,
            falling: Way {
                through: Square::identity(),
                back: Square::zeros(),
                sums: Sums::zeros(),
            },
        }
    }

    /// The same levels with this many more parts waiting.
    pub fn raised(mut self, parts: f64) -> Self {
        for sums in [&mut self.rising.sums, &mut self.falling.sums] {
            for row in 0..K {
                sums[(row, Sum::WaitingByTime as usize)] += parts * sums[(row, Sum::Time as usize)];
                sums[(row, Sum::WaitingByArrival as usize)] +=
                    parts * sums[(row, Sum::Arrivals as usize)];
            }
        }
        self
    }

    pub fn under(&self, upper: &Self) -> Self {
        Self {
            rising: self.rising.then(&upper.rising, &self.falling),
            falling: upper.falling.then(&self.falling, &upper.rising),
        }
    }

    /// This level `count` times over, each with one more part waiting.
    pub fn repeated(&self, count: u64) -> Option<Self> {
        let mut span = *self;
        for bit in (0..count.checked_ilog2()?).rev() {
            span = span.under(&span.raised((count >> (bit + 1)) as f64));
            if count >> bit & 1 == 1 {
                span = self.under(&span.raised(1.0));
            }
        }
        Some(span)
    }

    /// Closes the span with an empty level below and a stopped one above. Either is left with the
    /// process that waited there in its first phase, so only the first rows matter.
    pub fn cycle(&self) -> Cycle<K> {
        let rising = &self.rising;
        let falling = &self.falling;
        let from_below = falling.through.row(0).sum();
        let from_above = rising.through.row(0).sum();
        Cycle {
            sums: rising.sums.row(0) * from_below + falling.sums.row(0) * from_above,
            emptying: rising.back.row(0) * from_below + falling.through.row(0) * from_above,
            filling: rising.through.row(0) * from_below + falling.back.row(0) * from_above,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markov::{Coxian, PhaseType, Profile, Speeds};

    #[test]
    fn doubling_agrees_with_elimination_level_by_level() {
        let [arrivals, service] = [(1.0, 3.0), (0.9, 0.6)]
            .map(|(mean, scv)| PhaseType::from(Coxian::from_two_moments(mean, scv)));
        let block = Block::level(&arrivals, &service, Speeds::FULL);
        let mut profile = Profile::default();
        profile.solve_losing(&arrivals, &service, 23);
        let interior = Span::level(&block, Occupancy::default())
            .repeated(22)
            .unwrap();
        let sums = interior
            .under(&Span::loss_boundary(&LossBoundary::new(&block)).raised(22.0))
            .cycle()
            .sums;
        let waiting: f64 = (1..=23)
            .map(|level| (level - 1) as f64 * profile.levels[level])
            .sum();
        let got = sums[Sum::WaitingByTime as usize] / sums[Sum::Time as usize]
            * (1.0 - profile.levels[0]);
        assert!((got - waiting).abs() < 1e-10, "{got} {waiting}");
    }
}
