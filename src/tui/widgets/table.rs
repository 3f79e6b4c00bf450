//! A report's table as the lines of a pane.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Theme, fit, fit_name, fit_right, marker, use_of_time};
use crate::report::document::{Align, Cell, Column, Priority, Table, Tone, Value};
use crate::report::terms::Activity;

/// Columns that a bar keeps while others can give way, and its most where others follow it.
const SHORTEST_BAR: usize = 10;
const LONGEST_BAR: usize = 40;
/// A name is cut to no fewer columns.
const SHORTEST_NAME: usize = 10;

/// How a table is drawn. As the width shrinks, its spare columns go, then its useful ones, and then
/// the longest names are cut. A bar takes the room that is left.
#[derive(Clone, Copy)]
pub struct TableView {
    pub width: usize,
    pub theme: Theme,
    /// The row that has the cursor's mark.
    pub cursor: Option<usize>,
    /// The cursor's row is drawn in reverse too.
    pub highlights: bool,
    /// Spaces between two columns.
    pub gap: usize,
    /// Columns at least for a figure, so that a table that is filling in keeps still.
    pub figure_width: usize,
    /// Puts a text that is aligned to the left in exactly so many columns.
    pub cut: fn(&str, usize) -> String,
}

/// A column, with the width that it gets.
struct Slot<'a> {
    column: &'a Column,
    heading: &'a str,
    width: usize,
    holds_bars: bool,
}

impl TableView {
    pub fn new(width: usize, theme: Theme) -> Self {
        Self {
            width,
            theme,
            cursor: None,
            highlights: true,
            gap: 2,
            figure_width: 0,
            cut: fit_name,
        }
    }

    pub fn with_cursor(self, row: usize) -> Self {
        let cursor = Some(row);
        Self { cursor, ..self }
    }

