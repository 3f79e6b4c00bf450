//! A run's clocks, to be read at any moment. Each remembers the span that it was last read in.

use super::mode::Mode;
use crate::model::{Clock, ClockId, Model, Turn};
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::later;

struct Dial {
    clock: Clock,
    turn: Turn,
}

impl Dial {
    #[inline(always)]
    fn turn_at(&mut self, moment: f64) -> Turn {
        if moment < self.turn.from || moment >= self.turn.closes * SAME_INSTANT {
            self.turn = self.clock.turn_at(moment);
        }
        self.turn
    }
}

/// There are none where all keep the same hours. A moment is then its own reading.
pub struct Dials(Vec<Dial>);

impl Dials {
    pub fn of(model: &Model) -> Self {
        let dial = |clock: &Clock| Dial {
            clock: clock.clone(),
            turn: clock.turn_at(0.0),
        };
        let clocks = model.clocks.iter().filter(|_| model.clocks.len() > 1);
        Self(clocks.map(dial).collect())
    }

    #[inline(always)]
    fn dial<M: Mode>(&mut self, clock: ClockId) -> Option<&mut Dial> {
        M::HOURS.then(|| &mut self.0[clock])
    }

    /// A reading that leaves the dial as it is.
    pub fn glance(&self, clock: ClockId, moment: f64) -> f64 {
        let dial = self.0.get(clock.position());
        dial.map_or(moment, |it| it.clock.reading_at(moment))
    }

    #[inline(always)]
    pub fn reading<M: Mode>(&mut self, clock: ClockId, moment: f64) -> f64 {
        let Some(dial) = self.dial::<M>(clock) else {
            return moment;
        };
        let turn = dial.turn_at(moment);
        later(moment, turn.opens) - turn.lag
    }

    /// The time that a clock runs between two moments.
    #[inline(always)]
    pub fn between<M: Mode>(&mut self, clock: ClockId, from: f64, to: f64) -> f64 {
        let from = self.reading::<M>(clock, from);
        self.reading::<M>(clock, to) - from
    }

    /// The first moment from this one on at which a clock runs.
    #[inline(always)]
    pub fn opening<M: Mode>(&mut self, clock: ClockId, moment: f64) -> f64 {
        match self.dial::<M>(clock) {
            Some(dial) => later(moment, dial.turn_at(moment).opens),
            None => moment,
        }
    }

    /// The first moment at which a clock has this reading, or with `is_running` the first at which it runs on.
    #[inline(always)]
    pub fn moment<M: Mode>(&mut self, clock: ClockId, reading: f64, is_running: bool) -> f64 {
        let Some(dial) = self.dial::<M>(clock).filter(|_| reading.is_finite()) else {
            return reading;
        };
        let moment = reading + dial.turn.lag;
        if dial.turn.opens < moment * SAME_INSTANT && moment < dial.turn.closes * SAME_INSTANT {
            return moment;
        }
        let moment = dial.clock.moment_at(reading);
        if is_running {
            later(moment, dial.turn_at(moment).opens)
        } else {
            moment
        }
    }

    /// The moment at which work ends that runs only while a clock does.
    #[inline(always)]
    pub fn end_of<M: Mode>(&mut self, clock: ClockId, from: f64, work: f64) -> f64 {
        if self.dial::<M>(clock).is_none() {
            return from + work;
        }
        let reading = self.reading::<M>(clock, from) + work;
        later(from, self.moment::<M>(clock, reading, false))
    }
}
