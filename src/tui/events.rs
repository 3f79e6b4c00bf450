//! Everything that can happen to the app, and the waiting for it.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

use super::news::{FRAME, News};
use super::spare_thread::SpareThread;

/// One each for signals, keys and a hang-up.
pub const LISTENERS: usize = 3;

pub enum Event {
    Input(crossterm::event::Event),
    News(News),
    /// Time for the next picture of something that moves.
    Tick,
    /// The program is to stop until it is resumed.
    Suspended,
    Resumed,
    /// The program must end now.
    End,
}

fn of_signal(signal: i32) -> Event {
    match signal {
        SIGTSTP => Event::Suspended,
        SIGCONT => Event::Resumed,
        _ => Event::End,
    }
}

/// A dropped connection may bring no SIGHUP, and crossterm then retries its read for ever. Asked
/// for no events, poll returns only on a hang-up.
fn hangs_up(within: Option<&Timespec>) -> bool {
    let terminal = io::stdout();
    loop {
        match poll(&mut [PollFd::new(&terminal, PollFlags::empty())], within) {
            Err(rustix::io::Errno::INTR) => {}
            outcome => return outcome != Ok(0),
        }
    }
}

fn listen(threads: [SpareThread; LISTENERS], mut signals: Signals, events: &Sender<Event>) {
    let [for_signals, for_keys, for_hang_up] = threads;
    let sender = events.clone();
    for_signals.run(move || {
        signals
            .forever()
            .try_for_each(|signal| sender.send(of_signal(signal)).ok());
    });
    let sender = events.clone();
    for_keys.run(move || {
        while crossterm::event::read().is_ok_and(|input| sender.send(Event::Input(input)).is_ok()) {
        }
        let _ = sender.send(Event::End);
    });
    let sender = events.clone();
    for_hang_up.run(move || {
        hangs_up(None);
        let _ = sender.send(Event::End);
    });
}

/// Looks at each source in turn, where no thread can wait for it.
fn look(signals: &mut Signals, wait: Duration) -> Option<Event> {
    if let Some(signal) = signals.pending().next() {
        return Some(of_signal(signal));
    }
    if hangs_up(Some(&Timespec::default())) {
        return Some(Event::End);
    }
    // With no time at all, crossterm does not look at the terminal.
    match crossterm::event::poll(wait.clamp(Duration::from_millis(1), FRAME)) {
        Ok(false) => None,
        Ok(true) => Some(crossterm::event::read().map_or(Event::End, Event::Input)),
        Err(_) => Some(Event::End),
    }
}

pub struct Events {
    pub sender: Sender<Event>,
    queue: Receiver<Event>,
    /// `None` where threads listen.
    signals: Option<Signals>,
}

impl Events {
    pub fn start(threads: Option<[SpareThread; LISTENERS]>) -> io::Result<Self> {
        let (sender, queue) = mpsc::channel();
        let mut signals = Some(Signals::new([
            SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT,
        ])?);
        if let Some(threads) = threads
            && let Some(signals) = signals.take()
        {
            listen(threads, signals, &sender);
        }
        Ok(Self {
            sender,
            queue,
            signals,
        })
    }

    /// `None` once the deadline has passed with nothing waiting.
    pub fn next(&mut self, deadline: Option<Instant>) -> Option<Event> {
        let left = || {
            deadline.map_or(Duration::MAX, |due| {
                due.saturating_duration_since(Instant::now())
            })
        };
        let Some(signals) = &mut self.signals else {
            return match self.queue.recv_timeout(left()) {
                Ok(event) => Some(event),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => Some(Event::End),
            };
        };
        loop {
            let event = self.queue.try_recv().ok().or_else(|| look(signals, left()));
            if event.is_some() || left().is_zero() {
                return event;
            }
        }
    }
}
