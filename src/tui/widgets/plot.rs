//! Small plots in plain characters, which every font has.

use std::ops::RangeInclusive;

use ratatui::text::{Line, Span};

use crate::tui::theme::Theme;

pub struct Plot {
    cells: Vec<Vec<char>>,
    range: RangeInclusive<f64>,
    pub width: usize,
}

impl Plot {
    /// Columns that the labels of the axis take.
    pub const AXIS: usize = 7;

    pub fn new(width: usize, height: usize, range: RangeInclusive<f64>) -> Self {
        let width = width.saturating_sub(Self::AXIS);
        Self {
            cells: vec![vec![' '; width]; height],
            range,
            width,
        }
    }

    /// Counted from the top, in thirds of a row.
    fn third(&self, value: f64) -> usize {
        let share = (self.range.end() - value) / (self.range.end() - self.range.start());
        (share.clamp(0.0, 0.999) * 3.0 * self.cells.len() as f64) as usize
    }

    pub fn mark(&mut self, column: usize, value: f64, glyph: char) {
        let row = self.third(value) / 3;
        if let Some(cell) = self.cells.get_mut(row).and_then(|row| row.get_mut(column)) {
            *cell = glyph;
        }
    }

    pub fn point(&mut self, column: usize, value: f64) {
        self.mark(column, value, ['\'', '*', '.'][self.third(value) % 3]);
    }

    /// An upright stroke between two values.
    pub fn span(&mut self, column: usize, low: f64, high: f64) {
        let rows = self.third(high) / 3..=self.third(low) / 3;
        let cells = self
            .cells
            .iter_mut()
            .enumerate()
            .filter(|(row, _)| rows.contains(row));
        cells
            .filter_map(|(_, row)| row.get_mut(column))
            .for_each(|cell| *cell = '|');
    }

    pub fn rule(&mut self, value: f64) {
        (0..self.width).for_each(|column| self.mark(column, value, '-'));
    }

    pub fn bar(&mut self, column: usize, value: f64, theme: Theme) {
        let top = self.third(value);
        let (full, half) = if theme.ascii {
            ('#', '.')
        } else {
            ('█', '▄')
        };
        for (index, row) in self.cells.iter_mut().enumerate().skip(top / 3) {
            if let Some(cell) = row.get_mut(column) {
                *cell = if 3 * index + 1 < top { half } else { full };
            }
        }
    }

    pub fn lines(self, top: &str, bottom: &str, theme: Theme) -> Vec<Line<'static>> {
        let last = self.cells.len().saturating_sub(1);
        let line = |(index, row): (usize, &Vec<char>)| {
            let label = if index == last {
                bottom
            } else {
                [top, ""][index.min(1)]
            };
            let axis =
                super::fit_right(label, Self::AXIS - 1) + if theme.ascii { "|" } else { "│" };
            Line::from(vec![axis.into(), Span::raw(row.iter().collect::<String>())])
        };
        self.cells.iter().enumerate().map(line).collect()
    }
}
