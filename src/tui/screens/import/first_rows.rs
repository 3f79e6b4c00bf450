//! A file's first rows, each column under what it is read as.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::files::PreviewColumn;
use crate::tui::widgets::{Theme, fit, marker, run_in_view};

/// Columns of the rows' labels, and of one of the table's at most.
const LABELS: usize = 8;
const WIDEST: usize = 20;

/// With so many `cells` of each column. Also gives the columns that are in view.
pub fn lines(
    columns: &[PreviewColumn],
    cursor: usize,
    theme: Theme,
    width: usize,
    cells: usize,
) -> (Vec<Line<'static>>, Range<usize>) {
    let title = |column: &PreviewColumn| format!("{} {}", column.letter, column.heading);
    let wanted = |column: &PreviewColumn| {
        let texts = column.cells.iter().take(cells).chain([&column.meaning]);
        texts
            .map(|text| text.width())
            .fold(title(column).width(), usize::max)
            .min(WIDEST)
            + 2
    };
    let widths = Vec::from_iter(columns.iter().map(wanted));
    let in_view = run_in_view(&widths, 0, cursor, width.saturating_sub(LABELS));
    let row = |label: &str, is_meaning: bool, text: &dyn Fn(&PreviewColumn) -> String| {
        let cell = |index: usize| {
            let is_cursor = is_meaning && index == cursor;
            let style = match is_meaning {
                _ if is_cursor => theme.cursor(),
                true => theme.good(),
                false => Style::new(),
            };
            [
                " ".into(),
                Span::styled(
                    marker(is_cursor).to_owned() + &fit(&text(&columns[index]), widths[index] - 2),
                    style,
                ),
            ]
        };
        Line::from_iter(
            [Span::styled(fit(label, LABELS), theme.strong())]
                .into_iter()
                .chain(in_view.clone().flat_map(cell)),
        )
    };
    let meaning = |column: &PreviewColumn| {
        if column.meaning.is_empty() {
            "-".into()
        } else {
            column.meaning.clone()
        }
    };
    let mut lines = vec![
        Line::default(),
        row(" Read as", true, &meaning),
        row(" Column", false, &title).style(theme.strong()),
    ];
    let count = columns
        .iter()
        .map(|column| column.cells.len())
        .max()
        .unwrap_or(0)
        .min(cells);
    lines.extend((0..count).map(|at| {
        row("", false, &|column| {
            column.cells.get(at).cloned().unwrap_or_default()
        })
    }));
    (lines, in_view)
}
