//! A buffer as a ring of vectors.

use super::dial::Dial;
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::{Simd, Vector, Wide};

/// What an input holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holding {
    Parts,
    /// Empty pallets, which are no parts until a cycle takes them.
    Pallets,
    /// CONWIP cards, which take no room.
    Cards,
    /// Its station is never starved.
    Nothing,
}

/// Its ring is a stretch of the run's history. A place there has the time at which it fell free, or once a part has
/// entered it, the time of that. The ring leaves out the room of all but one machine, whose parts are in work.
pub struct Input {
    /// The times for which its parts have kept their room.
    pub stay: Vector,
    /// The times at which the latest cycle's parts came, summed on the line's clock.
    pub entries: Vector,
    pub first: usize,
    pub end: usize,
    /// The place that the next part enters, and the next to be taken and freed.
    pub next: usize,
    pub oldest: usize,
    pub takes: u32,
    pub holding: Holding,
    pub ride: f64,
    /// The line's clock as parts enter, and its station's as they ride.
    pub at_entry: Dial,
    pub on_ride: Dial,
}

/// 1 where a part that was there from `since` on had to wait for its entry, and otherwise 0.
#[inline(always)]
pub fn times_full<S: Simd>(since: Wide<S>, entry: Wide<S>) -> Wide<S> {
    since.below(entry * SAME_INSTANT).of(1.0)
}

impl Input {
    #[inline(always)]
    pub fn after(&self, place: usize) -> usize {
        if place + 1 == self.end {
            self.first
        } else {
            place + 1
        }
    }

    /// A part that is there from `since` on enters. Gives the time at which it does.
    #[inline(always)]
    pub fn enter<S: Simd>(&mut self, history: &mut [Vector], since: Wide<S>) -> Wide<S> {
        let place = &mut history[self.next];
        let entry = if self.holding == Holding::Cards {
            since
        } else {
            since.max(&*place)
        };
        *place = entry.stored();
        self.next = self.after(self.next);
        entry
    }

    /// The card of a scrapped part comes back, before those of any that were started earlier and leave later.
    #[inline(always)]
    pub fn take_back<S: Simd>(&mut self, history: &mut [Vector], mut time: Wide<S>) {
        let mut place = self.oldest;
        while place != self.next {
            (history[place], time) = (
                time.min(&history[place]).stored(),
                time.max(&history[place]),
            );
            place = self.after(place);
        }
        history[place] = time.stored();
        self.next = self.after(place);
    }

    /// When a cycle that could otherwise start at `ready` has its parts from here.
    #[inline(always)]
    pub fn ready<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        history: &[Vector],
        ready: Wide<S>,
    ) -> Wide<S> {
        if self.holding == Holding::Nothing {
            return ready;
        }
        let (mut place, mut entry) = (self.oldest, history[self.oldest].on(ready.simd()));
        let is_summed = SUMS && (!HOURS || self.holding == Holding::Parts);
        if is_summed {
            self.entries = self.at_entry.reading::<S, HOURS>(entry).stored();
        }
        for _ in 1..self.takes {
            place = self.after(place);
            entry = history[place].on(ready.simd());
            if is_summed {
                self.entries += self.at_entry.reading::<S, HOURS>(entry);
            }
        }
        if !HOURS || self.ride > 0.0 {
            let start = self.on_ride.opening::<S, HOURS>(entry);
            entry = self
                .on_ride
                .end_of::<S, HOURS>(start, Wide::splat(ready.simd(), self.ride));
        }
        ready.max(entry)
    }

    /// A cycle's parts give up their room. `on_line` is the line's clock at that time.
    #[inline(always)]
    pub fn free<S: Simd, const SUMS: bool>(
        &mut self,
        history: &mut [Vector],
        release: Wide<S>,
        on_line: Wide<S>,
    ) {
        history[self.oldest] = release.stored();
        self.oldest = self.after(self.oldest);
        let mut left = on_line;
        for _ in 1..self.takes {
            history[self.oldest] = release.stored();
            self.oldest = self.after(self.oldest);
            left = left + on_line;
        }
        if SUMS {
            self.stay += left - &self.entries;
        }
    }
}
