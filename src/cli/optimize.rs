//! The `optimize` command.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::args::{Format, OptimizeArgs};
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use super::status::{require_sound, unfinished};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::experiment::Objective;
use crate::files::export::{Export, Form};
use crate::files::{Source, Study, disk, paper};
use crate::line::Line;
use crate::optimize::{self, Answer, Event, Goal, Options, Overall, Request, Scenario};
use crate::report::document::text::SCREEN_WIDTH;
use crate::report::risk::uncertainty;
use crate::report::{AnswerReport, explain};

/// Refuses a goal that leaves nothing to decide.
fn require_budget(line: &Line, goal: &Goal) -> Result<()> {
    if goal.budget.is_some() || goal.has_target() || goal.objective == Objective::Profit {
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

/// Saves the line with its new buffers and options. The file's budget is paid from only if it is the
/// one that was spent.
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
    let (source, mut study) = args.common.open()?;
    args.output
        .iter()
        .try_for_each(|path| source.spare_sheet(path))?;
    let goal = &args.goal.goal(&mut study)?;
    require_budget(&study.line, goal)?;
    let request = Request {
        line: &study.line,
        goal,
        options: Options {
            check: !args.no_check,
            ..args.goal.options(args.common.settings())
        },
        baseline: None,
        last: None,
    };
    let cancel = on_interrupt()?;
    let answer = Arc::new(solve(request, &cancel)?);
    let report = AnswerReport {
        shows_stages: args.stages,
        is_verbose: args.verbose,
        ..AnswerReport::of(&answer)
    };
    console::notes(&report.description.warnings);
    if args.common.run.format != Format::Table {
        console::notes(&report.description.remarks);
    }
    args.common.note_bottleneck(answer.performance());
    console::notes(&uncertainty::reminder(&study.line).filter(|_| args.output.is_empty()));
    // A failed save must not cost the printed answer, nor a closed pipe the save.
    let mut printed = args.common.run.formatted(&report, source.reading())?;
    if args.common.run.format == Format::Table
        && let Some(paper) = paper::beside(&answer, &cancel)
    {
        let paper = textwrap::fill(&paper.in_full(), SCREEN_WIDTH);
        printed.extend(format!("\n{paper}\n").bytes());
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
        saved: source.as_filed.clone(),
        levers: None,
        risk: None,
        data_file: source.data_file.clone(),
        text: source.text.clone(),
        scenarios: lineup(&study, &answer),
    };
    for path in &args.output {
        if let Some(form) = Form::of(path, args.common.run.mark()) {
            let bar = Bar::new();
            form.write(&mut export, path, &cancel, &mut |done, it| {
                bar.show(done, it)
            })?;
        } else {
            save_line(&source, &answer, path)?;
        }
        console::wrote(path);
    }
    require_sound(&answer)?;
    shown
}
