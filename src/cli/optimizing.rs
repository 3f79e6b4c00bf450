//! The `optimize` command.

use std::path::Path;

use anyhow::{Context, Result};

use super::args::{Format, OptimizeArgs};
use super::progress::{self, Bar};
use super::{commands, console, json, text};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::files::export::{Export, Form};
use crate::files::{Source, Study, disk, tables};
use crate::line::Line;
use crate::optimize::{self, Goal, Options, Recommendation};

impl OptimizeArgs {
    fn goal(&self, study: &Study) -> Result<Goal> {
        let filed = &study.goal;
        let target = self
            .target
            .map(|target| study.scale.rate(target))
            .transpose();
        let target = target.map_err(anyhow::Error::msg).context("--target")?;
        if let (Some(_), None, Some(budget)) = (target, self.budget, filed.budget) {
            let note = format!(
                "the file's budget of {budget} still holds; --budget none finds the smallest that reaches the target"
            );
            console::say("note", &note);
        }
        let goal = Goal {
            budget: self.budget.map_or(filed.budget, |budget| budget.0),
            target: target.or(filed.target),
            objective: self.objective.unwrap_or(filed.objective),
            keep: self.keep.unwrap_or(filed.keep),
            spend_all: self.spend_all || filed.spend_all,
            ..filed.clone()
        };
        if goal.budget.is_none() && goal.target.is_none() {
            let today = study.line.cost(&study.line.buffers());
            let remedy = "give --budget or --target, or set `budget` under [optimize]";
            anyhow::ensure!(
                today > 0,
                "there is no budget, and no places today to move; {remedy}"
            );
            console::say(
                "note",
                &format!("no budget is given, so today's {today} is shared out again"),
            );
        }
        Ok(goal)
    }
}

fn solve(line: &Line, goal: &Goal, options: Options, cancel: &Cancel) -> Result<Recommendation> {
    let bar = Bar::new();
    let mut found = optimize::search(line, goal, options, cancel, &mut |progress| {
        bar.search(progress, line.unit)
    })?;
    if options.check && found.finished {
        match found.check(line, options.settings, cancel, &mut |so_far| {
            bar.simulation(so_far, options.settings.precision)
        }) {
            Err(Error::Cancelled) => found.finished = false,
            outcome => outcome?,
        }
    }
    Ok(found)
}

fn printed(args: &OptimizeArgs, line: &Line, found: &Recommendation) -> Result<Vec<u8>> {
    Ok(match (args.common.format, args.stages) {
        (Format::Table, false) => text::recommendation(line, found).into(),
        (Format::Table, true) => {
            (text::recommendation(line, found) + &text::stages(line, found)).into()
        }
        (Format::Json, false) => json::text(found)?.into(),
        (Format::Json, true) => json::with_stages(line, found)?.into(),
        (Format::Csv, false) => tables::allocation(line, found).to_csv(),
        (Format::Csv, true) => tables::stages(line, &found.stages).to_csv(),
    })
}

fn save(source: &Source, export: &Export, path: &Path, cancel: &Cancel) -> Result<(), Error> {
    match Form::of(path) {
        Some(form) => {
            let bar = Bar::new();
            export.write(form, path, cancel, &mut |progress| {
                bar.search(progress, export.line.unit)
            })?;
        }
        None => {
            let document = source.document()?.with_buffers(&export.found.buffers);
            source.save(
                document
                    .map_err(|fault| Error::BadInput(fault.reason))?
                    .text(),
                path,
            )?;
        }
    }
    console::say("note", &format!("wrote {}", disk::shown(path)));
    Ok(())
}

pub fn run(args: &OptimizeArgs) -> Result<()> {
    let (source, study) = args.common.open()?;
    args.output
        .iter()
        .try_for_each(|path| source.spare_sheet(path))?;
    let line = &study.line;
    let goal = args.goal(&study)?;
    let settings = args.common.settings();
    let cancel = progress::on_interrupt()?;
    let found = solve(
        line,
        &goal,
        Options {
            settings,
            search: args.search,
            check: !args.no_check,
        },
        &cancel,
    )?;
    console::notes(&found.notes);
    // A failed save must not cost the printed answer, nor a closed pipe the save.
    let shown = console::print(printed(args, line, &found)?);
    if !found.finished {
        return Err(commands::unfinished());
    }
    let export = Export {
        line,
        found: &found,
        settings,
    };
    args.output
        .iter()
        .try_for_each(|path| save(&source, &export, path, &cancel))?;
    shown
}
