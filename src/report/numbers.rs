//! How figures are written for people.

use crate::line::text::{grouped, joined, plain, rounded};
use crate::line::{Allocation, BufferId, CardKind, Line, TimeUnit, UNLIMITED};

/// Outside these sizes a figure is shorter with an exponent.
const LEAST_PLAIN: f64 = 1e-4;
const MOST_PLAIN: f64 = 1e9;
/// A share that lifts a figure just under a power of ten onto it.
const ROUNDING: f64 = 1e-9;
/// A change of fewer percent than this gets a second decimal.
const ROUNDS_TO_ONE: f64 = 0.995;
/// Counts are exact up to the first of these, and are not kept past the second.
const MOST_EXACT: f64 = 1e15;
const MOST_COUNTED: f64 = 1e300;
/// From this rate on, `DIGITS` leave no decimal, so it gets one more, as a rate with no unit does.
const MANY_AN_HOUR: f64 = 1e3;
/// Significant digits of a rate, or of a time with no unit.
const DIGITS: i32 = 4;

/// A number to the given count of significant digits, trailing zeros kept so that columns agree.
pub fn figure(value: f64, digits: i32) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".into();
    }
    if !(LEAST_PLAIN..MOST_PLAIN).contains(&size) {
        return format!("{value:.2e}");
    }
    let decimals = (digits - 1 - (size * (1.0 + ROUNDING)).log10().floor() as i32).max(0) as usize;
    format!("{value:.decimals$}")
}

/// The least of 1, 2 and 5 times a power of ten that is no smaller.
pub fn round_step(rough: f64) -> f64 {
    let decade = 10_f64.powf(rough.log10().floor());
    let factor = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|factor| factor * decade >= rough);
    decade * factor.unwrap_or(10.0)
}

/// Today's count, and the best's where that differs.
pub fn changing(today: u32, arrow: &str, best: u32) -> String {
    if today == best {
        today.to_string()
    } else {
        format!("{today}{arrow}{best}")
    }
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// With no more digits than it needs.
pub fn short_percent(share: f64) -> String {
    format!("{}%", plain(rounded(100.0 * share, 3)))
}

/// A relative change with its sign, if it is large enough to show one.
pub fn change(from: f64, to: f64) -> String {
    match 100.0 * (to / from - 1.0) {
        change if (100.0 * change).round() == 0.0 => "0.00%".into(),
        change if change.abs() < ROUNDS_TO_ONE => format!("{change:+.2}%"),
        change => format!("{change:+.1}%"),
    }
}

/// A count that may be far too large for an integer.
pub fn vast(count: f64) -> String {
    match count {
        ..MOST_EXACT => grouped(count.round() as u64),
        MOST_EXACT..=MOST_COUNTED => format!("{count:.1e}"),
        _ => "over 1e300".into(),
    }
}

pub fn spaced(allocation: &Allocation) -> String {
    let places: Vec<String> = allocation.values().map(u32::to_string).collect();
    places.join(" ")
}

/// For people, to whom an unlimited buffer is not 0. It may cover only the leading buffers.
pub fn buffers(line: &Line, allocation: &Allocation) -> String {
    joined(
        allocation
            .iter()
            .map(|(id, &count)| places(line, id, count)),
        " ",
    )
}

pub(super) fn places(line: &Line, buffer: BufferId, count: u32) -> String {
    // A list from before an edit may be longer than the line.
    if buffer.position() < line.buffer_count() && line.buffer(buffer).is_unlimited {
        UNLIMITED.into()
    } else {
        count.to_string()
    }
}

/// For a narrow column.
pub fn places_briefly(line: &Line, buffer: BufferId, count: u32) -> String {
    places(line, buffer, count).replace(UNLIMITED, "unl")
}

/// With the time that they last, for a buffer that was given as a time.
pub fn places_and_time(line: &Line, buffer: BufferId, count: u32) -> String {
    let lasts = f64::from(count) / line.emptying_speed(buffer);
    match line.buffer(buffer).is_timed && count > 0 {
        true => format!("{count} ({})", show_time(line.unit, lasts)),
        false => places(line, buffer, count),
    }
}

/// What a line's cards are called.
pub fn cards(line: &Line) -> &'static str {
    line.cards_of(CardKind::Conwip)
        .map_or("pallets", |_| "CONWIP cards")
}

/// With the count of cards too, where a search chooses it.
pub fn with_cards(line: &Line, allocation: &Allocation) -> String {
    match allocation.cards.filter(|_| line.chooses_cards()) {
        Some(count) => format!("{}, {count} {}", buffers(line, allocation), cards(line)),
        None => buffers(line, allocation),
    }
}

/// People count parts by the hour, whatever the unit of the file.
pub fn rate_for_people(unit: Option<TimeUnit>, rate: f64) -> f64 {
    unit.map_or(rate, |unit| {
        rate * TimeUnit::Hour.seconds() / unit.seconds()
    })
}

pub fn rate_label(unit: Option<TimeUnit>) -> &'static str {
    if unit.is_some() {
        "parts/h"
    } else {
        "parts/time"
    }
}

/// A rate as a bare figure, in the unit of [`rate_label`].
pub fn rate_figure(unit: Option<TimeUnit>, rate: f64) -> String {
    let rate = rate_for_people(unit, rate);
    figure(
        rate,
        if unit.is_some() && rate < MANY_AN_HOUR {
            DIGITS
        } else {
            DIGITS + 1
        },
    )
}

/// A gain or a half width, in the same unit, for which two digits are enough.
pub fn rate_difference(unit: Option<TimeUnit>, difference: f64) -> String {
    figure(rate_for_people(unit, difference), 2)
}

pub fn show_rate(unit: Option<TimeUnit>, rate: f64) -> String {
    format!("{} {}", rate_figure(unit, rate), rate_label(unit))
}

/// A time in the largest unit of which it makes two or more.
pub fn show_time(unit: Option<TimeUnit>, time: f64) -> String {
    let Some(unit) = unit else {
        return figure(time, DIGITS);
    };
    let seconds = time * unit.seconds();
    let suited = TimeUnit::suited_to(seconds);
    format!(
        "{} {}",
        figure(seconds / suited.seconds(), 3),
        suited.symbol()
    )
}
