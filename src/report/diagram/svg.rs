//! The drawing for a page, in slices that wrap to its width.

use std::ops::Range;

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use super::placing::{Placed, Placing};
use super::tracks::{Diagram, Piece};
use crate::line::UNLIMITED;
use crate::line::text::{excerpt, first_chars};
use crate::report::comparison::Comparison;
use crate::report::numbers::{changing, short_percent, show_time};

/// Pixels of a column, which holds a letter, and of a row.
const COLUMN: usize = 7;
const ROW: usize = 58;
/// Pixels from the top of a row to its wire, and half the height of a station and a buffer.
const WIRE: usize = 20;
const HALF_STATION: usize = 15;
const HALF_BUFFER: usize = 11;
/// Columns of a slice, which fits a phone.
const SLICE: usize = 24;
const MOST_SLICES: usize = 60;
const LONGEST_NAME: usize = 22;

fn label(piece: Piece, comparison: Comparison) -> String {
    let Comparison { line, after, .. } = comparison;
    let changing = |today, best| changing(today, " → ", best);
    match piece {
        Piece::Arrivals => "arrivals".into(),
        Piece::Station(index) => excerpt(first_chars(&line.stations[index].name, LONGEST_NAME)),
        Piece::Buffer(buffer) if line.buffer(buffer).is_unlimited => UNLIMITED.into(),
        Piece::Buffer(buffer) => changing(line.buffer(buffer).places, after.allocation[buffer]),
        Piece::Share(share) => short_percent(share),
        Piece::Pallets => {
            let (today, best) = comparison.cards().unwrap_or_default();
            format!("{} pallets", changing(today, best))
        }
        Piece::Exit | Piece::Back | Piece::Junction => String::new(),
    }
}

/// What stands under a station.
fn caption(piece: Piece, comparison: Comparison) -> String {
    let Piece::Station(index) = piece else {
        return String::new();
    };
    let station = &comparison.line.stations[index];
    let time = show_time(
        comparison.line.unit,
        station.mean_of(|it| it.running() + it.handling()),
    );
    match station.machines {
        1 => time,
        machines => format!("{machines} × {time}"),
    }
}

fn drawn(placed: &Placed, comparison: Comparison) -> Markup {
    let Comparison { line, after, .. } = comparison;
    let x = COLUMN * placed.columns.start;
    let y = ROW * placed.row + WIRE;
    let width = COLUMN * placed.columns.len();
    let (class, half, corner) = match placed.piece {
        Piece::Exit => {
            return html! { path.arrow d=(format!("M{x} {y}v-6l{width} 6l-{width} 6z")) {} };
        }
        Piece::Back => return html! { path.arrow d=(format!("M{x} {y}l{width} -6v12z")) {} },
        Piece::Station(index) if index == after.bottleneck_index => {
            ("station limit", HALF_STATION, 3)
        }
        Piece::Station(_) => ("station", HALF_STATION, 3),
        Piece::Buffer(buffer) if line.buffer(buffer).places != after.allocation[buffer] => {
            ("buffer changed", HALF_BUFFER, HALF_BUFFER)
        }
        Piece::Buffer(_) => ("buffer", HALF_BUFFER, HALF_BUFFER),
        Piece::Arrivals | Piece::Share(_) | Piece::Pallets | Piece::Junction => {
            ("remark", HALF_BUFFER, 0)
        }
    };
    let caption = caption(placed.piece, comparison);
    html! {
        g class=(class) {
            rect x=(x + 1) y=(y - half) width=(width - 2) height=(2 * half) rx=(corner) {}
            text x=(x + width / 2) y=(y + 4) { (label(placed.piece, comparison)) }
            @if !caption.is_empty() { text.caption x=(x + width / 2) y=(y + half + 13) { (caption) } }
        }
    }
}

fn slice(placing: &Placing, columns: &Range<usize>, comparison: Comparison) -> Markup {
    let middle = |column: usize| COLUMN * column + COLUMN / 2;
    let across = placing
        .across
        .iter()
        .filter(|wire| *wire.columns.start() < columns.end && *wire.columns.end() >= columns.start);
    let rows = across.clone().map(|wire| wire.row + 1).max().unwrap_or(1);
    let across = across.map(|wire| {
        format!(
            "M{} {}H{}",
            middle(*wire.columns.start()),
            ROW * wire.row + WIRE,
            middle(*wire.columns.end())
        )
    });
    let upright = placing
        .upright
        .iter()
        .filter(|wire| columns.contains(&wire.column));
    let upright = upright.map(|wire| {
        format!(
            "M{} {}V{}",
            middle(wire.column),
            ROW * wire.rows.start() + WIRE,
            ROW * wire.rows.end() + WIRE
        )
    });
    let pieces = placing
        .pieces
        .iter()
        .filter(|placed| columns.contains(&placed.columns.start));
    let (width, height) = (COLUMN * columns.len(), ROW * rows);
    html! {
        svg width=(width) height=(height) viewBox=(format!("{} 0 {width} {height}", COLUMN * columns.start)) {
            path.wire d=(String::from_iter(across.chain(upright))) {}
            @for placed in pieces { (drawn(placed, comparison)) }
        }
    }
}

/// Each buffer has today's places and the recommended ones.
pub fn picture(comparison: Comparison, start_line: &str) -> Markup {
    let width = |piece| match piece {
        Piece::Exit | Piece::Back => 2,
        Piece::Station(_) => {
            label(piece, comparison)
                .width()
                .max(caption(piece, comparison).width())
                + 3
        }
        _ => label(piece, comparison).width() + 2,
    };
    let placing = Diagram::of(comparison.line).place(width);
    let slices = placing.bands(SLICE);
    html! {
        div.drawing role="img" aria-label="The line, with its buffers" {
            @for columns in slices.iter().take(MOST_SLICES) { (slice(&placing, columns, comparison)) }
        } "\n"
        p.note {
            "The drawing is of the recommended line, which the station in red limits. Each oval is a buffer, "
            "with its places in " (start_line) " → as recommended."
            @if slices.len() > MOST_SLICES { " The drawing shows only the start of this long line." }
        } "\n"
    }
}
