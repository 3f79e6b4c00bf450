//! How a cell looks, as far as that bears on what it means.

use std::rc::Rc;

use jiff::civil::{DateTime, Time, date};

use super::address::Address;
use super::display::{Display, Shown};
use super::duration::spelled_seconds;
use super::epoch::Epoch;
use super::format::{Format, OfText};
use super::grid::{Grid, Kind};
use super::remark::Remark;
use super::rich::{Font, Rich};
use crate::line::DAY;

/// Stands for a formula that has no saved value.
const UNSAVED: &str = "=?";
/// A date up to this year is one that a program has made of a bare time.
const LAST_YEAR_OF_TIMES: i16 = 1904;
/// Nothing can be read in a row or a column of fewer points.
const LEAST_POINTS: f64 = 2.0;
/// The width of a digit, in which Excel measures columns.
pub const POINTS_PER_DIGIT: f64 = 5.25;

pub fn is_too_thin(points: f64) -> bool {
    points < LEAST_POINTS
}

#[derive(Clone, Debug, Default)]
pub struct Style {
    pub format: Rc<Format>,
    pub font: Font,
}

/// The days in a time that is stored as text, such as `00:42:00`, `PT42M` or `1899-12-31T00:42`.
pub fn stored_days(text: &str) -> Option<f64> {
    let text = text.trim_end_matches('Z');
    let seconds = if let Ok(moment) = text.parse::<DateTime>() {
        // Excel counts a 29 February 1900, so its first days are one off from the others.
        let zero = match moment.year() {
            ..LAST_YEAR_OF_TIMES => date(1899, 12, 31).min(moment.date()),
            LAST_YEAR_OF_TIMES => Epoch::Of1904.day_zero(),
            _ => return None,
        };
        moment.duration_since(zero.into()).as_secs_f64()
    } else if let Ok(time) = text.trim_start_matches('T').parse::<Time>() {
        time.duration_since(Time::midnight()).as_secs_f64()
    } else {
        spelled_seconds(text)?
    };
    Some(seconds / DAY)
}

impl Style {
    pub fn put_as(&self, grid: &mut Grid, at: Address, number: f64, display: &Display) {
        let Shown { text, kind } = display.show(number, grid.epoch);
        if text.is_empty() {
            grid.remark(at, Remark::Unseen);
        } else if matches!(kind, Kind::Shrunk { .. }) {
            grid.remark(at, Remark::Shrunk);
        }
        grid.push(at, &text, kind, self.font.is_struck);
    }

    pub fn put_number(&self, grid: &mut Grid, at: Address, number: f64) {
        self.put_as(grid, at, number, self.format.display_of(number));
    }

    /// For a cell that the file says is a time, whether or not its format does.
    pub fn put_time(&self, grid: &mut Grid, at: Address, days: f64) {
        let unformatted = Display::Clock {
            has_seconds: true,
            is_elapsed: true,
        };
        let own = Some(self.format.display_of(days)).filter(|own| own.is_a_time());
        self.put_as(grid, at, days, own.unwrap_or(&unformatted));
    }

    pub fn put_rich(&self, grid: &mut Grid, at: Address, text: &Rich) {
        match &self.format.of_text {
            _ if text.text().trim().is_empty() => {}
            OfText::AsItIs => text.put(grid, at, self.font),
            OfText::Hidden => grid.remark(at, Remark::Unseen),
            OfText::Followed(label) => {
                let mut text = text.clone();
                text.push(&format!(" {label}"), None);
                text.put(grid, at, self.font);
            }
        }
    }

    /// For what no format changes: an error, a truth value, or a date in words.
    pub fn put_text(&self, grid: &mut Grid, at: Address, text: &str) {
        grid.push(at, text, Kind::Text, self.font.is_struck);
    }

    pub fn put_unsaved_formula(&self, grid: &mut Grid, at: Address) {
        grid.push(at, UNSAVED, Kind::Unsaved, self.font.is_struck);
    }
}
