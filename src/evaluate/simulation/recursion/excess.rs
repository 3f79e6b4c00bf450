//! How much longer than their mean the stations' times have been, in all.

use crate::evaluate::simulation::lanes::{Lanes, with_best_instructions};
use crate::evaluate::simulation::tally::Tally;
use crate::line::{Line, Moments, Station};

/// A smaller scv is only rounding.
const LEAST_SCV: f64 = 1e-9;

#[derive(Clone)]
struct Excess {
    station: usize,
    mean: f64,
    sum: Lanes,
}

#[derive(Clone, Default)]
pub struct Excesses(Vec<Excess>);

impl Excesses {
    /// They are kept only on a line with breakdowns, where they spare most of a long run.
    pub fn of(line: &Line) -> Self {
        let all = line.stations.iter().map(Station::completion).enumerate();
        let varying = all.filter(|(_, time)| line.has_breakdowns() && time.scv() > LEAST_SCV);
        let excess = |(station, time): (usize, Moments)| Excess {
            station,
            mean: time.m1,
            sum: Lanes::default(),
        };
        Self(varying.map(excess).collect())
    }

    pub fn add<'a>(&mut self, times_of: impl Fn(usize) -> &'a [Lanes]) {
        with_best_instructions(
            #[inline(always)]
            || {
                for excess in &mut self.0 {
                    let times = times_of(excess.station);
                    let mut sum = Lanes::splat(-excess.mean * times.len() as f64);
                    let (fours, rest) = times.as_chunks();
                    for &[a, b, c, d] in fours {
                        sum = sum + ((a + b) + (c + d));
                    }
                    for &time in rest {
                        sum = sum + time;
                    }
                    excess.sum = excess.sum + sum;
                }
            },
        );
    }

    pub fn start_counting(&mut self) {
        for excess in &mut self.0 {
            excess.sum = Lanes::default();
        }
    }

    pub fn record(&self, lanes: &mut [Tally]) {
        for (lane, tally) in lanes.iter_mut().enumerate() {
            tally.excess = self.0.iter().map(|one| one.sum.0[lane]).collect();
        }
    }
}
