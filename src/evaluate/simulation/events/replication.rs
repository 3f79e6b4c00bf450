//! One replication of each of several allocations, event by event.

use super::meter::Meter;
use super::parts::Doing;
use super::run::Run;
use super::ties::with_exact_ties;
use crate::evaluate::simulation::draws::Laws;
use crate::evaluate::simulation::engine::Engine;
use crate::evaluate::simulation::tally::{SAME_INSTANT, Tally, is_lost_in_rounding, skippable};
use crate::line::{Allocation, Feature, Line};

/// A run has stalled once the meter has not moved for this many events, and so many more for each
/// that a count usually takes, and those that filling the buffers could.
const LEAST_PATIENCE: f64 = 5e5;
const PATIENCE_PER_VISIT: f64 = 1e3;

impl Run {
    pub(super) fn started(
        line: &Line,
        allocation: &Allocation,
        meter: &Meter,
        laws: &Laws,
        seed: u64,
    ) -> Self {
        let mut run = Self::at_rest(line, allocation, meter, laws, seed);
        run.load_pallets();
        (0..run.nodes.len()).for_each(|station| run.start_cycles::<true>(station));
        run
    }

    /// `next_event` is the time of the next that is no arrival.
    #[inline]
    pub(super) fn arrive<const FULL: bool>(&mut self, next_event: f64) {
        let Some(arrivals) = &mut self.arrivals else {
            return;
        };
        let at = self.next_arrival;
        self.next_arrival = at.max(self.now) + arrivals.gaps.next_time();
        self.counts.arrived += 1.0;
        if self.inputs[0].used < self.inputs[0].room {
            self.now = self.now.max(at);
            self.enter::<FULL>(0, false);
            return self.start_cycles::<FULL>(0);
        }
        let skipped = skippable(next_event - self.next_arrival, &arrivals.gap);
        self.next_arrival += skipped * arrivals.gap.mean();
        self.counts.arrived += skipped;
        self.counts.lost += 1.0 + skipped;
        if is_lost_in_rounding(&arrivals.gap, at) {
            self.next_arrival = next_event;
        }
    }

    fn advance_to<const FULL: bool>(&mut self, progress: u64, patience: u64) {
        let mut events_left = patience;
        let mut seen = self.progress;
        while self.progress < progress {
            let (slot, time) = self.calendar.first();
            if self.next_arrival < time * SAME_INSTANT {
                self.arrive::<FULL>(time);
                continue;
            }
            if events_left == 0 && seen < self.progress {
                seen = self.progress;
                events_left = patience;
            }
            if events_left == 0 || time == f64::INFINITY {
                self.has_stalled = true;
                return;
            }
            events_left -= 1;
            self.take_event::<FULL>(slot, time);
        }
    }

    #[inline(always)]
    pub(super) fn take_event<const FULL: bool>(&mut self, slot: usize, time: f64) {
        if time > self.now {
            self.now = time;
        }
        match self.machines.get(slot).map(|machine| machine.doing) {
            Some(Doing::Working) => {
                if self.finish::<FULL>(slot) {
                    self.clear_any_gridlock(slot);
                }
            }
            Some(Doing::UnderRepair) => self.end_repair(slot),
            Some(_) => self.call_crew(slot),
            None => self.end_ride(slot),
        }
    }

    fn end_ride(&mut self, slot: usize) {
        self.calendar.clear(slot);
        self.start_cycles::<true>(self.inputs[slot - self.machines.len()].station as usize);
    }
}

#[derive(Clone)]
pub struct Events {
    runs: Vec<Run>,
    meter: Meter,
    is_series: bool,
    /// Whether it needs the `FULL` rules.
    is_full: bool,
    patience: u64,
    /// Since the start.
    steps: u64,
}

impl Events {
    pub fn new(
        line: &Line,
        allocations: &[Allocation],
        meter: Meter,
        laws: &Laws,
        seed: u64,
    ) -> Self {
        let room = |one: &Allocation| -> f64 {
            let each = one
                .iter()
                .map(|(buffer, &places)| line.room(buffer, places));
            each.map(f64::from).sum()
        };
        let room = allocations.iter().map(room).fold(0.0, f64::max);
        let line = &*with_exact_ties(line);
        let filling = room * line.stations.len() as f64;
        Self {
            runs: allocations
                .iter()
                .map(|allocation| Run::started(line, allocation, &meter, laws, seed))
                .collect(),
            meter,
            is_series: line.is_series(),
            is_full: line.features().any(|(_, feature)| {
                matches!(
                    feature,
                    Feature::Feed | Feature::Packs | Feature::Conveyor | Feature::Pallets
                )
            }),
            patience: (LEAST_PATIENCE + PATIENCE_PER_VISIT * meter.visits_per_count + filling)
                as u64,
            steps: 0,
        }
    }
}

impl Engine for Events {
    fn advance(&mut self, steps: u64) {
        self.steps += steps;
        let due = (self.steps as f64 * self.meter.counts_per_step).ceil() as u64;
        for run in self.runs.iter_mut().filter(|run| !run.has_stalled) {
            let due = due.max(run.counts.progress_from + 1);
            if self.is_full {
                run.advance_to::<true>(due, self.patience);
            } else {
                run.advance_to::<false>(due, self.patience);
            }
        }
    }

    fn start_counting(&mut self) {
        self.runs.iter_mut().for_each(Run::start_counting);
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        vec![self.runs[allocation].tally(&self.meter, self.is_series)]
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine> {
        let mut copy = self.clone();
        for node in copy.runs.iter_mut().map(|run| &mut run.nodes[station]) {
            node.times.shorten(share);
            node.stops.iter_mut().for_each(|stops| stops.shorten(share));
        }
        Box::new(copy)
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
