//! Running a line until it has forgotten its start.

use super::Simulation;
use super::tally::{Interval, Tally};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Termination;
use crate::line::{Allocation, Series};

/// A buffer with a drift forgets its level in this many parts times variance over squared drift.
const RELAXATION: f64 = 0.3;
/// A shallower buffer forgets its level within the first spell.
const DEEP: u32 = 200;
/// The first spell of a warm-up, in parts: so many for each machine and for each place, with a
/// limit for each buffer, and a few more.
const PARTS_PER_MACHINE: u32 = 20;
const PARTS_PER_PLACE: u32 = 8;
const MOST_PARTS_PER_BUFFER: u32 = 4_000;
const PARTS_TO_START: f64 = 50.0;
/// A spell must span a failure of each station that is down for more than this share of its work.
const LEAST_DOWN_TIME: f64 = 1e-3;
/// The first spell is at most the warm-up's limit over this, so that three spells fit.
const ROOM_TO_DOUBLE: f64 = 8.0;
/// A change of WIP, as a share of it, that counts as none.
const NEGLIGIBLE_DRIFT: f64 = 2e-3;
/// All the spells so far and the next one come to this many times the last.
const SPELLS_WITH_NEXT: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum WarmUp {
    /// The line forgets its start within this many parts.
    Settled {
        steps: u64,
    },
    Unsettled,
}

impl WarmUp {
    pub fn termination(self) -> Termination {
        match self {
            Self::Settled { .. } => Termination::Converged,
            Self::Unsettled => Termination::Unsettled,
        }
    }
}

impl Simulation<'_> {
    /// The parts that a deep buffer takes to forget its level. Where its sides seldom wait for each
    /// other, the level wanders too slowly for any drift to show.
    fn wandering_time(&self, allocation: &Allocation) -> f64 {
        let buffers = Series::new(self.line, allocation).places();
        let line = self.line;
        let flows = Tally::pooled(&self.tallies(0)).flow(self.line).stations;
        let time = |index: usize| {
            let (scv, waiting) = match index.checked_sub(1) {
                Some(before) => (
                    line.stations[before].completion().scv(),
                    flows[before].blocked,
                ),
                None => (
                    line.arrivals.as_ref().map_or(0.0, |gap| gap.scv()),
                    flows[0].found_full,
                ),
            };
            let variance = scv + line.stations[index].completion().scv();
            let pull = waiting.max(flows[index].starved);
            if variance > 0.0 {
                (RELAXATION * variance / (pull * pull))
                    .min(f64::from(buffers[index]).powi(2) / variance)
            } else {
                0.0
            }
        };
        (0..buffers.len())
            .filter(|&index| buffers[index] >= DEEP)
            .map(time)
            .fold(0.0, f64::max)
    }

    /// Runs in spells that double, until one gives the same WIP as the last or the effort runs out.
    pub fn warm_up(
        &mut self,
        allocation: &Allocation,
        most_effort: f64,
        cancel: &Cancel,
    ) -> Result<WarmUp, Cancelled> {
        let stations = self
            .line
            .stations
            .iter()
            .zip(Series::new(self.line, allocation).places());
        let room: f64 = stations
            .map(|(station, &buffer)| {
                f64::from(
                    PARTS_PER_MACHINE * station.machines
                        + (PARTS_PER_PLACE * buffer).min(MOST_PARTS_PER_BUFFER),
                )
            })
            .sum();
        let cycles_between_failures = (self.line.stations.iter())
            .filter(|station| station.down_per_work() > LEAST_DOWN_TIME)
            .filter_map(|station| Some(station.breakdowns.as_ref()?.mtbf / station.cycle.mean()));
        let most = most_effort
            / (self.cost_per_part * (self.replications as usize * self.allocations) as f64);
        let mut steps = cycles_between_failures
            .fold(room + PARTS_TO_START, f64::max)
            .min(most / ROOM_TO_DOUBLE)
            .max(1.0) as u64;
        let mut earlier: Vec<f64> = Vec::new();
        loop {
            self.start_counting();
            self.advance(steps, cancel)?;
            let wip: Vec<f64> = self
                .tallies(0)
                .iter()
                .map(|tally| tally.part_time() / tally.time)
                .collect();
            let drift = Interval::of(wip.iter().zip(&earlier).map(|(now, then)| now - then));
            let has_settled = steps as f64 >= self.wandering_time(allocation)
                && drift.mean.abs()
                    <= drift
                        .half_width
                        .max(NEGLIGIBLE_DRIFT * Interval::of(wip.iter().copied()).mean);
            if has_settled || SPELLS_WITH_NEXT * steps as f64 > most {
                self.start_counting();
                return Ok(if has_settled {
                    WarmUp::Settled { steps }
                } else {
                    WarmUp::Unsettled
                });
            }
            earlier = wip;
            steps *= 2;
        }
    }
}
