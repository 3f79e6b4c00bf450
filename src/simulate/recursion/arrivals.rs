//! Arrivals, of which those that find the first station full are lost.

use crate::line::{Shape, Time};
use crate::markov::Coxian;
use crate::simulate::streams::{Streams, VectorStream};
use crate::simulate::tally::{SAME_INSTANT, is_lost_in_rounding, skippable};
use crate::simulate::vector::{Simd, Vector, WIDTH, Wide};

/// Vectors of gaps drawn at once.
const RETRIES_AHEAD: usize = 32;
/// Lost arrivals in a row that show a flood, of which the rest can be counted without being drawn.
const TRIES_BEFORE_SKIPPING: u32 = 24;

/// The gap after an accepted arrival, and the two unit exponentials that [`Phases`] takes.
const DRAWS_PER_ARRIVAL: usize = 3;

/// A Coxian stream remembers only its phase, so its lost arrivals need not be drawn. A time `w` after
/// an arrival, it is in the second phase with chance `share (1 - exp(-forgetting w))`.
#[derive(Clone, Copy)]
struct Phases {
    /// What a unit exponential passes with chance `share`.
    threshold: f64,
    forgetting: f64,
    second_mean: f64,
    rate: f64,
    /// What the second phase adds to the arrivals expected in that time.
    lost_in_second: f64,
}

impl Phases {
    fn of(gap: &Time) -> Self {
        let coxian = Coxian::fit(gap.moments());
        let onward_rate = coxian.first_rate * coxian.onward;
        let forgetting = onward_rate + coxian.second_rate;
        let share = onward_rate / forgetting;
        Self {
            threshold: -libm::log(share),
            forgetting,
            second_mean: coxian.second_rate.recip(),
            rate: gap.mean().recip(),
            lost_in_second: 0.5 * (gap.scv() - 1.0) / share,
        }
    }
}

/// The gaps after lost arrivals, for a stream of any other kind.
#[derive(Clone)]
struct Retries {
    gap: Time,
    stream: VectorStream,
    ahead: [Vector; RETRIES_AHEAD],
    used: usize,
}

impl Retries {
    #[inline(always)]
    fn next_gaps(&mut self) -> &Vector {
        if self.used >= RETRIES_AHEAD {
            self.stream.fill(&mut self.ahead);
            self.used = 0;
        }
        self.used += 1;
        &self.ahead[self.used - 1]
    }
}

#[derive(Clone, Copy, Default)]
struct Counts {
    /// When the last part was accepted.
    clock: Vector,
    lost: Vector,
}

impl Counts {
    #[inline(always)]
    fn by_phase<S: Simd>(
        &mut self,
        phases: &Phases,
        [gap, lot, rest]: [&Vector; DRAWS_PER_ARRIVAL],
        freed: Wide<S>,
    ) -> Wide<S> {
        let open = freed.max(&self.clock);
        let (full_for, lot) = (open - &self.clock, lot.on(freed.simd()) - phases.threshold);
        let in_second = lot.above(0.0).and(lot.below(full_for * phases.forgetting));
        self.lost += full_for * phases.rate + in_second.of(phases.lost_in_second);
        open + in_second.choose(rest.on(freed.simd()) * phases.second_mean, gap)
    }

    /// Passes over most of a flood.
    #[cold]
    fn skip(&mut self, gap: &Time, room_at: &Vector) {
        for element in 0..WIDTH {
            let (now, room_at) = (&mut self.clock.0[element], room_at.0[element]);
            let skipped = skippable(room_at - *now, gap);
            *now += skipped * gap.mean();
            *now = if is_lost_in_rounding(gap, *now) {
                now.max(room_at)
            } else {
                *now
            };
            self.lost.0[element] += skipped;
        }
    }

    #[inline(always)]
    fn one_by_one<S: Simd>(
        &mut self,
        retries: &mut Retries,
        gap: &Vector,
        freed: Wide<S>,
    ) -> Wide<S> {
        let (mut clock, mut tries, room_at) =
            (self.clock.on(freed.simd()) + gap, 0, freed * SAME_INSTANT);
        while clock.below(room_at).any() {
            self.lost += clock.below(room_at).of(1.0);
            clock = clock + clock.below(room_at).of(retries.next_gaps());
            tries += 1;
            if tries == TRIES_BEFORE_SKIPPING {
                self.clock = clock.stored();
                self.skip(&retries.gap, &room_at.stored());
                clock = self.clock.on(freed.simd());
            }
        }
        // Closing a tie keeps rounding from parting the two clocks.
        clock.max(freed)
    }
}

#[derive(Clone)]
enum Losing {
    ByPhase(Phases),
    OneByOne(Box<Retries>),
}

#[derive(Clone)]
pub struct Arrivals {
    losing: Losing,
    counts: Counts,
}

impl Arrivals {
    /// What is drawn for each accepted arrival, and is common to all allocations.
    pub fn times(gap: &Time) -> Vec<Time> {
        let unit = Time::phase(1.0, 1.0)
            .ok()
            .filter(|_| *gap.shape() == Shape::Coxian);
        [Some(gap.clone()), unit.clone(), unit]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn new(gap: &Time, streams: &Streams) -> Self {
        let losing = match gap.shape() {
            Shape::Coxian => Losing::ByPhase(Phases::of(gap)),
            _ => Losing::OneByOne(Box::new(Retries {
                gap: gap.clone(),
                stream: streams.after_lost_arrivals(gap),
                ahead: [Vector::default(); RETRIES_AHEAD],
                used: RETRIES_AHEAD,
            })),
        };
        Self {
            losing,
            counts: Counts::default(),
        }
    }

    /// When the next part comes that finds room, which there is from `freed` on. `drawn` gives each of
    /// [`Self::times`].
    #[inline(always)]
    pub fn admit<'a, S: Simd>(
        &mut self,
        drawn: impl Fn(usize) -> &'a Vector,
        freed: Wide<S>,
    ) -> Wide<S> {
        let clock = match &mut self.losing {
            Losing::ByPhase(phases) => {
                self.counts
                    .by_phase(phases, [drawn(0), drawn(1), drawn(2)], freed)
            }
            Losing::OneByOne(retries) => self.counts.one_by_one(retries, drawn(0), freed),
        };
        self.counts.clock = clock.stored();
        clock
    }

    /// The rows of times that one arrival takes.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        match self.losing {
            Losing::ByPhase(_) => DRAWS_PER_ARRIVAL,
            Losing::OneByOne(_) => 1,
        }
    }

    /// Since the start. A count by phase is right on average, and may fall where losses are rare.
    pub fn lost(&self, element: usize) -> f64 {
        self.counts.lost.0[element]
    }
}
