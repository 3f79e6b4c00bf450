//! A list of cells to edit: the goal, a station's route and stops, or the crews and pallets.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::files::Section;
use crate::line::text::excerpt;
use crate::tui::app::App;
use crate::tui::fields::Form;
use crate::tui::widgets::{Content, fit, marker, page, position, text_field};

/// Columns for the cursor's mark and the labels.
const GOAL_LABELS: usize = 21;
const LABELS: usize = 18;
/// Columns of those for the table that a cell is in.
const TABLE_LABELS: usize = 8;

pub fn title(form: Form) -> &'static str {
    match form {
        Form::Goal => "Goal",
        Form::Station(_) => "Route and stops",
        Form::CrewsAndPallets => "Crews and pallets",
    }
}

fn table_label(section: Section) -> String {
    match section {
        Section::Feed(_) => "Feed".into(),
        Section::Stop { stop, .. } => format!("Stop {}", stop + 1),
        Section::Crew(crew) => format!("Crew {}", crew + 1),
        Section::Pallets => "Pallets".into(),
        _ => "Station".into(),
    }
}

pub fn content(app: &App, form: Form, cursor: usize, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let stations = &app.study().line.stations;
    let cells = form.cells(&app.study().line);
    let labels = if form == Form::Goal {
        GOAL_LABELS
    } else {
        LABELS
    };
    let room = width.saturating_sub(labels);
    let in_view = page(cursor, cells.len(), height);
    for row in in_view.clone() {
        let cell = cells[row];
        let mut line = Line::from(marker(row == cursor));
        if form != Form::Goal {
            let leads = row == in_view.start || cells[row - 1].section != cell.section;
            let label = if leads {
                table_label(cell.section)
            } else {
                String::new()
            };
            line.push_span(Span::styled(fit(&label, TABLE_LABELS), app.theme.strong()));
        }
        line.push_span(fit(cell.field.label(), labels - line.width()));
        if let Some(editor) = app.editor.as_ref().filter(|_| row == cursor) {
            let (spans, caret) = text_field(&editor.field, room, app.theme);
            content.caret = Some((labels + caret, content.lines.len()));
            line.extend(spans);
        } else {
            let text = cell.shown(app.workspace.document(), app.workspace.options());
            let style = if row == cursor {
                app.theme.cursor()
            } else {
                Style::new()
            };
            line.push_span(Span::styled(fit(&format!(" {text}"), room), style));
        }
        content.lines.push(line);
    }
    if let Form::Station(index) = form {
        content.heading = stations
            .get(index)
            .map(|station| excerpt(&station.name))
            .unwrap_or_default();
    }
    if form != Form::Goal {
        content.corner = position(cursor, cells.len(), height);
    }
    content
}
