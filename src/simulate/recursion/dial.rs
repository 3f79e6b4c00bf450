//! A clock that each element reads at its own moments, which never go back.

use std::sync::Arc;

use crate::model::Clock;
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::{Vector, WIDTH};

/// For each element, the span that it is in or waits for.
struct Spans {
    clock: Arc<Clock>,
    opens: Vector,
    /// Just before the span's end.
    closes: Vector,
    lag: Vector,
}

impl Spans {
    /// Only the elements that have passed the end of their span do anything.
    #[cold]
    fn turn_to(&mut self, moments: &Vector) {
        for element in 0..WIDTH {
            if moments.0[element] >= self.closes.0[element] {
                let turn = self.clock.turn_at(moments.0[element] / SAME_INSTANT);
                (
                    self.opens.0[element],
                    self.closes.0[element],
                    self.lag.0[element],
                ) = (turn.opens, turn.closes * SAME_INSTANT, turn.lag);
            }
        }
    }

    #[inline(always)]
    fn opening(&mut self, moments: Vector) -> Vector {
        if self.closes.any_below(moments) {
            self.turn_to(&{ moments });
        }
        moments.max(self.opens)
    }

    /// Moves on the ends that fall after their element's span, by the time that the clock stands still.
    #[cold]
    fn carry_over(&self, ends: &mut Vector) {
        for element in 0..WIDTH {
            if ends.0[element] > self.closes.0[element] {
                ends.0[element] = self.clock.moment_at(ends.0[element] - self.lag.0[element]);
            }
        }
    }

    #[inline(always)]
    fn carried_over(&self, ends: Vector) -> Vector {
        if !self.closes.any_below(ends) {
            return ends;
        }
        let mut ends = ends;
        self.carry_over(&mut ends);
        ends
    }
}

/// It is empty for a clock that never stops, whose reading is the moment itself. Without `HOURS`, all are.
#[derive(Default)]
pub struct Dial(Option<Box<Spans>>);

impl Dial {
    pub fn of(clock: &Arc<Clock>) -> Self {
        let turn = clock.turn_at(0.0);
        let [opens, closes, lag] =
            [turn.opens, turn.closes * SAME_INSTANT, turn.lag].map(Vector::splat);
        Self(turn.closes.is_finite().then(|| {
            Box::new(Spans {
                clock: Arc::clone(clock),
                opens,
                closes,
                lag,
            })
        }))
    }

    /// A reading that leaves the dial as it is.
    pub fn glance(&self, moment: f64) -> f64 {
        self.0
            .as_ref()
            .map_or(moment, |it| it.clock.reading_at(moment.max(0.0)))
    }

    /// The first moments from these on at which the clock runs.
    #[inline(always)]
    pub fn opening<const HOURS: bool>(&mut self, moments: Vector) -> Vector {
        match self.0.as_mut().filter(|_| HOURS) {
            Some(spans) => spans.opening(moments),
            None => moments,
        }
    }

    /// The readings at moments that [`opening`](Self::opening) has just given.
    #[inline(always)]
    pub fn reading_as_open<const HOURS: bool>(&self, moments: Vector) -> Vector {
        match self.0.as_ref().filter(|_| HOURS) {
            Some(spans) => moments - spans.lag,
            None => moments,
        }
    }

    #[inline(always)]
    pub fn reading<const HOURS: bool>(&mut self, moments: Vector) -> Vector {
        let open = self.opening::<HOURS>(moments);
        self.reading_as_open::<HOURS>(open)
    }

    /// When work ends that starts at moments which [`opening`](Self::opening) has just given.
    #[inline(always)]
    pub fn end_of<const HOURS: bool>(&self, starts: Vector, work: Vector) -> Vector {
        match self.0.as_ref().filter(|_| HOURS) {
            Some(spans) => spans.carried_over(starts + work),
            None => starts + work,
        }
    }

    /// The first moments at which the clock has these readings.
    #[inline(always)]
    pub fn moment<const HOURS: bool>(&mut self, readings: Vector) -> Vector {
        let Some(spans) = self.0.as_mut().filter(|_| HOURS) else {
            return readings;
        };
        let moments = spans.carried_over((readings + spans.lag).max(spans.opens));
        spans.opening(moments);
        moments
    }
}
