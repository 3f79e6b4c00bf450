//! Running a line until it has forgotten its start.

use super::Simulation;
use super::first_spell::{depth, first_spell};
use super::tally::{Interval, Tally};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::{Creep, DeepBuffer, Doubt, Termination};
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
/// A WIP that moves by no more than this share as a long warm-up doubles is given, with a note.
pub(super) const MOST_CREEP: f64 = 0.03;
const FAR_LONGER: f64 = 10.0;
/// The share of an evaluation's effort for a warm-up that may yet settle.
const SHARE_IF_HOPEFUL: f64 = 0.6;
/// A buffer with this share of the level that it reached would have been full long before.
const SHARE_OF_LEVEL: f64 = 0.25;
/// A buffer that is this near to empty or to full, as a share of its places, has come to rest.
const AT_REST: f64 = 0.02;

/// How slowly a deep buffer's level moves.
struct Wandering {
    buffer: BufferId,
    /// The steps in which it forgets its level.
    steps: f64,
    level: f64,
    /// Of the level, for each step.
    variance: f64,
}

/// One stretch of a warm-up.
#[derive(Clone, Debug)]
pub struct Spell {
    pub(super) steps: u64,
    /// For each replication.
    wip: Vec<f64>,
    /// How far that moved from the spell before, as a share of it.
    drift: f64,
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
    /// For each deep buffer. Where its sides seldom wait for each other, the level wanders too slowly
    /// for any drift to show.
    fn wanderings(&self, allocation: &Allocation) -> Vec<Wandering> {
        let line = self.line;
        let depth = |buffer| depth(line, allocation, buffer);
        let deep = Vec::from_iter(allocation.ids().filter(|&one| depth(one) >= DEEP));
        if deep.is_empty() {
            return Vec::new();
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
        let stays = flow.stays(line);
        let wandering = |buffer: BufferId| {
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
            let steps_per_part = busiest.map_or(1.0, |steps| steps / entering[buffer]);
            let parts = (RELAXATION * variance / (pull * pull))
                .min(f64::from(depth(buffer)).powi(2) / variance);
            let is_still = variance == 0.0 || entering[buffer] == 0.0;
            Wandering {
                buffer,
                steps: if is_still {
                    0.0
                } else {
                    parts * steps_per_part
                },
                level: stays[buffer] * entering[buffer],
                variance: variance / steps_per_part,
            }
        };
        deep.into_iter().map(wandering).collect()
    }

    /// The shortest spell in which a drift would show.
    fn steps_to_forget(&self, allocation: &Allocation) -> f64 {
        let wanderings = self.wanderings(allocation).into_iter();
        wanderings.fold(self.rhythm.fill, |most, one| most.max(one.steps))
    }

    /// The parts of a far longer run than all so far.
    pub(super) fn far_longer(&self) -> f64 {
        FAR_LONGER * (self.steps_run * self.replications) as f64
    }

    /// For a warm-up that has just ended unsettled. `None` where its drift is not slight.
    pub(super) fn creep(&self, allocation: &Allocation, last: &Spell) -> Option<Creep> {
        let is_slight = last.drift.abs() <= MOST_CREEP
            && last.steps as f64 >= self.steps_to_forget(allocation)
            && self.restless_buffer(allocation).is_none();
        is_slight.then_some(Creep {
            share: last.drift,
            parts: self.steps_run,
        })
    }

    /// For a line that has not settled.
    pub(super) fn drift(&self, allocation: &Allocation) -> Doubt {
        Doubt::Drifting {
            steps: self.steps_run,
            deep: self.restless_buffer(allocation),
            parts: self.far_longer(),
        }
    }

    /// The deep buffer that is furthest from settling.
    fn restless_buffer(&self, allocation: &Allocation) -> Option<DeepBuffer> {
        let steps = self.steps_run;
        let is_restless = |one: &Wandering| {
            let share = one.level / f64::from(depth(self.line, allocation, one.buffer));
            one.steps > steps as f64 || (AT_REST..1.0 - AT_REST).contains(&share)
        };
        let shallower = |one: Wandering| {
            let crossed = (SHARE_OF_LEVEL * one.variance * steps as f64).sqrt();
            let reached = if one.steps > 0.0 {
                crossed.min(one.level)
            } else {
                one.level
            };
            DeepBuffer {
                buffer: one.buffer,
                places: ((SHARE_OF_LEVEL * reached) as u32).max(1),
            }
        };
        let restless = self.wanderings(allocation).into_iter().filter(is_restless);
        restless.map(shallower).min_by_key(|deep| deep.places)
    }

    pub(super) fn first_spell(&self, allocation: &Allocation) -> f64 {
        let steps = first_spell(self.line, allocation).max(self.rhythm.first_spell());
        self.whole(steps) as f64
    }

    /// An evaluation's warm-up, within its whole effort. It takes a large share of that only for a slow
    /// rhythm, or while there is hope that the line will settle.
    pub(super) fn warm_up_patiently(
        &mut self,
        allocation: &Allocation,
        effort: f64,
        cancel: &Cancel,
    ) -> Result<WarmUp, Cancelled> {
        let three_spells = |first: f64| ROOM_TO_DOUBLE * first * self.cost_per_step();
        let usual = three_spells(self.first_spell(allocation))
            .clamp(MOST_WARMING, MOST_FOR_THREE_SPELLS)
            .max(MOST_WARMING_PER_STATION * self.line.stations.len() as f64);
        let for_rhythm = Some(three_spells(self.rhythm.first_spell())).filter(|&it| it <= effort);
        let usual = usual.max(for_rhythm.unwrap_or(0.0)).min(effort);
        let most = SHARE_IF_HOPEFUL * effort / self.cost_per_step();
        match self.warm_up(allocation, usual, cancel)? {
            WarmUp::Unsettled { last }
                if SPELLS_WITH_NEXT * self.steps_to_forget(allocation).max(last.steps as f64)
                    <= most
                    && self.creep(allocation, &last).is_none() =>
            {
                self.spells(allocation, 2 * last.steps, last.wip, most, cancel)
            }
            ended => Ok(ended),
        }
    }

    /// Runs in spells that double, until one gives the same WIP as the last or the effort runs out.
    pub fn warm_up(
        &mut self,
        allocation: &Allocation,
        most_effort: f64,
        cancel: &Cancel,
    ) -> Result<WarmUp, Cancelled> {
        let most = most_effort / self.cost_per_step();
        let steps = self.first_spell(allocation).min(most / ROOM_TO_DOUBLE);
        self.put_out_of_step(cancel)?;
        let steps = self.whole(steps.floor().max(1.0));
        self.spells(allocation, steps, Vec::new(), most, cancel)
    }

    /// `earlier` is each replication's WIP in the spell before. The last spell stays counted.
    fn spells(
        &mut self,
        allocation: &Allocation,
        mut steps: u64,
        mut earlier: Vec<f64>,
        most: f64,
        cancel: &Cancel,
    ) -> Result<WarmUp, Cancelled> {
        loop {
            self.start_counting();
            self.advance(steps, cancel)?;
            let wip = self.wip_of_each_replication();
            let drift = 1.0 - earlier.iter().sum::<f64>() / wip.iter().sum::<f64>();
            let last = Spell { steps, wip, drift };
            if self.has_settled(allocation, &last, &earlier) {
                return Ok(WarmUp::Settled { steps });
            }
            if SPELLS_WITH_NEXT * steps as f64 > most {
                return Ok(WarmUp::Unsettled { last });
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
            wip: self.wip_of_each_replication(),
            ..*last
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
        let Spell { steps, wip, .. } = spell;
        let drift = Interval::of(wip.iter().zip(earlier).map(|(now, then)| now - then));
        let negligible = NEGLIGIBLE_DRIFT * Interval::of(wip.iter().copied()).mean;
        *steps as f64 >= self.steps_to_forget(allocation)
            && drift.mean.abs() <= drift.half_width.max(negligible)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::USUAL_PRECISION;
    use crate::evaluate::simulation::Following;
    use crate::line::{Line, Station};

    /// Of 200 short warm-ups, those unsettled at their end, and after the run that follows.
    fn alarms(line: &Line) -> (usize, usize) {
        let cancel = Cancel::default();
        let today = [line.today()];
        let following = Following {
            effort: 0.0,
            precision: USUAL_PRECISION,
        };
        let mut at_once = 0;
        let mut in_hindsight = 0;
        for seed in 0..200 {
            let mut simulation = Simulation::new(line, &today, seed, 2, following);
            let effort = 600.0 * simulation.cost_per_part * simulation.replications as f64;
            let warm_up = simulation.warm_up(&today[0], effort, &cancel).unwrap();
            simulation.start_counting();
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
