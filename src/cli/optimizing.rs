//! The `optimize` command.

use std::path::Path;

use anyhow::{Context, Result};

use super::args::{Format, OptimizeArgs};
use super::common::{require_converged, unfinished};
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use crate::cancel::Cancel;
use crate::error::Error;
use crate::files::export::Form;
use crate::files::{Source, Study, disk};
use crate::line::quantity::Quantity;
use crate::optimize::{self, Answer, Caveat, Event, Goal, Options, Request};
use crate::report::{Description, Mark, explain, json, tables, terms, text};

impl OptimizeArgs {
    fn goal(&self, study: &Study) -> Result<Goal> {
        let filed = &study.goal;
        let target = self
            .target
            .map(|target| study.scale.rate(target))
            .transpose();
        let target = target.map_err(anyhow::Error::msg).context("--target")?;
        if let Some(Quantity::Bare(number)) = self.target {
            console::say("note", &terms::bare_target(number, study.line.unit));
        }
        if let (Some(_), None, Some(budget)) = (target, self.budget, filed.budget) {
            let note = format!(
                "the file's budget of {budget} still holds; --budget none finds the smallest \
                 that reaches the target"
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
            let today = study.line.cost_today();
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

fn solve(request: Request, cancel: &Cancel) -> Result<Answer, Error> {
    let bar = Bar::new();
    let mut watch = |event: Event| match event {
        Event::Searching(progress) => bar.search(progress, request.line.unit),
        Event::Found(_) | Event::Checked(_) => {}
        Event::Checking(so_far) => bar.simulation(so_far, request.options.settings.precision),
    };
    optimize::solve(request, cancel, &mut watch).map_err(|failure| explain(request.line, failure))
}

fn printed(args: &OptimizeArgs, description: &Description) -> Result<Vec<u8>> {
    let answer = description.answer;
    Ok(match (args.common.run.format, args.stages) {
        (Format::Table, false) => text::answer(description).into(),
        (Format::Table, true) => (text::answer(description) + &text::stages(answer)).into(),
        (Format::Json, false) => json::answer(answer)?.into(),
        (Format::Json, true) => json::with_stages(answer)?.into(),
        (Format::Csv, false) => tables::allocation(description).to_csv(args.common.run.mark()),
        (Format::Csv, true) => tables::stages(answer).to_csv(args.common.run.mark()),
    })
}

fn save(
    source: &Source,
    answer: &Answer,
    path: &Path,
    mark: Mark,
    cancel: &Cancel,
) -> Result<(), Error> {
    match Form::of(path, mark) {
        Some(form) => {
            let bar = Bar::new();
            form.write(answer, path, cancel, &mut |progress| {
                bar.search(progress, answer.line.unit)
            })?;
        }
        None => {
            let document = source.document()?.with_allocation(&answer.best.allocation);
            let document = document.map_err(|fault| Error::BadInput(fault.reason))?;
            source.save(document.text(), path)?;
        }
    }
    console::say("note", &format!("wrote {}", disk::shown_as_output(path)));
    Ok(())
}

pub fn run(args: &OptimizeArgs) -> Result<()> {
    let (source, study) = args.common.open()?;
    args.output
        .iter()
        .try_for_each(|path| source.spare_sheet(path))?;
    let request = Request {
        line: &study.line,
        goal: &args.goal(&study)?,
        options: Options {
            settings: args.common.settings(),
            search: args.search,
            check: !args.no_check,
        },
        baseline: None,
    };
    let cancel = on_interrupt()?;
    let answer = solve(request, &cancel)?;
    let description = Description::of(&answer);
    console::notes(&description.warnings);
    if args.common.run.format != Format::Table {
        console::notes(&description.remarks);
    }
    args.common.note_bottleneck(answer.performance());
    // A failed save must not cost the printed answer, nor a closed pipe the save.
    let printed = printed(args, &description)?;
    let shown = if args.output.iter().any(|path| disk::is_dash(path)) {
        // Standard output is for the line file alone, so that it can be piped on.
        console::aside(&String::from_utf8_lossy(&printed));
        Ok(())
    } else {
        console::print(printed)
    };
    if !answer.is_finished() {
        return Err(unfinished());
    }
    for path in &args.output {
        save(&source, &answer, path, args.common.run.mark(), &cancel)?;
    }
    if answer.caveats().contains(&Caveat::CheckUnsettled) {
        let reason = "the check did not settle, so do not trust these figures; very deep \
            buffers do this, so try a smaller budget or a `max_buffer`";
        return Err(Error::NoAnswer(reason.into()).into());
    }
    require_converged(answer.performance())?;
    shown
}
