//! One run from an empty line, which its caller steps and looks at.

use super::meter::Meter;
use super::parts::Doing;
use super::run::Run;
use super::ties::with_exact_ties;
use crate::evaluate::simulation::draws::Laws;
use crate::evaluate::simulation::tally::SAME_INSTANT;
use crate::line::{BufferId, Crew, Line};

/// More stops than this in a cycle are too many to be events, and stay part of its time.
const MOST_STOPS_IN_A_CYCLE: f64 = 100.0;

/// How many of a station's machines are doing each thing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Machines {
    pub working: u32,
    pub down: u32,
    pub blocked: u32,
    pub starved: u32,
}

pub struct LiveRun(Run);

/// A stop is an event of its own only where a crew comes to it, so the others get a crew that never
/// keeps anyone waiting.
fn with_stops_in_sight(line: &Line) -> Line {
    let mut line = with_exact_ties(line).into_owned();
    let longest = line.crews.iter().map(|crew| crew.name.len()).max();
    let name = "_".repeat(longest.unwrap_or(0) + 1);
    for station in &mut line.stations {
        let cycle = station.cycle.mean();
        let stops: f64 = station
            .all_stops()
            .map(|stop| cycle * stop.per_work(cycle))
            .sum();
        if stops <= MOST_STOPS_IN_A_CYCLE {
            station.crew.get_or_insert_with(|| name.clone());
        }
    }
    line.crews.push(Crew {
        name,
        size: u32::MAX,
    });
    line
}

impl LiveRun {
    /// Lines with the same seed meet the same cycle times and stops at each station.
    pub fn new(line: &Line, seed: u64) -> Self {
        let meter = Meter::OF_GOOD_PARTS;
        Self(Run::started(
            &with_stops_in_sight(line),
            &line.today(),
            &meter,
            &Laws::default(),
            seed,
        ))
    }

    /// Infinite once nothing can move.
    pub fn next_event(&self) -> f64 {
        self.0.calendar.first().1.min(self.0.next_arrival)
    }

    /// Gives the time reached, which falls short if that would take more events.
    pub fn run_to(&mut self, until: f64, most_events: usize) -> f64 {
        for _ in 0..most_events {
            if self.next_event() > until {
                return until;
            }
            let (slot, time) = self.0.calendar.first();
            if self.0.next_arrival < time * SAME_INSTANT {
                self.0.arrive::<true>(time);
            } else {
                self.0.take_event::<true>(slot, time);
            }
        }
        self.0.now
    }

    /// The good parts that have left.
    pub fn made(&self) -> u64 {
        self.0.progress
    }

    pub fn machines(&self, station: usize) -> Machines {
        let mut counts = Machines::default();
        for machine in &self.0.machines[self.0.nodes[station].machine_range()] {
            *match machine.doing {
                Doing::Working | Doing::WorkingUntilCall => &mut counts.working,
                Doing::WaitingForCrew | Doing::UnderRepair => &mut counts.down,
                Doing::Blocked => &mut counts.blocked,
                Doing::Idle => &mut counts.starved,
            } += 1;
        }
        counts
    }

    /// The parts in a buffer that no cycle has taken, riding or not.
    pub fn waiting(&self, buffer: BufferId) -> u32 {
        let input = &self.0.inputs[buffer.position()];
        input.ready + input.riding.len() as u32
    }

    /// The parts that have come into a buffer.
    pub fn entered(&self, buffer: BufferId) -> u64 {
        self.0.inputs[buffer.position()].offered
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Station;

    #[test]
    fn a_lone_machine_is_seen_down_for_its_share_of_the_time() {
        let station = Station::new("", 1.0, 0.5).and_then(|it| it.with_breakdowns(12.0, 3.0));
        let mut run = LiveRun::new(&Line::new(vec![station.unwrap()]).unwrap(), 1);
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
        let [mut few, mut many] =
            [1, 6].map(|places| LiveRun::new(&line.with_buffers(&[0, places]).unwrap(), 7));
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
