//! Plots with labelled ticks, in braille dots or in plain characters.

use std::ops::RangeInclusive;

use ratatui::text::Line;

use super::Theme;
use crate::line::text::plain;
use crate::report::numbers::round_step;

/// A braille cell's bits, by row and column, and its empty pattern.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BRAILLE: u32 = 0x2800;
/// Rows and columns from one tick to the next, at least.
const TICK_ROWS: f64 = 2.0;
const TICK_COLUMNS: f64 = 9.0;
/// A dotted line has a dot in every other cell.
const DOTTED_STRIDE: usize = 4;
/// A lower plot has its labels on the axis itself, to save a row.
const ROOMY: usize = 8;

pub struct Axis {
    range: RangeInclusive<f64>,
    label: fn(f64) -> String,
    least_step: f64,
}

/// Such as 2.5k for 2,500.
fn brief(value: f64) -> String {
    match value.abs() {
        1e6.. => format!("{}M", plain(value / 1e6)),
        1e4.. => format!("{}k", plain(value / 1e3)),
        _ => plain(value + 0.0),
    }
}

impl Axis {
    pub fn over(range: RangeInclusive<f64>) -> Self {
        Self {
            range,
            label: brief,
            least_step: f64::MIN_POSITIVE,
        }
    }

    pub fn of_counts(range: RangeInclusive<f64>) -> Self {
        Self {
            least_step: 1.0,
            ..Self::over(range)
        }
    }

    pub fn labelled(self, label: fn(f64) -> String) -> Self {
        Self { label, ..self }
    }

    fn span(&self) -> f64 {
        self.range.end() - self.range.start()
    }

    /// Which of so many places a value is at.
    fn place(&self, value: f64, places: usize) -> usize {
        let share = ((value - self.range.start()) / self.span()).clamp(0.0, 1.0);
        (share * places.saturating_sub(1) as f64).round() as usize
    }

    fn ticks(&self, most: f64) -> Vec<f64> {
        let step = round_step((self.span() / most.max(2.0)).max(self.least_step));
        let first = (self.range.start() / step).ceil();
        let all = (0..=most as usize + 2).map(|count| (first + count as f64) * step);
        all.take_while(|tick| *tick <= self.range.end() + step * 1e-9)
            .collect()
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    mark: Option<char>,
    is_ruled: bool,
}

impl Cell {
    fn glyph(self, theme: Theme) -> char {
        let has = |row: usize| self.dots & (DOTS[row][0] | DOTS[row][1]) != 0;
        match self.mark {
            Some(mark) => mark,
            None if self.dots == 0 && self.is_ruled => {
                if theme.ascii {
                    '-'
                } else {
                    '╌'
                }
            }
            None if self.dots == 0 => ' ',
            None if !theme.ascii => char::from_u32(BRAILLE + u32::from(self.dots)).unwrap_or('*'),
            None if self.dots == u8::MAX => '#',
            None if has(0) && has(3) => '|',
            None if !has(1) && !has(2) => {
                if has(0) {
                    '\''
                } else {
                    '.'
                }
            }
            None => '*',
        }
    }
}

pub struct Plot {
    across: Axis,
    up: Axis,
    /// The rows of cells, from the bottom up.
    cells: Vec<Vec<Cell>>,
    labels: Vec<String>,
    gutter: usize,
    columns: usize,
    height: usize,
}

impl Plot {
    /// The size takes in the axes and their labels.
    pub fn new(width: usize, height: usize, across: Axis, up: Axis) -> Self {
        let rows = height.saturating_sub(if height >= ROOMY { 2 } else { 1 });
        let mut labels = vec![String::new(); rows];
        for tick in up.ticks(rows as f64 / TICK_ROWS + 1.0) {
            if let Some(label) = labels.get_mut(up.place(tick, 4 * rows) / 4) {
                *label = (up.label)(tick);
            }
        }
        let gutter = labels.iter().map(String::len).max().unwrap_or(0) + 1;
        let columns = width.saturating_sub(gutter + 2);
        Self {
            across,
            up,
            cells: vec![vec![Cell::default(); columns]; rows],
            labels,
            gutter,
            columns,
            height,
        }
    }

    fn dot_at(&self, x: f64, y: f64) -> [usize; 2] {
        [
            self.across.place(x, 2 * self.columns),
            self.up.place(y, 4 * self.cells.len()),
        ]
    }

    fn cell(&mut self, [x, y]: [usize; 2]) -> Option<&mut Cell> {
        self.cells.get_mut(y / 4)?.get_mut(x / 2)
    }

    fn dot(&mut self, at @ [x, y]: [usize; 2]) {
        if let Some(cell) = self.cell(at) {
            cell.dots |= DOTS[3 - y % 4][x % 2];
        }
    }

