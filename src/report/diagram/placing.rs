//! A column and a row for each piece of a diagram, and the wires between them.

use std::ops::{Range, RangeInclusive};

use petgraph::graph::NodeIndex;

use super::tracks::{Diagram, Piece, Track};
use crate::ordering::Order;

#[derive(Clone, Debug)]
pub struct Placed {
    pub piece: Piece,
    pub columns: Range<usize>,
    pub row: usize,
    /// Parts pass it from right to left.
    pub is_backward: bool,
}

pub struct Across {
    pub row: usize,
    pub columns: RangeInclusive<usize>,
}

pub struct Upright {
    pub column: usize,
    pub rows: RangeInclusive<usize>,
}

pub struct Placing {
    /// They cover the wires, and no junction is among them.
    pub pieces: Vec<Placed>,
    pub across: Vec<Across>,
    pub upright: Vec<Upright>,
    pub width: usize,
    pub rows: usize,
}

impl Diagram {
    /// As far left as each can be, but for a feeder's, which are close to what it feeds.
    fn columns(&self, widths: &[usize]) -> Vec<usize> {
        let order = self.left_to_right();
        let on_right = |piece| {
            self.order
                .neighbors(NodeIndex::new(piece))
                .map(NodeIndex::index)
        };
        let mut columns = vec![0; widths.len()];
        for &piece in &order {
            for next in on_right(piece) {
                columns[next] = columns[next].max(columns[piece] + widths[piece] + 1);
            }
        }
        for &piece in order
            .iter()
            .rev()
            .filter(|&&piece| self.tracks[self.owners[piece]].is_source)
        {
            if let Some(next) = on_right(piece).map(|next| columns[next]).min() {
                columns[piece] = next.saturating_sub(widths[piece] + 1);
            }
        }
        columns
    }

    /// The tracks whose junctions a track ends at.
    fn anchors(&self, track: usize) -> impl Iterator<Item = usize> {
        let pieces = &self.tracks[track].pieces;
        let ends = [pieces[0], pieces[pieces.len() - 1]].into_iter();
        ends.filter(move |&end| self.owners[end] != track)
    }

    /// A track goes under those that it joins, and a short one nearer than a long one.
    fn rows(&self, spans: &[RangeInclusive<usize>]) -> Vec<usize> {
        let count = self.tracks.len();
        let above = |track| self.anchors(track).map(|end| self.owners[end]);
        let mut depths = vec![0; count];
        for track in 1..count {
            depths[track] = 1 + above(track)
                .map(|other| depths[other])
                .max()
                .unwrap_or(count);
        }
        let mut turns = Vec::from_iter(0..count);
        turns.order_by_key(|&track| (depths[track], spans[track].end() - spans[track].start()));
        let mut rows = vec![0; count];
        let mut taken: Vec<Vec<usize>> = Vec::new();
        for track in turns {
            let is_apart = |other: &usize| {
                spans[*other].end() < spans[track].start()
                    || spans[track].end() < spans[*other].start()
            };
            let least = above(track)
                .map(|other| rows[other] + 1)
                .max()
                .unwrap_or(track.min(1));
            let is_free = |&row: &usize| {
                taken
                    .get(row)
                    .is_none_or(|others| others.iter().all(is_apart))
            };
            rows[track] = (least..).find(is_free).unwrap_or(least);
            taken.resize(taken.len().max(rows[track] + 1), Vec::new());
            taken[rows[track]].push(track);
        }
        rows
    }

    /// `width` gives the columns of any piece but a junction. A column of wire parts it from the next.
    pub fn place(&self, width: impl Fn(Piece) -> usize) -> Placing {
        let width = |&piece: &Piece| {
            if piece == Piece::Junction {
                1
            } else {
                width(piece).max(1)
            }
        };
        let widths = Vec::from_iter(self.pieces.iter().map(width));
        let columns = self.columns(&widths);
        let span = |track: &Track| {
            let edges = track
                .pieces
                .iter()
                .flat_map(|&piece| [columns[piece], columns[piece] + widths[piece] - 1]);
            edges.clone().min().unwrap_or(0)..=edges.max().unwrap_or(0)
        };
        let spans = Vec::from_iter(self.tracks.iter().map(span));
        let rows = self.rows(&spans);
        let placed = |(index, &piece): (usize, &Piece)| Placed {
            piece,
            columns: columns[index]..columns[index] + widths[index],
            row: rows[self.owners[index]],
            is_backward: self.tracks[self.owners[index]].is_backward,
        };
        let ties = (0..self.tracks.len())
            .flat_map(|track| self.anchors(track).map(move |end| (track, end)));
        let upright = |(track, end): (usize, usize)| {
            let (own, other) = (rows[track], rows[self.owners[end]]);
            Upright {
                column: columns[end],
                rows: own.min(other)..=own.max(other),
            }
        };
        let pieces = self.pieces.iter().enumerate().map(placed);
        Placing {
            pieces: pieces
                .filter(|placed| placed.piece != Piece::Junction)
                .collect(),
            upright: ties.map(upright).collect(),
            width: spans.iter().map(|span| span.end() + 1).max().unwrap_or(0),
            rows: rows.iter().max().map_or(0, |last| last + 1),
            across: (spans.into_iter().zip(&rows))
                .map(|(columns, &row)| Across { row, columns })
                .collect(),
        }
    }
}

impl Placing {
    pub fn station(&self, index: usize) -> Option<&Placed> {
        self.pieces
            .iter()
            .find(|placed| placed.piece == Piece::Station(index))
    }

    /// Runs of columns, each within `room` if it can be, that cut no piece in two.
    pub fn bands(&self, room: usize) -> Vec<Range<usize>> {
        let mut can_cut = vec![true; self.width + 1];
        let mut ends_station = vec![false; self.width + 1];
        for placed in &self.pieces {
            can_cut[placed.columns.start + 1..placed.columns.end].fill(false);
            ends_station[placed.columns.end] |= matches!(placed.piece, Piece::Station(_));
        }
        let mut bands = Vec::new();
        let mut start = 0;
        while start < self.width {
            let most = self.width.min(start + room.max(1));
            let cuts = || (start + 1..=most).rev().filter(|&column| can_cut[column]);
            // A buffer stays with the station that it stands in front of.
            let best = cuts().find(|&column| column == self.width || ends_station[column]);
            let beyond = || (most..self.width).find(|&column| can_cut[column]);
            let end = best
                .or_else(|| cuts().next())
                .or_else(beyond)
                .unwrap_or(self.width);
            bands.push(start..end);
            start = end;
        }
        bands
    }
}
