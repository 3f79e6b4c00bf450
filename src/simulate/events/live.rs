//! One run from an empty line, which its caller steps and looks at.

use super::observer::Observer;
use super::rules::{Full, Operated};
use super::run::Run;
use super::state::MachineState;
use crate::line::{BufferId, PerBuffer};
use crate::model::{Clock, ProductId, Variant, with_exact_ties};
use crate::simulate::common::{Folding, Operations};
use crate::simulate::scalar::{Halt, Horizon};
use crate::simulate::streams::{Samplers, Streams};
use crate::simulate::tally::SAME_INSTANT;

/// How many of a station's machines are doing each thing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MachineCounts {
    pub working: u32,
    pub down: u32,
    pub blocked: u32,
    pub starved: u32,
    pub unattended: u32,
}

/// What a member of a crew is doing at the station of its last job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Coming,
    Busy,
    Idle,
}

/// Counts the parts that come into each buffer, and the good ones that leave the line.
struct Passages {
    entered: PerBuffer<u64>,
    made: u64,
}

impl Observer for Passages {
    fn entered(&mut self, buffer: BufferId, _: f64) {
        self.entered[buffer] += 1;
    }

    fn departed(&mut self) {
        self.made += 1;
    }
}

/// Its times are moments since Monday at 00:00.
pub struct LiveRun {
    run: Run,
    /// The hours that all stations share, which the run itself leaves out.
    shared_hours: Clock,
    passages: Passages,
}

impl LiveRun {
    /// Variants with the same seed meet the same cycle times and stops at each station.
    pub fn new(variant: &Variant, seed: u64) -> Self {
        let (mut model, samplers) = (with_exact_ties(&variant.model), Samplers::default());
        if model.mix.is_some() {
            // Only these rules follow each part's product.
            model.to_mut().has_operations = true;
        }
        let unit = model.line.unit.filter(|_| model.clocks.len() == 1);
        let streams = Streams::of_replication(&samplers, seed, 0);
        Self {
            shared_hours: unit.map_or(Clock::ALWAYS, |unit| {
                Clock::of(&model.line.hours, unit.seconds())
            }),
            run: Run::at_rest(
                &model,
                &variant.allocation,
                0,
                Folding::Seldom,
                &Operations::of(&model, &samplers),
                &streams,
            )
            .started(),
            passages: Passages {
                entered: variant.allocation.map(|_, _| 0),
                made: 0,
            },
        }
    }

    /// Infinite once nothing can move.
    pub fn next_event(&self) -> f64 {
        self.shared_hours.moment_at(self.run.next_event())
    }

    /// Gives the time reached, which falls short if that would take more events.
    pub fn run_to(&mut self, until: f64, most_events: usize) -> f64 {
        let (to, most) = (
            Horizon::Time(self.shared_hours.reading_at(until) / SAME_INSTANT),
            most_events as u64,
        );
        let halt = match self.run.has_operations {
            true => self
                .run
                .advance_by::<Operated>(to, most, &mut self.passages),
            false => self.run.advance_by::<Full>(to, most, &mut self.passages),
        };
        match halt {
            Halt::OutOfEvents => self.shared_hours.moment_at(self.run.now),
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
            let machine = &self.run.machines[machine];
            *match machine.state {
                MachineState::Waiting
                    if self.run.has_operations
                        && MachineState::at(machine.task) == MachineState::Working =>
                {
                    &mut counts.unattended
                }
                MachineState::Working => &mut counts.working,
                MachineState::Waiting | MachineState::Stopped => &mut counts.down,
                MachineState::Blocked => &mut counts.blocked,
                MachineState::Starved => &mut counts.starved,
            } += 1;
        }
        counts
    }

    pub fn is_on_shift(&self, station: usize) -> bool {
        self.run
            .clocks
            .is_open(self.run.stations[station].clock, self.run.now)
    }

    /// The first station is closed, and those that are open have nothing to do.
    pub fn waits_for_a_shift(&self) -> bool {
        let is_busy = |station| {
            let counts = self.machines(station);
            self.is_on_shift(station) && counts.working + counts.down > 0
        };
        !self.is_on_shift(0) && !(0..self.run.stations.len()).any(is_busy)
    }

    /// The product on each of a station's machines that has a part.
    pub fn products_at(&self, station: usize) -> impl Iterator<Item = ProductId> {
        let busy = self.run.stations[station]
            .machine_ids()
            .filter(|&id| self.run.machines[id].state != MachineState::Starved);
        busy.filter_map(|id| self.run.parts.as_ref()?.made(id, 0).product)
    }

    /// The product of the part that has so many ahead of it in a buffer.
    pub fn product_in(&self, buffer: BufferId, ahead: usize) -> Option<ProductId> {
        self.run.parts.as_ref()?.queues[buffer].get(ahead)?.product
    }

    /// The members of any crew whose last job was at a station, as far as they are on shift.
    pub fn members_at(&self, station: usize) -> impl Iterator<Item = Presence> {
        let crews = self
            .run
            .crews
            .iter()
            .filter(|crew| self.run.clocks.is_open(crew.clock, self.run.now));
        crews
            .flat_map(|crew| &crew.members)
            .filter_map(move |member| {
                let job = member.job.filter(|job| job.station.position() == station)?;
                Some(match member.free_since {
                    Some(_) => Presence::Idle,
                    None if self.run.machines[job.machine].state == MachineState::Waiting => {
                        Presence::Coming
                    }
                    None => Presence::Busy,
                })
            })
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
    fn the_lowest_numbered_machine_starts_first_and_the_highest_ends_first() {
        let text = "sequence = ['A', 'B']\nproduct = [{ name = 'A' }, { name = 'B' }]\n\
            station = [{ mean = 10, scv = 0, machines = 2, changeover = 100 }]";
        let line = crate::Study::from_toml(text).unwrap().line;
        let mut run = LiveRun::new(&Variant::of(&line), 1);
        // So the one that made B takes the second A, and both must change over.
        run.run_to(50.0, usize::MAX);
        assert_eq!((run.made(), run.machines(0).down), (2, 2));
    }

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
