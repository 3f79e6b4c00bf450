//! The app from start to end: the terminal, the threads, and the rescue of unsaved edits.

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use anyhow::{Context, Result};

use super::app::App;
use super::driver::{Ending, drive};
use super::jobs::{SpareThread, Workers};
use super::screens::{Import, saving};
use super::state::{Origin, Purpose, Request, recovery};
use super::terminal::{self, Display, Events};
use super::widgets::Theme;
use crate::files::sheet::Hints;
use crate::files::{Override, Source, disk, examples};

fn has_terminal(file: Option<&Path>) -> bool {
    io::stdout().is_terminal() && (io::stdin().is_terminal() || file.is_some_and(disk::is_dash))
}

/// A sheet that needs a decision, or a log, opens over a blank line if there is someone to ask.
fn app_on(file: &Path, hints: &Hints, theme: Theme) -> Result<App> {
    let can_ask = has_terminal(Some(file));
    if can_ask && Source::is_new(file) {
        return Ok(App::new(Source::blank(Some(file)), theme)?);
    }
    let is_read_once = !Source::names_a_line_file(file) && !disk::holds_a_file(file);
    let mut request = Request {
        held: is_read_once
            .then(|| disk::read(file))
            .transpose()?
            .map(Into::into),
        hints: hints.clone(),
        ..Request::new(Purpose::Open, file, None)
    };
    let mut mapping = None;
    let source = request.open(&mut mapping);
    let is_unsure = |it: &Source| it.reading().is_some_and(|it| !it.is_sure());
    let has_question = source.as_ref().map_or(mapping.is_some(), is_unsure);
    if can_ask && (has_question || request.is_for_a_fit(&source, mapping.as_ref())) {
        let mut blank = Source::blank(None);
        blank.label = disk::shown(file);
        let mut app = App::new(blank, theme)?;
        let reading = Import::open(&mut app.shared, request);
        app.go(reading);
        return Ok(app);
    }
    let source = source?;
    request.made = Some(source.text.clone());
    let notes = source.notes.clone();
    let mut app = App::new(source, theme)?;
    app.shared.workspace.origin = mapping.map(|_| Origin { request, notes });
    Ok(app)
}

pub fn run(file: Option<&Path>, hints: &Hints, overrides: &[Override], ascii: bool) -> Result<()> {
    anyhow::ensure!(
        hints.trust.save_reading.is_none(),
        "in the app, w on the Columns screen saves a \
         reading; drop --save-reading, or give it to `import`"
    );
    let theme = Theme::detect(ascii);
    let mut app = match file {
        Some(file) => app_on(file, hints, theme)?,
        None => App::new(Source::example(&examples::ALL[0]), theme)?,
    };
    if !overrides.is_empty() {
        anyhow::ensure!(
            !app.shared.workspace.is_blank(),
            "--set needs a line to change, and this file gives none yet; open it without --set"
        );
        // It is an edit like any other, which can be undone and is not yet saved.
        let changed = app.shared.document().overridden(overrides);
        app.shared
            .commit(changed.map_err(|reason| anyhow::anyhow!("--set {reason}"))?);
    }
    anyhow::ensure!(
        has_terminal(file),
        "the app needs a terminal (over SSH, use ssh -t); for a script, run `slackline optimize \
         FILE`"
    );
    let folders = recovery::folders();
    app.go(saving::offer_recovery(
        &app.shared,
        &folders,
        file.is_none(),
    ));

    // The app runs on one thread unless it can have all of its own.
    let (listeners, solvers) = SpareThread::several().zip(SpareThread::several()).unzip();
    let mut display =
        Display::open().context("cannot take over the terminal; try `slackline optimize FILE`")?;
    let events = Events::start(listeners)?;
    let workers = Workers::start(solvers, &events.sender);
    let ending = panic::catch_unwind(AssertUnwindSafe(|| {
        drive(&mut app, &mut display, workers, events)
    }));
    let workspace = &app.shared.workspace;
    let must_rescue = !matches!(ending, Ok(Ending::Quit)) && workspace.has_something_to_lose();
    let rescued = must_rescue.then(|| recovery::store(&folders, workspace));
    display.close();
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
