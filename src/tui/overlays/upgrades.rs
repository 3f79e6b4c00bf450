//! The priced options as a table to edit, with those that the answer buys.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::line::text::grouped;
use crate::line::{self, Key};
use crate::report::purchase;
use crate::tui::app::App;
use crate::tui::fields::{Cell, Field, UPGRADE_COLUMNS};
use crate::tui::widgets::{Content, fit, fit_right, marker, page, position, text_field};

const NONE_YET: &str = "An option is a change with a price, such as a second machine. The search chooses \
    options and places together, under one budget. i adds one at the station under the cursor. Tab shows \
    the levers, where i prices any of them.";
/// Columns for the answer's verdict, and the least that a column of text gives way to.
const VERDICT_COLUMNS: usize = 7;
const LEAST_COLUMNS: usize = 6;
/// Columns of the field in which a price is typed, which leaves in view what it is for.
const PRICE_COLUMNS: usize = 11;
/// Rows beside those of the options: the headings, and what the chosen one does.
const FIXED_ROWS: usize = 2;

fn shown(app: &App, cell: Cell, row: usize) -> String {
    match cell.key() {
        Some(Key::Cost) => grouped(app.study().line.upgrades[row].cost),
        _ => cell.shown(app.workspace.document(), app.workspace.options()),
    }
}

/// Each column as wide as its text, less what the widest must give up.
fn widths(texts: &[Vec<String>], room: usize) -> [usize; UPGRADE_COLUMNS.len()] {
    let mut widths = std::array::from_fn(|column| {
        let cells = texts.iter().map(|row| row[column].width().min(room));
        cells.fold(UPGRADE_COLUMNS[column].label().len(), usize::max)
    });
    while widths.iter().map(|width| width + 2).sum::<usize>() > room
        && let Some(widest) = widths
            .iter_mut()
            .max()
            .filter(|width| **width > LEAST_COLUMNS)
    {
        *widest -= 1;
    }
    widths
}

fn aligned(field: Field, text: &str, width: usize) -> String {
    match field {
        Field::Key(Key::Cost) => fit_right(text, width),
        _ => fit(text, width),
    }
}

pub fn content(app: &App, cursor: usize, column: usize, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let line = &app.study().line;
    if line.upgrades.is_empty() {
        content.say(NONE_YET, width, Style::new());
        return content;
    }
    let room = height.saturating_sub(FIXED_ROWS);
    let in_view = page(cursor, line.upgrades.len(), room);
    let of_row = |row| {
        let cells = (0..UPGRADE_COLUMNS.len()).filter_map(|at| Cell::of_upgrade(line, row, at));
        Vec::from_iter(cells.map(|cell| shown(app, cell, row)))
    };
    let texts: Vec<Vec<String>> = in_view.clone().map(of_row).collect();
    let widths = widths(&texts, width.saturating_sub(VERDICT_COLUMNS));
    let labels = UPGRADE_COLUMNS.iter().zip(widths);
    let labels =
        labels.map(|(&field, width)| format!(" {} ", aligned(field, field.label(), width)));
    content.lines.push(Line::styled(
        String::from_iter(labels) + " Answer",
        app.theme.strong(),
    ));
    let chosen = app.answer().map(|answer| answer.line.bought);
    for (row, texts) in in_view.zip(texts) {
        let mut drawn = Line::default();
        for (at, text) in texts.iter().enumerate() {
            let is_cursor = row == cursor && at == column;
            if let Some(editor) = app.editor.as_ref().filter(|_| is_cursor) {
                let rest = width.saturating_sub(drawn.width());
                let is_short = UPGRADE_COLUMNS[at] == Field::Key(Key::Cost);
                let room = if is_short {
                    PRICE_COLUMNS.max(widths[at] + 2)
                } else {
                    rest
                };
                let (spans, caret) = text_field(&editor.field, room.min(rest), app.theme);
                content.caret = Some((drawn.width() + caret, content.lines.len()));
                drawn.extend(spans);
                continue;
            }
            let style = if is_cursor {
                app.theme.cursor()
            } else {
                Style::new()
            };
            let text = aligned(UPGRADE_COLUMNS[at], text, widths[at]);
            drawn.extend([
                Span::styled(format!("{}{text}", marker(is_cursor)), style),
                " ".into(),
            ]);
        }
        drawn.push_span(match chosen {
            Some(chosen) if chosen.has(row) => Span::styled(" buy", app.theme.good()),
            Some(_) => " -".into(),
            None if app.is_solving() => " ...".into(),
            None => "".into(),
        });
        content.lines.push(drawn);
    }
    content
        .lines
        .resize(room.min(line.upgrades.len() + 1) + 1, Line::default());
    content
        .lines
        .push(fit(&format!(" {}", purchase::effect(line, cursor)), width).into());
    content.heading = format!(
        "a place costs {}{}",
        if has_one_price(line) { "" } else { "from " },
        grouped(line.cheapest_place())
    );
    content.corner = position(cursor, line.upgrades.len(), room);
    content
}

fn has_one_price(line: &line::Line) -> bool {
    let cheapest = line.cheapest_place();
    line.bounds()
        .values()
        .all(|bounds| bounds.min == bounds.max || bounds.cost(1) == cheapest)
}
