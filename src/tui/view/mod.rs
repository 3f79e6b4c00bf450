//! The whole screen. The app goes in, and one frame comes out; nothing here changes the app.
//!
//! From the top: the header, the banner, the panes with any dialog over them, the status line and
//! the footer. Each screen gives its own content, and `arrangement.rs` says where that stands. Any
//! size can be drawn, down to none, and 80x24 shows all four panes.

mod arrangement;
mod banner;
mod header;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph};

use super::app::App;
use super::commands::{KeyHint, hints};
use super::screens::Place;
use super::state::Message;
use super::widgets::wrapped;
use arrangement::{draw_banner, draw_dialog, draw_panes};
use header::header;

/// Rows over the panes that a long message may take.
const MOST_MESSAGE_ROWS: usize = 6;

pub fn draw(frame: &mut Frame, app: &App) {
    let screen = frame.area();
    let rows = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
    ];
    let [top, body, status_row, bottom] = Layout::vertical(rows).areas(screen);
    frame.render_widget(header(&app.shared, screen.width.into()), top);
    let place = app.front().framing().place;
    let mut panes = body;
    if place != Place::Body {
        panes = draw_banner(frame, app, body);
        draw_panes(frame, app, panes);
    }
    draw_dialog(frame, app, body, panes);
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
    let lines = lines
        .iter()
        .map(|line| Line::styled(format!(" {line}"), style));
    frame.render_widget(Paragraph::new(Vec::from_iter(lines)), area);
    if place == Place::StatusLine {
        let content = app.front().content(&app.shared, screen.width.into(), 1);
        frame.render_widget(Clear, status_row);
        content.draw_bare(frame, status_row);
    }
    frame.render_widget(footer(app, screen.width.into()), bottom);
}

fn status(app: &App) -> (String, Style) {
    let (shared, front) = (&app.shared, app.front());
    let refusal = front.field().and_then(|field| field.error.as_ref());
    match (&shared.messages.current, refusal) {
        (Some(Message::Error(error)), _) | (_, Some(error)) => {
            (format!("! {error}"), shared.theme.bad())
        }
        (Some(Message::Note(note)), _) => (note.clone(), shared.theme.strong()),
        (None, None) => (front.status(shared).unwrap_or_default(), Style::new()),
    }
}

/// The least useful hints give way where there is no room.
fn footer(app: &App, width: usize) -> Line<'static> {
    let mut hints = hints(app);
    let columns = |hint: &KeyHint| hint.keys.len() + hint.text.len() + 3;
    while hints.iter().map(columns).sum::<usize>() > width + 1
        && let Some(last) = hints.iter().rposition(|hint| hint.rank != KeyHint::ALWAYS)
    {
        hints.remove(last);
    }
    let spans = |KeyHint { keys, text, .. }| {
        [
            Span::styled(format!(" {keys}"), app.shared.theme.strong()),
            Span::raw(format!(" {text} ")),
        ]
    };
    hints.into_iter().flat_map(spans).collect()
}
