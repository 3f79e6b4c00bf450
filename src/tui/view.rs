//! The whole screen: header, panes, status line and footer.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::app::{App, Message, Pane};
use super::dialog::Dialog;
use super::key_hints::keys;
use super::log_dialog::LogDialog;
use super::overlays;
use super::panes::{allocation, convergence, stages, stations};
use super::solution::State;
use super::widgets::{fit, wrapped};
use crate::evaluate::Method;
use crate::line::Named;
use crate::line::text::grouped;
use crate::optimize::Search;
use crate::report::numbers::show_rate;
use crate::report::terms;

/// The smallest screen that shows all four panes.
const LEAST_WIDTH: u16 = 80;
const LEAST_HEIGHT: u16 = 24;
/// Columns of the left panes on that screen. They take half of any more.
const STATIONS_WIDTH: u16 = 43;
const STAGES_WIDTH: u16 = 38;
/// Rows over the panes that a long message may take.
const MOST_MESSAGE_ROWS: usize = 6;
/// Columns that the file's name may always take.
const LEAST_NAME: usize = 8;
/// Keys that the footer offers before the one that stops a solve.
const STOP_POSITION: usize = 4;
/// Columns of the keys that always end the footer.
const LAST_KEYS: usize = 15;

pub fn draw(frame: &mut Frame, app: &App) {
    let screen = frame.area();
    let rows = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
    ];
    let [top, body, status_row, bottom] = Layout::vertical(rows).areas(screen);
    frame.render_widget(header(app, screen.width.into()), top);
    if app.is_zoomed || screen.width < LEAST_WIDTH || screen.height < LEAST_HEIGHT {
        draw_pane(frame, app, app.focus, body);
    } else {
        let [upper, lower] =
            Layout::vertical([Constraint::Length(body.height / 2), Constraint::Fill(1)])
                .areas(body);
        let split = |area: Rect, left| {
            Layout::horizontal([Constraint::Length(left), Constraint::Fill(1)]).split(area)
        };
        let spare = (screen.width - LEAST_WIDTH) / 2;
        for (pane, area) in Pane::ALL.iter().copied().zip(
            split(upper, STATIONS_WIDTH + spare)
                .iter()
                .chain(&*split(lower, STAGES_WIDTH + spare)),
        ) {
            draw_pane(frame, app, pane, *area);
        }
    }
    if let Some(dialog) = &app.dialog {
        overlays::draw(frame, app, dialog, body);
    }
    let (text, style) = status(app);
    let lines = wrapped(&text, usize::from(screen.width).saturating_sub(1));
    // A long message grows upward over the panes.
    let height = (lines.len().min(MOST_MESSAGE_ROWS) as u16).min(status_row.bottom());
    let area = Rect {
        y: status_row.bottom() - height,
        height,
        ..status_row
    }
    .intersection(screen);
    frame.render_widget(Clear, area);
    frame.render_widget(
        Paragraph::new(
            lines
                .iter()
                .map(|line| Line::styled(format!(" {line}"), style))
                .collect::<Vec<_>>(),
        ),
        area,
    );
    frame.render_widget(footer(app, screen.width.into()), bottom);
}

fn draw_pane(frame: &mut Frame, app: &App, pane: Pane, area: Rect) {
    let content = match pane {
        Pane::Stations => stations::content,
        Pane::Convergence => convergence::content,
        Pane::Stages => stages::content,
        Pane::Allocation => allocation::content,
    };
    let content = content(
        app,
        area.width.saturating_sub(2).into(),
        area.height.saturating_sub(2).into(),
    );
    let title = format!("{} {}", pane as usize + 1, pane.name());
    content.draw(
        frame,
        area,
        &title,
        app.theme,
        pane == app.focus && app.dialog.is_none(),
    );
}