    pub fn mark(&mut self, x: f64, y: f64, glyph: char) {
        if let Some(cell) = self.cell(self.dot_at(x, y)) {
            cell.mark = Some(glyph);
        }
    }

    /// Joins the points, each an `[x, y]`.
    pub fn curve(&mut self, points: impl IntoIterator<Item = [f64; 2]>) {
        let mut last = None;
        for [x, y] in points {
            let to = self.dot_at(x, y);
            let from = last.replace(to).unwrap_or(to);
            self.join(from, to, 1);
        }
    }

    /// Joins two points with gaps, for what is not known between them.
    pub fn dotted(&mut self, ends: [[f64; 2]; 2]) {
        let [from, to] = ends.map(|[x, y]| self.dot_at(x, y));
        self.join(from, to, DOTTED_STRIDE);
    }

    fn join(&mut self, from: [usize; 2], to: [usize; 2], stride: usize) {
        let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])).max(1);
        for step in (0..steps).step_by(stride).chain([steps]) {
            self.dot(
                [0, 1].map(|axis| {
                    (from[axis] * (steps - step) + to[axis] * step + steps / 2) / steps
                }),
            );
        }
    }

    /// A bar up from the bottom, with a gap to the next if there is room for one.
    pub fn bar(&mut self, across: RangeInclusive<f64>, top: f64) {
        let [left, top] = self.dot_at(*across.start(), top);
        let [right, _] = self.dot_at(*across.end(), 0.0);
        for x in left..right.saturating_sub(1).max(left + 1) {
            (0..=top).for_each(|y| self.dot([x, y]));
        }
    }

    pub fn rule(&mut self, y: f64) {
        let [_, y] = self.dot_at(0.0, y);
        self.cells
            .get_mut(y / 4)
            .into_iter()
            .flatten()
            .for_each(|cell| cell.is_ruled = true);
    }

    /// The axis and the labels under it, or one row that is both.
    fn foot(&self, caption: &str, theme: Theme) -> Vec<String> {
        let (corner, stroke, tick) = if theme.ascii {
            ('+', '-', '+')
        } else {
            ('└', '─', '┬')
        };
        let is_roomy = self.height >= ROOMY;
        let mut axis = vec![stroke; self.columns];
        let mut labels = vec![if is_roomy { ' ' } else { stroke }; self.columns];
        let end = self.columns.saturating_sub(caption.len() + 1);
        let mut free = 0;
        for value in self.across.ticks(self.columns as f64 / TICK_COLUMNS) {
            let column = self.across.place(value, 2 * self.columns) / 2;
            let label = (self.across.label)(value);
            let start = column.saturating_sub(label.len() / 2);
            if start >= free && start + label.len() <= end {
                axis[column] = tick;
                labels.splice(start..start + label.len(), label.chars());
                free = start + label.len() + 1;
            }
        }
        labels.splice(
            end..,
            format!(" {caption}").chars().take(self.columns - end),
        );
        let row = |edge: char, cells: Vec<char>| {
            " ".repeat(self.gutter) + &String::from_iter([edge].into_iter().chain(cells))
        };
        if is_roomy {
            vec![row(corner, axis), row(' ', labels)]
        } else {
            vec![row(corner, labels)]
        }
    }

    /// `caption` says what runs across.
    pub fn lines(self, caption: &str, theme: Theme) -> Vec<Line<'static>> {
        if self.cells.is_empty() {
            return Vec::new();
        }
        let row = |(cells, label): (&Vec<Cell>, &String)| {
            let edge = match (label.is_empty(), theme.ascii) {
                (true, true) => '|',
                (true, false) => '│',
                (false, true) => '+',
                (false, false) => '┤',
            };
            let glyphs = String::from_iter(cells.iter().map(|cell| cell.glyph(theme)));
            format!("{label:>width$}{edge}{glyphs}", width = self.gutter)
        };
        let rows = self.cells.iter().zip(&self.labels).rev().map(row);
        rows.chain(self.foot(caption, theme))
            .map(Line::from)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagonal_meets_the_ticks_of_both_axes() {
        let drawn = |ascii| {
            let mut plot = Plot::new(9, 3, Axis::of_counts(0.0..=2.0), Axis::over(10.0..=20.0));
            plot.curve([[0.0, 10.0], [2.0, 20.0]]);
            let lines = plot.lines(
                "x",
                Theme {
                    ascii,
                    colour: false,
                },
            );
            Vec::from_iter(lines.iter().map(ToString::to_string))
        };
        assert_eq!(drawn(false), [" 20┤  ⡠⠊", " 10┤⡠⠊  ", "   └0─ x"]);
        assert_eq!(drawn(true), [" 20+  **", " 10+**  ", "   +0- x"]);
    }
}
