//! The stops that cannot be drawn as part of a cycle's time: those that count one machine's cycles,
//! and all those of a station that calls a crew.

use std::collections::VecDeque;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Scalar;

use crate::evaluate::simulation::draws::{Hazard, Law, Laws, Shortening, derived_seed};
use crate::line::{Line, Stop};

/// A stop for which a crew must come.
#[derive(Clone, Copy)]
pub struct Call {
    /// Among the station's stops.
    pub stop: usize,
    pub crew: usize,
    pub repair: f64,
    /// From its end to the next call, or to the end of the cycle.
    pub then: f64,
}

#[derive(Clone)]
struct Scheduled {
    stop: usize,
    every: u64,
    length: Law,
    random: Scalar,
}

#[derive(Clone)]
pub struct Stops {
    /// For each stop.
    crews: Vec<Option<usize>>,
    scheduled: Vec<Scheduled>,
    hazard: Option<Hazard>,
    /// Working time until the next failure. Failures have no memory, so the machines can share it.
    left: f64,
    random: Scalar,
    shortening: Option<Shortening>,
    /// What a unit of work was before the cycle was shortened.
    stretch: f64,
}

/// One cycle's calls, and the time until the first of them, or else until its end.
pub struct Plan<'a> {
    pub first: f64,
    pub repairs_after_failures: f64,
    calls: &'a mut VecDeque<Call>,
}

impl Plan<'_> {
    fn pass(&mut self, time: f64) {
        *self
            .calls
            .back_mut()
            .map_or(&mut self.first, |last| &mut last.then) += time;
    }

    fn stop(&mut self, stop: usize, crew: Option<usize>, repair: f64) {
        match crew {
            Some(crew) => self.calls.push_back(Call {
                stop,
                crew,
                repair,
                then: 0.0,
            }),
            None => self.pass(repair),
        }
    }
}

impl Stops {
    /// `None` for a station that has none such.
    pub fn of(line: &Line, stops: &[Stop], laws: &Laws, seed: u64) -> Option<Self> {
        let crews: Vec<Option<usize>> = stops.iter().map(|stop| line.crew_for(stop)).collect();
        let calls_a_crew = crews.iter().any(Option::is_some);
        let scheduled = |(index, stop): (usize, &Stop)| {
            Some(Scheduled {
                stop: index,
                every: stop.every()?.into(),
                length: laws.of(&stop.repair),
                random: Scalar::seed_from_u64(derived_seed(seed, index as u64)),
            })
        };
        let scheduled: Vec<Scheduled> = stops.iter().enumerate().filter_map(scheduled).collect();
        let hazard = Hazard::of(stops, laws).filter(|_| calls_a_crew);
        let mut random = Scalar::seed_from_u64(seed);
        (calls_a_crew || !scheduled.is_empty()).then(|| Self {
            left: hazard
                .as_ref()
                .map_or(f64::INFINITY, |hazard| hazard.time_to_failure(&mut random)),
            crews,
            scheduled,
            hazard,
            random,
            shortening: None,
            stretch: 1.0,
        })
    }

    pub fn draws_failures(&self) -> bool {
        self.hazard.is_some()
    }

    pub fn shorten(&mut self, share: f64) {
        self.shortening = Some(Shortening::new(share, &self.random));
        self.stretch = share.recip();
    }

    /// Whether a machine's nth cycle has no stop in it, which is so for nearly all. If so, it is counted.
    #[inline(always)]
    pub fn lets_pass(&mut self, work: f64, nth: u64, next_due: u64) -> bool {
        let used = work * self.stretch;
        let passes = (nth < next_due) & (used <= self.left);
        if passes {
            self.left -= used;
        }
        passes
    }

    /// The first cycle after the nth that begins with a stop.
    pub fn next_due(&self, nth: u64) -> u64 {
        let due = self
            .scheduled
            .iter()
            .map(|one| nth.next_multiple_of(one.every) + 1);
        due.min().unwrap_or(u64::MAX)
    }

    /// For a cycle of a machine that has done so many before.
    #[cold]
    pub fn plan<'a>(&mut self, work: f64, done: u64, calls: &'a mut VecDeque<Call>) -> Plan<'a> {
        let mut plan = Plan {
            first: 0.0,
            repairs_after_failures: 0.0,
            calls,
        };
        for due in self
            .scheduled
            .iter_mut()
            .filter(|one| done > 0 && done.is_multiple_of(one.every))
        {
            plan.stop(
                due.stop,
                self.crews[due.stop],
                due.length.draw(&mut due.random),
            );
        }
        let share = self
            .shortening
            .as_ref()
            .map_or(1.0, |shortening| shortening.share);
        let mut work = work;
        while let Some(hazard) = self.hazard.as_ref().filter(|_| share * self.left < work) {
            plan.pass(share * self.left);
            work -= share * self.left;
            let (stop, repair) = hazard.failure(&mut self.random);
            self.left = hazard.time_to_failure(&mut self.random);
            if self
                .shortening
                .as_mut()
                .is_none_or(Shortening::keeps_a_failure)
            {
                plan.repairs_after_failures += repair;
                plan.stop(stop, self.crews[stop], repair);
            }
        }
        self.left = (self.left - work / share).max(0.0);
        plan.pass(work);
        plan
    }
}
