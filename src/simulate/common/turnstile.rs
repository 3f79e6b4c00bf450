//! The good parts that leave a line in each period of its quota.

use std::sync::Arc;

use crate::line::Periods;
use crate::model::{Clock, LINE_CLOCK, Model};

/// Later periods are not kept. Only periods far shorter than a cycle come to so many.
const MOST_PERIODS: u64 = 1 << 17;

#[derive(Clone)]
pub struct Turnstile {
    periods: Arc<Periods>,
    clock: Clock,
    /// The number of the period in which the first part was counted, and the parts in each from there on.
    first: Option<u64>,
    counts: Vec<u32>,
    /// The period of the last part, by its place in `counts`, and moments that are known to be in it.
    open: usize,
    from: f64,
    pub until: f64,
}

impl Turnstile {
    /// `None` unless the model is to count periods.
    pub fn of(model: &Model) -> Option<Self> {
        Some(Self {
            periods: model.periods.clone()?,
            clock: model.clocks[LINE_CLOCK].clone(),
            first: None,
            counts: Vec::new(),
            open: usize::MAX,
            from: 0.0,
            until: f64::NEG_INFINITY,
        })
    }

    pub fn forget(&mut self) {
        self.counts.clear();
        (self.first, self.open, self.until) = (None, usize::MAX, f64::NEG_INFINITY);
    }

    /// Counts a good part. On a line with several exits, parts may be told a little out of order.
    #[inline(always)]
    pub fn pass(&mut self, moment: f64) {
        if moment > self.until || moment < self.from {
            self.turn_to(moment);
        }
        self.add(1);
    }

    /// Counts so many more in the period of the last part.
    #[inline(always)]
    pub fn add(&mut self, parts: u32) {
        if let Some(count) = self.counts.get_mut(self.open) {
            *count = count.saturating_add(parts);
        }
    }

    #[cold]
    fn turn_to(&mut self, moment: f64) {
        let (number, end) = self.periods.at(self.clock.reading_at(moment));
        let place = number.checked_sub(*self.first.get_or_insert(number));
        if let Some(place) = place {
            self.counts.resize(
                self.counts.len().max(place.min(MOST_PERIODS) as usize + 1),
                0,
            );
        }
        self.open = place.map_or(usize::MAX, |place| place.min(MOST_PERIODS) as usize);
        (self.from, self.until) = (moment, self.clock.moment_at(end));
    }

    /// The output of each period that was counted from its start to its end.
    pub fn whole_periods(&self) -> &[u32] {
        self.counts
            .get(1..self.counts.len().saturating_sub(1))
            .unwrap_or_default()
    }
}
