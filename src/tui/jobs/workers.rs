//! The threads that run jobs. In each queue a new job cancels the running one and replaces any that
//! waits.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use strum::EnumCount;

use super::{Gate, Job, Link, Queue, SpareThread};
use crate::cancel::Cancel;
use crate::threads;
use crate::tui::terminal::Event;

/// How much nicer than the keyboard's thread a solver's is, on the scale of `nice`.
#[cfg(target_os = "linux")]
const NICENESS: i32 = 5;

pub struct Order {
    pub job: Job,
    pub cancel: Cancel,
}

struct Worker {
    jobs: Sender<Order>,
    latest: Cancel,
}

pub struct Workers {
    queues: [Worker; Queue::COUNT],
    pub gate: Arc<Gate>,
    /// The queues for which no thread could start.
    unserved: Vec<Receiver<Order>>,
}

/// On Linux this touches only the calling thread, so keys go before the solver on a busy machine.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(NICENESS);
}

/// The newest of the jobs that wait, for which the others were cancelled.
fn newest(first: Order, waiting: &Receiver<Order>) -> Order {
    waiting.try_iter().last().unwrap_or(first)
}

fn serve(waiting: &Receiver<Order>, gate: &Gate, events: &Sender<Event>) {
    give_way();
    while let Ok(first) = waiting.recv() {
        let Order { job, cancel } = newest(first, waiting);
        (job.work)(&Link {
            cancel: &cancel,
            gate,
            wake: &|| drop(events.send(Event::WorkerMessage)),
            pause: &|finished| gate.wait(finished, &cancel),
        });
    }
}

impl Workers {
    pub fn start(threads: Option<[SpareThread; Queue::COUNT]>, events: &Sender<Event>) -> Self {
        threads::start(rayon::ThreadPoolBuilder::new().start_handler(|_| give_way()));
        let gate = Arc::new(Gate::default());
        let mut threads = threads.into_iter().flatten();
        let mut unserved = Vec::new();
        let queues = std::array::from_fn(|_| {
            let (jobs, waiting) = mpsc::channel();
            let events = events.clone();
            let gate = Arc::clone(&gate);
            match threads.next() {
                Some(thread) => thread.run(move || serve(&waiting, &gate, &events)),
                None => unserved.push(waiting),
            }
            Worker {
                jobs,
                latest: Cancel::default(),
            }
        });
        Self {
            queues,
            gate,
            unserved,
        }
    }

    /// A job that has no thread to run it.
    pub fn take_unserved(&self) -> Option<Order> {
        self.unserved
            .iter()
            .find_map(|waiting| Some(newest(waiting.try_recv().ok()?, waiting)))
    }

    pub fn submit(&mut self, job: Job) {
        let worker = &mut self.queues[job.queue as usize];
        std::mem::take(&mut worker.latest).abandon();
        let _ = worker.jobs.send(Order {
            job,
            cancel: worker.latest.clone(),
        });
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
