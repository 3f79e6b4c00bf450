//! One run from an empty line, which its caller steps and looks at.

use super::observer::Observer;
use super::run::{Halt, Horizon, Run};
use super::state::MachineState;
use super::stops::Folding;
use crate::line::{BufferId, PerBuffer};
use crate::model::{Variant, with_exact_ties};
use crate::simulate::streams::{Samplers, Streams};

/// How many of a station's machines are doing each thing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MachineCounts {
    pub working: u32,
    pub down: u32,
    pub blocked: u32,
    pub starved: u32,
}

/// Counts the parts that come into each buffer, and the good ones that leave the line.
struct Passages {
    entered: PerBuffer<u64>,
    made: u64,
}

impl Observer for Passages {
    fn entered(&mut self, buffer: BufferId) {
        self.entered[buffer] += 1;
    }

    fn departed(&mut self) {
        self.made += 1;
    }
}

pub struct LiveRun {
    run: Run,
    passages: Passages,
}

impl LiveRun {
    /// Variants with the same seed meet the same cycle times and stops at each station.
    pub fn new(variant: &Variant, seed: u64) -> Self {
        let (model, samplers) = (with_exact_ties(&variant.model), Samplers::default());
        let streams = Streams::of_replication(&samplers, seed, 0);
        Self {
            run: Run::at_rest(&model, &variant.allocation, 0, Folding::Never, &streams).started(),
            passages: Passages {
                entered: variant.allocation.map(|_, _| 0),
                made: 0,
            },
        }
    }

    /// Infinite once nothing can move.
    pub fn next_event(&self) -> f64 {
        self.run.next_event()
    }

    /// Gives the time reached, which falls short if that would take more events.
    pub fn run_to(&mut self, until: f64, most_events: usize) -> f64 {
        let (to, most) = (Horizon::Time(until), most_events as u64);
        match self.run.advance_by::<true>(to, most, &mut self.passages) {
            Halt::OutOfEvents => self.run.now,
            Halt::AtHorizon | Halt::Standstill => until,
        }
    }

    /// The good parts that have left.
    pub fn made(&self) -> u64 {
        self.passages.made
    }

    pub fn machines(&self, station: usize) -> MachineCounts {
        let mut counts = MachineCounts::default();
        for machine in self.run.stations[station].machine_ids() {
            *match self.run.machines[machine].state {
                MachineState::Working => &mut counts.working,
                MachineState::Waiting | MachineState::Stopped => &mut counts.down,
                MachineState::Blocked => &mut counts.blocked,
                MachineState::Starved => &mut counts.starved,
            } += 1;
        }
        counts
    }

    /// The parts in a buffer that no cycle has taken, riding or not.
    pub fn waiting(&self, buffer: BufferId) -> u32 {
        let buffer = &self.run.buffers[buffer];
        buffer.ready + buffer.riding.len() as u32
    }

    /// The parts that have come into a buffer.
    pub fn entered(&self, buffer: BufferId) -> u64 {
        self.passages.entered[buffer]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Line, Station};

    #[test]
    fn a_lone_machine_is_seen_down_for_its_share_of_the_time() {
        let station = Station::new("", 1.0, 0.5).and_then(|it| it.with_breakdowns(12.0, 3.0));
        let mut run = LiveRun::new(&Variant::of(&Line::new(vec![station.unwrap()]).unwrap()), 1);
        let looks = 200_000;
        let down = |look| {
            run.run_to(f64::from(look), usize::MAX);
            run.machines(0).down
        };
        let down: u32 = (1..=looks).map(down).sum();
        assert!(
            (f64::from(down) / f64::from(looks) - 0.2).abs() < 0.005,
            "{down}"
        );
        assert!((run.made() as f64 / f64::from(looks) - 0.8).abs() < 0.005);
    }

    #[test]
    fn two_exponential_machines_make_their_closed_form_and_more_places_never_trail() {
        let line = Line::new(vec![Station::new("", 1.0, 1.0).unwrap(); 2]).unwrap();
        let [mut few, mut many] = [1, 6]
            .map(|places| LiveRun::new(&Variant::of(&line.with_buffers(&[0, places]).unwrap()), 7));
        let buffer = line.buffer_before(1);
        for time in 1..=200_000 {
            few.run_to(time.into(), usize::MAX);
            many.run_to(time.into(), usize::MAX);
            assert!(many.made() >= few.made() && few.waiting(buffer) <= 1);
        }
        // With b places the throughput is (b + 2) / (b + 3).
        for (run, wanted) in [(few, 0.75), (many, 8.0 / 9.0)] {
            assert!((run.made() as f64 / 2e5 - wanted).abs() < 0.005);
        }
    }
}
