//! A buffer as a ring of times.

use std::collections::VecDeque;

use super::agenda::{Job, Jobs};
use super::dials::Dials;
use super::mode::Mode;
use crate::line::BufferId;
use crate::model::{ClockId, LINE_CLOCK, StationId, typed_id};
use crate::simulate::common::Destination;
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::later;

typed_id! {
    /// A buffer of the line by its position, or one of the run's own that follow those.
    InputId
}

impl From<BufferId> for InputId {
    #[inline(always)]
    fn from(buffer: BufferId) -> Self {
        Self::at(buffer.position())
    }
}

/// One machine of one station.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MachineAt {
    pub station: StationId,
    pub nth: u64,
}

/// A part that waits on its machine until it is known when there will be room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Held {
    pub machine: MachineAt,
    pub destination: Destination,
}

/// More parts, or more room, than any run can use.
const ENDLESS: u64 = u64::MAX / 2;

pub struct Buffer {
    /// The nth part to enter finds here when its place fell free, and leaves here when it can be worked on.
    pub times: Box<[f64]>,
    pub entered: u64,
    pub taken: u64,
    /// Its room, and all the places that have been freed since the start.
    pub freed: u64,
    pub takes: u32,
    /// The time from a part's entry until it can be worked on, and the clock that this runs on.
    pub ride: f64,
    pub clock: ClockId,
    pub taker: StationId,
    pub is_taker_waiting: bool,
    /// Who is to hear of new room, and whether they wait for it.
    pub sender: Job,
    pub is_sender_waiting: bool,
    /// In the order that they finished.
    pub held: VecDeque<Held>,
    /// The line's buffer that it is, if its parts come from other stations or as arrivals.
    pub of_parts: Option<BufferId>,
    /// The times at which parts left, less those at which they came, and the parts that found it full.
    pub stays: f64,
    pub found_full: u64,
    /// Parts that entered because their station had no other.
    pub new_parts: u64,
    room: u64,
}

impl Buffer {
    pub fn empty(room: u32, takes: u32, taker: StationId, sender: Job) -> Self {
        Self {
            times: vec![0.0; (room as usize).next_power_of_two()].into(),
            entered: 0,
            taken: 0,
            freed: room.into(),
            takes,
            ride: 0.0,
            clock: LINE_CLOCK,
            taker,
            is_taker_waiting: false,
            sender,
            is_sender_waiting: false,
            held: VecDeque::new(),
            of_parts: None,
            stays: 0.0,
            found_full: 0,
            new_parts: 0,
            room: room.into(),
        }
    }

    /// It always has parts, each as soon as a machine has fallen free.
    pub fn endless(takes: u32, taker: StationId) -> Self {
        Self {
            entered: ENDLESS,
            ..Self::empty(1, takes, taker, Job::default())
        }
    }

    /// It always has room.
    pub fn exit() -> Self {
        Self {
            freed: ENDLESS,
            ..Self::empty(1, 1, StationId::default(), Job::default())
        }
    }

    /// With so many cards at the start. Those that have no room enter as it falls free, before any other.
    pub fn loaded(mut self, cards: u32) -> Self {
        self.entered = cards.into();
        let with_room = self.entered.min(self.freed) as usize;
        self.times[..with_room].fill(self.ride);
        self
    }

    #[inline(always)]
    pub fn is_endless(&self) -> bool {
        self.entered == ENDLESS
    }

    #[inline(always)]
    fn time(&mut self, nth: u64) -> &mut f64 {
        &mut self.times[nth as usize & (self.times.len() - 1)]
    }

    /// The places that are known to fall free, now or later.
    #[inline(always)]
    pub fn free_room(&self) -> u32 {
        self.freed.saturating_sub(self.entered) as u32
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.entered < self.freed
    }

    /// When the next part's place falls free, if it [has room](Self::has_room).
    #[inline(always)]
    pub fn room_at(&mut self) -> f64 {
        *self.time(self.entered)
    }

    #[inline(always)]
    pub fn put(&mut self, ready: f64) {
        *self.time(self.entered) = ready;
        self.entered += 1;
    }

    #[inline(always)]
    pub fn has_parts(&self, count: u32) -> bool {
        self.taken + u64::from(count) <= self.entered
    }

    /// Takes so many parts, and gives the time at which the last of them can be worked on.
    #[inline(always)]
    pub fn take(&mut self, count: u32) -> f64 {
        self.taken += u64::from(count);
        *self.time(self.taken - 1)
    }

    /// A part that is there from `since` on takes the next place. Gives the time that it enters.
    #[inline(always)]
    pub fn enter<M: Mode>(&mut self, since: f64, dials: &mut Dials) -> f64 {
        let time = later(since, self.room_at());
        self.put(match M::HOURS && self.ride > 0.0 {
            true => dials.end_of::<M>(self.clock, time, self.ride),
            false => time + self.ride,
        });
        self.stays -= dials.reading::<M>(LINE_CLOCK, time);
        self.found_full += u64::from(since < time * SAME_INSTANT);
        time
    }

    #[inline(always)]
    pub fn free_places<M: Mode>(&mut self, count: u32, at: f64, dials: &mut Dials) {
        for _ in 0..count {
            *self.time(self.freed) = at;
            self.freed += 1;
        }
        self.stays += f64::from(count) * dials.reading::<M>(LINE_CLOCK, at);
    }

    /// The room in use.
    pub fn level(&self) -> u64 {
        self.entered + self.room - self.freed
    }

    #[inline(always)]
    pub fn hold(&mut self, held: Held) {
        self.held.push_back(held);
        self.is_sender_waiting = true;
    }

    #[inline(always)]
    pub fn withdraw(&mut self, held: Held) {
        if let Some(at) = self.held.iter().position(|it| *it == held) {
            self.held.remove(at);
        }
    }

    #[inline(always)]
    pub fn wake_taker(&mut self, jobs: &mut Jobs) {
        let is_waiting = self.is_taker_waiting & self.has_parts(self.takes);
        jobs.wake_if(Job::at(self.taker.position()), is_waiting);
    }

    #[inline(always)]
    pub fn wake_sender(&mut self, jobs: &mut Jobs) {
        jobs.wake_if(self.sender, self.is_sender_waiting & self.has_room());
    }
}
