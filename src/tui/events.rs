//! Everything that can happen to the app, and the threads that wait for it.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;

use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use super::news::News;

pub enum Event {
    Input(crossterm::event::Event),
    News(News),
    Resumed,
    /// The program must end now.
    End,
}

pub fn listen(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    let sender = events.clone();
    thread::spawn(move || {
        let event = |signal| {
            if signal == SIGCONT {
                Event::Resumed
            } else {
                Event::End
            }
        };
        signals
            .forever()
            .try_for_each(|signal| sender.send(event(signal)).ok())
    });

    let sender = events.clone();
    thread::spawn(move || {
        while crossterm::event::read().is_ok_and(|input| sender.send(Event::Input(input)).is_ok()) {
        }
        sender.send(Event::End).ok()
    });

    // A dropped connection may bring no SIGHUP, and crossterm then retries its read for ever. Asked
    // for no events, poll returns only on a hang-up.
    let sender = events.clone();
    thread::spawn(move || {
        let terminal = io::stdout();
        while poll(&mut [PollFd::new(&terminal, PollFlags::empty())], None)
            == Err(rustix::io::Errno::INTR)
        {}
        sender.send(Event::End).ok()
    });
    Ok(())
}
