//! What a replication counts, and what many of them say together.

use crate::figures::flow::{Flow, StationFlow, Traffic};
use crate::figures::{Interval, Termination};
use crate::line::{BufferId, Time};
use crate::model::Model;

/// Times closer than this share of the clock are the same instant, so that fixed cycles tie as they
/// should.
pub const SAME_INSTANT: f64 = 1.0 - 1e-12;
/// Regular gaps after which a stream has forgotten where it was. Irregular ones need more.
const GAPS_TO_FORGET: f64 = 20.0;
/// A short gap, as a share of the mean.
const SHORT_GAP: f64 = 1e-3;

/// How many arrivals can be passed over unseen while the first station stays full for `wait`.
/// Enough are left for the stream to forget where it was, so a flood of arrivals costs no more than
/// a brisk stream.
#[inline(always)]
pub fn skippable(wait: f64, gap: &Time) -> f64 {
    (wait / gap.mean() - GAPS_TO_FORGET * (1.0 + gap.scv()))
        .floor()
        .max(0.0)
}

/// Whether gaps are too small to move the clock on from `now`.
#[inline(always)]
pub fn is_lost_in_rounding(gap: &Time, now: f64) -> bool {
    now + SHORT_GAP * gap.mean() == now
}

#[derive(Clone, Copy, Debug, Default)]
pub struct StationTally {
    /// The parts held, the machines blocked and the machines starved, each summed over time.
    pub parts: f64,
    pub blocked: f64,
    pub starved: f64,
    pub offered: f64,
    pub found_full: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub time: f64,
    /// No number where the line has stopped for good.
    pub good_parts: f64,
    /// Empty where only the throughput was observed.
    pub stations: Vec<StationTally>,
    pub traffic: Option<Traffic>,
    /// The control variates: how much longer than their mean each station's times were, in all,
    /// and how many more lots of each product were drawn.
    /// Empty where they are not observed.
    pub excess: Vec<f64>,
}

impl Tally {
    /// Of a run that is not observed.
    pub fn of_time(time: f64) -> Self {
        Self {
            time,
            ..Self::default()
        }
    }

    /// Adds so many times another's figures, as far as this has them.
    fn add(&mut self, other: &Self, times: f64) {
        self.time += times * other.time;
        self.good_parts += times * other.good_parts;
        for (sum, one) in self.excess.iter_mut().zip(&other.excess) {
            *sum += times * one;
        }
        if let Some((sum, one)) = self.traffic.as_mut().zip(other.traffic.as_ref()) {
            sum.add(one, times);
        }
        for (sum, one) in self.stations.iter_mut().zip(&other.stations) {
            sum.parts += times * one.parts;
            sum.blocked += times * one.blocked;
            sum.starved += times * one.starved;
            sum.offered += times * one.offered;
            sum.found_full += times * one.found_full;
        }
    }

    pub fn pooled(tallies: &[Self]) -> Self {
        let mut sum = tallies[0].clone();
        tallies[1..].iter().for_each(|one| sum.add(one, 1.0));
        sum
    }

    /// What a run has counted since an earlier tally of it.
    pub fn since(mut self, earlier: &Self) -> Self {
        self.add(earlier, -1.0);
        // Rounding, or a wait that was counted ahead of its time, must not leave less than nothing.
        for own in &mut self.stations {
            [own.parts, own.blocked, own.starved, own.found_full] =
                [own.parts, own.blocked, own.starved, own.found_full].map(|sum| sum.max(0.0));
        }
        self.traffic
            .iter_mut()
            .for_each(|it| it.lost = it.lost.max(0.0));
        self
    }

    /// Only for a tally that has its stations.
    pub fn flow(&self, model: &Model) -> Flow {
        let stations = self
            .stations
            .iter()
            .zip(&model.stations)
            .map(|(tally, station)| {
                let machine_time = self.time * f64::from(station.machines);
                StationFlow {
                    mean_parts: tally.parts / self.time,
                    blocked: tally.blocked / machine_time,
                    starved: tally.starved / machine_time,
                    found_full: tally.found_full / tally.offered.max(1.0),
                }
            });
        Flow {
            throughput: self.good_parts / self.time,
            stations: stations.collect(),
            traffic: self.traffic.clone().map(|counted| counted.per(self.time)),
            termination: if self.good_parts.is_nan() {
                Termination::Stalled
            } else {
                Termination::Converged
            },
        }
    }

    /// The parts in one input, summed over time.
    pub fn part_time_in(&self, buffer: BufferId) -> f64 {
        let feeds = self
            .traffic
            .iter()
            .flat_map(|traffic| &traffic.feeds)
            .map(|feed| feed.parts);
        self.stations
            .iter()
            .map(|it| it.parts)
            .chain(feeds)
            .nth(buffer.position())
            .unwrap_or(0.0)
    }

    /// The parts in the line, summed over time.
    pub fn part_time(&self) -> f64 {
        let feeds = self.traffic.iter().flat_map(|traffic| &traffic.feeds);
        let own = self.stations.iter().map(|station| station.parts);
        own.chain(feeds.map(|feed| feed.parts)).sum()
    }
}

/// By what share of the throughput each replication did better than all together.
pub fn residuals(tallies: &[Tally]) -> Vec<f64> {
    let count = tallies.len() as f64;
    let parts: f64 = tallies.iter().map(|tally| tally.good_parts).sum();
    let time: f64 = tallies.iter().map(|tally| tally.time).sum();
    let residual = |tally: &Tally| count * (tally.good_parts / parts - tally.time / time);
    tallies.iter().map(residual).collect()
}

/// The good parts in a unit of time, over all these replications.
pub fn throughput(tallies: &[Tally]) -> Interval {
    Interval::ratio(tallies, |tally| tally.good_parts, |tally| tally.time)
}
