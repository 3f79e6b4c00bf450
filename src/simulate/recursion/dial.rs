//! A clock that each element reads at its own moments, which never go back.

use std::sync::Arc;

use crate::model::Clock;
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::{Places, Simd, Vector, Wide};

/// For each element, the span that it is in or waits for.
struct Spans {
    clock: Arc<Clock>,
    opens: Vector,
    /// Just before the span's end.
    closes: Vector,
    lag: Vector,
}

impl Spans {
    #[cold]
    fn turn_to(&mut self, elements: Places, moments: &Vector) {
        for element in elements {
            let turn = self.clock.turn_at(moments.0[element] / SAME_INSTANT);
            (
                self.opens.0[element],
                self.closes.0[element],
                self.lag.0[element],
            ) = (turn.opens, turn.closes * SAME_INSTANT, turn.lag);
        }
    }

    #[inline(always)]
    fn opening<S: Simd>(&mut self, moments: Wide<S>) -> Wide<S> {
        let closed = moments.above(&self.closes);
        if closed.any() {
            self.turn_to(closed.each(), &moments.stored());
        }
        moments.max(&self.opens)
    }

    #[cold]
    fn carry_over(&self, elements: Places, ends: &mut Vector) {
        for element in elements {
            ends.0[element] = self.clock.moment_at(ends.0[element] - self.lag.0[element]);
        }
    }

    /// Moves on the ends that fall after their element's span, by the time that the clock stands still.
    #[inline(always)]
    fn carried_over<S: Simd>(&self, ends: Wide<S>) -> Wide<S> {
        let late = ends.above(&self.closes);
        if !late.any() {
            return ends;
        }
        let mut moved = ends.stored();
        self.carry_over(late.each(), &mut moved);
        moved.on(ends.simd())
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
    pub fn opening<S: Simd, const HOURS: bool>(&mut self, moments: Wide<S>) -> Wide<S> {
        match self.0.as_mut().filter(|_| HOURS) {
            Some(spans) => spans.opening(moments),
            None => moments,
        }
    }

    /// The readings at moments that [`opening`](Self::opening) has just given.
    #[inline(always)]
    pub fn reading_as_open<S: Simd, const HOURS: bool>(&self, moments: Wide<S>) -> Wide<S> {
        match self.0.as_ref().filter(|_| HOURS) {
            Some(spans) => moments - &spans.lag,
            None => moments,
        }
    }

    #[inline(always)]
    pub fn reading<S: Simd, const HOURS: bool>(&mut self, moments: Wide<S>) -> Wide<S> {
        let open = self.opening::<S, HOURS>(moments);
        self.reading_as_open::<S, HOURS>(open)
    }

    /// When work ends that starts at moments which [`opening`](Self::opening) has just given.
    #[inline(always)]
    pub fn end_of<S: Simd, const HOURS: bool>(&self, starts: Wide<S>, work: Wide<S>) -> Wide<S> {
        match self.0.as_ref().filter(|_| HOURS) {
            Some(spans) => spans.carried_over(starts + work),
            None => starts + work,
        }
    }

    /// The first moments at which the clock has these readings.
    #[inline(always)]
    pub fn moment<S: Simd, const HOURS: bool>(&mut self, readings: Wide<S>) -> Wide<S> {
        let Some(spans) = self.0.as_mut().filter(|_| HOURS) else {
            return readings;
        };
        let moments = spans.carried_over((readings + &spans.lag).max(&spans.opens));
        spans.opening(moments);
        moments
    }
}
