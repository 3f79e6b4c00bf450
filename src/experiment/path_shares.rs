//! What each station, stop and buffer of a layout is worth, from the critical path of one run.
//!
//! Shortening something gains about its share of the path, and less once another path takes over. So a small share rules
//! a change out for the price of one run, however many changes there are. A large one proves nothing.

use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::Interval;
use crate::line::BufferId;
use crate::model::Variant;
use crate::simulate::streams::Streams;
use crate::simulate::{Kernel, Path, Samplers, TracedRun};
use crate::threads;
use crate::tuning::cost;

/// Runs, which keep two cores busy, and the least stretches of each. Their spread gives the intervals.
const RUNS: u64 = 2;
const LEAST_STRETCHES: f64 = 4.0;
/// A stretch has at most so many cycles, each of which takes memory until its path is walked.
const MOST_CYCLES: f64 = 1e5;

pub struct PathShares<'a> {
    variant: &'a Variant,
    paths: Vec<Path>,
}

impl<'a> PathShares<'a> {
    /// `warm_up` is in steps. `None` for a line whose path would mislead, or that the effort is too little for.
    pub fn of(
        variant: &'a Variant,
        warm_up: u64,
        seed: u64,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Cancelled> {
        let Variant {
            model, allocation, ..
        } = variant;
        let steps =
            effort / (cost::TRACED * Kernel::by_events(model).cost_per_part()) / RUNS as f64;
        let counted = steps - warm_up as f64;
        let stretches = (counted * model.stations.len() as f64 / MOST_CYCLES)
            .ceil()
            .max(LEAST_STRETCHES);
        if !TracedRun::suits(model) || counted < LEAST_STRETCHES * warm_up as f64 {
            return Ok(None);
        }
        let samplers = Samplers::default();
        let paths = threads::try_map(0..RUNS, |nth| {
            let mut run = TracedRun::new(
                model,
                allocation,
                &Streams::of_replication(&samplers, seed, nth),
            );
            run.pass_over(warm_up as f64);
            let stretch = |_| cancel.check().map(|()| run.path(counted / stretches));
            (0..stretches as u64)
                .map(stretch)
                .collect::<Result<Vec<_>, _>>()
        })?;
        Ok(Some(Self {
            variant,
            paths: paths.concat(),
        }))
    }

    fn share(&self, time: impl Fn(&Path) -> f64) -> Interval {
        Interval::of(self.paths.iter().map(|path| time(path) / path.time))
    }

    /// Of the nth kind of a station's stops.
    pub fn of_stop(&self, station: usize, stop: usize) -> Interval {
        self.share(|path| path.stations[station].stopped[stop])
    }

    /// Of a station's running, with the failures that come by it.
    pub fn of_cycle(&self, station: usize) -> Interval {
        let stops = &self.variant.model.stations[station].stops;
        self.share(|path| {
            let own = &path.stations[station];
            let failures = own
                .stopped
                .iter()
                .zip(stops)
                .filter(|(_, stop)| stop.trigger.mtbf().is_some());
            own.running + failures.map(|(time, _)| time).sum::<f64>()
        })
    }

    /// The share that one more place gains. `None` on a line with operators, whose order of work it would change.
    pub fn of_place(&self, buffer: BufferId) -> Option<Interval> {
        let is_tended = self
            .variant
            .model
            .stations
            .iter()
            .any(|it| it.operator.is_some());
        (!is_tended).then(|| Interval::of(self.paths.iter().map(|path| path.place_worths[buffer])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Study;

    fn variant(stations: &str) -> Variant {
        Variant::of(
            &Study::parse(&format!("station = [{stations}]"))
                .unwrap()
                .line,
        )
    }

    fn shares(variant: &Variant) -> PathShares<'_> {
        let found = PathShares::of(variant, 1000, 1, Effort::millis(100.0), &Cancel::default());
        found.unwrap().unwrap()
    }

    #[test]
    fn the_path_stays_at_a_station_that_never_waits_and_is_down_as_much_as_that_is() {
        let line = variant(
            "{mean = 0.2, scv = 1}, {mean = 1, scv = 1, mtbf = 40, mttr = 10, buffer = 50}, {mean = 0.2, scv = 1, buffer = 50}",
        );
        let shares = shares(&line);
        assert!((shares.of_stop(1, 0).mean - 0.2).abs() < 0.01);
        assert!(shares.of_cycle(1).mean > 0.99 && shares.of_cycle(0).mean < 0.01);
    }

    /// Two equal exponential stations with n places between them make (n + 2) / (n + 3).
    #[test]
    fn a_place_is_worth_between_what_the_next_gains_and_what_the_last_gained() {
        let line = variant("{mean = 1, scv = 1}, {mean = 1, scv = 1, buffer = 2}");
        let shares = shares(&line);
        let worth = shares
            .of_place(line.model.line.buffer_before(1))
            .unwrap()
            .mean;
        assert!((1.0 / 24.0..1.0 / 15.0).contains(&worth), "{worth}");
        assert!((shares.of_cycle(0).mean - 0.5).abs() < 0.01);
    }
}