fn progress(app: &App) -> String {
    let text = match &app.solution.state {
        _ if app.is_stale() => "solving".into(),
        State::Searching {
            phase,
            done,
            evaluations,
        } => {
            format!(
                "{} {:.0}%, {} tried",
                terms::phase(*phase),
                (100.0 * done).floor(),
                grouped(*evaluations)
            )
        }
        State::Checking => "checking".into(),
        State::Solved(time) if time.as_secs() < 1 => format!("solved in {} ms", time.as_millis()),
        State::Solved(time) => format!("solved in {:.1} s", time.as_secs_f64()),
        State::Stopped => "stopped: R solves again".into(),
        State::Failed(_) => "no answer".into(),
    };
    if app.is_paused {
        format!("paused, {text}")
    } else {
        text
    }
}

fn header(app: &App, width: usize) -> Line<'static> {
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
    facts.extend(
        goal.target
            .map(|target| format!("target {}", show_rate(line.unit, target))),
    );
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
    facts.push(format!("keep {}", goal.keep));

    let label = &app.workspace.source.label;
    let name = fit(
        label.rsplit('/').next().unwrap_or(label),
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
    let progress = format!(" {} ", progress(app));
    let room = width.saturating_sub(name.width() + progress.len());
    while facts.iter().map(|fact| fact.len() + 2).sum::<usize>() > room && facts.pop().is_some() {}
    let facts = fit(&format!("  {}", facts.join("  ")), room);
    Line::from(vec![
        Span::styled(name, app.theme.strong()),
        facts.into(),
        Span::raw(progress),
    ])
}

fn status(app: &App) -> (String, Style) {
    let field = match (&app.editor, &app.dialog) {
        (Some(editor), _) => Some(&editor.field),
        (_, dialog) => dialog.as_ref().and_then(Dialog::field),
    };
    let hint = match (
        &app.message,
        field.and_then(|field| field.error.as_ref()),
        &app.dialog,
        app.focus,
    ) {
        (Some(Message::Error(error)), ..) | (_, Some(error), ..) => {
            return (format!("! {error}"), app.theme.bad());
        }
        (Some(Message::Note(note)), ..) => return (note.clone(), app.theme.strong()),
        (.., None, Pane::Stations) if stations::explanation(app).is_some() => {
            stations::explanation(app)
        }
        (.., Some(Dialog::Upgrades { .. }), _) if app.study().line.upgrades.is_empty() => None,
        (.., Some(Dialog::NameScenario(_)), _) => {
            Some("The line and its goal are kept under this name, to compare with others".into())
        }
        (.., Some(Dialog::Form { .. } | Dialog::Upgrades { .. }), _)
        | (.., None, Pane::Stations) => Some(app.cell().hint(app.workspace.document()).into()),
        (.., Some(Dialog::Export(_)), _) => Some(
            "End the name in .html for a report, .xlsx for a workbook, or .csv for a table".into(),
        ),
        (.., Some(Dialog::Log(LogDialog::Choosing(_))), _) => {
            Some("An export of stops, states or part scans gives the stations their stops".into())
        }
        (.., Some(_), _) => None,
        (.., Pane::Convergence) => Some(convergence::explanation(app).into()),
        (.., Pane::Stages) => stages::explanation(app),
        (.., Pane::Allocation) => allocation::explanation(app),
    };
    (hint.unwrap_or_default(), Style::new())
}

fn footer(app: &App, width: usize) -> Line<'static> {
    let mut keys = keys(app);
    if app.dialog.is_none() && app.editor.is_none() {
        if app.is_solving()
            && !app.is_stale()
            && !app.is_zoomed
            && app.stage_cursor.candidate.is_none()
        {
            keys.insert(keys.len().min(STOP_POSITION), "Esc stop");
        }
        while keys.iter().map(|key| key.len() + 2).sum::<usize>() + LAST_KEYS > width
            && keys.pop().is_some()
        {}
        keys.extend(["? help", "q quit"]);
    }
    let spans = keys
        .into_iter()
        .filter_map(|entry| entry.split_once(' '))
        .flat_map(|(key, meaning)| {
            [
                Span::styled(format!(" {key}"), app.theme.strong()),
                Span::raw(format!(" {meaning} ")),
            ]
        });
    spans.collect()
}
