//! A buffer as a ring of vectors.

use super::dial::Dial;
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::Vector;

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
pub fn times_full(since: Vector, entry: Vector) -> Vector {
    Vector::splat(1.0).where_below(since, entry * Vector::splat(SAME_INSTANT))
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
    pub fn enter(&mut self, history: &mut [Vector], since: Vector) -> Vector {
        let place = &mut history[self.next];
        let entry = if self.holding == Holding::Cards {
            since
        } else {
            since.max(*place)
        };
        *place = entry;
        self.next = self.after(self.next);

        entry
    }

    /// The card of a scrapped part comes back, before those of any that were started earlier and leave later.
    #[inline(never)]
    pub fn take_back(&mut self, history: &mut [Vector], time: &Vector) {
        let (mut carried, mut place) = (*time, self.oldest);
        while place != self.next {
            (history[place], carried) = (history[place].min(carried), history[place].max(carried));
            place = self.after(place);
        }
        history[place] = carried;
        self.next = self.after(place);
    }

    /// When a cycle that could otherwise start at `ready` has its parts from here.
    #[inline(always)]
    pub fn ready<const SUMS: bool, const HOURS: bool>(
        &mut self,
        history: &[Vector],
        ready: Vector,
    ) -> Vector {
        if self.holding == Holding::Nothing {
            return ready;
        }
        let (mut place, mut entry) = (self.oldest, history[self.oldest]);
        let is_summed = SUMS && self.holding == Holding::Parts;
        if is_summed {
            self.entries = self.at_entry.reading::<HOURS>(entry);
        }
        for _ in 1..self.takes {
            place = self.after(place);
            entry = history[place];
            if is_summed {
                self.entries = self.entries + self.at_entry.reading::<HOURS>(entry);
            }
        }
        if self.ride > 0.0 {
            let start = self.on_ride.opening::<HOURS>(entry);
            entry = self
                .on_ride
                .end_of::<HOURS>(start, Vector::splat(self.ride));
        }
        ready.max(entry)
    }

    /// A cycle's parts give up their room. `on_line` is the line's clock at that time.
    #[inline(always)]
    pub fn free<const SUMS: bool>(
        &mut self,
        history: &mut [Vector],
        release: Vector,
        on_line: Vector,
    ) {
        history[self.oldest] = release;
        self.oldest = self.after(self.oldest);
        for _ in 1..self.takes {
            history[self.oldest] = release;
            self.oldest = self.after(self.oldest);
        }
        if SUMS {
            self.stay = self.stay + (on_line * Vector::splat(self.takes.into()) - self.entries);
        }
    }
}
