//! Running a line until it has forgotten its start.

use super::Simulation;
use super::first_spell::first_spell;
use super::tally::{Interval, Tally};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Termination;
use crate::line::{Allocation, BufferId};

/// The effort, in the nanoseconds of `cost_per_part`, after which a line counts as one that will
/// not settle. A very long one gets so much for each station, or three whole spells up to a limit.
pub(super) const MOST_WARMING: f64 = 4e9;
const MOST_WARMING_PER_STATION: f64 = 1.5e7;
const MOST_FOR_THREE_SPELLS: f64 = 2e10;
/// A buffer with a drift forgets its level in this many parts times variance over squared drift.
const RELAXATION: f64 = 0.3;
/// A shallower buffer forgets its level within the first spell.
const DEEP: u32 = 200;
/// The first spell is at most the warm-up's limit over this, so that three spells fit.
const ROOM_TO_DOUBLE: f64 = 8.0;
/// A change of WIP, as a share of it, that counts as none.
const NEGLIGIBLE_DRIFT: f64 = 2e-3;
/// All the spells so far and the next one come to this many times the last.
const SPELLS_WITH_NEXT: f64 = 4.0;

/// One stretch of a warm-up.
#[derive(Clone, Debug)]
pub struct Spell {
    steps: u64,
    /// For each replication.
    wip: Vec<f64>,
}

#[derive(Clone, Debug)]
#[must_use]
pub enum WarmUp {
    /// The line forgets its start within this many parts.
    Settled {
        steps: u64,
    },
    Unsettled {
        last: Spell,
    },
}

impl WarmUp {
    /// Of its last spell.
    pub fn steps(&self) -> u64 {
        match self {
            Self::Settled { steps } => *steps,
            Self::Unsettled { last } => last.steps,
        }
    }

    pub fn termination(&self) -> Termination {
        match self {
            Self::Settled { .. } => Termination::Converged,
            Self::Unsettled { .. } => Termination::Unsettled,
        }
    }
}

