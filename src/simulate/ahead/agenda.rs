//! Who has news to act on, and who waits for a time to be settled.

use crate::model::typed_id;
use crate::simulate::common::EventQueue;

typed_id! {
    /// Something that can be woken: each station, then the arrivals, then each buffer's held parts.
    Job
}

/// The jobs that have news, each at most once.
pub struct Jobs {
    /// A bit for each of the first jobs, which on most lines is all of them.
    near: u64,
    far: Vec<Job>,
    is_listed: Vec<bool>,
}

impl Jobs {
    pub fn new(jobs: usize) -> Self {
        Self {
            near: 0,
            far: Vec::new(),
            is_listed: vec![false; jobs],
        }
    }

    /// It takes no branch on a short line, since whether a neighbour waits cannot be foreseen.
    #[inline(always)]
    pub fn wake_if(&mut self, job: Job, is_waiting: bool) {
        if job.position() < u64::BITS as usize {
            self.near |= u64::from(is_waiting) << job.position();
        } else if is_waiting {
            self.wake_far(job);
        }
    }

    #[inline(never)]
    fn wake_far(&mut self, job: Job) {
        if !std::mem::replace(&mut self.is_listed[job], true) {
            self.far.push(job);
        }
    }

    #[inline(always)]
    pub fn wake(&mut self, job: Job) {
        self.wake_if(job, true);
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<Job> {
        if let Some(last) = self.near.checked_ilog2() {
            self.near ^= 1 << last;
            return Some(Job::at(last as usize));
        }
        let job = self.far.pop()?;
        self.is_listed[job] = false;
        Some(job)
    }
}

/// Up to so many slots are searched when their first is wanted, which is far less often than one is set.
const FEW: usize = 16;

/// A time for each slot. Of times that are the same but for rounding, the lowest slot's is first.
pub struct Posts {
    /// The bits of each time, with the slot in place of the lowest.
    few: [[u64; 4]; FEW / 4],
    fours: usize,
    many: Option<EventQueue>,
}

impl Posts {
    pub fn new(slots: usize) -> Self {
        Self {
            few: [[f64::INFINITY.to_bits(); 4]; FEW / 4],
            fours: slots.div_ceil(4),
            many: (slots > FEW).then(|| EventQueue::new(slots)),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, time: f64) {
        match &mut self.many {
            None => {
                self.few.as_flattened_mut()[slot % FEW] =
                    time.to_bits() & !(FEW as u64 - 1) | slot as u64
            }
            Some(queue) => set_among_many(queue, slot, time),
        }
    }

    /// The slot, and its time rounded down.
    #[inline(always)]
    pub fn first(&self) -> (usize, f64) {
        if let Some(queue) = &self.many {
            let (slot, time) = queue.first();
            return (slot, f64::from_bits(time.to_bits() & !(FEW as u64 - 1)));
        }
        let least = |[a, b, c, d]: [u64; 4]| a.min(b).min(c.min(d));
        let mut key = least(self.few[0]).min(least(self.few[1]));
        if self.fours > 2 {
            key = key.min(least(self.few[2]).min(least(self.few[3])));
        }
        (key as usize % FEW, f64::from_bits(key & !(FEW as u64 - 1)))
    }

    /// The latest of the times that are rounded down to the same.
    #[inline(always)]
    pub fn rounded_up(time: f64) -> f64 {
        f64::from_bits(time.to_bits() | (FEW as u64 - 1))
    }
}

#[inline(never)]
fn set_among_many(queue: &mut EventQueue, slot: usize, time: f64) {
    queue.set(slot, time);
}
