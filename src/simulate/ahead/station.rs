//! A station and its machines.

use super::buffer::InputId;
use super::dials::Dials;
use super::mode::Mode;
use crate::model::{ClockId, CompiledStation, ResourceId, StationId};
use crate::simulate::common::{Destination, Draws, MachineId, StationSums, Work};
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::{earlier, later};

pub const MOST_MACHINES: usize = 16;
/// The times of up to so many machines fit the processor's registers.
pub const FEW_MACHINES: usize = 4;

/// A time with a machine's number in place of its lowest bits, so that sorting times sorts the machines too.
#[derive(Clone, Copy)]
pub struct Stamp(pub f64);

impl Stamp {
    pub const NEVER: Self = Self(f64::INFINITY);

    #[inline(always)]
    pub fn new(time: f64, nth: u64, mask: u64) -> Self {
        Self(f64::from_bits(time.to_bits() & !mask | nth & mask))
    }

    #[inline(always)]
    pub fn time(self, mask: u64) -> f64 {
        f64::from_bits(self.0.to_bits() & !mask)
    }

    #[inline(always)]
    pub fn machine(self, mask: u64) -> u64 {
        self.0.to_bits() & mask
    }

    /// Takes its place in a sorted list whose last is [never](Self::NEVER).
    #[inline(always)]
    pub fn sort_into(self, sorted: &mut [Self]) {
        let mut carried = self.0;
        for Self(own) in sorted {
            (*own, carried) = (earlier(*own, carried), later(*own, carried));
        }
    }
}

pub struct Machine {
    pub work: Work,
    /// When its cycle ended, if it holds a part or is leaving.
    pub finish: f64,
    /// The made parts for which no room is known, where the last of them goes, and when the others have left.
    pub holding: u32,
    pub destination: Destination,
    pub emptied: f64,
    /// It is due when its last part leaves, and not when its cycle ends.
    pub is_leaving: bool,
    /// It is part of the way through its steps.
    pub is_underway: bool,
}

/// How much of the order of time a station needs.
#[derive(Clone, Copy, Default)]
pub struct Pace {
    /// Its cycles take one part and make one, and it keeps track of no product and no card.
    pub is_simple: bool,
    /// The one buffer that all the parts of a simple station enter, if no others do. Such a station has no
    /// decision to make but which of its machines ends first.
    pub onward: Option<InputId>,
    /// It also has few machines and no step beside its running, and so its own inner loop.
    pub is_passing: bool,
    /// It has a stop after so many cycles.
    pub counts_cycles: bool,
    /// Its cycles end only once their time is settled.
    pub is_ordered: bool,
    /// Its machines fall free in the order that their cycles end.
    pub frees_in_turn: bool,
}

/// Where a station's machines stand among the callers of a crew.
#[derive(Clone, Copy)]
pub struct Seats {
    pub crew: ResourceId,
    pub first: u32,
}

pub struct Station {
    pub id: StationId,
    /// Its place in the order of ties.
    pub slot: usize,
    pub pace: Pace,
    pub draws: Draws,
    pub machines: Box<[Machine]>,
    /// The bits of a [`Stamp`] that number its machines. There are none where nothing tells them apart.
    pub mask: u64,
    /// When each machine is due whose time is known, in order, and how many have no such time.
    pub dues: [Stamp; MOST_MACHINES],
    pub unknown: u64,
    /// The nth cycle to start has the machine that is at n in this ring, from when that fell free.
    pub frees: [Stamp; MOST_MACHINES],
    pub started: u64,
    /// The machines, and all the times that one has fallen free.
    pub freed: u64,
    /// No cycle before this one owes a stop or has a failure to be drawn.
    pub plain_until: u64,
    /// Machines that hold a part.
    pub held: usize,
    /// The buffer that it waits for, or last waited for.
    pub awaited: InputId,
    pub input: InputId,
    /// Its feeds, and then the CONWIP cards.
    pub other_inputs: Box<[InputId]>,
    pub makes: u32,
    /// It starts a new part whenever none that has come back is there.
    pub takes_returns: bool,
    /// Where the cards go of the parts that leave the line here.
    pub cards: Option<InputId>,
    pub circuit: Option<usize>,
    pub clock: ClockId,
    /// Its operator's come first.
    pub seats: Vec<Seats>,
    pub first_machine: MachineId,
    /// Its cycles that have ended, and its good parts that have left the line.
    pub cycles: u64,
    pub departed: u64,
    pub sums: StationSums,
    /// The line's time in which its machines have had no parts, where hours differ.
    pub empty_time: f64,
}

