//! A placed diagram on the screen.

use std::ops::Range;

use ratatui::text::Line;

use super::{Stamp, Theme, fit_name, page};
use crate::line;
use crate::report::diagram::{Piece, Placed, Placing};
use crate::report::numbers::short_percent;

const LEFT: usize = 1;
const RIGHT: usize = 2;
const UP: usize = 4;
const DOWN: usize = 8;
/// The glyph for each sum of the sides that a wire leaves a cell on.
const WIRES: [&str; 16] = [
    " ", "━", "━", "━", "┃", "┛", "┗", "┻", "┃", "┓", "┏", "┳", "┃", "┫", "┣", "╋",
];
const ASCII_WIRES: [&str; 16] = [
    " ", "-", "-", "-", "|", "'", "'", "+", "|", ".", ".", "+", "|", "+", "+", "+",
];
const LONGEST_NAME: usize = 14;

pub fn wire(theme: Theme) -> &'static str {
    (if theme.ascii { ASCII_WIRES } else { WIRES })[LEFT | RIGHT]
}

/// The text of a piece that looks the same in any drawing. A buffer has none.
pub fn label(line: &line::Line, piece: Piece, theme: Theme) -> String {
    match piece {
        Piece::Station(index) => fit_name(&line.stations[index].name, LONGEST_NAME)
            .trim_end()
            .into(),
        Piece::Arrivals => "in ".into(),
        Piece::Share(share) => short_percent(share),
        Piece::Pallets => " pallets ".into(),
        Piece::Exit => theme.glyph(">", "▶").into(),
        Piece::Back => theme.glyph("<", "◀").into(),
        Piece::Buffer(_) | Piece::Junction => String::new(),
    }
}

/// The part of a drawing that is in view.
#[derive(Clone)]
pub struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// Rows of the screen for each of the drawing's.
    pub pitch: usize,
}

impl Window {
    /// `count` windows, one under the other, of which one holds the station.
    pub fn around(
        placing: &Placing,
        station: usize,
        width: usize,
        rows: usize,
        pitch: usize,
        count: usize,
    ) -> Vec<Self> {
        let (column, row) = placing
            .station(station)
            .map_or((0, 0), |at| (at.columns.start, at.row));
        let bands = placing.bands(width);
        let band = bands
            .iter()
            .position(|band| band.contains(&column))
            .unwrap_or(0);
        let first_row = (row + 1).saturating_sub(rows);
        let rows = first_row..placing.rows.min(first_row + rows);
        let window = |columns: &Range<usize>| Self {
            columns: columns.clone(),
            rows: rows.clone(),
            pitch,
        };
        bands[page(band, bands.len(), count)]
            .iter()
            .map(window)
            .collect()
    }

    pub fn height(&self) -> usize {
        self.rows.len() * self.pitch
    }

    fn sides(&self, placing: &Placing) -> Vec<Vec<usize>> {
        let mut sides = vec![vec![0; self.columns.len()]; self.height()];
        for wire in placing
            .across
            .iter()
            .filter(|wire| self.rows.contains(&wire.row))
        {
            let (&first, &last) = (wire.columns.start(), wire.columns.end());
            let row = &mut sides[(wire.row - self.rows.start) * self.pitch];
            for (column, sides) in self
                .columns
                .clone()
                .zip(row)
                .filter(|(column, _)| wire.columns.contains(column))
            {
                *sides |=
                    if column > first { LEFT } else { 0 } | if column < last { RIGHT } else { 0 };
            }
        }
        for wire in placing
            .upright
            .iter()
            .filter(|wire| self.columns.contains(&wire.column))
        {
            let [first, last] = [wire.rows.start(), wire.rows.end()].map(|row| row * self.pitch);
            for (row, sides) in (self.rows.start * self.pitch..)
                .zip(&mut sides)
                .filter(|(row, _)| (first..=last).contains(row))
            {
                sides[wire.column - self.columns.start] |=
                    if row > first { UP } else { 0 } | if row < last { DOWN } else { 0 };
            }
        }
        sides
    }

    /// The window with its first row at `top`. `look` gives a piece's text, and any that stands under
    /// it. A column on each side says where the drawing goes on.
    pub fn stamps(
        &self,
        placing: &Placing,
        look: &dyn Fn(&Placed) -> Vec<Line<'static>>,
        top: usize,
        theme: Theme,
    ) -> Vec<Stamp> {
        let mut stamps = Vec::new();
        let mut put = |column, below: usize, text| {
            let row = top + below;
            stamps.push(Stamp { column, row, text });
        };
        let wires = if theme.ascii { ASCII_WIRES } else { WIRES };
        for (y, row) in self.sides(placing).iter().enumerate() {
            let more = |side, sides: Option<&usize>| {
                if sides.is_some_and(|sides| sides & side != 0) {
                    theme.glyph("~", "┅")
                } else {
                    " "
                }
            };
            let inner = row.iter().map(|&sides| wires[sides]);
            let glyphs = [more(LEFT, row.first())]
                .into_iter()
                .chain(inner)
                .chain([more(RIGHT, row.last())]);
            put(0, y, Line::from(String::from_iter(glyphs)));
        }
        let is_in_view = |placed: &&Placed| {
            self.rows.contains(&placed.row) && self.columns.contains(&placed.columns.start)
        };
        for placed in placing.pieces.iter().filter(is_in_view) {
            for (below, text) in look(placed).into_iter().enumerate().take(self.pitch) {
                put(
                    1 + placed.columns.start - self.columns.start,
                    (placed.row - self.rows.start) * self.pitch + below,
                    text,
                );
            }
        }
        stamps
    }
}