impl Simulation<'_> {
    /// The parts that a deep buffer takes to forget its level. Where its sides seldom wait for each
    /// other, the level wanders too slowly for any drift to show.
    fn wandering_time(&self, allocation: &Allocation) -> f64 {
        let line = self.line;
        if allocation.values().all(|&places| places < DEEP) {
            return 0.0;
        }
        let flow = Tally::pooled(&self.tallies(0)).flow(line);
        let senders = line.layout.senders();
        let entering = flow.entering(line);
        let busiest = flow
            .traffic
            .iter()
            .flat_map(|traffic| &traffic.cycles)
            .copied()
            .reduce(f64::max);
        let time = |buffer: BufferId| {
            let taker = line.station_after(buffer);
            let (scv, waiting) = match senders[buffer].first() {
                Some(&before) => (
                    line.stations[before].completion().scv(),
                    flow.stations[before].blocked,
                ),
                None => (
                    line.arrivals.as_ref().map_or(0.0, |gap| gap.scv()),
                    flow.stations[taker].found_full,
                ),
            };
            let variance = scv + line.stations[taker].completion().scv();
            let pull = waiting.max(flow.stations[taker].starved);
            if variance == 0.0 || entering[buffer] == 0.0 {
                return 0.0;
            }
            let parts = (RELAXATION * variance / (pull * pull))
                .min(f64::from(allocation[buffer]).powi(2) / variance);
            parts * busiest.map_or(1.0, |steps| steps / entering[buffer])
        };
        allocation
            .ids()
            .filter(|&buffer| allocation[buffer] >= DEEP)
            .map(time)
            .fold(0.0, f64::max)
    }

    /// What an evaluation may spend on its warm-up.
    pub(super) fn most_warming(&self, allocation: &Allocation) -> f64 {
        let spells = ROOM_TO_DOUBLE * first_spell(self.line, allocation) * self.cost_per_step();
        let for_length = MOST_WARMING_PER_STATION * self.line.stations.len() as f64;
        spells
            .clamp(MOST_WARMING, MOST_FOR_THREE_SPELLS)
            .max(for_length)
    }

    /// Runs in spells that double, until one gives the same WIP as the last or the effort runs out.
    pub fn warm_up(
        &mut self,
        allocation: &Allocation,
        most_effort: f64,
        cancel: &Cancel,
    ) -> Result<WarmUp, Cancelled> {
        let most = most_effort / self.cost_per_step();
        let mut steps = first_spell(self.line, allocation)
            .min(most / ROOM_TO_DOUBLE)
            .max(1.0) as u64;
        let mut earlier: Vec<f64> = Vec::new();
        loop {
            self.start_counting();
            self.advance(steps, cancel)?;
            let wip = self.wip_of_each_replication();
            let last = Spell { steps, wip };
            let has_settled = self.has_settled(allocation, &last, &earlier);
            if has_settled || SPELLS_WITH_NEXT * steps as f64 > most {
                self.start_counting();
                return Ok(if has_settled {
                    WarmUp::Settled { steps }
                } else {
                    WarmUp::Unsettled { last }
                });
            }
            earlier = last.wip;
            steps *= 2;
        }
    }

    /// Judges a warm-up once the run after it has been counted. A short warm-up has few spells to
    /// compare, and chance parts one pair in twenty, so that run serves as one more.
    pub fn in_hindsight(&self, warm_up: &WarmUp, allocation: &Allocation) -> Termination {
        let WarmUp::Unsettled { last } = warm_up else {
            return Termination::Converged;
        };
        // Only the warm-up's own parts count as time to forget the start.
        let run = Spell {
            steps: last.steps,
            wip: self.wip_of_each_replication(),
        };
        if self.has_settled(allocation, &run, &last.wip) {
            Termination::Converged
        } else {
            Termination::Unsettled
        }
    }

    fn wip_of_each_replication(&self) -> Vec<f64> {
        let wip = |tally: &Tally| tally.part_time() / tally.time;
        self.tallies(0).iter().map(wip).collect()
    }

    /// Whether the spell just counted is long enough to show a drift, and shows none.
    fn has_settled(&self, allocation: &Allocation, spell: &Spell, earlier: &[f64]) -> bool {
        let Spell { steps, wip } = spell;
        let drift = Interval::of(wip.iter().zip(earlier).map(|(now, then)| now - then));
        let negligible = NEGLIGIBLE_DRIFT * Interval::of(wip.iter().copied()).mean;
        *steps as f64 >= self.wandering_time(allocation)
            && drift.mean.abs() <= drift.half_width.max(negligible)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Line, Station};

    /// Of 200 short warm-ups, those unsettled at their end, and after the run that follows.
    fn alarms(line: &Line) -> (usize, usize) {
        let cancel = Cancel::default();
        let today = [line.today()];
        let mut at_once = 0;
        let mut in_hindsight = 0;
        for seed in 0..200 {
            let mut simulation = Simulation::new(line, &today, seed, 2);
            let effort = 600.0 * simulation.cost_per_part * simulation.replications as f64;
            let warm_up = simulation.warm_up(&today[0], effort, &cancel).unwrap();
            simulation.advance(2_400, &cancel).unwrap();
            at_once += usize::from(!warm_up.termination().is_converged());
            in_hindsight +=
                usize::from(!simulation.in_hindsight(&warm_up, &today[0]).is_converged());
        }
        (at_once, in_hindsight)
    }

    #[test]
    fn hindsight_clears_chance_alarms_and_keeps_true_ones() {
        let line = |second_mean, buffer| {
            let stations = [1.0, second_mean].map(|mean| Station::new("", mean, 1.0).unwrap());
            Line::new(stations.into())
                .unwrap()
                .with_buffers(&[0, buffer])
                .unwrap()
        };
        // The first buffer is full within 50 parts, and the second takes about 2,000.
        let (at_once, in_hindsight) = alarms(&line(1.5, 20));
        assert!(
            at_once >= 4 && in_hindsight <= 1,
            "{at_once}, then {in_hindsight}"
        );
        assert_eq!(alarms(&line(1.1, 190)), (200, 200));
    }
}
