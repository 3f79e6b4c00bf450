//! The threads that run jobs. In each lane a new job cancels the running one and replaces any that waits.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;

use super::events::Event;
use super::jobs::{Context, Job, Lane};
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

    fn wake(&self) {
        let _waiters_are_parked = self.allowed.lock();
        self.changed.notify_all();
    }
}

struct Worker {
    jobs: Sender<(Job, Cancel)>,
    latest: Cancel,
}

pub struct Workers {
    lanes: [Worker; Lane::COUNT],
    gate: Arc<Gate>,
}

/// On Linux this touches only the calling thread, so keys go before the solver on a busy machine.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}

impl Workers {
    pub fn start(events: Sender<Event>) -> Self {
        let _ = rayon::ThreadPoolBuilder::new()
            .start_handler(|_| give_way())
            .build_global();
        let gate = Arc::new(Gate::default());
        let lanes = std::array::from_fn(|_| {
            let (jobs, waiting) = mpsc::channel::<(Job, Cancel)>();
            let events = events.clone();
            let gate = Arc::clone(&gate);
            thread::spawn(move || {
                give_way();
                while let Ok(first) = waiting.recv() {
                    let (job, cancel) = waiting.try_iter().last().unwrap_or(first);
                    let tell = |news| drop(events.send(Event::News(news)));
                    job.run(&Context {
                        cancel: &cancel,
                        gate: &gate,
                        tell: &tell,
                    });
                }
            });
            Worker {
                jobs,
                latest: Cancel::default(),
            }
        });
        Self { lanes, gate }
    }

    pub fn submit(&mut self, job: Job) {
        let worker = &mut self.lanes[job.lane() as usize];
        std::mem::take(&mut worker.latest).abandon();
        let _ = worker.jobs.send((job, worker.latest.clone()));
        self.gate.wake();
    }

    pub fn stop(&self, lane: Lane) {
        self.lanes[lane as usize].latest.stop();
        self.gate.wake();
    }

    pub fn allow(&self, stages: Option<usize>) {
        self.gate.allow(stages);
    }
}
