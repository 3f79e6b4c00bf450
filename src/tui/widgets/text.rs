//! Text and bars in a given number of columns.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use textwrap::WordSplitter;
use unicode_width::UnicodeWidthStr;

use super::Theme;
use crate::line;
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

/// Words in exactly this many columns, which lose their start if they are too long.
pub fn fit_end(text: &str, width: usize) -> String {
    if text.width() <= width {
        return fit(text, width);
    }
    let spaces = text.match_indices(' ').map(|(at, _)| at);
    let near_end = spaces.rev().take_while(|at| text.len() - at + 2 <= width);
    let tail = near_end.last().map_or("", |at| &text[at..]);
    fit(&format!("..{tail}"), width)
}

/// A list of buffers that loses its start if it is too long, since a stage decides the last.
pub fn buffer_list(line: &line::Line, allocation: &Allocation, width: usize) -> String {
    fit_end(&numbers::buffers(line, allocation), width)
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
        _ => 0.0,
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
