//! The next event, among a fixed set of things that can have one.

/// A tournament tree. A key is a time's bits, which sort as the time does, with the slot in place of
/// the lowest. So a change takes no branch, and of events at one instant the lowest slot is first.
pub struct EventQueue {
    keys: Vec<u64>,
    times: Vec<f64>,
    first: (usize, f64),
}

impl EventQueue {
    pub fn new(slots: usize) -> Self {
        let leaves = slots.next_power_of_two();
        Self {
            keys: vec![f64::INFINITY.to_bits(); 2 * leaves],
            times: vec![f64::INFINITY; leaves],
            first: (0, f64::INFINITY),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, time: f64) {
        self.times[slot] = time;
        // Masking by the last position spares a check of each.
        let (leaves, last) = (self.times.len(), self.keys.len() - 1);
        let mut key = (time.to_bits() & !(leaves as u64 - 1)) | slot as u64;
        let mut at = leaves + slot;
        while at > 1 {
            self.keys[at & last] = key;
            key = key.min(self.keys[(at ^ 1) & last]);
            at /= 2;
        }
        self.keys[1 & last] = key;
        let slot = key as usize & (leaves - 1);
        self.first = (slot, self.times[slot]);
    }

    #[inline(always)]
    pub fn clear(&mut self, slot: usize) {
        self.set(slot, f64::INFINITY);
    }

    /// For each slot.
    #[inline(always)]
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The lowest slot whose time is no later than this one, of which there must be some.
    #[inline(always)]
    pub fn lowest_by(&self, time: f64) -> usize {
        let leaves = self.times.len();
        let (latest, mut at) = (time.to_bits() | (leaves as u64 - 1), 1);
        while at < leaves {
            at = 2 * at + usize::from(self.keys[(2 * at) & (self.keys.len() - 1)] > latest);
        }
        at - leaves
    }

    /// The slot and its time, which is infinite if nothing is to come.
    #[inline(always)]
    pub fn first(&self) -> (usize, f64) {
        self.first
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_events_in_order_of_time_and_then_of_slot() {
        for slots in [1, 2, 5] {
            let mut queue = EventQueue::new(slots);
            let times = &[3.0, 0.0, 7.5, 3.0, 0.25][..slots];
            times
                .iter()
                .enumerate()
                .for_each(|(slot, &time)| queue.set(slot, time));
            let mut wanted: Vec<(usize, f64)> = times.iter().copied().enumerate().collect();
            wanted.sort_by(|a, b| a.1.total_cmp(&b.1));
            for event in wanted {
                assert_eq!(queue.first(), event);
                queue.clear(event.0);
            }
            assert_eq!(queue.first().1, f64::INFINITY);
        }
    }
}
