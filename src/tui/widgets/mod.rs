//! Pieces that the panes share.

pub mod drawing;
pub mod plot;

use std::cell::Cell;
use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};
use textwrap::WordSplitter;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::text_field::TextField;
use super::theme::Theme;
use crate::line::text::sanitised;
use crate::line::{Allocation, Named};
use crate::report::numbers;
use crate::report::terms::Activity;

/// What marks figures that an edit has overtaken.
pub const OLD: &str = "OLD";

/// A user's text in exactly this many columns.
pub fn fit(text: &str, width: usize) -> String {
    let mut text = sanitised(&text.chars().take(4 * width + 4).collect::<String>());
    if text.width() > width {
        while text.width() >= width && text.pop().is_some() {}
        text.push_str(&"~"[..width.min(1)]);
    }
    let padding = " ".repeat(width - text.width());
    text + &padding
}

/// Names often differ only in a number at their end, so a long one loses its middle.
pub fn fit_name(name: &str, width: usize) -> String {
    let tail = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    if name.width() <= width || tail.len() + 3 > width {
        fit(name, width)
    } else {
        fit(name, width - tail.len()) + tail
    }
}

pub fn fit_right(text: &str, width: usize) -> String {
    let fitted = fit(text, width);
    let text = fitted.trim_end();
    " ".repeat(width.saturating_sub(text.width())) + text
}

/// A list of buffers that loses its start if it is too long, since a stage decides the last.
pub fn buffer_list(allocation: &Allocation, width: usize) -> String {
    let text = numbers::spaced(allocation);
    let tail = &text[text.len().saturating_sub(width.saturating_sub(2))..];
    fit(
        &if text.len() > width {
            format!(".. {}", tail.split_once(' ').unwrap_or_default().1)
        } else {
            text
        },
        width,
    )
}

/// A station's shares of time, side by side.
pub fn use_of_time(
    share: impl Fn(Activity) -> f64,
    width: usize,
    theme: Theme,
) -> Vec<Span<'static>> {
    let mut share_so_far = 0.0;
    let mut drawn = 0;
    let part = |&activity: &Activity| {
        share_so_far += share(activity);
        let cells = ((share_so_far * width as f64).round() as usize)
            .min(width)
            .saturating_sub(drawn);
        drawn += cells;
        let fill = theme.fill(activity);
        Span::styled(fill.content.repeat(cells), fill.style)
    };
    Activity::ALL.iter().map(part).collect()
}

pub fn progress_bar(done: f64, width: usize, theme: Theme) -> Vec<Span<'static>> {
    let share = |activity| match activity {
        Activity::Working => done,
        Activity::Starved => 1.0 - done,
        Activity::Down | Activity::Blocked => 0.0,
    };
    use_of_time(share, width, theme)
}

/// Wrapped text, with a label in the margin of its first line.
pub fn hanging(
    label: &str,
    text: &str,
    indent: usize,
    width: usize,
    style: Style,
) -> Vec<Line<'static>> {
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    let lines = labels.zip(wrapped(text, width.saturating_sub(indent).max(1)));
    lines
        .map(|(label, line)| Line::styled(format!("{label:indent$}{line}"), style))
        .collect()
}

pub fn marker(is_current: bool) -> &'static str {
    if is_current { ">" } else { " " }
}

/// The rows in view. They turn a page at a time, so that most moves of the cursor redraw two rows
/// only.
pub fn page(cursor: usize, count: usize, height: usize) -> Range<usize> {
    let start = (cursor - cursor % height.max(1)).min(count.saturating_sub(height));
    start..count.min(start + height)
}

/// The run of columns, from `first` on, that holds the cursor.
pub fn run_in_view(widths: &[usize], first: usize, cursor: usize, room: usize) -> Range<usize> {
    let mut start = first;
    let mut used = 0;
    for (column, width) in widths.iter().enumerate().skip(first) {
        if used + width > room && column > start {
            if cursor < column {
                return start..column;
            }
            start = column;
            used = 0;
        }
        used += width;
    }
    start..widths.len()
}