    fn slots(self, table: &Table) -> Vec<Slot<'_>> {
        let mut slots = Vec::from_iter(table.for_people().into_iter().map(|column| {
            let heading = column.heading.as_deref().unwrap_or_default();
            let holds_bars = column.holds_bars();
            let cells = column.cells.iter().map(|cell| cell.shown().width());
            let width = match holds_bars {
                true => (column.brief.as_deref().unwrap_or(heading).width()).max(SHORTEST_BAR),
                false if column.align == Align::Left => cells.fold(heading.width(), usize::max),
                false => cells.fold(heading.width().max(self.figure_width), usize::max),
            };
            Slot {
                column,
                heading,
                width,
                holds_bars,
            }
        }));
        let bar = slots.iter().find(|it| it.holds_bars).map(|it| it.width);
        if bar.is_some() {
            slots[0].width = slots[0].width.min(self.width / 4);
        }
        // The cursor's mark takes one column.
        let used = |all: &[Slot]| {
            1 + all.iter().map(|it| it.width).sum::<usize>()
                + self.gap * all.len().saturating_sub(1)
        };
        let growth = bar.map_or(0, |width| LONGEST_BAR.saturating_sub(width));
        for (priority, margin) in [(Priority::Spare, growth), (Priority::Useful, 0)] {
            if used(&slots) + margin > self.width {
                slots.retain(|it| it.column.priority > priority);
            }
        }
        slots
            .iter_mut()
            .for_each(|it| it.width = it.width.min(self.width));
        for _ in self.width..used(&slots) {
            let names = slots.iter_mut().filter(|it| it.column.align == Align::Left);
            let long = names.filter(|it| it.width > it.heading.width().max(SHORTEST_NAME));
            long.max_by_key(|it| it.width)
                .into_iter()
                .for_each(|it| it.width -= 1);
        }
        let (spare, count) = (self.width.saturating_sub(used(&slots)), slots.len());
        let lack = used(&slots).saturating_sub(self.width);
        match slots.iter().position(|it| it.holds_bars) {
            Some(at) if lack > 0 => slots[at].width = slots[at].width.saturating_sub(lack),
            Some(at) if at + 1 == count => slots[at].width += spare.saturating_sub(1),
            Some(at) => slots[at].width += spare.min(growth),
            None => {}
        }
        slots
    }

    /// `cell` gives the row's cell in a slot, where words have so much room.
    fn line(
        self,
        slots: &[Slot],
        is_cursor: bool,
        cell: &dyn Fn(&Slot, usize) -> Cell,
    ) -> Line<'static> {
        let theme = self.theme;
        let style = theme.cursor_if(is_cursor && self.highlights);
        let mut line = Line::from(Span::styled(marker(is_cursor), style));
        for (at, slot) in slots.iter().enumerate() {
            let gap = if at > 0 { self.gap } else { 0 };
            let gap = gap.min(self.width.saturating_sub(line.width()));
            line.push_span(Span::styled(" ".repeat(gap), style));
            let rest = self.width.saturating_sub(line.width());
            let is_last =
                (slots[at + 1..].iter()).all(|it| cell(it, rest).shown().trim().is_empty());
            let width = slot.width.min(rest);
            // Words among bars run on where nothing follows them.
            let room = if slot.holds_bars && is_last {
                rest
            } else {
                width
            };
            let cell = cell(slot, room);
            let style = style.patch(match cell.tone {
                Tone::Plain => Style::new(),
                Tone::Strong => theme.strong(),
                Tone::Bad => theme.bad(),
            });
            match &cell.value {
                Value::Shares(segments) => {
                    let of = |activity| segments.iter().find(|it| it.activity == activity);
                    let share = |activity| of(activity).map_or(0.0, |it| it.share);
                    line.extend(use_of_time(share, width, theme));
                }
                Value::Bar(bar) => {
                    let length = (bar.share * width as f64).ceil() as usize;
                    let solid = theme.fill(Activity::Working).content.repeat(length);
                    line.push_span(Span::styled(solid, theme.fill(bar.activity).style));
                }
                _ => {
                    let put = match slot.column.align {
                        _ if slot.holds_bars => fit,
                        Align::Left => self.cut,
                        Align::Right => fit_right,
                    };
                    line.push_span(Span::styled(put(&cell.shown(), room), style));
                }
            }
        }
        line
    }

    /// The headings, and then a line for each row.
    pub fn lines(self, table: &Table) -> Vec<Line<'static>> {
        let slots = self.slots(table);
        let heading = |slot: &Slot, room: usize| {
            let brief = slot.column.brief.as_deref();
            let brief = brief.filter(|_| slot.heading.width() > room);
            Cell::from(brief.unwrap_or(slot.heading)).in_tone(Tone::Strong)
        };
        let row = |row: usize| {
            let cell = |slot: &Slot, _| slot.column.cells[row].clone();
            self.line(&slots, self.cursor == Some(row), &cell)
        };
        let headings = self.line(&slots, false, &heading);
        Vec::from_iter([headings].into_iter().chain((0..table.row_count).map(row)))
    }

    /// A blank line and the table, or nothing for a table with no rows.
    pub fn paragraph(self, table: &Table) -> Vec<Line<'static>> {
        match table.is_empty() {
            true => Vec::new(),
            false => [vec![Line::default()], self.lines(table)].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::document::Segment;

    #[test]
    fn columns_go_by_priority_and_then_names_are_cut_and_nothing_passes_the_edge() {
        let mut table = Table::over(&["Washing machine 12"]).names(1);
        table.shown("Name", |&name| name);
        table.shown("Spare", |_| 1.0).priority = Priority::Spare;
        table.shown("Useful", |_| 2.0).priority = Priority::Useful;
        table.shown("Kept", |_| 3.0);
        let mut table = table.finish();
        let (ascii, colour) = (true, false);
        let view = |width| TableView::new(width, Theme { ascii, colour }).with_cursor(0);
        for (width, wanted) in [
            (40, ">Washing machine 12      1       2     3"),
            (39, ">Washing machine 12       2     3"),
            (32, ">Washing machine 12     3"),
            (20, ">Washing ma~12     3"),
        ] {
            assert_eq!(view(width).lines(&table)[1].to_string(), wanted);
        }
        let (activity, share) = (Activity::Down, 1.0);
        table.columns[3].cells[0] = Value::Bar(Segment { activity, share }).into();
        for width in 1..100 {
            assert!(
                view(width)
                    .lines(&table)
                    .iter()
                    .all(|it| it.width() <= width)
            );
        }
    }
}
