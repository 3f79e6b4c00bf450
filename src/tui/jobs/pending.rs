//! A result that is on its way from a worker.

use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use super::{FRAME, Job, Link, Queue, surviving};
use crate::error::{Error, Result};

/// How far a job has come.
#[derive(Default)]
pub struct Progress {
    /// What the job is doing, if it says.
    pub step: String,
    /// The share of the job that is done.
    pub done: f64,
}

enum WorkerMessage<T> {
    Working(Option<T>, Progress),
    Finished(Result<T>),
}

type Mailbox<T> = Mutex<Option<WorkerMessage<T>>>;

/// The job's end of a [`Pending`].
pub struct Reporter<'a, T> {
    pub link: &'a Link<'a>,
    mailbox: &'a Mailbox<T>,
    last_due: Cell<Instant>,
}

impl<T> Reporter<'_, T> {
    fn post(&self, message: WorkerMessage<T>) {
        *self.mailbox.lock().unwrap_or_else(PoisonError::into_inner) = Some(message);
        (self.link.wake)();
    }

    /// True once a frame, so that quick work sends only its result.
    pub fn is_due(&self) -> bool {
        let is_due = self.last_due.get().elapsed() >= FRAME;
        if is_due {
            self.last_due.set(Instant::now());
        }
        is_due
    }

    pub fn partial(&self, so_far: T, done: f64) {
        let step = String::new();
        self.post(WorkerMessage::Working(
            Some(so_far),
            Progress { step, done },
        ));
    }

    pub fn step(&self, step: String, done: f64) {
        self.post(WorkerMessage::Working(None, Progress { step, done }));
    }
}

enum Status {
    /// There is no value yet.
    Empty,
    /// The value answers an earlier question.
    Stale,
    Partial,
    Done,
    Failed(Error),
}

/// The result `T` of a job. `Q` is the question, for a result that follows the cursor.
pub struct Pending<T, Q = ()> {
    question: Option<Q>,
    /// `None` unless a job is under way.
    mailbox: Option<Arc<Mailbox<T>>>,
    value: Option<T>,
    status: Status,
    progress: Progress,
}

impl<T, Q> Default for Pending<T, Q> {
    fn default() -> Self {
        Self {
            question: None,
            mailbox: None,
            value: None,
            status: Status::Empty,
            progress: Progress::default(),
        }
    }
}

impl<T: Send + 'static> Pending<T> {
    /// Any earlier value is stale from here on.
    pub fn ask(
        &mut self,
        queue: Queue,
        work: impl FnOnce(&Reporter<T>) -> Result<T> + Send + 'static,
    ) -> Job {
        self.ask_about((), queue, work)
    }
}

impl<T: Send + 'static, Q: PartialEq> Pending<T, Q> {
    pub fn ask_about(
        &mut self,
        question: Q,
        queue: Queue,
        work: impl FnOnce(&Reporter<T>) -> Result<T> + Send + 'static,
    ) -> Job {
        let mailbox = Arc::new(Mutex::new(None));
        self.question = Some(question);
        self.mailbox = Some(Arc::clone(&mailbox));
        self.status = self.value.as_ref().map_or(Status::Empty, |_| Status::Stale);
        self.progress = Progress::default();
        let work = Box::new(move |link: &Link| {
            let reporter = Reporter {
                link,
                mailbox: &mailbox,
                last_due: Instant::now().into(),
            };
            reporter.post(WorkerMessage::Finished(surviving(|| work(&reporter))));
        });
        Job { queue, work }
    }

    pub fn is_about(&self, question: &Q) -> bool {
        self.question.as_ref() == Some(question)
    }

    /// Gives a partial value to show until the job sends one.
    pub fn stand_in(&mut self, value: T) {
        (self.value, self.status) = (Some(value), Status::Partial);
    }

    /// Takes in the job's newest message.
    pub fn poll(&mut self) {
        let message = self.mailbox.as_ref().and_then(|it| it.lock().ok()?.take());
        match message {
            None => {}
            Some(WorkerMessage::Working(so_far, progress)) => {
                self.progress = progress;
                so_far.into_iter().for_each(|value| self.stand_in(value));
            }
            Some(WorkerMessage::Finished(outcome)) => {
                self.mailbox = None;
                match outcome {
                    Ok(value) => (self.value, self.status) = (Some(value), Status::Done),
                    Err(error) => self.status = Status::Failed(error),
                }
            }
        }
    }

    /// Polls, and gives up the outcome once there is one. For a result that is used only once.
    pub fn take(&mut self) -> Option<Result<T>> {
        self.poll();
        if self.is_running() {
            return None;
        }
        let Self { value, status, .. } = std::mem::take(self);
        match status {
            Status::Failed(error) => Some(Err(error)),
            _ => value.map(Ok),
        }
    }

    pub fn is_running(&self) -> bool {
        self.mailbox.is_some()
    }

    /// `None` unless a job is under way.
    pub fn progress(&self) -> Option<&Progress> {
        self.is_running().then_some(&self.progress)
    }

    /// The partial or final answer to the last question.
    pub fn current(&self) -> Option<&T> {
        let is_current = matches!(self.status, Status::Partial | Status::Done);
        self.value.as_ref().filter(|_| is_current)
    }

    /// The last value to arrive. Unless it is [`Self::current`] too, it must be shown as old.
    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref()
    }

    #[cfg(test)]
    pub fn latest_mut(&mut self) -> Option<&mut T> {
        self.value.as_mut()
    }

    pub fn error(&self) -> Option<&Error> {
        match &self.status {
            Status::Failed(error) => Some(error),
            _ => None,
        }
    }
}
