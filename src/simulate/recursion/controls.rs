//! The control variates of a recursion: how much longer than their mean the stations' times have
//! been, in all.

use crate::line::Feature;
use crate::model::{CompiledStation, Model};
use crate::simulate::tally::Tally;
use crate::simulate::vector::{Vector, with_best_instructions};

/// A smaller scv is only rounding.
const LEAST_SCV: f64 = 1e-9;

#[derive(Clone)]
struct Excess {
    station: usize,
    mean: f64,
    sum: Vector,
}

#[derive(Clone, Default)]
pub struct Controls(Vec<Excess>);

impl Controls {
    /// They are kept only on a line with breakdowns, where they spare most of a long run.
    pub fn of(model: &Model) -> Self {
        let has_breakdowns = model.has(Feature::Breakdowns) || model.has(Feature::Stops);
        let varying =
            (model.stations.iter()).filter(|it| has_breakdowns && it.completion.scv() > LEAST_SCV);
        let excess = |station: &CompiledStation| Excess {
            station: station.id.position(),
            mean: station.completion.m1,
            sum: Vector::default(),
        };
        Self(varying.map(excess).collect())
    }

    pub fn add<'a>(&mut self, times_of: impl Fn(usize) -> &'a [Vector]) {
        with_best_instructions(
            #[inline(always)]
            || {
                for excess in &mut self.0 {
                    let times = times_of(excess.station);
                    let mut sum = Vector::splat(-excess.mean * times.len() as f64);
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
            excess.sum = Vector::default();
        }
    }

    pub fn record(&self, elements: &mut [Tally]) {
        for (element, tally) in elements.iter_mut().enumerate() {
            tally.excess = self.0.iter().map(|one| one.sum.0[element]).collect();
        }
    }
}
