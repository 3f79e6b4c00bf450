//! Which member of a crew takes which call. Calls are known ahead of their time, and so is the end of
//! each job once it is taken. All times here are readings of the crew's own clock.

use std::hint::select_unpredictable;

use super::buffer::MachineAt;
use crate::line::Serves;
use crate::model::{ClockId, CompiledCrew, StationId};
use crate::simulate::common::{EventQueue, Task};
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::{earlier, later};

/// What follows a job.
#[derive(Clone, Copy)]
pub enum Sequel {
    /// The machine runs for so long, and then calls to be unloaded.
    Unload(f64),
    /// It runs for so long, and then its cycle ends.
    End(f64),
    /// It goes on to the next of its steps.
    Steps,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub task: Task,
    /// The moment that it is made, and the length of the job.
    pub made: f64,
    pub time: f64,
    pub sequel: Sequel,
}

/// A machine that may call.
#[derive(Clone, Copy)]
pub struct Seat {
    pub machine: MachineAt,
    /// How many its station has.
    pub machines: u32,
    /// Its last.
    pub call: Call,
}

#[derive(Clone, Copy)]
struct Member {
    free: f64,
    /// The same if its last job was to unload, and otherwise never.
    unloaded: f64,
    /// The seat of its last job, and that seat's station. `None` before its first.
    seat: usize,
    station: Option<StationId>,
}

pub struct Assignment {
    pub seat: usize,
    pub machine: MachineAt,
    pub call: Call,
    /// When the call was made, when the job begins, and the walk before it.
    pub called: f64,
    pub begun: f64,
    pub walk: f64,
}

pub struct Crew {
    pub clock: ClockId,
    /// In the order of ties, with each station's together.
    seats: Vec<Seat>,
    calls: EventQueue,
    members: Box<[Member]>,
    first_free: f64,
    walk: f64,
    serves: Serves,
}

impl Crew {
    pub fn new(crew: &CompiledCrew, seats: Vec<Seat>) -> Self {
        let member = Member {
            free: 0.0,
            seat: 0,
            station: None,
            unloaded: f64::INFINITY,
        };
        Self {
            clock: crew.clock,
            calls: EventQueue::new(seats.len()),
            seats,
            members: vec![member; crew.size as usize].into(),
            first_free: 0.0,
            walk: crew.walk,
            serves: crew.serves,
        }
    }

    #[inline(always)]
    pub fn hear(&mut self, seat: usize, call: Call, reading: f64) {
        self.seats[seat].call = call;
        self.calls.set(seat, reading);
    }

    #[inline(always)]
    pub fn forget(&mut self, seat: usize) {
        self.calls.clear(seat);
    }

    /// The calls that no member has taken.
    pub fn waiting(&self) -> impl Iterator<Item = &Seat> {
        let seats = self.seats.iter().enumerate();
        seats
            .filter(|&(at, _)| self.calls.times()[at].is_finite())
            .map(|(_, seat)| seat)
    }

    /// When there is next a call and a member to take it.
    #[inline(always)]
    pub fn next_choice(&self) -> f64 {
        later(self.first_free, self.calls.first().1)
    }

    /// Of the calls at a seat's station that are wanted and made by a time, the oldest.
    #[inline(always)]
    fn oldest_beside(
        &self,
        seat: usize,
        mut by: f64,
        is_wanted: impl Fn(Task) -> bool,
    ) -> Option<usize> {
        let Seat {
            machine, machines, ..
        } = self.seats[seat];
        let first = seat - machine.nth as usize;
        let seats = first..first + machines as usize;
        let mut oldest = usize::MAX;
        for (nth, (&made, own)) in self.calls.times()[seats.clone()]
            .iter()
            .zip(&self.seats[seats])
            .enumerate()
            .rev()
        {
            let is_older = (made <= by) & is_wanted(own.call.task);
            oldest = select_unpredictable(is_older, nth, oldest);
            by = f64::from_bits(select_unpredictable(is_older, made.to_bits(), by.to_bits()));
        }
        oldest.checked_add(1).map(|_| first + oldest)
    }

    /// A member who has this moment unloaded a machine, and the load that waits at that station.
    #[inline(always)]
    fn reloading(&self, now: f64, by: f64) -> Option<(usize, usize)> {
        self.members.iter().enumerate().find_map(|(nth, member)| {
            let has_just_unloaded =
                (member.unloaded <= by) & (member.unloaded >= now * SAME_INSTANT);
            let load = has_just_unloaded
                .then(|| self.oldest_beside(member.seat, by, |task| task == Task::Load));
            Some((nth, load??))
        })
    }

    /// The call that comes first by `serves`, and the member that it goes to.
    #[inline(always)]
    fn next_in_turn(&self, by: f64) -> (usize, usize) {
        let seat = match self.serves {
            Serves::FirstCome => self.calls.first().0,
            Serves::Downstream => {
                let seat = self.calls.lowest_by(by);
                self.oldest_beside(seat, by, |_| true).unwrap_or(seat)
            }
        };
        if self.members.len() == 1 {
            return (0, seat);
        }
        // A free member at the station comes before any other, and then the one who has been free longest.
        let station = Some(self.seats[seat].machine.station);
        let (mut chosen, mut least) = (0, u64::MAX);
        for (nth, member) in self.members.iter().enumerate() {
            let is_elsewhere = (member.station != station) | (member.free > by);
            let key = u64::from(is_elsewhere) << 63 | member.free.to_bits();
            (chosen, least) = select_unpredictable(key < least, (nth, key), (chosen, least));
        }
        (chosen, seat)
    }

    /// Makes the [next choice](Self::next_choice). Its call must then be replaced or forgotten.
    #[inline(always)]
    pub fn assign(&mut self) -> Assignment {
        let now = self.next_choice();
        let by = now * SAME_INSTANT.recip();
        let (member, seat) = match self.reloading(now, by) {
            Some(reloading) => reloading,
            None => self.next_in_turn(by),
        };
        let (called, Seat { machine, call, .. }) = (self.calls.times()[seat], self.seats[seat]);
        let own = &mut self.members[member];
        let walks = own.station.is_some() & (own.station != Some(machine.station));
        let walk = f64::from_bits(select_unpredictable(walks, self.walk.to_bits(), 0));
        let begun = later(now, called) + walk;
        let free = begun + call.time;
        let unloaded = select_unpredictable(
            call.task == Task::Unload,
            free.to_bits(),
            f64::INFINITY.to_bits(),
        );
        *own = Member {
            free,
            unloaded: f64::from_bits(unloaded),
            seat,
            station: Some(machine.station),
        };
        self.first_free = self
            .members
            .iter()
            .fold(free, |first, it| earlier(first, it.free));
        Assignment {
            seat,
            machine,
            call,
            called,
            begun,
            walk,
        }
    }
}
