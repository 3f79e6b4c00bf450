//! The top row: the file, the goal, and how far the solve has come.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::solution::State;
use super::widgets::{fit, progress_bar};
use crate::evaluate::Method;
use crate::files::disk;
use crate::line::Named;
use crate::line::text::grouped;
use crate::optimize::{Goal, Search};
use crate::report::numbers::show_rate;
use crate::report::{DailyTarget, terms};

/// Columns of the bar of a solve's progress.
const PROGRESS_BAR: usize = 8;
/// Columns that the file's name may always take.
const LEAST_NAME: usize = 8;

fn progress(app: &App) -> Line<'static> {
    let text = match &app.solution.state {
        _ if app.workspace.is_blank() => return Line::default(),
        _ if app.is_stale() => "solving".into(),
        State::Searching { phase, evaluations } => {
            format!("{}, {} tried", terms::phase(*phase), grouped(*evaluations))
        }
        State::Checking => "checking".into(),
        State::Solved(time) if time.as_secs() < 1 => format!("solved in {} ms", time.as_millis()),
        State::Solved(time) => format!("solved in {:.1} s", time.as_secs_f64()),
        State::Stopped => "stopped: R solves again".into(),
        State::Failed(_) => "no answer".into(),
    };
    let paused = if app.is_paused { "paused, " } else { "" };
    let mut line = Line::from(format!(" {paused}{text} "));
    if app.solution.is_running() && !app.is_stale() {
        let done = app.solution.done;
        line.extend(progress_bar(done, PROGRESS_BAR, app.theme));
        line.push_span(format!(" ~{:.0}% ", 100.0 * done));
    }
    line
}

pub fn header(app: &App, width: usize) -> Line<'static> {
    let line = &app.study().line;
    let goal = &app.study().goal;
    let options = app.workspace.options();
    let budget_is = if goal.keeps_buffers {
        "new money"
    } else {
        "budget"
    };
    let mut facts = Vec::new();
    facts.extend(
        goal.budget
            .map(|budget| format!("{budget_is} {}", grouped(budget))),
    );
    let target = DailyTarget::of(line, goal).map(DailyTarget::briefly);
    let target = target.or(goal.target.map(|target| show_rate(line.unit, target)));
    facts.extend(target.map(|target| format!("target {target}")));
    if facts.is_empty() {
        facts.push(match goal.keeps_buffers {
            true => "no new money".into(),
            false => format!("budget {} (today's)", grouped(line.cost_today())),
        });
    }
    facts.push(
        if goal.sizes_budget() && line.offers_upgrades() {
            "least cost"
        } else if goal.sizes_budget() {
            "fewest places"
        } else {
            terms::aim(goal.objective)
        }
        .into(),
    );
    facts.extend(
        (options.settings.method != Method::Auto).then(|| options.settings.method.name().into()),
    );
    facts.extend((options.search != Search::Auto).then(|| options.search.name().into()));
    if goal.keep != Goal::default().keep || options.search == Search::Dp {
        facts.push(format!("keep {}", goal.keep));
    }

    if app.workspace.is_blank() {
        facts.clear();
    }

    let name = fit(
        disk::without_folders(&app.workspace.source.label),
        (width / 3).max(LEAST_NAME),
    );
    let name = format!(
        " {}{}",
        name.trim_end(),
        if app.workspace.is_modified() {
            " *"
        } else {
            ""
        }
    );
    let progress = progress(app);
    let room = width.saturating_sub(name.width() + progress.width());
    while facts.iter().map(|fact| fact.len() + 2).sum::<usize>() > room && facts.pop().is_some() {}
    let facts = fit(&format!("  {}", facts.join("  ")), room);
    Line::from_iter(
        [Span::styled(name, app.theme.strong()), facts.into()]
            .into_iter()
            .chain(progress),
    )
}
