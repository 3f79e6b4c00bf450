//! Arrivals, of which those that find the first station full are lost.

use crate::line::{Shape, Time};
use crate::markov::Coxian;
use crate::simulate::streams::{Streams, VectorStream};
use crate::simulate::tally::{SAME_INSTANT, is_lost_in_rounding, skippable};
use crate::simulate::vector::Vector;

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
    fn next_gaps(&mut self) -> Vector {
        if self.used >= RETRIES_AHEAD {
            self.stream.fill(&mut self.ahead);
            self.used = 0;
        }
        self.used += 1;
        self.ahead[self.used - 1]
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
    fn by_phase(&mut self, phases: &Phases, draws: [Vector; DRAWS_PER_ARRIVAL], freed: Vector) {
        let [gap, lot, rest] = draws;
        let open = self.clock.max(freed);
        let full_for = open - self.clock;
        let lot = lot - Vector::splat(phases.threshold);
        let in_second = Vector::of_bits(u64::MAX)
            .where_below(Vector::splat(0.0), lot)
            .where_below(lot, full_for * Vector::splat(phases.forgetting));
        self.clock = open
            + gap.xor(
                gap.xor(rest * Vector::splat(phases.second_mean))
                    .and(in_second),
            );
        self.lost = self.lost
            + (full_for * Vector::splat(phases.rate)
                + Vector::splat(phases.lost_in_second).and(in_second));
    }

    /// Passes over most of a flood.
    #[cold]
    fn skipping(self, gap: &Time, room_at: Vector) -> Self {
        let skipped = (room_at - self.clock).map(|wait| skippable(wait, gap));
        let clock = self.clock + skipped * Vector::splat(gap.mean());
        let unstuck = |now: f64, room| {
            if is_lost_in_rounding(gap, now) {
                now.max(room)
            } else {
                now
            }
        };
        Self {
            clock: clock.zip(room_at, unstuck),
            lost: self.lost + skipped,
        }
    }

    #[inline(always)]
    fn one_by_one(&mut self, retries: &mut Retries, gap: Vector, freed: Vector) {
        let mut clock = self.clock + gap;
        let mut lost = self.lost;
        let mut tries = 0;
        let room_at = freed * Vector::splat(SAME_INSTANT);
        while clock.any_below(room_at) {
            let retry = retries.next_gaps();
            lost = lost + Vector::splat(1.0).where_below(clock, room_at);
            clock = clock + retry.where_below(clock, room_at);
            tries += 1;
            if tries == TRIES_BEFORE_SKIPPING {
                Self { clock, lost } = Self { clock, lost }.skipping(&retries.gap, room_at);
            }
        }
        // Closing a tie keeps rounding from parting the two clocks.
        self.clock = clock.max(freed);
        self.lost = lost;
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
    pub fn admit(&mut self, drawn: impl Fn(usize) -> Vector, freed: Vector) -> Vector {
        match &mut self.losing {
            Losing::ByPhase(phases) => {
                self.counts
                    .by_phase(phases, [drawn(0), drawn(1), drawn(2)], freed)
            }
            Losing::OneByOne(retries) => self.counts.one_by_one(retries, drawn(0), freed),
        }
        self.counts.clock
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
