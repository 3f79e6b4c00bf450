//! The top row: the file, the goal, and how far the solve has come.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::figures::Method;
use crate::files::disk;
use crate::line::Named;
use crate::line::text::grouped;
use crate::optimize::{Goal, Search};
use crate::report::confidence::UNCONFIRMED;
use crate::report::numbers::{short_percent, show_rate};
use crate::report::{quotas, terms};
use crate::tui::state::{Shared, SolveState};
use crate::tui::widgets::{fit, progress_bar};

/// Columns of the bar of a solve's progress.
const PROGRESS_BAR: usize = 8;
/// Columns that the file's name may always take.
const LEAST_NAME: usize = 8;

fn progress(shared: &Shared) -> Line<'static> {
    let text = match &shared.solution().state {
        _ if shared.workspace.is_blank() => return Line::default(),
        _ if shared.is_stale() => "solving".into(),
        SolveState::Searching { phase, evaluations } => {
            format!("{}, {} tried", terms::phase(*phase), grouped(*evaluations))
        }
        SolveState::Checking => "checking".into(),
        SolveState::Solved(time) if time.as_secs() < 1 => {
            format!("solved in {} ms", time.as_millis())
        }
        SolveState::Solved(time) => format!("solved in {:.1} s", time.as_secs_f64()),
        SolveState::Stopped => "stopped: R solves again".into(),
        SolveState::Failed(_) => "no answer".into(),
    };
    let paused = if shared.results.is_paused {
        "paused, "
    } else {
        ""
    };
    let mut line = Line::from(format!(" {paused}{text} "));
    if shared.solution().is_running() && !shared.is_stale() {
        let done = shared.solution().done;
        line.extend(progress_bar(done, PROGRESS_BAR, shared.theme));
        line.push_span(format!(" ~{:.0}% ", 100.0 * done));
    }
    line
}

pub fn header(shared: &Shared, width: usize) -> Line<'static> {
    let line = &shared.study().line;
    let goal = &shared.study().goal;
    let options = shared.workspace.options();
    let budget_is = if goal.keeps_buffers || goal.counts_new_spending() {
        "new money"
    } else {
        "budget"
    };
    let mut facts = Vec::new();
    facts.extend(
        goal.budget
            .map(|budget| format!("{budget_is} {}", grouped(budget))),
    );
    let target = quotas::target_words(line, goal, "h");
    let target = target.or(goal.target.map(|target| show_rate(line.unit, target)));
    facts.extend(target.map(|target| format!("target {target}")));
    facts.extend(
        goal.service
            .map(|share| format!("service {}", short_percent(share))),
    );
    if facts.is_empty() && !goal.counts_new_spending() {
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

    if shared.workspace.is_blank() {
        facts.clear();
    }

    let name = fit(
        disk::without_folders(&shared.workspace.source.label),
        (width / 3).max(LEAST_NAME),
    );
    let name = format!(
        " {}{}",
        name.trim_end(),
        if shared.workspace.is_modified() {
            " *"
        } else {
            ""
        }
    );
    let progress = progress(shared);
    let unsure = shared
        .workspace
        .doubts()
        .map_or(String::new(), |_| format!("  {UNCONFIRMED}"));
    let room = width.saturating_sub(name.width() + unsure.len() + progress.width());
    while facts.iter().map(|fact| fact.len() + 2).sum::<usize>() > room && facts.pop().is_some() {}
    let facts = fit(&format!("  {}", facts.join("  ")), room);
    Line::from_iter(
        [
            Span::styled(name, shared.theme.strong()),
            Span::styled(unsure, shared.theme.bad()),
            facts.into(),
        ]
        .into_iter()
        .chain(progress),
    )
}
