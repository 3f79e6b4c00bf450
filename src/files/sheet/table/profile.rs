//! What the values under a heading are like.

use std::collections::HashSet;

use crate::files::tables::Content;
use crate::files::tables::cells::Cell;
use crate::line::HOUR;
use crate::line::quantity::Quantity;

/// Rows that are enough to tell what a column holds.
pub const SAMPLED_ROWS: usize = 2_000;
/// The share by which a figure may differ from one worked out from rounded others.
const ROUNDING: f64 = 0.005;
/// A mean is often typed to two digits.
pub const MEAN_ROUNDING: f64 = 0.02;
/// Seconds since 1970 at the start of 2001: a larger count is a Unix time.
const LEAST_UNIX_TIME: f64 = 1e9;
const EARLIEST_WORK: f64 = 4.0 * HOUR;

pub fn is_close(one: f64, other: f64) -> bool {
    (one - other).abs() <= ROUNDING * other.abs()
}

#[derive(Clone, Debug, Default)]
pub struct Profile {
    contents: Vec<Content>,
    pub distinct: usize,
    /// Some cell has a digit in it, as a serial number does.
    pub has_digits: bool,
}

impl Profile {
    pub fn of<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Self {
        let mut texts = HashSet::new();
        let glance = |cell: Cell<'a>| {
            texts.insert(cell.text);
            Content::of(cell)
        };
        Self {
            contents: cells.take(SAMPLED_ROWS).map(glance).collect(),
            distinct: texts.len(),
            has_digits: texts.iter().any(|text| text.contains(char::is_numeric)),
        }
    }

    pub fn filled(&self) -> usize {
        self.contents.len()
    }

    pub fn is_empty(&self) -> bool {
        self.contents.is_empty()
    }

    pub fn has(&self, test: impl Fn(Content) -> bool) -> bool {
        self.contents.iter().any(|&content| test(content))
    }

    /// Whether at least half of the cells that can be read are so.
    fn is_mostly(&self, test: impl Fn(Content) -> bool) -> bool {
        let readable = self
            .contents
            .iter()
            .filter(|&&content| content != Content::Broken);
        let count = readable.clone().filter(|&&content| test(content)).count();
        count > 0 && 2 * count >= readable.count()
    }

    /// Formulas count, since they seldom give text.
    pub fn is_numeric(&self) -> bool {
        self.is_mostly(|content| content.size().is_some() || content == Content::Notation)
            || (!self.is_empty() && !self.has(|content| content != Content::Broken))
    }

    pub fn is_wordy(&self) -> bool {
        self.is_mostly(Content::is_wordy) && !self.is_numeric()
    }

    pub fn is_dated(&self) -> bool {
        self.is_mostly(|content| {
            content.is_a_moment() || content.size().is_some_and(|size| size >= LEAST_UNIX_TIME)
        })
    }

    pub fn has_times_of_day(&self) -> bool {
        self.is_dated() && !self.is_mostly(|content| content == Content::Date { has_time: false })
    }

    pub fn is_clocked(&self) -> bool {
        self.is_mostly(|content| matches!(content, Content::Clock(_)))
    }

    pub fn is_physical(&self) -> bool {
        self.is_mostly(|content| content == Content::Physical)
    }

    pub fn is_timed(&self) -> bool {
        self.is_mostly(
            |content| matches!(content, Content::Figure(figure) if figure.has_time_unit()),
        )
    }

    pub fn is_percent(&self) -> bool {
        self.is_mostly(|content| matches!(content, Content::Figure(Quantity::Percent(_))))
    }

    pub fn names_laws(&self) -> bool {
        !self.is_empty()
            && !self
                .has(|content| !matches!(content, Content::DistributionKind | Content::Notation))
            && self.has(|content| content == Content::DistributionKind)
    }

    pub fn sizes(&self) -> impl Iterator<Item = f64> + Clone {
        self.contents.iter().filter_map(|content| content.size())
    }

    pub fn largest(&self) -> f64 {
        self.sizes().fold(0.0, f64::max)
    }

    /// Of the numbers with no unit and no percent sign.
    pub fn largest_bare(&self) -> f64 {
        let bare = self.contents.iter().filter_map(|content| match content {
            Content::Figure(Quantity::Bare(number)) => Some(*number),
            _ => None,
        });
        bare.fold(0.0, f64::max)
    }

    pub fn median(&self) -> f64 {
        let mut sizes: Vec<f64> = self.sizes().collect();
        sizes.sort_unstable_by(f64::total_cmp);
        sizes.get(sizes.len() / 2).copied().unwrap_or(0.0)
    }

    pub fn is_whole(&self) -> bool {
        let is_whole = |content| match content {
            Content::Figure(Quantity::Bare(number)) => number.fract() == 0.0,
            _ => false,
        };
        self.is_mostly(is_whole)
            && !self.has(|content| content.size().is_some() && !is_whole(content))
    }

    pub fn is_rising(&self) -> bool {
        self.sizes().is_sorted() && self.sizes().next() < self.sizes().last()
    }

    /// As 1, 2, 3 does, and 10, 10, 20 too.
    pub fn numbers_things(&self) -> bool {
        let sizes = self.sizes();
        let mut steps = sizes
            .clone()
            .zip(sizes.skip(1))
            .map(|(a, b)| b - a)
            .filter(|&step| step > 0.0);
        let first = self.sizes().next().unwrap_or(0.0);
        self.is_whole()
            && self.is_rising()
            && steps.next().is_some_and(|step| {
                (step == 1.0 || step == 10.0) && first <= step && steps.all(|next| next == step)
            })
    }

    /// Whether it puts the rows in groups numbered from 1, or from 10, in any order.
    pub fn lists_groups(&self) -> bool {
        let count = self.distinct as f64;
        let is_counted_by = |step: f64| {
            self.largest() == step * count
                && self.sizes().all(|size| size >= step && size % step == 0.0)
        };
        self.is_whole() && (is_counted_by(1.0) || is_counted_by(10.0))
    }

    /// Whether its clock times are those of a working day, and too long for cycles.
    pub fn are_times_of_day(&self) -> bool {
        self.is_clocked() && self.median() >= EARLIEST_WORK
    }

    pub fn repeats(&self) -> bool {
        self.distinct < self.filled()
    }

    /// For a person to read.
    pub fn in_words(&self) -> &'static str {
        match () {
            () if self.is_empty() => "nothing",
            () if self.is_dated() => "dates",
            () if self.is_clocked() => "clock times",
            () if self.is_percent() => "percentages",
            () if self.is_timed() => "times",
            () if self.is_whole() => "whole numbers",
            () if self.is_numeric() || self.is_physical() => "numbers",
            () if self.names_laws() => "distributions",
            () => "text",
        }
    }
}
