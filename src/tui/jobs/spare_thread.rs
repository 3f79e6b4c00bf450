//! Threads that are started before they have work, so that the app knows if it can have them all.

use std::sync::mpsc::{self, Sender};
use std::thread;

type Work = Box<dyn FnOnce() + Send>;

/// The thread ends if it is dropped unused.
pub struct SpareThread(Sender<Work>);

impl SpareThread {
    fn start() -> Option<Self> {
        let (sender, waiting) = mpsc::channel::<Work>();
        let started = thread::Builder::new().spawn(move || waiting.recv().map(|work| work()));
        started.is_ok().then_some(Self(sender))
    }

    pub fn several<const COUNT: usize>() -> Option<[Self; COUNT]> {
        let all: Option<Vec<Self>> = (0..COUNT).map(|_| Self::start()).collect();
        all?.try_into().ok()
    }

    pub fn run(self, work: impl FnOnce() + Send + 'static) {
        let _ = self.0.send(Box::new(work));
    }
}
