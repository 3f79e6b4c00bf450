//! Pausing a search between the stages of its DP.

use std::sync::{Condvar, Mutex, PoisonError};

use crate::cancel::Cancel;

/// Holds a search once it has finished a given number of stages.
#[derive(Default)]
pub struct Gate {
    allowed: Mutex<Option<usize>>,
    changed: Condvar,
}

impl Gate {
    pub fn allow(&self, stages: Option<usize>) {
        *self.allowed.lock().unwrap_or_else(PoisonError::into_inner) = stages;
        self.changed.notify_all();
    }

    pub fn holds(&self, finished: usize) -> bool {
        self.allowed
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .is_some_and(|allowed| finished >= allowed)
    }

    pub fn wait(&self, finished: usize, cancel: &Cancel) {
        let allowed = self.allowed.lock().unwrap_or_else(PoisonError::into_inner);
        let held = |allowed: &mut Option<usize>| {
            allowed.is_some_and(|most| finished >= most) && !cancel.is_cancelled()
        };
        drop(self.changed.wait_while(allowed, held));
    }

    pub fn wake(&self) {
        let _waiters_are_parked = self.allowed.lock();
        self.changed.notify_all();
    }
}
