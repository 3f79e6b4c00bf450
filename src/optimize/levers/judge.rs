//! How far a gain is worth sharpening, and the levers that need a search: pallets, and moved places.

use super::gauge::{GRADES, Gauge};
use super::improvement::{Gain, Rebalanced};
use crate::cancel::Cancel;
use crate::evaluate::{Method, Settings};
use crate::line::{Lever, Line};
use crate::optimize::failure::{Failure, Result};
use crate::optimize::search::rebalanced;
use crate::threads;

/// A gain is sharpened until its half width is under this, which keeps it within 0.4 points.
const ENOUGH: f64 = 0.0022;
/// So many at the top are sharpened to this, where a run costs no more nanoseconds than this.
const AT_THE_TOP: usize = 5;
const ENOUGH_AT_THE_TOP: f64 = 0.001;
const MOST_AT_THE_TOP: f64 = 1.5e8;
const MOST_FOR_A_RUN: f64 = 6e9;

pub struct Judge<'a> {
    pub line: &'a Line,
    pub gauge: Gauge<'a>,
    pub settings: Settings,
    /// Today's line was solved exactly.
    pub is_small: bool,
    pub cancel: &'a Cancel,
}

impl Judge<'_> {
    pub fn is_rough(&self, lift: Gain, rank: usize, next_grade: usize) -> bool {
        let cost = self.gauge.cost(next_grade);
        let is_at_the_top = rank < AT_THE_TOP && cost <= MOST_AT_THE_TOP;
        let is_short = lift.method == Method::ShortSimulation;
        cost > 0.0
            && (lift.half_width > ENOUGH && cost <= MOST_FOR_A_RUN
                || is_at_the_top && (is_short || lift.half_width > ENOUGH_AT_THE_TOP))
    }

    /// Throughput rises with the pallets and then falls, so a climb with halving strides finds the top.
    pub fn best_pallets(&self) -> Result<Option<Lever>> {
        let Some(pallets) = &self.line.pallets else {
            return Ok(None);
        };
        let is_allowed = |count: &u32| {
            *count > 0
                && pallets
                    .choice
                    .as_ref()
                    .is_none_or(|choice| choice.contains(count))
        };
        let mut best = pallets.count;
        let mut gain = 0.0;
        let mut stride = (self.line.room_for_pallets(&self.line.today()) as u32 / 4).max(1);
        while stride > 0 {
            let counts = [best.saturating_sub(stride), best + stride]
                .into_iter()
                .filter(is_allowed);
            let lines = counts
                .filter_map(|count| Some((count, self.line.with_lever(Lever::Pallets(count))?)));
            self.gauge.prepare(1)?;
            let gauge = &self.gauge;
            let tried = threads::try_map(lines, |(count, line)| {
                gauge.lift(&line, 1).map(|lift| (count, lift.gain))
            })?;
            match tried
                .into_iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|tried| tried.1 > gain)
            {
                Some(better) => (best, gain) = better,
                None => stride /= 2,
            }
        }
        Ok(Some(Lever::Pallets(best)))
    }

    /// `staying` is what the line gains with its places where they are. `None` where today's places
    /// break their own bounds.
    pub fn rebalance(&self, changed: &Line, staying: Gain) -> Result<Option<Rebalanced>> {
        let allocation = match rebalanced(changed, self.settings, self.is_small, self.cancel) {
            Ok(allocation) => allocation,
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(_) => return Ok(None),
        };
        let mut lift = staying;
        if allocation != changed.today() {
            let moved = changed.with_allocation(&allocation);
            lift = self.gauge.lift(&moved, 0)?;
            for grade in 1..GRADES {
                if self.is_rough(lift, 0, grade) {
                    lift = self.gauge.lift(&moved, grade)?;
                }
            }
        }
        Ok(Some(if lift.gain > staying.gain {
            Rebalanced { lift, allocation }
        } else {
            Rebalanced {
                lift: staying,
                allocation: changed.today(),
            }
        }))
    }
}