/// Says where the cursor is, if some rows are out of view.
pub fn position(cursor: usize, count: usize, height: usize) -> String {
    if count > height {
        format!("{}/{count}", cursor + 1)
    } else {
        String::new()
    }
}

/// What a pane shows inside and on its border.
#[derive(Default)]
pub struct Content {
    pub heading: String,
    pub lines: Vec<Line<'static>>,
    pub foot: String,
    pub corner: String,
    /// The column and row of a text cursor.
    pub caret: Option<(usize, usize)>,
}

impl Content {
    pub fn say(&mut self, text: &str, width: usize, style: Style) {
        self.lines.extend(
            wrapped(text, width)
                .into_iter()
                .map(|line| Line::styled(line, style)),
        );
    }

    /// Says in the corner that there is more to see.
    pub fn offer_zoom(&mut self, is_zoomed: bool) {
        if !is_zoomed {
            self.corner = format!("{} z more", self.corner).trim().into();
        }
    }

    /// Adds those of the lines that fit, and says whether more follow. `most` hears how far they can scroll.
    pub fn scroll(
        &mut self,
        lines: Vec<Line<'static>>,
        scroll: usize,
        height: usize,
        most: &Cell<usize>,
    ) -> bool {
        let room = height.saturating_sub(self.lines.len());
        most.set(lines.len().saturating_sub(room));
        self.lines
            .extend(lines.into_iter().skip(scroll.min(most.get())).take(room));
        scroll < most.get()
    }

    pub fn draw(self, frame: &mut Frame, area: Rect, title: &str, theme: Theme, focused: bool) {
        let spaced = |text: &str| {
            if text.is_empty() {
                String::new()
            } else {
                format!(" {} ", sanitised(text))
            }
        };
        let style = if focused {
            theme.accent()
        } else {
            Default::default()
        };
        let block = (Block::bordered()
            .border_set(theme.border(focused))
            .border_style(style)
            .title_style(ratatui::style::Color::Reset))
        .title(Line::styled(spaced(title), theme.strong()))
        .title(spaced(&self.heading))
        .title_bottom(Line::from(spaced(&self.corner)).right_aligned())
        .title_bottom(spaced(&self.foot));
        let inner = block.inner(area);
        frame.render_widget(Paragraph::new(self.lines).block(block), area);
        if let Some((x, y)) = self
            .caret
            .filter(|&(x, y)| x < inner.width.into() && y < inner.height.into())
        {
            frame.set_cursor_position((inner.x + x as u16, inner.y + y as u16));
        }
    }
}

/// ratatui's own wrapping can write past the edge with wide characters.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    // A flag or a path is not broken at its hyphens.
    let options = textwrap::Options::new(width).word_splitter(WordSplitter::NoHyphenation);
    let text = sanitised(text);
    textwrap::wrap(&text, options)
        .into_iter()
        .map(String::from)
        .collect()
}

/// A field in brackets, this many columns wide, and the column of its cursor.
pub fn text_field(field: &TextField, width: usize, theme: Theme) -> (Vec<Span<'static>>, usize) {
    let room = width.saturating_sub(2);
    let scroll = field.input.visual_scroll(room.saturating_sub(1));
    let mut column = 0;
    let in_view = |c: &char| {
        column += c.width().unwrap_or(0);
        (scroll + 1..=scroll + room).contains(&column)
    };
    let text: String = field.input.value().chars().filter(in_view).collect();
    let style = if field.is_selected {
        theme.cursor()
    } else {
        theme.strong()
    };
    let edge = if field.error.is_some() {
        theme.bad()
    } else {
        theme.accent()
    };
    let spans = vec![
        Span::styled("[", edge),
        Span::styled(fit(&text, room), style),
        Span::styled("]", edge),
    ];
    (
        spans,
        1 + field.input.visual_cursor().saturating_sub(scroll),
    )
}
