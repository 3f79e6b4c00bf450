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
use super::overlays;
use super::panes::{allocation, banner, convergence, stages, stations};
use super::solution::State;
use super::widgets::{fit, progress_bar, wrapped};
use crate::evaluate::Method;
use crate::line::Named;
use crate::line::text::grouped;
use crate::optimize::{Goal, Search};
use crate::report::numbers::show_rate;
use crate::report::terms;

/// The smallest screen that shows all four panes.
const LEAST_WIDTH: u16 = 80;
const LEAST_HEIGHT: u16 = 24;
/// Columns of the left panes on that screen. They take half of any more.
const LEFT_WIDTH: u16 = 42;
/// Rows of a screen that has room for every pane at its ease, and of one that has room for the answer.
const TALL: u16 = 36;
const LEAST_FOR_SENTENCE: u16 = 14;
/// Rows of the drawing at most, on the smallest screen.
const DRAWING_ROWS: u16 = 3;
/// Rows of a lower pane at least, of the DP's, and of an upper one while a lower has the focus.
const LEAST_LOWER: u16 = 6;
const LEAST_STAGES: u16 = 8;
const LEAST_UPPER: u16 = 5;
/// Columns of the bar of a solve's progress.
const PROGRESS_BAR: usize = 8;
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
    match &app.dialog {
        Some(Dialog::Watch(watch)) => overlays::watch::draw(frame, app, watch, body),
        dialog => {
            let panes = draw_banner(frame, app, body);
            draw_panes(frame, app, panes);
            if let Some(dialog) = dialog {
                overlays::draw(frame, app, dialog, body, panes);
            }
        }
    }
    let (text, style) = status(app);
    let mut lines = wrapped(&text, usize::from(screen.width).saturating_sub(1));
    // A long message grows upward over the panes.
    if lines.len() > MOST_MESSAGE_ROWS {
        lines[MOST_MESSAGE_ROWS - 1] = "... N shows all of this".into();
    }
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
    if let Some(Dialog::Find(find)) = &app.dialog {
        overlays::draw_find(frame, app, find, status_row);
    }
    frame.render_widget(footer(app, screen.width.into()), bottom);
}

fn shows_one_pane(app: &App, screen: Rect) -> bool {
    app.is_zoomed || screen.width < LEAST_WIDTH || screen.height < LEAST_HEIGHT
}

/// Gives the area that is left.
fn draw_banner(frame: &mut Frame, app: &App, body: Rect) -> Rect {
    let screen = frame.area();
    let under = |area: Rect, rows| {
        Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).split(area)[1]
    };
    if screen.height < LEAST_FOR_SENTENCE {
        return body;
    }
    frame.render_widget(
        Paragraph::new(banner::sentence(app, body.width.into())),
        body,
    );
    let rest = under(body, banner::SENTENCE_ROWS as u16);
    if shows_one_pane(app, screen) {
        return rest;
    }
    let (height, pitch) = if screen.height >= TALL {
        (screen.height / 6, 2)
    } else {
        (DRAWING_ROWS, 1)
    };
    under(
        rest,
        banner::draw_line(frame, app, Rect { height, ..rest }, pitch),
    )
}

/// The upper pane takes the rows that it wants, as far as the lower can spare them.
fn draw_column(frame: &mut Frame, app: &App, [upper, lower]: [Pane; 2], wanted: usize, area: Rect) {
    let least_lower = match lower {
        _ if frame.area().height >= TALL => area.height * 2 / 5,
        _ if app.focus == lower => area.height.saturating_sub(LEAST_UPPER),
        Pane::Stages => LEAST_STAGES.min(area.height * 4 / 9),
        _ => LEAST_LOWER,
    };
    let most = area.height.saturating_sub(least_lower);
    let height = (wanted + 2).max(LEAST_UPPER.into()).min(most.into()) as u16;
    let [top, bottom] =
        Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(area);
    draw_pane(frame, app, upper, top);
    draw_pane(frame, app, lower, bottom);
}

fn draw_panes(frame: &mut Frame, app: &App, area: Rect) {
    let is_typing_rows = app
        .editor
        .as_ref()
        .is_some_and(|editor| editor.first_column.is_some());
    if app.workspace.is_blank() || is_typing_rows {
        return draw_pane(frame, app, Pane::Stations, area);
    }
    if shows_one_pane(app, frame.area()) {
        return draw_pane(frame, app, app.focus, area);
    }
    let left = LEFT_WIDTH + (area.width - LEAST_WIDTH) / 2;
    let [left, right] =
        Layout::horizontal([Constraint::Length(left), Constraint::Fill(1)]).areas(area);
    let stations = app.study().line.stations.len() + 2;
    draw_column(frame, app, [Pane::Stations, Pane::Stages], stations, left);
    let whole = allocation::content(app, (right.width - 2).into(), right.height.into());
    draw_column(
        frame,
        app,
        [Pane::Allocation, Pane::Convergence],
        whole.lines.len().max(stations + 2),
        right,
    );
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
        pane == app.focus && matches!(app.dialog, None | Some(Dialog::Find(_))),
    );
}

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
    if goal.keep != Goal::default().keep || options.search == Search::Dp {
        facts.push(format!("keep {}", goal.keep));
    }

    if app.workspace.is_blank() {
        facts.clear();
    }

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

fn status(app: &App) -> (String, Style) {
    let field = app.field();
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
        (.., Some(Dialog::Open(picker)), _) if picker.wants_log => {
            Some("An export of stops, states or part scans gives the stations their stops".into())
        }
        (.., Some(Dialog::Watch(watch)), _) => Some(overlays::watch::explanation(app, watch)),
        (.., Some(Dialog::Import(import)), _) => overlays::mapping::explanation(import),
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
            && !app.workspace.is_blank()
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
