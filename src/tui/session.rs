//! The app from start to end: the terminal, the threads, and the rescue of unsaved edits.

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use anyhow::{Context, Result};

use super::app::App;
use super::driver::{Ending, drive};
use super::events::Events;
use super::spare_thread::SpareThread;
use super::terminal::{self, Screen};
use super::worker::Workers;
use super::{recovery, theme};
use crate::files::sheet::Hints;
use crate::files::{Source, disk, examples};

pub fn run(file: Option<&Path>, hints: &Hints, ascii: bool) -> Result<()> {
    let source = file.map_or_else(
        || Ok(Source::example(&examples::ALL[0])),
        |file| Source::open(file, hints),
    )?;
    let mut app = App::new(source, theme::Theme::detect(ascii))?;
    anyhow::ensure!(
        io::stdout().is_terminal()
            && (io::stdin().is_terminal() || file.is_some_and(disk::is_dash)),
        "the app needs a terminal (over SSH, use ssh -t); for a script, run `slackline optimize \
         FILE`"
    );
    let folders = recovery::folders();
    app.offer_recovery(&folders, file.is_none());

    // The app runs on one thread unless it can have all of its own.
    let (listeners, solvers) = SpareThread::several().zip(SpareThread::several()).unzip();
    let mut screen =
        Screen::open().context("cannot take over the terminal; try `slackline optimize FILE`")?;
    let events = Events::start(listeners)?;
    let workers = Workers::start(solvers, &events.sender);
    let ending = panic::catch_unwind(AssertUnwindSafe(|| {
        drive(&mut app, &mut screen, workers, events)
    }));
    let rescued = match ending {
        Ok(Ending::Quit) => None,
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
        Ok(Ending::Quit | Ending::Forced) => Ok(()),
        Ok(Ending::Failed(error)) => Err(error).context("the terminal was lost"),
        Err(_) => anyhow::bail!("the app met a fault of its own: {}", terminal::last_panic()),
    }
}
