//! Cursors in lists, and the part of a list that is in view.

use std::cell::Cell;
use std::ops::Range;

use ratatui::text::Line;

use super::Theme;

/// A cursor moved within a list.
pub fn moved(cursor: usize, by: isize, count: usize) -> usize {
    cursor
        .saturating_add_signed(by)
        .min(count.saturating_sub(1))
}

pub fn marker(is_current: bool) -> &'static str {
    if is_current { ">" } else { " " }
}

/// A row of a list, after the column for the cursor's mark.
pub fn list_row(text: &str, is_cursor: bool, theme: Theme) -> Line<'static> {
    Line::styled(
        format!("{}{text}", marker(is_cursor)),
        theme.cursor_if(is_cursor),
    )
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

/// How far down a page of text has been read.
#[derive(Default)]
pub struct Scroll {
    top: usize,
    /// How far the page can scroll, which only its drawing can tell.
    most: Cell<Option<usize>>,
}

impl Scroll {
    pub fn by(&mut self, by: isize) {
        let places = self.most.get().map_or(usize::MAX, |most| most + 1);
        self.top = moved(self.top, by, places);
    }

    /// The lines in view, of so many.
    pub fn in_view(&self, count: usize, room: usize) -> Range<usize> {
        let most = count.saturating_sub(room);
        self.most.set(Some(most));
        let top = self.top.min(most);
        top..count.min(top + room)
    }
}
