//! Which member of a crew takes which call, under the rules of operations.
//!
//! Calls and freed members are only noted as they come. Members choose once everything else at that
//! instant has happened, so that the order of events within it cannot decide who is served. All
//! times here are readings of the crew's own clock.

use crate::line::Serves;
use crate::model::{ClockId, CompiledCrew, StationId};
use crate::simulate::common::{MachineId, Task};

/// A machine that waits for a member.
#[derive(Clone, Copy)]
pub struct Call {
    pub machine: MachineId,
    pub station: StationId,
    pub task: Task,
    pub made: f64,
}

#[derive(Clone, Copy)]
pub struct Member {
    /// The call that it has, or had last. `None` before its first.
    pub job: Option<Call>,
    /// `None` while it has a job.
    pub free_since: Option<f64>,
}

pub struct Assignment {
    pub call: Call,
    pub member: usize,
    /// The time before the job itself can begin.
    pub walk: f64,
}

pub struct Dispatcher {
    pub members: Vec<Member>,
    pub clock: ClockId,
    /// In the order made.
    calls: Vec<Call>,
    free: u32,
    walk: f64,
    serves: Serves,
}

impl Dispatcher {
    pub fn of(crew: &CompiledCrew) -> Self {
        Self {
            members: vec![
                Member {
                    job: None,
                    free_since: Some(0.0)
                };
                crew.size as usize
            ],
            clock: crew.clock,
            calls: Vec::new(),
            free: crew.size,
            walk: crew.walk,
            serves: crew.serves,
        }
    }

    pub fn busy(&self) -> u32 {
        self.members.len() as u32 - self.free
    }

    #[inline(always)]
    pub fn can_choose(&self) -> bool {
        self.free > 0 && !self.calls.is_empty()
    }

    #[inline(always)]
    pub fn hear(&mut self, call: Call) {
        self.calls.push(call);
    }

    #[inline(always)]
    pub fn release(&mut self, member: usize, now: f64) {
        self.members[member].free_since = Some(now);
        self.free += 1;
    }

    /// A member who has this moment unloaded a machine, and the load that waits at that station.
    fn reloading(&self, now: f64) -> Option<(usize, usize)> {
        self.members.iter().enumerate().find_map(|(nth, member)| {
            let job = member
                .job
                .filter(|job| job.task == Task::Unload && member.free_since == Some(now))?;
            let load = self
                .calls
                .iter()
                .position(|call| call.station == job.station && call.task == Task::Load)?;
            Some((nth, load))
        })
    }

    /// The call that comes first by `serves`, and the member that it goes to.
    fn next_in_turn(&self) -> (usize, usize) {
        let mut first = 0;
        for (nth, call) in self.calls.iter().enumerate().skip(1) {
            let best = self.calls[first];
            if self.serves == Serves::FirstCome && call.made > best.made {
                break;
            }
            if call.station > best.station {
                first = nth;
            }
        }
        let station = self.calls[first].station;
        let (mut chosen, mut best) = (0, (true, f64::INFINITY));
        for (nth, member) in self.members.iter().enumerate() {
            let is_elsewhere = member.job.is_none_or(|job| job.station != station);
            if let Some(since) = member.free_since
                && (is_elsewhere, since) < best
            {
                (chosen, best) = (nth, (is_elsewhere, since));
            }
        }
        (chosen, first)
    }

    /// Gives out one call, if there is one and a member to take it.
    #[inline(always)]
    pub fn assign(&mut self, now: f64) -> Option<Assignment> {
        if !self.can_choose() {
            return None;
        }
        let (member, call) = self.reloading(now).unwrap_or_else(|| self.next_in_turn());
        let call = self.calls.remove(call);
        let last = std::mem::replace(
            &mut self.members[member],
            Member {
                job: Some(call),
                free_since: None,
            },
        );
        self.free -= 1;
        let walks = last.job.is_some_and(|job| job.station != call.station);
        Some(Assignment {
            call,
            member,
            walk: if walks { self.walk } else { 0.0 },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn crew(size: u32, serves: Serves) -> Dispatcher {
        Dispatcher::of(&CompiledCrew {
            size,
            walk: 4.0,
            serves,
            clock: ClockId::at(0),
            hours: 1.0,
        })
    }

    fn call(crew: &mut Dispatcher, machine: usize, station: usize, task: Task, made: f64) {
        crew.hear(Call {
            machine: MachineId::at(machine),
            station: StationId::at(station),
            task,
            made,
        });
    }

    /// The machine, the member and the walk of the next job.
    fn next(crew: &mut Dispatcher, now: f64) -> (usize, usize, f64) {
        let job = crew.assign(now).unwrap();
        (job.call.machine.position(), job.member, job.walk)
    }

    #[test]
    fn calls_are_taken_by_age_or_by_station_and_at_one_station_in_the_order_made() {
        for (serves, wanted) in [
            (Serves::FirstCome, [1, 2, 0, 3, 4]),
            (Serves::Downstream, [3, 1, 2, 4, 0]),
        ] {
            let mut crew = crew(5, serves);
            for (machine, (station, made)) in [(0, 1.0), (1, 1.0), (1, 1.0), (2, 2.0), (1, 3.0)]
                .into_iter()
                .enumerate()
            {
                call(&mut crew, machine, station, Task::Run, made);
            }
            assert_eq!(wanted.map(|_| next(&mut crew, 3.0).0), wanted);
        }
    }

    #[test]
    fn a_call_goes_to_the_member_who_is_there_and_else_to_the_longest_free() {
        let mut crew = crew(3, Serves::FirstCome);
        for station in 0..3 {
            call(&mut crew, station, station, Task::Run, 0.0);
            // Of members free equally long the lowest-numbered goes, and a first job needs no walk.
            assert_eq!(next(&mut crew, 0.0), (station, station, 0.0));
        }
        [(1, 5.0), (0, 6.0), (2, 7.0)]
            .into_iter()
            .for_each(|(member, now)| crew.release(member, now));
        call(&mut crew, 2, 2, Task::Run, 8.0);
        assert_eq!(next(&mut crew, 8.0), (2, 2, 0.0));
        call(&mut crew, 9, 9, Task::Run, 8.0);
        assert_eq!(next(&mut crew, 8.0), (9, 1, 4.0));
    }

    #[test]
    fn a_member_who_has_just_unloaded_loads_there_before_any_older_call() {
        for (now, wanted) in [(5.0, 0), (6.0, 1)] {
            let mut crew = crew(1, Serves::FirstCome);
            call(&mut crew, 0, 0, Task::Unload, 0.0);
            next(&mut crew, 0.0);
            call(&mut crew, 1, 1, Task::Load, 1.0);
            crew.release(0, 5.0);
            call(&mut crew, 0, 0, Task::Load, 5.0);
            assert_eq!(next(&mut crew, now).0, wanted);
        }
    }
}
