//! The `optimize` command.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::args::{Format, OptimizeArgs};
use super::common::{require_sound, unfinished};
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use crate::cancel::Cancel;
use crate::error::Error;
use crate::files::export::{Export, Form};
use crate::files::{Source, Study, disk, paper};
use crate::line::Line;
use crate::optimize::{self, Answer, Event, Goal, Options, Overall, Request, Scenario};
use crate::report::{Description, Mark, explain, json, tables, text};

/// Refuses a goal that leaves nothing to decide.
fn require_budget(line: &Line, goal: &Goal) -> Result<()> {
    if goal.budget.is_some() || goal.target.is_some() {
        return Ok(());
    }
    let remedy = "give --budget or --target, or set `budget` under [optimize]";
    anyhow::ensure!(
        !goal.keeps_buffers,
        "today's places are kept, and there is no budget of new money; {remedy}"
    );
    let today = line.cost_today();
    anyhow::ensure!(
        today > 0,
        "there is no budget, and no places today to move; {remedy}"
    );
    console::say(
        "note",
        &format!("no budget is given, so today's {today} is shared out again"),
    );
    Ok(())
}

fn solve(request: Request, cancel: &Cancel) -> Result<Answer, Error> {
    let bar = Bar::new();
    let mut overall = Overall::of(&request);
    let mut watch = |event: Event| bar.solve(&event, overall.hear(&event));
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

/// The file's budget is paid from only if it is the one that was spent.
fn save_line(source: &Source, answer: &Answer, path: &Path) -> Result<(), Error> {
    let document = source.document()?;
    let filed = &document.study().goal;
    let is_spent =
        filed.budget == answer.goal.budget && filed.keeps_buffers == answer.goal.keeps_buffers;
    let budget = filed.budget.filter(|_| is_spent);
    let purchase = document.with_plan(answer.line.bought, &answer.best.allocation, budget);
    let purchase = purchase.map_err(|fault| Error::BadInput(fault.reason))?;
    source.save(purchase.document.text(), path)?;
    console::notes(&purchase.notes(&document));
    Ok(())
}

fn save(
    source: &Source,
    export: &mut Export,
    path: &Path,
    mark: Mark,
    cancel: &Cancel,
) -> Result<(), Error> {
    match Form::of(path, mark) {
        Some(form) => {
            let bar = Bar::new();
            form.write(export, path, cancel, &mut |done, step| bar.show(done, step))?;
        }
        None => save_line(source, &export.answer, path)?,
    }
    console::wrote(path);
    Ok(())
}

/// The answer and then the file's scenarios, if it has any.
fn lineup(study: &Study, answer: &Arc<Answer>) -> Vec<Scenario> {
    let own = Scenario {
        outcome: Some(Ok(Arc::clone(answer))),
        ..study.as_scenario("This line")
    };
    let others = study
        .scenarios
        .iter()
        .map(|other| other.as_scenario(other.title()));
    let own = (!study.scenarios.is_empty()).then_some(own);
    own.into_iter().chain(others).collect()
}

pub fn run(args: &OptimizeArgs) -> Result<()> {
    let (source, study) = args.common.open()?;
    args.output
        .iter()
        .try_for_each(|path| source.spare_sheet(path))?;
    let goal = &args.goal.goal(&study)?;
    require_budget(&study.line, goal)?;
    let request = Request {
        line: &study.line,
        goal,
        options: Options {
            check: !args.no_check,
            ..args.goal.options(args.common.settings())
        },
        baseline: None,
    };
    let cancel = on_interrupt()?;
    let answer = Arc::new(solve(request, &cancel)?);
    let description = Description::of(&answer);
    console::notes(&description.warnings);
    if args.common.run.format != Format::Table {
        console::notes(&description.remarks);
    }
    args.common.note_bottleneck(answer.performance());
    // A failed save must not cost the printed answer, nor a closed pipe the save.
    let mut printed = printed(args, &description)?;
    if args.common.run.format == Format::Table
        && let Some(paper) = paper::beside(&answer, &cancel)
    {
        printed.extend(
            format!(
                "\n{}\n",
                textwrap::fill(&paper.in_full(), text::SCREEN_WIDTH)
            )
            .bytes(),
        );
    }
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
    let mut export = Export {
        answer: Arc::clone(&answer),
        saved: None,
        levers: None,
        scenarios: lineup(&study, &answer),
    };
    for path in &args.output {
        save(&source, &mut export, path, args.common.run.mark(), &cancel)?;
    }
    require_sound(&answer)?;
    shown
}
