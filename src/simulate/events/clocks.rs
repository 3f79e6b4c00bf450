//! Which of a run's clocks are open, and what each reads.

use crate::model::{Clock, ClockId, Model};
use crate::simulate::tally::SAME_INSTANT;

/// A clock in or after the last span that it opened for. Closing needs no event.
struct Running {
    clock: Clock,
    opened: f64,
    closes: f64,
    /// Its reading as it opened.
    reading: f64,
    /// The spans that it has opened for, and when the next begins.
    spans: usize,
    reopens: f64,
}

impl Running {
    fn open_next(&mut self) {
        if let Some(span) = self.clock.span(self.spans) {
            self.reading += self.closes - self.opened;
            (self.opened, self.closes) = (span.start, span.end);
            self.spans += 1;
            self.reopens = self
                .clock
                .span(self.spans)
                .map_or(f64::INFINITY, |next| next.start);
        }
    }
}

pub struct Clocks(Vec<Running>);

impl Clocks {
    /// On Monday at 00:00.
    pub fn of(model: &Model) -> Self {
        let running = |clock: &Clock| {
            let first = clock.span(0);
            let mut running = Running {
                clock: clock.clone(),
                opened: 0.0,
                closes: first.map_or(f64::INFINITY, |_| 0.0),
                reading: 0.0,
                spans: 0,
                reopens: first.map_or(f64::INFINITY, |span| span.start),
            };
            if running.reopens == 0.0 {
                running.open_next();
            }
            running
        };
        Self(model.clocks.iter().map(running).collect())
    }

    pub fn clock(&self, id: ClockId) -> &Clock {
        &self.0[id].clock
    }

    /// A shift includes its first moment, and not its last.
    #[inline(always)]
    pub fn is_open(&self, id: ClockId, now: f64) -> bool {
        now < self.0[id].closes * SAME_INSTANT
    }

    #[inline(always)]
    pub fn reading(&self, id: ClockId, now: f64) -> f64 {
        let own = &self.0[id];
        own.reading + (if now < own.closes { now } else { own.closes } - own.opened)
    }

    /// The moment at which work ends that starts now, and runs only while this clock does.
    #[inline(always)]
    pub fn end_of(&self, id: ClockId, now: f64, work: f64) -> f64 {
        match now + work {
            end if end <= self.0[id].closes => end,
            _ => self.0[id]
                .clock
                .moment_at(self.reading(id, now) + work)
                .max(now),
        }
    }

    /// Infinite where no clock ever stops.
    pub fn next_opening(&self) -> f64 {
        self.0
            .iter()
            .map(|it| it.reopens)
            .fold(f64::INFINITY, f64::min)
    }

    /// Opens every clock that is the next to.
    pub fn open_next(&mut self) {
        let moment = self.next_opening();
        self.0
            .iter_mut()
            .filter(|it| it.reopens == moment)
            .for_each(Running::open_next);
    }
}
