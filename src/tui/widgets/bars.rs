//! A histogram of a period's output, with a line at the quota.

use ratatui::text::{Line, Span};

use super::text::{fit, fit_right};
use super::theme::Theme;
use crate::line::text::grouped;
use crate::report::risk::Histogram;

const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// Columns of a bar, at most.
const WIDEST: usize = 4;

/// The nth line's bars in rows of exactly this width. The last row has the least output, the quota and the most.
pub fn histogram(
    histogram: &Histogram,
    nth: usize,
    width: usize,
    height: usize,
    theme: Theme,
) -> Vec<Line<'static>> {
    let (count, at_quota, rows) = (
        histogram.bars(),
        histogram.at_quota,
        height.saturating_sub(1),
    );
    let each = (width.saturating_sub(1) / count.max(1)).clamp(1, WIDEST);
    let bar = |row: usize, bar: usize| {
        let eighths =
            (histogram.shares[nth][bar] / histogram.tallest() * (8 * rows) as f64).ceil() as usize;
        let (filled, is_made) = (eighths.saturating_sub(8 * row).min(8), bar >= at_quota);
        let plain = match filled {
            0 => " ",
            1..4 => "_",
            _ if is_made => "#",
            _ => "x",
        };
        Span::styled(
            theme.glyph(plain, EIGHTHS[filled]).repeat(each),
            if is_made { theme.good() } else { theme.bad() },
        )
    };
    let row = |row: usize| {
        let mut line = Line::from_iter((0..at_quota).map(|it| bar(row, it)));
        line.push_span(theme.glyph("|", "│"));
        line.extend((at_quota..count).map(|it| bar(row, it)));
        line.push_span(" ".repeat(width.saturating_sub(line.width())));
        line
    };

    let [least, quota, most] =
        [0, at_quota, count].map(|bar| grouped(histogram.least_of(bar) as u64));
    let drawn = (each * count + 1).min(width);
    let before = (each * at_quota)
        .saturating_sub(quota.len() / 2)
        .min(width.saturating_sub(quota.len()));
    let after = drawn.saturating_sub(before + quota.len());
    let if_room = |text: &str, room: usize| {
        if text.len() < room {
            text.to_owned()
        } else {
            String::new()
        }
    };
    let axis =
        fit(&if_room(&least, before), before) + &quota + &fit_right(&if_room(&most, after), after);
    (0..rows)
        .rev()
        .map(row)
        .chain([fit(&axis, width).into()])
        .collect()
}
