//! What each headless command does.

use std::path::Path;

use anyhow::{Context, Result};

use super::args::{Command, Common, EvaluateArgs, Format, OptimizeArgs};
use super::text::{self, Align};
use super::{console, json};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::evaluate::{self, Settings};
use crate::files::{Source, Study, disk, examples, tables};
use crate::optimize::{self, Goal, Options};

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Evaluate(args) => evaluate(&args),
        Command::Optimize(args) => optimize(&args),
        Command::Example { name, output } => example(name.as_deref(), output.as_deref()),
    }
}

impl Common {
    fn open(&self) -> Result<(Source, Study)> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.build_global().context("cannot start that many threads; lower --threads")?;
        }
        let source = Source::open(&self.file)?;
        let study = source.study()?;
        console::notes(source.notes.iter().chain(&study.notes));
        Ok((source, study))
    }

    fn settings(&self) -> Settings {
        Settings { method: self.method, seed: self.seed, precision: self.precision, parts: self.parts }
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
    let performance = evaluate::evaluate(&line, args.common.settings(), &Cancel::default(), &mut |_| {})?;
    match args.common.format {
        Format::Table => console::print(text::performance(&line, &performance))?,
        Format::Json => console::print(json::text(&performance)?)?,
        Format::Csv => console::print(tables::performance(&performance).to_csv())?,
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

impl OptimizeArgs {
    fn goal(&self, study: &Study) -> Result<Goal> {
        let filed = &study.goal;
        let goal = Goal {
            budget: self.budget.or(filed.budget),
            objective: self.objective.unwrap_or(filed.objective),
            keep: self.keep.unwrap_or(filed.keep),
            spend_all: self.spend_all || filed.spend_all,
            ..filed.clone()
        };
        if goal.budget.is_none() && goal.target.is_none() {
            let today = study.line.cost(&study.line.buffers());
            let remedy = "give --budget or --target, or set `budget` under [optimize]";
            anyhow::ensure!(today > 0, "there is no budget, and no places today to move; {remedy}");
            console::say("note", &format!("no budget is given, so today's {today} is shared out again"));
        }
        Ok(goal)
    }
}

fn optimize(args: &OptimizeArgs) -> Result<()> {
    let (source, study) = args.common.open()?;
    let (line, goal) = (&study.line, args.goal(&study)?);
    let options = Options { settings: args.common.settings(), search: args.search, check: true };
    let found = optimize::search(line, &goal, options, &Cancel::default(), &mut |_| {})?;
    console::notes(&found.notes);
    let saved = args.output.as_ref().map(|path| {
        let document =
            source.document()?.with_buffers(&found.buffers).map_err(|fault| Error::BadInput(fault.reason))?;
        disk::write(path, &source.form.encode(document.text()))
    });
    match (args.common.format, args.stages) {
        (Format::Table, false) => console::print(text::recommendation(line, &found))?,
        (Format::Table, true) => {
            console::print(text::recommendation(line, &found) + &text::stages(line, &found))?
        }
        (Format::Json, false) => console::print(json::text(&found)?)?,
        (Format::Json, true) => console::print(json::with_stages(line, &found)?)?,
        (Format::Csv, false) => console::print(tables::allocation(line, &found).to_csv())?,
        (Format::Csv, true) => console::print(tables::stages(line, &found.stages).to_csv())?,
    }
    saved.transpose()?;
    Ok(())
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
            anyhow::bail!("{} exists; remove it, or use another name", disk::shown(path))
        }
        Some(path) => Ok(disk::write(path, example.text.as_bytes())?),
        None => console::print(example.text),
    }
}
