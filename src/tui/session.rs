//! The app from start to end: the terminal, the loop of events, and the rescue of unsaved edits.

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use anyhow::{Context, Result};

use super::app::{App, Effect};
use super::events::{self, Event};
use super::news::FRAME;
use super::terminal::{self, Screen};
use super::worker::Workers;
use super::{recovery, theme, view};
use crate::files::sheet::Hints;
use crate::files::{Source, disk, examples};

enum Ending {
    Quit,
    /// A signal or a lost connection.
    Forced,
}

pub fn run(file: Option<&Path>, hints: &Hints, ascii: bool) -> Result<()> {
    let source = file.map_or_else(
        || Ok(Source::example(&examples::ALL[0])),
        |file| Source::open(file, hints),
    )?;
    let mut app = App::new(source, theme::Theme::detect(ascii))?;
    anyhow::ensure!(
        io::stdout().is_terminal() && (io::stdin().is_terminal() || file == Some(Path::new("-"))),
        "the app needs a terminal (over SSH, use ssh -t); for a script, run `slackline optimize \
         FILE`"
    );
    let folders = recovery::folders();
    app.offer_recovery(&folders, file.is_none());

    let (sender, events) = mpsc::channel();
    let mut screen =
        Screen::open().context("cannot take over the terminal; try `slackline optimize FILE`")?;
    events::listen(&sender)?;
    let mut workers = Workers::start(sender);
    let ending = panic::catch_unwind(AssertUnwindSafe(|| {
        drive(&mut app, &mut screen, &mut workers, &events)
    }));
    let rescued = match ending {
        Ok(Ok(Ending::Quit)) => None,
        _ => app
            .workspace
            .is_modified()
            .then(|| recovery::store(&folders, &app.workspace)),
    };
    screen.close();
    if let Some(path) = rescued.transpose()? {
        use io::Write;
        let _ = writeln!(
            io::stderr(),
            "note: unsaved edits are in {}",
            disk::shown(&path)
        );
    }
    match ending {
        Ok(ending) => ending.map(drop).context("the terminal was lost"),
        Err(_) => anyhow::bail!("the app met a fault of its own: {}", terminal::last_panic()),
    }
}

fn drive(
    app: &mut App,
    screen: &mut Screen,
    workers: &mut Workers,
    events: &Receiver<Event>,
) -> io::Result<Ending> {
    let mut last_frame = Instant::now();
    let mut due = Some(last_frame);
    loop {
        for effect in app.take_effects() {
            match effect {
                Effect::Run(job) => workers.submit(*job),
                Effect::Allow(stages) => workers.allow(stages),
                Effect::Stop(queue) => workers.stop(queue),
                Effect::Suspend => screen.suspend()?,
                Effect::Redraw => screen.reclaim()?,
                Effect::Quit => return Ok(Ending::Quit),
            }
        }
        // What is already waiting goes before a frame, so that a held key never builds up a backlog
        // of frames.
        let event = match due {
            Some(due) => events.recv_timeout(due.saturating_duration_since(Instant::now())),
            None => events.recv().map_err(RecvTimeoutError::from),
        };
        match event {
            Ok(Event::End) | Err(RecvTimeoutError::Disconnected) => return Ok(Ending::Forced),
            Ok(event) => {
                let wanted = if matches!(event, Event::News(_)) {
                    last_frame + FRAME
                } else {
                    last_frame
                };
                if app.update(event) {
                    due = Some(due.map_or(wanted, |due| due.min(wanted)));
                }
            }
            Err(RecvTimeoutError::Timeout) => {
                screen.draw(|frame| view::draw(frame, app))?;
                last_frame = Instant::now();
                due = None;
            }
        }
    }
}
