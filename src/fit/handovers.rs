//! What happens at a machine between the end of one part and the start of the next.

use super::estimate::{Sums, quantile};
use super::history::{Scans, Visit};

/// Fewer gaps cannot show that they are regular.
const LEAST_GAPS: usize = 20;
/// A regular gap varies by this share of itself, beside the clock's rounding.
const REGULAR: f64 = 0.25;

/// Two visits that follow each other at a station of one machine.
#[derive(Clone, Copy)]
pub struct Handover {
    pub last: Visit,
    pub next: Visit,
    /// The next visit's place among the scans.
    pub index: usize,
    /// When the next part could be there. `None` where it enters the line.
    pub arrival: Option<f64>,
    /// The last part is seen to have had room to go to.
    had_room: bool,
}

impl Handover {
    pub fn is_a_change(&self) -> bool {
        self.last.product != self.next.product
    }

    /// From when the machine had both a part and nothing else to do.
    pub fn ready(&self) -> f64 {
        self.arrival
            .map_or(self.last.end, |it| it.max(self.last.end))
    }

    fn gap(&self) -> f64 {
        self.next.start - self.last.end
    }
}

/// For each visit, when its station's visit before it ended.
pub fn freed(scans: &Scans, by_station: &[Vec<usize>]) -> Vec<f64> {
    let mut freed = vec![f64::MIN; scans.visits.len()];
    for pair in by_station.iter().flat_map(|indices| indices.windows(2)) {
        freed[pair[1]] = scans.visits[pair[0]].end;
    }
    freed
}

/// `indices` are one station's visits, by their start.
pub fn all(scans: &Scans, indices: &[usize], freed: &[f64]) -> Vec<Handover> {
    let transfers = indices
        .iter()
        .filter_map(|&index| Some(scans.visits[index].start - scans.before(index)?.end));
    let transfer = transfers.fold(f64::MAX, f64::min).max(0.0);
    let handover = |pair: &[usize]| {
        let (last, index) = (scans.visits[pair[0]], pair[1]);
        Handover {
            last,
            index,
            next: scans.visits[index],
            arrival: scans.before(index).map(|it| it.end + transfer),
            had_room: scans.after(pair[0]).is_none() || freed[pair[0] + 1] <= last.end,
        }
    };
    indices.windows(2).map(handover).collect()
}

/// A time that a machine needs between parts, as to index or to load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IndexTime {
    pub seconds: f64,
    /// It is too long to pass for chance in a log of this size, so it is part of the cycle.
    pub is_counted: bool,
}

impl IndexTime {
    /// A wait for a part or for room makes a gap too, but that one shrinks as the visit before it grows.
    pub fn of(handovers: &[Handover], cycle: f64, tick: f64) -> Option<Self> {
        let is_waited_for = |it: &&Handover| it.ready() <= it.last.end && !it.is_a_change();
        let gaps = || handovers.iter().filter(is_waited_for).map(Handover::gap);
        let (count, usual) = (gaps().count(), quantile(gaps(), 0.25));
        let is_regular = |it: &&Handover| (it.gap() - usual).abs() <= REGULAR * usual + tick;
        let regular = || handovers.iter().filter(is_waited_for).filter(is_regular);
        let (own, periods) = (
            Sums::of(regular().map(Handover::gap)),
            Sums::of(regular().map(|it| it.next.start - it.last.start)),
        );
        let unhindered = regular()
            .filter(|it| it.arrival.is_some() && it.had_room)
            .count();
        let is_own = 2 * unhindered > count || 2.0 * own.variance() < periods.variance();
        let is_never_missing = quantile(gaps(), 0.02) >= usual / 2.0;
        (count >= LEAST_GAPS
            && usual > 1.5 * tick
            && 2.0 * own.count > count as f64
            && is_own
            && is_never_missing)
            .then(|| Self {
                seconds: own.mean(),
                is_counted: own.mean() / cycle > 1.0 / own.count.sqrt(),
            })
    }
}
