//! Where the banner, the panes and a dialog stand, on a screen of any size.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Clear, Paragraph};

use super::banner;
use crate::tui::app::App;
use crate::tui::commands::hints;
use crate::tui::screens::{Context, Framing, Place};
use crate::tui::state::Pane;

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

fn shows_one_pane(app: &App, screen: Rect) -> bool {
    app.shared.cursor.is_zoomed || screen.width < LEAST_WIDTH || screen.height < LEAST_HEIGHT
}

/// Gives the area that the banner leaves.
pub fn draw_banner(frame: &mut Frame, app: &App, body: Rect) -> Rect {
    let screen = frame.area();
    let under = |area: Rect, rows| {
        Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).split(area)[1]
    };
    if screen.height < LEAST_FOR_SENTENCE {
        return body;
    }
    frame.render_widget(
        Paragraph::new(banner::sentence(&app.shared, body.width.into())),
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
        banner::draw_line(frame, &app.shared, Rect { height, ..rest }, pitch),
    )
}

/// The upper pane takes the rows that it wants, as far as the lower can spare them.
fn draw_column(frame: &mut Frame, app: &App, [upper, lower]: [Pane; 2], wanted: usize, area: Rect) {
    let least_lower = match lower {
        _ if frame.area().height >= TALL => area.height * 2 / 5,
        _ if app.shared.cursor.focus == lower => area.height.saturating_sub(LEAST_UPPER),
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

pub fn draw_panes(frame: &mut Frame, app: &App, area: Rect) {
    if app.shared.workspace.is_blank() || app.context() == Context::TypingRows {
        return draw_pane(frame, app, Pane::Stations, area);
    }
    if shows_one_pane(app, frame.area()) {
        return draw_pane(frame, app, app.shared.cursor.focus, area);
    }
    let left = LEFT_WIDTH + (area.width - LEAST_WIDTH) / 2;
    let [left, right] =
        Layout::horizontal([Constraint::Length(left), Constraint::Fill(1)]).areas(area);
    let stations = app.shared.study().line.stations.len() + 2;
    draw_column(frame, app, [Pane::Stations, Pane::Stages], stations, left);
    let whole = app.pane(Pane::Allocation).content(
        &app.shared,
        (right.width - 2).into(),
        right.height.into(),
    );
    draw_column(
        frame,
        app,
        [Pane::Allocation, Pane::Convergence],
        whole.lines.len().max(stations + 2),
        right,
    );
}

fn draw_pane(frame: &mut Frame, app: &App, pane: Pane, area: Rect) {
    let (shared, screen) = (&app.shared, app.pane(pane));
    let [width, height] = [area.width, area.height].map(|it| it.saturating_sub(2).into());
    let title = format!("{} {}", pane as usize + 1, screen.framing().title);
    let is_clear = matches!(app.front().framing().place, Place::Pane | Place::StatusLine);
    let is_focused = is_clear && pane == shared.cursor.focus;
    let content = screen.content(shared, width, height);
    content.draw(frame, area, &title, shared.theme, is_focused);
}

/// `panes` is the part of `body` that the banner leaves.
pub fn draw_dialog(frame: &mut Frame, app: &App, body: Rect, panes: Rect) {
    let (shared, dialog) = (&app.shared, app.front());
    let Framing { title, place } = dialog.framing();
    let (room, most_width) = match place {
        Place::Pane | Place::StatusLine => return,
        Place::Centre { width } => (body, width),
        Place::Question => (body, Place::USUAL_WIDTH),
        Place::OverPanes { width } => (panes, width),
        Place::Body => (body, body.width),
    };
    let width = room.width.min(most_width);
    let [columns, rows] = [width, room.height].map(|it| it.saturating_sub(2).into());
    let mut content = dialog.content(shared, columns, rows);
    if place == Place::Question {
        let keys = hints(app)
            .into_iter()
            .map(|it| format!("{} {}", it.keys, it.text));
        content.say(&Vec::from_iter(keys).join("   "), columns, Style::new());
    }
    let height = (content.lines.len().min(rows) as u16 + 2).min(room.height);
    let area = match place {
        Place::Body => body,
        Place::OverPanes { .. } => Rect {
            width,
            height,
            ..room
        },
        _ => {
            let (x, y) = ((room.width - width) / 2, (room.height - height) / 2);
            Rect::new(room.x + x, room.y + y, width, height)
        }
    };
    frame.render_widget(Clear, area);
    content.draw(frame, area, title, shared.theme, true);
}