impl Station {
    /// Of machines that end together the lowest-numbered is first, and so it is at the start unless `is_reversed`.
    pub fn idle(station: &CompiledStation, draws: Draws, is_reversed: bool) -> Self {
        let count = u64::from(station.machines);
        let machine = |_| Machine {
            work: Work::default(),
            finish: 0.0,
            holding: 0,
            destination: Destination::Out,
            emptied: 0.0,
            is_leaving: false,
            is_underway: false,
        };
        let mut own = Self {
            id: station.id,
            slot: 0,
            pace: Pace::default(),
            draws,
            machines: (0..count).map(machine).collect(),
            mask: count.next_power_of_two() - 1,
            dues: [Stamp::NEVER; MOST_MACHINES],
            unknown: count,
            frees: [Stamp::NEVER; MOST_MACHINES],
            started: 0,
            freed: 0,
            plain_until: 0,
            held: 0,
            awaited: InputId::default(),
            input: station.buffer().into(),
            other_inputs: station.inputs[1..].iter().map(|&it| it.into()).collect(),
            makes: station.makes,
            takes_returns: false,
            cards: None,
            circuit: station.circuit,
            clock: station.clock,
            seats: Vec::new(),
            first_machine: MachineId::default(),
            cycles: 0,
            departed: 0,
            sums: StationSums::of(station),
            empty_time: 0.0,
        };
        (0..count)
            .for_each(|nth| own.fall_free(if is_reversed { count - 1 - nth } else { nth }, 0.0));
        own
    }

    #[inline(always)]
    pub fn machine(&mut self, nth: u64) -> &mut Machine {
        &mut self.machines[nth as usize]
    }

    /// Among all the line's.
    #[inline(always)]
    pub fn machine_id(&self, nth: u64) -> MachineId {
        MachineId::at(self.first_machine.position() + nth as usize)
    }

    /// A machine that was not due will be.
    #[inline(always)]
    pub fn schedule(&mut self, nth: u64, time: f64) {
        let due = Stamp::new(time, nth, self.mask);
        match self.machines.len() <= FEW_MACHINES {
            true => due.sort_into(&mut self.dues[..FEW_MACHINES]),
            false => self.sort_among_many(due),
        }
        self.unknown -= 1;
    }

    #[inline(never)]
    fn sort_among_many(&mut self, due: Stamp) {
        due.sort_into(&mut self.dues[..self.machines.len()]);
    }

    /// The machine that is due first is so no longer.
    #[inline(always)]
    pub fn unschedule_first(&mut self) {
        if self.machines.len() <= FEW_MACHINES {
            let [_, second, third, fourth, ..] = self.dues;
            self.dues[..FEW_MACHINES].copy_from_slice(&[second, third, fourth, Stamp::NEVER]);
        } else {
            self.dues.copy_within(1.., 0);
            self.dues[MOST_MACHINES - 1] = Stamp::NEVER;
        }
        self.unknown += 1;
    }

    #[inline(always)]
    pub fn has_idle(&self) -> bool {
        self.started < self.freed
    }

    #[inline(always)]
    pub fn fall_free(&mut self, nth: u64, time: f64) {
        self.frees[self.freed as usize % MOST_MACHINES] = Stamp::new(time, nth, self.mask);
        self.freed += 1;
    }

    /// The last part leaves a machine whose cycle ended at `finish`.
    #[inline(always)]
    pub fn release<M: Mode>(&mut self, nth: u64, finish: f64, time: f64, dials: &mut Dials) {
        self.sums.blocked += dials.between::<M>(self.clock, finish, time);
        self.fall_free(nth, time);
    }

    /// The machine that the nth cycle is to have, which must be idle.
    #[inline(always)]
    pub fn free_for(&self, nth: u64) -> Stamp {
        self.frees[nth as usize % MOST_MACHINES]
    }

    /// The machine that has been idle longest starts a cycle. Gives it, and when it fell free.
    #[inline(always)]
    pub fn take_idle(&mut self) -> (u64, f64) {
        let free = self.free_for(self.started);
        self.started += 1;
        (free.machine(self.mask), free.time(self.mask))
    }

    /// A machine's last part leaves at this time. Gives it if the machine can be released at once, which it
    /// always can by the time `reached`. Otherwise the machine is due then, since another may fall free sooner.
    #[inline(always)]
    pub fn emptied_at(&mut self, nth: u64, time: f64, reached: f64) -> Option<f64> {
        if self.pace.frees_in_turn | (time * SAME_INSTANT <= reached) {
            return Some(time);
        }
        self.machine(nth).is_leaving = true;
        self.schedule(nth, time);
        None
    }

    /// Looks how many cycles can start before one needs more than its time.
    pub fn look_ahead(&mut self) {
        let before_stop = |it: &Machine| it.work.next_due.saturating_sub(it.work.cycles + 1);
        let counting = self.machines.iter().filter(|_| self.pace.counts_cycles);
        let least = counting.map(before_stop).fold(u64::MAX, u64::min);
        self.plain_until = self
            .draws
            .plain_until
            .min(self.started.saturating_add(least));
    }
}
