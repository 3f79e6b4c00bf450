//! Banks: the buffers between stations that keep different hours.
//!
//! A station that works through the night needs a bank before it and one after it. Places in only one
//! of the two gain nothing, so moves of one buffer at a time would not find them. A search therefore
//! starts from several shares of the budget in the banks, and moves all banks together too.

use crate::line::{Allocation, BufferId, Hours, Line, PerBuffer};

/// The shares of all places that the banks have, in the allocations that a search starts from.
const FIRST_SHARES: [f64; 6] = [0.3, 0.55, 0.75, 0.88, 0.95, 0.99];
/// What the banks are multiplied by, against the other buffers, in a round of moves.
const FACTORS: [f64; 4] = [0.5, 0.8, 1.25, 2.0];

#[derive(Clone, Debug)]
pub struct Banks {
    /// For each buffer, the seconds in a week in which only one of its sides works.
    apart: PerBuffer<f64>,
    /// The buffers that a search can change.
    is_free: PerBuffer<bool>,
}

impl Banks {
    /// `None` for a line that has none.
    pub fn of(line: &Line) -> Option<Self> {
        if line.stations.iter().all(|it| it.duty.hours.is_none()) {
            return None;
        }
        // A station that has an operator makes little without one.
        let hours = |station: usize| {
            let crew = line
                .operator_of(station)
                .map(|crew| line.hours_of(&line.crews[crew].timetable));
            let own = line.hours_of(&line.stations[station].timetable);
            crew.filter(|crew| crew.seconds() < own.seconds())
                .unwrap_or(own)
        };
        let is_free = line.bounds().map(|_, bounds| bounds.min < bounds.max);
        let apart = line.layout.senders().map(|buffer, senders| {
            let taker = hours(line.station_after(buffer));
            let with = |sender: Hours| {
                2.0 * Hours::any_of([&sender, &taker]).seconds()
                    - sender.seconds()
                    - taker.seconds()
            };
            senders
                .iter()
                .filter(|_| is_free[buffer])
                .map(|&it| with(hours(it)))
                .fold(0.0, f64::max)
        });
        apart
            .values()
            .any(|&it| it > 0.0)
            .then_some(Self { apart, is_free })
    }

    fn is_bank(&self, buffer: BufferId) -> bool {
        self.apart[buffer] > 0.0
    }

    /// Proportions to start from.
    pub fn shapes(&self) -> impl Iterator<Item = PerBuffer<f64>> {
        let all: f64 = self.apart.values().sum();
        let count = self.is_free.values().filter(|&&it| it).count() as f64;
        FIRST_SHARES.into_iter().map(move |share| {
            self.apart
                .map(|_, apart| count * (share * apart / all) + (1.0 - share))
        })
    }

    /// The proportions of an allocation with all its banks larger, or smaller.
    pub fn shapes_near(&self, allocation: &Allocation) -> impl Iterator<Item = PerBuffer<f64>> {
        FACTORS.into_iter().map(|factor| {
            allocation.map(|buffer, &places| {
                f64::from(places) * if self.is_bank(buffer) { factor } else { 1.0 }
            })
        })
    }

    /// A step for the mean buffer, scaled to the banks or to the others. Banks are far larger.
    pub fn step_at(&self, allocation: &Allocation, buffer: BufferId, step: u32) -> u32 {
        let mean = |is_counted: &dyn Fn(BufferId) -> bool| {
            let counted = allocation
                .ids()
                .filter(|&it| self.is_free[it] && is_counted(it));
            let (count, places) = counted.fold((0.0, 0.0), |(count, places), it| {
                (count + 1.0, places + f64::from(allocation[it]))
            });
            (places + 1.0) / f64::max(count, 1.0)
        };
        let scale = mean(&|it| self.is_bank(it) == self.is_bank(buffer)) / mean(&|_| true);
        ((f64::from(step) * scale).round() as u32).max(1)
    }
}
