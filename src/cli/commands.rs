//! What each headless command does.

use std::path::Path;

use anyhow::{Context, Result};

use super::args::{Command, Common, EvaluateArgs, Format, FrontierArgs, ImportArgs};
use super::progress::{self, Bar};
use super::text::{self, Align};
use super::{console, json, manual, optimizing};
use crate::error::Error;
use crate::evaluate::{self, Performance, Settings};
use crate::files::{Source, Study, disk, examples, tables};
use crate::optimize::{self, Frontier, Progress};

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Evaluate(args) => evaluate(&args),
        Command::Optimize(args) => optimizing::run(&args),
        Command::Frontier(args) => frontier(&args),
        Command::Import(args) => import(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
        Command::Example { name, output } => example(name.as_deref(), output.as_deref()),
    }
}

impl Common {
    pub(super) fn open(&self) -> Result<(Source, Study)> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.build_global()
                .context("cannot start that many threads; lower --threads")?;
        }
        let source = Source::open(&self.file, &self.sheet.hints())?;
        let study = source.study()?;
        console::notes(source.notes.iter().chain(&study.notes));
        Ok((source, study))
    }

    pub(super) fn settings(&self) -> Settings {
        Settings {
            method: self.method,
            seed: self.seed,
            precision: self.precision,
            parts: self.parts,
        }
    }
}

fn evaluate(args: &EvaluateArgs) -> Result<()> {
    let (_, Study { mut line, .. }) = args.common.open()?;
    if let Some(buffers) = &args.buffers {
        line = line.with_buffers(&buffers.0).context("--buffers")?;
        if line.buffers() != buffers.0 {
            console::say(
                "note",
                "the first buffer is ignored: without [arrivals] that station is never starved",
            );
        }
    }
    let cancel = progress::on_interrupt()?;
    let bar = Bar::new();
    let mut so_far = None;
    let outcome = evaluate::evaluate(&line, args.common.settings(), &cancel, &mut |figures| {
        bar.simulation(figures, args.common.precision);
        so_far = Some(Performance {
            converged: false,
            ..figures.clone()
        });
    });
    drop(bar);
    let performance =
        outcome.or_else(|error| so_far.filter(|_| error == Error::Cancelled).ok_or(error))?;
    match args.common.format {
        Format::Table => console::print(text::performance(&line, &performance))?,
        Format::Json => console::print(json::text(&performance)?)?,
        Format::Csv => console::print(tables::performance(&performance).to_csv())?,
    }
    if !performance.converged && cancel.is_cancelled() {
        return Err(unfinished());
    }
    if !performance.converged {
        let method = performance.method.name();
        return Err(Error::NoAnswer(format!(
            "{method} did not converge, so do not trust these figures; try another method"
        ))
        .into());
    }
    Ok(())
}

fn frontier(args: &FrontierArgs) -> Result<()> {
    let (_, Study { line, goal, .. }) = args.common.open()?;
    let most = args
        .budget
        .or(goal.budget)
        .unwrap_or_else(|| Frontier::reach(&line, 0));
    let cancel = progress::on_interrupt()?;
    let bar = Bar::new();
    let mut watch = |progress: &Progress| bar.search(progress, line.unit);
    let frontier = optimize::frontier(
        &line,
        most,
        u64::MAX,
        args.common.settings(),
        &cancel,
        &mut watch,
    )?;
    drop(bar);
    match args.common.format {
        Format::Table => console::print(text::frontier(&line, &frontier))?,
        Format::Json => console::print(json::text(&frontier)?)?,
        Format::Csv => console::print(tables::frontier(&frontier).to_csv())?,
    }
    if frontier.finished {
        Ok(())
    } else {
        Err(unfinished())
    }
}

pub(super) fn unfinished() -> anyhow::Error {
    Error::NoAnswer(
        "stopped early, so this result is unfinished; let it run for the whole answer".into(),
    )
    .into()
}

fn import(args: &ImportArgs) -> Result<()> {
    let source = Source::open(&args.file, &args.sheet.hints())?;
    let study = source.study()?;
    console::aside(&text::understood(&study.line));
    console::notes(source.notes.iter().chain(&study.notes));
    match &args.output {
        Some(path) => Ok(source.save(&source.text, path).map(drop)?),
        None => console::print(&source.text),
    }
}

fn example(name: Option<&str>, output: Option<&Path>) -> Result<()> {
    let Some(name) = name else {
        let row = |example: &examples::Example| vec![example.name.into(), example.summary().into()];
        return console::print(text::columns(
            &examples::ALL.iter().map(row).collect::<Vec<_>>(),
            Align::Left,
        ));
    };
    let example = examples::find(name)?;
    match output {
        Some(path) if path.is_file() => {
            anyhow::bail!(
                "{} exists; remove it, or use another name",
                disk::shown(path)
            )
        }
        Some(path) => Ok(disk::write(path, example.text.as_bytes())?),
        None => console::print(example.text),
    }
}
