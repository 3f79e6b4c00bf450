//! What each headless command does.

use std::path::Path;

use anyhow::{Context, Result};

use super::args::{Command, EvaluateArgs, Format, FrontierArgs, ImportArgs};
use super::interrupts::on_interrupt;
use super::progress::Bar;
use super::reading;
use super::status::{require_converged, require_precise, unfinished};
use super::{compare, console, fit, improve, manual, optimize, risk};
use crate::figures::{Failure, Termination};
use crate::files::{Source, Study, disk, examples};
use crate::line::BufferId;
use crate::optimize::{Frontier, FrontierRequest, Progress, solve_frontier};
use crate::report::document::{Table, text};
use crate::report::doubts::{self, Flags};
use crate::report::frontier::FrontierReport;
use crate::report::performance::PerformanceReport;
use crate::report::risk::uncertainty;
use crate::report::{explain, inputs, losses, terms};

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Evaluate(args) => evaluate(&args),
        Command::Optimize(args) => optimize::run(&args),
        Command::Frontier(args) => frontier(&args),
        Command::Improve(args) => improve::run(&args),
        Command::Risk(args) => risk::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Import(args) => import(&args),
        Command::Fit(args) => fit::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
        Command::Example { name, output } => example(name.as_deref(), output.as_deref()),
    }
}

fn evaluate(args: &EvaluateArgs) -> Result<()> {
    let (source, Study { mut line, .. }) = args.common.open()?;
    if let Some(buffers) = &args.buffers {
        let given = Vec::from_iter(buffers.0.iter().map(|places| places.unwrap_or(0)));
        line = line.with_buffers(&given).context("--buffers")?;
        let is_limited =
            |id: &BufferId| buffers.0[id.position()].is_none() && !line.buffer(*id).is_unlimited;
        if let Some(buffer) = line.today().ids().find(is_limited) {
            anyhow::bail!(
                "--buffers: the buffer of {} is not unlimited in the file; give it a number, or change its `buffer`",
                line.describe(line.station_after(buffer))
            );
        }
        let kept = line.buffers();
        for index in (0..kept.len()).filter(|&index| kept[index] != given[index]) {
            let note = match index {
                0 => {
                    "the first buffer is ignored: without [arrivals] that station is never starved"
                        .into()
                }
                _ => format!(
                    "the buffer of {} is ignored: it is never starved",
                    line.describe(index)
                ),
            };
            console::say("note", &note);
        }
    }
    let cancel = on_interrupt()?;
    let bar = Bar::new();
    let mut so_far = None;
    let outcome =
        crate::evaluate::evaluate(&line, args.common.settings(), &cancel, &mut |figures| {
            bar.simulation(figures, args.common.effort.precision);
            so_far = Some(figures.clone().ended(Termination::Unfinished));
        });
    drop(bar);
    let performance = match (outcome, so_far) {
        (Ok(performance), _) | (Err(Failure::Cancelled), Some(performance)) => performance,
        (Err(failure), _) => return Err(explain(&line, failure).into()),
    };
    if performance.termination == Termination::Stalled {
        return require_converged(&line, &performance, Flags::Own);
    }
    args.common.note_bottleneck(&performance);
    console::notes(&losses::gridlock_note(&performance));
    console::notes(&doubts::creep_note(&performance));
    console::notes(&doubts::growth_note(&line, &performance));
    console::notes(&uncertainty::reminder(&line));
    let (line, figures) = (&line, &performance);
    let report = PerformanceReport { line, figures };
    console::print(args.common.run.formatted(&report, source.reading())?)?;
    if !performance.termination.is_converged() && cancel.is_cancelled() {
        return Err(unfinished());
    }
    require_converged(line, figures, Flags::Own)
}

fn frontier(args: &FrontierArgs) -> Result<()> {
    let (source, Study { line, mut goal, .. }) = args.common.open()?;
    goal.keeps_buffers |= args.keep_buffers;
    let most = args
        .budget
        .or(goal.budget)
        .unwrap_or_else(|| Frontier::reach(&line, &goal, 0));
    let cancel = on_interrupt()?;
    let bar = Bar::new();
    let mut watch = |progress: &Progress| bar.search(progress);
    let request = FrontierRequest::every_budget(&line, &goal, most, args.common.settings());
    let frontier =
        solve_frontier(&request, &cancel, &mut watch).map_err(|failure| explain(&line, failure))?;
    drop(bar);
    let (line, frontier) = (&line, &frontier);
    let report = FrontierReport { line, frontier };
    console::print(args.common.run.formatted(&report, source.reading())?)?;
    if !frontier.finished {
        return Err(unfinished());
    }
    if args.common.run.format != Format::Table {
        console::notes(&terms::untried_end(frontier));
    }
    let today = frontier.today.figures.as_deref();
    require_precise(line, today, args.common.settings())
}

fn import(args: &ImportArgs) -> Result<()> {
    let mut mapping = None;
    let source = Source::open_and_map(&args.file, &args.sheet.hints(), &mut mapping);
    match mapping.filter(|_| args.mapping) {
        Some(mapping) => console::print(mapping.in_words() + "\n")?,
        None if args.mapping && source.as_ref().is_ok_and(|it| !it.is_sheet()) => {
            anyhow::bail!("this is a line file, and --mapping is for sheets; drop it")
        }
        None => {}
    }
    let source = source?.overridden(&args.set.overrides)?;
    let study = source.study()?;
    console::aside(&inputs::understood(&study.line, source.reading()));
    console::notes(source.notes.iter().chain(&study.notes));
    reading::settle(&args.sheet.trust, &source.label, source.reading())?;
    match &args.output {
        Some(path) => Ok(source.save(&source.text, path).map(drop)?),
        None if args.mapping => Ok(()),
        None => console::print(&source.text),
    }
}

fn example(name: Option<&str>, output: Option<&Path>) -> Result<()> {
    let Some(name) = name else {
        let mut table = Table::over(examples::ALL).all_left();
        table.shown("", |example| example.name);
        table.shown("", |example| example.summary());
        return console::print(text::table(&table.finish()));
    };
    let example = examples::find(name)?;
    match output {
        Some(path) if disk::holds_a_file(path) => {
            anyhow::bail!(
                "{} exists; remove it, or use another name",
                disk::shown(path)
            )
        }
        Some(path) => Ok(disk::write(path, example.text.as_bytes())?),
        None => console::print(example.text),
    }
}
