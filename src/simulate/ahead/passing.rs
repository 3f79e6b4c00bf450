//! The inner loops of a station that passes its parts on one by one, to a buffer that it has to itself.
//! Its parts can only leave in turn, so none need be looked at until there is room.

use super::buffer::Buffer;
use super::mode::Mode;
use super::station::{FEW_MACHINES, MOST_MACHINES, Stamp, Station};
use super::steps::Floor;
use crate::simulate::streams::BLOCK;
use crate::simulate::tally::SAME_INSTANT;
use crate::simulate::vector::later;

/// How far a station may go.
#[derive(Clone, Copy)]
pub struct Reach {
    /// Nothing that is still unknown can happen before this.
    pub settled: f64,
    pub limit: f64,
}

impl Reach {
    /// The latest end of a cycle that no other machine of its station can come before.
    #[inline(always)]
    pub fn with_unknown(self, machines: u64) -> f64 {
        std::hint::select_unpredictable(machines == 0, self.limit, self.settled)
    }
}

/// Starts and ends cycles for as long as there are parts and room, and no cycle needs more than its time. The
/// station is held in registers. `COUNTS` says that the station
/// [counts cycles](super::station::Pace::counts_cycles), and so must know which machine has each.
#[inline(always)]
pub fn pass_parts<const COUNTS: bool>(
    own: &mut Station,
    input: &mut Buffer,
    output: &mut Buffer,
    reach: &Reach,
) {
    let mut dues: [Stamp; FEW_MACHINES] = std::array::from_fn(|at| own.dues[at]);
    let (mask, parts) = (
        if COUNTS { own.mask } else { 0 },
        input.entered.min(own.plain_until),
    );
    let (mut started, mut freed) = (own.started, own.freed);
    let is_any_calling = own.unknown > freed - started;
    let (safe_if_idle, safe_if_busy) = (reach.settled, reach.with_unknown(is_any_calling.into()));
    let (of_input, of_output) = (input.times.len() - 1, output.times.len() - 1);
    let (mut starved, mut blocked, mut leavings) = (0.0, 0.0, 0.0);
    let (mut can_start, mut safe) = (started < parts.min(freed), reach.with_unknown(own.unknown));
    loop {
        while can_start {
            let free = own.frees[started as usize % MOST_MACHINES];
            let start = later(input.times[started as usize & of_input], free.0);
            let due = start + own.draws.times.block[started as usize % BLOCK];
            Stamp::new(due, free.machine(mask), mask).sort_into(&mut dues);
            if COUNTS {
                own.machines[free.machine(mask) as usize].work.cycles += 1;
            }
            started += 1;
            starved += start - free.0;
            (can_start, safe) = (
                started < parts.min(freed),
                if started < freed {
                    safe_if_idle
                } else {
                    safe_if_busy
                },
            );
        }
        let first = dues[0];
        if !output.has_room() || first.0 > safe {
            break;
        }
        dues = [dues[1], dues[2], dues[3], Stamp::NEVER];
        let place = &mut output.times[output.entered as usize & of_output];
        let leaves = later(*place, first.0);
        *place = leaves + output.ride;
        input.times[input.freed as usize & of_input] = leaves;
        own.frees[freed as usize % MOST_MACHINES] = Stamp::new(leaves, first.machine(mask), mask);
        (freed, input.freed, output.entered) = (freed + 1, input.freed + 1, output.entered + 1);
        (can_start, safe) = (started < parts, safe_if_idle);
        blocked += leaves - first.0;
        leavings += leaves;
        output.found_full += u64::from(first.0 < leaves * SAME_INSTANT);
    }
    own.dues[..FEW_MACHINES].copy_from_slice(&dues);
    own.cycles += freed - own.freed;
    own.unknown = own.unknown + (freed - own.freed) - (started - own.started);
    (own.started, own.freed, own.draws.times.used, input.taken) =
        (started, freed, started, started);
    own.sums.starved += starved;
    own.sums.blocked += blocked;
    input.stays += leavings;
    output.stays -= leavings;
}

/// The same for a station whose cycles have steps, or which has many machines.
#[inline(always)]
pub fn pass_parts_in_steps<M: Mode>(
    own: &mut Station,
    input: &mut Buffer,
    output: &mut Buffer,
    reach: &Reach,
    floor: &mut Floor,
) {
    loop {
        while own.has_idle() & input.has_parts(1) {
            let (nth, free) = own.take_idle();
            let start = floor.opening::<M>(own, free, later(input.take(1), free));
            floor.start::<M>(own, nth, None, start);
        }
        let (nth, finish) = (own.dues[0].machine(own.mask), own.dues[0].time(own.mask));
        if !output.has_room() || finish > reach.with_unknown(own.unknown) {
            return;
        }
        own.unschedule_first();
        own.cycles += 1;
        let leaves = output.enter::<M>(finish, &mut floor.dials);
        own.release::<M>(nth, finish, leaves, &mut floor.dials);
        input.free_places::<M>(1, leaves, &mut floor.dials);
    }
}
