//! The steady state of a two-station queue, level by level.

use super::block::visits;
use super::matrix::{Column, Row, Square};
use super::{Block, PhaseType, Speeds};

/// The top level of a queue that loses arrivals.
#[derive(Clone, Copy, Debug)]
pub struct LossBoundary<const K: usize> {
    /// From the service phase on entry to the arrival phase on leaving.
    pub(super) back: Square<K>,
    pub(super) time: Column<K>,
    pub(super) lost: Column<K>,
}

impl<const K: usize> LossBoundary<K> {
    /// Arrivals keep coming and are lost: each one enters the top level anew.
    pub fn new(level: &Block<K>) -> Self {
        let rising = &level.rising;
        let entries = visits(rising.through, rising.back.column_sum());
        Self {
            back: entries * rising.back,
            time: entries * rising.time,
            lost: entries * rising.through.column_sum(),
        }
    }
}

/// The solved queue. It keeps its storage between solves.
#[derive(Clone, Debug)]
pub struct Profile<const K: usize> {
    /// Share of time at each level.
    pub levels: Vec<f64>,
    pub throughput: f64,
    /// Share of all arrivals that are lost.
    pub lost: f64,
    /// Share of accepted arrivals that take the top place, by the service phase that they find.
    pub filling: Row<K>,
    /// Share of departures that leave the queue empty, by the arrival phase at that moment.
    pub emptying: Row<K>,
    steps: Vec<Step<K>>,
}

impl<const K: usize> Default for Profile<K> {
    fn default() -> Self {
        let none = Row::zeros();
        Self {
            levels: Vec::new(),
            throughput: 0.0,
            lost: 0.0,
            filling: none,
            emptying: none,
            steps: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
struct Step<const K: usize> {
    /// From entries into a level from below to entries into the next one.
    climb: Square<K>,
    /// Time at this level for each entry from below, returns from above included.
    time: Column<K>,
}

/// Crossing counts are brought back by this factor before they can overflow.
const RESCALE: f64 = 1e100;

impl<const K: usize> Profile<K> {
    /// Solves a single-server queue with `places` places, whose arrivals are lost when it is full.
    pub fn solve_losing(&mut self, arrivals: &PhaseType<K>, service: &PhaseType<K>, places: usize) {
        let level = Block::level(arrivals, service, Speeds::FULL);
        let boundary = LossBoundary::new(&level);
        let rising = &level.rising;
        let falling = &level.falling;
        let escapes = falling.through.column_sum();

        self.steps.clear();
        let mut back = boundary.back;
        for _ in 1..places {
            let climb = rising.through * visits(back * falling.back, back * escapes);
            let returns = climb * back;
            self.steps.push(Step {
                climb,
                time: rising.time + returns * falling.time,
            });
            back = rising.back + returns * falling.through;
        }

        let mut entries = PhaseType::<K>::start();
        let mut emptying = entries * back;
        let mut accepted = 1.0;
        let mut live = 0;
        self.levels.clear();
        self.levels
            .push(emptying.tr_dot(&arrivals.mean_residuals()));
        for step in self.steps.iter().rev() {
            self.levels.push(entries.tr_dot(&step.time));
            entries *= step.climb;
            accepted += entries.sum();
            if accepted > RESCALE {
                self.levels[live..]
                    .iter_mut()
                    .for_each(|time| *time /= RESCALE);
                live += self.levels[live..]
                    .iter()
                    .take_while(|&&time| time == 0.0)
                    .count();
                entries /= RESCALE;
                emptying /= RESCALE;
                accepted /= RESCALE;
            }
        }
        self.levels.push(entries.tr_dot(&boundary.time));

        let per_time = self.levels.iter().sum::<f64>().recip();
        self.levels.iter_mut().for_each(|time| *time *= per_time);
        let lost = entries.tr_dot(&boundary.lost);
        self.throughput = accepted * per_time;
        self.lost = lost / (lost + accepted);
        self.filling = entries / accepted;
        self.emptying = emptying / accepted;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markov::Coxian;

    #[test]
    fn exponential_queues_are_geometric_at_any_length() {
        for (load, places) in [
            (0.7, 1),
            (0.7, 5),
            (1.0, 100_000),
            (3.0, 100_000),
            (1e-6, 100_000),
            (1e9, 50),
        ] {
            let exponential =
                |rate: f64| PhaseType::from(Coxian::from_two_moments(rate.recip(), 1.0));
            let mut queue = Profile::default();
            queue.solve_losing(&exponential(load), &exponential(1.0), places);
            let toward_top = |ratio: f64| {
                (0..=places)
                    .map(|n| ratio.powi(n as i32))
                    .sum::<f64>()
                    .recip()
            };
            let full = toward_top(load.recip());
            assert!(
                (queue.levels[places] - full).abs() < 1e-9,
                "{load} {places}"
            );
            assert!((queue.lost - full).abs() < 1e-9, "{load} {places}");
            assert!(
                (queue.throughput - (1.0 - toward_top(load))).abs() < 1e-9,
                "{load} {places}"
            );
        }
    }
}
