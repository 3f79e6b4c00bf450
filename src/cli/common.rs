//! What the commands that solve a line share.

use std::path::Path;

use anyhow::{Context, Result};

use super::args::{Common, EffortArgs, Format, RunArgs};
use super::console;
use crate::error::Error;
use crate::evaluate::{Performance, Settings};
use crate::files::export::Form;
use crate::files::sheet::SheetArgs;
use crate::files::{Source, Study, disk};
use crate::line::Line;
use crate::optimize::Answer;
use crate::report::doubts::{self, Flags};
use crate::report::{Mark, terms};
use crate::threads;

impl RunArgs {
    pub(super) fn start_threads(&self) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        if !threads::start(pool) && self.threads != Some(1) {
            console::say(
                "note",
                "threads cannot be started here, so the work runs on one",
            );
        }
    }

    pub(super) fn open(&self, file: &Path, sheet: &SheetArgs) -> Result<(Source, Study)> {
        self.start_threads();
        let source = Source::open(file, &sheet.hints())?;
        let study = source.study()?;
        console::notes(source.notes.iter().chain(&study.notes));
        Ok((source, study))
    }

    /// For a command that writes no line file.
    pub(super) fn form_of(&self, path: &Path) -> Result<Form> {
        let shown = disk::shown_as_output(path);
        Form::of(path, self.mark())
            .with_context(|| format!("{shown} is no report; end its name in .html, .xlsx or .csv"))
    }

    pub(super) fn mark(&self) -> Mark {
        if self.bom { Mark::ForExcel } else { Mark::None }
    }
}

impl Common {
    pub(super) fn open(&self) -> Result<(Source, Study)> {
        self.run.open(&self.file, &self.sheet)
    }

    /// CSV has no column for a doubt about the bottleneck.
    pub(super) fn note_bottleneck(&self, performance: &Performance) {
        let described = terms::bottleneck(performance);
        if self.run.format == Format::Csv && described != performance.bottleneck {
            console::say("note", &format!("the bottleneck is {described}"));
        }
    }

    pub(super) fn settings(&self) -> Settings {
        self.effort.settings(self.run.seed)
    }
}

impl EffortArgs {
    pub(super) fn settings(&self, seed: u64) -> Settings {
        Settings {
            method: self.method,
            seed,
            precision: self.precision,
            parts: self.parts,
            ..Settings::default()
        }
    }
}

pub fn unfinished() -> anyhow::Error {
    let reason = "stopped early, so this result is unfinished; let it run for the whole answer";
    Error::NoAnswer(reason.into()).into()
}

/// Figures that did not converge are printed, and are still no answer.
pub fn require_converged(line: &Line, performance: &Performance, flags: Flags) -> Result<()> {
    match doubts::refusal(line, performance, flags) {
        Some(reason) => Err(Error::NoAnswer(reason).into()),
        None => Ok(()),
    }
}

/// The same for a recommendation. Today's figures only stand beside it, so they need no more than
/// their precision.
pub fn require_sound(answer: &Answer) -> Result<()> {
    require_converged(&answer.line, answer.performance(), Flags::Own)?;
    require_precise(answer.line_today(), answer.today(), answer.options.settings)
}

pub fn require_precise(line: &Line, today: Option<&Performance>, settings: Settings) -> Result<()> {
    let is_rough =
        |it: &&Performance| !it.is_within(settings.precision) && settings.promises_precision();
    today.filter(is_rough).map_or(Ok(()), |today| {
        require_converged(line, today, Flags::Own)
            .map_err(|error| Error::NoAnswer(format!("today's line: {error}")).into())
    })
}
