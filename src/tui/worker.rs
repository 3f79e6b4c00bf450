//! The threads that run jobs. In each queue a new job cancels the running one and replaces any that
//! waits.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use strum::EnumCount;

use super::events::Event;

use super::gate::Gate;
use super::jobs::{Job, Queue};
use super::news::Context;
use crate::cancel::Cancel;

/// How much nicer than the keyboard's thread a solver's is, on the scale of `nice`.
#[cfg(target_os = "linux")]
const NICENESS: i32 = 5;

struct Worker {
    jobs: Sender<(Job, Cancel)>,
    latest: Cancel,
}

pub struct Workers {
    queues: [Worker; Queue::COUNT],
    gate: Arc<Gate>,
}

/// On Linux this touches only the calling thread, so keys go before the solver on a busy machine.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(NICENESS);
}

impl Workers {
    pub fn start(events: Sender<Event>) -> Self {
        let _ = rayon::ThreadPoolBuilder::new()
            .start_handler(|_| give_way())
            .build_global();
        let gate = Arc::new(Gate::default());
        let queues = std::array::from_fn(|_| {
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
        Self { queues, gate }
    }

    pub fn submit(&mut self, job: Job) {
        let worker = &mut self.queues[job.queue() as usize];
        std::mem::take(&mut worker.latest).abandon();
        let _ = worker.jobs.send((job, worker.latest.clone()));
        self.gate.wake();
    }

    pub fn stop(&self, queue: Queue) {
        self.queues[queue as usize].latest.stop();
        self.gate.wake();
    }

    pub fn allow(&self, stages: Option<usize>) {
        self.gate.allow(stages);
    }
}
