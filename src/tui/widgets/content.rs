//! What a screen gives to be drawn.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};
use unicode_width::UnicodeWidthChar;

use super::{Scroll, TextField, Theme, fit, wrapped};
use crate::line::text::sanitised;

/// Text at a place of its own.
pub struct Stamp {
    pub column: usize,
    pub row: usize,
    pub text: Line<'static>,
}

/// What a screen shows inside and on its border.
#[derive(Default)]
pub struct Content {
    pub heading: String,
    pub lines: Vec<Line<'static>>,
    pub foot: String,
    pub corner: String,
    /// The column and row of a text cursor.
    pub caret: Option<(usize, usize)>,
    /// Drawn over the lines.
    pub stamps: Vec<Stamp>,
}

impl Content {
    /// Nothing but a sentence.
    pub fn saying(text: &str, width: usize, style: Style) -> Self {
        let mut content = Self::default();
        content.say(text, width, style);
        content
    }

    pub fn of_field(field: &TextField, width: usize, theme: Theme) -> Self {
        let (mut content, mut line) = (Self::default(), Line::default());
        content.put_field(&mut line, field, width, theme);
        content.lines.push(line);
        content
    }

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

    /// Adds the lines that are in view, and says whether more follow.
    pub fn scroll(
        &mut self,
        mut lines: Vec<Line<'static>>,
        scroll: &Scroll,
        height: usize,
    ) -> bool {
        let in_view = scroll.in_view(lines.len(), height.saturating_sub(self.lines.len()));
        let has_more = in_view.end < lines.len();
        self.lines.extend(lines.drain(in_view));
        has_more
    }

    /// Ends `line`, which is to be the next line, with a field in brackets that has the text cursor.
    pub fn put_field(
        &mut self,
        line: &mut Line<'static>,
        field: &TextField,
        width: usize,
        theme: Theme,
    ) {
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
        let caret = 1 + field.input.visual_cursor().saturating_sub(scroll);
        self.caret = Some((line.width() + caret, self.lines.len()));
        line.extend([
            Span::styled("[", edge),
            Span::styled(fit(&text, room), style),
            Span::styled("]", edge),
        ]);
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
        frame.render_widget(block, area);
        self.draw_bare(frame, inner);
    }

    /// Draws only what goes inside the border.
    pub fn draw_bare(self, frame: &mut Frame, inner: Rect) {
        let inner = inner.intersection(frame.area());
        frame.render_widget(Paragraph::new(self.lines), inner);
        for Stamp { column, row, text } in self.stamps {
            if column < inner.width.into() && row < inner.height.into() {
                let (x, y) = (inner.x + column as u16, inner.y + row as u16);
                frame.buffer_mut().set_line(x, y, &text, inner.right() - x);
            }
        }
        if let Some((x, y)) = self
            .caret
            .filter(|&(x, y)| x < inner.width.into() && y < inner.height.into())
        {
            frame.set_cursor_position((inner.x + x as u16, inner.y + y as u16));
        }
    }
}
