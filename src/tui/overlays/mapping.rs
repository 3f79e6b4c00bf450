//! A sheet or a log as it is being read: its question, its first rows under their meanings, and the notes.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::files::PreviewColumn;
use crate::files::sheet::Offer;
use crate::line::text::{counted, excerpt};
use crate::tui::app::App;
use crate::tui::import::{Import, Prompt, Stage, Subject, offers};
use crate::tui::widgets::{Content, fit, hanging, marker, page, run_in_view, text_field};

/// Columns of the rows' labels, and of one of the table's at most.
const LABELS: usize = 8;
const WIDEST: usize = 20;
const MEANING_KEY: usize = 17;
/// Rows of the table beside its cells, the fewest cells, and the rows that are kept under it.
const TABLE_HEAD: usize = 3;
const LEAST_CELLS: usize = 2;
const LEAST_BELOW: usize = 5;

/// Why the column under the cursor is read as it is.
pub fn explanation(import: &Import) -> Option<String> {
    let column = import
        .columns()
        .get(import.column)
        .filter(|_| matches!(import.stage, Stage::Mapping))?;
    let why = match column.why.as_str() {
        "" => "it is not yet judged",
        told if told.starts_with("--column") => "m changes that",
        why => why,
    };
    Some(match column.meaning.as_str() {
        "" => format!("{} is not read: {why}", column.letter),
        meaning => format!("{} is read as {meaning}: {why}", column.letter),
    })
}

fn question(app: &App, import: &Import, width: usize, room: usize) -> Vec<Line<'static>> {
    let theme = app.theme;
    let Some(question) = &import.question else {
        let count = counted(app.study().line.stations.len() as u64, "station");
        let how = match import.is_guessed {
            true => "With no header, the meanings below are a guess; m changes one. It is read so",
            false => "It is read",
        };
        return hanging(
            "",
            &format!("{how}, and the line has {count}. Enter goes on."),
            1,
            width,
            theme.good(),
        );
    };
    let mut lines = hanging("", question, 1, width, theme.strong());
    let offer = |(index, offer): (usize, &Offer)| {
        let style = if index == import.offer {
            theme.cursor()
        } else {
            Style::new()
        };
        hanging(
            &format!(" {}", marker(index == import.offer)),
            &offers::in_words(offer),
            3,
            width,
            style,
        )
    };
    let offers = Vec::from_iter(import.offers.iter().enumerate().map(offer));
    let tallest = offers.iter().map(Vec::len).max().unwrap_or(1);
    let is_short = lines.len() + offers.iter().map(Vec::len).sum::<usize>() <= room;
    let count = if is_short {
        offers.len()
    } else {
        (room.saturating_sub(lines.len()) / tallest).max(1)
    };
    lines.extend(offers[page(import.offer, offers.len(), count)].concat());
    lines
}

fn table(
    app: &App,
    import: &Import,
    width: usize,
    cells: usize,
) -> (Vec<Line<'static>>, Range<usize>) {
    let columns = import.columns();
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
    let in_view = run_in_view(&widths, 0, import.column, width.saturating_sub(LABELS));
    let row = |label: &str, is_meaning: bool, text: &dyn Fn(&PreviewColumn) -> String| {
        let cell = |index: usize| {
            let is_cursor = is_meaning && index == import.column;
            let style = match is_meaning {
                _ if is_cursor => app.theme.cursor(),
                true => app.theme.good(),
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
            [Span::styled(fit(label, LABELS), app.theme.strong())]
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
        row(" Column", false, &title).style(app.theme.strong()),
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

fn prompt(
    app: &App,
    import: &Import,
    prompt: &Prompt,
    content: &mut Content,
    width: usize,
    height: usize,
) {
    let label = match &prompt.subject {
        Subject::Meaning(_) => format!(
            " Column {} holds ",
            import
                .columns()
                .get(import.column)
                .map_or("", |column| &column.letter)
        ),
        Subject::Value(leading) => format!(" {} ", excerpt(leading.join(" ").trim())),
        Subject::Flags => " Flags ".into(),
    };
    content.lines.truncate(height.saturating_sub(2));
    content.lines.push(Line::default());
    let (spans, caret) = text_field(
        &prompt.field,
        width.saturating_sub(label.width() + 1),
        app.theme,
    );
    content.caret = Some((label.width() + caret, content.lines.len()));
    content.lines.push(Line::from_iter(
        [Span::styled(label, app.theme.strong())]
            .into_iter()
            .chain(spans),
    ));
    if let Subject::Meaning(cursor) = prompt.subject {
        let all = import.meanings(prompt.field.text());
        for index in page(
            cursor,
            all.len(),
            height.saturating_sub(content.lines.len()),
        ) {
            let text = format!(
                " {} {:MEANING_KEY$}{}",
                marker(index == cursor),
                all[index].key,
                all[index].about
            );
            content.lines.push(Line::styled(
                fit(&text, width),
                if index == cursor {
                    app.theme.cursor()
                } else {
                    Style::new()
                },
            ));
        }
    }
}

pub fn content(app: &App, import: &Import, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let is_choosing = matches!(
        import.prompt,
        Some(Prompt {
            subject: Subject::Meaning(_),
            ..
        })
    );
    if !is_choosing {
        content.lines = question(
            app,
            import,
            width,
            height.saturating_sub(TABLE_HEAD + LEAST_CELLS + 2),
        );
    }
    let spare = height.saturating_sub(content.lines.len() + TABLE_HEAD + LEAST_BELOW);
    if !import.columns().is_empty() {
        let has_more = import.prompt.is_some() || !import.notes.is_empty();
        let cells = if has_more { spare / 2 } else { spare };
        let (lines, in_view) = table(app, import, width, cells.max(LEAST_CELLS));
        content.lines.extend(lines);
        let count = import.columns().len();
        if in_view.len() < count {
            content.corner = format!("columns {}-{} of {count}", in_view.start + 1, in_view.end);
        }
    }
    match &import.prompt {
        Some(own) => prompt(app, import, own, &mut content, width, height),
        None => {
            let notes = import
                .notes
                .iter()
                .flat_map(|note| hanging(" -", note, 3, width, Style::new()));
            content.lines.push(Line::default());
            if content.scroll(notes.collect(), import.scroll, height, &app.most_scroll) {
                content.corner = format!("{}  . more notes", content.corner).trim().into();
            }
        }
    }
    content.lines.resize(height, Line::default());
    let tab = import
        .preview
        .as_ref()
        .and_then(|preview| preview.tab.as_deref());
    content.heading = excerpt(&import.request.label())
        + &tab
            .map(|tab| format!(", tab {}", excerpt(tab)))
            .unwrap_or_default();
    let room = width.saturating_sub(content.corner.len() + 5);
    let offered = import
        .offers
        .get(import.offer)
        .filter(|_| import.prompt.is_none());
    let flags = offered.map_or_else(
        || shell_words::join(&import.request.flags),
        |offer| offer.flags.clone(),
    );
    content.foot = fit(&flags, room).trim_end().into();
    content
}
