//! Everything that can happen to the app, and the waiting for it.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use crate::tui::jobs::{FRAME, SpareThread};

/// The threads that listen: one each for signals, keys and a hang-up.
pub const LISTENERS: usize = 3;
/// The most that a terminal holds for one read.
const READ_BYTES: usize = 4096;

pub enum Event {
    /// Bytes from the keyboard, not yet read as keys.
    Bytes(Vec<u8>),
    Input(crossterm::event::Event),
    /// A paste has begun, and its end has not come.
    PasteStalled,
    PasteDropped,
    Resized,
    /// A job has posted a message, which its `Pending` holds.
    WorkerMessage,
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
        SIGWINCH => Event::Resized,
        _ => Event::End,
    }
}

/// The keyboard is not standard input where that brought the line.
fn keyboard() -> io::Result<File> {
    match io::stdin() {
        input if input.is_terminal() => input.as_fd().try_clone_to_owned().map(File::from),
        _ => File::open("/dev/tty"),
    }
}

/// Reads only the bytes that wait, since a read in the background would stop the program.
fn typed(mut keyboard: &File, within: Option<&Timespec>) -> Option<Event> {
    use io::ErrorKind::{Interrupted, WouldBlock};
    let mut bytes = [0; READ_BYTES];
    let count = match poll(&mut [PollFd::new(keyboard, PollFlags::IN)], within) {
        Ok(0) => return None,
        Ok(_) => keyboard.read(&mut bytes),
        Err(error) => Err(error.into()),
    };
    match count {
        Ok(count @ 1..) => Some(Event::Bytes(bytes[..count].into())),
        Err(error) if matches!(error.kind(), Interrupted | WouldBlock) => None,
        _ => Some(Event::End),
    }
}

/// A dropped connection may bring no SIGHUP. Asked for no events, poll returns only on a hang-up.
fn hangs_up(within: Option<&Timespec>) -> bool {
    let terminal = io::stdout();
    loop {
        match poll(&mut [PollFd::new(&terminal, PollFlags::empty())], within) {
            Err(rustix::io::Errno::INTR) => {}
            outcome => return outcome != Ok(0),
        }
    }
}

struct Sources {
    signals: Signals,
    keyboard: File,
}

fn listen(threads: [SpareThread; LISTENERS], sources: Sources, events: &Sender<Event>) {
    let Sources {
        mut signals,
        keyboard,
    } = sources;
    let [for_signals, for_keys, for_hang_up] = threads;
    let sender = events.clone();
    for_signals.run(move || {
        signals
            .forever()
            .try_for_each(|signal| sender.send(of_signal(signal)).ok());
    });
    let sender = events.clone();
    for_keys.run(move || {
        let all = std::iter::repeat_with(|| typed(&keyboard, None)).flatten();
        all.take_while(|event| !matches!(event, Event::End))
            .try_for_each(|event| sender.send(event).ok());
        let _ = sender.send(Event::End);
    });
    let sender = events.clone();
    for_hang_up.run(move || {
        hangs_up(None);
        let _ = sender.send(Event::End);
    });
}

/// Looks at each source in turn, where no thread can wait for it.
fn look(sources: &mut Sources, wait: Duration) -> Option<Event> {
    if let Some(signal) = sources.signals.pending().next() {
        return Some(of_signal(signal));
    }
    if hangs_up(Some(&Timespec::default())) {
        return Some(Event::End);
    }
    typed(&sources.keyboard, Some(&wait.min(FRAME).try_into().ok()?))
}

pub struct Events {
    pub sender: Sender<Event>,
    queue: Receiver<Event>,
    /// `None` where threads listen.
    sources: Option<Sources>,
}

impl Events {
    pub fn start(threads: Option<[SpareThread; LISTENERS]>) -> io::Result<Self> {
        let (sender, queue) = mpsc::channel();
        let mut sources = Some(Sources {
            signals: Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH])?,
            keyboard: keyboard()?,
        });
        if let Some(threads) = threads
            && let Some(sources) = sources.take()
        {
            listen(threads, sources, &sender);
        }
        Ok(Self {
            sender,
            queue,
            sources,
        })
    }

    /// `None` once the deadline has passed with nothing waiting.
    pub fn next(&mut self, deadline: Option<Instant>) -> Option<Event> {
        let left = || {
            deadline.map_or(Duration::MAX, |due| {
                due.saturating_duration_since(Instant::now())
            })
        };
        let Some(sources) = &mut self.sources else {
            return match self.queue.recv_timeout(left()) {
                Ok(event) => Some(event),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => Some(Event::End),
            };
        };
        loop {
            let event = self.queue.try_recv().ok().or_else(|| look(sources, left()));
            if event.is_some() || left().is_zero() {
                return event;
            }
        }
    }
}
